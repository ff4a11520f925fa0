//! Flat storage for the kernels: rows of 32-bit or 64-bit words, each starting on a cache line.

use super::kernel::{LINE_BYTES, Word};

pub(super) struct WordRows<W> {
    words: Vec<W>,
    /// Where the first aligned word is.
    start: usize,
    rows: usize,
    columns: usize,
    stride: usize,
}

impl<W: Word> WordRows<W> {
    /// Zeroed rows of at least `columns` words. The padding lets the kernels work without a scalar tail.
    pub fn zeroed(rows: usize, columns: usize) -> Self {
        let line = LINE_BYTES / size_of::<W>();
        let stride = columns.next_multiple_of(line);
        let words = vec![W::default(); rows * stride + line];
        let start = words.as_ptr().align_offset(LINE_BYTES).min(line);
        Self { words, start, rows, columns, stride }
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
        &mut self.words[self.start + row * self.stride..][..self.columns]
    }

    pub fn stride(&self) -> usize {
        self.stride
    }

    pub fn all(&self) -> &[W] {
        &self.words[self.start..][..self.rows * self.stride]
    }

    pub fn all_mut(&mut self) -> &mut [W] {
        &mut self.words[self.start..][..self.rows * self.stride]
    }
}

impl<W: Word> Clone for WordRows<W> {
    /// A copy of the vector would land at another alignment.
    fn clone(&self) -> Self {
        let mut copy = Self::zeroed(self.rows, self.columns);
        copy.all_mut().copy_from_slice(self.all());
        copy
    }
}
