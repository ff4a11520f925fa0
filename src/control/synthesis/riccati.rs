//! The discrete Riccati equation. Doubling finds some stabilising gain, and Newton's method takes it to the
//! stabilising solution. Neither inverts A, and Newton's method does not need Q to detect every mode.

use crate::control::algebra::balance::{Balance, normalise_columns};
use crate::control::algebra::lyapunov::{Series, residual};
use crate::control::algebra::matrix::{is_finite, symmetric_part};
use crate::control::{
    ControlError, Matrix, Plant, Pole, Weight, eigenvalues, norm, spectral_radius, uncontrollable_modes,
};

const MOST_DOUBLINGS: usize = 64;
const MOST_NEWTON_STEPS: usize = 80;
/// A relative residual above this is no solution.
const LARGEST_RESIDUAL: f64 = 1e-7;
/// A closed loop nearer than this to the unit circle cannot be told from one on it.
const CIRCLE: f64 = 1e-13;
/// Rounding moves a repeated eigenvalue about this far.
const SMEAR: f64 = 1e-7;

/// The optimal gain for u = Fx.
#[derive(Clone, Debug)]
pub struct Lqr {
    pub gain: Matrix,
    /// The residual of the equation, relative to its largest term.
    pub residual: f64,
}

/// Minimises Σ xᵀQx + uᵀRu over the stabilising gains.
pub fn solve_lqr(plant: &Plant, q: &Weight, r: &Weight) -> Result<Lqr, ControlError> {
    let equation = Equation::balanced(plant, q, r);
    let Some((lqr, radius)) = equation.solve() else { return Err(diagnose(plant, q)?) };
    // With a mode on the circle that costs nothing, Newton's method stalls just inside it.
    if radius > 1.0 - 1e-4
        && let Some(mode) = undetected_on_circle(plant, q)?
    {
        return Err(ControlError::UndetectedOnCircle(mode));
    }
    Ok(lqr)
}

fn undetected_on_circle(plant: &Plant, q: &Weight) -> Result<Option<Pole>, ControlError> {
    let dual = Plant { a: plant.a.transpose(), b: q.shape().clone() };
    Ok(uncontrollable_modes(&dual)?.into_iter().find(|mode| (spectral_radius(&[*mode]) - 1.0).abs() < SMEAR))
}

/// Names the mode at fault. Rank decisions are made only here, so they never refuse a plant that can be solved.
fn diagnose(plant: &Plant, q: &Weight) -> Result<ControlError, ControlError> {
    if let Some(mode) = uncontrollable_modes(plant)?.first().filter(|mode| spectral_radius(&[**mode]) > 1.0 - SMEAR) {
        return Ok(ControlError::Unstabilisable(*mode));
    }
    Ok(match undetected_on_circle(plant, q)? {
        Some(mode) => ControlError::UndetectedOnCircle(mode),
        None => ControlError::NearlyUnstabilisable(eigenvalues(&plant.a)?[0]),
    })
}

/// The structure-preserving doubling algorithm, from the reach BR⁻¹Bᵀ and the cost Q of one sample. Step k gives the
/// cost over 2ᵏ samples.
pub fn double(a: &Matrix, mut reach: Matrix, mut cost: Matrix) -> Option<Matrix> {
    let mut a = a.clone();
    for _ in 0..MOST_DOUBLINGS {
        let coupling = (Matrix::identity(a.nrows(), a.nrows()) + &reach * &cost).lu();
        let coupled_a = coupling.solve(&a)?;
        let coupled_reach = coupling.solve(&reach)?;
        let growth = symmetric_part(&(a.transpose() * &cost * &coupled_a));
        reach += symmetric_part(&(&a * coupled_reach * a.transpose()));
        a *= coupled_a;
        cost += growth;
        if !is_finite(&cost) || !is_finite(&a) {
            return None;
        }
        if a.amax() < 1e-12 {
            return Some(cost);
        }
    }
    None
}

