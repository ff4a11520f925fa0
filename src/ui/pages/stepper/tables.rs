//! A step's signals and results, by name.

use crate::figure::stage::Focus;
use crate::notation::{exact, integer, number, power_of_two, significant};
use crate::project::{Label, Project};
use crate::sim::StepView;
use crate::ui::widgets::{copyable, hint, is_maximised};
use egui::Ui;

const ROW_HEIGHT: f32 = 16.0;
const ROW_GAP: f32 = 4.0;
/// The room that five digits and a power of ten take.
const LONG_NUMBER_WIDTH: f32 = 112.0;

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

pub struct Tables<'a> {
    pub view: &'a StepView,
    pub names: &'a Names,
    pub focus: Focus,
    /// The room that is left in the card.
    pub height: f32,
}

impl Tables<'_> {
    /// Each signal, from the user's own value to the integer that is encrypted.
    pub fn signals(&self, ui: &mut Ui) {
        let symbols = self.view.setup.design.symbols();
        let signals = self.view.signals.iter().zip(&self.names.signals);
        let now = format!("{}(k)", symbols.signal);
        if self.view.signals.iter().all(|signal| signal.unit == 1.0) {
            let rows = signals.map(|(signal, name)| {
                vec![
                    Cell::Words(name.clone()),
                    Cell::Real(signal.value),
                    Cell::Whole(signal.encoded),
                    Cell::Real(signal.error),
                ]
            });
            self.table(ui, &["", &now, symbols.encoded, "rounding error"], rows, self.focus.signal);
        } else {
            let rows = signals.map(|(signal, name)| {
                vec![
                    Cell::Words(name.clone()),
                    Cell::Real(signal.value * signal.unit),
                    Cell::Words(power_of_two(signal.unit.log2() as i32)),
                    Cell::Real(signal.value),
                    Cell::Whole(signal.encoded),
                ]
            });
            self.table(ui, &["", "value", "unit", &now, symbols.encoded], rows, self.focus.signal);
        }
    }

    /// Where each result goes. Without a memory, what the sensor will have in the next step.
    pub fn what_passes_on(&self, ui: &mut Ui) {
        let view = self.view;
        let wiring = &view.setup.design.feedback.wiring;
        let [now, next] = [view.step, view.step + 1].map(|step| format!("step {step}"));
        if wiring.memory.is_empty() {
            let rows = view.signals.iter().zip(&self.names.signals).map(|(signal, name)| {
                vec![
                    Cell::Words(name.clone()),
                    Cell::Real(signal.value * signal.unit),
                    Cell::Real(signal.next * signal.unit),
                ]
            });
            self.table(ui, &["", &now, &next], rows, self.focus.signal);
            return;
        }
        let rows = view.results.iter().zip(&self.names.results).enumerate().map(|(index, (result, name))| {
            let remembered =
                index.checked_sub(view.setup.inputs()).map(|entry| &view.signals[wiring.measured() + entry]);
            let destination = match view.applied_instead.get(index) {
                _ if view.is_held => "nowhere: it is lost".to_owned(),
                Some(Some(applied)) => format!("cut to {}", number(*applied)),
                Some(None) => "to the plant".to_owned(),
                None => format!("into v in {next}"),
            };
            vec![
                Cell::Words(name.clone()),
                remembered.map_or(Cell::Words(String::new()), |signal| Cell::Real(signal.value * signal.unit)),
                Cell::Real(result.value * result.unit),
                Cell::Words(destination),
            ]
        });
        self.table(ui, &["", "sent in v", "back in w", "goes"], rows, self.focus.result);
    }

    /// As many rows as there is room for, with the one in focus among them.
    fn table(&self, ui: &mut Ui, headings: &[&str], rows: impl ExactSizeIterator<Item = Vec<Cell>>, in_focus: usize) {
        let count = rows.len();
        let lines = ((self.height - 8.0) / (ROW_HEIGHT + ROW_GAP)) as usize;
        // The headings take one line, and a note on the rest another.
        let shown = if is_maximised(ui) || count < lines { count } else { lines.saturating_sub(2).max(2).min(count) };
        let first = (in_focus + 1).saturating_sub(shown);
        ui.separator();
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        let columns = headings.len() as f32;
        let even_share = ui.available_width() / columns;
        let beside_long_number = (ui.available_width() - LONG_NUMBER_WIDTH) / (columns - 1.0);
        let width = even_share.min(beside_long_number) - 8.0;
        egui::Grid::new(headings).spacing([8.0, ROW_GAP]).min_col_width(width).show(ui, |ui| {
            for heading in headings {
                ui.weak(*heading);
            }
            ui.end_row();
            for row in rows.skip(first).take(shown) {
                for cell in row {
                    cell.show(ui);
                }
                ui.end_row();
            }
        });
        if shown < count {
            hint(
                ui,
                format!("Rows {} to {} of {count}. Maximise this card to see them all.", first + 1, first + shown),
            );
        }
    }
}

impl Cell {
    fn show(self, ui: &mut Ui) {
        match self {
            Self::Real(value) => copyable(ui, significant(value, 5), &exact(value)),
            Self::Whole(value) => copyable(ui, integer(value), &value.to_string()),
            Self::Words(words) => {
                ui.add(egui::Label::new(words).truncate());
            }
        }
    }
}
