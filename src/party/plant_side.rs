//! The sensor and the actuator, which share the key and γ₁.

use super::messages::{Reply, Request};
use crate::design::encoder::{decode, encode, wrap};
use crate::lwe::{Cipher, KeySchedule, Plaintext, Randomness, Scheme, SecretKey, Shape};

/// Its signals and results are in the certificate's units.
pub struct PlantSide {
    scheme: Scheme,
    cipher: Cipher,
    key: SecretKey,
    /// `None` under a static key.
    schedule: Option<KeySchedule>,
    gamma0: f64,
    gamma1: f64,
    encoded: Vec<Plaintext>,
    decrypted: Vec<Plaintext>,
}

impl PlantSide {
    /// Starts from sk(0), brought up to the step of `schedule`. A static key has no schedule.
    pub fn new(
        scheme: &Scheme,
        shape: Shape,
        gamma0: f64,
        first_key: SecretKey,
        schedule: Option<KeySchedule>,
    ) -> Self {
        let mut key = first_key;
        if let Some(schedule) = &schedule {
            key.shift(schedule.total());
        }
        Self {
            scheme: *scheme,
            cipher: Cipher::new(scheme, shape),
            key,
            schedule,
            gamma0,
            gamma1: 1.0,
            encoded: vec![0; shape.signals],
            decrypted: vec![0; shape.results],
        }
    }

    /// v̌ = ⌈γ₁v⌋. The same γ₁ decodes this step's results.
    pub fn encode(&mut self, gamma1: f64, signals: &[f64]) {
        self.gamma1 = gamma1;
        let t = self.scheme.t();
        for (encoded, signal) in self.encoded.iter_mut().zip(signals) {
            *encoded = wrap(t, encode(gamma1, *signal));
        }
    }

    pub fn encrypt(&mut self, randomness: &mut impl Randomness, request: &mut Request) {
        self.cipher.encrypt(&self.key, &self.encoded, randomness, &mut request.ciphertexts);
    }

    pub fn decrypt(&mut self, reply: &Reply) {
        self.cipher.decrypt(&self.key, &reply.ciphertexts, &mut self.decrypted);
    }

    /// w = w̌/(γ₀γ₁).
    pub fn decode(&self, results: &mut [f64]) {
        for (result, decrypted) in results.iter_mut().zip(&self.decrypted) {
            *result = self.to_result(*decrypted);
        }
    }

    /// An integer at the scale of Ǩv̌, as a real number.
    pub fn to_result(&self, integer: Plaintext) -> f64 {
        decode(self.gamma1, decode(self.gamma0, integer as f64))
    }

    /// sk(k+1) = sk(k) + s(k).
    pub fn shift_key(&mut self) {
        if let Some(schedule) = &mut self.schedule {
            self.key.shift(schedule.advance());
        }
    }

    /// The encoded value v̌, modulo t.
    pub fn encoded(&self) -> &[Plaintext] {
        &self.encoded
    }

    /// w̌. It must never reach the server, which could work out the key from it.
    pub fn decrypted(&self) -> &[Plaintext] {
        &self.decrypted
    }

    /// This step's key, sk(k).
    pub fn key(&self) -> &SecretKey {
        &self.key
    }

    pub fn schedule(&self) -> Option<&KeySchedule> {
        self.schedule.as_ref()
    }
}
