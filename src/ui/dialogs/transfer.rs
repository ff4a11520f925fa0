//! A plant typed as a transfer function.

use super::answer;
use crate::control::{Realisation, polynomial_from_roots, realise};
use crate::import::{Proposal, evaluate_scalar, number_list, root_list};
use crate::notation::number;
use crate::project::Time;
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;

pub struct TransferFunction {
    by_roots: bool,
    time: Time,
    numerator: Entry,
    denominator: Entry,
    zeros: Entry,
    poles: Entry,
    gain: Entry,
}

/// A line of the form.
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

impl Default for TransferFunction {
    fn default() -> Self {
        Self {
            by_roots: false,
            time: Time::Continuous,
            numerator: Entry::new("Numerator", "1"),
            denominator: Entry::new("Denominator", "1 0.4 4"),
            zeros: Entry::new("Zeros", ""),
            poles: Entry::new("Poles", "-1+2i, -1-2i, -3"),
            gain: Entry::new("Gain", "1"),
        }
    }
}

fn expanded(roots: &str, gain: f64) -> Result<Vec<f64>, String> {
    polynomial_from_roots(&root_list(roots)?, gain).map_err(|error| error.to_string())
}

impl TransferFunction {
    /// The numerator and the denominator.
    fn coefficients(&self) -> Result<(Vec<f64>, Vec<f64>), String> {
        Ok(if self.by_roots {
            let gain = self.gain.read(evaluate_scalar)?;
            (self.zeros.read(|zeros| expanded(zeros, gain))?, self.poles.read(|poles| expanded(poles, 1.0))?)
        } else {
            (self.numerator.read(number_list)?, self.denominator.read(number_list)?)
        })
    }

    fn realisation(&self) -> Result<Realisation, String> {
        let (numerator, denominator) = self.coefficients()?;
        realise(&numerator, &denominator).map_err(|error| error.to_string())
    }

    pub fn show(mut self, ui: &mut Ui, scene: &mut Scene) -> Option<Self> {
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
        let realisation = self.realisation();
        if let Ok(model) = &realisation {
            section(ui, "Its realisation, in controllable form", |_| {});
            for (name, matrix) in [("A", &model.a), ("B", &model.b), ("C", &model.c)] {
                matrix_view(ui, name, matrix, 100.0);
            }
            if model.d != 0.0 {
                complaint(ui, Some(&format!("a project has no feedthrough, so D = {} is left out", number(model.d))));
            }
        }
        complaint(ui, realisation.as_ref().err().map(String::as_str));
        let choice = answer(ui, &["Use this plant", "Cancel"], realisation.is_ok());
        if let (Some(0), Ok((numerator, denominator))) = (choice, self.coefficients()) {
            let proposal = Proposal::of_transfer_function(numerator, denominator, self.time, scene.project);
            scene.set("enter a transfer function", proposal.ok(), |project, proposal| *project = proposal.project);
        }
        choice.is_none().then_some(self)
    }
}
