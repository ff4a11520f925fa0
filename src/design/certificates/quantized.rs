//! The loop with its gain rounded by one γ₀: everything a certificate needs that does not depend on the encryption.

use super::lyapunov::{Decay, ErrorSizes, Quadratic};
use super::small_gain::{SmallGain, error_path};
use crate::control::{AugmentedPlant, FrequencyResponse, Matrix, Plant, Pole, Weight, eigenvalues, spectral_radius};
use crate::design::Units;
use crate::design::encoder::{decode, encode, wrap};
use crate::lwe::{GainSizes, Modulus, Plaintext, Shape};
use std::sync::Arc;

/// The loop in a certificate's units. Under the paper's, they are the user's own.
#[derive(Clone, Debug)]
pub struct Scaled {
    pub units: Units,
    /// K, not rounded.
    pub gain: Matrix,
    pub augmented: AugmentedPlant,
}

#[derive(Clone, Debug)]
pub struct Quantized {
    pub scaled: Arc<Scaled>,
    pub gamma0: f64,
    /// The encoded gain Ǩ = ⌈γ₀K⌋, as whole floats.
    pub encoded_gain: Matrix,
    /// The rounded gain K̄ = Ǩ/γ₀.
    pub gain: Matrix,
    /// The eigenvalues of Ā = 𝒜 + ℬK̄𝒞, or none where they could not be computed.
    pub poles: Vec<Pole>,
    /// The spectral radius of the loop with the rounded gain.
    pub radius: Option<f64>,
    /// The largest absolute entry of Ǩ.
    pub largest_entry: f64,
    /// R: the largest absolute row sum of Ǩ.
    pub row_sum: f64,
    /// What the noise of a product depends on.
    pub sizes: GainSizes,
    /// Present where Ā is Schur and the certificate's equation was solved.
    pub proof: Option<Proof>,
}

#[derive(Clone, Debug)]
pub enum Proof {
    Lyapunov(Decay),
    SmallGain(SmallGain),
}

/// The largest honest decryption M, for a gain whose largest absolute row sum is R.
pub fn largest_decryption(row_sum: f64, scaled_peak: f64, error_bound: f64) -> f64 {
    row_sum * (scaled_peak + 0.5) + error_bound
}

/// The gain K̄ that remains after encoding and decoding.
pub(super) fn rounded_gain(gain: &Matrix, gamma0: f64) -> Matrix {
    gain.map(|entry| decode(gamma0, encode(gamma0, entry)))
}

impl Quantized {
    pub(super) fn unproved(scaled: Arc<Scaled>, gamma0: f64) -> Self {
        let encoded_gain = scaled.gain.map(|entry| encode(gamma0, entry));
        let gain = rounded_gain(&scaled.gain, gamma0);
        let shape = Shape { signals: gain.ncols(), results: gain.nrows() };
        let poles = eigenvalues(&scaled.augmented.closed(&gain)).unwrap_or_default();
        Self {
            scaled,
            gamma0,
            radius: (!poles.is_empty()).then(|| spectral_radius(&poles)),
            largest_entry: encoded_gain.amax(),
            row_sum: encoded_gain.abs().column_sum().max(),
            sizes: GainSizes::new(shape, |row, column| encoded_gain[(row, column)]),
            encoded_gain,
            gain,
            poles,
            proof: None,
        }
    }

    pub(super) fn prove_decay(&mut self, plant: &Plant, q_bar: &Weight) {
        if self.is_schur() {
            self.proof = Decay::new(plant, &self.gain, q_bar).map(Proof::Lyapunov);
        }
    }

    pub(super) fn prove_small_gain(&mut self) {
        if self.is_schur() {
            let Scaled { augmented, gain: exact, .. } = &*self.scaled;
            self.proof = SmallGain::new(augmented, exact, &self.gain, &self.poles).map(Proof::SmallGain);
        }
    }

    fn is_schur(&self) -> bool {
        self.radius.is_some_and(|radius| radius < 1.0)
    }

    pub fn is_unstable(&self) -> bool {
        self.radius.is_some_and(|radius| radius >= 1.0)
    }

    /// The rows of Ǩ modulo t, as they are encrypted.
    pub fn plaintext_gain(&self, t: Modulus) -> Vec<Vec<Plaintext>> {
        self.encoded_gain.row_iter().map(|row| row.iter().map(|entry| wrap(t, *entry)).collect()).collect()
    }

    pub fn units(&self) -> &Units {
        &self.scaled.units
    }

    pub fn decay(&self) -> Option<&Decay> {
        if let Some(Proof::Lyapunov(decay)) = &self.proof { Some(decay) } else { None }
    }

    pub fn small_gain(&self) -> Option<&SmallGain> {
        if let Some(Proof::SmallGain(small_gain)) = &self.proof { Some(small_gain) } else { None }
    }

    /// T: how the loop passes an error in w back to v.
    pub fn error_path(&self) -> FrequencyResponse {
        FrequencyResponse::with_poles(&error_path(&self.scaled.augmented, &self.gain), self.poles.clone())
    }

    /// h₁ for the error bound ē.
    pub fn floor(&self, error_bound: f64) -> Option<f64> {
        let floor = match self.proof.as_ref()? {
            Proof::Lyapunov(_) => self.quadratic(error_bound)?.root(),
            Proof::SmallGain(proof) => proof.floor(self.gain.nrows(), (error_bound + self.row_sum / 2.0) / self.gamma0),
        };
        floor.is_finite().then_some(floor)
    }

    /// A value that h₁ cannot exceed, whatever the rounding in its own computation. `None` where there is no such trust.
    pub fn cautious_floor(&self, error_bound: f64) -> Option<f64> {
        match self.proof.as_ref()? {
            Proof::Lyapunov(decay) if decay.is_trusted() => {
                let lambda = decay.lambda - decay.uncertainty;
                Some(Quadratic { lambda, ..self.quadratic(error_bound)? }.root())
            }
            Proof::Lyapunov(_) => None,
            // H was proved with room for rounding.
            Proof::SmallGain(_) => self.floor(error_bound),
        }
    }

    /// √V at the state ξ, which stays in range where V would not.
    pub fn lyapunov_root(&self, state: &[f64]) -> Option<f64> {
        Some(match self.proof.as_ref()? {
            Proof::Lyapunov(decay) => decay.lyapunov.root(state),
            Proof::SmallGain(proof) => proof.peak.root(state),
        })
    }

    /// D_x and D_u: the largest ‖δ_x‖ and ‖δ_u‖ at γ₁ = 1, for the error bound ē.
    pub fn error_sizes(&self, error_bound: f64) -> ErrorSizes {
        let (inputs, states) = self.gain.shape();
        ErrorSizes { state: (states as f64).sqrt() / 2.0, input: (inputs as f64).sqrt() * error_bound / self.gamma0 }
    }

    pub fn quadratic(&self, error_bound: f64) -> Option<Quadratic> {
        self.decay()?.quadratic(self.error_sizes(error_bound))
    }

    /// M: the largest honest decryption, when no entry of γ₁v is larger than `scaled_peak`.
    pub fn largest_decryption(&self, scaled_peak: f64, error_bound: f64) -> f64 {
        largest_decryption(self.row_sum, scaled_peak, error_bound)
    }
}
