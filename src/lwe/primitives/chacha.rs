//! ChaCha20, with a block in every lane of a vector.
//!
//! A step of the ring scheme draws up to 50 kB. `rand_chacha` makes four blocks at a time, and took two fifths of the
//! step. This gives the same words, which a test checks, from up to sixteen at a time.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use rand::{TryRng, rand_core::Infallible};
use zeroize::Zeroize;

const BLOCK_WORDS: usize = 16;
/// As many blocks as the widest vector has lanes.
const BLOCKS: usize = 16;
const CONSTANT: &[u8; 16] = b"expand 32-byte k";

/// The random words of one key and one stream index.
#[derive(Clone)]
pub struct Stream {
    level: Level,
    /// The constant, the key, the 64-bit number of the next block, and the stream's index.
    input: [u32; BLOCK_WORDS],
    words: [u32; BLOCKS * BLOCK_WORDS],
    used: usize,
}

impl Stream {
    pub fn new(key: [u8; 32], index: u64) -> Self {
        Self::on(Level::new(), key, index)
    }

    fn on(level: Level, key: [u8; 32], index: u64) -> Self {
        let index = index.to_le_bytes();
        let parts: [&[u8]; 4] = [CONSTANT, &key, &[0; 8], &index];
        let mut input = [0; BLOCK_WORDS];
        for (word, bytes) in input.iter_mut().zip(parts.into_iter().flat_map(|part| part.as_chunks().0)) {
            *word = u32::from_le_bytes(*bytes);
        }
        Self { level, input, words: [0; BLOCKS * BLOCK_WORDS], used: BLOCKS * BLOCK_WORDS }
    }

    /// The next words: at least one, and at most `most`.
    fn take(&mut self, most: usize) -> &[u32] {
        if self.used == self.words.len() {
            dispatch!(self.level, simd => make_blocks(simd, &self.input, &mut self.words));
            let (low, carry) = self.input[12].overflowing_add(BLOCKS as u32);
            self.input[12] = low;
            self.input[13] = self.input[13].wrapping_add(carry.into());
            self.used = 0;
        }
        let first = self.used;
        self.used = self.words.len().min(first + most);
        &self.words[first..self.used]
    }
}

impl Drop for Stream {
    /// The key would give every word again.
    fn drop(&mut self) {
        self.input.zeroize();
    }
}

impl TryRng for Stream {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.take(1)[0])
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        let low = self.take(1)[0];
        let high = self.take(1)[0];
        Ok(u64::from(high) << 32 | u64::from(low))
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        let (mut whole_words, tail) = bytes.as_chunks_mut::<4>();
        while !whole_words.is_empty() {
            let words = self.take(whole_words.len());
            let (now, later) = whole_words.split_at_mut(words.len());
            for (bytes, word) in now.iter_mut().zip(words) {
                *bytes = word.to_le_bytes();
            }
            whole_words = later;
        }
        if !tail.is_empty() {
            tail.copy_from_slice(&self.take(1)[0].to_le_bytes()[..tail.len()]);
        }
        Ok(())
    }
}

#[inline(always)]
fn make_blocks<S: Simd>(simd: S, input: &[u32; BLOCK_WORDS], words: &mut [u32; BLOCKS * BLOCK_WORDS]) {
    const COUNTING: [u32; BLOCKS] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    let lanes = S::u32s::LEN;
    for (words, numbers) in words.chunks_exact_mut(lanes * BLOCK_WORDS).zip(COUNTING.chunks_exact(lanes)) {
        let mut start = [S::u32s::splat(simd, 0); BLOCK_WORDS];
        for (vector, word) in start.iter_mut().zip(input) {
            *vector = S::u32s::splat(simd, *word);
        }
        // The first number is a multiple of sixteen, so this never carries.
        start[12] += S::u32s::from_slice(simd, numbers);
        let mut state = start;
        for _ in 0..10 {
            double_round::<S>(&mut state);
        }
        for (vector, start) in state.iter_mut().zip(start) {
            *vector += start;
        }
        // Four shuffles turn a vector for each word into the blocks, one after another.
        let blocks = shuffle::<S>(shuffle::<S>(shuffle::<S>(shuffle::<S>(state))));
        for (vector, words) in blocks.iter().zip(words.chunks_exact_mut(lanes)) {
            vector.store_slice(words);
        }
    }
}

#[inline(always)]
fn double_round<S: Simd>(state: &mut [S::u32s; BLOCK_WORDS]) {
    // Four columns, and then four diagonals.
    quarter_round::<S>(state, [0, 4, 8, 12]);
    quarter_round::<S>(state, [1, 5, 9, 13]);
    quarter_round::<S>(state, [2, 6, 10, 14]);
    quarter_round::<S>(state, [3, 7, 11, 15]);
    quarter_round::<S>(state, [0, 5, 10, 15]);
    quarter_round::<S>(state, [1, 6, 11, 12]);
    quarter_round::<S>(state, [2, 7, 8, 13]);
    quarter_round::<S>(state, [3, 4, 9, 14]);
}

#[inline(always)]
fn quarter_round<S: Simd>(state: &mut [S::u32s; BLOCK_WORDS], [a, b, c, d]: [usize; 4]) {
    mix::<S>(state, [a, b, d], 16);
    mix::<S>(state, [c, d, b], 12);
    mix::<S>(state, [a, b, d], 8);
    mix::<S>(state, [c, d, b], 7);
}

/// Add, exclusive-or, rotate.
#[inline(always)]
fn mix<S: Simd>(state: &mut [S::u32s; BLOCK_WORDS], [sum, term, target]: [usize; 3], turn: u32) {
    state[sum] += state[term];
    let mixed = state[target] ^ state[sum];
    state[target] = (mixed << turn) | (mixed >> (32 - turn));
}

/// Interleaves the first half of all the lanes with the second.
#[inline(always)]
fn shuffle<S: Simd>(vectors: [S::u32s; BLOCK_WORDS]) -> [S::u32s; BLOCK_WORDS] {
    let mut shuffled = vectors;
    for index in 0..BLOCK_WORDS / 2 {
        (shuffled[2 * index], shuffled[2 * index + 1]) = vectors[index].interleave(vectors[index + BLOCK_WORDS / 2]);
    }
    shuffled
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lwe::tests::vector_levels;
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha20Rng;

    #[test]
    fn every_vector_width_gives_the_words_of_rand_chacha() {
        let key = std::array::from_fn(|place| 7 * place as u8 + 1);
        // The second start crosses the carry in the block's number.
        for first_block in [0, u32::MAX - 15] {
            for level in vector_levels() {
                let mut ours = Stream::on(level, key, 0x0123_4567_89ab_cdef);
                ours.input[12] = first_block;
                let mut theirs = ChaCha20Rng::from_seed(key);
                theirs.set_stream(0x0123_4567_89ab_cdef);
                theirs.set_word_pos(u128::from(first_block) * BLOCK_WORDS as u128);
                for length in [0, 1, 7, 1000, 2, 4099, 32] {
                    let (mut from_ours, mut from_theirs) = (vec![0; length], vec![0; length]);
                    ours.fill_bytes(&mut from_ours);
                    theirs.fill_bytes(&mut from_theirs);
                    assert_eq!(from_ours, from_theirs);
                    assert_eq!((ours.next_u32(), ours.next_u64()), (theirs.next_u32(), theirs.next_u64()));
                }
            }
        }
    }
}
