//! One loop, one step at a time.

use super::link::{Link, Probe, SharedGain};
use super::{Channel, Event, Sample, Setup};
use crate::control::{Matrix, max_abs, norm};
use crate::design::encoder::{decode, encode};
use crate::design::{GAMMA1_CAP, Place};
use std::sync::Arc;

/// A run stops past this ‖x‖.
const DIVERGED_NORM: f64 = 1e100;

pub(super) struct ClosedLoop {
    pub setup: Arc<Setup>,
    pub link: Option<Link>,
    /// Whether the actuator refuses a decryption that is too large to be honest, and applies no input instead.
    pub checks_replays: bool,
    pub step: usize,
    pub state: Vec<f64>,
    pub measured: Vec<f64>,
    pub next: Vec<f64>,
    input: Vec<f64>,
    input_error: Vec<f64>,
    gamma1: f64,
    range_used: f64,
    lyapunov_root: f64,
    next_lyapunov_root: f64,
    events: u8,
}

impl ClosedLoop {
    /// The loop at `step`, in `state`. An encrypted loop makes its own gain ciphertext unless it is given one.
    pub fn at(setup: &Arc<Setup>, gain: Option<Arc<SharedGain>>, step: usize, state: &[f64]) -> Self {
        let link = |mode| Link::at(setup, mode, gain.unwrap_or_else(|| SharedGain::for_run(setup)), step);
        Self {
            setup: setup.clone(),
            link: setup.key_mode().map(link),
            checks_replays: false,
            step,
            state: state.to_vec(),
            measured: state.to_vec(),
            next: state.to_vec(),
            input: vec![0.0; setup.inputs()],
            input_error: vec![0.0; setup.inputs()],
            gamma1: f64::NAN,
            range_used: 0.0,
            lyapunov_root: lyapunov_root(setup, state),
            next_lyapunov_root: f64::NAN,
            events: 0,
        }
    }

    pub fn has_diverged(&self) -> bool {
        !self.state.iter().all(|value| value.is_finite()) || norm(&self.state) > DIVERGED_NORM
    }

    /// A whole step. `record` sees it before the keys move on.
    pub fn step(&mut self, probe: &mut impl Probe, record: impl FnOnce(&Sample)) {
        self.control(probe);
        record(&self.sample());
        self.finish(probe);
    }

    /// Measures, finds the input, and works out the next state.
    pub fn control(&mut self, probe: &mut impl Probe) {
        self.events = 0;
        self.setup.measure(self.step, &self.state, &mut self.measured);
        match self.setup.channel {
            Channel::Exact => {
                multiply(&self.setup.design.feedback.gain, self.measured.iter().copied(), &mut self.input)
            }
            _ => self.quantized_control(probe),
        }
        let saturated = self.setup.what_if.saturate(&mut self.input);
        self.setup.design.feedback.plant.advance(&self.state, &self.input, &mut self.next);
        let pushed = self.setup.what_if.push(self.setup.seed, self.step, &mut self.next);
        self.next_lyapunov_root = lyapunov_root(&self.setup, &self.next);
        self.mark(Event::Disturbed, saturated || pushed);
        self.mark(Event::Rise, self.next_lyapunov_root > self.lyapunov_root);
    }

    fn quantized_control(&mut self, probe: &mut impl Probe) {
        let (setup, size, peak) = (&*self.setup, norm(&self.measured), max_abs(&self.measured));
        let gamma1 = setup.law.gamma1(size, peak);
        let (mut overflow, mut rejected) = (false, false);
        if let Some(link) = &mut self.link {
            link.exchange(self.step, gamma1, &self.measured, &mut self.input, probe);
            let (t, mut largest) = (setup.design.scheme.t(), encode(gamma1, peak) as u128);
            for (input, error) in self.input_error.iter_mut().enumerate() {
                let audit = link.audit(input);
                *error = audit.error;
                largest = largest.max(audit.size);
            }
            overflow = !setup.bounds.gain_fits || largest >= t.half() as u128;
            self.range_used = largest as f64 / (t.size() / 2.0);
            if self.checks_replays {
                let limit = setup.quantized.largest_decryption(gamma1 * peak, setup.bounds.error_bound);
                rejected = link.plant_side.decrypted().iter().any(|plain| plain.abs() as f64 > limit);
            }
        } else {
            let rounded = self.measured.iter().map(|value| decode(gamma1, encode(gamma1, *value)));
            multiply(&setup.quantized.gain, rounded, &mut self.input);
        }
        if rejected {
            self.input.fill(0.0);
        }
        let (settled, place) = (gamma1 == GAMMA1_CAP, setup.bounds.place(gamma1, size, peak));
        let settled = settled && place != Place::Above;
        self.gamma1 = gamma1;
        self.mark(Event::Overflow, overflow);
        self.mark(Event::Rejected, rejected);
        self.mark(Event::Settled, settled);
        self.mark(Event::Outside, !settled && place != Place::Inside);
    }

    fn mark(&mut self, event: Event, happened: bool) {
        self.events |= u8::from(happened) << event as u8;
    }

    /// The step that [`Self::control`] has just worked out.
    pub fn sample(&self) -> Sample<'_> {
        Sample {
            state: &self.state,
            input: &self.input,
            input_error: &self.input_error,
            gamma1: self.gamma1,
            range_used: self.range_used,
            lyapunov_root: self.lyapunov_root,
            events: self.events,
        }
    }

    /// Shifts the keys and moves to the next step.
    pub fn finish(&mut self, probe: &mut impl Probe) {
        if let Some(link) = &mut self.link {
            link.shift_keys(probe);
        }
        self.state.copy_from_slice(&self.next);
        self.lyapunov_root = self.next_lyapunov_root;
        self.step += 1;
    }
}

/// √V, which stays in range where V would not. NaN where the loop has no P̄.
fn lyapunov_root(setup: &Setup, state: &[f64]) -> f64 {
    setup.quantized.decay.as_ref().map_or(f64::NAN, |decay| decay.lyapunov.root(state))
}

fn multiply(gain: &Matrix, state: impl Iterator<Item = f64>, input: &mut [f64]) {
    input.fill(0.0);
    for (column, value) in gain.as_slice().chunks_exact(input.len()).zip(state) {
        input.iter_mut().zip(column).for_each(|(sum, entry)| *sum += entry * value);
    }
}
