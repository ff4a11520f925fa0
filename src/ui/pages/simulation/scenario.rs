//! The references and the loads, each a sum of steps, ramps and sines.

use crate::notation::rounded;
use crate::project::limits::MAX_TERMS;
use crate::project::{Field, Project};
use crate::sim::Term;
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;
use std::mem::discriminant;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Reference,
    Load,
}

impl Source {
    fn lists(self, project: &Project) -> &[Vec<Term>] {
        match self {
            Self::Reference => &project.simulation.reference,
            Self::Load => &project.simulation.load,
        }
    }

    fn count(self, project: &Project) -> usize {
        match self {
            Self::Reference => project.tracked().len(),
            Self::Load => project.inputs(),
        }
    }

    /// Also gives the lists their right number, and drops them when all are empty.
    fn set(self, project: &mut Project, index: usize, terms: Vec<Term>) {
        let count = self.count(project);
        let lists = match self {
            Self::Reference => &mut project.simulation.reference,
            Self::Load => &mut project.simulation.load,
        };
        lists.resize(count, Vec::new());
        if let Some(list) = lists.get_mut(index) {
            *list = terms;
        }
        if lists.iter().all(Vec::is_empty) {
            lists.clear();
        }
    }
}

/// One reference, or the load on one input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Signal {
    source: Source,
    index: usize,
}

impl Signal {
    fn terms(self, project: &Project) -> Vec<Term> {
        self.source.lists(project).get(self.index).cloned().unwrap_or_default()
    }

    fn title(self, project: &Project) -> String {
        match self.source {
            Source::Reference => format!("Reference for {}", project.output_label(project.tracked()[self.index]).name),
            Source::Load => format!("Load on {}", project.input_label(self.index).name),
        }
    }

    /// Short, and unique on the page.
    fn name(self) -> String {
        let noun = if self.source == Source::Reference { "reference" } else { "load" };
        format!("{noun} {}", self.index + 1)
    }

    fn change(self, scene: &mut Scene, terms: Option<Vec<Term>>) {
        scene.set("change the scenario", terms, move |project, terms| self.source.set(project, self.index, terms));
    }

    /// Its terms and one more: a first reference starts at once, and anything else halfway through the run.
    fn with_new_term(self, project: &Project) -> Vec<Term> {
        let mut terms = self.terms(project);
        let at_once = self.source == Source::Reference && terms.is_empty();
        terms.push(Term::Step { at: if at_once { 0.0 } else { half_run(project) }, size: 1.0 });
        terms
    }
}

pub fn half_run(project: &Project) -> f64 {
    rounded(project.simulation.steps as f64 * project.plant.sample_time / 2.0, 2)
}

/// Whether this project has, or is likely to want, a scenario.
pub fn is_in_use(project: &Project) -> bool {
    project.has_outputs() || !project.simulation.load.is_empty() || !project.simulation.reference.is_empty()
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let project = scene.project;
    section(ui, "Scenario", |_| {});
    for index in 0..Source::Reference.count(project) {
        signal(ui, scene, Signal { source: Source::Reference, index });
    }
    problem(ui, scene, Source::Reference, Field::Reference);
    for index in 0..project.inputs() {
        let load = Signal { source: Source::Load, index };
        if !load.terms(project).is_empty() {
            signal(ui, scene, load);
        }
    }
    problem(ui, scene, Source::Load, Field::Load);
    add_load(ui, scene);
}

/// Offers the inputs that have no load yet.
pub fn add_load(ui: &mut Ui, scene: &mut Scene) {
    let project = scene.project;
    let loads = (0..project.inputs()).map(|index| Signal { source: Source::Load, index });
    let free: Vec<Signal> = loads.filter(|load| load.terms(project).is_empty()).collect();
    let picked = match free[..] {
        [] => None,
        [only] => link(ui, "Add a load").clicked().then_some(only),
        _ => {
            let mut options = vec![(None, "an input…".to_owned())];
            options.extend(free.iter().map(|load| (Some(*load), project.input_label(load.index).name)));
            choice_row(ui, "Add a load on", &None, &options).flatten()
        }
    };
    if let Some(load) = picked {
        load.change(scene, Some(load.with_new_term(project)));
    }
}

fn problem(ui: &mut Ui, scene: &mut Scene, source: Source, field: Field) {
    complaint(ui, scene.live.problem(field));
    let lists = source.lists(scene.project).len();
    if lists != 0 && lists != source.count(scene.project) && link(ui, "Fit the lists to the plant").clicked() {
        let first = Signal { source, index: 0 };
        first.change(scene, Some(first.terms(scene.project)));
    }
}

fn signal(ui: &mut Ui, scene: &mut Scene, signal: Signal) {
    let project = scene.project;
    let terms = signal.terms(project);
    let mut edited = None;
    ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
        egui::Sides::new().shrink_left().truncate().show(
            ui,
            |ui| ui.label(signal.title(project)),
            |ui| {
                if terms.len() < MAX_TERMS && link(ui, "Add").named(&format!("Add to {}", signal.name())).clicked() {
                    edited = Some(signal.with_new_term(project));
                }
            },
        );
    });
    if terms.is_empty() {
        hint(ui, "Zero throughout.");
    }
    for (place, term) in terms.iter().enumerate() {
        let name = format!("{}, term {}", signal.name(), place + 1);
        match term_rows(ui, scene, &name, *term) {
            Some(TermEdit::Replace(new)) => edited.insert(terms.clone())[place] = new,
            Some(TermEdit::Remove) => {
                edited.insert(terms.clone()).remove(place);
            }
            None => {}
        }
    }
    signal.change(scene, edited);
}

enum TermEdit {
    Replace(Term),
    Remove,
}

fn term_rows(ui: &mut Ui, scene: &Scene, name: &str, term: Term) -> Option<TermEdit> {
    let names = ["Size", "Start", "Period"].map(|part| format!("{part} of {name}"));
    let [size_name, start_name, period_name] = &names;
    let mut edited = term;
    let mut removed = false;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let [at, size] = [term.start(), term.size()];
        let kinds = [
            (Term::Step { at, size }, "Step"),
            (Term::Ramp { at, slope: size }, "Ramp"),
            (Term::Sine { at, amplitude: size, period: half_run(scene.project) / 2.0 }, "Sine"),
        ];
        let kinds =
            kinds.map(|(kind, text)| (if discriminant(&kind) == discriminant(&term) { term } else { kind }, text));
        if let Some(start) = choice(ui, &format!("Kind of {name}"), 78.0, &term, &kinds) {
            edited = scene.choices.switch(("term", name), &term, start);
        }
        let (Term::Step { at, size } | Term::Ramp { at, slope: size } | Term::Sine { at, amplitude: size, .. }) =
            &mut edited;
        *size = number_field(ui, size_name, 58.0, *size).unwrap_or(*size);
        ui.weak(if matches!(term, Term::Ramp { .. }) { "/s at" } else { "at" });
        *at = number_field(ui, start_name, 44.0, *at).unwrap_or(*at);
        ui.weak("s");
        removed = link(ui, "×").named(&format!("Remove {name}")).on_hover_text("Remove this term").clicked();
    });
    if let Term::Sine { period, .. } = &mut edited {
        let typed = row(ui, "with a period of (s)", |ui| number_field(ui, period_name, 62.0, *period));
        *period = typed.unwrap_or(*period);
    }
    for name in &names {
        refusal_of(ui, name);
    }
    if removed { Some(TermEdit::Remove) } else { (edited != term).then_some(TermEdit::Replace(edited)) }
}
