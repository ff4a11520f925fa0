//! What a step of the ring scheme takes, from a count of its work.

use super::limbs::{self, GainLimbs};
use super::packing::Packing;
use super::product::Kernel;
use super::transform::SHORTEST;
use crate::lwe::{KeyMode, Scheme};

/// Seconds for each coefficient, with 256-bit vectors. They are round, and err on the slow side.
const TRANSFORM_STAGE: f64 = 0.1e-9;
const PRODUCT: f64 = 0.3e-9;
pub const RANDOM_BYTE: f64 = 0.3e-9;
const SHORT_DOT_PRODUCT: f64 = 15e-9;

pub fn seconds_per_step(scheme: &Scheme, packing: Packing, keys: KeyMode) -> f64 {
    let full = limbs::full_size(scheme).digits;
    let GainLimbs { gain, terms, .. } = GainLimbs::cheapest(scheme);
    // Under changing keys the server multiplies by the shift, and both parties draw it.
    let (full_products, draws) = if keys == KeyMode::Static { (1, 1) } else { (2, 3) };
    let transforms = 3 * full * full_products + terms + packing.blocks() * gain.digits;
    let products = full_products * full * (full + 1) / 2
        + packing.blocks() * terms * gain.digits
        + packing.shape.results * (2 * scheme.digits() + full_products);
    let per_coefficient = transforms as f64 * f64::from(scheme.n.ilog2()) * TRANSFORM_STAGE
        + products as f64 * PRODUCT
        + (draws * scheme.word_bytes() + 2) as f64 * RANDOM_BYTE;
    // A polynomial too short for a transform has a dot product for each coefficient.
    let dot_products = if scheme.n < SHORTEST { full_products + packing.blocks() * 2 * scheme.digits() } else { 0 };
    scheme.n as f64 * (per_coefficient + dot_products as f64 * SHORT_DOT_PRODUCT)
}

/// The bytes of C, of its noise and of its transformed bottom row, which runs share.
pub fn gain_memory(scheme: &Scheme, packing: Packing) -> u64 {
    let GainLimbs { gain, terms, .. } = GainLimbs::cheapest(scheme);
    let polynomials = 6 * scheme.digits() + terms * gain.digits;
    8 * (packing.blocks() * polynomials * scheme.n) as u64
}

/// The bytes that one run's two parties work in.
pub fn working_memory(scheme: &Scheme, packing: Packing) -> u64 {
    let polynomials = 4 * limbs::full_size(scheme).digits + GainLimbs::cheapest(scheme).terms + packing.blocks() + 24;
    8 * (polynomials * scheme.n) as u64
}

/// The vector instructions that a step uses here.
pub fn kernel_name() -> &'static str {
    Kernel::best().name()
}
