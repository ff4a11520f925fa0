//! Which exchange a kit uses, and the sizes and time of the short one.

use crate::lwe::primitives::digit_cut::LANES;
use crate::lwe::ring::MOST_DOT_PRODUCTS;
use crate::lwe::ring::cost::RANDOM_BYTE;
use crate::lwe::{KeyMode, Scheme, SchemeKind, Shape};

/// Seconds for the seeds, the noise and the check, whatever the sizes are.
const EVERY_STEP: f64 = 4e-6;
/// Rough seconds for each product of two words, with 256-bit vectors.
const MASK_PRODUCT: f64 = 0.3e-9;
const ROW_ENTRY_IN_CACHE: f64 = 0.25e-9;
const ROW_ENTRY_IN_MEMORY: f64 = 0.7e-9;
/// How many entries of both sides' rows are taken to fit a processor's cache.
const CACHED_ENTRIES: usize = 1 << 20;

/// What the two messages of a deployed step hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exchange {
    /// The whole ciphertexts, as in the paper and in a simulation.
    Full,
    /// Only the bodies, and a tag that shows the reply to be right.
    Short,
}

impl Exchange {
    /// The exchange of a new kit. `Update` keys rewrite the server's rows at each step, so no tag could be made for them.
    pub fn for_keys(keys: KeyMode) -> Self {
        if keys == KeyMode::Update { Self::Full } else { Self::Short }
    }
}

/// The words of a request: one body for each signal, and then the masks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShortLayout {
    pub scheme: Scheme,
    pub shape: Shape,
}

impl ShortLayout {
    pub fn mask_words(self) -> usize {
        self.scheme.signal_ciphertexts(self.shape) * self.scheme.n
    }

    /// The same, up to a whole number of vectors.
    pub fn padded_mask_words(self) -> usize {
        self.mask_words().next_multiple_of(LANES)
    }

    pub fn body_digits(self) -> usize {
        self.shape.signals * self.scheme.digits()
    }

    /// The length of x, and so of every row.
    pub fn digits(self) -> usize {
        self.body_digits() + self.mask_words() * self.scheme.digits()
    }

    fn seconds_per_step(self, keys: KeyMode) -> f64 {
        let n = self.scheme.n;
        // Both sides draw the masks. Under changing keys both also draw the shift, and multiply the masks by it.
        let (drawn_words, mask_products) =
            if keys == KeyMode::Static { (2 * self.mask_words(), 1) } else { (2 * (self.mask_words() + n), 3) };
        let dot_products = match self.scheme.kind {
            SchemeKind::Lwe => self.shape.signals,
            SchemeKind::Ring => self.shape.signals.min(MOST_DOT_PRODUCTS),
        };
        // Each side has a row for each result, and one of twice the width for the check.
        let entries = 2 * (self.shape.results + 2) * self.digits();
        let per_entry = if entries <= CACHED_ENTRIES { ROW_ENTRY_IN_CACHE } else { ROW_ENTRY_IN_MEMORY };
        EVERY_STEP
            + drawn_words as f64 * self.scheme.word_bytes() as f64 * RANDOM_BYTE
            + (mask_products * dot_products * n) as f64 * MASK_PRODUCT
            + entries as f64 * per_entry
    }
}

impl Scheme {
    /// A rough time for all the cryptography of a deployed step, on both sides. `bench` measures the real one.
    pub fn seconds_per_deployed_step(&self, shape: Shape, keys: KeyMode) -> f64 {
        match Exchange::for_keys(keys) {
            Exchange::Full => self.seconds_per_step(shape, keys),
            Exchange::Short => ShortLayout { scheme: *self, shape }.seconds_per_step(keys),
        }
    }
}
