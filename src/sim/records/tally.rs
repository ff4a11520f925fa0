//! The figures that runs are compared by, kept up as a run goes.

use crate::control::{Settling, max_abs, norm, quadratic_root};
use crate::sim::{Event, Sample, Setup};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub steps: usize,
    pub final_norm: f64,
    /// What the loop drives to zero, at the last step: ‖r − y_t‖, or ‖x‖ where nothing is tracked.
    pub final_error: f64,
    pub peak_input: f64,
    /// The quadratic cost, Σ xᵀQx + uᵀRu.
    pub cost: f64,
    /// The largest error of a result, in units of the decrypted integer.
    pub largest_error: f64,
    /// The largest measured distance from the original loop, over every span of steps from 0.
    pub distance: Option<f64>,
    pub overflows: usize,
    /// Steps outside the window.
    pub outside: usize,
    pub first_outside: Option<usize>,
    pub first_saturated: Option<usize>,
    pub first_held: Option<usize>,
    /// The largest demand, as a multiple of its limit, and the input that has it.
    pub overdrive: f64,
    pub overdriven_input: usize,
    /// Whether a demand is past its limit at the last step.
    pub ends_limited: bool,
    /// Steps of a reliable design that contradict its certificate. There must be none.
    pub breaches: usize,
    pub diverged: bool,
    settling: Settling,
    /// What the error is measured against: its first value, or the largest reference so far.
    scale: f64,
    peak_error: f64,
    first_root: f64,
    /// The last step before γ₁ reached its cap, and √V there.
    last_unsettled: usize,
    last_root: f64,
}

impl Tally {
    pub fn add(&mut self, setup: &Setup, sample: &Sample) {
        self.final_norm = norm(sample.state);
        self.add_error(setup, sample);
        if self.steps == 0 {
            self.first_root = sample.lyapunov_root;
        }
        if !sample.has(Event::Settled) {
            self.last_unsettled = self.steps;
            self.last_root = sample.lyapunov_root;
        }
        if sample.has(Event::Outside) {
            self.outside += 1;
            self.first_outside.get_or_insert(self.steps);
        }
        if sample.has(Event::Saturated) {
            self.first_saturated.get_or_insert(self.steps);
        }
        if sample.has(Event::Held) {
            self.first_held.get_or_insert(self.steps);
        }
        self.add_demand(setup, sample);
        if !sample.distance.is_nan() {
            self.distance = Some(sample.distance.max(self.distance.unwrap_or(0.0)));
        }
        self.peak_input = self.peak_input.max(max_abs(sample.input));
        self.cost +=
            quadratic_root(&setup.cost.q, sample.state).powi(2) + quadratic_root(&setup.cost.r, sample.input).powi(2);
        self.largest_error = self.largest_error.max(setup.integer_error(max_abs(sample.result_error), sample.gamma1));
        self.overflows += usize::from(sample.has(Event::Overflow));
        self.breaches += usize::from(sample.is_breach(setup));
        self.steps += 1;
    }

    fn add_demand(&mut self, setup: &Setup, sample: &Sample) {
        self.ends_limited = false;
        for (input, (limit, demand)) in setup.limits.iter().zip(sample.demand).enumerate() {
            let overdrive = limit.overdrive(*demand);
            self.ends_limited |= overdrive > 1.0;
            if overdrive > self.overdrive {
                self.overdrive = overdrive;
                self.overdriven_input = input;
            }
        }
    }

    fn add_error(&mut self, setup: &Setup, sample: &Sample) {
        if setup.design.feedback.wiring.references() == 0 {
            self.final_error = self.final_norm;
        } else {
            let sizes = setup.tracking_error(self.steps, sample.state);
            self.final_error = sizes.error;
            self.scale = self.scale.max(sizes.reference);
        }
        if self.steps == 0 {
            self.scale = self.scale.max(self.final_error);
        }
        self.peak_error = self.peak_error.max(self.final_error);
        // A loop that starts at rest, with nothing to follow, is measured against the furthest that it was pushed.
        let scale = if self.scale > 0.0 { self.scale } else { self.peak_error };
        let at_rest = sample.has(Event::Settled) && self.final_error < 1e-200;
        self.settling.add(if at_rest { 0.0 } else { self.final_error }, scale);
    }

    /// The step from which the error is seen to stay within 2% of its scale.
    pub fn settling_step(&self) -> Option<usize> {
        self.settling.step().filter(|_| !self.diverged)
    }

    /// The mean factor by which V changed each step.
    #[cfg(any(feature = "gui", test))]
    pub fn decay_rate(&self) -> Option<f64> {
        let rate = (2.0 * (self.last_root.ln() - self.first_root.ln()) / self.last_unsettled as f64).exp();
        rate.is_finite().then_some(rate)
    }
}
