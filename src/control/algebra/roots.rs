//! Polynomials, lists of their roots, and the search for a root by bisection.

use crate::control::{ControlError, Pole};
use nalgebra::ComplexField;
use std::ops::{AddAssign, Mul, Range};

/// Removes the pole nearest to `target`, if it is near enough, and gives its distance.
pub fn take_near(poles: &mut Vec<Pole>, target: Pole, tolerance: f64) -> Option<f64> {
    let distances = poles.iter().map(|pole| (pole - target).modulus()).enumerate();
    let nearest = distances.min_by(|(_, a), (_, b)| a.total_cmp(b));
    let (index, distance) = nearest.filter(|(_, distance)| *distance <= tolerance)?;
    poles.remove(index);
    Some(distance)
}

/// Each real pole, and one of each complex pair.
pub fn upper_half(poles: &[Pole]) -> Result<Vec<Pole>, ControlError> {
    let mut left = poles.to_vec();
    let mut kept = Vec::new();
    while let Some(pole) = left.pop() {
        if pole.im != 0.0 {
            take_near(&mut left, pole.conj(), 1e-12 * pole.modulus()).ok_or(ControlError::UnpairedPole(pole))?;
        }
        kept.push(Pole::new(pole.re, pole.im.abs()));
    }
    Ok(kept)
}

/// The coefficients of a product of polynomials, in the same order of powers as those of its factors.
pub fn polynomial_product<T: Copy + Default + Mul<Output = T> + AddAssign>(left: &[T], right: &[T]) -> Vec<T> {
    let mut product = vec![T::default(); (left.len() + right.len()).saturating_sub(1)];
    for (i, first) in left.iter().enumerate() {
        for (j, second) in right.iter().enumerate() {
            product[i + j] += *first * *second;
        }
    }
    product
}

/// Halves an interval this many times, around the point from which `is_past` holds.
pub fn bisect(mut interval: Range<f64>, halvings: usize, is_past: impl Fn(f64) -> bool) -> Range<f64> {
    for _ in 0..halvings {
        let middle = interval.start.midpoint(interval.end);
        if is_past(middle) {
            interval.end = middle;
        } else {
            interval.start = middle;
        }
    }
    interval
}
