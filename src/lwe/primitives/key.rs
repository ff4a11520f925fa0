//! The secret key.

use super::randomness::fill_uniform;
use crate::lwe::{Residue, Scheme};
use rand::Rng;
use zeroize::Zeroizing;

/// sk. It is wiped on drop, and can be neither printed nor serialised.
#[derive(Clone)]
pub struct SecretKey {
    scheme: Scheme,
    entries: Zeroizing<Vec<Residue>>,
}

impl SecretKey {
    /// The paper's Gen.
    pub fn generate(scheme: &Scheme, generator: &mut impl Rng) -> Self {
        let mut entries = Zeroizing::new(vec![0; scheme.n]);
        fill_uniform(scheme, &mut entries, generator);
        Self { scheme: *scheme, entries }
    }

    /// The key that [`Self::reveal`] gave. `None` unless there are n words, each below q.
    pub fn from_words(scheme: &Scheme, words: &[Residue]) -> Option<Self> {
        let fits = words.len() == scheme.n && words.iter().all(|word| scheme.q().holds(*word));
        fits.then(|| Self { scheme: *scheme, entries: Zeroizing::new(words.to_vec()) })
    }

    /// The key itself.
    pub fn reveal(&self) -> &[Residue] {
        &self.entries
    }

    /// T_K: sk ← sk + shift.
    pub fn shift(&mut self, shift: &[Residue]) {
        self.scheme.q().add_to(&mut self.entries, shift);
    }
}
