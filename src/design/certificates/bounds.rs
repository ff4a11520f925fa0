//! The window h₁/‖v‖ < γ₁ < h₂/‖v‖∞, and the verdict that rests on it. In the paper's loop, v is the state x.

use crate::design::encoder::overflows;
use crate::design::{NoiseBound, Quantized};
use crate::lwe::Scheme;

/// A certified γ₁ keeps this share of itself away from both edges, since the edges, the norms and γ₁x are all rounded.
pub(super) const CLEARANCE: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reliability {
    Reliable,
    NotReliable,
    /// The design might pass, but not on numbers that can be trusted.
    Unknown,
}

impl Reliability {
    /// `None` for unknown.
    pub fn as_bool(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self == Self::Reliable)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The largest error ē of a decrypted integer.
    pub error_bound: f64,
    /// The errors cannot upset the loop while γ₁‖v‖ > h₁. There is none unless Ā is Schur.
    pub h1: Option<f64>,
    /// Nothing overflows while γ₁‖v‖∞ < h₂.
    pub h2: f64,
    pub gain_fits: bool,
    pub reliability: Reliability,
    /// Half the plaintext modulus. A value of this size overflows.
    half_range: f64,
}

/// Where a γ₁ lies for one state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Below,
    Inside,
    Above,
}

/// How the log₂t − 1 bits of a plaintext's size are spent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BitBudget {
    /// log₂h₁: what it takes to outweigh the errors.
    pub floor: f64,
    /// Negative for a closed window.
    pub margin: f64,
    /// log₂(t/(2h₂)): room for the product with F̌.
    pub product: f64,
    /// log₂ē, where there is any error.
    pub error: Option<f64>,
}

impl Bounds {
    pub fn new(quantized: &Quantized, scheme: &Scheme, noise: NoiseBound) -> Self {
        let error_bound = noise.error_bound(scheme, &quantized.sizes);
        let half_range = scheme.t().size() / 2.0;
        let h1 = quantized.floor(error_bound);
        let h2 = (half_range - error_bound) / quantized.row_sum.max(1.0) - 0.5;
        let gain_fits = !overflows(scheme.t(), quantized.largest_entry);

        let cautious = quantized.cautious_floor(error_bound);
        let survives_rounding = cautious.is_some_and(|floor| floor * (1.0 + 4.0 * CLEARANCE) < h2);
        let reliability = if !gain_fits || quantized.is_unstable() || h1.unwrap_or(0.0) >= h2 {
            Reliability::NotReliable
        } else if survives_rounding {
            Reliability::Reliable
        } else {
            Reliability::Unknown
        };
        Self { error_bound, h1, h2, gain_fits, reliability, half_range }
    }

    /// Whether rounding removes all the noise, so that a decrypted value is exactly Ǩv̌.
    pub fn is_exact(&self) -> bool {
        self.error_bound == 0.0
    }

    /// log₂(h₂/h₁), which has no value when h₁ = 0 or h₂ ≤ 0.
    pub fn margin_bits(&self) -> Option<f64> {
        Some(self.h2.log2() - self.h1?.log2()).filter(|bits| bits.is_finite())
    }

    /// The margin of a reliable design, which is without limit where h₁ = 0.
    pub fn reliable_margin(&self) -> Option<f64> {
        (self.reliability == Reliability::Reliable).then(|| self.margin_bits().unwrap_or(f64::INFINITY))
    }

    /// By how many bits the window is closed. Where the noise alone fills the range, by how many t falls short.
    pub fn shortfall_bits(&self, quantized: &Quantized) -> f64 {
        let needed = || quantized.largest_decryption(self.h1.unwrap_or(0.0), self.error_bound) / self.half_range;
        self.margin_bits().map_or_else(|| needed().log2(), |margin| -margin)
    }

    pub fn bit_budget(&self) -> Option<BitBudget> {
        Some(BitBudget {
            floor: self.h1?.log2(),
            margin: self.margin_bits()?,
            product: (self.half_range / self.h2).log2(),
            error: (self.error_bound > 0.0).then(|| self.error_bound.log2()),
        })
    }

    /// The window's edges for a state with these norms. The lower one is infinite where there is no h₁.
    pub fn window(&self, norm: f64, peak: f64) -> (f64, f64) {
        (self.h1.map_or(f64::INFINITY, |h1| if h1 == 0.0 { 0.0 } else { h1 / norm }), self.h2 / peak)
    }

    pub fn place(&self, gamma1: f64, norm: f64, peak: f64) -> Place {
        let (lower, upper) = self.window(norm, peak);
        if gamma1 * (1.0 + CLEARANCE / 2.0) >= upper {
            Place::Above
        } else if gamma1 > lower {
            Place::Inside
        } else {
            Place::Below
        }
    }

    /// The ‖x‖ inside which a constant γ₁ has no guarantee.
    pub fn static_radius(&self, gamma1: f64) -> Option<f64> {
        Some(self.h1? / gamma1)
    }

    /// The factor by which V is sure to shrink each step while γ₁‖x‖ = g.
    pub fn decay_rate(&self, quantized: &Quantized, g: f64) -> Option<f64> {
        let fall = quantized.quadratic(self.error_bound)?.fall(g);
        let decay = quantized.decay()?;
        let certified = self.reliability == Reliability::Reliable && fall > 0.0 && g < self.h2;
        certified.then(|| (1.0 - fall / decay.lyapunov.largest).max(0.0))
    }

    /// ε: the most that a run which holds γ₁‖v‖ = g can differ from the original loop, as a share of that loop's v.
    pub fn distance(&self, quantized: &Quantized, g: f64) -> Option<f64> {
        let h1 = self.h1.filter(|h1| self.reliability == Reliability::Reliable && *h1 < g && g < self.h2)?;
        Some(quantized.small_gain()?.distance(h1, g))
    }
}
