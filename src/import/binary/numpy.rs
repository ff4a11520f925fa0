//! NumPy's `.npy` arrays and `.npz` archives. Pickled objects are never opened.

use super::bytes::{Cursor, DAMAGED, Inflater, Order, SAVE_CSV, Storage, oversized, unread};
use crate::import::collector::{Collector, NAMELESS};
use crate::import::found::ImportError;
use crate::import::limits;
use crate::import::matrix::{self, Matrix};
use crate::import::number::excerpt;

pub const MAGIC: &[u8] = b"\x93NUMPY";

pub fn read_npy(bytes: &[u8], collector: &mut Collector) -> Result<(), ImportError> {
    let matrix = array(bytes).ok_or_else(|| ImportError::new("the .npy file is damaged or cut short"))?;
    collector.add_or_skip(NAMELESS, matrix)
}

pub fn read_npz(bytes: &[u8], collector: &mut Collector) -> Result<(), ImportError> {
    limits::check_archive(bytes)?;
    let damaged = |error| ImportError::new(format!("the archive cannot be read: {error}"));
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).map_err(damaged)?;
    if !archive.file_names().any(|name| name.ends_with(".npy")) {
        return unread("workbooks, and archives other than .npz,", SAVE_CSV);
    }
    let mut inflater = Inflater::default();
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(damaged)?;
        let Some(name) = member.name().strip_suffix(".npy").map(str::to_owned) else {
            collector.skip(member.name(), "it is not a .npy array");
            continue;
        };
        let matrix = if member.size() > limits::INFLATED_BYTES as u64 {
            Some(Err(oversized()))
        } else {
            inflater.inflate(member)?.and_then(|inflated| array(&inflated.bytes))
        };
        collector.add_or_skip(&name, matrix.unwrap_or_else(|| Err(DAMAGED.into())))?;
    }
    Ok(())
}

/// The matrix or the reason to skip it; `None` if the bytes are damaged.
fn array(bytes: &[u8]) -> Option<Result<Matrix, String>> {
    let mut cursor = Cursor { rest: bytes.strip_prefix(MAGIC)?, order: Order::Little };
    let major_version = cursor.take(2)?[0];
    let header_length = cursor.unsigned(if major_version == 1 { 2 } else { 4 })?;
    let header = String::from_utf8_lossy(cursor.take(header_length)?).replace('"', "'");
    let value_of = |key: &str| Some(header.split_once(key)?.1.trim_start().strip_prefix(':')?.trim_start());

    let Some(type_code) = value_of("'descr'")?.strip_prefix('\'') else {
        return Some(Err("it is a record array".into()));
    };
    let type_code = type_code.split_once('\'')?.0;
    let order = if type_code.starts_with('>') { Order::Big } else { Order::Little };
    let storage = match type_code.trim_start_matches(['<', '>', '|', '=']).as_bytes() {
        b"f8" => Storage::Double,
        b"f4" => Storage::Single,
        [b'i', width @ b'1'..=b'8'] => Storage::Signed(usize::from(width - b'0')),
        [b'u' | b'b', width @ b'1'..=b'8'] => Storage::Unsigned(usize::from(width - b'0')),
        [b'c', ..] => return Some(Err(matrix::COMPLEX.into())),
        _ => return Some(Err(format!("its type, {}, is not read; save it as A.astype(float)", excerpt(type_code)))),
    };
    let sizes = value_of("'shape'")?.strip_prefix('(')?.split_once(')')?.0.split(',').map(str::trim);
    let sizes = sizes.filter(|size| !size.is_empty()).take(3).map(|size| size.trim_end_matches('L').parse().ok());
    let (rows, columns) = match sizes.collect::<Option<Vec<usize>>>()?[..] {
        [] => (1, 1),
        [length] => (1, length),
        [rows, columns] => (rows, columns),
        _ => return Some(Err(matrix::TOO_MANY_DIMENSIONS.into())),
    };
    if let Err(reason) = limits::entries(rows, columns) {
        return Some(Err(reason));
    }
    let entries = storage.decode(cursor.take(rows * columns * storage.width())?, order);
    if !cursor.rest.is_empty() {
        return cursor.rest.starts_with(MAGIC).then(|| Err("several arrays share one file; use numpy.savez".into()));
    }
    match value_of("'fortran_order'")?.get(..4)? {
        "True" => Some(Ok(Matrix::from_iterator(rows, columns, entries))),
        "Fals" => Some(Ok(Matrix::from_row_iterator(rows, columns, entries))),
        _ => None,
    }
}
