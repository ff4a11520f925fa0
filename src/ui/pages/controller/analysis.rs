//! How the loop behaves without encryption: its responses, its Bode plot and its margins.

use crate::control::{LoopGain, Margins, StepFigures, Stimulus};
use crate::figure::Figure;
use crate::figure::frequency::loop_bode;
use crate::figure::response::Response;
use crate::notation::{percent, radius, seconds, significant};
use crate::project::{ControllerFacts, Label, Project, Robustness};
use crate::ui::pages::bode::{bode_card, pick_channel};
use crate::ui::state::{Known, Latest, memo, same};
use crate::ui::widgets::*;
use egui::Ui;

/// Which channels are looked at.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Choice {
    reference: usize,
    /// The input that takes the load, and at which the loop is broken.
    input: usize,
    /// Whether the first plot shows the inputs, and not the outputs.
    effort: bool,
}

struct InTime {
    outputs: Figure,
    inputs: Figure,
    /// `None` where nothing is tracked.
    step: Option<Option<StepFigures>>,
    load: Figure,
    /// The output that a load moves most, how far, and where it ends.
    loaded: Label,
    /// `None` if the response is too long to follow to its end.
    load_peak: Option<f64>,
    load_end: Option<f64>,
}

struct InFrequency {
    bode: [Figure; 2],
    margins: Margins,
    sensitivity_peak: Option<f64>,
}

pub struct Analysis {
    known: Known<ControllerFacts>,
    time: Latest<InTime>,
    frequency: Latest<InFrequency>,
}

impl InTime {
    fn new(project: &Project, facts: &ControllerFacts, choice: Choice) -> Self {
        let whole = facts.feedback.whole_loop();
        let tracked = project.tracked().get(choice.reference).copied();
        let (first, title) = match tracked {
            Some(_) => (Response::new(project, &whole, Stimulus::Reference(choice.reference)), "Step response"),
            None => (Response::from_start(project, &whole), "Response from x(0)"),
        };
        let load = Response::new(project, &whole, Stimulus::Load(choice.input));
        let (load_peak, load_end) = load.transient.peak_and_end(load.most_moved());
        Self {
            outputs: first.outputs(title),
            inputs: first.inputs(),
            step: tracked.map(|output| first.transient.step_figures(output, project.plant.sample_time)),

            loaded: project.output_label(load.most_moved()),
            load: load.outputs("Load response"),
            load_peak: load.transient.is_finished.then_some(load_peak),
            load_end,
        }
    }
}

impl Analysis {
    pub fn new(ui: &Ui, known: &Known<ControllerFacts>, choice: &mut Choice) -> Self {
        choice.reference = choice.reference.min(known.project.tracked().len().saturating_sub(1));
        choice.input = choice.input.min(known.project.inputs() - 1);
        let choice = Choice { effort: false, ..*choice };

        let Known { value: facts, project, .. } = known.clone();
        let time =
            memo(ui, "loop in time", (same(&project), choice), move |_| Some(InTime::new(&project, &facts, choice)));

        let feedback = known.value.feedback.clone();

        let sample_time = known.project.plant.sample_time;
        let frequency = memo(ui, "loop in frequency", (same(&feedback), choice.input), move |_| {
            let whole = feedback.whole_loop();
            let gain = LoopGain::new(&whole, choice.input, sample_time);
            let margins = if whole.is_stable() { gain.margins() } else { Margins::default() };
            Some(InFrequency {
                bode: loop_bode(&gain.bode(), &margins),
                margins,
                sensitivity_peak: feedback.sensitivity_peak(),
            })
        });
        Self { known: known.clone(), time, frequency }
    }

