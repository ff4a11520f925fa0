//! The preview of an import: the choices on the left, and on the right what they make of the source.

use super::answer;
use crate::control::Matrix;
use crate::import::{
    Choices, EXPORTER_CALLS, Found, Law, NamedMatrix, NoteKind, Proposal, Role, Source, read_bytes, read_text,
    time_word,
};
use crate::notation::{count, unbreakable};
use crate::project::limits::{MAX_DELAY, MAX_STEPS};
use crate::project::{Project, Time, read_limited};
use crate::ui::state::{Scene, Task};
use crate::ui::widgets::theme::Tokens;
use crate::ui::widgets::*;
use crate::ui::words::{Action, Command, ImportedFile, Page};
use egui::{Label, Ui};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

const CHOICES_WIDTH: f32 = 370.0;
const LIST_WIDTH: f32 = 250.0;
/// Further warnings are folded away.
const MOST_WARNINGS: usize = 12;

/// What was found, and the file with the time of its last change.
struct Read {
    found: Arc<Found>,
    file: Option<(PathBuf, Option<SystemTime>)>,
}

type Reader = Box<dyn FnOnce() -> Result<Read, String> + Send>;

pub struct ImportPreview {
    reader: Option<Reader>,
    reading: Task<(), Result<Read, String>>,
    /// The earlier import of the same file, if this one reloads it.
    earlier: Option<ImportedFile>,
    choices: Option<Choices>,
    proposing: Task<Choices, Result<Proposal, String>>,
    /// Whether the open question has been given the cursor, which happens once.
    has_asked: bool,
}

impl ImportPreview {
    fn new(reader: Reader) -> Self {
        Self {
            reader: Some(reader),
            reading: Task::default(),
            earlier: None,
            choices: None,
            proposing: Task::default(),
            has_asked: false,
        }
    }

    pub fn of_text(text: String) -> Self {
        Self::new(Box::new(move || {
            let found = read_text(&text).map_err(|error| error.to_string())?;
            Ok(Read { found: Arc::new(found), file: None })
        }))
    }

    pub fn of_file(path: PathBuf) -> Self {
        Self::new(Box::new(move || {
            let modified = ImportedFile::modified_now(&path);
            let bytes = read_limited(&path).map_err(|error| error.to_string())?;
            let found = read_bytes(&bytes, path.file_name().and_then(|name| name.to_str()))
                .map_err(|error| format!("{}: {error}", path.display()))?;
            Ok(Read { found: Arc::new(found), file: Some((path, modified)) })
        }))
    }

    pub fn again(earlier: ImportedFile) -> Self {
        Self { earlier: Some(earlier.clone()), ..Self::of_file(earlier.path) }
    }