/// The problem in balanced states and inputs.
struct Equation {
    plant: Plant,
    q: Matrix,
    r: Matrix,
    balance: Balance,
    input_scales: Vec<f64>,
}

impl Equation {
    fn balanced(plant: &Plant, q: &Weight, r: &Weight) -> Self {
        let balance = Balance::of(&plant.a);
        let mut b = balance.apply(-1, &plant.b, 0);
        let input_scales = normalise_columns(&mut b);
        // The gain depends on the ratio of the weights alone.
        let q = balance.apply(1, q.shape(), 1) * (q.scale() / r.scale()).min(f64::MAX);
        let r = r.shape().map_with_location(|i, j, entry| entry / input_scales[i] / input_scales[j]);
        let a = balance.apply(-1, &plant.a, 1);
        Self { plant: Plant { a, b }, q, r, balance, input_scales }
    }

    /// The solution in the caller's units, and the spectral radius of its closed loop.
    fn solve(&self) -> Option<(Lqr, f64)> {
        let (states, inputs) = self.plant.b.shape();
        let identity = Matrix::identity(states, states);
        // Only stability is asked of the start, so weights that are easier to solve for can stand in.
        let starts = [
            (self.q.clone(), self.r.clone()),
            (&self.q + &identity * (1e-6 * self.q.amax().max(self.r.amax())), self.r.clone()),
            (identity.clone(), Matrix::identity(inputs, inputs)),
            (identity * 1e-8, Matrix::identity(inputs, inputs)),
        ];
        starts.iter().find_map(|(q, r)| {
            let reach = &self.plant.b * r.clone().lu().solve(&self.plant.b.transpose())?;
            let start = double(&self.plant.a, reach, q.clone())?;
            let mut lqr = self.newton(self.gain_for(&start, r)?).filter(|lqr| lqr.residual <= LARGEST_RESIDUAL)?;
            let radius = spectral_radius(&eigenvalues(&self.plant.closed_loop(&lqr.gain)).ok()?);
            // Adding zero turns −0 into 0.
            lqr.gain = self.balance.apply(0, &lqr.gain, -1).map_with_location(|i, _, f| f / self.input_scales[i] + 0.0);
            (radius < 1.0 - CIRCLE && is_finite(&lqr.gain)).then_some((lqr, radius))
        })
    }

    /// F = −(R + BᵀPB)⁻¹BᵀPA.
    fn gain_for(&self, p: &Matrix, r: &Matrix) -> Option<Matrix> {
        let weighted = self.plant.b.transpose() * p;
        (r + &weighted * &self.plant.b).lu().solve(&-(weighted * &self.plant.a)).filter(is_finite)
    }

    /// Hewer's iteration, written as corrections so that it also removes the rounding of earlier steps.
    fn newton(&self, mut gain: Matrix) -> Option<Lqr> {
        let mut p = Matrix::zeros(self.q.nrows(), self.q.ncols());
        let mut last_change = f64::INFINITY;
        for _ in 0..MOST_NEWTON_STEPS {
            let closed = self.plant.closed_loop(&gain);
            let correction = Series::new(&closed)?.sum(&self.defect(&p, &gain));
            p += &correction;
            gain = self.gain_for(&p, &self.r)?;
            let change = norm(correction.as_slice());
            let size = norm(p.as_slice());
            let at_rounding_level = change >= last_change && change <= 1e-5 * size;
            if change <= 1e-15 * size || at_rounding_level {
                let largest_term = size.max(norm(self.q.as_slice())).max(f64::MIN_POSITIVE);
                return Some(Lqr { residual: norm(self.defect(&p, &gain).as_slice()) / largest_term, gain });
            }
            last_change = change;
        }
        None
    }

    fn defect(&self, p: &Matrix, gain: &Matrix) -> Matrix {
        residual(&self.plant.closed_loop(gain), p, &(&self.q + gain.transpose() * &self.r * gain))
    }
}
