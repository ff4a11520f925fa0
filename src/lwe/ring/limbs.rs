//! How finely to cut coefficients, so that products through floating point come out exact.
//!
//! Percival (Mathematics of Computation 72, 2003) bounds the error of a product by three radix-2 transforms of 2ⁿ
//! points: ‖x‖·‖y‖·((1+ε)³ⁿ(1+√5ε)³ⁿ⁺¹(1+β)³ⁿ − 1), where ε = 2⁻⁵³ and each root is right to β. While the bound is
//! below ½, rounding gives the exact integer.

use crate::lwe::{Gadget, Scheme};

const EPSILON: f64 = f64::EPSILON / 2.0;
/// β, in units of ε: the rounding of an angle below π/4, and one unit in the last place of its sine and cosine.
const ROOT_ERROR: f64 = 3.0;
/// Half of what rounding could bear.
const LARGEST_ERROR: f64 = 0.25;
/// A transform costs about as much as this many products of transformed polynomials.
const TRANSFORM_COST: usize = 4;

/// Whether a sum of `terms` products is exact, for balanced factors of these widths.
fn is_exact(length: usize, left: Gadget, right: Gadget, terms: usize) -> bool {
    let stages = 3.0 * f64::from((length / 2).ilog2());
    let roundings = stages * (1.0 + ROOT_ERROR) + (stages + 1.0) * 5f64.sqrt() + terms as f64;
    let norms = length as f64 * f64::from(left.log2_base + right.log2_base - 2).exp2();
    terms as f64 * norms * roundings * EPSILON < LARGEST_ERROR
}

/// Ways to cut a number of `bits` bits into equal limbs, from the fewest limbs up.
fn cuts(bits: u32) -> impl Iterator<Item = Gadget> {
    (1..=bits)
        .map(move |limbs| bits.div_ceil(limbs))
        .filter(|width| *width <= 32)
        .map(move |width| Gadget::covering(bits, width))
}

/// The limbs for a product of two polynomials whose coefficients fill q.
pub fn full_size(scheme: &Scheme) -> Gadget {
    cuts(scheme.log2_q).find(|limbs| is_exact(scheme.n, *limbs, *limbs, limbs.digits)).expect("single bits are exact")
}

/// The limbs for the product of a gain ciphertext and the digits of the signals.
#[derive(Clone, Copy)]
pub struct GainLimbs {
    pub gain: Gadget,
    /// How a digit is cut again, where ν is so large that this saves work.
    pub pieces: Option<Gadget>,
    /// How many small polynomials one ciphertext is cut into.
    pub terms: usize,
}

impl GainLimbs {
    pub fn cheapest(scheme: &Scheme) -> Self {
        // The spare bit lets balanced pieces reach ±ν/2.
        let ways = [None].into_iter().chain(cuts(scheme.log2_base + 1).skip(1).take(2).map(Some));
        let exact = ways.filter_map(|pieces| {
            let terms = 2 * scheme.digits() * pieces.map_or(1, |pieces| pieces.digits);
            let small = pieces.unwrap_or(scheme.gadget());
            let gain = cuts(scheme.log2_q).find(|limbs| is_exact(scheme.n, *limbs, small, terms))?;
            Some(Self { gain, pieces, terms })
        });
        exact.min_by_key(|limbs| limbs.cost()).expect("a third of the widest digit is exact")
    }

    fn cost(self) -> usize {
        TRANSFORM_COST * (self.terms + self.gain.digits) + self.terms * self.gain.digits
    }
}
