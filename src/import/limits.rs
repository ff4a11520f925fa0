//! What one import may cost. Each limit is checked before the memory is taken or the work is done.

use super::found::ImportError;

pub const INPUT_BYTES: usize = 64 << 20;
/// The most entries in one matrix: 25 times the largest plant.
pub const ENTRIES: usize = 1_000_000;
/// The most entries in all the matrices of one source.
pub const TOTAL_ENTRIES: usize = 4_000_000;
/// Lines of a text, cells of a table, values of a JSON file or tokens of one statement.
pub const PIECES: usize = 2_000_000;
pub const VARIABLES: usize = 10_000;
pub const NAME_BYTES: usize = 256;
/// How deeply brackets, blocks and structs may nest.
pub const NESTING: usize = 32;
/// The largest size of one variable once decompressed: the largest matrix in doubles, twice over.
pub const INFLATED_BYTES: usize = 16 << 20;
pub const TOTAL_INFLATED_BYTES: usize = 256 << 20;
/// Entries that a script may compute, intermediate results included.
pub const SCRIPT_WORK: usize = 16_000_000;
pub const WARNINGS: usize = 100;

pub fn check_input_size(bytes: usize) -> Result<(), ImportError> {
    if bytes > INPUT_BYTES {
        return Err(ImportError::new(format!("the input is larger than {} MiB", INPUT_BYTES >> 20)));
    }
    Ok(())
}

/// An archive's directory is read whole, so its entries are counted first.
pub fn check_archive(bytes: &[u8]) -> Result<(), ImportError> {
    if bytes.windows(4).filter(|signature| signature == b"PK\x01\x02").count() > VARIABLES {
        return Err(too_many(VARIABLES, "files"));
    }
    Ok(())
}

/// The number of entries of a matrix, if one of this size is allowed.
pub fn entries(rows: usize, columns: usize) -> Result<usize, String> {
    let count = rows.checked_mul(columns).filter(|count| rows.max(columns).max(*count) <= ENTRIES);
    count.ok_or_else(|| format!("it is {rows}×{columns}, over the limit of {ENTRIES} entries"))
}

pub fn too_many(limit: usize, things: &str) -> ImportError {
    ImportError::new(format!("the input holds more than {limit} {things}; keep only the plant's matrices in it"))
}

pub fn long_name() -> String {
    format!("its name is longer than {NAME_BYTES} bytes")
}
