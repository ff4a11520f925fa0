//! What an import tells its user.

use super::choices::{Choices, Role};
use crate::import::found::{Dynamics, EXPORTER_ADVICE, Found, Model, Source};

/// More of one kind than this are counted, and not listed.
const MOST_LISTED: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NoteKind {
    /// The project's closed loop is not the one that the script builds.
    Differs,
    /// What to do about a partial import.
    Advice,
    /// A warning: the project differs from what the source describes, or does not work.
    Warning,
    /// The project's closed loop is the script's.
    Agrees,
    Taken,
    Assumed,
    /// The source has it as an alternative, and it was not chosen.
    Unused,
}

impl NoteKind {
    #[cfg(any(feature = "gui", test))]
    pub fn title(self) -> &'static str {
        match self {
            Self::Differs => "Not the same loop",
            Self::Advice => "Imported in part",
            Self::Warning => "Left out or in doubt",
            Self::Agrees => "Checked",
            Self::Taken => "Taken",
            Self::Assumed => "Assumed",
            Self::Unused => "Not chosen",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    pub kind: NoteKind,
    pub text: String,
}

#[derive(Default)]
pub struct Notes {
    all: Vec<Note>,
}

impl Notes {
    pub fn taken(&mut self, text: String) {
        self.all.push(Note { kind: NoteKind::Taken, text });
    }

    pub fn assumed(&mut self, text: String) {
        self.all.push(Note { kind: NoteKind::Assumed, text });
    }

    pub fn warn(&mut self, text: String) {
        self.all.push(Note { kind: NoteKind::Warning, text });
    }

    pub fn agrees(&mut self, text: String) {
        self.all.push(Note { kind: NoteKind::Agrees, text });
    }

    pub fn differs(&mut self, text: String) {
        self.all.push(Note { kind: NoteKind::Differs, text });
    }

    /// Points to the exporters if anything so far was left out, or differs.
    pub fn advise(&mut self) {
        if self.all.iter().any(|note| note.kind <= NoteKind::Warning) {
            self.all.push(Note { kind: NoteKind::Advice, text: EXPORTER_ADVICE.into() });
        }
    }

    pub fn left_out(&mut self, source: &Source, remarks: &[String]) {
        for remark in remarks {
            self.warn(format!("{source}: {remark}"));
        }
    }

    /// Names what the source has besides the chosen design.
    pub fn list_unused(&mut self, found: &Found, choices: &Choices) {
        let uses = &found.uses;
        for missed in uses.missed.iter().take(MOST_LISTED) {
            self.warn(format!("{} could not be imported: {}.", missed.source, missed.reason));
        }
        if let Some(more @ 1..) = uses.missed.len().checked_sub(MOST_LISTED) {
            self.warn(format!("{more} more models or designs could not be imported."));
        }
        self.list_skipped_plant(found, choices);

        let plant = choices.model(found);
        let controller = choices.design(found);
        let is_used = |model: &&Model| {
            plant.is_some_and(|plant| same_dynamics(plant, model))
                || controller.is_some_and(|design| design.uses(model))
        };
        let unused_controller = uses.models.iter().rfind(|model| model.looks_like_controller() && !is_used(model));
        let has_rivals =
            plant.is_some_and(|plant| !plant.is_named_like_plant()) && !uses.models.iter().all(|model| is_used(&model));
        if let Some(model) = unused_controller.filter(|_| controller.is_none()) {
            self.warn(format!(
                "{} looks like a controller, but the script closes no loop with it. Choose it if it is one.",
                model.source
            ));
        } else if let Some(plant) = plant.filter(|_| controller.is_none() && has_rivals) {
            self.warn(format!(
                "The script has several models and no design, so it is a guess that {} is the plant.",
                plant.source
            ));
        }
        self.list("models", uses.models.iter().filter(|model| !is_used(model)).map(|model| &model.source));
        let controllers = uses.controllers.iter().enumerate().filter(|(index, _)| Some(*index) != choices.controller);
        self.list("controllers", controllers.map(|(_, design)| &design.source));
        if let Some(observer) = uses.observers.last().filter(|_| choices.observer.is_none()) {
            self.warn(format!("The observer of {} is left out.", observer.source));
        }
        let observers = uses.observers.iter().enumerate().filter(|(index, _)| Some(*index) != choices.observer);
        self.list("observers", observers.map(|(_, design)| &design.source));
    }

    /// Warns if the source's variable A or B is not the matrix that was taken.
    fn list_skipped_plant(&mut self, found: &Found, choices: &Choices) {
        let matrices = choices.state_space(found);
        for (role, taken) in [(Role::A, matrices.map(|own| &own.a)), (Role::B, matrices.map(|own| &own.b))] {
            let name = role.name();
            let is_later = |line: &usize| taken.and_then(|part| part.source.line).is_none_or(|taken| *line > taken);
            if let Some(reason) = found.skipped.get(name) {
                self.warn(format!(
                    "The variable {name} ends up unknown ({reason}), and may not be the {name} taken here."
                ));
            } else if let Some(line) = found.lines.get(name).filter(|line| taken.is_some() && is_later(line))
                && !choices.agrees_with_variable(found, role)
            {
                self.warn(format!("The variable {name} is set to something else on line {line}, which is not used."));
            }
        }
    }

    fn list<'a>(&mut self, kind: &str, sources: impl Iterator<Item = &'a Source>) {
        let mut all: Vec<String> = sources.map(Source::to_string).collect();
        all.dedup();
        if let Some(more @ 1..) = all.len().checked_sub(MOST_LISTED) {
            all.truncate(MOST_LISTED);
            all.push(format!("and {more} more"));
        }
        if !all.is_empty() {
            self.all.push(Note { kind: NoteKind::Unused, text: format!("Other {kind}: {}.", all.join(", ")) });
        }
    }

    pub fn into_sorted(mut self) -> Vec<Note> {
        self.all.sort_by_key(|note| note.kind);
        self.all
    }
}

fn same_dynamics(one: &Model, other: &Model) -> bool {
    match (&one.dynamics, &other.dynamics) {
        (Dynamics::StateSpace(one), Dynamics::StateSpace(other)) => {
            one.a.matrix == other.a.matrix && one.b.matrix == other.b.matrix
        }
        (one, other) => one == other,
    }
}
