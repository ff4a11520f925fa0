//! The ciphertext of a gain matrix.
//!
//! Each entry Ǩᵢⱼ has its own (n+1) × (n+1)d matrix Cᵢⱼ = Ǩᵢⱼ·G + [B; A]. Those of one result lie side by side, so
//! that Σⱼ Cᵢⱼ·G⁻¹(cⱼ) is one matrix–vector product that reads memory in order. The top rows, the only ones that
//! ever change, are stored apart, and clones share the rest.

use super::kernel::{Kernel, Word};
use super::vector::{move_back, move_forward};
use super::words::WordRows;
use crate::lwe::{
    Ciphertext, NoiseSources, Plaintext, Recipe, Residue, Scheme, SecretKey, Shape, SplitRow, saturating_dot,
};
use rayon::prelude::*;
use std::sync::Arc;
use zeroize::Zeroizing;

/// The ciphertext Cᵢⱼ of every entry of the gain.
#[derive(Clone)]
pub struct GainMatrices {
    scheme: Scheme,
    kernel: Kernel,
    store: Width<Store<u32>, Store<u64>>,
}

/// The random matrices A of a gain ciphertext. The paper's update needs them; with C, they give the gain away.
#[derive(Clone)]
pub struct GainMasks(Width<Arc<WordRows<u32>>, Arc<WordRows<u64>>>);

/// Words are as narrow as q allows, since a step's time is that of reading them.
#[derive(Clone)]
enum Width<Narrow, Wide> {
    Narrow(Narrow),
    Wide(Wide),
}

#[derive(Clone)]
struct Store<W: Word> {
    top: WordRows<W>,
    lower: Arc<WordRows<W>>,
    /// G⁻¹ of the signals, and the product's lower rows, kept so that a step allocates nothing.
    digits: WordRows<W>,
    product: Vec<Residue>,
}

impl Recipe<'_> {
    fn build<W: Word>(&self) -> (Store<W>, Option<Arc<WordRows<W>>>) {
        let columns = row_length(self.scheme, self.shape);
        let mut lower = WordRows::<W>::zeroed(self.shape.results * self.scheme.n, columns);
        let stride = lower.stride();
        lower.all_mut().par_chunks_mut(stride).with_min_len(16).enumerate().for_each(|(row, words)| {
            W::fill_random(&mut words[..columns], &mut self.seed.mask_stream(row));
        });
        // B = E − skᵀA.
        let mut top = WordRows::filled(self.shape.results, columns, self.noise.iter().map(|noise| *noise as u64));
        subtract_from_top(Kernel::best(self.scheme), &mut top, &lower, self.key.reveal());
        let masks = self.keep_masks.then(|| Arc::new(lower.clone()));
        self.add_gadget(&mut top, &mut lower);
        (Store::new(self.scheme, self.shape, top, lower), masks)
    }

    /// Adds Ǩᵢⱼ·G, which has one power of ν in each column.
    fn add_gadget<W: Word>(&self, top: &mut WordRows<W>, lower: &mut WordRows<W>) {
        let gadget = self.scheme.gadget();
        let width = self.scheme.gain_columns();
        for (result, gains) in self.gain.iter().enumerate() {
            for column in 0..gains.len() * width {
                let row = column % width / gadget.digits;
                let word = match row.checked_sub(1) {
                    None => &mut top.row_mut(result)[column],
                    Some(lower_row) => &mut lower.row_mut(result * self.scheme.n + lower_row)[column],
                };
                let scaled = (gains[column / width] as u64) << gadget.shift(column % gadget.digits);
                *word = W::truncate(word.widen().wrapping_add(scaled));
            }
        }
    }
}

/// The columns of one result's matrices, side by side.
fn row_length(scheme: &Scheme, shape: Shape) -> usize {
    shape.signals * scheme.gain_columns()
}

/// Takes vᵀA from each result's top row.
fn subtract_from_top<W: Word>(kernel: Kernel, top: &mut WordRows<W>, masks: &WordRows<W>, vector: &[Residue]) {
    let stride = top.stride();
    for (top, masks) in top.all_mut().chunks_mut(stride).zip(masks.all().chunks(vector.len() * stride)) {
        kernel.subtract_combination(top, masks, vector);
    }
}

