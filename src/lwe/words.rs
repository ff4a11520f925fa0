//! Flat storage for the kernels: rows of 32-bit or 64-bit words, each starting on a cache line.

use super::kernel::{LINE_BYTES, Word};

pub(super) struct WordRows<W> {
    words: Vec<W>,
    /// Where the first aligned word is.
    start: usize,
    rows: usize,
    stride: usize,
}

impl<W: Word> WordRows<W> {
    /// Zeroed rows of at least `columns` words. The padding lets the kernels work without a scalar tail.
    pub fn zeroed(rows: usize, columns: usize) -> Self {
        let line = LINE_BYTES / size_of::<W>();
        let stride = columns.next_multiple_of(line);
        let words = vec![W::default(); rows * stride + line];
        let start = words.as_ptr().align_offset(LINE_BYTES).min(line);
        Self { words, start, rows, stride }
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
        let mut copy = Self::zeroed(self.rows, self.stride);
        copy.all_mut().copy_from_slice(self.all());
        copy
    }
}
