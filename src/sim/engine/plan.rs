//! The loops that a project asks for, and the memory and time that they will take.

use crate::lwe::KeyMode;
use crate::lwe::{Scheme, Shape};
use crate::notation::bytes;
use crate::sim::{Setup, Signals};
use std::sync::Arc;

/// Rough times, which only decide whether a run is short or long. The benchmark measures the real ones.
const SECONDS_PER_STEP: f64 = 1e-6;
/// For each entry of the model's square matrices.
const SECONDS_PER_ENTRY: f64 = 2.7e-9;

/// The most memory that a simulation may take.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct MemoryBudget {
    pub gibibytes: f64,
}

impl Default for MemoryBudget {
    fn default() -> Self {
        Self { gibibytes: 4.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("this needs {} of memory, over the budget of {} GiB", bytes(*.needed as f64), .budget.gibibytes)]
pub struct TooLarge {
    pub needed: u64,
    pub budget: MemoryBudget,
}

impl MemoryBudget {
    pub fn allow(self, needed: u64) -> Result<(), TooLarge> {
        if needed as f64 <= self.gibibytes * f64::from(1 << 30) {
            Ok(())
        } else {
            Err(TooLarge { needed, budget: self })
        }
    }
}

/// The loops to run. A run whose rule cannot be evaluated holds the reason instead.
#[derive(Clone, Debug)]
pub struct Plan {
    pub original: Option<Arc<Setup>>,
    pub quantized: Option<Arc<Setup>>,
    pub runs: Vec<Result<Arc<Setup>, &'static str>>,
    pub steps: usize,
}

impl Setup {
    pub(super) fn shares_gain_with(&self, other: &Self) -> bool {
        self.seed == other.seed && self.quantized.encoded_gain == other.quantized.encoded_gain
    }

    /// The bytes of the gain's ciphertexts and noise, and of their masks if those are kept.
    fn gain_memory(&self, masks: bool) -> u64 {
        self.design.scheme.gain_memory(self.design.shape(), masks)
    }

    /// The bytes that this loop needs when it runs alone, without its signals.
    pub fn memory(&self) -> u64 {
        self.key_mode().map_or(0, |mode| self.gain_memory(mode == KeyMode::Update) + self.own_memory())
    }

    /// What stepping through this loop needs: the step in view, the one being made, and an experiment.
    #[cfg(any(feature = "gui", test))]
    pub fn stepping_memory(&self) -> u64 {
        self.memory().saturating_mul(3)
    }

    /// What no run shares.
    fn own_memory(&self) -> u64 {
        self.design.scheme.working_memory(self.design.shape())
    }

    /// A rough time for one simulated step.
    pub fn seconds_per_step(&self) -> f64 {
        self.seconds_with(Scheme::seconds_per_step)
    }

    /// A rough time for one step as a kit runs it.
    pub fn seconds_per_deployed_step(&self) -> f64 {
        self.seconds_with(Scheme::seconds_per_deployed_step)
    }

    fn seconds_with(&self, cryptography: fn(&Scheme, Shape, KeyMode) -> f64) -> f64 {
        let encrypted =
            self.key_mode().map_or(0.0, |mode| cryptography(&self.design.scheme, self.design.shape(), mode));
        SECONDS_PER_STEP + SECONDS_PER_ENTRY * self.start.len().pow(2) as f64 + encrypted
    }
}

impl Plan {
    /// The original loop under a run's own kick, noise or saturation, if it has any.
    pub fn own_original(&self, run: &Setup) -> Option<Setup> {
        (self.original.is_some() && !run.what_if.is_none()).then(|| run.original())
    }

    pub fn setups(&self) -> impl Iterator<Item = &Arc<Setup>> {
        self.original.iter().chain(&self.quantized).chain(self.runs.iter().flatten())
    }

    /// One run for each distinct gain ciphertext, and whether any run that shares it needs its masks.
    pub(super) fn distinct_gains(&self) -> Vec<(&Arc<Setup>, bool)> {
        let mut distinct: Vec<(&Arc<Setup>, bool)> = Vec::new();
        for setup in self.runs.iter().flatten() {
            let updates = setup.key_mode() == Some(KeyMode::Update);
            match distinct.iter_mut().find(|(first, _)| first.shares_gain_with(setup)) {
                Some((_, masks)) => *masks |= updates,
                None => distinct.push((setup, updates)),
            }
        }
        distinct
    }

    pub fn memory(&self) -> u64 {
        let gains = self.distinct_gains().into_iter().map(|(setup, masks)| setup.gain_memory(masks));
        let with_own_original = self.runs.iter().flatten().filter(|run| self.own_original(run).is_some());
        let signals = self.setups().chain(with_own_original).map(|setup| Signals::bytes(setup, self.steps));
        gains
            .chain(signals)
            .chain(self.runs.iter().flatten().map(|setup| setup.own_memory()))
            .fold(0, u64::saturating_add)
    }

    /// A rough time for the whole plan.
    pub fn seconds(&self) -> f64 {
        self.steps as f64 * self.setups().map(|setup| setup.seconds_per_step()).sum::<f64>()
    }
}
