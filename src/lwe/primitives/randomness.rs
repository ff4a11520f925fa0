//! Where masks and noise come from. The caller always supplies the generator.

use super::noise::{BulkSampler, NoiseSampler};
use super::stream::stream_key;
use crate::lwe::{Purpose, Residue, Scheme, SchemeKind, Stream};
use rand::{Rng, RngExt};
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
    /// The ring draws noise by the thousand.
    bulk: Option<BulkSampler>,
}

impl Sampler {
    pub fn new(scheme: &Scheme) -> Self {
        let noise = NoiseSampler::new(scheme);
        let bulk = match scheme.kind {
            SchemeKind::Lwe => None,
            SchemeKind::Ring => BulkSampler::new(&noise),
        };
        Self { scheme: *scheme, noise, bulk }
    }

    pub fn mask(&self, mask: &mut [Residue], generator: &mut impl Rng) {
        fill_uniform(&self.scheme, mask, generator);
    }

    pub fn noise(&self, noise: &mut [i64], generator: &mut impl Rng) {
        match &self.bulk {
            Some(bulk) => bulk.fill(noise, generator),
            None => noise.fill_with(|| self.noise.sample(generator)),
        }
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
    pub fn mask_stream(&self, row: usize) -> Stream {
        Stream::new(*self.masks, row as u64)
    }

    pub fn noise_stream(&self) -> Stream {
        Stream::new(*self.noise, 0)
    }
}

pub fn fill_uniform(scheme: &Scheme, values: &mut [Residue], generator: &mut impl Rng) {
    match scheme.kind {
        // A project's seed must go on giving the same keys and masks.
        SchemeKind::Lwe => fill_from_whole_words(scheme, values, generator),
        SchemeKind::Ring => fill_from_fewest_bytes(scheme, values, generator),
    }
}

/// Takes four random bytes for each value where q allows it, and otherwise eight.
pub fn fill_from_fewest_bytes(scheme: &Scheme, values: &mut [Residue], generator: &mut impl Rng) {
    if scheme.word_bytes() == 8 {
        fill_from_whole_words(scheme, values, generator);
        return;
    }
    let q = scheme.q();
    let mut halves = [0u32; 256];
    for values in values.chunks_mut(halves.len()) {
        generator.fill(&mut halves[..values.len()]);
        for (value, half) in values.iter_mut().zip(&halves) {
            *value = q.reduce((*half).into());
        }
    }
}

fn fill_from_whole_words(scheme: &Scheme, values: &mut [Residue], generator: &mut impl Rng) {
    generator.fill(values);
    scheme.q().reduce_all(values);
}
