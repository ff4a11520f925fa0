//! Flat storage for the kernels: rows of 32-bit or 64-bit words, each starting on a cache line.

use super::kernel::Word;
use crate::lwe::primitives::aligned::{Aligned, LINE_BYTES};

#[derive(Clone)]
pub(super) struct WordRows<W: Word> {
    words: Aligned<W>,
    rows: usize,
    columns: usize,
    stride: usize,
}

impl<W: Word> WordRows<W> {
    /// Zeroed rows of at least `columns` words. The padding lets the kernels work without a scalar tail.
    pub fn zeroed(rows: usize, columns: usize) -> Self {
        let stride = columns.next_multiple_of(LINE_BYTES / size_of::<W>());
        Self { words: Aligned::zeroed(rows * stride), rows, columns, stride }
    }

    /// Takes just as many of `words` as the rows hold.
    pub fn filled(rows: usize, columns: usize, mut words: impl Iterator<Item = u64>) -> Self {
        let mut filled = Self::zeroed(rows, columns);
        for row in 0..rows {
            for (slot, word) in filled.row_mut(row).iter_mut().zip(&mut words) {
                *slot = W::truncate(word);
            }
        }
        filled
    }

    /// Row after row, without the padding.
    pub fn words(&self) -> impl Iterator<Item = u64> {
        (0..self.rows).flat_map(|row| self.row(row)).map(|word| word.widen())
    }

    pub fn row(&self, row: usize) -> &[W] {
        &self.all()[row * self.stride..][..self.columns]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [W] {
        &mut self.words[row * self.stride..][..self.columns]
    }

    pub fn stride(&self) -> usize {
        self.stride
    }

    pub fn all(&self) -> &[W] {
        &self.words
    }

    pub fn all_mut(&mut self) -> &mut [W] {
        &mut self.words
    }
}
