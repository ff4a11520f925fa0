//! The figures that runs are compared by, kept up as a run goes.

use super::{Event, Sample, Setup};
use crate::control::{max_abs, norm, quadratic_root};

/// A run has settled once ‖x‖ stays within this share of where it started.
const SETTLING_BAND: f64 = 0.02;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub steps: usize,
    pub final_norm: f64,
    pub peak_input: f64,
    /// Σ xᵀQx + uᵀRu.
    pub cost: f64,
    /// The largest |δ_u|, in units of the decrypted integer.
    pub largest_error: f64,
    pub overflows: usize,
    /// Steps outside the window.
    pub outside: usize,
    pub first_outside: Option<usize>,
    /// Steps of a reliable design that contradict its certificate. There must be none.
    pub breaches: usize,
    pub diverged: bool,
    first_norm: f64,
    /// The first step from which ‖x‖ has stayed in the band.
    in_band_from: usize,
    first_root: f64,
    /// The last step before γ₁ reached its cap, and √V there.
    last_root: (usize, f64),
}

impl Tally {
    pub(super) fn add(&mut self, setup: &Setup, sample: &Sample) {
        self.final_norm = norm(sample.state);
        if self.steps == 0 {
            (self.first_norm, self.first_root) = (self.final_norm, sample.lyapunov_root);
        }
        if self.final_norm > SETTLING_BAND * self.first_norm && !sample.has(Event::Settled) {
            self.in_band_from = self.steps + 1;
        }
        if !sample.has(Event::Settled) {
            self.last_root = (self.steps, sample.lyapunov_root);
        }
        if sample.has(Event::Outside) {
            self.outside += 1;
            self.first_outside.get_or_insert(self.steps);
        }
        self.peak_input = self.peak_input.max(max_abs(sample.input));
        self.cost +=
            quadratic_root(&setup.cost.0, sample.state).powi(2) + quadratic_root(&setup.cost.1, sample.input).powi(2);
        self.largest_error = self.largest_error.max(setup.integer_error(max_abs(sample.input_error), sample.gamma1));
        self.overflows += usize::from(sample.has(Event::Overflow));
        self.breaches += usize::from(setup.is_reliable() && sample.is_breach());
        self.steps += 1;
    }

    /// The step from which ‖x‖ stays within 2% of ‖x(0)‖.
    pub fn settling_step(&self) -> Option<usize> {
        (self.in_band_from < self.steps && !self.diverged).then_some(self.in_band_from)
    }

    /// The mean factor by which V changed each step.
    pub fn decay_rate(&self) -> Option<f64> {
        let (steps, root) = self.last_root;
        Some((2.0 * (root.ln() - self.first_root.ln()) / steps as f64).exp()).filter(|rate| rate.is_finite())
    }
}
