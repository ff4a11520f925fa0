//! The ciphertext of a gain: for each block, C = K(X)·G + [−sk·A + E; A], which is two rows of 2d polynomials.

use super::limbs::GainLimbs;
use super::packing::Packing;
use super::product::{Kernel, Multiplier};
use super::transform::Transform;
use crate::lwe::primitives::aligned::Aligned;
use crate::lwe::primitives::modulus::saturating_dot;
use crate::lwe::primitives::randomness::fill_uniform;
use crate::lwe::{Ciphertext, NoiseSources, Plaintext, Recipe, Residue, Scheme, SecretKey, Shape, SplitRow};
use std::sync::Arc;
use zeroize::Zeroizing;

#[derive(Clone)]
pub struct GainPolynomials {
    scheme: Scheme,
    packing: Packing,
    limbs: GainLimbs,
    multiplier: Multiplier,
    blocks: Arc<Vec<Block>>,
    /// One digit of each coefficient. The transformed digits go in the multiplier's room.
    digit: Vec<u64>,
}

struct Block {
    /// The two rows of C, each with its polynomials end to end. They give b′ and a′.
    top: Vec<Residue>,
    bottom: Vec<Residue>,
    /// The bottom row transformed, by limb and then by term. The top row never is, since little of b′ is wanted.
    transformed: Aligned<f64>,
}

impl GainPolynomials {
    /// Encrypts the gain. This is the paper's Enc_G.
    pub fn encrypt(recipe: &Recipe) -> Self {
        let Recipe { scheme, shape, key, gain, noise, seed, .. } = *recipe;
        let packing = Packing { length: scheme.n, shape };
        let gadget = scheme.gadget();
        let mut multiplier = Multiplier::new(scheme);
        let mut words = Vec::new();
        for (block, noise) in noise.chunks(scheme.gain_columns()).enumerate() {
            let mut top = vec![0; noise.len()];
            let mut bottom = vec![0; noise.len()];
            fill_uniform(scheme, &mut bottom, &mut seed.mask_stream(block));
            for (product, mask) in top.chunks_mut(scheme.n).zip(bottom.chunks(scheme.n)) {
                multiplier.multiply(key.reveal(), mask, product);
            }
            for (word, noise) in top.iter_mut().zip(noise) {
                *word = (*noise as u64).wrapping_sub(*word);
            }
            // G puts K(X)·νᵖ in the first d columns of the top row, and in the last d of the bottom row.
            let half = noise.len() / 2;
            for columns in [&mut top[..half], &mut bottom[half..]] {
                for (place, polynomial) in columns.chunks_mut(scheme.n).enumerate() {
                    for (word, entry) in polynomial.iter_mut().zip(packing.pack(gain, block)) {
                        *word = word.wrapping_add((entry as u64) << gadget.shift(place));
                    }
                }
            }
            words.extend(top.into_iter().chain(bottom));
        }
        Self::from_words(scheme, shape, words.into_iter())
    }

    pub fn from_words(scheme: &Scheme, shape: Shape, words: impl Iterator<Item = u64>) -> Self {
        Self::on_kernel(Kernel::best(), scheme, shape, words)
    }

    pub(super) fn on_kernel(
        kernel: Kernel,
        scheme: &Scheme,
        shape: Shape,
        mut words: impl Iterator<Item = u64>,
    ) -> Self {
        let packing = Packing { length: scheme.n, shape };
        let limbs = GainLimbs::cheapest(scheme);
        let multiplier = Multiplier::with_room(scheme, kernel, limbs.terms);
        let mut gain =
            Self { scheme: *scheme, packing, limbs, multiplier, blocks: Arc::default(), digit: vec![0; scheme.n] };
        let mut row =
            || -> Vec<_> { words.by_ref().take(scheme.gain_columns()).map(|word| scheme.q().reduce(word)).collect() };
        let blocks = (0..packing.blocks()).map(|_| {
            let top = row();
            let bottom = row();
            let transform = gain.multiplier.transform.as_ref();
            let transformed = transform.map_or(Aligned::zeroed(0), |transform| gain.transform_row(transform, &bottom));
            Block { top, bottom, transformed }
        });
        gain.blocks = Arc::new(blocks.collect());
        gain
    }