    pub fn show(mut self, ui: &mut Ui, scene: &mut Scene) -> Option<Self> {
        if let Some(reader) = self.reader.take() {
            self.reading.want(ui, (), |_| Some(reader()));
        }
        let read = self.reading.latest().value;
        let Read { found, file } = match read.as_deref() {
            Some(Ok(read)) => read,
            unread => {
                if let Some(Err(cause)) = unread {
                    refusal(ui, scene, cause);
                }
                hint(ui, if unread.is_some() { "Nothing was changed." } else { "Reading…" });
                return answer(ui, &["Close"], true).is_none().then_some(self);
            }
        };
        let kept = || {
            self.earlier
                .as_ref()
                .filter(|earlier| earlier.found.lists_the_same_as(found))
                .map(|earlier| earlier.choices.clone())
        };
        let before = self.choices.take().or_else(kept).unwrap_or_else(|| Choices::guess(found, scene.project.states()));
        let job = {
            let found = found.clone();
            let choices = before.clone();
            let base = Project::clone(scene.project);
            let is_reload = self.earlier.is_some();
            move || {
                let proposal = Proposal::new(&found, &choices, &base)?;
                Ok(if is_reload { proposal.keeping_encryption_of(&base) } else { proposal })
            }
        };
        let latest = self.proposing.want(ui, before.clone(), move |_| Some(job()));
        let outcome = latest.value.as_deref();
        let proposal = outcome.and_then(|outcome| outcome.as_ref().ok());
        let is_asking = before.time.is_none() && before.asks_for_time(found);

        let mut form = Form { found, choices: before.clone(), states: scene.project.states() };
        let mut answered = None;
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(CHOICES_WIDTH);
                form.plant(ui);
                if is_asking {
                    form.ask_for_time(ui, !self.has_asked);
                    self.has_asked = true;
                }
                form.controller(ui);
                form.run(ui, proposal.map_or(scene.project, |proposal| &proposal.project));
                let is_ready = proposal.is_some() && latest.fresh && form.choices == before;
                answered = answer(ui, &["Import", "Cancel"], is_ready);
            });
            ui.add_space(14.0);
            ui.vertical(|ui| {
                match outcome {
                    _ if is_asking => section(ui, "Found", |_| {}),
                    None => hint(ui, "Solving the controller…"),
                    Some(Err(cause)) => refusal(ui, scene, cause),
                    Some(Ok(proposal)) => {
                        dim(ui, latest.fresh);
                        account(ui, scene, proposal);
                    }
                }
                warnings(ui, found, proposal.is_none() && !is_asking);
                matrices(ui, found, &before, proposal);
                let is_advised =
                    proposal.is_none_or(|proposal| proposal.notes.iter().any(|note| note.kind == NoteKind::Advice));
                if !is_advised && !found.is_explicit {
                    egui::CollapsingHeader::new("Save a design straight from MATLAB, Octave or Python")
                        .show(ui, |ui| exporters(ui, scene));
                }
            });
        });
        if answered == Some(0) {
            let imported = proposal.map(|proposal| proposal.project.clone());
            let has_design = before.controller.is_some();
            scene.set("import", imported, |project, imported| *project = imported);
            let imported =
                |(path, modified)| ImportedFile { path, modified, found: found.clone(), choices: before.clone() };
            scene.act(Action::Watch(file.clone().map(imported)));
            scene.command(Command::Go(if has_design { Page::Simulation } else { Page::Plant }));
        }
        if form.choices != before {
            ui.ctx().request_repaint();
        }
        self.choices = Some(form.choices);
        answered.is_none().then_some(self)
    }
}

struct Form<'a> {
    found: &'a Found,
    choices: Choices,
    /// Of the open project.
    states: usize,
}

