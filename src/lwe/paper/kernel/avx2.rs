//! The kernels on 256-bit vectors. pulp's token proves that the processor has AVX2, so nothing here is `unsafe`.
//!
//! Both products walk several rows at once: the shared operand is loaded once, and memory streams in faster.
//! AVX2 has no 64-bit product, so each [`Multiplier`] builds just as much of one as q needs.

use super::Word;
use crate::lwe::{Gadget, Residue, Scheme};
use pulp::x86::V3;
use std::arch::x86_64::__m256i as Vector;

/// A vector as it lies in memory, with no demand on alignment.
type Stored = [u8; 32];
type Pair = (Vector, Vector);

#[derive(Clone, Copy)]
pub struct Avx2 {
    simd: V3,
    log2_q: u32,
    digits_are_bits: bool,
}

/// The `FnOnce` bound matters. Without it a closure is called through a shim that is compiled without AVX2, and
/// every intrinsic in it becomes a call.
#[inline(always)]
fn with_avx2(simd: V3, kernel: impl FnOnce()) {
    simd.vectorize(kernel);
}

/// Runs a kernel, compiled for AVX2, with the cheapest multiplier that is exact modulo q.
macro_rules! with_multiplier {
    ($avx2:expr, $word:ty, $bits:expr, $kernel:ident($($argument:expr),*)) => {{
        let simd = $avx2.simd;
        with_avx2(
            simd,
            #[inline(always)]
            || match size_of::<$word>() {
                4 => $kernel::<Narrow, $word>(simd, $($argument),*),
                _ if $bits => $kernel::<ByBit, $word>(simd, $($argument),*),
                _ if $avx2.log2_q <= 48 => $kernel::<Wide<48>, $word>(simd, $($argument),*),
                _ => $kernel::<Wide<64>, $word>(simd, $($argument),*),
            },
        )
    }};
}

impl Avx2 {
    pub fn detect(scheme: &Scheme) -> Option<Self> {
        Some(Self { simd: V3::try_new()?, log2_q: scheme.log2_q, digits_are_bits: scheme.log2_base == 1 })
    }

    pub fn decompose<W: Word>(self, gadget: Gadget, values: &[Residue], digits: &mut [W]) {
        with_avx2(
            self.simd,
            #[inline(always)]
            || decompose(self.simd, gadget, values, digits),
        );
    }

    pub fn multiply_digits<W: Word>(self, rows: &[W], digits: &[W], products: &mut [Residue]) {
        with_multiplier!(self, W, self.digits_are_bits, multiply(rows, digits, products));
    }

    pub fn subtract_combination<W: Word>(self, target: &mut [W], rows: &[W], stride: usize, factors: &[Residue]) {
        with_multiplier!(self, W, false, subtract(target, rows, stride, factors));
    }
}

#[inline(always)]
fn decompose<W: Word>(simd: V3, gadget: Gadget, values: &[Residue], digits: &mut [W]) {
    let V3 { avx, avx2, .. } = simd;
    if gadget.shift(gadget.digits) > 64 {
        return super::plain::decompose(gadget, values, digits);
    }
    // The sum with the offset fits in 64 bits from here on. Vectors pay only for long runs of digits.
    if size_of::<W>() == 4 || gadget.digits < 8 {
        for place in 0..gadget.digits {
            let offset = gadget.offset as u64;
            let shift = gadget.shift(place);
            let mask = gadget.digit_mask();
            let bias = gadget.bias();
            for (digit, value) in digits[place..].iter_mut().step_by(gadget.digits).zip(values) {
                *digit = W::truncate((value.wrapping_add(offset) >> shift & mask).wrapping_sub(bias));
            }
        }
        return;
    }
    let first_shifts: Vector = bytemuck::cast([0, 1, 2, 3].map(|place| u64::from(gadget.shift(place))));
    let step = avx._mm256_set1_epi64x(gadget.shift(4).into());
    let mask = avx._mm256_set1_epi64x(gadget.digit_mask() as i64);
    let bias = avx._mm256_set1_epi64x(gadget.bias() as i64);
    for (value, digits) in values.iter().zip(digits.chunks_exact_mut(gadget.digits)) {
        let carried = avx._mm256_set1_epi64x(value.wrapping_add(gadget.offset as u64) as i64);
        let mut shifts = first_shifts;
        for four in bytemuck::cast_slice_mut::<W, u8>(digits).as_chunks_mut::<32>().0 {
            let cut = avx2._mm256_and_si256(avx2._mm256_srlv_epi64(carried, shifts), mask);
            *four = bytemuck::cast(avx2._mm256_sub_epi64(cut, bias));
            shifts = avx2._mm256_add_epi64(shifts, step);
        }
        for (place, digit) in digits.iter_mut().enumerate().skip(gadget.digits / 4 * 4) {
            *digit = W::truncate(gadget.digit(*value, place) as u64);
        }
    }
}

