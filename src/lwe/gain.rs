//! The ciphertext of a gain matrix.
//!
//! Each entry F̌ᵢⱼ has its own (n+1) × (n+1)d matrix Cᵢⱼ = F̌ᵢⱼ·G + [B; A]. Those of one input lie side by side, so
//! that Σⱼ Cᵢⱼ·G⁻¹(cⱼ) is one matrix–vector product that reads memory in order. The top rows, the only ones that
//! ever change, are stored apart, and clones share the rest.

use super::kernel::{Kernel, Word};
use super::words::WordRows;
use super::{Ciphertext, NoiseSampler, Plaintext, Purpose, Residue, Scheme, SecretKey, stream};
use rayon::prelude::*;
use std::sync::Arc;

/// C_F.
#[derive(Clone)]
pub struct GainCiphertext {
    scheme: Scheme,
    kernel: Kernel,
    store: Width<Store<u32>, Store<u64>>,
    /// The product's lower rows, kept so that a step allocates nothing.
    product: Vec<Residue>,
}

/// The random matrices A of a gain ciphertext. The paper's update needs them; with C, they give the gain away.
#[derive(Clone)]
pub struct GainMasks(Width<Arc<WordRows<u32>>, Arc<WordRows<u64>>>);

/// What Enc_G produces.
pub struct EncryptedGain {
    pub ciphertext: GainCiphertext,
    pub masks: Option<GainMasks>,
    /// E, by input, state and column. Only a simulator may look at it.
    pub noise: Vec<i64>,
}

#[derive(Clone)]
enum Width<Narrow, Wide> {
    Narrow(Narrow),
    Wide(Wide),
}

#[derive(Clone)]
struct Store<W: Word> {
    top: WordRows<W>,
    lower: Arc<WordRows<W>>,
    digits: WordRows<W>,
}

impl EncryptedGain {
    /// Enc_G of every entry of `gain`, given as rows.
    pub fn encrypt(scheme: &Scheme, key: &SecretKey, gain: &[Vec<Plaintext>], seed: u64, keep_masks: bool) -> Self {
        let (kernel, sampler) = (Kernel::best(scheme), NoiseSampler::new(scheme));
        let mut generator = stream(seed, Purpose::GainNoise, 0);
        let samples = gain.iter().map(Vec::len).sum::<usize>() * scheme.gain_columns();
        let noise: Vec<i64> = (0..samples).map(|_| sampler.sample(&mut generator)).collect();
        let recipe = Recipe { scheme, kernel, key, gain, noise: &noise, seed, keep_masks };
        let (store, masks) = if scheme.word_bytes() == 4 {
            let (store, masks) = recipe.build();
            (Width::Narrow(store), masks.map(Width::Narrow))
        } else {
            let (store, masks) = recipe.build();
            (Width::Wide(store), masks.map(Width::Wide))
        };
        let ciphertext = GainCiphertext { scheme: *scheme, kernel, store, product: vec![0; gain.len() * scheme.n] };
        Self { ciphertext, masks: masks.map(GainMasks), noise }
    }
}

struct Recipe<'a> {
    scheme: &'a Scheme,
    kernel: Kernel,
    key: &'a SecretKey,
    gain: &'a [Vec<Plaintext>],
    noise: &'a [i64],
    seed: u64,
    keep_masks: bool,
}

impl Recipe<'_> {
    fn build<W: Word>(&self) -> (Store<W>, Option<Arc<WordRows<W>>>) {
        let (n, inputs, width) = (self.scheme.n, self.gain.len(), self.scheme.gain_columns());
        let columns = self.noise.len() / inputs;
        let (mut top, mut lower) = (WordRows::<W>::zeroed(inputs, columns), WordRows::<W>::zeroed(inputs * n, columns));
        let stride = top.stride();
        lower.all_mut().par_chunks_mut(stride).with_min_len(16).enumerate().for_each(|(row, words)| {
            W::fill_random(&mut words[..columns], &mut stream(self.seed, Purpose::GainMask, row as u64));
        });
        for (words, noise) in top.all_mut().chunks_mut(stride).zip(self.noise.chunks(columns)) {
            words.iter_mut().zip(noise).for_each(|(word, noise)| *word = W::truncate(*noise as u64));
        }
        subtract_from_top(self.kernel, &mut top, &lower, self.key.reveal());
        let masks = self.keep_masks.then(|| Arc::new(lower.clone()));

        let gadget = self.scheme.gadget();
        for (input, row) in self.gain.iter().enumerate() {
            for column in 0..columns {
                let (entry, place) = (column % width / gadget.digits, column % gadget.digits);
                let word = match entry.checked_sub(1) {
                    None => &mut top.all_mut()[input * stride + column],
                    Some(lower_row) => &mut lower.all_mut()[(input * n + lower_row) * stride + column],
                };
                *word = W::truncate(word.widen().wrapping_add((row[column / width] as u64) << gadget.shift(place)));
            }
        }
        (Store { top, lower: Arc::new(lower), digits: WordRows::zeroed(1, columns) }, masks)
    }
}

