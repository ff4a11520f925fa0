//! What happens to the loop from outside: references to follow, loads on the inputs, and lost steps.

use crate::sim::Network;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

/// One part of a signal. It is zero before the step nearest to `at`. Times are in seconds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Term {
    Step {
        #[serde(default)]
        at: f64,
        size: f64,
    },
    Ramp {
        #[serde(default)]
        at: f64,
        /// The change in one second.
        slope: f64,
    },
    Sine {
        #[serde(default)]
        at: f64,
        amplitude: f64,
        period: f64,
    },
}

impl Term {
    pub fn start(self) -> f64 {
        let (Self::Step { at, .. } | Self::Ramp { at, .. } | Self::Sine { at, .. }) = self;
        at
    }

    /// The size, the slope or the amplitude.
    pub fn size(self) -> f64 {
        let (Self::Step { size, .. } | Self::Ramp { slope: size, .. } | Self::Sine { amplitude: size, .. }) = self;
        size
    }

    pub fn validate(self) -> Result<(), &'static str> {
        match self {
            _ if self.start() < 0.0 => Err("a term cannot start before 0 s"),
            _ if self.size().abs() > 1e60 => Err("a term's size must be at most 10⁶⁰"),
            Self::Sine { period, .. } if period < 1e-15 => {
                Err("a sine's period must be positive, and at least 10⁻¹⁵ s")
            }
            _ => Ok(()),
        }
    }

    fn value(self, step: usize, sample_time: f64) -> f64 {
        let elapsed = (step as f64 - (self.start() / sample_time).round()) * sample_time;
        match self {
            _ if elapsed < 0.0 => 0.0,
            Self::Step { size, .. } => size,
            Self::Ramp { slope, .. } => slope * elapsed,
            // libm gives the same sine on every system.
            Self::Sine { amplitude, period, .. } => amplitude * libm::sin(TAU * elapsed / period),
        }
    }
}

/// For each tracked output and each input, terms that are summed. A signal without a list is zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenario {
    pub references: Vec<Vec<Term>>,
    pub loads: Vec<Vec<Term>>,
    pub network: Network,
    /// Chooses the lost steps. It is the same for every run, so that all hold the same ones.
    pub seed: u64,
    pub sample_time: f64,
}

impl Scenario {
    /// One entry of r(k).
    pub fn reference(&self, index: usize, step: usize) -> f64 {
        self.sum(self.references.get(index), step)
    }

    /// One entry of d(k).
    pub fn load(&self, index: usize, step: usize) -> f64 {
        self.sum(self.loads.get(index), step)
    }

    pub fn holds(&self, step: usize) -> bool {
        self.network.holds(step, self.seed, self.sample_time)
    }

    /// Whether there is no reference and no load.
    pub fn is_empty(&self) -> bool {
        self.references.iter().chain(&self.loads).all(Vec::is_empty)
    }

    fn sum(&self, terms: Option<&Vec<Term>>, step: usize) -> f64 {
        terms.into_iter().flatten().fold(0.0, |sum, term| sum + term.value(step, self.sample_time))
    }
}
