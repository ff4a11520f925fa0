//! How the loop behaves without encryption: its responses, its loop gain and its margins.

use super::curves::{Facts, InFrequency, InTime};
use crate::notation::radius;
use crate::project::{ControllerFacts, RigMargins};
use crate::ui::pages::bode::{bode_card, pick_channel};
use crate::ui::state::{Known, Latest, Live, memo, same};
use crate::ui::widgets::*;
use egui::Ui;

/// Which channels are looked at.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Choice {
    reference: usize,
    /// The input that takes the load, at which the loop is broken, and whose gain the root locus varies.
    pub input: usize,
    /// Whether the first plot shows the inputs, and not the outputs.
    effort: bool,
    nyquist: bool,
}

pub struct Analysis {
    known: Known<ControllerFacts>,
    time: Latest<InTime>,
    frequency: Latest<InFrequency>,
    /// `None` where no design is pinned.
    pinned_margins: Option<Latest<Option<RigMargins>>>,
}

impl Analysis {
    pub fn new(
        ui: &Ui,
        known: &Known<ControllerFacts>,
        pinned: Option<&Known<ControllerFacts>>,
        choice: &mut Choice,
    ) -> Self {
        choice.reference = choice.reference.min(known.project.tracked().len().saturating_sub(1));
        choice.input = choice.input.min(known.project.inputs() - 1);
        let Choice { reference, input, .. } = *choice;
        let pin = || pinned.map(|pinned| same(&pinned.value));

        let designs = (known.clone(), pinned.cloned());
        let time = memo(ui, "loop in time", (same(&known.project), pin(), reference, input), move |_| {
            let of =
                |known: Known<ControllerFacts>| InTime::new(&known.project, &known.value.feedback, reference, input);
            Some(of(designs.0).over(designs.1.map(of)))
        });
        let designs = (known.clone(), pinned.cloned());
        let frequency = memo(ui, "loop in frequency", (same(&known.value), pin(), input), move |_| {
            let of = |known: Known<ControllerFacts>| InFrequency::new(&known.project, &known.value.feedback, input);
            Some(of(designs.0).over(designs.1.map(of)))
        });
        let pinned_margins = pinned.cloned().map(|Known { value, project, .. }| {
            memo(ui, "pinned margins", same(&project), move |_| {
                Some(RigMargins::new(&value.feedback, project.limits()))
            })
        });
        Self { known: known.clone(), time, frequency, pinned_margins }
    }

    pub fn add_cards<'a, View: 'a>(&'a self, board: &mut Board<'a, View>, choice: fn(&mut View) -> &mut Choice) {
        let project = &self.known.project;
        let time = self.time.value.as_deref();
        let time_is_fresh = self.known.fresh && self.time.fresh;
        let frequency = self.frequency.value.as_deref();
        let frequency_is_fresh = self.known.fresh && self.frequency.fresh;

        board.row(
            Row::at_least(match project.inputs() {
                _ if project.is_plain() => 230.0,
                1 => 310.0,
                _ => 350.0,
            })
            .stretch(0.5),
        );
        board.card("the step response", 1.45, move |view, ui, scene| {
            let choice = choice(view);
            let plot = time.map(|time| {
                if choice.effort {
                    Plot::new("input-effort", &time.inputs)
                } else {
                    Plot::new("step-response", &time.outputs)
                }
            });
            plot_card(ui, scene, plot, time_is_fresh, |ui| {
                choice.effort = segments(ui, choice.effort, &[(false, "y"), (true, "u")]).unwrap_or(choice.effort);
                let names = project.tracked().into_iter().map(|output| project.output_label(output).name);
                pick_channel(ui, "Reference that steps", &mut choice.reference, names);
            });
        });
        board.card("the figures", if self.pinned_margins.is_some() { 1.25 } else { 1.0 }, move |view, ui, scene| {
            let is_fresh = time_is_fresh && frequency_is_fresh;
            scrolled(ui, "Performance and margins", is_fresh, |ui| self.figures(ui, *choice(view), scene.live));
        });
        board.row(Row::at_least(300.0));
        board.card("the response to a load", 1.0, move |view, ui, scene| {
            plot_card(ui, scene, time.map(|time| Plot::new("load-response", &time.load)), time_is_fresh, |ui| {
                let names = (0..project.inputs()).map(|input| project.input_label(input).name);
                pick_channel(ui, "Input with the load", &mut choice(view).input, names);
            });
        });
        board.card("the loop gain", 1.25, move |view, ui, scene| {
            let choice = choice(view);
            let shows_nyquist = choice.nyquist;
            let controls = |ui: &mut Ui| {
                choice.nyquist =
                    segments(ui, shows_nyquist, &[(false, "Bode"), (true, "Nyquist")]).unwrap_or(shows_nyquist);
                let names = (0..project.inputs()).map(|input| project.input_label(input).name);
                pick_channel(ui, "Input at which the loop is broken", &mut choice.input, names);
            };
            if shows_nyquist {
                plot_card(
                    ui,
                    scene,
                    frequency.map(|it| Plot::new("nyquist", &it.nyquist)),
                    frequency_is_fresh,
                    controls,
                );
            } else {
                bode_card(ui, scene, "loop-gain", frequency.map(|it| &it.bode), frequency_is_fresh, controls);
            }
        });
    }

