//! The parameters p = (n, t, q, σ, ν, d) and κ, and the sizes that follow from them.

use super::{Gadget, Modulus, Plaintext};
use crate::notation::power_of_two;

pub const MAX_DIMENSION: usize = 16384;
pub const MAX_LOG2_MODULUS: u32 = 64;
pub const MAX_LOG2_BASE: u32 = 32;
/// Keeps a noise sample inside an `i64`.
const LARGEST_NOISE: f64 = (1u64 << 62) as f64;

/// The parameters as a user states them, not yet checked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    /// The length of the key.
    pub n: usize,
    pub log2_t: u32,
    pub log2_q: u32,
    pub sigma: f64,
    /// log₂ν.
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
    pub const PAPER: Self = Self { n: 7, log2_t: 40, log2_q: 40, sigma: 4.0, log2_base: 1, kappa: 6.0 };

    /// The paper's Setup.
    pub fn setup(self) -> Result<Scheme, ParameterError> {
        let fault = |parameter, message: String| Err(ParameterError { parameter, message });
        if !(1..=MAX_DIMENSION).contains(&self.n) {
            return fault(Parameter::Dimension, format!("n must be from 1 to {MAX_DIMENSION}"));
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

    /// ν.
    pub fn base(&self) -> f64 {
        (1u64 << self.log2_base) as f64
    }

    /// d.
    pub fn digits(&self) -> usize {
        self.log2_q.div_ceil(self.log2_base) as usize
    }

    pub fn gadget(&self) -> Gadget {
        Gadget::new(self.log2_base, self.digits())
    }

    /// (n+1)·d: the columns of one gain entry's ciphertext.
    pub fn gain_columns(&self) -> usize {
        (self.n + 1) * self.digits()
    }

    /// κσ.
    pub fn noise_limit(&self) -> f64 {
        self.kappa * self.sigma
    }

    pub fn word_bytes(&self) -> u64 {
        if self.log2_q <= 32 { 4 } else { 8 }
    }

    pub fn key_bytes(&self) -> u64 {
        self.n as u64 * self.word_bytes()
    }

    pub fn ciphertext_bytes(&self) -> u64 {
        (self.n as u64 + 1) * self.word_bytes()
    }

    /// How many words the ciphertexts of a gain have.
    pub fn gain_words(&self, shape: Shape) -> u64 {
        shape.entries() as u64 * self.gain_columns() as u64 * (self.n as u64 + 1)
    }

    /// The size of the ciphertexts of a gain with this many entries.
    pub fn gain_bytes(&self, entries: usize) -> u64 {
        entries as u64 * self.gain_columns() as u64 * self.ciphertext_bytes()
    }
}
