//! The Encryption page.

mod holdings;
mod inputs;
mod schemes;
mod timing;

pub(super) use inputs::both_moduli;

use crate::design::Design;
use crate::figure::security::against_dimension;
use crate::project::{Project, Verdict};
use crate::ui::state::{Known, Scene, memo};
use crate::ui::widgets::theme::{Tokens, bold};
use crate::ui::widgets::*;
use egui::{RichText, Ui};

#[derive(Default)]
pub struct View;

impl View {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let area = with_inputs(ui, 300.0, scene.presenting, |ui| inputs::show(ui, scene));
        let Some(known) = scene.live.design() else {
            empty_page(ui, scene, area);
            return;
        };
        let mut board = Board::new(self);
        board.row(Row::at_least(290.0).roomy());
        board.card("security", 1.0, |_, ui, scene| security(ui, scene, &known));
        board.card("both schemes", 1.0, |_, ui, scene| {
            let Some(study) = scene.live.study() else { return };
            scrolled(ui, "Both schemes, side by side", study.fresh, |ui| schemes::table(ui, &study));
        });
        board.row(Row::at_least(336.0));
        board.card("who holds what", 1.9, |_, ui, _| {
            let title = format!("Who holds what, with {} keys", known.project.encryption.keys.name());
            scrolled(ui, &title, known.fresh, |ui| holdings::show(ui, &known.value, &known.project));
        });
        board.card("the timing", 1.0, |_, ui, scene| {
            scrolled(ui, "A step on this computer", known.fresh, |ui| timing::show(ui, scene));
        });
        board.show(ui, scene, area);
    }
}

fn security(ui: &mut Ui, scene: &mut Scene, known: &Known<Design>) {
    let scheme = known.value.scheme;
    let figure = memo(ui, "security figure", scheme, move |_| Some(against_dimension(&scheme)));
    ui.scope(|ui| {
        dim(ui, known.fresh);
        verdict(ui, &known.value, &known.project);
    });
    let plot = figure.value.as_deref().map(|figure| Plot::new("security", figure));
    plot_card(ui, scene, plot, known.fresh && figure.fresh, |_| {});
}

fn verdict(ui: &mut Ui, design: &Design, project: &Project) {
    let verdict = Verdict::security(project, design);
    let (sign, colour) = Tokens::of(ui).mark(verdict.passes);
    let assumption = design.scheme.kind.assumption().filter(|_| design.security.claimed_bits().is_some());
    signed_line(ui, sign, colour, |ui| {
        ui.label(RichText::new(verdict.headline).font(bold(14.0)).color(colour));
        hint(ui, format!("{} {}", design.security.detail(), assumption.unwrap_or_default()).trim_end());
    });
}
