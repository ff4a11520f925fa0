//! The choices that the verdict depends on, beside the plant and its gain.

use super::NoiseBound;
use crate::lwe::Parameters;
use crate::notation::{integer, number, power_of_two};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// A fixed γ₀ stays in this range, so that γ₀γ₁ is a finite float.
pub const GAMMA0_RANGE: RangeInclusive<f64> = 1e-30..=1e30;

/// How the gain's quantization gain is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Gamma0 {
    /// The smallest power of two that changes the gain and its cost by less than 1%.
    Auto,
    Fixed(f64),
}

impl Gamma0 {
    pub fn describe(self) -> String {
        match self {
            Self::Auto => "automatic".to_owned(),
            Self::Fixed(value) => crate::notation::significant(value, 6),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub parameters: Parameters,
    pub gamma0: Gamma0,
    pub noise: NoiseBound,
}

/// One setting that differs, in words.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub name: &'static str,
    pub from: String,
    pub to: String,
}

impl Settings {
    /// Each setting by name, as text.
    pub fn describe(&self) -> [(&'static str, String); 8] {
        let p = &self.parameters;
        [
            ("Key length n", integer(p.n as i128)),
            ("Plaintext modulus t", power_of_two(p.log2_t)),
            ("Ciphertext modulus q", power_of_two(p.log2_q)),
            ("Noise width σ", number(p.sigma)),
            ("Digit base ν", power_of_two(p.log2_base)),
            ("Noise tail κ", number(p.kappa)),
            ("Gain scale γ₀", self.gamma0.describe()),
            ("Error bound", self.noise.describe()),
        ]
    }

    pub fn changes_to(&self, next: &Self) -> Vec<Change> {
        let pairs = self.describe().into_iter().zip(next.describe());
        pairs.filter(|(old, new)| old != new).map(|((name, from), (_, to))| Change { name, from, to }).collect()
    }
}

/// Ready-made parameters. A secure set depends on the plant, so it comes from the tuner instead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Preset {
    /// Numbers small enough to follow by hand.
    Tiny,
    Paper,
}

impl Preset {
    pub fn parameters(self) -> Parameters {
        match self {
            Self::Tiny => Parameters { n: 2, log2_t: 12, log2_q: 16, sigma: 1.0, log2_base: 2, kappa: 3.0 },
            Self::Paper => Parameters::PAPER,
        }
    }
}
