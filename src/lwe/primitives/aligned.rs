//! Storage that starts on a cache line, so that no vector is read from two lines.

use std::ops::{Deref, DerefMut};
use zeroize::{DefaultIsZeroes, Zeroize};

pub const LINE_BYTES: usize = 64;

/// A slice of numbers of a fixed length.
pub struct Aligned<T> {
    room: Vec<T>,
    /// Where the first aligned number is.
    start: usize,
    length: usize,
}

impl<T: Copy + Default> Aligned<T> {
    pub fn zeroed(length: usize) -> Self {
        let line = LINE_BYTES / size_of::<T>();
        let room = vec![T::default(); length + line];
        let start = room.as_ptr().align_offset(LINE_BYTES).min(line);
        Self { room, start, length }
    }
}

impl<T: Copy + Default> Clone for Aligned<T> {
    /// A copy of the vector would land at another alignment.
    fn clone(&self) -> Self {
        let mut copy = Self::zeroed(self.length);
        copy.copy_from_slice(self);
        copy
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.room[self.start..][..self.length]
    }
}

impl<T> DerefMut for Aligned<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.room[self.start..][..self.length]
    }
}

impl<T: DefaultIsZeroes> Zeroize for Aligned<T> {
    fn zeroize(&mut self) {
        self.room.as_mut_slice().zeroize();
    }
}
