//! The same construction on polynomials, in Z_q[X]/(X^N + 1). One ciphertext holds all the signals, and one holds
//! many rows of the gain. docs/ring.md gives the method.
//!
//! A polynomial is the slice of its N coefficients, lowest first.

pub mod cost;
mod gain;
mod limbs;
mod packing;
mod product;
mod signals;
mod transform;

#[cfg(test)]
mod tests;

pub(super) use gain::{GainPolynomials, noise_sources};
pub use packing::Packing;
pub(super) use product::{MOST_DOT_PRODUCTS, Multiplier};
pub(super) use signals::SignalCipher;
