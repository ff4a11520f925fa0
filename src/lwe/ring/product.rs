//! Exact products of polynomials modulo X^N + 1, right in the bits below q. Since they are exact, every processor
//! gives the same residues.

use super::limbs;
use super::transform::{self, Floats, SHORTEST, Transform, Vector, vectors_mut};
use crate::lwe::primitives::aligned::Aligned;
use crate::lwe::primitives::digit_cut::{Cut, LANES};
use crate::lwe::{Gadget, Residue, Scheme};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use std::sync::Arc;
use zeroize::Zeroizing;

/// Around this number floats are one apart, so that an integer added to it shows in its low bits.
const UNIT_SPACING: f64 = (3u64 << 51) as f64;
/// For more coefficients than this, the whole product is quicker than a dot product for each.
pub const MOST_DOT_PRODUCTS: usize = 48;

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

    fn lanes(self) -> usize {
        fn of<S: Simd>(_: S) -> usize {
            Vector::<S>::LANES
        }
        dispatch!(self.0, simd => of(simd))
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
        out: &mut [f64],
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
        [left, right]: [&[f64]; 2],
        shift: u32,
        work: &mut [f64],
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
    pub(super) work: Zeroizing<Aligned<f64>>,
}

impl Multiplier {
    pub fn new(scheme: &Scheme) -> Self {
        Self::with_room(scheme, Kernel::best(), 0)
    }

    /// With room for at least this many transformed factors. Work that shares the room keeps a step in the cache.
    pub(super) fn with_room(scheme: &Scheme, kernel: Kernel, factors: usize) -> Self {
        let transform = (scheme.n >= SHORTEST).then(|| Arc::new(Transform::new(scheme.n, kernel.lanes())));
        let limbs = limbs::full_size(scheme);
        let work = Zeroizing::new(Aligned::zeroed((1 + factors.max(2 * limbs.digits)) * scheme.n));
        Self { kernel, transform, limbs, work }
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
        let length = product.len();
        let (work, factors) = self.work.split_at_mut(length);
        let (rising, falling) = factors.split_at_mut(count * length);
        product.fill(0);
        // Limb k of the product is Σ fᵢ·gₖ₋ᵢ, so g's limbs are stored from the last to the first.
        for limb in 0..count {
            let first_of_g = (count - 1 - limb) * length;
            self.kernel.transform_digit(transform, f, self.limbs, limb, &mut rising[limb * length..][..length]);
            self.kernel.transform_digit(transform, g, self.limbs, limb, &mut falling[first_of_g..][..length]);
            let pairs = [&rising[..(limb + 1) * length], &falling[first_of_g..count * length]];
            self.kernel.add_products(transform, pairs, self.limbs.shift(limb), work, product);
        }
    }

    /// The lowest `count` coefficients of f·g.
    pub fn first_coefficients(&mut self, f: &[Residue], g: &[Residue], count: usize) -> Vec<u64> {
        if count <= MOST_DOT_PRODUCTS {
            return (0..count).map(|place| self.coefficient(f, g, place)).collect();
        }
        let mut product = Zeroizing::new(vec![0; f.len()]);
        self.multiply(f, g, &mut product);
        product[..count].to_vec()
    }

    /// One coefficient of f·g.
    pub fn coefficient(&self, f: &[u64], g: &[u64], place: usize) -> u64 {
        self.kernel.coefficient(f, g, place)
    }
}

/// Σ f[j]·g[last − j], wrapping.
#[inline(always)]
fn crosswise<S: Simd>(simd: S, f: &[u64], g: &[u64]) -> u64 {
    // Several vectors at a time keep the cost of the loop itself small.
    let f_vectors = f.chunks_exact(4 * S::u64s::LEN);
    let g_vectors = g.rchunks_exact(4 * S::u64s::LEN);
    let rest = f_vectors.remainder().iter().zip(g_vectors.remainder().iter().rev());
    // AVX2 has no product of whole words. That of the low halves is needed whole, and the two mixed ones modulo 2³².
    let mut lows = S::u64s::splat(simd, 0);
    let mut mixed = S::u32s::splat(simd, 0);
    for (f, g) in f_vectors.zip(g_vectors) {
        for (f, g) in f.chunks_exact(S::u64s::LEN).zip(g.rchunks_exact(S::u64s::LEN)) {
            let f = S::u64s::from_slice(simd, f);
            // This reverses the words, and also swaps the halves of each.
            let g = S::u64s::from_slice(simd, g).bitcast::<S::u32s>().reverse();
            mixed += f.bitcast::<S::u32s>() * g;
            lows += (f & u64::from(u32::MAX)) * (g.bitcast::<S::u64s>() >> 32);
        }
    }
    let sum = lows.reduce_sum().wrapping_add(u64::from(mixed.reduce_sum()) << 32);
    rest.fold(sum, |sum, (f, g)| sum.wrapping_add(f.wrapping_mul(*g)))
}

#[inline(always)]
fn digits_as_floats<S: Simd>(simd: S, cut: Cut, words: &[u64]) -> Floats<S> {
    Floats::<S>::from_bits(cut.biased(simd, words) | UNIT_SPACING.to_bits()) - (UNIT_SPACING + cut.bias as f64)
}

#[inline(always)]
fn cut_to_words<S: Simd>(simd: S, polynomial: &[u64], cut: Cut, digits: &mut [u64]) {
    for (digits, words) in digits.chunks_exact_mut(S::u64s::LEN).zip(polynomial.chunks_exact(S::u64s::LEN)) {
        (cut.biased(simd, words) - cut.bias).store_slice(digits);
    }
}

#[inline(always)]
fn cut_to_floats<S: Simd>(simd: S, polynomial: &[u64], cut: Cut, values: &mut [f64]) {
    let (lows, highs) = polynomial.split_at(values.len() / 2);
    let halves = lows.chunks_exact(Vector::<S>::LANES).zip(highs.chunks_exact(Vector::<S>::LANES));
    for (floats, (low, high)) in vectors_mut::<S>(values).zip(halves) {
        Vector::<S> { re: digits_as_floats(simd, cut, low), im: digits_as_floats(simd, cut, high) }.store(floats, 0);
    }
}

/// sum += 2^shift·⌈values/(N/2)⌋.
#[inline(always)]
fn add_rounded<S: Simd>(simd: S, values: &[f64], shift: u32, sum: &mut [u64]) {
    let scale = 2.0 / values.len() as f64;
    let (lows, highs) = sum.split_at_mut(values.len() / 2);
    let halves = lows.chunks_exact_mut(Vector::<S>::LANES).zip(highs.chunks_exact_mut(Vector::<S>::LANES));
    for (floats, (low, high)) in values.chunks_exact(Vector::<S>::FLOATS).zip(halves) {
        let vector = Vector::load(simd, floats, 0);
        add_rounded_vector(simd, vector.re.mul_add(scale, UNIT_SPACING), shift, low);
        add_rounded_vector(simd, vector.im.mul_add(scale, UNIT_SPACING), shift, high);
    }
}

/// `rounded` has had [`UNIT_SPACING`] added.
#[inline(always)]
fn add_rounded_vector<S: Simd>(simd: S, rounded: Floats<S>, shift: u32, sum: &mut [u64]) {
    let integers = rounded.to_bits() - UNIT_SPACING.to_bits();
    (S::u64s::from_slice(simd, sum) + (integers << shift)).store_slice(sum);
}
