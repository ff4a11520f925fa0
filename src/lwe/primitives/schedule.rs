//! The key shifts that plant and server both derive, without talking.

use super::randomness::fill_uniform;
use crate::lwe::{Purpose, Residue, Scheme, Stream, stream};
use rand::RngExt;

/// What both parties draw the key shifts from.
#[derive(Clone, Copy)]
pub struct ShiftSeed([u8; 32]);

impl ShiftSeed {
    /// For a simulation only. A project's seed is short and usually 1, so a server could guess it, check the guess
    /// against this value, and then redraw the key.
    pub fn derive(seed: u64) -> Self {
        Self(stream(seed, Purpose::ShiftSeed, 0).random())
    }

    pub fn from_bytes(bytes: [u8; 32]) -> Self {
        Self(bytes)
    }

    pub fn to_bytes(self) -> [u8; 32] {
        self.0
    }

    /// A run of shifts of its own for each value of `connection`, which both parties know and never use twice.
    pub fn for_connection(self, connection: [u8; 32]) -> Self {
        // A stream's index has 64 bits, so each eight bytes choose the key for the next eight.
        let indices = connection.as_chunks().0.iter().map(|bytes| u64::from_le_bytes(*bytes));
        Self(indices.fold(self.0, |key, index| Stream::new(key, index).random()))
    }
}

/// The shifts s(k), and their running total S(k) = s(0) + … + s(k−1).
///
/// The totals are drawn, and each shift is the difference of two. The shifts are then just as uniform and
/// independent as if they were drawn, and a jump to any step costs one draw instead of k.
#[derive(Clone)]
pub struct KeySchedule {
    scheme: Scheme,
    seed: ShiftSeed,
    step: u64,
    total: Vec<Residue>,
    shift: Vec<Residue>,
}

impl KeySchedule {
    /// The schedule at `step`.
    pub fn at(scheme: &Scheme, seed: ShiftSeed, step: u64) -> Self {
        let mut total = vec![0; scheme.n];
        if step > 0 {
            fill_uniform(scheme, &mut total, &mut Stream::new(seed.0, step));
        }
        Self { scheme: *scheme, seed, step, total, shift: vec![0; scheme.n] }
    }

    /// The sum S(k) of all shifts so far.
    pub fn total(&self) -> &[Residue] {
        &self.total
    }

    /// Moves from k to k+1, and returns s(k).
    pub fn advance(&mut self) -> &[Residue] {
        self.step += 1;
        fill_uniform(&self.scheme, &mut self.shift, &mut Stream::new(self.seed.0, self.step));
        let q = self.scheme.q();
        for (total, drawn) in self.total.iter_mut().zip(&mut self.shift) {
            (*total, *drawn) = (*drawn, q.reduce(drawn.wrapping_sub(*total)));
        }
        &self.shift
    }
}
