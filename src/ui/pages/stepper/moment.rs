//! Stepping through the moment at which the Live page was paused.

use super::{Side, View, diagram, errors};
use crate::figure::stage::StepStage;
use crate::notation::{integer, seconds};
use crate::project::Study;
use crate::sim::{Snapshot, StepView};
use crate::ui::state::{Scene, same};
use crate::ui::widgets::theme::{BODY, bold};
use crate::ui::widgets::*;
use crate::ui::words::{Command, Page};
use egui::{Key, Modifiers, RichText, Ui};

impl View {
    pub(super) fn show_moment(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        study: &Study,
        snapshot: Snapshot,
        has_keyboard: bool,
    ) {
        if has_keyboard && ui.memory(|memory| memory.focused().is_none()) {
            let pressed = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
            let stage = (self.stage as usize + pressed(Key::ArrowRight)).saturating_sub(pressed(Key::ArrowLeft));
            self.stage = StepStage::ALL.get(stage).copied().unwrap_or(self.stage);
        }
        let Snapshot { setup, step, state } = snapshot;
        let title = format!(
            "The Live page at {}, step {}",
            seconds(step as f64 * study.plant.sample_time),
            integer(step as i128)
        );
        let too_large = scene.preferences.memory.allow(setup.stepping_memory()).err();
        self.focus = self.focus.within(setup.design.shape());
        let latest = too_large
            .is_none()
            .then(|| self.computed.want(ui, (same(&setup), step), move |_| StepView::new(&setup, step, &state)));
        let view = latest.and_then(|latest| latest.value.filter(|_| latest.fresh));

        let area = ui.max_rect();
        let mut board = Board::new(self);
        board.row(Row::at_least(46.0).stretch(0.0));
        board.card("the moment", 1.0, |page, ui, scene| page.moment_bar(ui, scene, &title));
        board.row(Row::at_least(diagram::height(&study.design)).stretch(0.1));
        board.card("the diagram", 1.0, |page, ui, _| {
            let mode = view.as_ref().map(|view| view.mode);
            page.stage = diagram::diagram(ui, page.stage, &study.design, mode).unwrap_or(page.stage);
        });
        board.row(Row::at_least(380.0));
        board.card("the stage", 1.45, |page, ui, scene| match (&view, too_large) {
            (Some(view), _) => page.stage_card(ui, scene, &study.project, view, true),
            (None, refusal) => complaint(ui, refusal.map(|refusal| format!("to step through, {refusal}")).as_deref()),
        });
        board.card("the side view", 1.0, |page, ui, scene| {
            let Some(view) = &view else { return };
            let side = if page.side == Side::Errors { Side::Errors } else { Side::Parties };
            page.side =
                segments(ui, side, &[(Side::Parties, "Who sees what"), (Side::Errors, "Errors")]).unwrap_or(side);
            if page.side == Side::Errors {
                errors::errors(ui, view, page.focus);
            } else {
                page.parties(ui, scene, view);
            }
        });
        board.show(ui, scene, area);
    }

    fn moment_bar(&mut self, ui: &mut Ui, scene: &mut Scene, title: &str) {
        ui.horizontal_centered(|ui| {
            if primary(ui, "Back to Live").clicked() {
                scene.command(Command::Go(Page::Live));
            }
            if ui.button("Show the runs").clicked() {
                self.moment = None;
            }
            ui.label(RichText::new(title).font(bold(BODY)));
            hint(ui, "It shows the reply that an honest server would send.");
        });
    }
}
