//! Everything that decides one loop's signals.

use crate::control::{Limit, Matrix};
use crate::design::encoder::{decode, encode, wrap};
use crate::design::{Bounds, Design, Gamma1Law, Gamma1Rule, Quantized, Reliability};
use crate::lwe::KeyMode;
use crate::party::{Interface, Safeguards, SignalChain};
use crate::sim::{Network, Scenario, WhatIf};
use std::ops::Range;
use std::sync::Arc;

/// What stands between the signals and the results.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Channel {
    /// The paper's original loop: w = Kv.
    Exact,
    /// Rounding without encryption: w = Ǩv̌/(γ₀γ₁).
    Quantized,
    Encrypted(KeyMode),
}

#[derive(Clone, Debug)]
pub struct Setup {
    /// With this run's own γ₀, if it has one.
    pub design: Design,
    pub quantized: Arc<Quantized>,
    pub bounds: Bounds,
    pub rule: Gamma1Rule,
    pub law: Gamma1Law,
    pub channel: Channel,
    pub safeguards: Safeguards,
    pub seed: u64,
    pub what_if: WhatIf,
    /// One for each input, or none.
    pub limits: Vec<Limit>,
    pub scenario: Arc<Scenario>,
    /// ξ(0): x(0), with no input on its way and an empty memory.
    pub start: Vec<f64>,
    /// What runs are compared by.
    pub cost: Arc<Cost>,
}

/// The quadratic cost, Σ xᵀQx + uᵀRu.
#[derive(Clone, Debug)]
pub struct Cost {
    pub q: Matrix,
    pub r: Matrix,
}

