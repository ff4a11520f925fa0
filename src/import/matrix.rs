//! The dense matrix that the readers build, and the complaints about one that they share.

use super::limits;
pub use crate::control::Matrix;

pub const COMPLEX: &str = "it is complex, and a plant's matrices are real";
pub const NOT_NUMERIC: &str = "it is not numeric";
pub const TOO_MANY_DIMENSIONS: &str = "it has more than two dimensions";
pub const SIZES_DIFFER: &str = "the sizes of its matrices do not fit each other";
pub const ELIDED: &str = "entries are left out (…). Print the whole matrix, with mat2str(A, 17) in MATLAB, A.tolist() \
                          in NumPy or show(A) in Julia";

/// What to do about an object whose insides are not read.
pub const SAVE_MODEL: &str =
    "Save a model with cipherloop_save('rig.json', sys), which `cipherloop exporters DIR` writes";

pub fn scalar(value: f64) -> Matrix {
    Matrix::from_element(1, 1, value)
}

pub fn from_rows(rows: &[Vec<f64>]) -> Result<Matrix, String> {
    let width = rows.first().map_or(0, Vec::len);
    if let Some(index) = rows.iter().position(|row| row.len() != width) {
        return Err(ragged(index, rows[index].len(), width));
    }
    limits::entries(rows.len(), width)?;
    Ok(crate::control::from_rows(rows))
}

/// The complaint about the row with this zero-based index.
pub fn ragged(index: usize, found: usize, expected: usize) -> String {
    format!("the rows differ in length: row {} has {found} where row 1 has {expected} entries", index + 1)
}
