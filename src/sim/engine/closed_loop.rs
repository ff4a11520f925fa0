//! One loop, one step at a time.

use super::link::{Link, Probe, SharedGain};
use crate::control::{add_product, max_abs, norm};
use crate::design::encoder::{decode, encode};
use crate::design::{GAMMA1_CAP, Place};
use crate::sim::{Channel, Event, Events, Model, Sample, Setup};
use std::sync::Arc;

/// A run stops past this ‖ξ‖.
const DIVERGED_NORM: f64 = 1e100;

pub fn has_diverged(state: &[f64]) -> bool {
    !state.iter().all(|value| value.is_finite()) || norm(state) > DIVERGED_NORM
}

pub struct ClosedLoop {
    pub setup: Arc<Setup>,
    pub link: Option<Link>,
    /// Whether the actuator refuses a decryption that is too large to be honest. It then applies no input, and keeps
    /// its memory.
    pub checks_replays: bool,
    pub step: usize,
    /// ξ(k) and ξ(k+1): the plant's state, the inputs on their way, and the controller's memory.
    pub state: Vec<f64>,
    pub next: Vec<f64>,
    /// v and w, in the certificate's units.
    pub signals: Vec<f64>,
    pub results: Vec<f64>,
    model: Model,
    rounded_signals: Vec<f64>,
    result_error: Vec<f64>,
    input: Vec<f64>,
    gamma1: f64,
    range_used: f64,
    lyapunov_root: f64,
    next_lyapunov_root: f64,
    events: Events,
}

impl ClosedLoop {
    /// The loop at `step`, in the state ξ. An encrypted loop makes its own gain ciphertext unless it is given one.
    pub fn at(setup: &Arc<Setup>, gain: Option<Arc<SharedGain>>, step: usize, state: &[f64]) -> Self {
        let link = |mode| Link::at(setup, mode, gain.unwrap_or_else(|| SharedGain::for_run(setup)), step);
        Self {
            setup: setup.clone(),
            link: setup.key_mode().map(link),
            checks_replays: false,
            step,
            state: state.to_vec(),
            next: state.to_vec(),
            signals: vec![0.0; setup.signals()],
            results: vec![0.0; setup.results()],
            model: Model::new(&setup.design.feedback, &setup.scenario),
            rounded_signals: vec![0.0; setup.signals()],
            result_error: vec![0.0; setup.results()],
            input: vec![0.0; setup.inputs()],
            gamma1: f64::NAN,
            range_used: 0.0,
            lyapunov_root: setup.quantized.lyapunov_root(state).unwrap_or(f64::NAN),
            next_lyapunov_root: f64::NAN,
            events: Events::default(),
        }
    }

    pub fn has_diverged(&self) -> bool {
        has_diverged(&self.state)
    }

    /// A whole step. `record` sees it before the keys move on.
    pub fn step(&mut self, probe: &mut impl Probe, record: impl FnOnce(&Sample)) {
        self.control(probe);
        record(&self.sample());
        self.finish(probe);
    }

    /// Measures, finds the results, and works out the next state.
    pub fn control(&mut self, probe: &mut impl Probe) {
        self.events = Events::default();
        self.setup.read_signals(self.step, &self.state, &mut self.signals);
        self.results.fill(0.0);
        match self.setup.channel {
            Channel::Exact => add_product(&self.setup.quantized.scaled.gain, &self.signals, &mut self.results),
            Channel::Quantized => {
                self.choose_gamma1();
                self.round_and_multiply();
            }
            Channel::Encrypted(_) => {
                self.choose_gamma1();
                self.exchange(probe);
            }
        }
        self.apply_results();
    }

    fn choose_gamma1(&mut self) {
        let size = norm(&self.signals);
        let peak = max_abs(&self.signals);
        self.gamma1 = self.setup.law.gamma1(size, peak);
        let place = self.setup.bounds.place(self.gamma1, size, peak);
        let settled = self.gamma1 == GAMMA1_CAP && place != Place::Above;
        self.events.mark(Event::Settled, settled);
        self.events.mark(Event::Outside, !settled && place != Place::Inside);
    }

    fn round_and_multiply(&mut self) {
        for (rounded, signal) in self.rounded_signals.iter_mut().zip(&self.signals) {
            *rounded = decode(self.gamma1, encode(self.gamma1, *signal));
        }
        add_product(&self.setup.quantized.gain, &self.rounded_signals, &mut self.results);
    }

    /// Sends the signals through the server, and holds what comes back against the exact product.
    fn exchange(&mut self, probe: &mut impl Probe) {
        let Some(link) = &mut self.link else { return };
        let setup = &*self.setup;
        link.exchange(self.step, self.gamma1, &self.signals, &mut self.results, probe);

        let peak = max_abs(&self.signals);
        let mut largest = encode(self.gamma1, peak) as u128;
        for (result, error) in self.result_error.iter_mut().enumerate() {
            let audit = link.audit(result);
            *error = audit.error;
            largest = largest.max(audit.size);
        }
        let t = setup.design.scheme.t();
        self.range_used = largest as f64 / (t.size() / 2.0);
        self.events.mark(Event::Overflow, !setup.bounds.gain_fits || largest >= t.half() as u128);

        if self.checks_replays {
            let limit = setup.quantized.largest_decryption(self.gamma1 * peak, setup.bounds.error_bound);
            let too_large = link.plant_side.decrypted().iter().any(|plain| plain.abs() as f64 > limit);
            self.events.mark(Event::Rejected, too_large);
        }
    }

    /// Keeps z(k+1), and drives the plant with u.
    fn apply_results(&mut self) {
        let setup = &*self.setup;
        let (plant, memory) = self.state.split_at(self.model.size());
        let (next_plant, next_memory) = self.next.split_at_mut(self.model.size());
        if self.events.has(Event::Rejected) {
            self.input.fill(0.0);
            next_memory.copy_from_slice(memory);
        } else {
            setup.quantized.units().scatter(&self.results, &mut self.input, next_memory);
        }
        let saturated = setup.what_if.saturate(&mut self.input);
        let loaded = self.model.advance(self.step, plant, &self.input, next_plant);
        let pushed = setup.what_if.push(setup.seed, self.step, &mut next_plant[..setup.states()]);
        let references = &self.signals[setup.signals() - setup.design.feedback.wiring.references()..];

        self.next_lyapunov_root = setup.quantized.lyapunov_root(&self.next).unwrap_or(f64::NAN);
        self.events.mark(Event::Saturated, saturated);
        self.events.mark(Event::Disturbed, saturated || loaded || pushed || max_abs(references) > 0.0);
        self.events.mark(Event::Rise, self.next_lyapunov_root > self.lyapunov_root);
    }

    /// The step that [`Self::control`] has just worked out.
    pub fn sample(&self) -> Sample<'_> {
        Sample {
            whole: &self.state,
            state: &self.state[..self.setup.states()],
            memory: &self.state[self.model.size()..],
            input: &self.input,
            result_error: &self.result_error,
            gamma1: self.gamma1,
            signal_norm: norm(&self.signals),
            signal_peak: max_abs(&self.signals),
            range_used: self.range_used,
            lyapunov_root: self.lyapunov_root,
            distance: f64::NAN,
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
