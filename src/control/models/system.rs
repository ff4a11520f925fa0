//! A linear system with inputs and outputs.

use crate::control::algebra::matrix::is_finite;
use crate::control::{ControlError, Matrix};

/// x(k+1) = Ax + Bu, y = Cx + Du, or its continuous twin. It may have no states.
#[derive(Clone, Debug, PartialEq)]
pub struct StateSpace {
    pub a: Matrix,
    pub b: Matrix,
    pub c: Matrix,
    pub d: Matrix,
}

impl StateSpace {
    /// A system without feedthrough.
    pub fn strictly_proper(a: Matrix, b: Matrix, c: Matrix) -> Self {
        let d = Matrix::zeros(c.nrows(), b.ncols());
        Self { a, b, c, d }
    }

    /// A static gain, y = Du.
    pub fn constant(d: Matrix) -> Self {
        Self { a: Matrix::zeros(0, 0), b: Matrix::zeros(0, d.ncols()), c: Matrix::zeros(d.nrows(), 0), d }
    }

    pub fn order(&self) -> usize {
        self.a.nrows()
    }

    /// The part from one input to one output.
    pub fn channel(&self, input: usize, output: usize) -> Self {
        Self {
            a: self.a.clone(),
            b: self.b.columns(input, 1).into_owned(),
            c: self.c.rows(output, 1).into_owned(),
            d: Matrix::repeat(1, 1, self.d[(output, input)]),
        }
    }

    /// Samples a continuous system by s = (2/T)(z − 1)/(z + 1).
    pub fn tustin(&self, sample_time: f64) -> Result<Self, ControlError> {
        if self.order() == 0 {
            return Ok(self.clone());
        }
        let identity = Matrix::identity(self.order(), self.order());
        let half_step = &self.a * (sample_time / 2.0);
        let inverse = (&identity - &half_step).lu().try_inverse().filter(is_finite).ok_or(ControlError::TustinPole)?;
        let b = &inverse * &self.b * sample_time;
        Ok(Self { a: &inverse * (identity + half_step), c: &self.c * inverse, d: &self.d + &self.c * &b / 2.0, b })
    }
}