    pub fn add_cards<'a, View: 'a>(&'a self, board: &mut Board<'a, View>, choice: fn(&mut View) -> &mut Choice) {
        let project = &self.known.project;
        let time = self.time.value.as_deref();
        let time_is_fresh = self.known.fresh && self.time.fresh;
        let frequency = self.frequency.value.as_deref();
        let frequency_is_fresh = self.known.fresh && self.frequency.fresh;

        board.row(Row::at_least(220.0));
        board.card("the step response", 1.6, move |view, ui, scene| {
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
        board.card("the figures", 1.0, move |view, ui, scene| {
            let robustness = scene.live.robustness();
            let is_fresh = time_is_fresh && frequency_is_fresh;
            scrolled(ui, "Figures of the loop", is_fresh, |ui| self.figures(ui, *choice(view), robustness.as_deref()));
        });
        board.row(Row::at_least(252.0));
        board.card("the response to a load", 1.0, move |view, ui, scene| {
            plot_card(ui, scene, time.map(|time| Plot::new("load-response", &time.load)), time_is_fresh, |ui| {
                let names = (0..project.inputs()).map(|input| project.input_label(input).name);
                pick_channel(ui, "Input with the load", &mut choice(view).input, names);
            });
        });
        board.card("the loop gain", 1.1, move |view, ui, scene| {
            bode_card(ui, scene, "loop-gain", frequency.map(|it| &it.bode), frequency_is_fresh, |ui| {
                let names = (0..project.inputs()).map(|input| project.input_label(input).name);
                pick_channel(ui, "Input at which the loop is broken", &mut choice(view).input, names);
            });
        });
    }

    fn figures(&self, ui: &mut Ui, choice: Choice, robustness: Option<&Robustness>) {
        let project = &self.known.project;
        ui.spacing_mut().item_spacing.y = 1.0;
        let rho = self.known.value.feedback.radius();
        if rho >= 1.0 {
            complaint(ui, Some(&format!("the loop is unstable: its largest pole has the size {}", radius(rho))));
            hint(ui, "An unstable loop has no step figures and no margins.");
            return;
        }
        let time = self.time.value.as_deref();
        complaint(ui, robustness.and_then(|robustness| robustness.warning(project)).as_deref());
        let tracked = project.tracked();
        if tracked.len() > 1 {
            hint(ui, format!("After a step in {}:", project.reference_label(tracked[choice.reference]).name));
        }
        let step = time.and_then(|time| time.step);
        if step == Some(None) {
            hint(ui, "There are no step figures: the response ends at zero, or is too long to follow to its end.");
        }
        if let Some(Some(step)) = step {
            let duration = |time: Option<f64>| time.map_or("not reached".to_owned(), seconds);
            fact(ui, "Rise time", &duration(step.rise_time));
            number_fact(ui, "Overshoot", Some(step.overshoot), Some(percent));
            fact(ui, "Settling time", &duration(step.settling_time));
            number_fact(ui, "Steady error", Some(step.steady_error), Some(percent));
        }
        if project.inputs() > 1 {
            hint(ui, format!("At the input {}, with the other loops closed:", project.input_label(choice.input).name));
        }
        if let Some(InFrequency { margins, sensitivity_peak, .. }) = self.frequency.value.as_deref() {
            let decibels = [margins.gain_fall, margins.gain_rise].into_iter().flatten();
            let decibels: Vec<String> = decibels.map(|margin| significant(margin.size, 3)).collect();
            let gain = if decibels.is_empty() { "no limit".to_owned() } else { format!("{} dB", decibels.join(", ")) };
            let phase = margins.phase.map(|margin| {
                format!("{}° at {} rad/s", significant(margin.size, 3), significant(margin.frequency, 2))
            });
            fact(ui, "Gain margin", &gain);
            fact(ui, "Phase margin", phase.as_deref().unwrap_or("no limit"));
            fact(ui, "Delay margin", &margins.delay.map_or("no limit".to_owned(), |margin| seconds(margin.size)));
            number_fact(ui, "Sensitivity peak", *sensitivity_peak, Some(|peak| significant(peak, 3)));
        }
        if let Some(InTime { loaded, load_peak, load_end, .. }) = time {
            let in_units = |value: f64| format!("{} {}", significant(value, 3), loaded.unit).trim_end().to_owned();
            if project.outputs() > 1 {
                hint(ui, format!("A load moves {} most:", loaded.name));
            }
            fact(ui, "Unit load: peak", &load_peak.map_or("unknown".to_owned(), in_units));
            fact(ui, "Unit load: end", &load_end.map_or("none".to_owned(), in_units));
        }
    }
}
