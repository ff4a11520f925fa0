//! All of a project's loops, advanced together.

use super::closed_loop::ClosedLoop;
use super::link::SharedGain;
use super::{Sample, Setup, Signals, Tally};
use crate::control::{Matrix, Plant, max_abs};
use crate::lwe::KeyMode;
use crate::notation::bytes;
use rayon::prelude::*;
use std::sync::Arc;

/// Round figures for telling a moment from a minute. The benchmark has the real ones.
const BYTES_PER_SECOND: f64 = 12e9;
const SECONDS_PER_STEP: f64 = 1e-6;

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

/// One loop's signals so far.
#[derive(Clone, Debug)]
pub struct Track {
    pub setup: Arc<Setup>,
    pub signals: Signals,
    pub tally: Tally,
    /// The factor by which V is sure to shrink each step, where the certificate covers this run.
    pub certified_rate: Option<f64>,
}

/// The tracks of a [`Plan`], in its shape.
#[derive(Clone, Debug)]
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
        let (rate, decay) = (self.certified_rate?, self.setup.quantized.decay.as_ref()?);
        self.signals.get(step).filter(|sample| !sample.has(super::Event::Settled))?;
        let root = self.signals.get(0)?.lyapunov_root * rate.powf(step as f64 / 2.0);
        Some((root / decay.lyapunov.smallest.sqrt(), root * root))
    }
}

impl Results {
    /// ‖x − x_original‖ at `step`.
    pub fn distance_from_original(&self, step: usize, sample: &Sample) -> Option<f64> {
        let original = self.original.as_ref()?.signals.get(step)?;
        Some(sample.state.iter().zip(original.state).fold(0.0, |sum: f64, (a, b)| sum.hypot(a - b)))
    }
}

impl Setup {
    fn shares_gain_with(&self, other: &Self) -> bool {
        self.seed == other.seed && self.quantized.encoded_gain == other.quantized.encoded_gain
    }

    /// The bytes of the gain's ciphertexts and noise, and of their masks if those are kept.
    fn gain_memory(&self, masks: bool) -> u64 {
        let (scheme, entries) = (&self.design.scheme, self.quantized.gain.len());
        self.design.gain_bytes() * (1 + u64::from(masks)) + 8 * (entries * scheme.gain_columns()) as u64
    }

    /// The bytes that this loop needs when it runs alone, without its signals.
    pub fn memory(&self) -> u64 {
        self.key_mode().map_or(0, |mode| self.gain_memory(mode == KeyMode::Update) + self.own_memory())
    }

    /// The top rows, digits and wire, which no run shares.
    fn own_memory(&self) -> u64 {
        8 * ((self.inputs() + 1) * self.states() * self.design.scheme.gain_columns()) as u64
            + 4 * self.design.traffic_bytes()
    }

    /// A rough time for one step.
    pub fn seconds_per_step(&self) -> f64 {
        let passes = self.key_mode().map_or(0.0, |mode| if mode == KeyMode::Update { 2.0 } else { 1.0 });
        let plain = 32.0 * (self.states() * self.states()) as f64;
        SECONDS_PER_STEP + (plain + passes * self.design.gain_bytes() as f64) / BYTES_PER_SECOND
    }
}

impl Plan {
    fn setups(&self) -> impl Iterator<Item = &Arc<Setup>> {
        self.original.iter().chain(&self.quantized).chain(self.runs.iter().flatten())
    }

    /// One run for each distinct gain ciphertext, and whether any run that shares it needs its masks.
    fn distinct_gains(&self) -> Vec<(&Arc<Setup>, bool)> {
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
        let signals = self.setups().map(|setup| Signals::bytes(setup.states(), setup.inputs(), self.steps));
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

pub struct Simulation {
    plan: Plan,
    loops: Vec<(ClosedLoop, Track)>,
    steps_done: usize,
}

impl Simulation {
    /// Encrypts the gains, unless the plan would pass the budget.
    pub fn new(plan: &Plan, budget: MemoryBudget) -> Result<Self, TooLarge> {
        budget.allow(plan.memory())?;
        let gains: Vec<_> =
            plan.distinct_gains().into_iter().map(|(s, masks)| (s, SharedGain::new(s, masks))).collect();
        let start = |setup: &Arc<Setup>| {
            let gain = gains.iter().find(|(first, _)| first.shares_gain_with(setup)).map(|(_, gain)| gain.clone());
            let certified_rate = setup.rule.certified_rate(&setup.design).filter(|_| setup.what_if.is_none());
            let signals = Signals::new(setup.states(), setup.inputs());
            (
                ClosedLoop::at(setup, gain, 0, &setup.start),
                Track { setup: setup.clone(), signals, tally: Tally::default(), certified_rate },
            )
        };
        Ok(Self { plan: plan.clone(), loops: plan.setups().map(start).collect(), steps_done: 0 })
    }

    /// Runs a plan to its end, telling `progress` how many steps are done.
    pub fn run(plan: &Plan, budget: MemoryBudget, mut progress: impl FnMut(usize)) -> Result<Results, TooLarge> {
        let mut simulation = Self::new(plan, budget)?;
        while simulation.advance() {
            progress(simulation.steps_done);
        }
        Ok(simulation.results())
    }

    /// Advances every loop by some hundredths of a second's work, and says whether steps remain.
    pub fn advance(&mut self) -> bool {
        let batch = (0.04 * self.plan.steps as f64 / self.plan.seconds()) as usize;
        let until = self.steps_done.saturating_add(batch.max(1)).min(self.plan.steps);
        self.loops.par_iter_mut().with_max_len(1).for_each(|(closed_loop, Track { setup, signals, tally, .. })| {
            while closed_loop.step < until && !tally.diverged {
                tally.diverged = closed_loop.has_diverged();
                if !tally.diverged {
                    closed_loop.step(&mut (), |sample| {
                        signals.push(sample);
                        tally.add(setup, sample);
                    });
                }
            }
        });
        self.steps_done = until;
        until < self.plan.steps
    }

    /// The signals so far. This copies little, however long the runs are.
    pub fn results(&self) -> Results {
        let track = |setup: &Arc<Setup>| {
            self.loops.iter().map(|(_, track)| track).find(|track| Arc::ptr_eq(&track.setup, setup)).cloned()
        };
        Results {
            original: self.plan.original.as_ref().and_then(track),
            quantized: self.plan.quantized.as_ref().and_then(track),
            runs: self
                .plan
                .runs
                .iter()
                .map(|run| run.clone().and_then(|setup| track(&setup).ok_or("not run")))
                .collect(),
            steps: self.plan.steps,
            steps_done: self.steps_done,
        }
    }
}

/// The states and inputs of the unencrypted loop u = Fx, each as a row per step. It ends early once the
/// state has blown up or died away.
pub fn free_response(plant: &Plant, gain: &Matrix, start: &[f64], steps: usize) -> Vec<(Vec<f64>, Vec<f64>)> {
    let with_input = |state: Vec<f64>| {
        let input = (gain * nalgebra::DVector::from_column_slice(&state)).as_slice().to_vec();
        (state, input)
    };
    let next = |(state, input): &(Vec<f64>, Vec<f64>)| {
        let mut next = state.clone();
        plant.advance(state, input, &mut next);
        (1e-4 * max_abs(start)..=1e6 * max_abs(start)).contains(&max_abs(state)).then(|| with_input(next))
    };
    std::iter::successors(Some(with_input(start.to_vec())), next).take(steps).collect()
}
