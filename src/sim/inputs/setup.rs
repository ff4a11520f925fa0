//! Everything that decides one loop's signals.

use crate::control::Matrix;
use crate::design::encoder::{decode, encode, wrap};
use crate::design::{Bounds, Certificate, Design, Gamma1Law, Gamma1Rule, Quantized, Reliability};
use crate::lwe::KeyMode;
use crate::sim::{Scenario, WhatIf};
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
    pub seed: u64,
    pub what_if: WhatIf,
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
            seed: 1,
            what_if: WhatIf::default(),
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
        self.design.settings.certificate == Certificate::SmallGain
    }

    /// The certified distance ε from the original loop, where this run has one.
    pub fn certified_distance(&self) -> Option<f64> {
        self.rule.certified_distance(&self.design).filter(|_| self.channel != Channel::Exact)
    }

    /// The largest rounding error of one signal, and error of one result, at this γ₁, in the certificate's units.
    pub fn error_limits(&self, gamma1: f64) -> (f64, f64) {
        (0.5 / gamma1, self.bounds.error_bound / self.quantized.gamma0 / gamma1)
    }

    /// The error of a result, from the certificate's units to those of the decrypted integer.
    pub fn integer_error(&self, result_error: f64, gamma1: f64) -> f64 {
        (result_error * self.quantized.gamma0 * gamma1).round()
    }

    /// The rounding error of one signal, δ_x in the paper.
    pub fn rounding_error(&self, value: f64, gamma1: f64) -> f64 {
        decode(gamma1, wrap(self.design.scheme.t(), encode(gamma1, value)) as f64) - value
    }

    /// Writes v at `step`, in the certificate's units, when the loop's state is ξ.
    pub fn read_signals(&self, step: usize, whole: &[f64], signals: &mut [f64]) {
        let wiring = &self.design.feedback.wiring;
        let (measured, rest) = signals.split_at_mut(wiring.measured());
        let (memory, references) = rest.split_at_mut(wiring.memory.len());
        wiring.measure(&whole[..self.states()], measured);
        self.what_if.blur(self.seed, step, measured);
        memory.copy_from_slice(&whole[whole.len() - memory.len()..]);
        for (index, reference) in references.iter_mut().enumerate() {
            *reference = self.scenario.reference(index, step);
        }
        self.quantized.units().scale_signals(signals);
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
