//! Where each number sits in a polynomial.
//!
//! The signals are v(X) = Σ vⱼXʲ. Row i of the gain lies backwards in the coefficients i·n_v to i·n_v + n_v − 1 of
//! K(X), so that the last of those coefficients of K(X)·v(X) is Σⱼ Kᵢⱼvⱼ.

use crate::lwe::{Plaintext, Shape};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packing {
    /// N, which must be at least n_v.
    pub length: usize,
    pub shape: Shape,
}

impl Packing {
    pub fn rows_per_block(self) -> usize {
        (self.length / self.shape.signals.max(1)).max(1)
    }

    /// How many polynomials the gain fills.
    pub fn blocks(self) -> usize {
        self.shape.results.div_ceil(self.rows_per_block())
    }

    /// The rows of the gain that one block holds.
    pub fn rows(self, block: usize) -> Range<usize> {
        let first = block * self.rows_per_block();
        first..self.shape.results.min(first + self.rows_per_block())
    }

    pub fn block_of(self, result: usize) -> usize {
        result / self.rows_per_block()
    }

    /// The coefficient of its block's product that carries `result`.
    pub fn answer_place(self, result: usize) -> usize {
        (result % self.rows_per_block() + 1) * self.shape.signals - 1
    }

    /// The coefficients that carry one block's results.
    pub fn answer_places(self, block: usize) -> impl Iterator<Item = usize> {
        self.rows(block).map(move |result| self.answer_place(result))
    }

    /// The coefficients of one block's K(X).
    pub fn pack(self, gain: &[Vec<Plaintext>], block: usize) -> impl Iterator<Item = Plaintext> {
        let entries = gain[self.rows(block)].iter().flat_map(|row| row.iter().rev()).copied();
        entries.chain(std::iter::repeat(0)).take(self.length)
    }

    /// K(X)·v(X) of one block, in the clear. The coefficients that carry no result hold partial sums.
    #[cfg(any(feature = "gui", test))]
    pub fn plain_product(self, gain: &[Vec<Plaintext>], block: usize, signals: &[Plaintext]) -> Vec<Plaintext> {
        let mut product: Vec<Plaintext> = vec![0; self.length];
        for (place, entry) in self.pack(gain, block).enumerate() {
            for (power, signal) in (place..).zip(signals) {
                let sign = if power < self.length { 1 } else { -1 };
                let sum = &mut product[power % self.length];
                *sum = sum.saturating_add(sign * entry * signal);
            }
        }
        product
    }
}
