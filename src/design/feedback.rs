//! A plant under state feedback, before any rounding.

use super::quantized::rounded_gain;
use super::{Gamma0, Quantized};
use crate::control::{
    ControlError, Lyapunov, Matrix, Plant, Pole, Weight, eigenvalues, normalised, solve_lyapunov, spectral_norm,
    spectral_radius,
};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// `Auto` accepts this relative change in the gain and in trace P.
const AUTO_TOLERANCE: f64 = 0.01;

#[derive(Debug)]
pub struct Feedback {
    pub plant: Plant,
    /// F, for u = Fx.
    pub gain: Matrix,
    /// The eigenvalues of A_c = A + BF.
    pub poles: Vec<Pole>,
    /// P, where A_c is Schur.
    pub lyapunov: Option<Lyapunov>,
    /// The largest ‖F̄ − F‖ that P proves harmless.
    pub h0: Option<f64>,
    /// The weight of the quantized loop's Lyapunov equation.
    pub q_bar: Weight,
    automatic_gamma0: OnceLock<Option<f64>>,
    /// Most edits leave γ₀ alone, and need no new Lyapunov solution.
    last_quantized: Mutex<Option<Arc<Quantized>>>,
}

impl Feedback {
    pub fn new(plant: Plant, gain: Matrix, q: &Weight, q_bar: Weight) -> Result<Self, ControlError> {
        let closed = plant.closed_loop(&gain);
        let poles = eigenvalues(&closed)?;
        let lyapunov = (spectral_radius(&poles) < 1.0).then(|| solve_lyapunov(&closed, q)).flatten();
        let h0 = lyapunov.as_ref().map(|solution| harmless_change(&closed, &plant.b, solution, q));
        Ok(Self {
            plant,
            gain,
            poles,
            lyapunov,
            h0,
            q_bar,
            automatic_gamma0: OnceLock::new(),
            last_quantized: Mutex::default(),
        })
    }

    /// ρ(A + BF).
    pub fn radius(&self) -> f64 {
        spectral_radius(&self.poles)
    }

    /// Above this γ₀ the quantized loop is sure to be stable.
    pub fn gamma0_lower(&self) -> Option<f64> {
        Some((self.gain.len() as f64).sqrt() / (2.0 * self.h0?))
    }

    pub fn resolve(&self, choice: Gamma0) -> Option<f64> {
        match choice {
            Gamma0::Fixed(value) => Some(value),
            Gamma0::Auto => *self.automatic_gamma0.get_or_init(|| self.search_gamma0()),
        }
    }

    pub fn quantized(&self, choice: Gamma0) -> Option<Arc<Quantized>> {
        let gamma0 = self.resolve(choice)?;
        let last = || self.last_quantized.lock().unwrap_or_else(PoisonError::into_inner);
        let known = last().clone().filter(|quantized| quantized.gamma0 == gamma0);
        let quantized = known.unwrap_or_else(|| Arc::new(Quantized::new(self, gamma0)));
        *last() = Some(quantized.clone());
        Some(quantized)
    }

    fn search_gamma0(&self) -> Option<f64> {
        let identity = Weight::identity(self.plant.states());
        let cost = |gain: &Matrix| {
            let closed = self.plant.closed_loop(gain);
            let stable = spectral_radius(&eigenvalues(&closed).ok()?) < 1.0;
            stable.then(|| solve_lyapunov(&closed, &identity))?.map(|solution| solution.shape.trace())
        };
        let (exact_cost, size) = (cost(&self.gain)?, spectral_norm(&self.gain));
        if size == 0.0 {
            return Some(1.0);
        }
        (-64..=64).map(|exponent| 2f64.powi(exponent)).find(|gamma0| {
            let rounded = rounded_gain(&self.gain, *gamma0);
            let error = &rounded - &self.gain;
            // No entry exceeds the norm, which rules most exponents out without a decomposition.
            error.amax() <= AUTO_TOLERANCE * size
                && spectral_norm(&error) <= AUTO_TOLERANCE * size
                && cost(&rounded).is_some_and(|cost| (cost - exact_cost).abs() <= AUTO_TOLERANCE * exact_cost)
        })
    }
}

/// h₀: the paper's root, rearranged so that nothing cancels, and taken on matrices of size one.
fn harmless_change(closed: &Matrix, b: &Matrix, solution: &Lyapunov, q: &Weight) -> f64 {
    let (b, input_scale) = normalised(b);
    let weighted = &solution.shape * &b;
    let cross = spectral_norm(&(closed.transpose() * &weighted));
    let square = spectral_norm(&(b.transpose() * &weighted));
    q.smallest() / (cross.hypot(q.smallest().sqrt() * square.sqrt()) + cross) / input_scale
}
