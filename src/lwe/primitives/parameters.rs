//! The parameters p = (n, t, q, σ, ν, d) and κ, and the sizes that follow from them.

use crate::lwe::{Gadget, KeyMode, Modulus, Plaintext};
use crate::notation::power_of_two;
use serde::{Deserialize, Serialize};

pub const MAX_DIMENSION: usize = 16384;
pub const MAX_LOG2_MODULUS: u32 = 64;
pub const MAX_LOG2_BASE: u32 = 32;
/// Keeps a noise sample inside an `i64`.
const LARGEST_NOISE: f64 = (1u64 << 62) as f64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum SchemeKind {
    /// The paper's: a vector for each signal, and a matrix for each entry of the gain.
    #[default]
    Lwe,
    /// The same on polynomials, with the signals in one and the gain in a few.
    Ring,
}

impl SchemeKind {
    pub const ALL: [Self; 2] = [Self::Lwe, Self::Ring];

    /// As a project file has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lwe => "Lwe",
            Self::Ring => "Ring",
        }
    }

    /// As a heading.
    pub fn title(self) -> &'static str {
        match self {
            Self::Lwe => "The paper's",
            Self::Ring => "Ring",
        }
    }

    /// In a sentence.
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Lwe => "the paper's scheme",
            Self::Ring => "the ring scheme",
        }
    }

    #[cfg(any(feature = "gui", test))]
    pub fn summary(self) -> &'static str {
        match self {
            Self::Lwe => {
                "A vector for each signal, and a matrix for each gain entry. Easy to follow, and large once secure."
            }
            Self::Ring => "All the signals in one polynomial, and the gain in a few. Small and fast at 128 bits.",
        }
    }

    pub fn technical_name(self) -> &'static str {
        match self {
            Self::Lwe => "LWE",
            Self::Ring => "Ring-LWE",
        }
    }

    /// What the security estimate takes for granted of this scheme, beyond LWE.
    pub fn assumption(self) -> Option<&'static str> {
        (self == Self::Ring)
            .then_some("As is usual, the estimate assumes that the ring's structure gives an attacker nothing.")
    }

    /// The smallest key length, from `wanted` up, that this scheme can use with this many signals.
    pub fn dimension_for(self, wanted: usize, signals: usize) -> usize {
        match self {
            Self::Lwe => wanted.clamp(1, MAX_DIMENSION),
            Self::Ring => wanted.max(signals).clamp(2, MAX_DIMENSION).next_power_of_two(),
        }
    }

    /// Up to `count` key lengths that this scheme can use with this many signals, reaching at least to `present`.
    pub fn dimensions_to_try(self, present: usize, signals: usize, count: usize) -> Vec<usize> {
        match self {
            Self::Lwe => (1..=count).map(|index| index * 32 * present.div_ceil(32 * count)).collect(),
            Self::Ring => {
                (self.dimension_for(1, signals).ilog2()..=MAX_DIMENSION.ilog2()).map(|power| 1 << power).collect()
            }
        }
    }

    /// Whether this scheme has these keys, and if not, why.
    pub fn check_keys(self, keys: KeyMode) -> Result<(), &'static str> {
        if self == Self::Ring && keys == KeyMode::Update {
            return Err("Update keys belong to the paper's scheme alone; with the ring scheme, choose Translate");
        }
        Ok(())
    }
}

/// The parameters as a user states them, not yet checked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    pub kind: SchemeKind,
    /// The length of the key. On the ring it is N, the number of coefficients.
    pub n: usize,
    pub log2_t: u32,
    pub log2_q: u32,
    pub sigma: f64,
    /// The bits of one digit, log₂ν.
    pub log2_base: u32,
    /// The noise is cut off at κσ.
    pub kappa: f64,
}

/// The size of the product w = K·v.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// n_v: the columns of K.
    pub signals: usize,
    /// n_w: the rows of K.
    pub results: usize,
}

impl Shape {
    /// Of a gain given as rows.
    pub fn of(gain: &[Vec<Plaintext>]) -> Self {
        Self { signals: gain.first().map_or(0, Vec::len), results: gain.len() }
    }

    pub fn entries(self) -> usize {
        self.signals * self.results
    }
}

/// Names one field of [`Parameters`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Parameter {
    Dimension,
    PlaintextModulus,
    CiphertextModulus,
    Sigma,
    Base,
    Kappa,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct ParameterError {
    pub parameter: Parameter,
    pub message: String,
}

