//! The card that tells the present stage.

use super::{View, cells, errors, tables};
use crate::export::Drawing;
use crate::figure::stage::{StepStage, stage_card};
use crate::notation::sentence;
use crate::project::Project;
use crate::sim::StepView;
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;

const UNDISTURBED: &str =
    "This card and the plots below show the run as it was. Only the Experiment tab shows the tampering.";

impl View {
    pub(super) fn stage_card(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        project: &Project,
        view: &StepView,
        fresh: bool,
    ) {
        let card = stage_card(view, self.stage, self.focus);
        let scheme = view.gain.scheme();
        let symbols = view.setup.design.symbols();
        let names = tables::Names::new(project, view);
        let is_tampered = self.side == super::Side::Experiment && self.tamper.is_some();
        let title = if is_tampered { format!("{}, without the tampering", card.title) } else { card.title.clone() };
        header(ui, &title, |ui| {
            icon_menu(ui, "Export this stage", |ui| drawing_items(ui, scene, |_| Drawing::Stage(card.clone())));
            self.cells.notation_choice(ui);
            pick(ui, symbols.result_noun, &names.results, &mut self.focus.result);
            pick(ui, symbols.signal_noun, &names.signals, &mut self.focus.signal);
        });
        dim(ui, fresh);
        card_body(ui, self.stage as usize, |ui, room| {
            if is_tampered {
                signed_line(ui, "i", ui.visuals().hyperlink_color, |ui| {
                    ui.label(UNDISTURBED);
                });
            }
            ui.weak(&card.sentence);
            complaint(ui, view.overflow.then_some("a plaintext reaches t/2 in this step, and wraps"));
            let definition = |ui: &mut Ui| formula(ui, "stage", &card.formula, 17.0);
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
            self.cells.follow(card.cell_in_focus);
            self.cells.strips(ui, &card.strips, scheme.q(), if room > 380.0 { 26.0 } else { 20.0 });
            if !card.caption.is_empty() {
                hint(ui, &card.caption);
            }
            let left = room - ui.min_rect().height();
            let tables = tables::Tables { view, names: &names, focus: self.focus, height: left };
            match self.stage {
                StepStage::Measure | StepStage::Encode => tables.signals(ui),
                StepStage::Apply => tables.what_passes_on(ui),
                StepStage::Multiply if view.packing().is_none() => {
                    let operand = &view.operands[self.focus.signal];
                    let height = (left - 26.0).clamp(48.0, 130.0);
                    cells::digits(ui, scheme, symbols.request, operand.entries(), height);
                }
                StepStage::Decrypt | StepStage::Decode => errors::error_bar(ui, view, &view.results[self.focus.result]),
                StepStage::Encrypt | StepStage::Multiply | StepStage::Shift => {}
            }
        });
    }
}

/// Chooses the signal or the result in focus, where there are several.
fn pick(ui: &mut Ui, noun: &str, names: &[String], index: &mut usize) {
    if names.len() > 1 {
        let longest = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        let width = (7.0 * longest as f32 + 36.0).clamp(84.0, (0.3 * ui.max_rect().width()).max(84.0));
        let options: Vec<_> = names.iter().cloned().enumerate().collect();
        *index = choice(ui, &format!("{} in focus", sentence(noun)), width, index, &options).unwrap_or(*index);
    }
}
