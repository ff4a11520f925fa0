//! Eigenvalues and singular values. This is the one file that uses faer: nalgebra's Schur iteration does not
//! return on some ordinary plants.

use super::balance::Balance;
use super::matrix::is_finite;
use crate::control::{ControlError, Matrix, Pole};

/// A copy with entries of at most 2, so that nothing overflows inside, and the power of two that it was divided by.
fn scaled(matrix: &Matrix) -> Option<(faer::Mat<f64>, f64)> {
    let scale = matrix.amax().max(f64::MIN_POSITIVE).log2().floor().min(1023.0).exp2();
    is_finite(matrix)
        .then(|| (faer::Mat::from_fn(matrix.nrows(), matrix.ncols(), |i, j| matrix[(i, j)] / scale), scale))
}

/// The eigenvalues of a square matrix, largest modulus first.
pub fn eigenvalues(matrix: &Matrix) -> Result<Vec<Pole>, ControlError> {
    if !is_finite(matrix) {
        return Err(ControlError::TooLarge("a matrix entry"));
    }
    let (mut poles, core) = split_off_triangular(matrix);
    if !core.is_empty() {
        let (work, scale) = scaled(&Balance::of(&core).apply(-1, &core, 1)).ok_or(ControlError::NoEigenvalues)?;
        let values = work.eigenvalues().map_err(|_| ControlError::NoEigenvalues)?;
        poles.extend(values.iter().map(|z| Pole::new(z.re * scale, z.im * scale)));
    }
    if poles.iter().any(|z| !z.re.hypot(z.im).is_finite()) {
        return Err(ControlError::NoEigenvalues);
    }
    poles.sort_by(|a, b| b.re.hypot(b.im).total_cmp(&a.re.hypot(a.im)).then(b.im.total_cmp(&a.im)));
    Ok(poles)
}

/// Reads off exactly the eigenvalues that a permutation exposes. A chain of integrators or delays has only these,
/// and iteration would smear them over a circle.
fn split_off_triangular(matrix: &Matrix) -> (Vec<Pole>, Matrix) {
    let mut exposed = Vec::new();
    let mut kept: Vec<usize> = (0..matrix.nrows()).collect();
    while let Some(place) = kept.iter().position(|&i| {
        kept.iter().all(|&j| j == i || matrix[(i, j)] == 0.0) || kept.iter().all(|&j| j == i || matrix[(j, i)] == 0.0)
    }) {
        let index = kept.remove(place);
        exposed.push(Pole::new(matrix[(index, index)], 0.0));
    }
    (exposed, Matrix::from_fn(kept.len(), kept.len(), |i, j| matrix[(kept[i], kept[j])]))
}

/// ρ: the largest modulus among `poles`.
pub fn spectral_radius(poles: &[Pole]) -> f64 {
    poles.iter().map(|z| z.re.hypot(z.im)).fold(0.0, f64::max)
}

/// Sampling and rounding can move a pole that lies on the unit circle this far inside it.
const ROUNDING: f64 = 1e-10;

/// Whether a radius is under 1 by more than rounding explains.
pub fn is_inside_circle(radius: f64) -> bool {
    radius < 1.0 - ROUNDING
}

/// The largest singular value. Where it cannot be computed this gives an upper bound, which every caller can use.
pub fn spectral_norm(matrix: &Matrix) -> f64 {
    let Some((work, scale)) = scaled(matrix) else { return f64::INFINITY };
    let frobenius = crate::control::norm(matrix.as_slice());
    if matrix.nrows().min(matrix.ncols()) <= 1 || frobenius == 0.0 {
        return frobenius;
    }
    let largest = work.singular_values().ok().and_then(|values| values.first().copied());
    largest.filter(|value| value.is_finite()).map_or(frobenius, |value| value * scale)
}

/// The smallest and the largest eigenvalue of a symmetric matrix.
pub fn symmetric_extremes(matrix: &Matrix) -> Option<(f64, f64)> {
    let (work, scale) = scaled(matrix)?;
    let values = work.self_adjoint_eigenvalues(faer::Side::Lower).ok()?;
    Some((values.first()? * scale, values.last()? * scale))
}
