//! ē: how far a decrypted integer can be from the exact product.

use crate::lwe::{GainSizes, Scheme};
use crate::notation::power_of_two;
use serde::{Deserialize, Serialize};

/// A likelier failure than 2⁻²⁰ a step would show up in ordinary runs.
pub const MAX_LOG2_FAILURE: i32 = -20;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum NoiseBound {
    /// The paper's Lemma 2, which always holds.
    WorstCase,
    /// Holds except with probability 2^log2_failure a step.
    Statistical {
        #[serde(deserialize_with = "unlikely_failure")]
        log2_failure: i32,
    },
}

fn unlikely_failure<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<i32, D::Error> {
    let exponent = i32::deserialize(deserializer)?;
    let fault = || format!("log2_failure is {exponent}; the failure probability must be 2^{MAX_LOG2_FAILURE} or less");
    if exponent <= MAX_LOG2_FAILURE { Ok(exponent) } else { Err(serde::de::Error::custom(fault())) }
}

impl NoiseBound {
    /// The statistical bound that the tuner and the fixes use.
    pub const STATISTICAL: Self = Self::Statistical { log2_failure: -64 };

    pub fn describe(self) -> String {
        match self {
            Self::WorstCase => "worst case".to_owned(),
            Self::Statistical { log2_failure } => format!("statistical, {} a step", power_of_two(log2_failure)),
        }
    }

    /// ē = ⌈(t/q)·e⌋.
    pub fn error_bound(self, scheme: &Scheme, gain: &GainSizes) -> f64 {
        (self.noise_bound(scheme, gain) * (scheme.t().size() / scheme.q().size())).round()
    }

    /// e: the bound on the noise in a product, before decryption scales it.
    pub fn noise_bound(self, scheme: &Scheme, gain: &GainSizes) -> f64 {
        let growth = scheme.noise_growth(gain);
        match self.deviations(gain.shape().results) {
            None => growth.worst,
            Some(z) => growth.worst.min(growth.certain + z * growth.deviation),
        }
    }

    /// z = √(2 ln(2n_w/p)).
    pub fn deviations(self, results: usize) -> Option<f64> {
        let Self::Statistical { log2_failure } = self else { return None };
        Some((2.0 * ((2.0 * results as f64).ln() - f64::from(log2_failure) * std::f64::consts::LN_2)).sqrt())
    }
}
