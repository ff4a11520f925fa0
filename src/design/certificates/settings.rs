//! The choices that the verdict depends on, beside the plant and its gain.

use crate::design::NoiseBound;
use crate::lwe::{Parameters, SchemeKind};
use crate::notation::{integer, number, power_of_two};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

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
    /// The errors come back round the loop smaller than they went in. It covers every loop.
    SmallGain,
}

impl Certificate {
    pub const ALL: [Self; 2] = [Self::Lyapunov, Self::SmallGain];

    /// As the project file spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lyapunov => "Lyapunov",
            Self::SmallGain => "SmallGain",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Lyapunov => "Lyapunov",
            Self::SmallGain => "Small gain",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::Lyapunov => {
                "The paper's certificate: a Lyapunov function falls at each step. It needs the whole state measured, \
                 with no memory, reference or delay, and it depends on the units of the states."
            }
            Self::SmallGain => {
                "Covers every loop, with references, loads and noise, and bounds each run's distance from the original. \
                 It chooses its own units, and starts with an automatic γ₀."
            }
        }
    }

    /// The letter for the matrix that the server holds.
    pub fn gain_letter(self) -> &'static str {
        match self {
            Self::Lyapunov => "F",
            Self::SmallGain => "K",
        }
    }

    /// The letter for the vector that is encrypted at each step.
    pub fn signal_letter(self) -> &'static str {
        match self {
            Self::Lyapunov => "x",
            Self::SmallGain => "v",
        }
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
            let [from, to] = [self, next].map(|settings| settings.certificate.title().to_owned());
            changes.push(Change { name: "Certificate", from, to });
        }
        changes
    }
}

/// Ready-made parameters. A secure set depends on the plant, so it comes from the tuner instead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Preset {
    /// Numbers small enough to follow by hand.
    Tiny,
    /// The same on the ring, with eight coefficients.
    TinyRing,
    Paper,
}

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
