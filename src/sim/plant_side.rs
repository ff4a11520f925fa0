//! The sensor and the actuator, which share the key and γ₁.

use super::link::Wire;
use crate::design::encoder::{decode, encode, wrap};
use crate::lwe::{KeySchedule, NoiseSampler, Plaintext, Purpose, Scheme, SecretKey, stream};

pub(super) struct PlantSide {
    scheme: Scheme,
    pub key: SecretKey,
    /// `None` under a static key.
    pub schedule: Option<KeySchedule>,
    sampler: NoiseSampler,
    seed: u64,
    gamma0: f64,
    gamma1: f64,
    /// x̌, modulo t.
    pub encoded: Vec<Plaintext>,
    /// The noise in each state's ciphertext.
    pub noise: Vec<i64>,
    /// ǔ.
    pub decrypted: Vec<Plaintext>,
}

/// sk(0).
pub(super) fn first_key(scheme: &Scheme, seed: u64) -> SecretKey {
    SecretKey::generate(scheme, &mut stream(seed, Purpose::Key, 0))
}

impl PlantSide {
    pub fn new(setup: &super::Setup, schedule: Option<KeySchedule>) -> Self {
        let scheme = setup.design.scheme;
        let mut key = first_key(&scheme, setup.seed);
        if let Some(schedule) = &schedule {
            key.shift(schedule.total());
        }
        Self {
            scheme,
            key,
            schedule,
            sampler: NoiseSampler::new(&scheme),
            seed: setup.seed,
            gamma0: setup.quantized.gamma0,
            gamma1: 1.0,
            encoded: vec![0; setup.states()],
            noise: vec![0; setup.states()],
            decrypted: vec![0; setup.inputs()],
        }
    }

    pub fn encode(&mut self, gamma1: f64, measured: &[f64]) {
        self.gamma1 = gamma1;
        let t = self.scheme.t();
        self.encoded.iter_mut().zip(measured).for_each(|(encoded, value)| *encoded = wrap(t, encode(gamma1, *value)));
    }

    pub fn encrypt(&mut self, step: usize, wire: &mut Wire) {
        let mut generator = stream(self.seed, Purpose::StateEncryption, step as u64);
        for ((message, noise), ciphertext) in self.encoded.iter().zip(&mut self.noise).zip(&mut wire.states) {
            *noise = self.key.encrypt(*message, &self.sampler, &mut generator, ciphertext);
        }
    }

    pub fn decrypt(&mut self, wire: &Wire) {
        self.decrypted
            .iter_mut()
            .zip(&wire.inputs)
            .for_each(|(plain, ciphertext)| *plain = self.key.decrypt(ciphertext));
    }

    pub fn decode(&self, input: &mut [f64]) {
        input.iter_mut().zip(&self.decrypted).for_each(|(input, plain)| *input = self.to_input(*plain));
    }

    /// An integer at the scale of F̌x̌, in the input's own units.
    pub fn to_input(&self, integer: Plaintext) -> f64 {
        decode(self.gamma1, decode(self.gamma0, integer as f64))
    }

    pub fn shift_key(&mut self) {
        if let Some(schedule) = &mut self.schedule {
            self.key.shift(schedule.advance());
        }
    }
}
