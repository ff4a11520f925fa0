//! Randomness for a real link, where a request's masks travel as the seed that they were drawn from.

use crate::lwe::{Randomness, Residue, Sampler, Scheme};
use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha20Rng;

/// Stands for all the masks of one request. It is public, and says nothing about the noise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MaskSeed(pub [u8; 32]);

impl MaskSeed {
    pub(super) fn stream(self) -> ChaCha20Rng {
        ChaCha20Rng::from_seed(self.0)
    }
}

/// Draws noise from a secret stream, and each request's masks from a seed of their own.
pub struct FreshDraws {
    sampler: Sampler,
    secret: ChaCha20Rng,
}

impl FreshDraws {
    pub fn new(scheme: &Scheme, generator: &mut impl Rng) -> Self {
        Self { sampler: Sampler::new(scheme), secret: ChaCha20Rng::from_seed(generator.random()) }
    }

    /// The randomness of one request, and the seed to send in place of its masks.
    pub fn next_request(&mut self) -> (MaskSeed, impl Randomness) {
        let seed = MaskSeed(self.secret.random());
        (seed, RequestDraws { draws: self, masks: seed.stream() })
    }
}

struct RequestDraws<'a> {
    draws: &'a mut FreshDraws,
    masks: ChaCha20Rng,
}

impl Randomness for RequestDraws<'_> {
    fn mask(&mut self, mask: &mut [Residue]) {
        self.draws.sampler.mask(mask, &mut self.masks);
    }

    fn noise(&mut self, noise: &mut [i64]) {
        self.draws.sampler.noise(noise, &mut self.draws.secret);
    }
}
