//! Everything that decides one loop's signals.

use super::WhatIf;
use crate::control::Matrix;
use crate::design::encoder::{decode, encode, wrap};
use crate::design::{Bounds, Design, Gamma1Law, Gamma1Rule, Quantized, Verdict};
use crate::lwe::KeyMode;
use std::sync::Arc;

/// What stands between the state and the input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Channel {
    /// The paper's original loop: u = Fx.
    Exact,
    /// Rounding without encryption: u = F̌x̌/(γ₀γ₁).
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
    pub start: Vec<f64>,
    /// The weights (Q, R) of the quadratic cost that runs are compared by.
    pub cost: Arc<(Matrix, Matrix)>,
}

impl Setup {
    /// An undisturbed loop with unit cost weights, or why its rule cannot be evaluated.
    pub fn new(design: &Design, rule: Gamma1Rule, channel: Channel, start: &[f64]) -> Result<Self, &'static str> {
        let law = rule.law(design)?;
        let (quantized, bounds) = design.quantized.clone().zip(design.bounds).ok_or("there is no γ₀")?;
        let (inputs, states) = quantized.gain.shape();
        let cost = Arc::new((Matrix::identity(states, states), Matrix::identity(inputs, inputs)));
        let (design, what_if, start) = (design.clone(), WhatIf::default(), start.to_vec());
        Ok(Self { design, quantized, bounds, rule, law, channel, seed: 1, what_if, start, cost })
    }

    pub fn states(&self) -> usize {
        self.quantized.gain.ncols()
    }

    pub fn inputs(&self) -> usize {
        self.quantized.gain.nrows()
    }

    pub fn key_mode(&self) -> Option<KeyMode> {
        if let Channel::Encrypted(mode) = self.channel { Some(mode) } else { None }
    }

    pub fn is_reliable(&self) -> bool {
        self.bounds.verdict == Verdict::Reliable
    }

    /// The largest |δ_x| of one state, and |δ_u| of one input, at this γ₁.
    pub fn error_limits(&self, gamma1: f64) -> (f64, f64) {
        (0.5 / gamma1, self.bounds.error_bound / self.quantized.gamma0 / gamma1)
    }

    /// δ_u in units of the decrypted integer.
    pub fn integer_error(&self, input_error: f64, gamma1: f64) -> f64 {
        (input_error * self.quantized.gamma0 * gamma1).round()
    }

    /// δ_x of one state.
    pub fn rounding_error(&self, value: f64, gamma1: f64) -> f64 {
        decode(gamma1, wrap(self.design.scheme.t(), encode(gamma1, value)) as f64) - value
    }

    /// What the sensor reads at `step` when the state is `state`.
    pub fn measure(&self, step: usize, state: &[f64], measured: &mut [f64]) {
        measured.copy_from_slice(state);
        self.what_if.blur(self.seed, step, measured);
    }
}
