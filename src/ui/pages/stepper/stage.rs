//! The card that tells the present stage.

use super::{View, cells, errors};
use crate::export::Drawing;
use crate::figure::stage::{StepStage, stage_card};
use crate::notation::{compact, integer};
use crate::sim::StepView;
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;

const UNDISTURBED: &str = "This card and the plots below show the undisturbed run.";
const CELLS: &str = "The first cell of cₓ is b, and the others are a. Colour shows a number's share of q: without τ, \
                     every cell looks random.";

impl View {
    pub(super) fn stage_card(&mut self, ui: &mut Ui, scene: &mut Scene, view: &StepView, fresh: bool) {
        let card = stage_card(view, self.stage, self.entry);
        let project = scene.project;
        let scheme = &view.setup.design.scheme;
        header(ui, &card.title, |ui| {
            icon_menu(ui, "Export this stage", |ui| drawing_items(ui, scene, |_| Drawing::Stage(card.clone())));
            self.cells.notation_choice(ui);
            if view.inputs.len() > 1 {
                let inputs: Vec<_> =
                    (0..view.inputs.len()).map(|index| (index, project.input_label(index).name)).collect();
                self.entry.0 = choice(ui, "Input in focus", 84.0, &self.entry.0, &inputs).unwrap_or(self.entry.0);
            }
            let states: Vec<_> = (0..view.states.len()).map(|index| (index, project.state_label(index).name)).collect();
            self.entry.1 = choice(ui, "State in focus", 84.0, &self.entry.1, &states).unwrap_or(self.entry.1);
        });
        dim(ui, fresh);
        let room = ui.available_height();
        egui::ScrollArea::vertical().id_salt(self.stage as usize).auto_shrink(false).show(ui, |ui| {
            if self.side == super::Side::Experiment && self.tamper.is_some() {
                signed_line(ui, "i", ui.visuals().hyperlink_color, |ui| {
                    ui.label(UNDISTURBED);
                });
            }
            ui.weak(card.sentence);
            complaint(ui, view.overflow.then_some("a plaintext reaches t/2 in this step, and wraps"));
            let definition = |ui: &mut Ui| formula(ui, "stage", card.formula, 17.0);
            let facts = |ui: &mut Ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.spacing_mut().interact_size.y = 16.0;
                for (name, value) in &card.facts {
                    fact(ui, name, value);
                }
            };
            if ui.available_width() > 500.0 {
                ui.columns(2, |columns| {
                    columns[0].add_space(6.0);
                    columns[0].vertical(definition);
                    facts(&mut columns[1]);
                });
            } else {
                definition(ui);
                ui.scope(facts);
            }
            formula(ui, "stage worked", &card.worked, 17.0);
            self.cells.strips(ui, &card.strips, scheme.q(), if room > 300.0 { 26.0 } else { 20.0 });
            let state = &view.states[self.entry.1];
            let input = &view.inputs[self.entry.0];
            match self.stage {
                StepStage::Measure | StepStage::Encode | StepStage::Apply => state_table(ui, scene, view),
                StepStage::Encrypt => hint(ui, CELLS),
                StepStage::Multiply => cells::digits(
                    ui,
                    scheme,
                    state.operand.entries(),
                    (room - ui.min_rect().height() - 26.0).clamp(48.0, 130.0),
                ),
                StepStage::Decrypt | StepStage::Decode => errors::error_bar(ui, view, input),
                StepStage::Shift => {}
            }
        });
    }
}

fn state_table(ui: &mut Ui, scene: &Scene, view: &StepView) {
    ui.separator();
    ui.spacing_mut().interact_size.y = 16.0;
    egui::Grid::new("states").min_col_width(ui.available_width() / 5.0 - 8.0).show(ui, |ui| {
        for heading in ["", "x(k)", "x̌", "δₓ", "x(k+1)"] {
            ui.weak(heading);
        }
        ui.end_row();
        for (index, state) in view.states.iter().enumerate() {
            let number = |value: f64| (compact(value, 5), crate::notation::exact(value));
            ui.add(egui::Label::new(scene.project.state_label(index).name).truncate());
            let cells = [
                number(state.value),
                (integer(state.encoded), state.encoded.to_string()),
                number(state.error),
                number(state.next),
            ];
            for (shown, full) in cells {
                copyable(ui, shown, &full);
            }
            ui.end_row();
        }
    });
}
