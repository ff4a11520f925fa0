//! Randomness for a real link, where a request's masks travel as the seed that they were drawn from.

use crate::lwe::{Randomness, Residue, Sampler, Scheme, Stream};
use rand::{Rng, RngExt};

/// Stands for all the masks of one request. It is public, and says nothing about the noise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MaskSeed(pub [u8; 32]);

impl MaskSeed {
    pub(super) fn stream(self) -> Stream {
        Stream::new(self.0, 0)
    }
}

/// Draws noise from a secret stream, and each request's masks from a seed of their own.
pub struct FreshDraws {
    sampler: Sampler,
    secret: Stream,
}

impl FreshDraws {
    pub fn new(scheme: &Scheme, generator: &mut impl Rng) -> Self {
        Self { sampler: Sampler::new(scheme), secret: Stream::new(generator.random(), 0) }
    }

    /// The randomness of one request, and the seed to send in place of its masks.
    pub fn next_request(&mut self) -> (MaskSeed, impl Randomness) {
        let seed = MaskSeed(self.secret.random());
        (seed, RequestDraws { draws: self, masks: seed.stream() })
    }
}

struct RequestDraws<'a> {
    draws: &'a mut FreshDraws,
    masks: Stream,
}

impl Randomness for RequestDraws<'_> {
    fn mask(&mut self, mask: &mut [Residue]) {
        self.draws.sampler.mask(mask, &mut self.masks);
    }

    fn noise(&mut self, noise: &mut [i64]) {
        self.draws.sampler.noise(noise, &mut self.draws.secret);
    }
}
