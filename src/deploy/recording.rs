//! The latest steps of a trial, for someone who is watching.

use super::trial::Moment;
use crate::control::norm;
use std::collections::VecDeque;
use std::sync::Arc;

/// How much is kept: ten seconds, within these numbers of steps.
const SECONDS: f64 = 10.0;
const FEWEST_STEPS: usize = 60;
const MOST_STEPS: usize = 4000;
/// A linear model comes back from any size, and no real plant would from this many times its usual one.
pub const RUNAWAY: f64 = 1e3;

#[derive(Clone, Debug)]
pub struct Recording {
    pub sample_time: f64,
    /// How many steps are kept.
    pub span: usize,
    pub moments: VecDeque<Arc<Moment>>,
    /// The largest ‖x‖ at the start or at a step that was not held.
    usual_size: f64,
}

impl Recording {
    pub fn new(sample_time: f64) -> Self {
        let span = ((SECONDS / sample_time) as usize).clamp(FEWEST_STEPS, MOST_STEPS);
        Self { sample_time, span, moments: VecDeque::new(), usual_size: 0.0 }
    }

    pub fn push(&mut self, moment: Moment) {
        if moment.outcome.is_ok() || self.usual_size == 0.0 {
            self.usual_size = self.usual_size.max(norm(&moment.state));
        }
        if self.moments.len() == self.span {
            self.moments.pop_front();
        }
        self.moments.push_back(Arc::new(moment));
    }

    pub fn latest(&self) -> Option<&Moment> {
        self.moments.back().map(Arc::as_ref)
    }

    /// Whether an outage has let the state grow past all hope.
    pub fn has_run_away(&self) -> bool {
        self.latest().is_some_and(|moment| norm(&moment.state) > RUNAWAY * self.usual_size)
    }

    /// The first and the last time of each run of held steps.
    pub fn outages(&self) -> Vec<(f64, f64)> {
        let mut outages = Vec::new();
        let mut was_held = false;
        for moment in &self.moments {
            let end = moment.time + self.sample_time;
            match outages.last_mut() {
                _ if moment.outcome.is_ok() => {}
                Some((_, last)) if was_held => *last = end,
                _ => outages.push((moment.time, end)),
            }
            was_held = moment.outcome.is_err();
        }
        outages
    }
}
