//! The latest steps of a trial, for someone who is watching.

use crate::deploy::TrialStep;
use std::collections::VecDeque;
use std::sync::Arc;

/// How much is kept: ten seconds, within these numbers of steps.
const SECONDS: f64 = 10.0;
const FEWEST_STEPS: usize = 60;
const MOST_STEPS: usize = 4000;

#[derive(Clone, Debug)]
pub struct Recording {
    pub sample_time: f64,
    /// How many steps are kept.
    pub span: usize,
    pub steps: VecDeque<Arc<TrialStep>>,
}

impl Recording {
    pub fn new(sample_time: f64) -> Self {
        let span = ((SECONDS / sample_time) as usize).clamp(FEWEST_STEPS, MOST_STEPS);
        Self { sample_time, span, steps: VecDeque::new() }
    }

    pub fn push(&mut self, trial_step: TrialStep) {
        if self.steps.len() == self.span {
            self.steps.pop_front();
        }
        self.steps.push_back(Arc::new(trial_step));
    }

    pub fn latest(&self) -> Option<&TrialStep> {
        self.steps.back().map(Arc::as_ref)
    }

    /// The first and the last time of each run of held steps.
    pub fn outages(&self) -> Vec<(f64, f64)> {
        let mut outages = Vec::new();
        let mut was_held = false;
        for trial_step in &self.steps {
            let end = trial_step.time + self.sample_time;
            match outages.last_mut() {
                _ if trial_step.outcome.is_ok() => {}
                Some((_, last)) if was_held => *last = end,
                _ => outages.push((trial_step.time, end)),
            }
            was_held = trial_step.outcome.is_err();
        }
        outages
    }
}