impl GainMatrices {
    /// Encrypts the gain. This is the paper's Enc_G.
    pub fn encrypt(recipe: &Recipe) -> (Self, Option<GainMasks>) {
        let (store, masks) = if recipe.scheme.word_bytes() == 4 {
            let (store, masks) = recipe.build();
            (Width::Narrow(store), masks.map(Width::Narrow))
        } else {
            let (store, masks) = recipe.build();
            (Width::Wide(store), masks.map(Width::Wide))
        };
        (Self::new(recipe.scheme, store), masks.map(GainMasks))
    }

    fn new(scheme: &Scheme, store: Width<Store<u32>, Store<u64>>) -> Self {
        Self { scheme: *scheme, kernel: Kernel::best(scheme), store }
    }

    pub fn from_words(scheme: &Scheme, shape: Shape, words: impl Iterator<Item = Residue>) -> Self {
        let store = if scheme.word_bytes() == 4 {
            Width::Narrow(Store::from_words(scheme, shape, words))
        } else {
            Width::Wide(Store::from_words(scheme, shape, words))
        };
        Self::new(scheme, store)
    }

    /// Every result's top row, and then every result's lower rows.
    pub fn words(&self) -> impl Iterator<Item = Residue> {
        let words: Box<dyn Iterator<Item = u64>> = match &self.store {
            Width::Narrow(store) => Box::new(store.top.words().chain(store.lower.words())),
            Width::Wide(store) => Box::new(store.top.words().chain(store.lower.words())),
        };
        words.map(|word| self.scheme.q().reduce(word))
    }

    /// ⊗ and ⊕: results[i] = Σⱼ Cᵢⱼ·G⁻¹(signals[j]).
    pub fn multiply(&mut self, signals: &[Ciphertext], results: &mut [Ciphertext]) {
        match &mut self.store {
            Width::Narrow(store) => store.multiply(&self.scheme, self.kernel, signals, results),
            Width::Wide(store) => store.multiply(&self.scheme, self.kernel, signals, results),
        }
    }

    /// Moves the signals back by `shift`, multiplies, and moves the results forward.
    pub fn multiply_shifted(
        &mut self,
        shift: &[Residue],
        signals: &[Ciphertext],
        moved: &mut [Ciphertext],
        results: &mut [Ciphertext],
    ) {
        for (moved, signal) in moved.iter_mut().zip(signals) {
            move_back(&self.scheme, signal, shift, moved);
        }
        self.multiply(moved, results);
        for result in results {
            move_forward(&self.scheme, result, shift);
        }
    }

    /// Moves the ciphertexts to the shifted key. This is the paper's T_CG.
    pub fn update(&mut self, masks: &GainMasks, shift: &[Residue]) {
        match (&mut self.store, &masks.0) {
            (Width::Narrow(store), Width::Narrow(masks)) => {
                subtract_from_top(self.kernel, &mut store.top, masks, shift);
            }
            (Width::Wide(store), Width::Wide(masks)) => subtract_from_top(self.kernel, &mut store.top, masks, shift),
            _ => unreachable!("the masks belong to another gain"),
        }
    }

    pub fn split_row(&self, key: &SecretKey) -> SplitRow {
        match &self.store {
            Width::Narrow(store) => store.split_row(&self.scheme, self.kernel, key),
            Width::Wide(store) => store.split_row(&self.scheme, self.kernel, key),
        }
    }

    /// One number of Cᵢⱼ.
    pub fn word(&self, [result, signal, row, column]: [usize; 4]) -> Residue {
        let column = signal * self.scheme.gain_columns() + column;
        self.scheme.q().reduce(match &self.store {
            Width::Narrow(store) => store.word(self.scheme.n, result, row, column),
            Width::Wide(store) => store.word(self.scheme.n, result, row, column),
        })
    }

    #[cfg(test)]
    pub fn use_plain_kernel(&mut self) {
        self.kernel = Kernel::plain(&self.scheme);
    }
}

/// One result's Σⱼ Ǩᵢⱼeⱼ, and its Σⱼ Eᵢⱼ·G⁻¹(cⱼ).
pub fn noise_sources(
    scheme: &Scheme,
    gain: &[Vec<Plaintext>],
    gain_noise: &[i64],
    operands: &[Ciphertext],
    signal_noise: &[i64],
    result: usize,
) -> NoiseSources {
    let gadget = scheme.gadget();
    let digits = operands.iter().flat_map(|operand| gadget.decompose(operand.entries()));
    let gain_noise = &gain_noise[result * row_length(scheme, Shape::of(gain))..];
    NoiseSources {
        from_signals: saturating_dot(gain[result].iter().copied(), signal_noise.iter().copied()),
        from_gain: saturating_dot(gain_noise.iter().copied(), digits),
    }
}

