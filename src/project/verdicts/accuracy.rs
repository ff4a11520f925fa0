//! How near the original loop each output is certified to stay, in the user's units.

use crate::notation::{on_one_line, percent, rounded_up, significant};
use crate::project::{Label, Study};
use crate::sim::{Setup, signal_sizes};
use rayon::prelude::*;

/// A certified error above this share gets a warning. docs/loops.md states it.
const LARGE_ERROR: f64 = 0.05;
/// Each output's bound takes a Riccati equation. This limits their number times the cube of the loop's order.
const MOST_WORK: usize = 20_000_000;

/// What the certificate promises of one run.
#[derive(Clone, Debug, PartialEq)]
pub struct Accuracy {
    pub distance: f64,
    /// Whether the project has limits or lost steps, which these figures leave out.
    pub has_rig: bool,
    /// One for each output of the plant, or why there are none.
    pub outputs: Result<Vec<OutputError>, &'static str>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct OutputError {
    pub label: Label,
    /// In rms over the scenario. `None` where it could not be proved.
    pub bound: Option<f64>,
    /// The output's own rms size, if it follows a reference that is not zero.
    pub commanded_size: Option<f64>,
}

impl OutputError {
    /// The bound as a share of the output's size. It is infinite where the bound is unknown.
    fn share(&self) -> Option<f64> {
        self.commanded_size.map(|size| self.bound.map_or(f64::INFINITY, |bound| bound / size))
    }

    /// A value with this output's unit, such as "0.04 °C".
    pub fn in_units(&self, value: f64) -> String {
        format!("{} {}", significant(value, 2), self.label.unit).trim_end().to_owned()
    }

    /// The bound with its unit, and its share where it has one.
    pub fn bound_in_words(&self) -> String {
        let Some(bound) = self.bound else { return "unknown".to_owned() };
        let share = self.share().map(|share| format!(" ({})", percent(share)));
        self.in_units(rounded_up(bound)) + &share.unwrap_or_default()
    }
}

impl Accuracy {
    /// The commanded output with the largest relative error, or else the first that has a bound.
    fn leading(&self) -> Option<&OutputError> {
        let outputs = self.outputs.as_ref().ok()?;
        let commanded = outputs.iter().filter_map(|output| Some((output.share()?, output)));
        let worst = commanded.max_by(|(a, _), (b, _)| a.total_cmp(b)).map(|(_, output)| output);
        worst.or(outputs.iter().find(|output| output.bound.is_some()))
    }

    pub fn is_close(&self) -> bool {
        self.distance <= LARGE_ERROR
            && self.leading().and_then(OutputError::share).is_none_or(|share| share <= LARGE_ERROR)
    }

    /// Such as "temperature within 0.04 °C rms".
    pub fn headline(&self) -> String {
        let only = if self.is_close() { "" } else { "only " };
        match self.leading() {
            Some(output @ OutputError { bound: Some(bound), .. }) => {
                format!("{} {only}within {} rms", on_one_line(&output.label.name), output.in_units(rounded_up(*bound)))
            }
            Some(output) => format!("the error of {} is unknown", on_one_line(&output.label.name)),
            None => format!("all signals together {only}within {}", percent(self.distance)),
        }
    }

    pub fn detail(&self) -> String {
        let mut text = format!(
            "Against the loop without encryption, all signals together stay within {}.",
            percent(self.distance)
        );
        if self.has_rig {
            text += " This applies while no input saturates and no step is lost.";
        }
        if let Err(reason) = self.outputs {
            text += &format!(" No single output has a bound: {reason}.");
        }
        if !self.is_close() {
            text += &format!(
                " An error above {} is large. Find secure parameters with a smaller distance.",
                percent(LARGE_ERROR)
            );
        }
        text
    }
}

impl Study {
    /// `None` for a run without a certified distance.
    pub(crate) fn accuracy(&self, run: usize) -> Option<Accuracy> {
        let setup = self.plan.runs.get(run)?.as_ref().ok()?;
        let distance = setup.certified_distance()?;
        Some(Accuracy { distance, has_rig: self.project.has_rig(), outputs: self.output_errors(setup, distance) })
    }

    /// That of the run which leaves the studio.
    pub(crate) fn main_accuracy(&self) -> Option<Accuracy> {
        self.accuracy(self.main_run()?)
    }

    fn output_errors(&self, setup: &Setup, distance: f64) -> Result<Vec<OutputError>, &'static str> {
        let sizes = signal_sizes(setup, self.plan.steps)?;
        if setup.what_if.saturation.is_some_and(|limit| sizes.peak_input >= limit) {
            return Err("the input saturates in this scenario");
        }
        let feedback = &setup.design.feedback;
        let affordable = MOST_WORK / feedback.order().pow(3);
        let error = |output: usize| {
            let is_wanted = output < affordable.max(1) || feedback.wiring.sensing.tracked.contains(&output);
            let gain = is_wanted.then(|| setup.quantized.output_gain(&feedback.wiring, output)).flatten();
            OutputError {
                label: self.project.output_label(output),
                bound: gain.map(|gain| gain * distance * setup.quantized.size_of(&sizes)),
                commanded_size: Some(sizes.outputs[output])
                    .filter(|size| *size > 0.0 && sizes.commanded.contains(&output)),
            }
        };
        Ok((0..sizes.outputs.len()).into_par_iter().map(error).collect())
    }
}
