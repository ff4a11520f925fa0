//! The discrete Lyapunov equation AᵀPA − P = −Q, by Smith's doubling: O(n³), with no Kronecker system.

use super::matrix::{is_finite, symmetric_part};
use super::spectrum::symmetric_extremes;
use crate::control::{Matrix, Weight, quadratic_root, spectral_norm};

/// 2⁶⁴ terms of the series; a loop slower than that is on the unit circle in double precision.
const MOST_DOUBLINGS: usize = 64;
const REFINEMENTS: usize = 3;

/// A solution P, with what is needed to judge it. All but `scale` belong to the weight's [`Weight::shape`].
#[derive(Clone, Debug)]
pub struct Lyapunov {
    /// P divided by `scale`.
    pub shape: Matrix,
    /// The weight's scale.
    pub scale: f64,
    /// ‖AᵀPA − P + Q‖, as computed.
    pub residual: f64,
    /// The smallest eigenvalue.
    pub smallest: f64,
    /// The largest eigenvalue.
    pub largest: f64,
}

impl Lyapunov {
    /// P, at the scale of its weight.
    pub fn p(&self) -> Matrix {
        &self.shape * self.scale
    }

    /// √V = √(xᵀPx), which stays in range where V would not.
    pub fn root(&self, state: &[f64]) -> f64 {
        quadratic_root(&self.shape, state) * self.scale.sqrt()
    }

    /// The largest ‖x‖ at which √V can be `root`.
    pub fn largest_norm(&self, root: f64) -> f64 {
        root / self.scale.sqrt() / self.smallest.sqrt()
    }

    /// The condition number of P.
    #[cfg(any(feature = "gui", test))]
    pub fn condition(&self) -> f64 {
        if self.smallest > 0.0 { self.largest / self.smallest } else { f64::INFINITY }
    }

    /// The matrix that maps the unit circle to the outline of {x : V(x) ≤ V(through)}, seen in the plane of two states.
    pub fn level_set_shadow(&self, through: &[f64], [first, second]: [usize; 2]) -> Option<[[f64; 2]; 2]> {
        let inverse = self.shape.clone().cholesky()?.inverse();
        let size = quadratic_root(&self.shape, through);
        let across = *inverse.get((first, first))?;
        let mixed = *inverse.get((first, second))?;
        let up = *inverse.get((second, second))?;
        Some([
            [size * across.sqrt(), 0.0],
            [size * mixed / across.sqrt(), size * (up - mixed * mixed / across).max(0.0).sqrt()],
        ])
    }
}

/// Solves for P, or gives `None` where the series does not converge, as when A is not Schur.
pub fn solve_lyapunov(a: &Matrix, weight: &Weight) -> Option<Lyapunov> {
    let q = weight.shape();
    let series = Series::new(a)?;
    let mut p = series.sum(q);
    let mut error = residual(a, &p, q);
    for _ in 0..REFINEMENTS {
        let refined = &p + series.sum(&error);
        let refined_error = residual(a, &refined, q);
        if !is_finite(&refined_error) || refined_error.amax() >= error.amax() {
            break;
        }
        p = refined;
        error = refined_error;
    }
    let (smallest, largest) = symmetric_extremes(&p)?;
    Some(Lyapunov { shape: p, scale: weight.scale(), residual: spectral_norm(&error), smallest, largest })
}

pub fn residual(a: &Matrix, p: &Matrix, q: &Matrix) -> Matrix {
    symmetric_part(&(a.transpose() * p * a - p + q))
}

/// A, A², A⁴, …, up to the first that is negligible.
pub struct Series(Vec<Matrix>);

impl Series {
    pub fn new(a: &Matrix) -> Option<Self> {
        let mut powers = Vec::new();
        let mut power = a.clone();
        while powers.len() < MOST_DOUBLINGS && is_finite(&power) {
            // Far below the rounding level, since the states may be in very different units.
            if power.amax() < 1e-40 {
                return Some(Self(powers));
            }
            let squared = &power * &power;
            powers.push(std::mem::replace(&mut power, squared));
        }
        None
    }

    pub fn doublings(&self) -> usize {
        self.0.len()
    }

    /// The solution for the weight Q, which is the sum of (Aᵀ)ᵏ Q Aᵏ over all k.
    pub fn sum(&self, q: &Matrix) -> Matrix {
        symmetric_part(&self.0.iter().fold(q.clone(), |sum, power| power.transpose() * &sum * power + sum))
    }
}
