//! Exact products of rows of words with the digits of a request. Both sides spend most of a step here.

use super::field::FieldElement;
use super::layout::ShortLayout;
use crate::lwe::Residue;
use crate::lwe::primitives::aligned::Aligned;
use crate::lwe::primitives::digit_cut::Cut;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use zeroize::Zeroizing;

const LOW_HALF: u64 = u32::MAX as u64;

/// One side's rows: one of residues for each result, and one of field elements for the check.
///
/// The row for the check is kept as two rows of words, its low and its high halves, so that one loop serves all.
pub struct DigitRows {
    pub layout: ShortLayout,
    /// The entries that meet the bodies' digits, row after row.
    for_bodies: Zeroizing<Vec<u64>>,
    /// The entries that meet the masks' digits, in the order in which they are read: by place, by row, and by word.
    for_masks: Zeroizing<Aligned<u64>>,
    /// Vectors multiply unsigned numbers, so the masks' digits carry a bias. This is what it adds to each row's sum.
    biases: Zeroizing<Vec<i128>>,
}

/// The sum of each row so far.
#[derive(Clone)]
pub struct Sums(Zeroizing<Vec<i128>>);

impl Sums {
    pub fn of_results(&self) -> &[i128] {
        &self.0[..self.0.len() - 2]
    }

    pub fn of_check(&self) -> FieldElement {
        FieldElement::from_halves(self.0[self.0.len() - 2], self.0[self.0.len() - 1])
    }
}

impl DigitRows {
    /// `words` has the rows of the results, one after another. Each row has an entry for each digit of x.
    pub fn new(layout: ShortLayout, words: impl Iterator<Item = Residue>, check: &[FieldElement]) -> Self {
        let count = layout.shape.results + 2;

        let mut rows = Self {
            layout,
            for_bodies: Zeroizing::new(Vec::with_capacity(count * layout.body_digits())),
            for_masks: Zeroizing::new(Aligned::zeroed(layout.scheme.digits() * count * layout.padded_mask_words())),
            biases: Zeroizing::new(vec![0; count]),
        };
        let half = |which: usize| check.iter().map(move |element| element.halves()[which]);
        let mut words = words.chain(half(0)).chain(half(1));
        let bias = i128::from(layout.scheme.gadget().bias());
        for row in 0..count {
            rows.for_bodies.extend(words.by_ref().take(layout.body_digits()));
            for (digit, word) in (0..layout.digits() - layout.body_digits()).zip(&mut words) {
                let index = rows.index_of(row, digit);
                rows.for_masks[index] = word;
                rows.biases[row] += bias * i128::from(word);
            }
        }
        rows
    }

    /// Where the entry is that meets one of the masks' digits.
    fn index_of(&self, row: usize, digit: usize) -> usize {
        let word = digit / self.layout.scheme.digits();
        let place = digit % self.layout.scheme.digits();
        (place * self.biases.len() + row) * self.layout.padded_mask_words() + word
    }

    /// The entry of one row that meets one digit of x.
    pub fn word(&self, row: usize, digit: usize) -> u64 {
        let body_digits = self.layout.body_digits();
        match digit.checked_sub(body_digits) {
            None => self.for_bodies[row * body_digits + digit],
            Some(mask_digit) => self.for_masks[self.index_of(row, mask_digit)],
        }
    }

    /// The rows of the results, as [`Self::new`] takes them.
    pub fn words(&self) -> impl Iterator<Item = Residue> {
        (0..self.layout.shape.results)
            .flat_map(move |row| (0..self.layout.digits()).map(move |digit| self.word(row, digit)))
    }

    /// The row for the check, as [`Self::new`] takes it.
    pub fn check(&self) -> impl Iterator<Item = FieldElement> {
        let low = self.layout.shape.results;
        (0..self.layout.digits())
            .map(move |digit| FieldElement::from_halves(self.word(low, digit).into(), self.word(low + 1, digit).into()))
    }

    /// The masks' part of each sum. `masks` is padded to whole vectors, and `digits` is as much room to work in.
    pub(super) fn sum_masks(&self, level: Level, masks: &[Residue], digits: &mut [u64]) -> Sums {
        let gadget = self.layout.scheme.gadget();
        // A digit times half a word leaves this many products room in 64 bits.
        let batch = 1 << (32 - gadget.log2_base);
        let mut sums = Zeroizing::new(self.biases.iter().map(|bias| -bias).collect::<Vec<_>>());
        for (place, rows) in self.for_masks.chunks(sums.len() * masks.len()).enumerate() {
            dispatch!(level, simd => {
                cut_digits(simd, masks, Cut::new(gadget, place), digits);
                for (sum, row) in sums.iter_mut().zip(rows.chunks(masks.len())) {
                    *sum += exact_dot(simd, row, digits, batch);
                }
            });
        }
        Sums(sums)
    }

    /// Adds the bodies' part to each sum.
    pub(super) fn add_bodies(&self, bodies: &[Residue], sums: &mut Sums) {
        let digits: Vec<i64> = self.layout.scheme.gadget().decompose(bodies).collect();
        for (sum, row) in sums.0.iter_mut().zip(self.for_bodies.chunks(digits.len())) {
            *sum += row.iter().zip(&digits).map(|(word, digit)| i128::from(*word) * i128::from(*digit)).sum::<i128>();
        }
    }
}

#[inline(always)]
fn cut_digits<S: Simd>(simd: S, words: &[Residue], cut: Cut, digits: &mut [u64]) {
    for (digits, words) in digits.chunks_exact_mut(S::u64s::LEN).zip(words.chunks_exact(S::u64s::LEN)) {
        cut.biased(simd, words).store_slice(digits);
    }
}

/// Σ rowᵢ·digitsᵢ over the integers. Each word is multiplied in two halves, as vector instructions do it.
#[inline(always)]
fn exact_dot<S: Simd>(simd: S, row: &[u64], digits: &[u64], batch: usize) -> i128 {
    let lanes = S::u64s::LEN;
    let zero = S::u64s::splat(simd, 0);
    // These count ones, 2³² and 2⁶⁴.
    let [mut ones, mut middles, mut highs] = [zero; 3];
    for (row, digits) in row.chunks(batch * lanes).zip(digits.chunks(batch * lanes)) {
        let [mut low, mut high] = [zero; 2];
        for (words, digits) in row.chunks_exact(lanes).zip(digits.chunks_exact(lanes)) {
            let words = S::u64s::from_slice(simd, words);
            // The mask changes nothing, and lets the compiler choose a 32-bit multiplication.
            let digits = S::u64s::from_slice(simd, digits) & LOW_HALF;
            low += (words & LOW_HALF) * digits;
            high += (words >> 32) * digits;
        }
        ones += low & LOW_HALF;
        middles += (low >> 32) + (high & LOW_HALF);
        highs += high >> 32;
    }
    i128::from(ones.reduce_sum()) + (i128::from(middles.reduce_sum()) << 32) + (i128::from(highs.reduce_sum()) << 64)
}
