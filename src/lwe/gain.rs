//! The encrypted gain, for either scheme.

use super::modulus::saturating_dot;
use super::{Ciphertext, GainMasks, GainSeed, Plaintext, Residue, Sampler, Scheme, SecretKey, Shape, paper};

/// What Enc_G produces.
pub struct EncryptedGain {
    pub ciphertext: GainCiphertext,
    /// Present if they were asked for.
    pub masks: Option<GainMasks>,
    /// E. Only a simulator may look at it: with the ciphertext, it gives the key.
    noise: Vec<i64>,
}

/// The noise in one result's ciphertext, by where it comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NoiseSources {
    /// The signals' noise, times the gain.
    pub from_signals: i128,
    /// The gain's noise, times the digits.
    pub from_gain: i128,
}

impl EncryptedGain {
    /// Enc_G of `gain`, which has a row for each result. Only `Update` keys need the masks kept.
    pub fn encrypt(
        scheme: &Scheme,
        key: &SecretKey,
        gain: &[Vec<Plaintext>],
        seed: &GainSeed,
        keep_masks: bool,
    ) -> Self {
        let shape = Shape { signals: gain[0].len(), results: gain.len() };
        let mut noise = vec![0; shape.entries() * scheme.gain_columns()];
        Sampler::new(scheme).noise(&mut noise, &mut seed.noise_stream());
        let (matrices, masks) = paper::Recipe { scheme, shape, key, gain, noise: &noise, seed, keep_masks }.encrypt();
        Self { ciphertext: GainCiphertext { scheme: *scheme, shape, matrices }, masks, noise }
    }

    /// The exact noise in one result of the product with `operands`, whose own noise was `signal_noise`.
    pub fn noise_sources(
        &self,
        gain: &[Vec<Plaintext>],
        operands: &[Ciphertext],
        signal_noise: &[i64],
        result: usize,
    ) -> NoiseSources {
        let GainCiphertext { scheme, shape, .. } = &self.ciphertext;
        let gadget = scheme.gadget();
        let digits = operands.iter().flat_map(|operand| gadget.decompose(operand.entries()));
        let gain_noise = &self.noise[result * shape.signals * scheme.gain_columns()..];
        NoiseSources {
            from_signals: saturating_dot(gain[result].iter().copied(), signal_noise.iter().copied()),
            from_gain: saturating_dot(gain_noise.iter().copied(), digits),
        }
    }
}

/// C. Clones share the bulk of it.
#[derive(Clone)]
pub struct GainCiphertext {
    scheme: Scheme,
    shape: Shape,
    matrices: paper::GainMatrices,
}

impl GainCiphertext {
    /// The ciphertext that [`Self::words`] gave. `None` unless `words` holds exactly that many.
    pub fn from_words(scheme: &Scheme, shape: Shape, words: impl ExactSizeIterator<Item = Residue>) -> Option<Self> {
        if shape.entries() == 0 || words.len() as u64 != scheme.gain_words(shape) {
            return None;
        }
        Some(Self { scheme: *scheme, shape, matrices: paper::GainMatrices::from_words(scheme, shape, words) })
    }

    /// All of it, as [`Scheme::gain_words`] words below q.
    pub fn words(&self) -> impl Iterator<Item = Residue> {
        self.matrices.words()
    }

    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// results = C·G⁻¹(signals), all under one key.
    pub fn multiply(&mut self, signals: &[Ciphertext], results: &mut [Ciphertext]) {
        self.matrices.multiply(signals, results);
    }

    /// The same for signals and results under the gain's key plus `shift`. `moved` receives the signals moved back
    /// to the gain's key.
    pub fn multiply_shifted(
        &mut self,
        shift: &[Residue],
        signals: &[Ciphertext],
        moved: &mut [Ciphertext],
        results: &mut [Ciphertext],
    ) {
        for (moved, signal) in moved.iter_mut().zip(signals) {
            paper::move_back(&self.scheme, signal, shift, moved);
        }
        self.matrices.multiply(moved, results);
        for result in results {
            paper::move_forward(&self.scheme, result, shift);
        }
    }

    /// T_CG: from the key sk to sk + shift. `masks` must come from the same encryption.
    pub fn update(&mut self, masks: &GainMasks, shift: &[Residue]) {
        self.matrices.update(masks, shift);
    }

    /// One number of the matrix C for the gain entry (result, signal).
    pub fn entry(&self, entry: (usize, usize), row: usize, column: usize) -> Residue {
        self.matrices.entry(entry, row, column)
    }

    #[cfg(test)]
    pub(super) fn use_plain_kernel(&mut self) {
        self.matrices.use_plain_kernel();
    }
}
