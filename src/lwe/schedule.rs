//! The key shifts that plant and server both derive, without talking.

use super::key::fill_uniform;
use super::stream::keyed_stream;
use super::{Purpose, Residue, Scheme, stream};
use rand::RngExt;

/// All that the server learns of the project's seed. ChaCha is one way, so no key or noise follows from it.
#[derive(Clone, Copy)]
pub struct ShiftSeed([u8; 32]);

impl ShiftSeed {
    pub fn derive(seed: u64) -> Self {
        Self(stream(seed, Purpose::ShiftSeed, 0).random())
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
            fill_uniform(scheme, &mut total, &mut keyed_stream(seed.0, step));
        }
        Self { scheme: *scheme, seed, step, total, shift: vec![0; scheme.n] }
    }

    /// S(k).
    pub fn total(&self) -> &[Residue] {
        &self.total
    }

    /// Moves from k to k+1, and returns s(k).
    pub fn advance(&mut self) -> &[Residue] {
        self.step += 1;
        fill_uniform(&self.scheme, &mut self.shift, &mut keyed_stream(self.seed.0, self.step));
        let q = self.scheme.q();
        for (total, drawn) in self.total.iter_mut().zip(&mut self.shift) {
            (*total, *drawn) = (*drawn, q.reduce(drawn.wrapping_sub(*total)));
        }
        &self.shift
    }
}