impl GainMasks {
    /// How many words the masks of a gain have.
    pub fn word_count(scheme: &Scheme, shape: Shape) -> u64 {
        shape.results as u64 * scheme.n as u64 * row_length(scheme, shape) as u64
    }

    /// The masks that [`Self::words`] gave. `None` unless `words` holds exactly that many.
    pub fn from_words(scheme: &Scheme, shape: Shape, words: impl ExactSizeIterator<Item = Residue>) -> Option<Self> {
        if words.len() as u64 != Self::word_count(scheme, shape) {
            return None;
        }
        let rows = shape.results * scheme.n;
        let columns = row_length(scheme, shape);
        Some(Self(if scheme.word_bytes() == 4 {
            Width::Narrow(Arc::new(WordRows::filled(rows, columns, words)))
        } else {
            Width::Wide(Arc::new(WordRows::filled(rows, columns, words)))
        }))
    }

    pub fn words(&self, scheme: &Scheme) -> impl Iterator<Item = Residue> {
        let words: Box<dyn Iterator<Item = u64>> = match &self.0 {
            Width::Narrow(masks) => Box::new(masks.words()),
            Width::Wide(masks) => Box::new(masks.words()),
        };
        words.map(|word| scheme.q().reduce(word))
    }
}

impl<W: Word> Store<W> {
    fn new(scheme: &Scheme, shape: Shape, top: WordRows<W>, lower: WordRows<W>) -> Self {
        Self {
            top,
            lower: Arc::new(lower),
            digits: WordRows::zeroed(1, row_length(scheme, shape)),
            product: vec![0; shape.results * scheme.n],
        }
    }

    fn from_words(scheme: &Scheme, shape: Shape, mut words: impl Iterator<Item = Residue>) -> Self {
        let columns = row_length(scheme, shape);
        let top = WordRows::filled(shape.results, columns, &mut words);
        let lower = WordRows::filled(shape.results * scheme.n, columns, &mut words);
        Self::new(scheme, shape, top, lower)
    }

    fn multiply(&mut self, scheme: &Scheme, kernel: Kernel, signals: &[Ciphertext], results: &mut [Ciphertext]) {
        for (signal, digits) in signals.iter().zip(self.digits.all_mut().chunks_mut(scheme.gain_columns())) {
            kernel.decompose(signal.entries(), digits);
        }
        kernel.multiply_digits(self.lower.all(), self.digits.all(), &mut self.product);
        let q = scheme.q();
        let tops = self.top.all().chunks(self.top.stride());
        for ((result, top), lower) in results.iter_mut().zip(tops).zip(self.product.chunks(scheme.n)) {
            let (body, mask) = result.parts_mut();
            kernel.multiply_digits(top, self.digits.all(), body);
            body[0] = q.reduce(body[0]);
            for (entry, product) in mask.iter_mut().zip(lower) {
                *entry = q.reduce(*product);
            }
        }
    }

    fn split_row(&self, scheme: &Scheme, kernel: Kernel, key: &SecretKey) -> SplitRow {
        let mut minus_hint = WordRows::zeroed(1, self.top.row(0).len());
        subtract_from_top(kernel, &mut minus_hint, &self.lower, key.reveal());
        let bodies_first = |row: &WordRows<W>, sign: u64| {
            let signals = row.row(0).chunks(scheme.gain_columns());
            let for_bodies = signals.clone().flat_map(|columns| &columns[..scheme.digits()]);
            let for_masks = signals.flat_map(|columns| &columns[scheme.digits()..]);
            for_bodies.chain(for_masks).map(|word| scheme.q().reduce(word.widen().wrapping_mul(sign))).collect()
        };
        SplitRow {
            top: bodies_first(&self.top, 1),
            hint: Zeroizing::new(bodies_first(&minus_hint, 1u64.wrapping_neg())),
        }
    }

    fn word(&self, n: usize, result: usize, row: usize, column: usize) -> u64 {
        match row.checked_sub(1) {
            None => self.top.row(result)[column].widen(),
            Some(row) => self.lower.row(result * n + row)[column].widen(),
        }
    }
}
