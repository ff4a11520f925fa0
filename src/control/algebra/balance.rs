//! Diagonal scaling by powers of two. It adds no rounding, and takes the plant's units out of every tolerance.

use crate::control::Matrix;

const MOST_SWEEPS: usize = 60;

/// The diagonal D that evens out the rows and columns of D⁻¹AD.
pub struct Balance(Vec<f64>);

impl Balance {
    pub fn of(a: &Matrix) -> Self {
        let size = a.nrows();
        let mut work = a.clone();
        let mut scales = vec![1.0; size];
        for _ in 0..MOST_SWEEPS {
            let mut changed = false;
            for (i, scale) in scales.iter_mut().enumerate() {
                // Counting the diagonal stops a nearly triangular matrix from being scaled without end.
                let column = work.column(i).abs().sum();
                let row = work.row(i).abs().sum();
                let factor = (0.5 * (row.log2() - column.log2())).round().clamp(-64.0, 64.0).exp2();
                if column > 0.0 && row > 0.0 && column * factor + row / factor < 0.9 * (column + row) {
                    work.column_mut(i).scale_mut(factor);
                    work.row_mut(i).unscale_mut(factor);
                    *scale *= factor;
                    changed = true;
                }
            }
            if !changed {
                break;
            }
        }
        Self(scales)
    }

    /// Dˡ·M·Dʳ. An exponent of zero leaves that side alone, whatever its size.
    pub fn apply(&self, left: i32, matrix: &Matrix, right: i32) -> Matrix {
        let factor = |index: usize, power: i32| if power == 0 { 1.0 } else { self.0[index].powi(power) };
        Matrix::from_fn(matrix.nrows(), matrix.ncols(), |i, j| matrix[(i, j)] * (factor(i, left) * factor(j, right)))
    }
}

/// Scales each column by a power of two to a largest entry near 1, and returns what each was divided by.
pub fn normalise_columns(matrix: &mut Matrix) -> Vec<f64> {
    let scale = |mut column: nalgebra::DVectorViewMut<f64>| {
        let size = if column.amax() > 0.0 { column.amax().log2().floor().exp2() } else { 1.0 };
        column.unscale_mut(size);
        size
    };
    matrix.column_iter_mut().map(scale).collect()
}
