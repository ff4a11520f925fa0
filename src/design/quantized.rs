//! The loop with its gain rounded by one γ₀: everything the certificate needs that does not depend on the encryption.

use super::Feedback;
use super::decay::{Decay, ErrorSizes, Quadratic};
use super::encoder::{decode, encode};
use crate::control::{Matrix, Pole, eigenvalues, spectral_radius};

#[derive(Clone, Debug)]
pub struct Quantized {
    pub gamma0: f64,
    /// F̌ = ⌈γ₀F⌋, as whole floats.
    pub encoded_gain: Matrix,
    /// F̄ = F̌/γ₀.
    pub gain: Matrix,
    /// The eigenvalues of Ā_c = A + BF̄, or none where they could not be computed.
    pub poles: Vec<Pole>,
    /// ρ(Ā_c).
    pub radius: Option<f64>,
    /// ‖F̌‖max.
    pub largest_entry: f64,
    /// R: the largest absolute row sum of F̌.
    pub row_sum: f64,
    /// Present where Ā_c is Schur and its Lyapunov equation was solved.
    pub decay: Option<Decay>,
}

/// F̄.
pub(super) fn rounded_gain(gain: &Matrix, gamma0: f64) -> Matrix {
    gain.map(|entry| decode(gamma0, encode(gamma0, entry)))
}

impl Quantized {
    pub fn new(feedback: &Feedback, gamma0: f64) -> Self {
        let encoded_gain = feedback.gain.map(|entry| encode(gamma0, entry));
        let gain = rounded_gain(&feedback.gain, gamma0);
        let closed = feedback.plant.closed_loop(&gain);
        let poles = eigenvalues(&closed).unwrap_or_default();
        let radius = (!poles.is_empty()).then(|| spectral_radius(&poles));
        let decay =
            radius.filter(|radius| *radius < 1.0).and_then(|_| Decay::new(&feedback.plant, &gain, &feedback.q_bar));
        let (largest_entry, row_sum) = (encoded_gain.amax(), encoded_gain.abs().column_sum().max());
        Self { gamma0, encoded_gain, gain, poles, radius, largest_entry, row_sum, decay }
    }

    /// D_x and D_u: the largest ‖δ_x‖ and ‖δ_u‖ at γ₁ = 1, for the error bound ē.
    pub fn error_sizes(&self, error_bound: f64) -> ErrorSizes {
        let (inputs, states) = self.gain.shape();
        ErrorSizes { state: (states as f64).sqrt() / 2.0, input: (inputs as f64).sqrt() * error_bound / self.gamma0 }
    }

    pub fn quadratic(&self, error_bound: f64) -> Option<Quadratic> {
        self.decay.as_ref()?.quadratic(self.error_sizes(error_bound))
    }

    /// M: the largest honest decryption, when no entry of γ₁x is larger than `scaled_peak`.
    pub fn largest_decryption(&self, scaled_peak: f64, error_bound: f64) -> f64 {
        self.row_sum * (scaled_peak + 0.5) + error_bound
    }
}
