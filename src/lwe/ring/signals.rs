//! The key holder's side: all the signals into one ciphertext, and the results out of the replies.

use super::packing::Packing;
use super::product::Multiplier;
use crate::lwe::{Ciphertext, Plaintext, Randomness, Scheme, SecretKey, Shape};
use zeroize::Zeroizing;

#[derive(Clone)]
pub struct SignalCipher {
    scheme: Scheme,
    packing: Packing,
    multiplier: Multiplier,
    noise: Zeroizing<Vec<i64>>,
}

impl SignalCipher {
    pub fn new(scheme: &Scheme, shape: Shape) -> Self {
        Self {
            scheme: *scheme,
            packing: Packing { length: scheme.n, shape },
            multiplier: Multiplier::new(scheme),
            noise: Zeroizing::new(vec![0; scheme.n]),
        }
    }

    /// b = −sk·a + (q/t)·v(X) + e.
    pub fn encrypt(
        &mut self,
        key: &SecretKey,
        signals: &[Plaintext],
        randomness: &mut impl Randomness,
        ciphertext: &mut Ciphertext,
    ) {
        let q = self.scheme.q();
        let (body, mask) = ciphertext.parts_mut();
        randomness.mask(mask);
        randomness.noise(&mut self.noise);
        self.multiplier.multiply(key.reveal(), mask, body);
        for (word, noise) in body.iter_mut().zip(self.noise.iter()) {
            *word = q.reduce((*noise as u64).wrapping_sub(*word));
        }
        for (word, signal) in body.iter_mut().zip(signals) {
            *word = q.reduce(word.wrapping_add(self.scheme.stretch(*signal)));
        }
    }

    /// The coefficients of b′ + sk·a′ that carry the results.
    pub fn phases(&self, key: &SecretKey, blocks: &[Ciphertext], phases: &mut [Plaintext]) {
        for (block, ciphertext) in blocks.iter().enumerate() {
            for (result, word) in self.packing.rows(block).zip(ciphertext.body()) {
                let unmasking =
                    self.multiplier.coefficient(key.reveal(), ciphertext.mask(), self.packing.answer_place(result));
                phases[result] = self.scheme.q().centre(word.wrapping_add(unmasking));
            }
        }
    }
}
