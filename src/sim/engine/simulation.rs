//! All of a project's loops, advanced together.

use super::link::SharedGain;
use super::reference_run::MeasuredRun;
use crate::sim::{MemoryBudget, Plan, Results, Setup, Signals, Tally, TooLarge, Track};
use rayon::prelude::*;
use std::sync::Arc;

pub struct Simulation {
    plan: Plan,
    loops: Vec<Recorded>,
    steps_done: usize,
}

struct Recorded {
    measured: MeasuredRun,
    track: Track,
    own_original: Option<Box<Recorded>>,
}

impl Recorded {
    fn new(setup: &Arc<Setup>, gain: Option<Arc<SharedGain>>) -> Self {
        let undisturbed = setup.what_if.is_none() && setup.scenario.is_empty();
        let track = Track {
            setup: setup.clone(),
            signals: Signals::new(setup),
            tally: Tally::default(),
            certified_rate: setup.rule.certified_rate(&setup.design).filter(|_| undisturbed),
            own_original: None,
        };
        Self { measured: MeasuredRun::new(setup, gain), track, own_original: None }
    }

    fn track(&self) -> Track {
        Track {
            own_original: self.own_original.as_ref().map(|original| Box::new(original.track())),
            ..self.track.clone()
        }
    }

    fn run_until(&mut self, until: usize) {
        if let Some(original) = &mut self.own_original {
            original.run_until(until);
        }
        let Track { setup, signals, tally, .. } = &mut self.track;
        while self.measured.run.step < until && !tally.diverged {
            tally.diverged = self.measured.run.has_diverged();
            if !tally.diverged {
                self.measured.step(|sample| {
                    signals.push(sample);
                    tally.add(setup, sample);
                });
            }
        }
    }
}

impl Simulation {
    /// Encrypts the gains, unless the plan would pass the budget.
    pub fn new(plan: &Plan, budget: MemoryBudget) -> Result<Self, TooLarge> {
        budget.allow(plan.memory())?;
        let gains: Vec<_> =
            plan.distinct_gains().into_iter().map(|(s, masks)| (s, SharedGain::new(s, masks))).collect();
        let start = |setup: &Arc<Setup>| {
            let gain = gains.iter().find(|(first, _)| first.shares_gain_with(setup)).map(|(_, gain)| gain.clone());
            let own_original =
                plan.own_original(setup).map(|original| Box::new(Recorded::new(&Arc::new(original), None)));
            Recorded { own_original, ..Recorded::new(setup, gain) }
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
        self.loops.par_iter_mut().with_max_len(1).for_each(|recorded| recorded.run_until(until));
        self.steps_done = until;
        until < self.plan.steps
    }

    /// The signals so far. This copies little, however long the runs are.
    pub fn results(&self) -> Results {
        let track = |setup: &Arc<Setup>| {
            self.loops.iter().find(|recorded| Arc::ptr_eq(&recorded.track.setup, setup)).map(Recorded::track)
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