    fn transform_row(&self, transform: &Transform, row: &[Residue]) -> Aligned<f64> {
        let GainLimbs { gain: limbs, pieces, terms } = self.limbs;
        // Where a digit is cut into pieces, each piece meets a copy of the column that carries its weight.
        let shifts: Vec<_> =
            pieces.map_or(vec![0], |pieces| (0..pieces.digits).map(|piece| pieces.shift(piece)).collect());
        let weighted = |column: &[Residue], shift: u32| -> Vec<_> { column.iter().map(|word| word << shift).collect() };
        let columns: Vec<_> =
            row.chunks(self.scheme.n).flat_map(|column| shifts.iter().map(|shift| weighted(column, *shift))).collect();
        let mut transformed = Aligned::zeroed(limbs.digits * terms * self.scheme.n);
        for (index, out) in transformed.chunks_mut(self.scheme.n).enumerate() {
            self.multiplier.kernel.transform_digit(transform, &columns[index % terms], limbs, index / terms, out);
        }
        transformed
    }

    /// Each block's top row and then its bottom row.
    pub fn words(&self) -> impl Iterator<Item = Residue> {
        self.blocks.iter().flat_map(|block| block.top.iter().chain(&block.bottom)).copied()
    }

    pub fn word(&self, [block, row, column, place]: [usize; 4]) -> Residue {
        let Block { top, bottom, .. } = &self.blocks[block];
        let row = if row == 0 { top } else { bottom };
        row[column * self.scheme.n + place]
    }

    /// [b′; a′] = C·G⁻¹([b; a]) for each block, with only the coefficients of b′ that carry results.
    pub fn multiply(&mut self, signals: &Ciphertext, results: &mut [Ciphertext]) {
        for result in results.iter_mut() {
            let (body, mask) = result.parts_mut();
            body.fill(0);
            mask.fill(0);
        }
        let gadget = self.scheme.gadget();
        for (half, polynomial) in [signals.body(), signals.mask()].into_iter().enumerate() {
            for place in 0..gadget.digits {
                let column = half * gadget.digits + place;
                self.multiplier.kernel.digit(polynomial, gadget, place, &mut self.digit);
                self.add_by_definition(column, results);
                self.transform_digit(column);
            }
        }
        self.add_transformed(results);
        let q = self.scheme.q();
        for result in results {
            let (body, mask) = result.parts_mut();
            q.reduce_all(body);
            q.reduce_all(mask);
        }
    }

    /// Adds the digit times one column of C to each b′, and to each a′ if N is too small for a transform.
    fn add_by_definition(&self, column: usize, results: &mut [Ciphertext]) {
        let span = column * self.scheme.n..(column + 1) * self.scheme.n;
        for (index, (block, result)) in self.blocks.iter().zip(results).enumerate() {
            let (body, mask) = result.parts_mut();
            for (word, place) in body.iter_mut().zip(self.packing.answer_places(index)) {
                *word = word.wrapping_add(self.multiplier.coefficient(&self.digit, &block.top[span.clone()], place));
            }
            if self.multiplier.transform.is_none() {
                for (place, word) in mask.iter_mut().enumerate() {
                    *word =
                        word.wrapping_add(self.multiplier.coefficient(&self.digit, &block.bottom[span.clone()], place));
                }
            }
        }
    }

    fn transform_digit(&mut self, column: usize) {
        let Some(transform) = &self.multiplier.transform else { return };
        let pieces = self.limbs.pieces.unwrap_or(self.scheme.gadget().first_digit());
        let terms = self.multiplier.work.chunks_mut(self.scheme.n).skip(1 + column * pieces.digits);
        for (piece, out) in terms.take(pieces.digits).enumerate() {
            self.multiplier.kernel.transform_digit(transform, &self.digit, pieces, piece, out);
        }
    }

