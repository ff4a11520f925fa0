//! A plant typed as a transfer function.

use super::answer;
use crate::control::{Matrix, StateSpace, polynomial_from_roots};
use crate::import::{NoteKind, Proposal, Ratio, ZerosPoles, evaluate_scalar, number_list, root_list};
use crate::notation::{exact, rounded};
use crate::project::{Project, Time};
use crate::ui::state::{Scene, memo, same};
use crate::ui::widgets::*;
use egui::{Id, Ui};

/// A larger plant's coefficients would be neither readable nor accurate.
const MOST_STATES_SHOWN: usize = 12;

/// The form is filled in when the dialog first sees the project.
#[derive(Default)]
pub struct TransferFunction(Option<Form>);

/// What was typed for a plant, so that the dialog opens on it again.
#[derive(Clone)]
struct Remembered {
    form: Form,
    plant: crate::project::PlantInput,
}

#[derive(Clone, PartialEq)]
struct Form {
    by_roots: bool,
    time: Time,
    numerator: Entry,
    denominator: Entry,
    zeros: Entry,
    poles: Entry,
    gain: Entry,
    dead_time: Entry,
}

/// A line of the form.
#[derive(Clone, PartialEq)]
struct Entry {
    name: &'static str,
    text: String,
}

impl Entry {
    fn new(name: &'static str, text: &str) -> Self {
        Self { name, text: text.to_owned() }
    }

    /// Reads the text. A failure names the line.
    fn read<T>(&self, reader: impl FnOnce(&str) -> Result<T, String>) -> Result<T, String> {
        reader(&self.text).map_err(|cause| format!("{}: {cause}", self.name))
    }

    fn show(&mut self, ui: &mut Ui) {
        let field = egui::TextEdit::singleline(&mut self.text).desired_width(420.0).char_limit(4000).margin(4.0);
        row(ui, self.name, |ui| ui.add(field).named(self.name));
    }
}

impl Form {
    /// What was last typed for this plant, or else its own transfer function, or else an example.
    fn of(project: &Project, remembered: Option<Remembered>) -> Self {
        let plant = &project.plant;
        let dead_time = Entry::new("Dead time (s)", &exact(project.dead_time()));
        let is_this_plant = |old: &Remembered| {
            old.plant.time == plant.time && (&old.plant.a, &old.plant.b, &old.plant.c) == (&plant.a, &plant.b, &plant.c)
        };
        if let Some(remembered) = remembered.filter(is_this_plant) {
            return Self { dead_time, ..remembered.form };
        }
        let own = own_coefficients(project);
        let time = if own.is_some() { plant.time } else { Time::Continuous };
        let [numerator, denominator] = own.unwrap_or(["1".to_owned(), "1 0.4 4".to_owned()]);
        Self {
            by_roots: false,
            time,
            numerator: Entry::new("Numerator", &numerator),
            denominator: Entry::new("Denominator", &denominator),
            zeros: Entry::new("Zeros", ""),
            poles: Entry::new("Poles", "-1+2i, -1-2i, -3"),
            gain: Entry::new("Gain", "1"),
            dead_time,
        }
    }

    fn ratio(&self) -> Result<Ratio, String> {
        if !self.by_roots {
            return Ok(Ratio {
                numerator: self.numerator.read(number_list)?,
                denominator: self.denominator.read(number_list)?,
                roots: None,
            });
        }
        let roots = ZerosPoles {
            zeros: self.zeros.read(root_list)?,
            poles: self.poles.read(root_list)?,
            gain: self.gain.read(evaluate_scalar)?,
        };
        let expanded = |roots, gain| polynomial_from_roots(roots, gain).map_err(|error| error.to_string());
        Ok(Ratio {
            numerator: self.zeros.read(|_| expanded(&roots.zeros, roots.gain))?,
            denominator: self.poles.read(|_| expanded(&roots.poles, 1.0))?,
            roots: Some(roots),
        })
    }

