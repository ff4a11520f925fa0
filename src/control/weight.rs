//! Symmetric weights, checked once so that the solvers can rely on them.

use super::Matrix;
use super::matrix::symmetric_part;
use super::spectrum::symmetric_extremes;
use crate::notation::number;

/// Relative asymmetry or negativity up to this is taken as rounding.
const ROUNDING: f64 = 1e-10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Definiteness {
    Semidefinite,
    Definite,
}

/// A symmetric matrix with no negative eigenvalue beyond rounding.
#[derive(Clone, Debug, PartialEq)]
pub struct Weight {
    matrix: Matrix,
    smallest: f64,
}

impl Weight {
    pub fn identity(size: usize) -> Self {
        Self { matrix: Matrix::identity(size, size), smallest: 1.0 }
    }

    /// Checks a square matrix. The error continues a sentence that starts with the weight's name.
    pub fn new(matrix: &Matrix, needed: Definiteness) -> Result<Self, String> {
        let (size, largest) = (matrix.nrows(), matrix.amax());
        // Each entry is judged against its own row and column, so a large weight cannot hide a bad small one.
        let floor = if needed == Definiteness::Definite { 0.0 } else { largest * 1e-5 };
        let roots: Vec<f64> = (0..size).map(|i| matrix[(i, i)].abs().max(floor).max(1e-300).sqrt()).collect();
        let relative = Matrix::from_fn(size, size, |i, j| matrix[(i, j)] / roots[i] / roots[j]);
        let mut pairs = (0..size).flat_map(|i| (0..i).map(move |j| (i, j)));
        if let Some((i, j)) = pairs.find(|&(i, j)| (relative[(i, j)] - relative[(j, i)]).abs() > ROUNDING) {
            let (row, column) = (i + 1, j + 1);
            return Err(format!("must be symmetric, but entries ({row}, {column}) and ({column}, {row}) differ"));
        }
        let matrix = symmetric_part(matrix);
        let smallest_of = |m: &Matrix| symmetric_extremes(m).map_or(f64::NEG_INFINITY, |(smallest, _)| smallest);
        let (smallest, relative_smallest) = (smallest_of(&matrix), smallest_of(&symmetric_part(&relative)));
        let (holds, word) = match needed {
            Definiteness::Semidefinite => (relative_smallest >= -ROUNDING, "semidefinite"),
            Definiteness::Definite => (relative_smallest > 1e-14, "definite"),
        };
        if !holds {
            return Err(format!("must be positive {word}, but it has the eigenvalue {}", number(smallest)));
        }
        Ok(Self { matrix, smallest })
    }

    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// λ_min.
    pub fn smallest(&self) -> f64 {
        self.smallest
    }
}

/// Bryson's rule: a diagonal weight under which each signal costs 1 at its largest acceptable value.
pub fn bryson_weight(largest_acceptable: &[f64]) -> Matrix {
    let size = largest_acceptable.len();
    Matrix::from_fn(size, size, |i, j| if i == j { largest_acceptable[i].recip().powi(2) } else { 0.0 })
}