    /// Adds the bottom row of C times all the digits to each a′.
    fn add_transformed(&mut self, results: &mut [Ciphertext]) {
        let Some(transform) = &self.multiplier.transform else { return };
        let (work, factors) = self.multiplier.work.split_at_mut(self.scheme.n);
        let digits = &factors[..self.limbs.terms * self.scheme.n];
        for (block, result) in self.blocks.iter().zip(results) {
            let (_, mask) = result.parts_mut();
            for (limb, row) in block.transformed.chunks(digits.len()).enumerate() {
                let shift = self.limbs.gain.shift(limb);
                self.multiplier.kernel.add_products(transform, [row, digits], shift, work, mask);
            }
        }
    }

    /// b += shift·a before the product, and b′ −= shift·a′ after it.
    pub fn multiply_shifted(
        &mut self,
        shift: &[Residue],
        signals: &Ciphertext,
        moved: &mut Ciphertext,
        results: &mut [Ciphertext],
    ) {
        let q = self.scheme.q();
        let (body, mask) = moved.parts_mut();
        mask.copy_from_slice(signals.mask());
        self.multiplier.multiply(shift, mask, body);
        q.add_to(body, signals.body());
        self.multiply(moved, results);
        for (block, result) in results.iter_mut().enumerate() {
            let (body, mask) = result.parts_mut();
            for (word, place) in body.iter_mut().zip(self.packing.answer_places(block)) {
                *word = q.reduce(word.wrapping_sub(self.multiplier.coefficient(shift, mask, place)));
            }
        }
    }

    /// The coefficients of b past the signals are left out, since none of them reaches the row's result.
    pub fn split_row(&self, key: &SecretKey) -> SplitRow {
        let Block { top, bottom, .. } = &self.blocks[0];
        let mut multiplier = self.multiplier.clone();
        let mut keyed = Zeroizing::new(vec![0; bottom.len()]);
        for (product, column) in keyed.chunks_mut(self.scheme.n).zip(bottom.chunks(self.scheme.n)) {
            multiplier.multiply(key.reveal(), column, product);
        }
        SplitRow { top: self.factors_of_digits(top), hint: Zeroizing::new(self.factors_of_digits(&keyed)) }
    }

    /// The result is one coefficient of `row` times the request's digits. This gives that sum's factor for each digit.
    fn factors_of_digits(&self, row: &[Residue]) -> Vec<Residue> {
        let n = self.scheme.n;
        let answer = self.packing.answer_place(0);
        let (for_body, for_mask) = row.split_at(row.len() / 2);
        let mut factors = Vec::with_capacity(row.len());
        for (columns, words) in [(for_body, self.packing.shape.signals), (for_mask, n)] {
            for word in 0..words {
                factors.extend(columns.chunks(n).map(|column| match answer.checked_sub(word) {
                    Some(place) => column[place],
                    // The terms that pass X^N come round with their sign changed.
                    None => column[n + answer - word].wrapping_neg(),
                }));
            }
        }
        self.scheme.q().reduce_all(&mut factors);
        factors
    }
}

/// One result's share of K(X)·e(X), and of E·G⁻¹([b; a]).
pub fn noise_sources(
    scheme: &Scheme,
    gain: &[Vec<Plaintext>],
    gain_noise: &[i64],
    operand: &Ciphertext,
    signal_noise: &[i64],
    result: usize,
) -> NoiseSources {
    let packing = Packing { length: scheme.n, shape: Shape::of(gain) };
    let block = packing.block_of(result);
    let place = packing.answer_place(result);
    let gadget = scheme.gadget();
    let digits = [operand.body(), operand.mask()].into_iter().flat_map(|polynomial| {
        (0..gadget.digits).flat_map(move |digit| polynomial.iter().map(move |word| gadget.digit(*word, digit)))
    });
    let columns = gain_noise[block * scheme.gain_columns()..].chunks(scheme.n);
    NoiseSources {
        from_signals: saturating_dot(packing.pack(gain, block), partners(signal_noise, place)),
        from_gain: saturating_dot(digits, columns.flat_map(|column| partners(column, place))),
    }
}

/// What multiplies each coefficient of another polynomial, in one coefficient of the product.
fn partners(polynomial: &[i64], place: usize) -> impl Iterator<Item = i64> {
    let (low, high) = polynomial.split_at(place + 1);
    low.iter().rev().copied().chain(high.iter().rev().map(|value| -value))
}