    fn proposal(&self, base: &Project) -> Result<Proposal, String> {
        let not_negative = |time: f64| if time >= 0.0 { Ok(time) } else { Err("it must not be negative".to_owned()) };
        let dead_time = self.dead_time.read(|text| evaluate_scalar(text).and_then(not_negative))?;
        Proposal::of_transfer_function(self.ratio()?, self.time, dead_time, base)
    }

    fn show(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            self.by_roots = segments(ui, self.by_roots, &[(false, "Coefficients"), (true, "Zeros, poles and gain")])
                .unwrap_or(self.by_roots);
            ui.separator();
            self.time =
                segments(ui, self.time, &[(Time::Continuous, "in s"), (Time::Discrete, "in z")]).unwrap_or(self.time);
        });
        if self.by_roots {
            self.zeros.show(ui);
            self.poles.show(ui);
            self.gain.show(ui);
            hint(ui, "Separate roots with commas. A complex one needs its conjugate.");
        } else {
            self.numerator.show(ui);
            self.denominator.show(ui);
            hint(ui, "Highest power first, separated by spaces or commas.");
        }
        self.dead_time.show(ui);
    }
}

/// The numerator and the denominator of a plant with one input and one output, as text.
fn own_coefficients(project: &Project) -> Option<[String; 2]> {
    let plant = &project.plant;
    let is_small = project.states() <= MOST_STATES_SHOWN && project.inputs() == 1 && project.outputs() == 1;
    let c = plant.c.as_ref().filter(|_| is_small && project.sizes_agree())?;
    let [a, b, c] = [&plant.a, &plant.b, c].map(|rows| Matrix::clone(rows));
    // A continuous plant's coefficients can lose their rounding dust. A discrete one's need every digit.
    let digits = if plant.time == Time::Continuous { 12 } else { 17 };
    let text =
        |all: Vec<f64>| all.iter().map(|value| exact(rounded(*value, digits) + 0.0)).collect::<Vec<_>>().join(" ");
    StateSpace::strictly_proper(a, b, c)
        .coefficients()
        .ok()
        .filter(|[numerator, _]| !numerator.is_empty())
        .map(|both| both.map(text))
}

impl TransferFunction {
    pub fn show(self, ui: &mut Ui, scene: &mut Scene) -> Option<Self> {
        let memory = Id::unique("typed transfer function");
        let mut form = self.0.unwrap_or_else(|| Form::of(scene.project, ui.data(|data| data.get_temp(memory))));
        form.show(ui);
        let base = scene.project.clone();
        let typed = form.clone();
        let preview =
            memo(ui, "typed plant", (same(scene.project), form.clone()), move |_| Some(typed.proposal(&base)));
        match preview.value.as_deref() {
            Some(Ok(proposal)) => show_proposal(ui, proposal),
            Some(Err(cause)) => complaint(ui, Some(cause)),
            None => {}
        }
        let is_refused = preview.fresh && matches!(preview.value.as_deref(), Some(Err(_)));
        let choice = answer(ui, &["Use this plant", "Cancel"], !is_refused);
        if choice == Some(0) {
            let Ok(Proposal { project, .. }) = form.proposal(scene.project) else { return Some(Self(Some(form))) };
            ui.data_mut(|data| {
                data.insert_temp(memory, Remembered { form: form.clone(), plant: project.plant.clone() })
            });
            scene.edit("enter a transfer function", |old| *old = project);
        }
        choice.is_none().then_some(Self(Some(form)))
    }
}

fn show_proposal(ui: &mut Ui, Proposal { project, notes }: &Proposal) {
    section(ui, "Its state-space form", |_| {});
    for (name, matrix) in
        [("A", Some(&project.plant.a)), ("B", Some(&project.plant.b)), ("C", project.plant.c.as_ref())]
    {
        if let Some(matrix) = matrix {
            matrix_view(ui, name, matrix, 100.0);
        }
    }
    for note in notes {
        match note.kind {
            NoteKind::Warning => complaint(ui, Some(&note.text)),
            NoteKind::Assumed => hint(ui, &note.text),
            _ => {}
        }
    }
}
