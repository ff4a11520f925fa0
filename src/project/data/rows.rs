//! A matrix as a file holds it: a list of rows.

use super::limits::{self, MAX_INPUTS, MAX_MEMORY, MAX_STATES};
use crate::control::{Matrix, from_rows, to_rows};
use crate::notation::exact;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A matrix of at least one row and one column.
#[derive(Clone, Debug, PartialEq)]
pub struct Rows(Matrix);

impl std::ops::Deref for Rows {
    type Target = Matrix;

    fn deref(&self) -> &Matrix {
        &self.0
    }
}

impl From<Matrix> for Rows {
    fn from(matrix: Matrix) -> Self {
        debug_assert!(!matrix.is_empty());
        Self(matrix)
    }
}

impl Rows {
    pub fn identity(size: usize) -> Self {
        Matrix::identity(size, size).into()
    }
}

/// A matrix of at most `LIMIT` rows and columns, or `None` for one without entries.
fn read<'de, D: Deserializer<'de>, const LIMIT: usize>(deserializer: D) -> Result<Option<Rows>, D::Error> {
    struct Row<const LIMIT: usize>(Vec<f64>);

    impl<'de, const LIMIT: usize> Deserialize<'de> for Row<LIMIT> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            limits::numbers(deserializer, LIMIT).map(Self)
        }
    }
    let same_length = |above: &[Row<LIMIT>], row: &Row<LIMIT>| match above.first() {
        Some(first) if first.0.len() != row.0.len() => {
            Err(format!("row {} has {} entries, but row 1 has {}", above.len() + 1, row.0.len(), first.0.len()))
        }
        _ => Ok(()),
    };
    let rows = limits::list(deserializer, LIMIT, "rows (one for each state)", same_length)?;
    let matrix = from_rows(&rows.into_iter().map(|row| row.0).collect::<Vec<_>>());
    Ok((!matrix.is_empty()).then_some(Rows(matrix)))
}

fn filled<E: serde::de::Error>(rows: Option<Rows>) -> Result<Rows, E> {
    rows.ok_or_else(|| E::custom("this matrix is empty; it needs at least one row and one column"))
}

impl<'de> Deserialize<'de> for Rows {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        filled(read::<D, MAX_STATES>(deserializer)?)
    }
}

/// A matrix on the states and their integrators.
pub(super) fn with_memory<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Rows, D::Error> {
    filled(read::<D, MAX_MEMORY>(deserializer)?)
}

/// A, B or C of a controller, which are empty where it has no memory.
pub(super) mod memory_part {
    pub(in crate::project) use super::present as serialize;

    pub fn deserialize<'de, D: serde::Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<crate::project::Rows>, D::Error> {
        super::read::<D, { super::MAX_MEMORY }>(deserializer)
    }
}

pub(super) fn input_matrix<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Rows, D::Error> {
    let rows = Rows::deserialize(deserializer)?;
    let fault = || format!("B has {} columns; the limit is {MAX_INPUTS} inputs", rows.ncols());
    if rows.ncols() <= MAX_INPUTS { Ok(rows) } else { Err(serde::de::Error::custom(fault())) }
}

/// Writes an optional value without the `Some(…)` that ron would put around it.
pub fn present<S: Serializer>(rows: &Option<impl Serialize>, serializer: S) -> Result<S::Ok, S::Error> {
    match rows {
        Some(rows) => rows.serialize(serializer),
        None => serializer.serialize_none(),
    }
}

impl Serialize for Rows {
    /// One row to a line, so that projects diff well. ron's own layout cannot do that for one type alone.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let line = |row: &Vec<f64>| {
            format!("            [{}],\n", row.iter().map(|e| exact(*e)).collect::<Vec<_>>().join(", "))
        };
        let text = format!("[\n{}        ]", to_rows(&self.0).iter().map(line).collect::<String>());
        ron::value::RawValue::from_ron(&text).map_err(serde::ser::Error::custom)?.serialize(serializer)
    }
}
