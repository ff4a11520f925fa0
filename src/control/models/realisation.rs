//! From a transfer function to a state-space model, in controllable canonical form.

use crate::control::algebra::matrix::is_finite;
use crate::control::algebra::roots::upper_half;
use crate::control::{ControlError, Matrix, Pole, StateSpace};

/// ẋ = Ax + Bu, y = Cx + Du, or its discrete twin. Each state is the derivative, or the next sample, of the one before.
#[derive(Clone, Debug, PartialEq)]
pub struct Realisation {
    pub a: Matrix,
    pub b: Matrix,
    pub c: Matrix,
    pub d: f64,
}

impl StateSpace {
    /// Like [`realise`], and also for a constant, which has no states.
    pub fn from_transfer_function(numerator: &[f64], denominator: &[f64]) -> Result<Self, ControlError> {
        let one = |value: f64| Matrix::repeat(1, 1, value);
        match (significant(numerator), significant(denominator)) {
            (_, []) => Err(ControlError::BadTransferFunction("the denominator is zero")),
            ([], [_]) => Ok(Self::constant(one(0.0))),
            ([top], [bottom]) => Ok(Self::constant(one(top / bottom))),
            _ => realise(numerator, denominator).map(|Realisation { a, b, c, d }| Self { a, b, c, d: one(d) }),
        }
    }
}

/// The coefficients without their leading zeros.
fn significant(coefficients: &[f64]) -> &[f64] {
    &coefficients[coefficients.iter().take_while(|c| **c == 0.0).count()..]
}

/// Realises numerator/denominator, with the coefficients in descending powers.
pub fn realise(numerator: &[f64], denominator: &[f64]) -> Result<Realisation, ControlError> {
    let numerator = significant(numerator);
    let denominator = significant(denominator);
    if numerator.len() > denominator.len() && !denominator.is_empty() {
        return Err(ControlError::BadTransferFunction("there are more zeros than poles, so no state-space model fits"));
    }
    if denominator.len() < 2 {
        return Err(ControlError::BadTransferFunction("the denominator needs a degree of at least 1"));
    }
    let order = denominator.len() - 1;
    let coefficient = |of: &[f64], power: usize| of.iter().rev().nth(power).map_or(0.0, |c| c / denominator[0]);
    let d = coefficient(numerator, order);
    let a = Matrix::from_fn(order, order, |i, j| {
        if i + 1 == order { 0.0 - coefficient(denominator, j) } else { f64::from(j == i + 1) }
    });
    let b = Matrix::from_fn(order, 1, |i, _| f64::from(i + 1 == order));
    let c = Matrix::from_fn(1, order, |_, j| coefficient(numerator, j) - d * coefficient(denominator, j));
    if is_finite(&a) && is_finite(&c) {
        Ok(Realisation { a, b, c, d })
    } else {
        Err(ControlError::TooLarge("a coefficient"))
    }
}

/// The coefficients of gain·Π(s − root), in descending powers.
pub fn polynomial_from_roots(roots: &[Pole], gain: f64) -> Result<Vec<f64>, ControlError> {
    Ok(upper_half(roots)?.iter().fold(vec![gain], |product, root| {
        let factor = if root.im == 0.0 { vec![1.0, -root.re] } else { vec![1.0, -2.0 * root.re, root.norm_sqr()] };
        let mut next = vec![0.0; product.len() + factor.len() - 1];
        for (i, left) in product.iter().enumerate() {
            for (j, right) in factor.iter().enumerate() {
                next[i + j] += left * right;
            }
        }
        next
    }))
}
