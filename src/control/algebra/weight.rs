//! Symmetric weights, checked once so that the solvers can rely on them.

use super::matrix::symmetric_part;
use super::spectrum::symmetric_extremes;
use crate::control::{Matrix, normalised};
use crate::notation::number;

/// Relative asymmetry or negativity up to this is taken as rounding.
const ROUNDING: f64 = 1e-10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Definiteness {
    Semidefinite,
    Definite,
}

/// A symmetric matrix with no negative eigenvalue beyond rounding. It is held as a scale times a matrix of size one,
/// since no gain and no bound depends on the scale.
#[derive(Clone, Debug, PartialEq)]
pub struct Weight {
    shape: Matrix,
    smallest: f64,
    scale: f64,
}

impl Weight {
    pub fn identity(size: usize) -> Self {
        Self { shape: Matrix::identity(size, size), smallest: 1.0, scale: 1.0 }
    }

    /// Checks a square matrix. The error continues a sentence that starts with the weight's name.
    pub fn new(matrix: &Matrix, needed: Definiteness) -> Result<Self, String> {
        let (shape, scale) = normalised(matrix);
        let relative = relative_to_diagonal(&shape, needed);
        let mut pairs = (0..shape.nrows()).flat_map(|i| (0..i).map(move |j| (i, j)));
        if let Some((i, j)) = pairs.find(|&(i, j)| (relative[(i, j)] - relative[(j, i)]).abs() > ROUNDING) {
            let [row, column] = [i + 1, j + 1];
            return Err(format!("must be symmetric, but entries ({row}, {column}) and ({column}, {row}) differ"));
        }
        let shape = symmetric_part(&shape);
        let smallest = smallest_eigenvalue(&shape);
        let relative_smallest = smallest_eigenvalue(&symmetric_part(&relative));
        let (holds, word) = match needed {
            Definiteness::Semidefinite => (relative_smallest >= -ROUNDING, "semidefinite"),
            Definiteness::Definite => (relative_smallest > 1e-14, "definite"),
        };
        if !holds {
            return Err(format!("must be positive {word}, but it has the eigenvalue {}", number(smallest * scale)));
        }
        Ok(Self { shape, smallest, scale })
    }

    /// The weight divided by its [`Self::scale`].
    pub fn shape(&self) -> &Matrix {
        &self.shape
    }

    /// A power of two.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// λ_min of the [`Self::shape`].
    pub fn smallest(&self) -> f64 {
        self.smallest
    }
}

/// Each entry against its own row and column, so that a large weight cannot hide a bad small one.
fn relative_to_diagonal(shape: &Matrix, needed: Definiteness) -> Matrix {
    let floor = match needed {
        Definiteness::Definite => 1e-300,
        Definiteness::Semidefinite => 1e-5,
    };
    let roots = shape.diagonal().map(|entry| entry.abs().max(floor).sqrt());
    shape.map_with_location(|i, j, entry| entry / roots[i] / roots[j])
}

fn smallest_eigenvalue(matrix: &Matrix) -> f64 {
    symmetric_extremes(matrix).map_or(f64::NEG_INFINITY, |(smallest, _)| smallest)
}

/// Bryson's rule: a diagonal weight under which each signal costs 1 at its largest acceptable value.
#[cfg(any(feature = "gui", test))]
pub fn bryson_weight(largest_acceptable: &[f64]) -> Matrix {
    let size = largest_acceptable.len();
    Matrix::from_fn(size, size, |i, j| if i == j { largest_acceptable[i].recip().powi(2) } else { 0.0 })
}
