//! The algorithms that need a key, for either scheme.

use super::{Ciphertext, Plaintext, Randomness, Residue, Scheme, SecretKey, Shape, paper};

/// Encrypts signals and decrypts results. It holds working space, so that a step allocates nothing, and no key.
#[derive(Clone)]
pub struct Cipher {
    scheme: Scheme,
}

impl Cipher {
    pub fn new(scheme: &Scheme, _shape: Shape) -> Self {
        Self { scheme: *scheme }
    }

    /// Enc_v of all the signals, into ciphertexts from [`Scheme::blank_signals`].
    pub fn encrypt(
        &mut self,
        key: &SecretKey,
        signals: &[Plaintext],
        randomness: &mut impl Randomness,
        ciphertexts: &mut [Ciphertext],
    ) {
        for (signal, ciphertext) in signals.iter().zip(ciphertexts) {
            paper::encrypt(&self.scheme, key, *signal, randomness, ciphertext);
        }
    }

    /// b + sk·a of each result, in (−q/2, q/2]: the stretched message plus its noise.
    pub fn phases(&mut self, key: &SecretKey, results: &[Ciphertext], phases: &mut [Plaintext]) {
        for (phase, result) in phases.iter_mut().zip(results) {
            *phase = paper::phase(&self.scheme, key, result);
        }
    }

    /// Dec of each result.
    pub fn decrypt(&mut self, key: &SecretKey, results: &[Ciphertext], decrypted: &mut [Plaintext]) {
        self.phases(key, results, decrypted);
        for value in decrypted {
            *value = self.scheme.shrink(*value);
        }
    }

    /// T_Cv: moves the signals' ciphertexts from the key sk to sk + shift.
    pub fn update(&mut self, shift: &[Residue], signals: &mut [Ciphertext]) {
        for signal in signals {
            paper::move_forward(&self.scheme, signal, shift);
        }
    }
}

impl Scheme {
    /// Room for the signals of one step.
    pub fn blank_signals(&self, shape: Shape) -> Vec<Ciphertext> {
        vec![Ciphertext::blank(self, 1); shape.signals]
    }

    /// Room for the results of one step. Their bodies have one word for each result, in order.
    pub fn blank_results(&self, shape: Shape) -> Vec<Ciphertext> {
        vec![Ciphertext::blank(self, 1); shape.results]
    }
}
