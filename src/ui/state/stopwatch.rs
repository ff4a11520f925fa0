//! The time of a step on this computer, measured when it matters and nothing else is running.

use super::task::{Same, Task, same};
use crate::lwe::{KeyMode, Scheme, Shape};
use crate::project::Study;
use crate::project::{Deadline, Source};
use crate::sim::{MemoryBudget, Timing, time_step};
use egui::Context;
use std::sync::Arc;
use std::time::Duration;

/// Up to this size of gain ciphertexts, a step is timed without being asked.
const TIMED_UNASKED: u64 = 100_000_000;
/// A step that is estimated at less than this share of the sample time is in time on any computer.
const CLEARLY_IN_TIME: f64 = 0.02;

/// All that the time of a step depends on.
#[derive(Clone, Copy, PartialEq)]
struct Workload {
    scheme: Scheme,
    shape: Shape,
    keys: KeyMode,
    budget: MemoryBudget,
}

/// What is known of the time of the present design's step.
pub enum StepTime {
    /// Timing it takes much memory, so it waits for [`Stopwatch::ask`].
    NotAsked,
    Pending,
    Measured(Timing),
    Failed(String),
}

#[derive(Default)]
pub struct Stopwatch {
    workload: Option<Workload>,
    asked: Option<Workload>,
    waits_to_be_asked: bool,
    estimate: Option<Deadline>,
    /// The study that the estimate is for.
    estimated: Option<Same<Study>>,
    task: Task<Workload, (Workload, Result<Timing, String>)>,
}

/// When a step may be timed.
#[derive(Clone, Copy)]
pub struct Occasion {
    /// A simulation would take the processor from the timing, and a drag would start one timing after another.
    pub is_quiet: bool,
    /// Whether the figures are on show, and so wanted however small they are.
    pub is_watched: bool,
    pub budget: MemoryBudget,
}

impl Stopwatch {
    pub(super) fn follow(&mut self, ctx: &Context, study: &Arc<Study>, occasion: Occasion) {
        let budget = occasion.budget;
        let design = &study.design;
        let workload =
            Workload { scheme: design.scheme, shape: design.shape(), keys: study.project.encryption.keys, budget };
        self.workload = Some(workload);
        if self.estimated != Some(same(study)) {
            self.estimated = Some(same(study));
            self.estimate = study.deadline(None);
        }
        self.waits_to_be_asked = design.gain_bytes() > TIMED_UNASKED && self.asked != self.workload;
        let matters = self.estimate.is_some_and(|estimate| estimate.share() > CLEARLY_IN_TIME);
        if !occasion.is_quiet || self.waits_to_be_asked || !(matters || occasion.is_watched) {
            return;
        }
        let study = study.clone();
        self.task.want(ctx, workload, move |_| {
            let setup = study.timing_setup().map_err(str::to_owned);
            let timed =
                |setup| time_step(&setup, budget, Duration::from_millis(150)).map_err(|error| error.to_string());
            Some((workload, setup.and_then(timed)))
        });
    }

    pub fn ask(&mut self) {
        self.asked = self.workload;
    }

    pub fn step_time(&self) -> StepTime {
        match self.task.latest().value.as_deref().filter(|(workload, _)| Some(*workload) == self.workload) {
            Some((_, Ok(timing))) => StepTime::Measured(timing.clone()),
            Some((_, Err(cause))) => StepTime::Failed(cause.clone()),
            None if self.waits_to_be_asked => StepTime::NotAsked,
            None => StepTime::Pending,
        }
    }

    /// By the measured time where there is one, and else by the estimate.
    pub fn deadline(&self) -> Option<Deadline> {
        let estimate = self.estimate?;
        Some(match self.step_time() {
            StepTime::Measured(timing) => Deadline { step: timing.deployed_step, source: Source::Measured, ..estimate },
            _ => estimate,
        })
    }
}
