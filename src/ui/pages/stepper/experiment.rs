//! Tampering with the present step.

use super::View;
use crate::figure::trials;
use crate::sim::{Experiment, Tamper, Track};
use crate::ui::state::{Scene, memo, same};
use crate::ui::widgets::*;
use egui::Ui;

const TAMPERS: [(Tamper, &str); 6] = [
    (Tamper::Replay { age: 5 }, "Replay an old cᵤ"),
    (Tamper::KeepReplaying { age: 5 }, "Keep replaying one cᵤ"),
    (Tamper::Add { amount: 1000 }, "Add a number to b"),
    (Tamper::MissShift, "Server misses a shift"),
    (Tamper::BelowWindow { bits: 4 }, "γ₁ below the window"),
    (Tamper::AboveWindow { bits: 3 }, "γ₁ above the window"),
];

impl View {
    pub(super) fn experiment(&mut self, ui: &mut Ui, scene: &mut Scene, track: &Track) {
        let same_kind = |usual: Tamper| {
            self.tamper.filter(|tamper| std::mem::discriminant(tamper) == std::mem::discriminant(&usual))
        };
        let options: Vec<_> = [(None, "Choose a tampering")]
            .into_iter()
            .chain(TAMPERS.map(|(usual, name)| (same_kind(usual).or(Some(usual)), name)))
            .collect();
        if let Some(start) = choice(ui, "Tampering", ui.available_width().min(260.0), &self.tamper, &options) {
            let kind = |tamper: &Option<Tamper>| tamper.as_ref().map(std::mem::discriminant);
            self.tamper = scene.choices.switch_by("tampering", kind, &self.tamper, start);
        }
        ui.horizontal(|ui| {
            let tip = "The actuator refuses a value larger than a correct reply could give, and keeps its last input";
            ui.checkbox(&mut self.replay_check, "Replay check").named("Replay check").on_hover_text(tip);
            let tip = "The server sends a tag with each reply, as in a kit, and the plant side refuses any reply that does \
                       not match it. Update keys do not support tags, so Translate keys are used instead";
            ui.checkbox(&mut self.server_check, "Check the server").named("Check the server").on_hover_text(tip);
        });
        let Some(tamper) = self.tamper else {
            placeholder(ui, "Tamper with the loop at this step, and see the outcome beside the undisturbed run.");
            return;
        };
        card_body(ui, "experiment", |ui, room| {
            let changed = match tamper {
                Tamper::Replay { age } => {
                    whole_row(ui, "Steps old", age, 1..=1_000_000).map(|age| Tamper::Replay { age })
                }
                Tamper::KeepReplaying { age } => {
                    whole_row(ui, "Steps old", age, 1..=1_000_000).map(|age| Tamper::KeepReplaying { age })
                }
                Tamper::Add { amount } => {
                    whole_row(ui, "Change in ǔ", amount, i64::MIN..=i64::MAX).map(|amount| Tamper::Add { amount })
                }
                Tamper::BelowWindow { bits } => {
                    whole_row(ui, "Bits below", bits, 0..=64).map(|bits| Tamper::BelowWindow { bits })
                }
                Tamper::AboveWindow { bits } => {
                    whole_row(ui, "Bits above", bits, 0..=64).map(|bits| Tamper::AboveWindow { bits })
                }
                Tamper::MissShift => None,
            };
            self.tamper = changed.or(self.tamper);
            let experiment = Experiment {
                step: self.step,
                tamper,
                replay_check: self.replay_check,
                server_check: self.server_check,
            };
            let track = track.clone();
            let result =
                memo(ui, "experiment", (same(&track.setup), experiment), move |work| {
                    let outcome = experiment.run(&track, &|| work.is_cancelled()).transpose()?;
                    Some(outcome.map(|outcome| {
                        (crate::notation::unbreakable(&outcome.describe()), trials::experiment(&outcome))
                    }))
                });
            dim(ui, result.fresh);
            match result.value.as_deref() {
                None => {}
                Some(Err(reason)) => complaint(ui, Some(reason)),
                Some(Ok((story, figure))) => {
                    ui.small(story);
                    let size = egui::vec2(ui.available_width(), (room - ui.min_rect().height() - 6.0).max(160.0));
                    ui.allocate_ui(size, |ui| {
                        plot_card(ui, scene, Some(Plot::new("experiment", figure)), true, |_| {})
                    });
                }
            }
        });
    }
}
