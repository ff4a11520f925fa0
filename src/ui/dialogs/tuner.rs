//! "Find secure parameters…".

use crate::deploy::{Lengths, ServerKit};
use crate::design::{Candidate, Decryption, Goal};
use crate::figure::security::cost_against_margin;
use crate::lwe::{KeyMode, SchemeKind};
use crate::notation::{bytes, in_bits, integer, percent, power_of_two, seconds, sentence};
use crate::project::{Recommendation, Study};
use crate::ui::state::{Scene, memo, same};
use crate::ui::widgets::theme::{RADIUS, Tokens, bold};
use crate::ui::widgets::*;
use egui::{Key, RichText, Stroke, Ui};
use std::sync::Arc;

/// The distance that the window asks for at first.
const USUAL_DISTANCE: f64 = 0.01;

pub struct Tuner {
    goal: Goal,
    /// The distance to ask for, which is kept while it is not asked for.
    distance: f64,
    /// For each offer, a place on its front that the user prefers to the cheapest.
    picked: [Option<usize>; 2],
    /// The offer whose changes and front are shown.
    inspected: usize,
}

impl Default for Tuner {
    fn default() -> Self {
        let goal = Goal { distance: Some(USUAL_DISTANCE), decryption: Decryption::ExactIfInTime, ..Goal::default() };
        Self { goal, distance: USUAL_DISTANCE, picked: [None; 2], inspected: 0 }
    }
}

impl Tuner {
    pub fn show(mut self, ui: &mut Ui, scene: &mut Scene) -> Option<Self> {
        let Some(study) = scene.live.study().filter(|study| study.fresh).map(|study| study.value) else {
            let problem = scene.live.problems().first();
            complaint(ui, problem.map(|problem| format!("Fix this first: {}", problem.message)).as_deref());
            return super::answer(ui, &["Close"], true).is_none().then_some(self);
        };
        // Enter that ends an edit is not also the answer.
        let was_editing = ui.memory(|memory| memory.focused().is_some());
        self.ask(ui);
        let goal = self.goal;
        let source = study.clone();
        let found =
            memo(ui, "tuning", (same(&study), goal), move |_| Some(source.recommendations(goal, &SchemeKind::ALL)));

        let mut chosen = None;
        if let Some(recommendations) = found.value.as_deref() {
            ui.add_enabled_ui(found.fresh, |ui| {
                chosen = self.compare(ui, scene, &study, recommendations);
                ui.add_space(4.0);
                self.inspect(ui, scene, &study, recommendations);
            });
            if found.fresh && !was_editing && ui.input(|input| input.key_pressed(Key::Enter)) {
                chosen = chosen.or(self.candidate(recommendations, 0).cloned());
            }
        } else {
            hint(ui, "Searching…");
        }
        let cancelled = ui.button("Cancel").named("Cancel").clicked();
        let tuned = chosen.as_ref().map(|candidate| study.project.tuned_to(candidate));
        scene.set("tune the parameters", tuned, |project, (tuned, _)| *project = tuned);
        (chosen.is_none() && !cancelled).then_some(self)
    }

