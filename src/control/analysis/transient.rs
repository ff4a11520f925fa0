//! The original loop in time: its answer to a step, or to a starting state, and the figures that engineers quote.

use super::settling::SETTLING_BAND;
use crate::control::{Matrix, Pole, WholeLoop, add_product, max_abs, spectral_radius};

const MOST_STEPS: usize = 100_000;
/// Bounds the work, in products, so that a large loop still follows each edit.
const MOST_WORK: usize = 200_000_000;
/// A response that is too long to follow step by step skips steps, ever more as its fast modes die away. It keeps this
/// many samples at each stride, and no mode that is left may turn or decay by more than this between two samples.
const SAMPLES_PER_STRIDE: usize = 256;
const LARGEST_CHANGE: f64 = 0.1;
/// A mode has died away after this many time constants, which leave 10⁻⁶ of it.
const TIME_CONSTANTS: f64 = 14.0;
/// A growing response is followed until it is this much larger than it began.
const GROWTH_SHOWN: f64 = 100.0;
/// A response is drawn until it stays within this share of its range.
const FLAT: f64 = 0.005;

#[derive(Clone, Debug, PartialEq)]
pub enum Stimulus {
    /// A step of one in this reference.
    Reference(usize),
    /// A step of one added to this input.
    Load(usize),
    /// This x(0), and nothing else.
    Start(Vec<f64>),
}

/// Each signal is a list of samples.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transient {
    /// The step of each sample.
    pub steps: Vec<usize>,
    pub states: Vec<Vec<f64>>,
    pub outputs: Vec<Vec<f64>>,
    pub inputs: Vec<Vec<f64>>,
    /// Where each output ends, if the loop is stable.
    pub steady_outputs: Option<Vec<f64>>,
    /// Whether the response was followed until every mode had died away.
    pub is_finished: bool,
}

/// Times are in seconds, and missing where the response was not seen to get there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StepFigures {
    /// From 10% to 90% of the final value.
    pub rise_time: Option<f64>,
    /// As a share of the final value.
    pub overshoot: f64,
    /// Until the output stays within 2% of the final value.
    pub settling_time: Option<f64>,
    /// 1 less the final value.
    pub steady_error: f64,
}

impl Transient {
    /// `states` is the number of the plant's states. A loop that neither grows nor decays is followed for `fallback`
    /// steps.
    pub fn new(whole: &WholeLoop, stimulus: &Stimulus, states: usize, fallback: usize) -> Self {
        let order = whole.a.nrows();
        let mut state = vec![0.0; order];
        let mut drive = vec![0.0; order];
        let mut direct = vec![0.0; whole.to_input.nrows()];
        match stimulus {
            Stimulus::Reference(index) => {
                drive.copy_from_slice(whole.from_reference.column(*index).as_slice());
                direct.copy_from_slice(whole.reference_to_input.column(*index).as_slice());
            }
            Stimulus::Load(index) => drive.copy_from_slice(whole.from_load.column(*index).as_slice()),
            Stimulus::Start(start) => state[..states].copy_from_slice(start),
        }
        let mut transient = Self {
            states: vec![Vec::new(); states],
            outputs: vec![Vec::new(); whole.to_output.nrows()],
            inputs: vec![Vec::new(); direct.len()],
            steady_outputs: steady_outputs(whole, &drive),
            ..Self::default()
        };
        let product = |matrix: &Matrix, state: &[f64], mut sum: Vec<f64>| {
            add_product(matrix, state, &mut sum);
            sum
        };
        let horizon = horizon(whole, fallback);
        let most_samples = MOST_STEPS.min(MOST_WORK / (order * order + 400)).max(4);
        let mut stride = Stride { steps: 1, transition: whole.a.clone(), drive };
        let mut step = 0;
        while step < horizon && transient.steps.len() < most_samples {
            transient.steps.push(step);
            append(&mut transient.states, &state);
            let outputs = product(&whole.to_output, &state, vec![0.0; whole.to_output.nrows()]);
            append(&mut transient.outputs, &outputs);
            append(&mut transient.inputs, &product(&whole.to_input, &state, direct.clone()));
            if horizon > most_samples
                && step >= SAMPLES_PER_STRIDE * stride.steps
                && stride.may_double(&whole.poles, step)
            {
                stride.double();
            }
            state = product(&stride.transition, &state, stride.drive.clone());
            step += stride.steps;
            if !state.iter().all(|value| value.abs() < 1e100) {
                break;
            }
        }
        transient.is_finished = step >= horizon && transient.has_arrived();
        transient
    }

    fn has_arrived(&self) -> bool {
        let Some(steady) = &self.steady_outputs else { return false };
        let size = self.outputs.iter().map(|values| max_abs(values)).fold(0.0, f64::max);
        self.outputs.iter().zip(steady).all(|(values, end)| (values[values.len() - 1] - end).abs() <= FLAT * size)
    }

    /// The same response after a dead time of this many steps, in which everything stays at rest.
    pub fn delayed(mut self, delay: usize) -> Self {
        if delay > 0 {
            self.steps = [0].into_iter().chain(self.steps.iter().map(|step| step + delay)).collect();
            for signal in self.states.iter_mut().chain(&mut self.outputs).chain(&mut self.inputs) {
                signal.insert(0, 0.0);
            }
        }
        self
    }

