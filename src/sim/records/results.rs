//! The signals of all of a project's loops.

use crate::sim::{Sample, Setup, Signals, Tally};
use std::sync::Arc;

/// One of a project's loops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Loop {
    /// The encrypted run at this place in the project's list.
    Run(usize),
    Reference(Reference),
}

/// The paper's two loops without encryption.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reference {
    Original,
    Quantized,
}

impl Reference {
    pub fn name(self) -> &'static str {
        match self {
            Self::Original => "Original",
            Self::Quantized => "Quantized only",
        }
    }
}

/// One loop's signals so far.
#[derive(Clone, Debug)]
pub struct Track {
    pub setup: Arc<Setup>,
    pub signals: Signals,
    pub tally: Tally,
    /// The factor by which V is sure to shrink each step, where the certificate covers this run.
    pub certified_rate: Option<f64>,
    /// The original loop under this run's kick, noise or saturation, where it has any.
    pub own_original: Option<Box<Track>>,
}

/// The tracks of a [`crate::sim::Plan`], in its shape.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub struct Results {
    pub original: Option<Track>,
    pub quantized: Option<Track>,
    pub runs: Vec<Result<Track, &'static str>>,
    pub steps: usize,
    pub steps_done: usize,
}

impl Track {
    /// The most that ‖x‖ and V can be at `step`, where the certificate covers this run.
    pub fn certified_envelope(&self, step: usize) -> Option<(f64, f64)> {
        let rate = self.certified_rate?;
        let decay = self.setup.quantized.decay()?;
        self.signals.get(step).filter(|sample| !sample.has(crate::sim::Event::Settled))?;
        let root = self.signals.get(0)?.lyapunov_root * rate.powf(step as f64 / 2.0);
        Some((decay.lyapunov.largest_norm(root), root * root))
    }
}

impl Results {
    pub fn reference(&self, reference: Reference) -> Option<&Track> {
        match reference {
            Reference::Original => self.original.as_ref(),
            Reference::Quantized => self.quantized.as_ref(),
        }
    }

    /// The reference loops that were run.
    pub fn references(&self) -> impl Iterator<Item = (Reference, &Track)> {
        let all = [Reference::Original, Reference::Quantized].into_iter();
        all.filter_map(|reference| Some((reference, self.reference(reference)?)))
    }

    /// Every loop that was run.
    pub fn tracks(&self) -> impl Iterator<Item = &Track> {
        self.runs.iter().flatten().chain(&self.original).chain(&self.quantized)
    }

    /// The loop without encryption that this one is compared with.
    pub fn original_of<'a>(&'a self, track: &'a Track) -> Option<&'a Track> {
        track.own_original.as_deref().or(self.original.as_ref())
    }

    /// The measured rms error of each output against that loop, over the steps that both have taken. A run that is
    /// limited or held has none, since no bound could stand beside it.
    pub fn output_errors(&self, track: &Track) -> Option<Vec<f64>> {
        if track.tally.first_saturated.or(track.tally.first_held).is_some() {
            return None;
        }
        let original = self.original_of(track)?;
        let wiring = &track.setup.design.feedback.wiring;
        let mut sums = vec![0.0_f64; wiring.sensing.c.nrows()];
        for (sample, exact) in track.signals.iter().zip(original.signals.iter()) {
            for (output, sum) in sums.iter_mut().enumerate() {
                *sum = sum.hypot(wiring.output(sample.state, output) - wiring.output(exact.state, output));
            }
        }
        let steps = track.signals.len().min(original.signals.len()).max(1) as f64;
        Some(sums.iter().map(|sum| sum / steps.sqrt()).collect())
    }

    /// The size of x − x° at `step`.
    pub fn distance_from_original(&self, track: &Track, step: usize, sample: &Sample) -> Option<f64> {
        let original = self.original_of(track)?.signals.get(step)?;
        Some(sample.state.iter().zip(original.state).fold(0.0, |sum: f64, (a, b)| sum.hypot(a - b)))
    }
}
