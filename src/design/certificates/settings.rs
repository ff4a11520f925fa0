//! The choices that the verdict depends on, beside the plant and its gain.

use super::description::Description;
use super::{lyapunov, small_gain};
use crate::design::{NoiseBound, Symbols};
use crate::lwe::Parameters;
use crate::notation::{integer, number, power_of_two};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;
#[cfg(any(feature = "gui", test))]
use {crate::control::Wiring, crate::lwe::SchemeKind};

/// A fixed γ₀ stays in this range, so that γ₀γ₁ is a finite float.
pub const GAMMA0_RANGE: RangeInclusive<f64> = 1e-30..=1e30;

/// How the gain's quantization gain is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Gamma0 {
    /// The smallest power of two that changes the gain by less than 1%, and the loop hardly at all.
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

/// The argument by which a loop is shown to stay stable under rounding and noise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Certificate {
    /// The paper's: V = xᵀP̄x falls at each step. It needs the server's vector to be the whole state.
    Lyapunov,
    /// The errors stay small beside the signals, however the loop amplifies them. It covers every loop.
    SmallGain,
}

impl Certificate {
    pub const ALL: [Self; 2] = [Self::Lyapunov, Self::SmallGain];

    pub fn description(self) -> &'static Description {
        match self {
            Self::Lyapunov => &lyapunov::DESCRIPTION,
            Self::SmallGain => &small_gain::DESCRIPTION,
        }
    }

    pub fn symbols(self) -> Symbols {
        self.description().symbols
    }

    #[cfg(any(feature = "gui", test))]
    pub fn applies_to(self, wiring: &Wiring) -> bool {
        wiring.is_plain() || !self.description().needs_plain_loop
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub parameters: Parameters,
    pub gamma0: Gamma0,
    pub noise: NoiseBound,
    pub certificate: Certificate,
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
    pub fn describe(&self) -> [(&'static str, String); 9] {
        let p = &self.parameters;
        [
            ("Scheme", p.kind.title().to_owned()),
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
        let mut changes: Vec<Change> =
            pairs.filter(|(old, new)| old != new).map(|((name, from), (_, to))| Change { name, from, to }).collect();
        if self.certificate != next.certificate {
            let [from, to] = [self, next].map(|settings| settings.certificate.description().title.to_owned());
            changes.push(Change { name: "Certificate", from, to });
        }
        changes
    }
}

/// Ready-made parameters. A secure set depends on the plant, so it comes from the tuner instead.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg(any(feature = "gui", test))]
pub enum Preset {
    /// Numbers small enough to follow by hand.
    Tiny,
    /// The same on the ring, with eight coefficients.
    TinyRing,
    Paper,
}

#[cfg(any(feature = "gui", test))]
impl Preset {
    pub fn parameters(self) -> Parameters {
        match self {
            Self::TinyRing => Parameters { kind: SchemeKind::Ring, n: 8, ..Self::Tiny.parameters() },
            Self::Tiny => {
                Parameters { kind: SchemeKind::Lwe, n: 2, log2_t: 12, log2_q: 16, sigma: 1.0, log2_base: 2, kappa: 3.0 }
            }
            Self::Paper => Parameters::PAPER,
        }
    }
}