impl Parameters {
    /// The paper's example.
    pub const PAPER: Self =
        Self { kind: SchemeKind::Lwe, n: 7, log2_t: 40, log2_q: 40, sigma: 4.0, log2_base: 1, kappa: 6.0 };

    /// The paper's Setup.
    pub fn setup(self) -> Result<Scheme, ParameterError> {
        let fault = |parameter, message: String| Err(ParameterError { parameter, message });
        if !(1..=MAX_DIMENSION).contains(&self.n) {
            return fault(Parameter::Dimension, format!("n must be from 1 to {MAX_DIMENSION}"));
        }
        let usable = self.kind.dimension_for(self.n, 1);
        if usable != self.n {
            let message =
                format!("the ring scheme needs a power of two from 2 up, and n is {}; raise n to {usable}", self.n);
            return fault(Parameter::Dimension, message);
        }
        if !(1..=MAX_LOG2_MODULUS).contains(&self.log2_q) {
            return fault(Parameter::CiphertextModulus, format!("log₂q must be from 1 to {MAX_LOG2_MODULUS}"));
        }
        if self.log2_t == 0 {
            return fault(Parameter::PlaintextModulus, "log₂t must be at least 1".to_owned());
        }
        if self.log2_t > self.log2_q {
            let (t, q) = (power_of_two(self.log2_t), power_of_two(self.log2_q));
            let message = format!("the plaintext modulus t = {t} is above q = {q}; lower t or raise q");
            return fault(Parameter::PlaintextModulus, message);
        }
        if !(1..=MAX_LOG2_BASE).contains(&self.log2_base) {
            return fault(Parameter::Base, format!("log₂ν must be from 1 to {MAX_LOG2_BASE}"));
        }
        if !(1.0..f64::INFINITY).contains(&self.kappa) {
            return fault(Parameter::Kappa, "the tail κ must be at least 1".to_owned());
        }
        if !(self.sigma > 0.0 && self.sigma * self.kappa <= LARGEST_NOISE) {
            return fault(Parameter::Sigma, "σ must be positive, with κσ at most 2⁶²".to_owned());
        }
        Ok(Scheme(self))
    }

    /// Whether a gain of this shape can be encrypted.
    pub fn check_shape(&self, shape: Shape) -> Result<(), ParameterError> {
        if self.kind == SchemeKind::Lwe || shape.signals <= self.n {
            return Ok(());
        }
        let message = format!(
            "n = {} is below the {} signals that the ring scheme packs into one polynomial; raise n to {}",
            self.n,
            shape.signals,
            self.kind.dimension_for(self.n, shape.signals)
        );
        Err(ParameterError { parameter: Parameter::Dimension, message })
    }
}

/// Parameters that passed [`Parameters::setup`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scheme(Parameters);

impl std::ops::Deref for Scheme {
    type Target = Parameters;

    fn deref(&self) -> &Parameters {
        &self.0
    }
}

impl Scheme {
    pub fn t(&self) -> Modulus {
        Modulus::with_bits(self.log2_t)
    }

    pub fn q(&self) -> Modulus {
        Modulus::with_bits(self.log2_q)
    }

    /// log₂(q/t): how far a message sits above the noise.
    pub fn scale_bits(&self) -> u32 {
        self.log2_q - self.log2_t
    }

    /// (q/t)·message, modulo 2⁶⁴.
    pub fn stretch(&self, message: Plaintext) -> u64 {
        (message as u64) << self.scale_bits()
    }

    /// ⌈(t/q)·phase⌋, in (−t/2, t/2].
    pub fn shrink(&self, phase: Plaintext) -> Plaintext {
        let half_step = (1 << self.scale_bits()) >> 1;
        self.t().centre(phase.signum() * ((phase.abs() + half_step) >> self.scale_bits()))
    }

    /// The base ν of the digits.
    pub fn base(&self) -> f64 {
        (1u64 << self.log2_base) as f64
    }

    /// The number d of digits in a word.
    pub fn digits(&self) -> usize {
        self.log2_q.div_ceil(self.log2_base) as usize
    }

    pub fn gadget(&self) -> Gadget {
        Gadget::covering(self.log2_q, self.log2_base)
    }

    /// The largest noise that is ever drawn, κσ.
    pub fn noise_limit(&self) -> f64 {
        self.kappa * self.sigma
    }
}