    /// The step that follows this many samples.
    pub fn step_after(&self, samples: usize) -> usize {
        self.steps[samples.clamp(1, self.steps.len()) - 1] + 1
    }

    /// How many samples are worth drawing of these signals: a little past where the last of them goes flat.
    pub fn samples_to_show<'a>(&self, signals: impl Iterator<Item = &'a Vec<f64>> + Clone) -> usize {
        let samples = self.steps.len();
        if !self.is_finished {
            return samples;
        }
        let range = signals.clone().map(|values| max_abs(values)).fold(0.0, f64::max);
        let moving = |values: &Vec<f64>| values.iter().rposition(|v| (v - values[samples - 1]).abs() > FLAT * range);
        let last = self.steps[signals.filter_map(moving).max().unwrap_or(0)];
        self.steps.partition_point(|step| *step < (last + last / 4).max(12))
    }

    /// The figures of this output after a step of one in its reference. There are none unless the response was
    /// followed to its end, and ends away from zero.
    pub fn step_figures(&self, output: usize, sample_time: f64) -> Option<StepFigures> {
        let values = Some(&self.outputs[output]).filter(|_| self.is_finished)?;
        let steady = Some(self.steady_outputs.as_ref()?[output]).filter(|end| end.abs() > 1e-9 * max_abs(values))?;
        let shares: Vec<f64> = values.iter().map(|value| value / steady).collect();
        // The first time at a share, on a straight line between the samples around it.
        let reaches = |share: f64| {
            let after = shares.iter().position(|value| *value >= share)?;
            let before = shares[after.checked_sub(1)?];
            let span = (self.steps[after] - self.steps[after - 1]) as f64;
            Some((self.steps[after] as f64 - span * (shares[after] - share) / (shares[after] - before)) * sample_time)
        };
        let errors: Vec<f64> = shares.iter().map(|share| (share - 1.0).abs()).collect();
        let settled = errors.iter().rposition(|error| *error > SETTLING_BAND).map_or(Some(0.0), |last| {
            let span = (self.steps.get(last + 1)? - self.steps[last]) as f64;
            Some(
                self.steps[last] as f64
                    + (span * (errors[last] - SETTLING_BAND) / (errors[last] - errors[last + 1])).ceil(),
            )
        });
        Some(StepFigures {
            rise_time: reaches(0.9).zip(reaches(0.1)).map(|(end, start)| end - start),
            overshoot: without_rounding(shares.iter().fold(1.0, |peak, share| share.max(peak)) - 1.0),
            settling_time: settled.map(|step| step * sample_time),
            steady_error: without_rounding(1.0 - steady),
        })
    }

    /// The largest excursion of an output, and where it ends if the loop is stable.
    #[cfg(any(feature = "gui", test))]
    pub fn peak_and_end(&self, output: usize) -> (f64, Option<f64>) {
        let peak = max_abs(&self.outputs[output]);
        let end = self.steady_outputs.as_ref().map(|steady| steady[output]);
        (peak, end.map(|end| if end.abs() < 1e-9 * peak { 0.0 } else { end }))
    }
}

/// The loop's motion over several steps at once.
struct Stride {
    steps: usize,
    transition: Matrix,
    drive: Vec<f64>,
}

impl Stride {
    fn may_double(&self, poles: &[Pole], step: usize) -> bool {
        let mut alive = poles.iter().map(|pole| pole.ln()).filter(|rate| -rate.re * (step as f64) < TIME_CONSTANTS);
        alive.all(|rate| rate.norm() * (2 * self.steps) as f64 <= LARGEST_CHANGE)
    }

    fn double(&mut self) {
        let once = self.drive.clone();
        add_product(&self.transition, &once, &mut self.drive);
        self.transition = &self.transition * &self.transition;
        self.steps *= 2;
    }
}

/// A share of one that is only rounding reads as zero.
fn without_rounding(share: f64) -> f64 {
    if share.abs() < 1e-9 { 0.0 } else { share }
}

fn append(signals: &mut [Vec<f64>], values: &[f64]) {
    for (signal, value) in signals.iter_mut().zip(values) {
        signal.push(*value);
    }
}

/// Steps enough for the slowest mode to die away, or for the fastest growing one to show.
fn horizon(whole: &WholeLoop, fallback: usize) -> usize {
    let order = whole.a.nrows();
    let rate = spectral_radius(&whole.poles).ln();
    let steps = if rate.abs() < 1e-12 {
        fallback
    } else if rate < 0.0 {
        ((TIME_CONSTANTS / -rate) as usize + 2 * order).max(20)
    } else {
        ((GROWTH_SHOWN.ln() / rate) as usize).min(fallback)
    };
    steps.max(4)
}

fn steady_outputs(whole: &WholeLoop, drive: &[f64]) -> Option<Vec<f64>> {
    let order = drive.len();
    let rest = (Matrix::identity(order, order) - &whole.a).lu().solve(&Matrix::from_column_slice(order, 1, drive))?;
    whole.is_stable().then(|| (&whole.to_output * rest).as_slice().to_vec())
}
