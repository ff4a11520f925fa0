//! One loop, one step at a time: a simulated plant and a plant side, and a record of what happens between them.

use super::checked_link::CheckedLink;
use super::link::{Link, Probe, SharedGain};
use super::simulated_plant::{SimulatedPlant, has_diverged};
use crate::control::{add_product, max_abs};
use crate::design::encoder::{decode, encode};
use crate::design::{GAMMA1_CAP, Place};
use crate::party::SignalChain;
use crate::sim::{Channel, Event, Events, Sample, Setup};
use std::sync::Arc;

enum Controller {
    Clear { chain: Box<SignalChain>, operands: Vec<f64>, results: Vec<f64> },
    Encrypted(Box<Link>),
    Checked(Box<CheckedLink>),
}

impl Controller {
    fn chain(&self) -> &SignalChain {
        match self {
            Self::Clear { chain, .. } => chain,
            Self::Encrypted(link) => &link.plant_side.chain,
            Self::Checked(link) => &link.plant_side.chain,
        }
    }

    fn chain_mut(&mut self) -> &mut SignalChain {
        match self {
            Self::Clear { chain, .. } => chain,
            Self::Encrypted(link) => &mut link.plant_side.chain,
            Self::Checked(link) => &mut link.plant_side.chain,
        }
    }
}

pub struct ClosedLoop {
    pub setup: Arc<Setup>,
    pub step: usize,
    /// The whole state at this step and at the next: the plant's state, the delayed inputs, the memory, and the last
    /// demand. All but the demand is ξ.
    pub state: Vec<f64>,
    pub next: Vec<f64>,
    pub readings: Vec<f64>,
    plant: SimulatedPlant,
    controller: Controller,
    result_error: Vec<f64>,
    input: Vec<f64>,
    range_used: f64,
    lyapunov_root: f64,
    next_lyapunov_root: f64,
    events: Events,
}

impl ClosedLoop {
    /// The loop at `step`, in this whole state, or in ξ after a demand of zero. An encrypted loop makes its own gain
    /// ciphertext unless it is given one.
    pub fn at(setup: &Arc<Setup>, gain: Option<Arc<SharedGain>>, step: usize, state: &[f64]) -> Self {
        let controller = match setup.key_mode() {
            Some(mode) => {
                let gain = gain.unwrap_or_else(|| SharedGain::for_run(setup));
                Controller::Encrypted(Box::new(Link::at(setup, mode, gain, step)))
            }
            None => Controller::Clear {
                chain: Box::new(SignalChain::new(setup.interface())),
                operands: vec![0.0; setup.signals()],
                results: vec![0.0; setup.results()],
            },
        };
        Self::with(controller, setup, step, state)
    }

    /// The same loop as a kit runs it: with the short exchange, the check on the server, and the safeguards.
    pub fn checked(setup: &Arc<Setup>, step: usize, state: &[f64]) -> Self {
        Self::with(Controller::Checked(Box::new(CheckedLink::at(setup, step))), setup, step, state)
    }

    fn with(mut controller: Controller, setup: &Arc<Setup>, step: usize, state: &[f64]) -> Self {
        let mut state = state.to_vec();
        state.resize(setup.whole_size(), 0.0);
        setup.restore(controller.chain_mut(), &state);
        Self {
            setup: setup.clone(),
            step,
            next: state.clone(),
            readings: vec![0.0; controller.chain().interface.readings()],
            plant: SimulatedPlant::at(setup, step, &state),
            controller,
            result_error: vec![0.0; setup.results()],
            input: vec![0.0; setup.inputs()],
            range_used: 0.0,
            lyapunov_root: setup.quantized.lyapunov_root(&state[..setup.start.len()]).unwrap_or(f64::NAN),
            next_lyapunov_root: f64::NAN,
            events: Events::default(),
            state,
        }
    }

    /// Goes on under another scenario and another rule for γ₁. The design must be the same.
    #[cfg(any(feature = "gui", test))]
    pub fn steer(&mut self, setup: Arc<Setup>) {
        self.controller.chain_mut().interface.law = setup.law;
        self.plant.steer(&setup);
        self.setup = setup;
    }

    pub fn chain(&self) -> &SignalChain {
        self.controller.chain()
    }

    pub fn link(&self) -> Option<&Link> {
        if let Controller::Encrypted(link) = &self.controller { Some(link) } else { None }
    }

    #[cfg(any(feature = "gui", test))]
    pub fn checked_link(&self) -> Option<&CheckedLink> {
        if let Controller::Checked(link) = &self.controller { Some(link) } else { None }
    }

    pub fn into_link(self) -> Option<Link> {
        if let Controller::Encrypted(link) = self.controller { Some(*link) } else { None }
    }

    pub fn has_diverged(&self) -> bool {
        has_diverged(&self.state[..self.setup.start.len()])
    }

    /// A whole step. `record` sees it before the keys move on.
    pub fn step(&mut self, probe: &mut impl Probe, record: impl FnOnce(&Sample)) {
        self.control(probe);
        record(&self.sample());
        self.finish(probe);
    }

