//! The loop with its gain rounded by one γ₀: everything the certificate needs that does not depend on the encryption.

use super::Feedback;
use super::encoder::{decode, encode};
use crate::control::{Lyapunov, Matrix, Pole, eigenvalues, solve_lyapunov, spectral_norm, spectral_radius};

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

/// How V = xᵀP̄x falls, and how strongly each error works against that.
#[derive(Clone, Debug)]
pub struct Decay {
    /// P̄.
    pub lyapunov: Lyapunov,
    /// λ = λ_min(Q̄).
    pub lambda: f64,
    /// How much of λ may be lost to P̄'s residual and to the rounding in computing it.
    pub uncertainty: f64,
    /// ‖Ā_cᵀP̄BF̄‖.
    pub state_cross: f64,
    /// ‖Ā_cᵀP̄B‖.
    pub input_cross: f64,
    /// ‖F̄ᵀBᵀP̄BF̄‖.
    state_square: f64,
    /// ‖BᵀP̄B‖.
    input_square: f64,
    /// ‖BᵀP̄BF̄‖.
    mixed: f64,
}

/// With g = γ₁‖x‖, V(k+1) − V(k) ≤ −(λ − 2b/g − c/g²)‖x‖².
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quadratic {
    pub lambda: f64,
    pub b: f64,
    pub c: f64,
}

impl Quadratic {
    /// h₁: the g above which V falls.
    pub fn root(&self) -> f64 {
        (self.b + self.b.hypot((self.lambda * self.c).sqrt())) / self.lambda
    }

    /// μ.
    pub fn fall(&self, g: f64) -> f64 {
        self.lambda - 2.0 * self.b / g - self.c / g / g
    }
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
        let decay = radius.filter(|radius| *radius < 1.0).and_then(|_| Decay::new(feedback, &gain, &closed));
        let (largest_entry, row_sum) = (encoded_gain.amax(), encoded_gain.abs().column_sum().max());
        Self { gamma0, encoded_gain, gain, poles, radius, largest_entry, row_sum, decay }
    }

    /// D_x and D_u: the largest ‖δ_x‖ and ‖δ_u‖ at γ₁ = 1, for the error bound ē.
    pub fn error_sizes(&self, error_bound: f64) -> (f64, f64) {
        let (inputs, states) = self.gain.shape();
        ((states as f64).sqrt() / 2.0, (inputs as f64).sqrt() * error_bound / self.gamma0)
    }

    pub fn quadratic(&self, error_bound: f64) -> Option<Quadratic> {
        let (decay, (d_x, d_u)) = (self.decay.as_ref()?, self.error_sizes(error_bound));
        let b = d_x * decay.state_cross + d_u * decay.input_cross;
        let c = d_x * d_x * decay.state_square + d_u * d_u * decay.input_square + 2.0 * d_x * d_u * decay.mixed;
        Some(Quadratic { lambda: decay.lambda, b, c }).filter(|quadratic| quadratic.root().is_finite())
    }

    /// M: the largest honest decryption, when no entry of γ₁x is larger than `scaled_peak`.
    pub fn largest_decryption(&self, scaled_peak: f64, error_bound: f64) -> f64 {
        self.row_sum * (scaled_peak + 0.5) + error_bound
    }
}

impl Decay {
    fn new(feedback: &Feedback, gain: &Matrix, closed: &Matrix) -> Option<Self> {
        let (plant, lyapunov) = (&feedback.plant, solve_lyapunov(closed, &feedback.q_bar)?);
        let weighted = &lyapunov.p * &plant.b;
        let (cross, square) = (closed.transpose() * &weighted, plant.b.transpose() * &weighted);

        // The computed residual is itself rounded, as is Ā_c. This is the usual entrywise bound on both.
        let (sizes, p_sizes) = (plant.a.abs() + plant.b.abs() * gain.abs(), lyapunov.p.abs());
        let terms = sizes.transpose() * &p_sizes * closed.abs() + p_sizes + feedback.q_bar.matrix().abs();
        let rounding = (plant.states() + plant.inputs() + 4) as f64 * f64::EPSILON * spectral_norm(&terms);
        Some(Self {
            lambda: feedback.q_bar.smallest(),
            uncertainty: lyapunov.residual + rounding,
            state_cross: spectral_norm(&(&cross * gain)),
            input_cross: spectral_norm(&cross),
            state_square: spectral_norm(&(gain.transpose() * &square * gain)),
            input_square: spectral_norm(&square),
            mixed: spectral_norm(&(&square * gain)),
            lyapunov,
        })
    }
}
