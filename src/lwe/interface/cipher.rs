//! The algorithms that need a key, for either scheme.

use crate::lwe::{Ciphertext, Plaintext, Randomness, Residue, Scheme, SchemeKind, SecretKey, Shape, paper, ring};

/// Encrypts signals and decrypts results. It holds working space, so that a step allocates nothing.
#[derive(Clone)]
pub struct Cipher {
    scheme: Scheme,
    method: Method,
}

#[derive(Clone)]
enum Method {
    Paper,
    Ring(ring::SignalCipher),
}

impl Cipher {
    pub fn new(scheme: &Scheme, shape: Shape) -> Self {
        let method = match scheme.kind {
            SchemeKind::Lwe => Method::Paper,
            SchemeKind::Ring => Method::Ring(ring::SignalCipher::new(scheme, shape)),
        };
        Self { scheme: *scheme, method }
    }

    /// Enc_v of all the signals, into ciphertexts from [`Scheme::blank_signals`].
    pub fn encrypt(
        &mut self,
        key: &SecretKey,
        signals: &[Plaintext],
        randomness: &mut impl Randomness,
        ciphertexts: &mut [Ciphertext],
    ) {
        match &mut self.method {
            Method::Paper => {
                for (signal, ciphertext) in signals.iter().zip(ciphertexts) {
                    paper::encrypt(&self.scheme, key, *signal, randomness, ciphertext);
                }
            }
            Method::Ring(cipher) => cipher.encrypt(key, signals, randomness, &mut ciphertexts[0]),
        }
    }

    /// b + sk·a of each result, in (−q/2, q/2]: the stretched message plus its noise.
    pub fn phases(&self, key: &SecretKey, results: &[Ciphertext], phases: &mut [Plaintext]) {
        match &self.method {
            Method::Paper => {
                for (phase, result) in phases.iter_mut().zip(results) {
                    *phase = paper::phase(&self.scheme, key, result);
                }
            }
            Method::Ring(cipher) => cipher.phases(key, results, phases),
        }
    }

    /// Dec of each result.
    pub fn decrypt(&self, key: &SecretKey, results: &[Ciphertext], decrypted: &mut [Plaintext]) {
        self.phases(key, results, decrypted);
        for value in decrypted {
            *value = self.scheme.shrink(*value);
        }
    }

    /// T_Cv: moves the signals' ciphertexts from the key sk to sk + shift.
    pub fn update(&self, shift: &[Residue], signals: &mut [Ciphertext]) {
        for signal in signals {
            match self.method {
                Method::Paper => paper::move_forward(&self.scheme, signal, shift),
                Method::Ring(_) => unreachable!("the ring scheme has no `Update` keys"),
            }
        }
    }
}
