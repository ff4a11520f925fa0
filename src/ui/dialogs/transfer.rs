//! A plant typed as a transfer function.

use super::answer;
use crate::control::{Realisation, polynomial_from_roots, realise, to_rows};
use crate::import::{Assignment, Found, NamedMatrix, number_list, root_list};
use crate::notation::number;
use crate::project::Time;
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;

pub struct TransferFunction {
    by_roots: bool,
    time: Time,
    /// Numerator, denominator, zeros, poles and gain.
    texts: [String; 5],
}

impl Default for TransferFunction {
    fn default() -> Self {
        Self {
            by_roots: false,
            time: Time::Continuous,
            texts: ["1", "1 0.4 4", "", "-1+2i, -1-2i, -3", "1"].map(String::from),
        }
    }
}

const NAMES: [&str; 5] = ["Numerator", "Denominator", "Zeros", "Poles", "Gain"];

impl TransferFunction {
    fn realisation(&self) -> Result<Realisation, String> {
        let named = |index: usize| move |cause: String| format!("{}: {cause}", NAMES[index]);
        let list = |index: usize| number_list(&self.texts[index]).map_err(named(index));
        let expanded = |index: usize, gain| {
            root_list(&self.texts[index])
                .and_then(|roots| polynomial_from_roots(&roots, gain).map_err(|error| error.to_string()))
                .map_err(named(index))
        };
        let (numerator, denominator) = match self.by_roots {
            false => (list(0)?, list(1)?),
            true => {
                (expanded(2, crate::import::evaluate_scalar(&self.texts[4]).map_err(named(4))?)?, expanded(3, 1.0)?)
            }
        };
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
        for index in if self.by_roots { 2..5 } else { 0..2 } {
            row(ui, NAMES[index], |ui| {
                ui.add(
                    egui::TextEdit::singleline(&mut self.texts[index])
                        .desired_width(420.0)
                        .char_limit(4000)
                        .margin(4.0),
                )
                .named(NAMES[index])
            });
        }
        hint(
            ui,
            if self.by_roots {
                "Separate roots with commas. A complex one needs its conjugate."
            } else {
                "Highest power first, separated by spaces or commas."
            },
        );
        let project = self.realisation().and_then(|model| {
            section(ui, "Its realisation, in controllable form", |_| {});
            [("A", &model.a), ("B", &model.b), ("C", &model.c)]
                .into_iter()
                .for_each(|(name, matrix)| matrix_view(ui, name, matrix, 100.0));
            hint(
                ui,
                format!(
                    "D = {}. State feedback measures the whole state, so the project takes A and B alone.",
                    number(model.d)
                ),
            );
            let matrices = [("A", &model.a), ("B", &model.b)]
                .map(|(name, matrix)| NamedMatrix { name: name.to_owned(), rows: to_rows(matrix) });
            let found = Found { matrices: matrices.into(), ..Found::default() };
            Assignment { time: Some(self.time), ..Assignment::guess(&found, 0) }.apply(&found, scene.project)
        });
        complaint(ui, project.as_ref().err().map(String::as_str));
        let choice = answer(ui, &["Use this plant", "Cancel"], project.is_ok());
        scene.set("enter a transfer function", project.ok().filter(|_| choice == Some(0)), |project, new| {
            *project = new
        });
        choice.is_none().then_some(self)
    }
}
