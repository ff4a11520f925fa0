//! All of a project's loops, advanced together.

use super::closed_loop::ClosedLoop;
use super::link::SharedGain;
use super::{MemoryBudget, Plan, Results, Setup, Signals, Tally, TooLarge, Track};
use rayon::prelude::*;
use std::sync::Arc;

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