    fn figures(&self, ui: &mut Ui, choice: Choice, live: &Live) {
        let project = &self.known.project;
        ui.spacing_mut().item_spacing.y = 1.0;
        let rho = self.known.value.feedback.radius();
        if rho >= 1.0 {
            complaint(ui, Some(&format!("the loop is unstable: its largest pole has magnitude {}", radius(rho))));
            hint(ui, "An unstable loop has no step-response metrics and no stability margins.");
            return;
        }
        let time = self.time.value.as_deref();
        let pinned = time.and_then(|time| time.pinned.as_deref());
        complaint(ui, live.robustness().and_then(|robustness| robustness.warning(project)).as_deref());
        let tracked = project.tracked();
        if tracked.len() > 1 {
            hint(ui, format!("After a step in {}:", project.reference_label(tracked[choice.reference]).name));
        }
        if self.pinned_margins.is_some() {
            compared_fact(ui, "", "now", Some("pinned"));
        }
        match time.and_then(|time| time.step.as_deref()) {
            Some([]) => {
                hint(
                    ui,
                    "There are no step-response metrics: the response ends at zero, or takes too long to compute.",
                );
            }
            step => self.list(ui, step.unwrap_or_default(), pinned.and_then(|pinned| pinned.step.as_ref())),
        }
        if project.inputs() > 1 {
            hint(ui, format!("At the input {}, with the other loops closed:", project.input_label(choice.input).name));
        }
        if let Some(frequency) = &self.frequency.value {
            self.list(ui, &frequency.facts, frequency.pinned_facts.as_ref());
        }
        self.rig_margins(ui, live);
        if let Some(InTime { loaded, load_facts, .. }) = time {
            if project.outputs() > 1 {
                hint(ui, format!("A load moves {loaded} most:"));
            }
            let comparable = pinned.filter(|pinned| pinned.loaded == *loaded);
            self.list(ui, load_facts, comparable.map(|pinned| &pinned.load_facts));
        }
        hint(ui, "All of these are for the loop without encryption.");
    }

    fn rig_margins(&self, ui: &mut Ui, live: &Live) {
        let latest = live.rig_margins();
        let Some(Some(margins)) = latest.value.as_deref() else { return };
        if self.known.project.inputs() > 1 {
            hint(ui, "With all inputs together:");
        }
        let pinned = self.pinned_margins.as_ref().and_then(|pinned| *pinned.value.as_deref()?);
        ui.scope(|ui| {
            dim(ui, latest.fresh);
            self.list(ui, &margins.facts(), pinned.map(|pinned| pinned.facts()).as_ref());
        });
    }

    fn list(&self, ui: &mut Ui, facts: &[(&str, String)], pinned: Option<&Facts>) {
        for (name, value) in facts {
            let earlier = pinned.into_iter().flatten().find(|(other, _)| other == name);
            let earlier = earlier.map_or("–", |(_, value)| value);
            compared_fact(ui, name, value, self.pinned_margins.is_some().then_some(earlier));
        }
    }
}