    /// Measures, finds the inputs, and works out the next state.
    pub fn control(&mut self, probe: &mut impl Probe) {
        self.plant.read(&mut self.readings);
        let has_excess = self.chain().is_limited();
        let is_late = self.setup.scenario.holds(self.step);
        let mut is_held = is_late;
        match &mut self.controller {
            Controller::Encrypted(link) => is_held = link.exchange(self.step, &self.readings, is_late, probe).is_err(),
            Controller::Checked(link) => is_held = link.exchange(&self.readings, is_late, probe).is_err(),
            Controller::Clear { chain, operands, results } => {
                chain.read(&self.readings);
                if is_held {
                    chain.hold();
                } else {
                    multiply_in_the_clear(&self.setup, chain, operands, results);
                    chain.apply(results);
                }
            }
        }
        self.move_plant();
        let is_limited = self.chain().is_limited();
        self.events.mark(Event::Held, is_held);
        self.events.mark(Event::Saturated, is_limited);
        self.events.mark(Event::Disturbed, is_held || is_limited || has_excess);
        if self.setup.channel != Channel::Exact {
            self.check_window();
        }
        if is_late || !is_held {
            self.check_results();
        }
    }

    fn move_plant(&mut self) {
        let chain = self.controller.chain();
        self.input.copy_from_slice(chain.inputs());
        self.events = self.plant.apply(&mut self.input);
        self.next.clear();
        self.next.extend_from_slice(self.plant.state_with_delayed_inputs());
        self.next.extend_from_slice(chain.memory());
        self.next_lyapunov_root = self.setup.quantized.lyapunov_root(&self.next).unwrap_or(f64::NAN);
        self.next.extend_from_slice(chain.demand());
        self.events.mark(Event::Disturbed, max_abs(&self.readings[chain.interface.measured..]) > 0.0);
        self.events.mark(Event::Rise, self.next_lyapunov_root > self.lyapunov_root);
    }

    fn check_window(&mut self) {
        let chain = self.controller.chain();
        let place = self.setup.bounds.place(chain.gamma1(), chain.signal_norm(), chain.signal_peak());
        let settled = chain.gamma1() == GAMMA1_CAP && place != Place::Above;
        self.events.mark(Event::Settled, settled);
        self.events.mark(Event::Outside, !settled && place != Place::Inside);
    }

    /// Compares what was decrypted with the exact product.
    fn check_results(&mut self) {
        let Controller::Encrypted(link) = &self.controller else { return };
        let chain = &link.plant_side.chain;
        let mut largest = encode(chain.gamma1(), chain.signal_peak()) as u128;
        for (result, error) in self.result_error.iter_mut().enumerate() {
            let audit = link.audit(result);
            *error = audit.error;
            largest = largest.max(audit.size);
        }
        let t = self.setup.design.scheme.t();
        self.range_used = largest as f64 / (t.size() / 2.0);
        self.events.mark(Event::Overflow, !self.setup.bounds.gain_fits || largest >= t.half() as u128);
    }

    /// The step that [`Self::control`] has just worked out.
    pub fn sample(&self) -> Sample<'_> {
        let chain = self.chain();
        Sample {
            whole: &self.state,
            state: &self.state[..self.setup.states()],
            memory: &self.state[self.setup.memory_places()],
            demand: if self.setup.limits.is_empty() { &[] } else { chain.demand() },
            input: &self.input,
            result_error: &self.result_error,
            gamma1: if self.setup.channel == Channel::Exact { f64::NAN } else { chain.gamma1() },
            signal_norm: chain.signal_norm(),
            signal_peak: chain.signal_peak(),
            range_used: self.range_used,
            lyapunov_root: self.lyapunov_root,
            distance: f64::NAN,
            events: self.events,
        }
    }

    /// Shifts the keys and moves to the next step.
    pub fn finish(&mut self, probe: &mut impl Probe) {
        match &mut self.controller {
            Controller::Encrypted(link) => link.shift_keys(probe),
            Controller::Checked(link) => link.prepare(probe),
            Controller::Clear { .. } => {}
        }
        self.state.copy_from_slice(&self.next);
        self.result_error.fill(0.0);
        self.lyapunov_root = self.next_lyapunov_root;
        self.step += 1;
    }
}

/// Writes w = Kv for the original loop, or the product of both rounded for the quantized one.
fn multiply_in_the_clear(setup: &Setup, chain: &SignalChain, operands: &mut [f64], results: &mut [f64]) {
    results.fill(0.0);
    if setup.channel == Channel::Exact {
        add_product(&setup.quantized.scaled.gain, chain.signals(), results);
    } else {
        for (rounded, signal) in operands.iter_mut().zip(chain.signals()) {
            *rounded = decode(chain.gamma1(), encode(chain.gamma1(), *signal));
        }
        add_product(&setup.quantized.gain, operands, results);
    }
}
