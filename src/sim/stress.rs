//! Many seeds and starting states at once, in search of a breach of the certificate.

use super::closed_loop::ClosedLoop;
use super::what_if::add_gaussians;
use super::{MemoryBudget, Setup, TooLarge};
use crate::control::norm;
use crate::lwe::{Purpose, stream};
use rand::RngExt;
use rayon::prelude::*;
use std::sync::Arc;

/// Longer trials add little: the loop is the same at every scale.
const LONGEST_TRIAL: usize = 5000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StressReport {
    pub trials: usize,
    pub trials_wanted: usize,
    /// Steps that the certificate speaks for: undisturbed, unsettled and inside the window of a reliable design.
    pub covered_steps: usize,
    /// Overflows and rises of V among those.
    pub breaches: usize,
    pub diverged: usize,
    /// The least and the greatest ‖x(k)‖/‖x(0)‖ at each step.
    pub envelope: Vec<(f64, f64)>,
}

/// Runs `setup` from random states over six decades, each with its own seed, on real ciphertexts.
/// `report` sees the totals after each batch; the test stops when `cancelled` says so.
pub fn stress_test(
    setup: &Setup,
    (trials, steps): (usize, usize),
    budget: MemoryBudget,
    cancelled: &(dyn Fn() -> bool + Sync),
    mut report: impl FnMut(&StressReport),
) -> Result<StressReport, TooLarge> {
    budget.allow(setup.memory())?;
    let threads = rayon::current_num_threads();
    let batch = if budget.allow(setup.memory() * threads as u64).is_ok() { threads } else { 1 };
    let mut total = StressReport { trials_wanted: trials, ..StressReport::default() };
    while total.trials < trials && !cancelled() {
        let indices = (total.trials..trials.min(total.trials + batch)).into_par_iter();
        let finished: Vec<_> =
            indices.filter_map(|index| trial(setup, index, steps.min(LONGEST_TRIAL), cancelled)).collect();
        finished.into_iter().for_each(|trial| total.absorb(trial));
        report(&total);
    }
    Ok(total)
}

fn trial(setup: &Setup, index: usize, steps: usize, cancelled: &(dyn Fn() -> bool + Sync)) -> Option<StressReport> {
    let mut generator = stream(setup.seed, Purpose::StressTrial, index as u64);
    let (seed, decades): (u64, f64) = (generator.random(), generator.random_range(-3.0..3.0));
    let mut start = vec![0.0; setup.states()];
    add_gaussians(&mut start, libm::exp10(decades), seed, Purpose::StressTrial, 0);
    let mut closed_loop = ClosedLoop::at(&Arc::new(Setup { seed, ..setup.clone() }), None, 0, &start);
    let (mut report, first_norm) = (StressReport { trials: 1, ..StressReport::default() }, norm(&start));
    while closed_loop.step < steps && report.diverged == 0 {
        closed_loop.step(&mut (), |sample| {
            report.covered_steps += usize::from(setup.is_reliable() && sample.is_covered());
            report.breaches += usize::from(setup.is_reliable() && sample.is_breach());
            let ratio = norm(sample.state) / first_norm;
            report.envelope.push((ratio, ratio));
        });
        report.diverged = usize::from(closed_loop.has_diverged());
        if cancelled() {
            return None;
        }
    }
    Some(report)
}

impl StressReport {
    fn absorb(&mut self, other: Self) {
        self.trials += other.trials;
        self.covered_steps += other.covered_steps;
        self.breaches += other.breaches;
        self.diverged += other.diverged;
        self.envelope.resize(self.envelope.len().max(other.envelope.len()), (f64::INFINITY, 0.0));
        for ((least, most), (low, high)) in self.envelope.iter_mut().zip(other.envelope) {
            (*least, *most) = (least.min(low), most.max(high));
        }
    }
}
