//! The matrix type, and norms that survive very small and very large entries.

pub type Matrix = nalgebra::DMatrix<f64>;

/// A point of the complex plane.
pub type Pole = nalgebra::Complex<f64>;

/// Builds a matrix from rows of equal length.
pub fn from_rows<Row: AsRef<[f64]>>(rows: &[Row]) -> Matrix {
    Matrix::from_fn(rows.len(), rows.first().map_or(0, |row| row.as_ref().len()), |i, j| rows[i].as_ref()[j])
}

pub fn to_rows(matrix: &Matrix) -> Vec<Vec<f64>> {
    matrix.row_iter().map(|row| row.iter().copied().collect()).collect()
}

/// The largest absolute entry, ‖·‖∞ of a vector.
pub fn max_abs(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| if value.abs() > largest { value.abs() } else { largest })
}

/// The 2-norm. Squaring an entry of 1e-250 would give zero, so the vector is scaled first.
pub fn norm(vector: &[f64]) -> f64 {
    let scale = max_abs(vector);
    if scale == 0.0 || scale.is_infinite() {
        return scale;
    }
    scale * vector.iter().map(|value| (value / scale).powi(2)).sum::<f64>().sqrt()
}

/// √(xᵀMx) for a positive semidefinite M, scaled like [`norm`].
pub fn quadratic_root(matrix: &Matrix, vector: &[f64]) -> f64 {
    let scale = max_abs(vector);
    if scale < f64::MIN_POSITIVE {
        return 0.0;
    }
    let inverse = scale.recip();
    let columns = matrix.as_slice().chunks_exact(vector.len());
    let form = columns.zip(vector).map(|(column, outer)| {
        outer * inverse * column.iter().zip(vector).map(|(entry, inner)| entry * (inner * inverse)).sum::<f64>()
    });
    scale * form.sum::<f64>().max(0.0).sqrt()
}

/// The power of two that brings the largest entry to between 1 and 2, or 1 for a matrix of zeros.
pub fn binary_scale(matrix: &Matrix) -> f64 {
    let largest = matrix.amax();
    if largest > 0.0 { largest.log2().floor().min(1023.0).exp2() } else { 1.0 }
}

/// A matrix divided by its [`binary_scale`], and that scale. Products of such matrices neither overflow nor vanish.
pub fn normalised(matrix: &Matrix) -> (Matrix, f64) {
    let scale = binary_scale(matrix);
    (matrix / scale, scale)
}

/// Adds M·vector to `sum` without allocating.
pub fn add_product(matrix: &Matrix, vector: &[f64], sum: &mut [f64]) {
    for (column, value) in matrix.as_slice().chunks_exact(sum.len()).zip(vector) {
        for (total, entry) in sum.iter_mut().zip(column) {
            *total += entry * value;
        }
    }
}

/// The parts side by side. They have the same number of rows, and any may have no columns.
pub fn beside(parts: &[&Matrix]) -> Matrix {
    let columns = parts.iter().map(|part| part.ncols()).sum();
    Matrix::from_iterator(parts[0].nrows(), columns, parts.iter().flat_map(|part| part.iter().copied()))
}

/// The parts one above another.
pub fn stacked(parts: &[&Matrix]) -> Matrix {
    let turned: Vec<Matrix> = parts.iter().map(|part| part.transpose()).collect();
    beside(&turned.iter().collect::<Vec<_>>()).transpose()
}

/// [first 0; 0 second].
pub fn block_diagonal(first: &Matrix, second: &Matrix) -> Matrix {
    let mut joined = Matrix::zeros(first.nrows() + second.nrows(), first.ncols() + second.ncols());
    joined.view_mut((0, 0), first.shape()).copy_from(first);
    joined.view_mut(first.shape(), second.shape()).copy_from(second);
    joined
}

pub fn is_finite(matrix: &Matrix) -> bool {
    matrix.iter().all(|entry| entry.is_finite())
}

pub fn symmetric_part(matrix: &Matrix) -> Matrix {
    matrix * 0.5 + matrix.transpose() * 0.5
}

/// An orthonormal basis of everything perpendicular to the independent columns of `basis`.
pub fn complement<T: nalgebra::ComplexField>(basis: &nalgebra::DMatrix<T>) -> nalgebra::DMatrix<T> {
    let (size, rank) = basis.shape();
    let mut adjoint = nalgebra::DMatrix::identity(size, size);
    if rank > 0 {
        basis.clone().qr().q_tr_mul(&mut adjoint);
    }
    adjoint.rows(rank, size - rank).adjoint()
}

/// The factor that turns `base` into `row`, if there is one.
pub fn multiple(row: &Matrix, base: &Matrix) -> Option<f64> {
    let factor = row.dot(base) / base.norm_squared();
    (factor.is_normal() && (row - base * factor).amax() <= 1e-9 * row.amax()).then_some(factor)
}
