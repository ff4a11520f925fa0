//! The latest round trips of a trial, for someone who is watching.

use crate::party::Hold;
use std::collections::VecDeque;
use std::time::Duration;

/// How much is kept: ten seconds, within these numbers of steps.
const SECONDS: f64 = 10.0;
const FEWEST_STEPS: usize = 60;
const MOST_STEPS: usize = 4000;

#[derive(Clone, Copy, Debug)]
pub struct TimedStep {
    /// The model's time, in seconds.
    pub time: f64,
    /// `None` for a held step.
    pub round_trip: Option<Duration>,
}

#[derive(Clone, Debug)]
pub struct Recording {
    pub sample_time: f64,
    /// How many steps are kept.
    pub span: usize,
    pub steps: VecDeque<TimedStep>,
    /// Why the latest step was held, if it was.
    pub hold: Option<Hold>,
}

impl Recording {
    pub fn new(sample_time: f64) -> Self {
        let span = ((SECONDS / sample_time) as usize).clamp(FEWEST_STEPS, MOST_STEPS);
        Self { sample_time, span, steps: VecDeque::new(), hold: None }
    }

    pub fn push(&mut self, time: f64, outcome: Result<Duration, Hold>) {
        if self.steps.len() == self.span {
            self.steps.pop_front();
        }
        self.steps.push_back(TimedStep { time, round_trip: outcome.as_ref().ok().copied() });
        self.hold = outcome.err();
    }

    /// The first and the last time of each run of held steps.
    pub fn outages(&self) -> Vec<(f64, f64)> {
        let mut outages = Vec::new();
        let mut was_held = false;
        for trial_step in &self.steps {
            let end = trial_step.time + self.sample_time;
            match outages.last_mut() {
                _ if trial_step.round_trip.is_some() => {}
                Some((_, last)) if was_held => *last = end,
                _ => outages.push((trial_step.time, end)),
            }
            was_held = trial_step.round_trip.is_none();
        }
        outages
    }
}
