//! The encrypted gain, for either scheme.

use crate::lwe::{
    Ciphertext, GainMasks, GainSeed, NoiseSources, Plaintext, Recipe, Residue, Sampler, Scheme, SchemeKind, SecretKey,
    Shape, SplitRow, paper, ring,
};
use zeroize::Zeroizing;

/// What Enc_G produces.
pub struct EncryptedGain {
    pub ciphertext: GainCiphertext,
    /// Present if they were asked for, and the scheme has `Update` keys.
    pub masks: Option<GainMasks>,
    /// E. Only a simulator may look at it: with the ciphertext, it gives the key.
    noise: Zeroizing<Vec<i64>>,
}

impl EncryptedGain {
    /// Enc_G of `gain`, which has a row for each result and passes `check_shape`. Only `Update` keys need the
    /// masks kept.
    pub fn encrypt(
        scheme: &Scheme,
        key: &SecretKey,
        gain: &[Vec<Plaintext>],
        seed: &GainSeed,
        keep_masks: bool,
    ) -> Self {
        let shape = Shape::of(gain);
        let mut noise = Zeroizing::new(vec![0; scheme.gain_ciphertexts(shape) * scheme.gain_columns()]);
        Sampler::new(scheme).noise(&mut noise, &mut seed.noise_stream());
        let recipe = Recipe { scheme, shape, key, gain, noise: &noise, seed, keep_masks };
        let (store, masks) = match scheme.kind {
            SchemeKind::Lwe => {
                let (matrices, masks) = paper::GainMatrices::encrypt(&recipe);
                (Store::Paper(matrices), masks)
            }
            SchemeKind::Ring => (Store::Ring(ring::GainPolynomials::encrypt(&recipe)), None),
        };
        Self { ciphertext: GainCiphertext { scheme: *scheme, shape, store }, masks, noise }
    }

    /// The exact noise in one result of the product with `operands`, whose own noise was `signal_noise`.
    pub fn noise_sources(
        &self,
        gain: &[Vec<Plaintext>],
        operands: &[Ciphertext],
        signal_noise: &[i64],
        result: usize,
    ) -> NoiseSources {
        let scheme = &self.ciphertext.scheme;
        match scheme.kind {
            SchemeKind::Lwe => paper::noise_sources(scheme, gain, &self.noise, operands, signal_noise, result),
            SchemeKind::Ring => ring::noise_sources(scheme, gain, &self.noise, &operands[0], signal_noise, result),
        }
    }
}

/// C. Clones share the bulk of it.
#[derive(Clone)]
pub struct GainCiphertext {
    scheme: Scheme,
    shape: Shape,
    store: Store,
}

#[derive(Clone)]
enum Store {
    Paper(paper::GainMatrices),
    Ring(ring::GainPolynomials),
}

impl GainCiphertext {
    /// The ciphertext that [`Self::words`] gave. `None` unless the shape fits and `words` holds exactly that many.
    pub fn from_words(scheme: &Scheme, shape: Shape, words: impl ExactSizeIterator<Item = Residue>) -> Option<Self> {
        if shape.entries() == 0 || scheme.check_shape(shape).is_err() || words.len() as u64 != scheme.gain_words(shape)
        {
            return None;
        }
        let store = match scheme.kind {
            SchemeKind::Lwe => Store::Paper(paper::GainMatrices::from_words(scheme, shape, words)),
            SchemeKind::Ring => Store::Ring(ring::GainPolynomials::from_words(scheme, shape, words)),
        };
        Some(Self { scheme: *scheme, shape, store })
    }

    /// All of it, as [`Scheme::gain_words`] words below q.
    pub fn words(&self) -> impl Iterator<Item = Residue> {
        let words: Box<dyn Iterator<Item = Residue>> = match &self.store {
            Store::Paper(matrices) => Box::new(matrices.words()),
            Store::Ring(polynomials) => Box::new(polynomials.words()),
        };
        words
    }

    /// One word, by its place in [`Scheme::gain_dimensions`].
    pub fn word(&self, place: [usize; 4]) -> Residue {
        match &self.store {
            Store::Paper(matrices) => matrices.word(place),
            Store::Ring(polynomials) => polynomials.word(place),
        }
    }

    /// The rows and columns of one ciphertext, drawn as a table. On the ring each row is a polynomial.
    #[cfg(any(feature = "gui", test))]
    pub fn table_size(&self) -> (usize, usize) {
        let [_, second, third, columns] = self.scheme.gain_dimensions(self.shape);
        match self.store {
            Store::Paper(_) => (third, columns),
            Store::Ring(_) => (second * third, columns),
        }
    }

    /// One number of that table, for the ciphertext that holds the gain entry (result, signal).
    #[cfg(any(feature = "gui", test))]
    pub fn entry(&self, (result, signal): (usize, usize), row: usize, column: usize) -> Residue {
        let polynomials = 2 * self.scheme.digits();
        self.word(match self.scheme.packing(self.shape) {
            None => [result, signal, row, column],
            Some(packing) => [packing.block_of(result), row / polynomials, row % polynomials, column],
        })
    }

    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// results = C·G⁻¹(signals), all under one key.
    pub fn multiply(&mut self, signals: &[Ciphertext], results: &mut [Ciphertext]) {
        match &mut self.store {
            Store::Paper(matrices) => matrices.multiply(signals, results),
            Store::Ring(polynomials) => polynomials.multiply(&signals[0], results),
        }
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
        match &mut self.store {
            Store::Paper(matrices) => matrices.multiply_shifted(shift, signals, moved, results),
            Store::Ring(polynomials) => polynomials.multiply_shifted(shift, &signals[0], &mut moved[0], results),
        }
    }

    /// For a gain of one row, encrypted under `key`.
    pub(in crate::lwe) fn split_row(&self, key: &SecretKey) -> SplitRow {
        match &self.store {
            Store::Paper(matrices) => matrices.split_row(key),
            Store::Ring(polynomials) => polynomials.split_row(key),
        }
    }

    /// T_CG: from the key sk to sk + shift. `masks` must come from the same encryption.
    pub fn update(&mut self, masks: &GainMasks, shift: &[Residue]) {
        match &mut self.store {
            Store::Paper(matrices) => matrices.update(masks, shift),
            Store::Ring(_) => unreachable!("the ring scheme makes no masks"),
        }
    }

    #[cfg(test)]
    pub fn use_plain_kernel(&mut self) {
        if let Store::Paper(matrices) = &mut self.store {
            matrices.use_plain_kernel();
        }
    }
}
