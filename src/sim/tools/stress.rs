//! Many seeds and starting states at once, in search of a breach of the certificate.

use crate::control::norm;
use crate::lwe::{Purpose, stream};
use crate::sim::engine::reference_run::MeasuredRun;
use crate::sim::inputs::what_if::add_gaussians;
use crate::sim::{MemoryBudget, Setup, TooLarge};
use rand::RngExt;
use rayon::prelude::*;
use std::sync::Arc;

/// Longer trials add little: the loop is the same at every scale.
const LONGEST_TRIAL: usize = 5000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StressReport {
    pub trials: usize,
    pub trials_wanted: usize,
    /// Steps that the certificate speaks for.
    pub covered_steps: usize,
    /// Overflows, rises of V and steps past the certified distance among those.
    pub breaches: usize,
    pub diverged: usize,
    /// The largest measured distance from the original loop, under the small-gain certificate.
    pub distance: Option<f64>,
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
        for trial in finished {
            total.absorb(trial);
        }
        report(&total);
    }
    Ok(total)
}

fn trial(setup: &Setup, index: usize, steps: usize, cancelled: &(dyn Fn() -> bool + Sync)) -> Option<StressReport> {
    let mut generator = stream(setup.seed, Purpose::StressTrial, index as u64);
    let seed: u64 = generator.random();
    let decades: f64 = generator.random_range(-3.0..3.0);
    let mut start = vec![0.0; setup.start.len()];
    add_gaussians(&mut start[..setup.states()], libm::exp10(decades), seed, Purpose::StressTrial, 0);
    let first_norm = norm(&start);
    let mut measured = MeasuredRun::new(&Arc::new(Setup { seed, start, ..setup.clone() }), None);
    let mut report = StressReport { trials: 1, ..StressReport::default() };
    while measured.run.step < steps && report.diverged == 0 {
        measured.step(|sample| {
            report.covered_steps += usize::from(sample.is_covered(setup));
            report.breaches += usize::from(sample.is_breach(setup));
            report.note_distance(sample.distance);
            let ratio = norm(sample.state) / first_norm;
            report.envelope.push((ratio, ratio));
        });
        report.diverged = usize::from(measured.run.has_diverged());
        if cancelled() {
            return None;
        }
    }
    Some(report)
}

impl StressReport {
    fn note_distance(&mut self, distance: f64) {
        if !distance.is_nan() {
            self.distance = Some(distance.max(self.distance.unwrap_or(0.0)));
        }
    }

    fn absorb(&mut self, other: Self) {
        self.trials += other.trials;
        self.covered_steps += other.covered_steps;
        self.breaches += other.breaches;
        self.diverged += other.diverged;
        self.note_distance(other.distance.unwrap_or(f64::NAN));
        self.envelope.resize(self.envelope.len().max(other.envelope.len()), (f64::INFINITY, 0.0));
        for ((least, most), (low, high)) in self.envelope.iter_mut().zip(other.envelope) {
            *least = least.min(low);
            *most = most.max(high);
        }
    }
}
