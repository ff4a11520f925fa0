//! A loop with its settings, and the bounds and the security that follow.

use crate::design::{Bounds, Certificate, Feedback, Quantized, Reliability, Settings, Symbols};
use crate::lwe::{ParameterError, Scheme, Security, Shape};
use std::sync::Arc;
#[cfg(any(feature = "gui", test))]
use {
    crate::design::Gamma0,
    crate::lwe::{Parameters, SchemeKind},
};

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
        scheme.check_shape(feedback.shape())?;
        let quantized = feedback.quantized(settings.certificate, settings.gamma0);
        let bounds = quantized.as_ref().map(|quantized| Bounds::new(quantized, &scheme, settings.noise));
        Ok(Self { feedback: feedback.clone(), settings, scheme, quantized, bounds, security: Security::of(&scheme) })
    }

    /// The quantized loop and its bounds, where there is a γ₀.
    pub fn solved(&self) -> Option<(&Quantized, &Bounds)> {
        self.quantized.as_deref().zip(self.bounds.as_ref())
    }

    pub fn reliability(&self) -> Reliability {
        self.bounds.map_or(Reliability::NotReliable, |bounds| bounds.reliability)
    }

    pub fn symbols(&self) -> Symbols {
        self.settings.certificate.symbols()
    }

    pub fn covers_disturbances(&self) -> bool {
        self.settings.certificate.description().covers_disturbances
    }

    pub fn is_reliable(&self) -> bool {
        self.reliability() == Reliability::Reliable
    }

    /// The width of the window for γ₁, log₂(h₂/h₁).
    pub fn margin_bits(&self) -> Option<f64> {
        self.bounds?.margin_bits()
    }

    /// Above this γ₀ the quantized loop is sure to be stable. Only the paper's certificate gives one.
    pub fn gamma0_lower(&self) -> Option<f64> {
        self.feedback.gamma0_lower().filter(|_| self.settings.certificate == Certificate::Lyapunov)
    }

    /// Below this γ₀, Ǩ cannot overflow. There is no limit for K = 0.
    pub fn gamma0_upper(&self) -> Option<f64> {
        Some((self.scheme.t().size() - 1.0) / (2.0 * self.largest_gain())).filter(|limit| limit.is_finite())
    }

    /// ‖K‖max, in the certificate's units.
    pub fn largest_gain(&self) -> f64 {
        self.feedback.scaled(self.settings.certificate).gain.amax()
    }

    /// The same loop and encryption under another certificate, if that applies. A γ₀ that was fixed for one certificate
    /// means nothing in the other's units, so it becomes automatic.
    #[cfg(any(feature = "gui", test))]
    pub fn under(&self, certificate: Certificate) -> Option<Self> {
        if certificate == self.settings.certificate {
            return Some(self.clone());
        }
        let applies = certificate.applies_to(&self.feedback.wiring);
        let settings = Settings { certificate, gamma0: Gamma0::Auto, ..self.settings };
        applies.then(|| Self::new(&self.feedback, settings).ok()).flatten()
    }

    /// The same moduli, base and noise on another scheme, with the nearest key length that it can use.
    #[cfg(any(feature = "gui", test))]
    pub fn on_scheme(&self, kind: SchemeKind) -> Option<Self> {
        if kind == self.scheme.kind {
            return Some(self.clone());
        }
        let n = kind.dimension_for(self.scheme.n, self.shape().signals);
        let parameters = Parameters { kind, n, ..self.settings.parameters };
        Self::new(&self.feedback, Settings { parameters, ..self.settings }).ok()
    }

    /// How many signals go to the server, and how many results come back.
    pub fn shape(&self) -> Shape {
        self.feedback.shape()
    }

    /// The size of the gain's ciphertexts.
    pub fn gain_bytes(&self) -> u64 {
        self.scheme.gain_bytes(self.shape())
    }

    /// How many ciphertexts cross the wire in a step.
    pub fn ciphertexts_per_step(&self) -> usize {
        self.scheme.ciphertexts_per_step(self.shape())
    }
}