    /// The goal's inputs.
    fn ask(&mut self, ui: &mut Ui) {
        let before = self.goal;
        let goal = &mut self.goal;
        side_by_side(ui, |[left, right]| {
            goal.security_bits =
                number_row(left, "Security (bits)", goal.security_bits, 1.0..=1000.0).unwrap_or(goal.security_bits);
            goal.margin_bits =
                number_row(left, "Margin (bits)", goal.margin_bits, 0.0..=64.0).unwrap_or(goal.margin_bits);
            let mut near = goal.distance.is_some();
            let typed = right
                .add_enabled_ui(near, |ui| number_row(ui, "Distance (%)", 100.0 * self.distance, 1e-10..=100.0))
                .inner;
            self.distance = typed.map_or(self.distance, |percent| percent / 100.0);
            right.horizontal(|ui| {
                let tip = "The largest rms error allowed against the loop without encryption, for each tracked \
                    output and for all signals together. This uses the small-gain certificate";
                ui.checkbox(&mut near, "Limit the distance").named("Limit the distance").on_hover_text(tip);
                let tip = "Use the worst-case error bound in place of the statistical one";
                ui.checkbox(&mut goal.worst_case, "Worst-case noise").named("Worst-case noise").on_hover_text(tip);
            });
            goal.distance = near.then_some(self.distance);
            let mut prefers_exact = goal.decryption != Decryption::Any;
            let tip = "Choose parameters whose decryption removes all the noise, if any are fast enough. Logs of the \
                inputs then tell nothing about the key";
            left.checkbox(&mut prefers_exact, "Prefer exact decryption")
                .named("Prefer exact decryption")
                .on_hover_text(tip);
            goal.decryption = if prefers_exact { Decryption::ExactIfInTime } else { Decryption::Any };
        });
        if self.goal != before {
            self.picked = [None; 2];
        }
    }

    fn place(&self, recommendations: &[Recommendation], which: usize) -> Option<usize> {
        self.picked[which].or(recommendations[which].tuning.best.clone().ok())
    }

