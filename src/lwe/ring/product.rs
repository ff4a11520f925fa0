//! Exact products of polynomials modulo X^N + 1, right in the bits below q. Since they are exact, every processor
//! gives the same residues.

use super::limbs;
use super::transform::{self, LANES, Lanes, SHORTEST, Transform};
use crate::lwe::{Gadget, Residue, Scheme};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8, u64x8};
use std::sync::Arc;
use zeroize::Zeroizing;

/// Around this number floats are one apart, so that an integer added to it shows in its low bits.
const UNIT_SPACING: f64 = (3u64 << 51) as f64;

/// The vector instructions to use.
#[derive(Clone, Copy)]
pub struct Kernel(Level);

impl Kernel {
    pub fn best() -> Self {
        Self(Level::new())
    }

    /// Every kernel that this processor runs.
    #[cfg(test)]
    pub fn all() -> Vec<Self> {
        crate::lwe::tests::vector_levels().into_iter().map(Self).collect()
    }

    pub fn name(self) -> &'static str {
        #[cfg(target_arch = "x86_64")]
        if self.0.as_avx512().is_some() {
            return "AVX-512";
        } else if self.0.as_avx2().is_some() {
            return "AVX2";
        }
        "portable"
    }

    /// One coefficient of f·g, by the definition. For a few coefficients this is cheaper than a transform.
    pub fn coefficient(self, f: &[u64], g: &[u64], place: usize) -> u64 {
        let (f_low, f_high) = f.split_at(place + 1);
        let (g_low, g_high) = g.split_at(place + 1);
        // The terms that pass X^N come round with their sign changed.
        dispatch!(self.0, simd => crosswise(simd, f_low, g_low).wrapping_sub(crosswise(simd, f_high, g_high)))
    }

    /// One place of each coefficient's digits, as wrapped words.
    pub fn digit(self, polynomial: &[u64], gadget: Gadget, place: usize, digits: &mut [u64]) {
        if polynomial.len() < LANES {
            for (digit, value) in digits.iter_mut().zip(polynomial) {
                *digit = gadget.digit(*value, place) as u64;
            }
            return;
        }
        dispatch!(self.0, simd => cut_to_words(simd, polynomial, Cut::new(gadget, place), digits));
    }

    /// Transforms one place of the polynomial's digits.
    pub fn transform_digit(
        self,
        transform: &Transform,
        polynomial: &[u64],
        gadget: Gadget,
        place: usize,
        out: &mut [Lanes],
    ) {
        dispatch!(self.0, simd => {
            cut_to_floats(simd, polynomial, Cut::new(gadget, place), out);
            transform.forward(simd, out);
        });
    }

    /// sum += 2^shift·Σ left[k]·right[k], for transformed polynomials end to end. `work` has room for one.
    pub fn add_products(
        self,
        transform: &Transform,
        [left, right]: [&[Lanes]; 2],
        shift: u32,
        work: &mut [Lanes],
        sum: &mut [u64],
    ) {
        dispatch!(self.0, simd => {
            transform::sum_of_products(simd, left, right, work);
            transform.inverse(simd, work);
            add_rounded(simd, work, shift, sum);
        });
    }
}

/// Multiplies polynomials whose coefficients fill q, such as a key and a mask.
#[derive(Clone)]
pub struct Multiplier {
    pub(super) kernel: Kernel,
    /// `None` for a polynomial so short that it is multiplied by the definition.
    pub(super) transform: Option<Arc<Transform>>,
    limbs: Gadget,
    /// Room for transformed polynomials: one for a product, and then its factors' limbs. A factor may be a key.
    pub(super) work: Zeroizing<Vec<Lanes>>,
}

impl Multiplier {
    pub fn new(scheme: &Scheme) -> Self {
        Self::with_room(scheme, 0)
    }

    /// With room for at least this many transformed factors. Work that shares the room keeps a step in the cache.
    pub(super) fn with_room(scheme: &Scheme, factors: usize) -> Self {
        let transform = (scheme.n >= SHORTEST).then(|| Arc::new(Transform::new(scheme.n)));
        let limbs = limbs::full_size(scheme);
        let vectors = transform.as_ref().map_or(0, |transform| transform.vectors());
        let work = Zeroizing::new(vec![Lanes::default(); (1 + factors.max(2 * limbs.digits)) * vectors]);
        Self { kernel: Kernel::best(), transform, limbs, work }
    }

