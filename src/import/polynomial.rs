//! Polynomials as lists of coefficients in descending powers.

use crate::control::{Matrix, Pole, eigenvalues};

/// left + factor · right.
pub fn sum(left: &[f64], factor: f64, right: &[f64]) -> Vec<f64> {
    let powers = (0..left.len().max(right.len())).rev();
    powers.map(|power| coefficient(left, power) + factor * coefficient(right, power)).collect()
}

pub fn coefficient(polynomial: &[f64], power: usize) -> f64 {
    polynomial.iter().rev().nth(power).copied().unwrap_or(0.0)
}

/// Without its leading zeros, of which the zero polynomial keeps one.
pub fn trimmed(polynomial: &[f64]) -> Vec<f64> {
    match polynomial.iter().position(|coefficient| *coefficient != 0.0) {
        Some(first) => polynomial[first..].to_vec(),
        None => vec![0.0],
    }
}

pub fn roots(polynomial: &[f64]) -> Option<Vec<Pole>> {
    let polynomial = trimmed(polynomial);
    let degree = polynomial.len() - 1;
    let entry = |row: usize, column: usize| {
        if row == 0 { -polynomial[column + 1] / polynomial[0] } else { f64::from(row == column + 1) }
    };
    eigenvalues(&Matrix::from_fn(degree, degree, entry)).ok()
}
