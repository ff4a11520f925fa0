//! The encoder, the error bound, the bounds on both quantization gains, the verdict and the tuner.

mod bounds;
mod certificate;
mod decay;
pub mod encoder;
mod error_bound;
mod explanation;
mod feedback;
mod map;
mod mend;
mod published;
mod quantized;
mod rule;
mod settings;
mod sweep;
mod tuner;

#[cfg(test)]
mod tests;

pub use bounds::{BitBudget, Bounds, Place, Verdict};
pub use certificate::Status;
pub use error_bound::{MAX_LOG2_FAILURE, NoiseBound};
pub use explanation::{Quantity, SYMBOLS};
pub use feedback::Feedback;
pub use map::{DesignMap, MapAxis, MapCell};
pub use published::DIFFERENCES;
pub use quantized::Quantized;
pub use rule::{GAMMA1_CAP, Gamma1Law, Gamma1Rule};
pub use settings::{Change, GAMMA0_RANGE, Gamma0, Preset, Settings};
pub use sweep::{Gamma0Sample, gamma0_range, sweep_gamma0};
pub use tuner::{Candidate, DEFAULT_MARGIN_BITS, Goal, tune};

use crate::lwe::{ParameterError, Scheme, Security};
use std::sync::Arc;

/// A feedback loop with its encryption and quantization settings, judged.
#[derive(Clone, Debug)]
pub struct Design {
    pub feedback: Arc<Feedback>,
    pub settings: Settings,
    pub scheme: Scheme,
    /// The gain as the server applies it. `None` when `Auto` finds no γ₀.
    pub quantized: Option<Arc<Quantized>>,
    /// Present whenever `quantized` is.
    pub bounds: Option<Bounds>,
    pub security: Security,
}

impl Design {
    pub fn new(feedback: &Arc<Feedback>, settings: Settings) -> Result<Self, ParameterError> {
        let scheme = settings.parameters.setup()?;
        let quantized = feedback.quantized(settings.gamma0);
        let bounds = quantized.as_ref().map(|quantized| Bounds::new(quantized, &scheme, settings.noise));
        Ok(Self { feedback: feedback.clone(), settings, scheme, quantized, bounds, security: Security::of(&scheme) })
    }

    /// The quantized loop and its bounds, where there is a γ₀.
    pub fn solved(&self) -> Option<(&Quantized, &Bounds)> {
        self.quantized.as_deref().zip(self.bounds.as_ref())
    }

    pub fn verdict(&self) -> Verdict {
        self.bounds.map_or(Verdict::NotReliable, |bounds| bounds.verdict)
    }

    /// log₂(h₂/h₁).
    pub fn margin_bits(&self) -> Option<f64> {
        self.bounds?.margin_bits()
    }

    /// Below this γ₀, F̌ cannot overflow. There is no limit for F = 0.
    pub fn gamma0_upper(&self) -> Option<f64> {
        Some((self.scheme.t().size() - 1.0) / (2.0 * self.feedback.gain.amax())).filter(|limit| limit.is_finite())
    }

    /// The size of the gain's ciphertexts.
    pub fn gain_bytes(&self) -> u64 {
        self.scheme.gain_bytes(self.feedback.gain.len())
    }

    /// How many ciphertexts cross the wire in a step.
    pub fn ciphertexts_per_step(&self) -> usize {
        self.feedback.plant.states() + self.feedback.plant.inputs()
    }

    /// The bytes that cross the wire in a step.
    pub fn traffic_bytes(&self) -> u64 {
        self.ciphertexts_per_step() as u64 * self.scheme.ciphertext_bytes()
    }
}