/// A lane-wise sum of products, in two registers.
trait Multiplier {
    /// Readies a factor that several rows share.
    fn prepare(simd: V3, factor: Vector) -> Pair;
    fn accumulate(simd: V3, sum: Pair, words: Vector, factor: Pair) -> Pair;

    #[inline(always)]
    fn finish(_simd: V3, sum: Pair) -> Vector {
        sum.0
    }
}

/// 32-bit words.
struct Narrow;

impl Multiplier for Narrow {
    #[inline(always)]
    fn prepare(_simd: V3, factor: Vector) -> Pair {
        (factor, factor)
    }

    #[inline(always)]
    fn accumulate(simd: V3, sum: Pair, words: Vector, factor: Pair) -> Pair {
        (simd.avx2._mm256_add_epi32(sum.0, simd.avx2._mm256_mullo_epi32(words, factor.0)), sum.1)
    }
}

/// 64-bit words times 0 or 1: a mask does it.
struct ByBit;

impl Multiplier for ByBit {
    #[inline(always)]
    fn prepare(simd: V3, factor: Vector) -> Pair {
        (simd.avx2._mm256_sub_epi64(simd.avx._mm256_setzero_si256(), factor), factor)
    }

    #[inline(always)]
    fn accumulate(simd: V3, sum: Pair, words: Vector, factor: Pair) -> Pair {
        (simd.avx2._mm256_add_epi64(sum.0, simd.avx2._mm256_and_si256(words, factor.0)), sum.1)
    }
}

/// 64-bit words, right in their low `BITS`: low × low in full, and both cross terms in one narrow product with the
/// factor's halves swapped.
struct Wide<const BITS: u32>;

impl<const BITS: u32> Multiplier for Wide<BITS> {
    #[inline(always)]
    fn prepare(simd: V3, factor: Vector) -> Pair {
        (factor, simd.avx2._mm256_shuffle_epi32::<0b10_11_00_01>(factor))
    }

    #[inline(always)]
    fn accumulate(simd: V3, sum: Pair, words: Vector, factor: Pair) -> Pair {
        let avx2 = simd.avx2;
        let cross = if BITS <= 48 {
            avx2._mm256_mullo_epi16(words, factor.1)
        } else {
            avx2._mm256_mullo_epi32(words, factor.1)
        };
        (avx2._mm256_add_epi64(sum.0, avx2._mm256_mul_epu32(words, factor.0)), avx2._mm256_add_epi32(sum.1, cross))
    }

    #[inline(always)]
    fn finish(simd: V3, (low, cross): Pair) -> Vector {
        let avx2 = simd.avx2;
        let both = avx2._mm256_add_epi32(cross, avx2._mm256_srli_epi64::<32>(cross));
        avx2._mm256_add_epi64(low, avx2._mm256_slli_epi64::<32>(both))
    }
}

#[inline(always)]
fn vectors<W: Word>(words: &[W]) -> &[Stored] {
    bytemuck::cast_slice::<W, u8>(words).as_chunks().0
}

