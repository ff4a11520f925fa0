//! MAT-files of version 4: a run of matrices, each behind five integers and a name.

use super::bytes::{Cursor, Order, Storage, damaged_at, padded_name};
use crate::import::collector::Collector;
use crate::import::found::ImportError;
use crate::import::limits;
use crate::import::matrix::{self, Matrix};

/// The format has no signature, so the first variable must be whole and plausible.
pub fn recognises(bytes: &[u8]) -> bool {
    Variable::take(&mut &*bytes).is_some()
}

pub fn read(bytes: &[u8], collector: &mut Collector) -> Result<(), ImportError> {
    let mut rest = bytes;
    while !rest.is_empty() {
        let offset = bytes.len() - rest.len();
        let variable = Variable::take(&mut rest).ok_or_else(|| damaged_at(offset))?;
        collector.add_or_skip(&variable.name, variable.matrix())?;
    }
    Ok(())
}

struct Variable<'a> {
    name: String,
    rows: usize,
    columns: usize,
    unread_because: Option<&'static str>,
    storage: Storage,
    data: Cursor<'a>,
}

impl<'a> Variable<'a> {
    fn take(rest: &mut &'a [u8]) -> Option<Self> {
        let order = if Order::Little.unsigned(rest.get(..4)?) < 1000 { Order::Little } else { Order::Big };
        let mut cursor = Cursor { rest, order };
        // The decimal digits of the code are the byte order, zero, the storage and the kind of matrix.
        let code = cursor.unsigned(4)?.checked_sub(if order == Order::Big { 1000 } else { 0 })?;
        let storage = match code / 10 {
            0 => Storage::Double,
            1 => Storage::Single,
            2 => Storage::Signed(4),
            3 => Storage::Signed(2),
            4 => Storage::Unsigned(2),
            5 => Storage::Unsigned(1),
            _ => return None,
        };
        let rows = cursor.unsigned(4)?;
        let columns = cursor.unsigned(4)?;
        let imaginary = cursor.unsigned(4)?;
        let unread_because = match (code % 10, imaginary) {
            (0, 0) => None,
            (0, 1) => Some(matrix::COMPLEX),
            (1, 0) => Some(matrix::NOT_NUMERIC),
            (2, 0 | 1) => Some("it is sparse in a version 4 file; save it with '-v7'"),
            _ => return None,
        };
        let name_length = cursor.unsigned(4)?;
        let name = padded_name(cursor.take(name_length).filter(|name| name.len() > 1 && name.ends_with(b"\0"))?);
        let data = cursor.take(rows.checked_mul(columns)?.checked_mul(storage.width() * (1 + imaginary))?)?;
        *rest = cursor.rest;
        Some(Self { name, rows, columns, unread_because, storage, data: Cursor { rest: data, order } })
    }

    fn matrix(&self) -> Result<Matrix, String> {
        if let Some(reason) = self.unread_because {
            return Err(reason.into());
        }
        limits::entries(self.rows, self.columns)?;
        Ok(Matrix::from_iterator(self.rows, self.columns, self.storage.decode(self.data.rest, self.data.order)))
    }
}
