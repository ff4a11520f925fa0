//! The latest message.

use crate::ui::widgets::link;
use crate::ui::widgets::theme::{BODY, GAP, Tokens, regular};
use crate::ui::words::Notice;
use egui::{Align2, Frame, Stroke, Ui};

const NOTICE_SECONDS: f64 = 4.0;

/// Shows a notice at the foot of the window, and says whether it stays.
pub fn notice(ui: &Ui, notice: &Notice, since: f64) -> bool {
    let tokens = Tokens::of(ui);
    let age = ui.time() - since;
    let (text, colour, mut stays) = match notice {
        Notice::Done(text) => (text, tokens.good, age < NOTICE_SECONDS),
        Notice::Failed(text) => (text, tokens.bad, true),
    };
    let area = egui::Area::new(egui::Id::unique("notice"))
        .order(egui::Order::Tooltip)
        .anchor(Align2::CENTER_BOTTOM, [0.0, -2.0 * GAP]);
    area.accessible_name("Notice").show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).stroke(Stroke::new(1.5, colour)).inner_margin(GAP).show(ui, |ui| {
            let galley = ui.painter().layout(text.clone(), regular(BODY), tokens.text, 640.0);
            ui.label(galley);
            match notice {
                Notice::Failed(_) => {
                    stays = !link(ui, "Dismiss").clicked() && !ui.input(|input| input.key_pressed(egui::Key::Escape));
                }
                Notice::Done(_) => ui.request_repaint_after_secs((NOTICE_SECONDS - age).max(0.0) as f32),
            }
        });
    });
    stays
}
