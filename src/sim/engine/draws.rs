//! A simulation's randomness: the same for the same seed and step, and with its noise on record.

use crate::lwe::{Purpose, Randomness, Residue, Sampler, Scheme, SecretKey, Stream, stream};

/// The key sk(0), under which the gain is encrypted.
pub fn first_key(scheme: &Scheme, seed: u64) -> SecretKey {
    SecretKey::generate(scheme, &mut stream(seed, Purpose::Key, 0))
}

pub struct SeededDraws {
    sampler: Sampler,
    seed: u64,
    generator: Stream,
    /// All the noise drawn in this step, in order.
    pub noise: Vec<i64>,
}

impl SeededDraws {
    /// `noise_per_step` is the room to keep, so that a step allocates nothing.
    pub fn new(scheme: &Scheme, seed: u64, noise_per_step: usize) -> Self {
        let generator = stream(seed, Purpose::StateEncryption, 0);
        Self { sampler: Sampler::new(scheme), seed, generator, noise: Vec::with_capacity(noise_per_step) }
    }

    pub fn begin_step(&mut self, step: usize) {
        self.generator = stream(self.seed, Purpose::StateEncryption, step as u64);
        self.noise.clear();
    }
}

impl Randomness for SeededDraws {
    fn mask(&mut self, mask: &mut [Residue]) {
        self.sampler.mask(mask, &mut self.generator);
    }

    fn noise(&mut self, noise: &mut [i64]) {
        self.sampler.noise(noise, &mut self.generator);
        self.noise.extend_from_slice(noise);
    }
}
