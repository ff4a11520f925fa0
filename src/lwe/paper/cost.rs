//! What a step of the paper's scheme takes. Its time is that of reading the gain ciphertexts.

use crate::lwe::{KeyMode, Scheme, Shape};

/// A round figure for a computer's memory.
const BYTES_PER_SECOND: f64 = 12e9;

pub fn seconds_per_step(scheme: &Scheme, shape: Shape, keys: KeyMode) -> f64 {
    // An update reads the masks as well.
    let passes = if keys == KeyMode::Update { 2.0 } else { 1.0 };
    passes * scheme.gain_bytes(shape) as f64 / BYTES_PER_SECOND
}

/// The bytes of C and its noise, and of its masks if those are kept. Runs share these.
pub fn gain_memory(scheme: &Scheme, shape: Shape, masks: bool) -> u64 {
    scheme.gain_bytes(shape) * (1 + u64::from(masks)) + 8 * (shape.entries() * scheme.gain_columns()) as u64
}

/// The top rows, digits and messages of one run.
pub fn working_memory(scheme: &Scheme, shape: Shape) -> u64 {
    8 * ((shape.results + 1) * shape.signals * scheme.gain_columns()) as u64 + 4 * scheme.message_memory(shape)
}