    fn candidate<'a>(&self, recommendations: &'a [Recommendation], which: usize) -> Option<&'a Candidate> {
        recommendations[which].tuning.front.get(self.place(recommendations, which)?)
    }

    /// Both offers. Gives the set that is to be applied.
    fn compare(
        &self,
        ui: &mut Ui,
        scene: &Scene,
        study: &Arc<Study>,
        recommendations: &[Recommendation],
    ) -> Option<Candidate> {
        let tokens = Tokens::of(ui);
        let mut chosen = None;
        side_by_side(ui, |columns| {
            for (which, (ui, recommendation)) in columns.iter_mut().zip(recommendations).enumerate() {
                let candidate = self.candidate(recommendations, which);
                let is_first = which == 0 && candidate.is_some();
                let edge = if is_first { Stroke::new(1.5, tokens.accent) } else { tokens.outline() };
                egui::Frame::new().stroke(edge).corner_radius(RADIUS).inner_margin(10.0).show(ui, |ui| {
                    let scheme = recommendation.scheme.phrase();
                    let is_recommended = is_first && self.picked[which].is_none();
                    let title = if is_recommended { format!("Recommended: {scheme}") } else { sentence(scheme) };
                    header(ui, &title, |ui| {
                        let Some(candidate) = candidate else { return };
                        let button = if is_first {
                            primary(ui, "Apply")
                        } else {
                            ui.button("Apply this instead").named("Apply this instead")
                        };
                        if button.clicked() {
                            chosen = Some(candidate.clone());
                        }
                    });
                    match candidate {
                        Some(candidate) => self.describe(ui, scene, study, candidate),
                        None => complaint(ui, recommendation.tuning.cheapest().err()),
                    }
                });
            }
        });
        chosen
    }

    fn describe(&self, ui: &mut Ui, scene: &Scene, study: &Arc<Study>, candidate: &Candidate) {
        let tokens = Tokens::of(ui);
        let set = candidate.settings.parameters;
        let in_time = study.is_in_time(candidate);
        let (sign, colour) = tokens.mark(in_time);
        let timing = if in_time { "in time" } else { "too slow" };
        let bits = candidate.security.claimed_bits().unwrap_or_default().floor();
        let near = self.goal.distance.map_or(String::new(), |distance| format!("within {}, ", percent(distance)));
        signed_line(ui, sign, colour, |ui| {
            ui.label(RichText::new(format!("Reliable, {bits} bits, {near}{timing}")).font(bold(13.0)).color(colour));
        });
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 16.0;
        let [q, base] = [set.log2_q, set.log2_base].map(power_of_two);
        fact(ui, "Parameters", &format!("n = {}, q = {q}, ν = {base}", integer(set.n as i128)));
        fact(ui, "Margin", &in_bits(candidate.margin_bits));
        fact(
            ui,
            "Logs of the inputs",
            if candidate.is_exact { "harmless: decryption is exact" } else { "can reveal the key" },
        );
        let shape = study.design.shape();
        let server_file = ServerKit::file_bytes(&candidate.scheme, shape, KeyMode::Translate);
        let [whole, on_server] = [candidate.gain_bytes, server_file].map(|size| bytes(size as f64));
        fact(ui, "Encrypted gain", &format!("{on_server} deployed, {whole} simulated"));
        fact(ui, "Traffic in a step", &Lengths::over_tcp(&candidate.scheme, shape, KeyMode::Translate).in_words());
        let [step, sample] = [candidate.step_seconds, study.plant.sample_time].map(seconds);
        fact(ui, "A step, estimated", &format!("{step} of {sample}"));

        let budget = scene.preferences.memory;
        let key = (same(study), candidate.clone(), budget);
        let study = study.clone();
        let candidate = candidate.clone();
        let refusal = memo(ui, ("tuned memory", set.kind), key, move |_| {
            let (tuned, _) = study.project.tuned_to(&candidate);
            Some(study.memory_warning(&tuned, budget))
        });
        complaint(ui, refusal.value.as_deref().and_then(Option::as_deref).filter(|_| refusal.fresh));
    }

    /// What one offer would change, and the other sets of its scheme.
    fn inspect(&mut self, ui: &mut Ui, scene: &mut Scene, study: &Study, recommendations: &[Recommendation]) {
        side_by_side(ui, |[left, right]| {
            left.horizontal(|ui| {
                ui.label(RichText::new("What would change").font(bold(13.0)));
                let tabs = [0, 1].map(|which| (which, recommendations[which].scheme.title()));
                self.inspected = segments(ui, self.inspected, &tabs).unwrap_or(self.inspected);
            });
            if let Some(candidate) = self.candidate(recommendations, self.inspected) {
                let (_, changes) = study.project.tuned_to(candidate);
                left.spacing_mut().item_spacing.y = 2.0;
                left.spacing_mut().interact_size.y = 16.0;
                for change in &changes {
                    fact(left, change.name, &format!("{}  →  {}", change.from, change.to));
                }
                if changes.is_empty() {
                    hint(left, "Nothing would change.");
                }
            }
            self.front(right, scene, recommendations);
        });
    }

    fn front(&mut self, ui: &mut Ui, scene: &mut Scene, recommendations: &[Recommendation]) {
        let front = &recommendations[self.inspected].tuning.front;
        if front.is_empty() {
            return;
        }
        let place = self.place(recommendations, self.inspected);
        let figure = cost_against_margin(front, place, self.goal);
        let picked = &mut self.picked[self.inspected];
        let controls = |ui: &mut Ui| {
            let safer = place.map_or(Some(0), |place| Some(place + 1));
            let cheaper = place.and_then(|place| place.checked_sub(1));
            for (text, next) in [("Safer", safer), ("Cheaper", cheaper)] {
                if link(ui, text).clicked() {
                    *picked = next.filter(|next| *next < front.len()).or(*picked);
                }
            }
        };
        let plot = |ui: &mut Ui| plot_card(ui, scene, Some(Plot::new("cost", &figure)), true, controls);
        let plotted = ui.allocate_ui(egui::vec2(ui.available_width(), 236.0), plot).inner;
        let clicked = plotted.filter(|plotted| plotted.response.clicked()).and_then(|plotted| plotted.mark?.1);
        *picked = clicked.or(*picked);
    }
}

/// Two columns with a wide gap between them, and the usual spacing within.
fn side_by_side(ui: &mut Ui, contents: impl FnOnce(&mut [Ui; 2])) {
    let usual = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, 20.0);
    ui.columns_const(|columns: &mut [Ui; 2]| {
        for column in &mut *columns {
            column.spacing_mut().item_spacing.x = usual;
        }
        contents(columns);
    });
    ui.spacing_mut().item_spacing.x = usual;
}
