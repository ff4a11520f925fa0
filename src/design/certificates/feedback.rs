//! A plant under its controller, before any rounding.

use super::quantized::{Scaled, rounded_gain};
use super::small_gain::error_path;
use crate::control::{
    AugmentedPlant, ControlError, FrequencyResponse, Law, Lyapunov, Matrix, Plant, Pole, Weight, WholeLoop, Wiring,
    eigenvalues, normalised, solve_lyapunov, spectral_norm, spectral_radius,
};
use crate::design::{Certificate, Gamma0, Quantized, Units};
use crate::lwe::Shape;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// `Auto` accepts this relative change in the gain, and under the paper's certificate in trace P.
const AUTO_TOLERANCE: f64 = 0.01;
/// Under the small-gain certificate it accepts this η.
const AUTO_ROUNDING_SHARE: f64 = 1.0 / 256.0;

#[derive(Clone, Debug)]
pub struct Feedback {
    /// The discrete plant.
    pub plant: Plant,
    /// K, in the user's units. For the paper's loop this is F, with u = Fx.
    pub gain: Matrix,
    pub wiring: Wiring,
    /// The eigenvalues of the whole closed loop.
    pub poles: Vec<Pole>,
    /// P, where the paper's certificate applies and A_c is Schur.
    pub lyapunov: Option<Lyapunov>,
    /// The largest rounding error ‖F̄ − F‖ of the gain for which P still proves stability.
    pub h0: Option<f64>,
    /// The weight of the quantized loop's Lyapunov equation.
    pub q_bar: Weight,
    /// The usual size of each tracked output, where the units take those into account.
    pub output_sizes: Vec<f64>,
    augmented: AugmentedPlant,
    sensitivity_peak: OnceLock<Option<f64>>,
    for_lyapunov: Cache,
    for_small_gain: Cache,
}

/// What has been worked out for one certificate. Most edits leave all of it alone.
#[derive(Clone, Debug, Default)]
struct Cache {
    scaled: OnceLock<Arc<Scaled>>,
    automatic_gamma0: OnceLock<Option<f64>>,
    last_quantized: Arc<Mutex<Option<Arc<Quantized>>>>,
}

impl Feedback {
    /// `q` and `q_bar` are the weights of the paper's two Lyapunov equations.
    pub fn new(plant: Plant, Law { gain, wiring }: Law, q: &Weight, q_bar: Weight) -> Result<Self, ControlError> {
        let augmented = wiring.augmented(&plant);
        let closed = augmented.closed(&gain);
        let poles = eigenvalues(&closed)?;
        let has_p = wiring.is_plain() && spectral_radius(&poles) < 1.0;
        let lyapunov = has_p.then(|| solve_lyapunov(&closed, q)).flatten();
        let h0 = lyapunov.as_ref().map(|solution| harmless_change(&closed, &plant.b, solution, q));
        Ok(Self {
            plant,
            gain,
            wiring,
            poles,
            lyapunov,
            h0,
            q_bar,
            output_sizes: Vec::new(),
            augmented,
            sensitivity_peak: OnceLock::new(),
            for_lyapunov: Cache::default(),
            for_small_gain: Cache::default(),
        })
    }

    /// The same loop, with units that suit tracked outputs of these sizes.
    pub fn with_output_sizes(&self, output_sizes: Vec<f64>) -> Self {
        Self { output_sizes, for_small_gain: Cache::default(), ..self.clone() }
    }

    /// The spectral radius of the whole closed loop.
    pub fn radius(&self) -> f64 {
        spectral_radius(&self.poles)
    }

    /// How many signals go to the server, and how many results come back.
    pub fn shape(&self) -> Shape {
        Shape { signals: self.gain.ncols(), results: self.gain.nrows() }
    }

    /// The size of ξ: the states, the waiting inputs and the memory.
    pub fn order(&self) -> usize {
        self.augmented.order()
    }

    pub fn law(&self) -> Law {
        Law { gain: self.gain.clone(), wiring: self.wiring.clone() }
    }

    pub fn whole_loop(&self) -> WholeLoop {
        WholeLoop::with_poles(&self.plant, &self.wiring, &self.gain, self.poles.clone())
    }

    /// The H∞ norm of the sensitivity at the plant's input.
    pub fn sensitivity_peak(&self) -> Option<f64> {
        once(&self.sensitivity_peak, || self.whole_loop().sensitivity_peak())
    }

    /// Above this γ₀ the paper's quantized loop is sure to be stable.
    pub fn gamma0_lower(&self) -> Option<f64> {
        Some((self.gain.len() as f64).sqrt() / (2.0 * self.h0?))
    }

    fn cache(&self, certificate: Certificate) -> &Cache {
        match certificate {
            Certificate::Lyapunov => &self.for_lyapunov,
            Certificate::SmallGain => &self.for_small_gain,
        }
    }