impl Form<'_> {
    fn plant(&mut self, ui: &mut Ui) {
        section(ui, "Plant", |_| {});
        let models = self.found.uses.models.iter().map(|model| &model.source);
        if let Some(plant) = use_row(ui, "Model", self.choices.plant, "single matrices", models) {
            self.choices = Choices::for_plant(self.found, plant, self.states);
        }
        if self.choices.plant.is_none() {
            self.matrix_row(ui, "A", Role::A, "not imported");
        }
        let otherwise = if self.choices.plant.is_some() { "the model's" } else { "not imported" };
        self.matrix_row(ui, "B", Role::B, otherwise);
        self.matrix_row(ui, "C", Role::C, otherwise);
        let choices = &mut self.choices;
        if let Some(time) = choices.time.or(choices.stated_time(self.found)).or(choices.time_by_poles(self.found)) {
            let options = [Time::Continuous, Time::Discrete].map(|time| (time, time_word(time)));
            choices.time = row(ui, "Time", |ui| segments(ui, time, &options)).or(choices.time);
        }
    }

    /// Plain buttons, since on a switch the cursor's ring would look like an answer already given.
    fn ask_for_time(&mut self, ui: &mut Ui, takes_cursor: bool) {
        let likely = self.choices.likely_time(self.found);
        signed_line(ui, "?", Tokens::of(ui).accent, |ui| {
            let question = format!("Say whether the plant is continuous or discrete. A looks {}.", time_word(likely));
            ui.add(Label::new(question).wrap());
            ui.horizontal(|ui| {
                for time in [Time::Continuous, Time::Discrete] {
                    let button = ui.button(time_word(time)).named(time_word(time));
                    // The answer frees Enter for the import.
                    if button.clicked() {
                        self.choices.time = Some(time);
                        button.surrender_focus();
                    } else if takes_cursor && time == likely {
                        button.request_focus();
                    }
                }
            });
        });
    }

    fn controller(&mut self, ui: &mut Ui) {
        section(ui, "Controller", |_| {});
        let uses = &self.found.uses;
        let designs = uses.designs().map(|design| &design.source);
        if let Some(controller) = use_row(ui, "Design", self.choices.controller, "none", designs) {
            self.choices = self.choices.clone().with_controller(self.found, controller, self.states);
        }
        let law = self.choices.design(self.found).map(|design| &design.law);
        if matches!(law, None | Some(Law::Lqr { .. })) {
            let otherwise = if law.is_some() { "as in the design" } else { "not imported" };
            self.matrix_row(ui, "Weight Q", Role::Q, otherwise);
            self.matrix_row(ui, "Weight R", Role::R, otherwise);
        }
        if law.is_none() {
            self.matrix_row(ui, "K, for u = −Kx", Role::Gain, "not imported");
        }
        let observers = uses.observers.iter().map(|design| &design.source);
        self.choices.observer =
            use_row(ui, "Observer", self.choices.observer, "none", observers).unwrap_or(self.choices.observer);
    }

    /// `shown` has the values that stand until the user types others.
    fn run(&mut self, ui: &mut Ui, shown: &Project) {
        section(ui, "Run", |_| {});
        self.matrix_row(ui, "Starting state", Role::Start, "chosen for you");
        let choices = &mut self.choices;
        let sample_time = choices.sample_time.unwrap_or(shown.plant.sample_time);
        choices.sample_time = number_row(ui, "Sampled every (s)", sample_time, 1e-15..=1e15).or(choices.sample_time);
        let delay = choices.delay.unwrap_or(shown.plant.delay);
        choices.delay = whole_row(ui, "Delayed by (steps)", delay, 0..=MAX_DELAY).or(choices.delay);
        let steps = choices.steps.unwrap_or(shown.simulation.steps);
        choices.steps = whole_row(ui, "Run for (steps)", steps, 1..=MAX_STEPS).or(choices.steps);
    }

    fn matrix_row(&mut self, ui: &mut Ui, label: &str, role: Role, otherwise: &str) {
        let mut options = vec![(None, otherwise.to_owned())];
        options.extend(self.found.matrices.iter().enumerate().map(|(index, matrix)| (Some(index), title(matrix))));
        let current = self.choices.picks.get(&role).copied();
        let name = format!("Matrix for {}", role.name());
        if let Some(picked) = row(ui, label, |ui| choice(ui, &name, LIST_WIDTH, &current, &options)) {
            self.choices.pick(role, picked);
        }
    }
}

fn title(matrix: &NamedMatrix) -> String {
    let (rows, columns) = matrix.shape();
    let name = if matrix.name.starts_with('_') { "unnamed" } else { &matrix.name };
    format!("{name} ({rows}×{columns})")
}

/// A list of the source's models or designs, if it has any. Gives the new choice.
fn use_row<'a>(
    ui: &mut Ui,
    label: &str,
    current: Option<usize>,
    otherwise: &str,
    sources: impl Iterator<Item = &'a Source>,
) -> Option<Option<usize>> {
    let mut options = vec![(None, otherwise.to_owned())];
    options.extend(sources.enumerate().map(|(index, source)| (Some(index), source.to_string().replace('`', ""))));
    if options.len() == 1 {
        return None;
    }
    row(ui, label, |ui| choice(ui, label, LIST_WIDTH, &current, &options))
}

