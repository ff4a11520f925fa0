//! Where masks and noise come from. The caller always supplies the generator.

use super::noise::NoiseSampler;
use super::stream::{keyed_stream, stream_key};
use super::{Purpose, Residue, Scheme};
use rand::{Rng, RngExt};
use rand_chacha::ChaCha20Rng;
use zeroize::Zeroizing;

/// What an encryption draws. A simulator repeats its draws and remembers the noise; a real link does neither.
pub trait Randomness {
    /// Fills the mask a of one ciphertext, which is public.
    fn mask(&mut self, mask: &mut [Residue]);

    /// Fills the noise of one ciphertext, which is as secret as the key.
    fn noise(&mut self, noise: &mut [i64]);
}

/// Turns a generator's bits into one scheme's masks and noise.
#[derive(Clone, Debug)]
pub struct Sampler {
    scheme: Scheme,
    noise: NoiseSampler,
}

impl Sampler {
    pub fn new(scheme: &Scheme) -> Self {
        Self { scheme: *scheme, noise: NoiseSampler::new(scheme) }
    }

    pub fn mask(&self, mask: &mut [Residue], generator: &mut impl Rng) {
        fill_uniform(&self.scheme, mask, generator);
    }

    pub fn noise(&self, noise: &mut [i64], generator: &mut impl Rng) {
        noise.fill_with(|| self.noise.sample(generator));
    }
}

/// The secret that a gain's masks and noise are drawn from.
pub struct GainSeed {
    masks: Zeroizing<[u8; 32]>,
    noise: Zeroizing<[u8; 32]>,
}

impl GainSeed {
    pub fn generate(generator: &mut impl Rng) -> Self {
        Self { masks: Zeroizing::new(generator.random()), noise: Zeroizing::new(generator.random()) }
    }

    /// For a simulation: the same draws for the same project seed.
    pub fn derive(seed: u64) -> Self {
        Self {
            masks: Zeroizing::new(stream_key(seed, Purpose::GainMask)),
            noise: Zeroizing::new(stream_key(seed, Purpose::GainNoise)),
        }
    }

    /// Each row of masks has its own stream, so that threads can draw them in any order.
    pub(super) fn mask_stream(&self, row: usize) -> ChaCha20Rng {
        keyed_stream(*self.masks, row as u64)
    }

    pub(super) fn noise_stream(&self) -> ChaCha20Rng {
        keyed_stream(*self.noise, 0)
    }
}

pub(super) fn fill_uniform(scheme: &Scheme, values: &mut [Residue], generator: &mut impl Rng) {
    generator.fill(values);
    let q = scheme.q();
    for value in values {
        *value = q.reduce(*value);
    }
}