/// The first `length` vectors of each of the first `ROWS` rows.
#[inline(always)]
fn leading_rows<W: Word, const ROWS: usize>(rows: &[W], stride: usize, length: usize) -> [&[Stored]; ROWS] {
    let mut leading: [&[Stored]; ROWS] = [&[]; ROWS];
    for (index, row) in leading.iter_mut().enumerate() {
        *row = &vectors(&rows[index * stride..])[..length];
    }
    leading
}

#[inline(always)]
fn multiply<M: Multiplier, W: Word>(simd: V3, rows: &[W], digits: &[W], products: &mut [Residue]) {
    for (rows, products) in rows.chunks(4 * digits.len()).zip(products.chunks_mut(4)) {
        match products.len() {
            1 => multiply_group::<M, W, 1>(simd, rows, digits, products),
            2 => multiply_group::<M, W, 2>(simd, rows, digits, products),
            3 => multiply_group::<M, W, 3>(simd, rows, digits, products),
            _ => multiply_group::<M, W, 4>(simd, rows, digits, products),
        }
    }
}

#[inline(always)]
fn multiply_group<M: Multiplier, W: Word, const ROWS: usize>(simd: V3, rows: &[W], digits: &[W], products: &mut [u64]) {
    let zero = simd.avx._mm256_setzero_si256();
    let rows = leading_rows::<W, ROWS>(rows, digits.len(), vectors(digits).len());
    let mut sums = [(zero, zero); ROWS];
    for (column, digits) in vectors(digits).iter().enumerate() {
        let factor = M::prepare(simd, bytemuck::cast(*digits));
        for row in 0..ROWS {
            sums[row] = M::accumulate(simd, sums[row], bytemuck::cast(rows[row][column]), factor);
        }
    }
    for (product, sum) in products.iter_mut().zip(sums) {
        let lanes = [M::finish(simd, sum)];
        *product =
            bytemuck::cast_slice::<Vector, W>(&lanes).iter().fold(0, |sum: u64, lane| sum.wrapping_add(lane.widen()));
    }
}

#[inline(always)]
fn subtract<M: Multiplier, W: Word>(simd: V3, target: &mut [W], rows: &[W], stride: usize, factors: &[Residue]) {
    for (rows, factors) in rows.chunks(4 * stride).zip(factors.chunks(4)) {
        match factors.len() {
            1 => subtract_group::<M, W, 1>(simd, target, rows, stride, factors),
            2 => subtract_group::<M, W, 2>(simd, target, rows, stride, factors),
            3 => subtract_group::<M, W, 3>(simd, target, rows, stride, factors),
            _ => subtract_group::<M, W, 4>(simd, target, rows, stride, factors),
        }
    }
}

#[inline(always)]
fn subtract_group<M: Multiplier, W: Word, const ROWS: usize>(
    simd: V3,
    target: &mut [W],
    rows: &[W],
    stride: usize,
    factors: &[Residue],
) {
    let avx = simd.avx;
    let zero = avx._mm256_setzero_si256();
    let target = bytemuck::cast_slice_mut::<W, u8>(target).as_chunks_mut::<32>().0;
    let rows = leading_rows::<W, ROWS>(rows, stride, target.len());
    let mut negated = [(zero, zero); ROWS];
    for (prepared, factor) in negated.iter_mut().zip(factors) {
        let factor = factor.wrapping_neg() as i64;
        let lanes =
            if size_of::<W>() == 4 { avx._mm256_set1_epi32(factor as i32) } else { avx._mm256_set1_epi64x(factor) };
        *prepared = M::prepare(simd, lanes);
    }
    for (column, target) in target.iter_mut().enumerate() {
        let mut sum = (bytemuck::cast(*target), zero);
        for row in 0..ROWS {
            sum = M::accumulate(simd, sum, bytemuck::cast(rows[row][column]), negated[row]);
        }
        *target = bytemuck::cast(M::finish(simd, sum));
    }
}
