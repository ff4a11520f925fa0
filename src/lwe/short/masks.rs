//! The masks and the key shift of a step, which both sides draw for themselves.

use super::layout::ShortLayout;
use super::rows::{DigitRows, Sums};
use crate::lwe::primitives::aligned::Aligned;
use crate::lwe::primitives::modulus::dot;
use crate::lwe::primitives::randomness::fill_from_fewest_bytes;
use crate::lwe::ring::Multiplier;
use crate::lwe::{KeyMode, Residue, SchemeKind, ShiftSeed, Stream};
use fearless_simd::Level;
use rand::Rng;

/// Random bytes that the plant side draws at each start or connection. They are public.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SessionId(pub [u8; 16]);

/// What one session's masks and key shifts are drawn from.
#[derive(Clone, Copy)]
pub struct SessionSeed([u8; 32]);

impl SessionSeed {
    pub fn new(of_kit: ShiftSeed, session: SessionId) -> Self {
        // A stream's index has 64 bits, so each half of the identity chooses the key for the next.
        let mut seed = of_kit.to_bytes();
        for half in session.0.as_chunks().0 {
            Stream::new(seed, u64::from_le_bytes(*half)).fill_bytes(&mut seed);
        }
        Self(seed)
    }
}

/// Room for one step's draws.
#[derive(Clone)]
pub struct Masks {
    layout: ShortLayout,
    /// Present on the ring.
    multiplier: Option<Multiplier>,
    /// Padded with zeros to whole vectors.
    pub words: Aligned<Residue>,
    /// One place of their digits.
    digits: Aligned<u64>,
    pub level: Level,
    /// S(k), by which this step's key differs from the first. `None` under a static key.
    shift: Option<Vec<Residue>>,
}

impl Masks {
    pub fn new(layout: ShortLayout, keys: KeyMode) -> Self {
        let scheme = &layout.scheme;
        Self {
            layout,
            multiplier: (scheme.kind == SchemeKind::Ring).then(|| Multiplier::new(scheme)),
            words: Aligned::zeroed(layout.padded_mask_words()),
            digits: Aligned::zeroed(layout.padded_mask_words()),
            level: Level::new(),
            shift: (keys != KeyMode::Static).then(|| vec![0; scheme.n]),
        }
    }

    /// Draws a step's masks. It returns S(k)·a for each signal, which moves a body between this step's key and the first.
    pub fn draw(&mut self, seed: SessionSeed, step: u64) -> Vec<u64> {
        let scheme = self.layout.scheme;
        let words = &mut self.words[..self.layout.mask_words()];
        fill_from_fewest_bytes(&scheme, words, &mut Stream::new(seed.0, 2 * step));
        let Some(mut shift) = self.shift.take() else { return vec![0; self.layout.shape.signals] };
        fill_from_fewest_bytes(&scheme, &mut shift, &mut Stream::new(seed.0, 2 * step + 1));
        let products = self.times(&shift);
        self.shift = Some(shift);
        products
    }

    /// For each signal, the product of a key or a shift with its mask. Its bits above q mean nothing.
    pub fn times(&mut self, key: &[Residue]) -> Vec<u64> {
        let words = &self.words[..self.layout.mask_words()];
        match &mut self.multiplier {
            Some(multiplier) => multiplier.first_coefficients(key, words, self.layout.shape.signals),
            None => words.chunks(key.len()).map(|mask| dot(key, mask)).collect(),
        }
    }

    /// The masks' part of each row's product with x.
    pub fn sums(&mut self, rows: &DigitRows) -> Sums {
        rows.sum_masks(self.level, &self.words, &mut self.digits)
    }
}
