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
const BATCH_BYTES: usize = BLOCKS * BLOCK_WORDS * 4;
const CONSTANT: &[u8; 16] = b"expand 32-byte k";

/// The random words of one key and one stream index.
#[derive(Clone)]
pub struct Stream {
    level: Level,
    /// The constant, the key, the 64-bit number of the next block, and the stream's index.
    input: [u32; BLOCK_WORDS],
    bytes: [u8; BATCH_BYTES],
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
        Self { level, input, bytes: [0; BATCH_BYTES], used: BATCH_BYTES }
    }

    fn next_word(&mut self) -> u32 {
        self.refill();
        let word = self.bytes.as_chunks().0[self.used / 4];
        self.used += 4;
        u32::from_le_bytes(word)
    }

    fn refill(&mut self) {
        if self.used == BATCH_BYTES {
            next_batch(self.level, &mut self.input, &mut self.bytes);
            self.used = 0;
        }
    }
}

fn next_batch(level: Level, input: &mut [u32; BLOCK_WORDS], bytes: &mut [u8; BATCH_BYTES]) {
    dispatch!(level, simd => make_blocks(simd, input, bytes));
    let (low, carry) = input[12].overflowing_add(BLOCKS as u32);
    input[12] = low;
    input[13] = input[13].wrapping_add(carry.into());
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
        Ok(self.next_word())
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        let low = self.next_word();
        let high = self.next_word();
        Ok(u64::from(high) << 32 | u64::from(low))
    }

    fn try_fill_bytes(&mut self, mut bytes: &mut [u8]) -> Result<(), Infallible> {
        while !bytes.is_empty() {
            let filled = match bytes.first_chunk_mut() {
                // Whole batches are made in place, which saves copying them.
                Some(batch) if self.used == BATCH_BYTES => {
                    next_batch(self.level, &mut self.input, batch);
                    BATCH_BYTES
                }
                _ => {
                    self.refill();
                    let count = bytes.len().min(BATCH_BYTES - self.used);
                    bytes[..count].copy_from_slice(&self.bytes[self.used..][..count]);
                    // What is left of a word is thrown away, as `rand_chacha` does.
                    self.used += count.next_multiple_of(4);
                    count
                }
            };
            bytes = &mut bytes[filled..];
        }
        Ok(())
    }
}

#[inline(always)]
fn make_blocks<S: Simd>(simd: S, input: &[u32; BLOCK_WORDS], bytes: &mut [u8; BATCH_BYTES]) {
    const { assert!(cfg!(target_endian = "little"), "the words are stored as they lie in a vector") };
    const COUNTING: [u32; BLOCKS] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    let lanes = S::u32s::LEN;
    for (bytes, numbers) in bytes.chunks_exact_mut(4 * lanes * BLOCK_WORDS).zip(COUNTING.chunks_exact(lanes)) {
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
        for (vector, bytes) in blocks.iter().zip(bytes.chunks_exact_mut(4 * lanes)) {
            vector.to_bytes().store_slice(bytes);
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
