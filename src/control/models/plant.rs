//! The discrete plant, and the zero-order hold that makes one from a continuous model.

use crate::control::algebra::balance::{Balance, normalise_columns};
use crate::control::algebra::matrix::is_finite;
use crate::control::{ControlError, Matrix, add_product};

/// The matrix exponential takes 27th powers of its argument, which overflow past this norm.
const LARGEST_EXPONENT_NORM: f64 = 1e11;

/// x(k+1) = A x(k) + B u(k).
#[derive(Clone, Debug, PartialEq)]
pub struct Plant {
    pub a: Matrix,
    pub b: Matrix,
}

impl Plant {
    /// Samples ẋ = Ax + Bu with the input held between samples.
    pub fn zero_order_hold(a: &Matrix, b: &Matrix, sample_time: f64) -> Result<Self, ControlError> {
        let too_large = ControlError::TooLarge("A times the sample time");
        let (states, inputs) = b.shape();
        let exponent = a * sample_time;
        let balance = Balance::of(&exponent);
        let mut input = balance.apply(-1, &(b * sample_time), 0);
        let input_scales = normalise_columns(&mut input);
        let mut block = Matrix::zeros(states + inputs, states + inputs);
        block.view_mut((0, 0), (states, states)).copy_from(&balance.apply(-1, &exponent, 1));
        block.view_mut((0, states), (states, inputs)).copy_from(&input);
        if !is_finite(&block) || block.abs().row_sum().max() > LARGEST_EXPONENT_NORM {
            return Err(too_large);
        }
        let held = block.exp();
        let input = Matrix::from_fn(states, inputs, |i, j| held[(i, states + j)] * input_scales[j]);
        let a = balance.apply(1, &held.view((0, 0), (states, states)).into_owned(), -1);
        let b = balance.apply(1, &input, 0);
        if is_finite(&a) && is_finite(&b) { Ok(Self { a, b }) } else { Err(too_large) }
    }

    /// The number of states, n_p.
    pub fn states(&self) -> usize {
        self.b.nrows()
    }

    /// The number of inputs, n_u.
    pub fn inputs(&self) -> usize {
        self.b.ncols()
    }

    /// A + BF, for u = Fx.
    pub fn closed_loop(&self, gain: &Matrix) -> Matrix {
        &self.a + &self.b * gain
    }

    /// Writes Ax + Bu to `next` without allocating.
    pub fn advance(&self, state: &[f64], input: &[f64], next: &mut [f64]) {
        next.fill(0.0);
        add_product(&self.a, state, next);
        add_product(&self.b, input, next);
    }
}
