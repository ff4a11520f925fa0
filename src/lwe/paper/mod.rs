//! Park and Kogiso's scheme: one vector for each signal, and one matrix for each entry of the gain.

pub mod cost;
mod gain;
pub mod kernel;
mod vector;
mod words;

pub use gain::GainMasks;
pub(super) use gain::{GainMatrices, noise_sources};
pub(super) use vector::{encrypt, move_forward, phase};