impl Setup {
    /// An undisturbed loop with unit cost weights, or why its rule cannot be evaluated.
    pub fn new(design: &Design, rule: Gamma1Rule, channel: Channel, start: &[f64]) -> Result<Self, &'static str> {
        let law = rule.law(design)?;
        let (quantized, bounds) = design.quantized.clone().zip(design.bounds).ok_or("there is no γ₀")?;
        let (states, inputs) = design.feedback.plant.b.shape();
        let mut start = start.to_vec();
        start.resize(design.feedback.order(), 0.0);
        Ok(Self {
            design: design.clone(),
            quantized,
            bounds,
            rule,
            law,
            channel,
            safeguards: Safeguards::Off,
            seed: 1,
            what_if: WhatIf::default(),
            limits: Vec::new(),
            scenario: Arc::default(),
            start,
            cost: Arc::new(Cost { q: Matrix::identity(states, states), r: Matrix::identity(inputs, inputs) }),
        })
    }

    /// The plant's states.
    pub fn states(&self) -> usize {
        self.design.feedback.plant.states()
    }

    /// The plant's inputs.
    pub fn inputs(&self) -> usize {
        self.design.feedback.plant.inputs()
    }

    /// n_v: the numbers that are encrypted at each step.
    pub fn signals(&self) -> usize {
        self.quantized.gain.ncols()
    }

    /// n_w: the numbers that come back.
    pub fn results(&self) -> usize {
        self.quantized.gain.nrows()
    }

    pub fn key_mode(&self) -> Option<KeyMode> {
        if let Channel::Encrypted(mode) = self.channel { Some(mode) } else { None }
    }

    pub fn is_reliable(&self) -> bool {
        self.bounds.reliability == Reliability::Reliable
    }

    /// Whether the certificate also speaks for steps with references, loads, kicks or noise.
    pub fn covers_disturbances(&self) -> bool {
        self.design.covers_disturbances()
    }

    /// The certified distance ε from the original loop, where this run has one.
    pub fn certified_distance(&self) -> Option<f64> {
        self.rule.certified_distance(&self.design).filter(|_| self.channel != Channel::Exact)
    }

    /// The largest rounding error of one signal at this γ₁, in the certificate's units.
    pub fn rounding_limit(&self, gamma1: f64) -> f64 {
        0.5 / gamma1
    }

    /// The same for the encryption error of one result.
    pub fn noise_limit(&self, gamma1: f64) -> f64 {
        self.bounds.error_bound / self.quantized.gamma0 / gamma1
    }

    /// The error of a result, from the certificate's units to those of the decrypted integer.
    pub fn integer_error(&self, result_error: f64, gamma1: f64) -> f64 {
        (result_error * self.quantized.gamma0 * gamma1).round()
    }

    /// The rounding error of one signal, δ_x in the paper.
    pub fn rounding_error(&self, value: f64, gamma1: f64) -> f64 {
        decode(gamma1, wrap(self.design.scheme.t(), encode(gamma1, value)) as f64) - value
    }

    /// The same loop and scenario, without rounding or encryption.
    pub fn original(&self) -> Self {
        Self { channel: Channel::Exact, ..self.clone() }
    }

    /// The original loop, with no limit, saturation or lost step.
    pub fn ideal(&self) -> Self {
        Self {
            limits: Vec::new(),
            what_if: WhatIf { saturation: None, ..self.what_if },
            scenario: Arc::new(Scenario { network: Network::default(), ..Scenario::clone(&self.scenario) }),
            ..self.original()
        }
    }

    pub fn interface(&self) -> Interface {
        Interface::new(
            &self.design.feedback,
            &self.quantized,
            &self.bounds,
            self.law,
            &self.limits,
            self.scenario.sample_time,
        )
    }

    /// The size of a loop's whole state: ξ, and then the demand of the step before.
    pub fn whole_size(&self) -> usize {
        self.start.len() + self.inputs()
    }

    /// Where the controller's memory is in the whole state. It is the last part of ξ.
    pub fn memory_places(&self) -> Range<usize> {
        self.start.len() - self.design.feedback.wiring.memory.len()..self.start.len()
    }

    /// Gives a signal chain its part of the whole state.
    pub fn restore(&self, chain: &mut SignalChain, whole: &[f64]) {
        chain.restore(&whole[self.memory_places()], &whole[self.start.len()..]);
    }

    /// Writes the measurements and then the references, for the plant's state at `step`.
    pub fn read_sensors(&self, step: usize, state: &[f64], readings: &mut [f64]) {
        let wiring = &self.design.feedback.wiring;
        let (measured, references) = readings.split_at_mut(wiring.measured());
        wiring.measure(state, measured);
        self.what_if.blur(self.seed, step, measured);
        for (index, reference) in references.iter_mut().enumerate() {
            *reference = self.scenario.reference(index, step);
        }
    }

    /// Restores a signal chain to a recorded step, and gives that step's readings.
    pub fn recall(&self, chain: &mut SignalChain, step: usize, whole: &[f64]) -> Vec<f64> {
        let mut readings = vec![0.0; chain.interface.readings()];
        self.read_sensors(step, &whole[..self.states()], &mut readings);
        self.restore(chain, whole);
        readings
    }

    /// The vector v at a recorded step, in the certificate's units.
    pub fn signals_at(&self, step: usize, whole: &[f64]) -> Vec<f64> {
        let mut chain = SignalChain::new(self.interface());
        let readings = self.recall(&mut chain, step, whole);
        chain.read(&readings);
        chain.signals().to_vec()
    }

    /// ‖r − y_t‖ and ‖r‖ at `step`, for the state x.
    pub fn tracking_error(&self, step: usize, state: &[f64]) -> TrackingError {
        let wiring = &self.design.feedback.wiring;
        let mut sizes = TrackingError { error: 0.0, reference: 0.0 };
        for (index, output) in wiring.sensing.tracked.iter().enumerate() {
            let reference = self.scenario.reference(index, step);
            sizes.error = sizes.error.hypot(reference - wiring.output(state, *output));
            sizes.reference = sizes.reference.hypot(reference);
        }
        sizes
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TrackingError {
    pub error: f64,
    pub reference: f64,
}