fn refusal(ui: &mut Ui, scene: &mut Scene, cause: &str) {
    complaint(ui, Some(&cause.replace('`', "")));
    exporters(ui, scene);
}

/// The exporters, each with a line to copy.
fn exporters(ui: &mut Ui, scene: &mut Scene) {
    let advice = "To bring a whole design, let your script save it. Put the exporter beside the script, end the script \
        with this line, and import rig.json.";
    ui.add(Label::new(advice).wrap());
    for (language, call) in EXPORTER_CALLS {
        ui.horizontal(|ui| {
            if ui.small_button("Copy").named(&format!("Copy the line for {language}")).clicked() {
                ui.copy_text(call.to_owned());
            }
            ui.add(Label::new(egui::RichText::new(call).size(12.0).color(Tokens::of(ui).accent)).wrap())
                .on_hover_text(language);
        });
    }
    let write = Command::WriteExporters;
    if ui.button(write.label()).named(&write.label()).clicked() {
        scene.command(write);
    }
}

fn account(ui: &mut Ui, scene: &mut Scene, proposal: &Proposal) {
    let tokens = Tokens::of(ui);
    for notes in proposal.notes.chunk_by(|one, other| one.kind == other.kind) {
        let kind = notes[0].kind;
        section(ui, kind.title(), |_| {});
        let (sign, colour) = match kind {
            NoteKind::Advice => {
                exporters(ui, scene);
                continue;
            }
            NoteKind::Differs | NoteKind::Warning => ("⚠", tokens.bad),
            NoteKind::Agrees | NoteKind::Taken => ("✔", tokens.good),
            NoteKind::Assumed => ("≈", tokens.accent),
            NoteKind::Unused => ("·", tokens.muted),
        };
        for note in notes {
            signed_line(ui, sign, colour, |ui| {
                ui.add(Label::new(with_code(ui, &note.text)).wrap());
            });
        }
    }
}

/// The plant as it will be, or else the matrices that are picked for it, which the open question is about.
fn matrices(ui: &mut Ui, found: &Found, choices: &Choices, proposal: Option<&Proposal>) {
    ui.add_space(4.0);
    for role in [Role::A, Role::B] {
        let proposed = proposal.map(|proposal| &proposal.project.plant);
        let proposed = proposed.map(|plant| Matrix::clone(if role == Role::A { &plant.a } else { &plant.b }));
        let shown = proposed.or_else(|| choices.shown(found, role));
        if let Some(matrix) = shown {
            matrix_view(ui, role.name(), &matrix, 200.0);
        }
    }
}

/// The text with what stands between backticks set apart, and without them.
fn with_code(ui: &Ui, text: &str) -> egui::text::LayoutJob {
    let mut job = egui::text::LayoutJob::default();
    for (index, piece) in unbreakable(text).split('`').enumerate() {
        let piece = egui::RichText::new(piece);
        let piece =
            if index % 2 == 1 { piece.color(Tokens::of(ui).accent) } else { piece.color(ui.visuals().text_color()) };
        piece.append_to(&mut job, ui.style(), egui::FontSelection::Default, egui::Align::Center);
    }
    job
}

/// A script skips many variables that do not matter, so a long list is folded away unless it may explain a failure.
fn warnings(ui: &mut Ui, found: &Found, has_failed: bool) {
    let (bearing, mut skips) = found.warnings_by_bearing();
    let (shown, more) = bearing.split_at(bearing.len().min(MOST_WARNINGS));
    skips.extend(more);
    for warning in shown {
        complaint(ui, Some(&warning.replace('`', "")));
    }
    if !skips.is_empty() {
        let heading = if more.is_empty() {
            format!("{} skipped", count(skips.len(), "variable"))
        } else {
            count(skips.len(), "more warning")
        };
        egui::CollapsingHeader::new(heading).default_open(has_failed).show(ui, |ui| {
            for skip in skips {
                hint(ui, skip.replace('`', ""));
            }
        });
    }
}