    /// product = f·g. Its bits above q mean nothing.
    pub fn multiply(&mut self, f: &[Residue], g: &[Residue], product: &mut [u64]) {
        let Some(transform) = &self.transform else {
            for (place, coefficient) in product.iter_mut().enumerate() {
                *coefficient = self.kernel.coefficient(f, g, place);
            }
            return;
        };
        let count = self.limbs.digits;
        let vectors = transform.vectors();
        let (work, factors) = self.work.split_at_mut(vectors);
        let (rising, falling) = factors.split_at_mut(count * vectors);
        product.fill(0);
        // Limb k of the product is Σ fᵢ·gₖ₋ᵢ, so g's limbs are stored from the last to the first.
        for limb in 0..count {
            let first_of_g = (count - 1 - limb) * vectors;
            self.kernel.transform_digit(transform, f, self.limbs, limb, &mut rising[limb * vectors..][..vectors]);
            self.kernel.transform_digit(transform, g, self.limbs, limb, &mut falling[first_of_g..][..vectors]);
            let pairs = [&rising[..(limb + 1) * vectors], &falling[first_of_g..count * vectors]];
            self.kernel.add_products(transform, pairs, self.limbs.shift(limb), work, product);
        }
    }

    /// One coefficient of f·g.
    pub fn coefficient(&self, f: &[u64], g: &[u64], place: usize) -> u64 {
        self.kernel.coefficient(f, g, place)
    }
}

/// Σ f[j]·g[last − j], wrapping.
#[inline(always)]
fn crosswise<S: Simd>(simd: S, f: &[u64], g: &[u64]) -> u64 {
    let (f_vectors, f_rest) = f.as_chunks::<LANES>();
    let (g_rest, g_vectors) = g.as_rchunks::<LANES>();
    let mut sums = u64x8::splat(simd, 0);
    for (f, g) in f_vectors.iter().zip(g_vectors.iter().rev()) {
        sums += u64x8::load_array_ref(simd, f) * u64x8::load_array_ref(simd, g).reverse();
    }
    let rest = f_rest.iter().zip(g_rest.iter().rev());
    rest.fold(sums.reduce_sum(), |sum, (f, g)| sum.wrapping_add(f.wrapping_mul(*g)))
}

/// Cuts one balanced digit out of words: [`Gadget::digit`] without a 65th bit.
#[derive(Clone, Copy)]
struct Cut {
    shift: u32,
    /// The bits below the digit, and the part of the gadget's offset that lies in them.
    lower_bits: u64,
    lower_offset: u64,
    mask: u64,
    bias: u64,
}

impl Cut {
    fn new(gadget: Gadget, place: usize) -> Self {
        let shift = gadget.shift(place);
        let lower_bits = (1 << shift) - 1;
        let lower_offset = gadget.offset as u64 & lower_bits;
        Self { shift, lower_bits, lower_offset, mask: gadget.digit_mask(), bias: gadget.bias() }
    }

    /// The digit plus the bias, which is never negative.
    #[inline(always)]
    fn biased<S: Simd>(self, simd: S, words: &[u64; LANES]) -> u64x8<S> {
        let words = u64x8::load_array_ref(simd, words);
        let carry = ((words & self.lower_bits) + self.lower_offset) >> self.shift;
        ((words >> self.shift) + carry + self.bias) & self.mask
    }

    #[inline(always)]
    fn float<S: Simd>(self, simd: S, words: &[u64; LANES]) -> f64x8<S> {
        f64x8::from_bits(self.biased(simd, words) | UNIT_SPACING.to_bits()) - (UNIT_SPACING + self.bias as f64)
    }
}

#[inline(always)]
fn cut_to_words<S: Simd>(simd: S, polynomial: &[u64], cut: Cut, digits: &mut [u64]) {
    for (digits, words) in digits.as_chunks_mut().0.iter_mut().zip(polynomial.as_chunks().0) {
        (cut.biased(simd, words) - cut.bias).store_array(digits);
    }
}

#[inline(always)]
fn cut_to_floats<S: Simd>(simd: S, polynomial: &[u64], cut: Cut, values: &mut [Lanes]) {
    let (lows, highs) = polynomial.as_chunks().0.split_at(values.len());
    for ((lanes, low), high) in values.iter_mut().zip(lows).zip(highs) {
        cut.float(simd, low).store_array(&mut lanes.re);
        cut.float(simd, high).store_array(&mut lanes.im);
    }
}

/// sum += 2^shift·⌈values/(N/2)⌋.
#[inline(always)]
fn add_rounded<S: Simd>(simd: S, values: &[Lanes], shift: u32, sum: &mut [u64]) {
    let scale = 1.0 / (values.len() * LANES) as f64;
    let (lows, highs) = sum.as_chunks_mut().0.split_at_mut(values.len());
    for ((lanes, low), high) in values.iter().zip(lows).zip(highs) {
        for (floats, sum) in [(&lanes.re, low), (&lanes.im, high)] {
            let rounded = f64x8::load_array_ref(simd, floats).mul_add(scale, UNIT_SPACING);
            let integers = rounded.to_bits() - UNIT_SPACING.to_bits();
            (u64x8::load_array_ref(simd, sum) + (integers << shift)).store_array(sum);
        }
    }
}
