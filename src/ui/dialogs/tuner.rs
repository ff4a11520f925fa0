//! "Find secure parameters…".

use super::answer;
use crate::design::{Goal, tune};
use crate::figure::security::cost_against_margin;
use crate::notation::bytes;
use crate::ui::state::{Scene, memo, same};
use crate::ui::widgets::theme::Tokens;
use crate::ui::widgets::*;
use egui::Ui;

#[derive(Default)]
pub struct Tuner {
    goal: Goal,
    /// A place on the front that the user prefers to the cheapest.
    picked: Option<usize>,
}

impl Tuner {
    pub fn show(mut self, ui: &mut Ui, scene: &mut Scene) -> Option<Self> {
        let Some(study) = scene.live.study().filter(|study| study.fresh).map(|study| study.value) else {
            complaint(
                ui,
                scene.live.problems().first().map(|problem| format!("Mend this first: {}", problem.message)).as_deref(),
            );
            return answer(ui, &["Close"], true).is_none().then_some(self);
        };
        let design = study.design.clone();
        let goal = self.goal;
        let tuned = memo(ui, "tuning", (same(&design), goal), move |_| Some(tune(&design, goal)));
        let tuning = tuned.value.as_deref().filter(|_| tuned.fresh);
        let place = tuning.and_then(|tuning| self.picked.or(tuning.best.clone().ok()));
        let candidate = tuning.zip(place).and_then(|(tuning, place)| tuning.front.get(place));
        let proposal = candidate.map(|candidate| study.project.tuned(candidate.settings));

        ui.spacing_mut().item_spacing.x = 28.0;
        ui.columns(2, |columns| {
            for column in &mut *columns {
                column.spacing_mut().item_spacing.x = 8.0;
            }
            let ui = &mut columns[0];

            self.goal.security_bits =
                number_row(ui, "Security (bits)", goal.security_bits, 1.0..=1000.0).unwrap_or(goal.security_bits);
            self.goal.margin_bits =
                number_row(ui, "Margin (bits)", goal.margin_bits, 0.0..=64.0).unwrap_or(goal.margin_bits);
            ui.checkbox(&mut self.goal.worst_case, "Keep the worst-case error bound");
            complaint(ui, tuning.and_then(|tuning| tuning.best.as_ref().err()).map(String::as_str));
            if let (Some(candidate), Some((project, changes))) = (candidate, &proposal) {
                section(ui, if changes.is_empty() { "Nothing would change" } else { "What would change" }, |_| {});
                for change in changes {
                    fact(ui, change.name, &format!("{}  →  {}", change.from, change.to));
                }
                signed_line(ui, "✓", Tokens::of(ui).good, |ui| {
                    ui.label(format!(
                        "Reliable, with {}",
                        candidate.security.headline(candidate.settings.parameters.n)
                    ));
                    hint(
                        ui,
                        format!(
                            "{:.1} bits of margin, {} of gain ciphertexts",
                            candidate.margin_bits,
                            bytes(candidate.gain_bytes as f64)
                        ),
                    );
                });
                let study = study.clone();
                let project = project.clone();
                let budget = scene.preferences.memory;
                let warnings = memo(ui, "tuning costs", (same(&study), candidate.settings), move |_| {
                    Some(study.cost_warnings(&project, budget))
                });
                for warning in warnings.value.iter().flat_map(|warnings| warnings.iter()) {
                    complaint(ui, Some(warning));
                }
            }
            let Some(front) = tuning.map(|tuning| &tuning.front).filter(|front| !front.is_empty()) else { return };
            let ui = &mut columns[1];
            let figure = cost_against_margin(front, place, goal);
            let controls = |ui: &mut Ui| {
                for (text, next) in [
                    ("Safer", place.map_or(Some(0), |place| Some(place + 1))),
                    ("Cheaper", place.and_then(|place| place.checked_sub(1))),
                ] {
                    if link(ui, text).clicked() {
                        self.picked = next.filter(|next| *next < front.len()).or(place);
                    }
                }
            };
            let plot = |ui: &mut Ui| plot_card(ui, scene, Some(Plot::new("cost", &figure)), true, controls);
            let plotted = ui.allocate_ui(egui::vec2(ui.available_width(), 330.0), plot).inner;
            let clicked = plotted.filter(|plotted| plotted.response.clicked()).and_then(|plotted| plotted.mark?.1);
            self.picked = clicked.or(self.picked);
        });
        ui.spacing_mut().item_spacing.x = 8.0;
        self.picked = self.picked.filter(|_| self.goal == goal);
        let choice = answer(ui, &["Apply", "Cancel"], proposal.is_some() && self.goal == goal);
        scene
            .set("tune the parameters", proposal.filter(|_| choice == Some(0)), |project, (tuned, _)| *project = tuned);
        choice.is_none().then_some(self)
    }
}