    /// The loop in a certificate's units.
    pub fn scaled(&self, certificate: Certificate) -> Arc<Scaled> {
        once(&self.cache(certificate).scaled, || {
            let units = match certificate {
                Certificate::Lyapunov => Units::ones(&self.gain),
                Certificate::SmallGain => {
                    Units::balanced(&self.augmented, &self.wiring, &self.gain, &self.poles, &self.output_sizes)
                }
            };
            Arc::new(Scaled { gain: units.scale_gain(&self.gain), augmented: units.scale_loop(&self.augmented), units })
        })
    }

    pub fn resolve(&self, certificate: Certificate, choice: Gamma0) -> Option<f64> {
        match choice {
            Gamma0::Fixed(value) => Some(value),
            Gamma0::Auto => once(&self.cache(certificate).automatic_gamma0, || self.search_gamma0(certificate)),
        }
    }

    /// The loop rounded by this γ₀, worked out afresh.
    pub fn quantize(&self, certificate: Certificate, gamma0: f64) -> Quantized {
        let mut quantized = Quantized::unproved(self.scaled(certificate), gamma0);
        match certificate {
            Certificate::Lyapunov if self.wiring.is_plain() => quantized.prove_decay(&self.plant, &self.q_bar),
            Certificate::Lyapunov => {}
            Certificate::SmallGain => quantized.prove_small_gain(),
        }
        quantized
    }

    pub fn quantized(&self, certificate: Certificate, choice: Gamma0) -> Option<Arc<Quantized>> {
        let gamma0 = self.resolve(certificate, choice)?;
        let last = || self.cache(certificate).last_quantized.lock().unwrap_or_else(PoisonError::into_inner);
        let known = last().clone().filter(|quantized| quantized.gamma0 == gamma0);
        let quantized = known.unwrap_or_else(|| Arc::new(self.quantize(certificate, gamma0)));
        *last() = Some(quantized.clone());
        Some(quantized)
    }

    fn search_gamma0(&self, certificate: Certificate) -> Option<f64> {
        if self.radius() >= 1.0 {
            return None;
        }
        let scaled = self.scaled(certificate);
        let tolerance = AUTO_TOLERANCE * spectral_norm(&scaled.gain);
        match certificate {
            Certificate::Lyapunov => {
                let exact = self.cost(&self.gain)?;
                let keeps_cost = |cost: f64| (cost - exact).abs() <= AUTO_TOLERANCE * exact;
                smallest_gamma0(&self.gain, tolerance, |rounded| self.cost(rounded).is_some_and(keeps_cost))
            }
            Certificate::SmallGain => {
                let path =
                    FrequencyResponse::with_poles(&error_path(&scaled.augmented, &scaled.gain), self.poles.clone());
                smallest_gamma0(&scaled.gain, tolerance.min(AUTO_ROUNDING_SHARE / path.peak().gain), |_| true)
            }
        }
    }

    /// trace P for Q = I, where the loop with this gain is stable.
    fn cost(&self, gain: &Matrix) -> Option<f64> {
        let closed = self.augmented.closed(gain);
        if spectral_radius(&eigenvalues(&closed).ok()?) >= 1.0 {
            return None;
        }
        Some(solve_lyapunov(&closed, &Weight::identity(self.order()))?.shape.trace())
    }
}

/// Fills a cell without holding its lock. The work uses the thread pool, whose threads may ask for the same cell.
fn once<T: Clone>(cell: &OnceLock<T>, work: impl FnOnce() -> T) -> T {
    if let Some(known) = cell.get() {
        return known.clone();
    }
    let value = work();
    cell.get_or_init(|| value).clone()
}

/// The smallest power of two that rounds the gain by at most `tolerance`, to one that `suits`. For a gain of zero, 1.
fn smallest_gamma0(gain: &Matrix, tolerance: f64, suits: impl Fn(&Matrix) -> bool) -> Option<f64> {
    if gain.amax() == 0.0 {
        return Some(1.0);
    }
    (-64..=64).map(|exponent| 2f64.powi(exponent)).find(|gamma0| {
        let rounded = rounded_gain(gain, *gamma0);
        let error = &rounded - gain;
        // No entry exceeds the norm, which rules most exponents out without a decomposition.
        error.amax() <= tolerance && spectral_norm(&error) <= tolerance && suits(&rounded)
    })
}

/// h₀: the paper's root, rearranged so that nothing cancels, and taken on matrices of size one.
fn harmless_change(closed: &Matrix, b: &Matrix, solution: &Lyapunov, q: &Weight) -> f64 {
    let (b, input_scale) = normalised(b);
    let weighted = &solution.shape * &b;
    let cross = spectral_norm(&(closed.transpose() * &weighted));
    let square = spectral_norm(&(b.transpose() * &weighted));
    q.smallest() / (cross.hypot(q.smallest().sqrt() * square.sqrt()) + cross) / input_scale
}
