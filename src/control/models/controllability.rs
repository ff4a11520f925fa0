//! Controllability by an orthogonal staircase. The rank of [B AB …] would be wrong on ordinary plants, since the
//! powers of A soon point the same way.

use crate::control::algebra::balance::{Balance, normalise_columns};
use crate::control::algebra::matrix::complement;
use crate::control::{ControlError, Matrix, Plant, Pole, eigenvalues};
use nalgebra::DVector;
use std::collections::VecDeque;

/// The modes that no input reaches, largest first. The plant is controllable when there are none.
pub fn uncontrollable_modes(plant: &Plant) -> Result<Vec<Pole>, ControlError> {
    let balance = Balance::of(&plant.a);
    let a = balance.apply(-1, &plant.a, 1);
    unreached_modes(&a, &reachable_basis(&a, &balance.apply(-1, &plant.b, 0)))
}

pub fn unreached_modes(a: &Matrix, reachable: &Matrix) -> Result<Vec<Pole>, ControlError> {
    let rest = complement(reachable);
    eigenvalues(&(rest.transpose() * a * &rest))
}

/// An orthonormal basis of the states that the inputs reach, built one stair at a time.
pub fn reachable_basis(a: &Matrix, b: &Matrix) -> Matrix {
    let size = a.nrows();
    let tolerance = 32.0 * size as f64 * f64::EPSILON;
    let scale = crate::control::norm(a.as_slice()).max(f64::MIN_POSITIVE);
    let mut inputs = b.clone();
    normalise_columns(&mut inputs);
    let mut candidates: VecDeque<DVector<f64>> = inputs.column_iter().map(|column| column.into_owned()).collect();
    let mut basis: Vec<DVector<f64>> = Vec::new();
    while let Some(mut direction) = candidates.pop_front().filter(|_| basis.len() < size) {
        // One pass of Gram–Schmidt leaves too much behind when the direction is nearly known.
        for known in basis.iter().chain(&basis) {
            direction.axpy(-known.dot(&direction), known, 1.0);
        }
        if direction.norm() > tolerance {
            direction.normalize_mut();
            candidates.push_back(a * &direction / scale);
            basis.push(direction);
        }
    }
    Matrix::from_fn(size, basis.len(), |i, j| basis[j][i])
}
