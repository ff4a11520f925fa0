//! The margins and the step figures of the loop without encryption, and whether they make it fragile.

use crate::control::{LoopGain, Margins, StepFigures, Stimulus, Transient};
use crate::design::Feedback;
use crate::notation::{percent, seconds, significant};
use crate::project::Project;

/// A loop is fragile past any of these. docs/loops.md states them.
const LEAST_GAIN_MARGIN_DB: f64 = 3.0;
const LEAST_PHASE_MARGIN: f64 = 20.0;
const MOST_OVERSHOOT: f64 = 0.5;

/// An unstable loop has none of these.
#[derive(Clone, Debug, PartialEq)]
pub struct Robustness {
    /// For each input, with the other loops closed.
    pub margins: Vec<Margins>,
    /// For each tracked output, after a step in its own reference.
    pub steps: Vec<Option<StepFigures>>,
}

/// A figure that is past its threshold.
#[derive(Clone, Debug, PartialEq)]
pub struct Weakness {
    /// Such as "0.8 dB".
    pub figure: String,
    /// Such as "0.8 dB of gain margin at voltage".
    pub phrase: String,
}

impl Robustness {
    pub fn new(project: &Project, feedback: &Feedback) -> Self {
        let whole = feedback.whole_loop();
        let sample_time = project.plant.sample_time;
        let margins = |input| {
            if whole.is_stable() { LoopGain::new(&whole, input, sample_time).margins() } else { Margins::default() }
        };
        let step = |(reference, output)| {
            Transient::new(&whole, &Stimulus::Reference(reference), project.states(), 0)
                .step_figures(output, sample_time)
        };
        Self {
            margins: (0..project.inputs()).map(margins).collect(),
            steps: project.tracked().into_iter().enumerate().map(step).collect(),
        }
    }

    pub fn weaknesses(&self, project: &Project) -> Vec<Weakness> {
        let mut found = Vec::new();
        let mut add =
            |figure: String, what: String| found.push(Weakness { phrase: format!("{figure} {what}"), figure });
        for (input, margins) in self.margins.iter().enumerate() {
            let place =
                if self.margins.len() > 1 { format!(" at {}", project.input_label(input).name) } else { String::new() };
            let gains = [margins.gain_rise, margins.gain_fall].into_iter().flatten();
            if let Some(least) =
                gains.map(|margin| margin.size.abs()).reduce(f64::min).filter(|least| *least < LEAST_GAIN_MARGIN_DB)
            {
                add(format!("{} dB", significant(least, 2)), format!("of gain margin{place}"));
            }
            if let Some(phase) = margins.phase.filter(|phase| phase.size.abs() < LEAST_PHASE_MARGIN) {
                add(format!("{}°", significant(phase.size.abs(), 2)), format!("of phase margin{place}"));
            }
        }
        for (step, output) in self.steps.iter().zip(project.tracked()) {
            if let Some(step) = step.filter(|step| step.overshoot > MOST_OVERSHOOT) {
                add(percent(step.overshoot), format!("overshoot in {}", project.output_label(output).name));
            }
        }
        found
    }

    /// A sentence for a loop that is fragile.
    pub fn warning(&self, project: &Project) -> Option<String> {
        let phrases: Vec<_> = self.weaknesses(project).into_iter().map(|weakness| weakness.phrase).collect();
        (!phrases.is_empty()).then(|| {
            format!(
                "The loop is fragile, with {}. A small error in the model could make it unstable.",
                phrases.join(", ")
            )
        })
    }
}

/// Each margin's name and value.
pub fn margin_facts(margins: &Margins) -> Vec<(&'static str, String)> {
    let no_limit = || "no limit".to_owned();
    let decibels = [margins.gain_fall, margins.gain_rise].into_iter().flatten();
    let decibels: Vec<String> = decibels.map(|margin| significant(margin.size, 3)).collect();
    let crossover = margins.phase.map(|margin| format!("{} rad/s", significant(margin.frequency, 2)));
    vec![
        ("Gain margin", if decibels.is_empty() { no_limit() } else { format!("{} dB", decibels.join(", ")) }),
        ("Phase margin", margins.phase.map_or_else(no_limit, |margin| format!("{}°", significant(margin.size, 3)))),
        ("Crossover", crossover.unwrap_or_else(|| "none".to_owned())),
        ("Delay margin", margins.delay.map_or_else(no_limit, |margin| seconds(margin.size))),
    ]
}

/// The same for a step response.
pub fn step_facts(step: &StepFigures) -> Vec<(&'static str, String)> {
    let duration = |time: Option<f64>| time.map_or("not reached".to_owned(), seconds);
    vec![
        ("Rise time", duration(step.rise_time)),
        ("Overshoot", percent(step.overshoot)),
        ("Settling time", duration(step.settling_time)),
        ("Steady-state error", percent(step.steady_error)),
    ]
}
