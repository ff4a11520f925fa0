//! A step's signals and results, by name.

use crate::figure::stage::Letters;
use crate::notation::{exact, integer, power_of_two, significant};
use crate::project::{Label, Project};
use crate::sim::StepView;
use crate::ui::widgets::copyable;
use egui::Ui;

/// What the entries of v and w are called.
pub struct Names {
    pub signals: Vec<String>,
    pub results: Vec<String>,
}

impl Names {
    pub fn new(project: &Project, view: &StepView) -> Self {
        let wiring = &view.setup.design.feedback.wiring;
        // A view that is about to be replaced may belong to a loop of another size.
        let names = |labels: Vec<Label>, count: usize| {
            let known = labels.into_iter().map(|label| label.name);
            known.chain(std::iter::repeat(String::new())).take(count).collect()
        };
        Self {
            signals: names(project.signal_labels(wiring), view.signals.len()),
            results: names(project.result_labels(wiring), view.results.len()),
        }
    }
}

enum Cell {
    Real(f64),
    Whole(i128),
    Words(String),
}

fn table(ui: &mut Ui, headings: &[String], rows: impl Iterator<Item = Vec<Cell>>) {
    ui.separator();
    ui.spacing_mut().interact_size.y = 16.0;
    let width = ui.available_width() / headings.len() as f32 - 8.0;
    egui::Grid::new(headings).min_col_width(width).show(ui, |ui| {
        for heading in headings {
            ui.weak(heading);
        }
        ui.end_row();
        for row in rows {
            for cell in row {
                match cell {
                    Cell::Real(value) => copyable(ui, significant(value, 5), &exact(value)),
                    Cell::Whole(value) => copyable(ui, integer(value), &value.to_string()),
                    Cell::Words(words) => {
                        ui.add(egui::Label::new(words).truncate());
                    }
                }
            }
            ui.end_row();
        }
    });
}

/// Each signal, from the user's own value to the integer that is encrypted.
pub fn signals(ui: &mut Ui, view: &StepView, names: &Names) {
    let letters = Letters::of(&view.setup.design);
    let has_units = view.signals.iter().any(|signal| signal.unit != 1.0);
    let mut headings = vec![String::new()];
    if has_units {
        headings.extend(["value", "unit"].map(String::from));
    }
    headings.extend([format!("{}(k)", letters.signal), letters.encoded.to_owned()]);
    if !has_units {
        headings.push("rounding error".to_owned());
    }
    let rows = view.signals.iter().zip(&names.signals).map(|(signal, name)| {
        let mut row = vec![Cell::Words(name.clone())];
        if has_units {
            row.extend([Cell::Real(signal.value * signal.unit), Cell::Words(power_of_two(signal.unit.log2() as i32))]);
        }
        row.extend([Cell::Real(signal.value), Cell::Whole(signal.encoded)]);
        if !has_units {
            row.push(Cell::Real(signal.error));
        }
        row
    });
    table(ui, &headings, rows);
}

/// Where each result goes, and what the sensor will have in the next step.
pub fn what_passes_on(ui: &mut Ui, view: &StepView, names: &Names) {
    if !view.setup.design.feedback.wiring.memory.is_empty() {
        let rows = view.results.iter().zip(&names.results).enumerate().map(|(index, (result, name))| {
            let goes = if index < view.setup.inputs() { "to the plant" } else { "into the next v" };
            vec![Cell::Words(name.clone()), Cell::Real(result.value * result.unit), Cell::Words(goes.to_owned())]
        });
        table(ui, &["w", "value", "goes"].map(String::from), rows);
    }
    let letter = Letters::of(&view.setup.design).signal;
    let rows = view.signals.iter().zip(&names.signals).map(|(signal, name)| {
        vec![Cell::Words(name.clone()), Cell::Real(signal.value * signal.unit), Cell::Real(signal.next * signal.unit)]
    });
    table(ui, &[letter.to_owned(), format!("step {}", view.step), format!("step {}", view.step + 1)], rows);
}