/// Takes vᵀA from each input's top row.
fn subtract_from_top<W: Word>(kernel: Kernel, top: &mut WordRows<W>, masks: &WordRows<W>, vector: &[Residue]) {
    let stride = top.stride();
    for (top, masks) in top.all_mut().chunks_mut(stride).zip(masks.all().chunks(vector.len() * stride)) {
        kernel.subtract_combination(top, masks, vector);
    }
}

impl GainCiphertext {
    /// ⊗ and ⊕: inputs[i] = Σⱼ Cᵢⱼ·G⁻¹(states[j]).
    pub fn multiply(&mut self, states: &[Ciphertext], inputs: &mut [Ciphertext]) {
        match &mut self.store {
            Width::Narrow(store) => store.multiply(&self.scheme, self.kernel, states, &mut self.product, inputs),
            Width::Wide(store) => store.multiply(&self.scheme, self.kernel, states, &mut self.product, inputs),
        }
    }

    /// T_CG: from the key sk to sk + shift. `masks` must come from the same encryption.
    pub fn update(&mut self, masks: &GainMasks, shift: &[Residue]) {
        match (&mut self.store, &masks.0) {
            (Width::Narrow(store), Width::Narrow(masks)) => {
                subtract_from_top(self.kernel, &mut store.top, masks, shift)
            }
            (Width::Wide(store), Width::Wide(masks)) => subtract_from_top(self.kernel, &mut store.top, masks, shift),
            _ => unreachable!("the masks belong to another gain"),
        }
    }

    /// One number of the matrix C for the gain entry (input, state).
    pub fn entry(&self, (input, state): (usize, usize), row: usize, column: usize) -> Residue {
        let (n, column) = (self.scheme.n, state * self.scheme.gain_columns() + column);
        self.scheme.q().reduce(match &self.store {
            Width::Narrow(store) => store.word(n, input, row, column),
            Width::Wide(store) => store.word(n, input, row, column),
        })
    }

    #[cfg(test)]
    pub(super) fn use_kernel(&mut self, kernel: Kernel) {
        self.kernel = kernel;
    }
}

impl<W: Word> Store<W> {
    fn multiply(
        &mut self,
        scheme: &Scheme,
        kernel: Kernel,
        states: &[Ciphertext],
        product: &mut [Residue],
        inputs: &mut [Ciphertext],
    ) {
        for (state, digits) in states.iter().zip(self.digits.all_mut().chunks_mut(scheme.gain_columns())) {
            kernel.decompose(state.entries(), digits);
        }
        kernel.multiply_digits(self.lower.all(), self.digits.all(), product);
        let (q, tops) = (scheme.q(), self.top.all().chunks(self.top.stride()));
        for ((input, top), lower) in inputs.iter_mut().zip(tops).zip(product.chunks(scheme.n)) {
            kernel.multiply_digits(top, self.digits.all(), &mut input.0[..1]);
            input.0[1..].copy_from_slice(lower);
            input.0.iter_mut().for_each(|entry| *entry = q.reduce(*entry));
        }
    }

    fn word(&self, n: usize, input: usize, row: usize, column: usize) -> u64 {
        match row.checked_sub(1) {
            None => self.top.all()[input * self.top.stride() + column].widen(),
            Some(row) => self.lower.all()[(input * n + row) * self.lower.stride() + column].widen(),
        }
    }
}
