//! The Fourier transform that turns products modulo X^N + 1 into products of N/2 complex numbers.
//!
//! Coefficients j and j + N/2 become one complex number, which gives a polynomial modulo X^(N/2) − i. Each stage
//! splits every X^2h − r² into X^h − r and X^h + r, with the butterfly (u, v) → (u + r·v, u − r·v). The values are left in
//! the order in which they fall, since a product does not mind it. The inverse runs the same stages backwards.
//!
//! A transformed polynomial is N floats: one vector of real parts, one of imaginary parts, and so on. The vectors are as
//! wide as the processor's own, since wider ones would not fit its registers.

use crate::lwe::primitives::aligned::Aligned;
use fearless_simd::prelude::*;
use std::f64::consts::PI;

/// Two stages at a time work on this many vectors of complex numbers.
const GROUP: usize = 4;
/// The smallest N that fills a group of the widest vectors.
pub const SHORTEST: usize = 64;

pub type Floats<S> = <S as Simd>::f64s;

/// A vector of complex numbers, in registers.
#[derive(Clone, Copy)]
pub struct Vector<S: Simd> {
    pub re: Floats<S>,
    pub im: Floats<S>,
}

type Pair<S> = (Vector<S>, Vector<S>);

impl<S: Simd> Vector<S> {
    pub const LANES: usize = Floats::<S>::LEN;
    /// How many floats it takes in memory.
    pub const FLOATS: usize = 2 * Self::LANES;

    /// The vector at this index of `floats`.
    #[inline(always)]
    pub fn load(simd: S, floats: &[f64], index: usize) -> Self {
        let (re, im) = floats[index * Self::FLOATS..][..Self::FLOATS].split_at(Self::LANES);
        Self { re: Floats::<S>::from_slice(simd, re), im: Floats::<S>::from_slice(simd, im) }
    }

    #[inline(always)]
    pub fn store(self, floats: &mut [f64], index: usize) {
        let (re, im) = floats[index * Self::FLOATS..][..Self::FLOATS].split_at_mut(Self::LANES);
        self.re.store_slice(re);
        self.im.store_slice(im);
    }

    #[inline(always)]
    fn splat(simd: S, root: Root) -> Self {
        Self { re: Floats::<S>::splat(simd, root.re), im: Floats::<S>::splat(simd, root.im) }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self { re: self.re.mul_sub(other.re, self.im * other.im), im: self.re.mul_add(other.im, self.im * other.re) }
    }

    #[inline(always)]
    fn times_conjugate(self, other: Self) -> Self {
        Self { re: self.re.mul_add(other.re, self.im * other.im), im: self.im.mul_sub(other.re, self.re * other.im) }
    }

    /// Trades lanes between two vectors, so that numbers which were `DISTANCE` lanes apart in one come to face each
    /// other. A second trade undoes it.
    #[inline(always)]
    fn trade<const DISTANCE: usize>(simd: S, a: Self, b: Self) -> (Self, Self) {
        let (re, im) = (trade_lanes::<S, DISTANCE>(simd, a.re, b.re), trade_lanes::<S, DISTANCE>(simd, a.im, b.im));
        (Self { re: re.0, im: im.0 }, Self { re: re.1, im: im.1 })
    }
}

#[inline(always)]
fn trade_lanes<S: Simd, const DISTANCE: usize>(simd: S, a: Floats<S>, b: Floats<S>) -> (Floats<S>, Floats<S>) {
    const NUMBERS: [u64; 8] = [0, 1, 2, 3, 4, 5, 6, 7];
    let is_low = (S::u64s::from_slice(simd, &NUMBERS[..Vector::<S>::LANES]) & DISTANCE as u64).simd_eq(0);
    (is_low.select(a, b.rotate_elements_right::<DISTANCE>()), is_low.select(a.rotate_elements_left::<DISTANCE>(), b))
}

/// The stages that pair numbers within one vector, on two vectors.
#[inline(always)]
fn lane_stages<S: Simd, const FORWARD: bool>(simd: S, pair: Pair<S>, roots: &[f64]) -> Pair<S> {
    if FORWARD {
        let pair = lane_stage::<S, true, 4>(simd, pair, roots);
        let pair = lane_stage::<S, true, 2>(simd, pair, roots);
        lane_stage::<S, true, 1>(simd, pair, roots)
    } else {
        let pair = lane_stage::<S, false, 1>(simd, pair, roots);
        let pair = lane_stage::<S, false, 2>(simd, pair, roots);
        lane_stage::<S, false, 4>(simd, pair, roots)
    }
}

/// One stage on two vectors, which pairs the numbers that are `DISTANCE` lanes apart. Narrow vectors have no such pairs.
#[inline(always)]
fn lane_stage<S: Simd, const FORWARD: bool, const DISTANCE: usize>(simd: S, (a, b): Pair<S>, roots: &[f64]) -> Pair<S> {
    if DISTANCE >= Vector::<S>::LANES {
        return (a, b);
    }
    let root = Vector::load(simd, roots, (Vector::<S>::LANES / DISTANCE / 2).ilog2() as usize);
    if FORWARD {
        let (a, b) = Vector::trade::<DISTANCE>(simd, a, b);
        split(a, b, root)
    } else {
        let (a, b) = join(a, b, root);
        Vector::trade::<DISTANCE>(simd, a, b)
    }
}

/// From one polynomial's halves to its remainders by X^h − root and X^h + root.
#[inline(always)]
fn split<S: Simd>(low: Vector<S>, high: Vector<S>, root: Vector<S>) -> Pair<S> {
    let turned = high.times(root);
    (low.plus(turned), low.minus(turned))
}

/// Undoes [`split`], and doubles.
#[inline(always)]
fn join<S: Simd>(first: Vector<S>, second: Vector<S>, root: Vector<S>) -> Pair<S> {
    (first.plus(second), first.minus(second).times_conjugate(root))
}

/// Two stages on a polynomial's quarters, while they are in registers.
#[inline(always)]
fn split_twice<S: Simd>([a, b, c, d]: [Vector<S>; 4], roots: [Vector<S>; 3]) -> [Vector<S>; 4] {
    let (a, c) = split(a, c, roots[0]);
    let (b, d) = split(b, d, roots[0]);
    let (a, b) = split(a, b, roots[1]);
    let (c, d) = split(c, d, roots[2]);
    [a, b, c, d]
}

#[inline(always)]
fn join_twice<S: Simd>([a, b, c, d]: [Vector<S>; 4], roots: [Vector<S>; 3]) -> [Vector<S>; 4] {
    let (a, b) = join(a, b, roots[1]);
    let (c, d) = join(c, d, roots[2]);
    let (a, c) = join(a, c, roots[0]);
    let (b, d) = join(b, d, roots[0]);
    [a, b, c, d]
}

#[inline(always)]
fn load_four<S: Simd>(simd: S, [a, b, c, d]: &[&mut [f64]; 4]) -> [Vector<S>; 4] {
    [Vector::load(simd, a, 0), Vector::load(simd, b, 0), Vector::load(simd, c, 0), Vector::load(simd, d, 0)]
}

#[inline(always)]
fn store_four<S: Simd>(vectors: [Vector<S>; 4], [a, b, c, d]: [&mut [f64]; 4]) {
    vectors[0].store(a, 0);
    vectors[1].store(b, 0);
    vectors[2].store(c, 0);
    vectors[3].store(d, 0);
}

#[inline(always)]
fn quarters(values: &mut [f64]) -> [&mut [f64]; 4] {
    let quarter = values.len() / 4;
    let (first, rest) = values.split_at_mut(quarter);
    let (second, rest) = rest.split_at_mut(quarter);
    let (third, fourth) = rest.split_at_mut(quarter);
    [first, second, third, fourth]
}

#[inline(always)]
pub fn vectors_mut<S: Simd>(values: &mut [f64]) -> std::slice::ChunksExactMut<'_, f64> {
    values.chunks_exact_mut(Vector::<S>::FLOATS)
}

#[derive(Clone, Copy, Default)]
struct Root {
    re: f64,
    im: f64,
}

impl Root {
    /// e^(iπ·turn), for turn in [0, 1). The angle is folded below π/4 first, where its rounding costs least.
    fn at(turn: f64) -> Self {
        if turn > 0.5 {
            let mirrored = Self::at(1.0 - turn);
            Self { re: -mirrored.re, im: mirrored.im }
        } else if turn > 0.25 {
            let mirrored = Self::at(0.5 - turn);
            Self { re: mirrored.im, im: mirrored.re }
        } else {
            Self { re: libm::cos(PI * turn), im: libm::sin(PI * turn) }
        }
    }
}

/// The roots of unity for one N and one width of vector.
pub struct Transform {
    lanes: usize,
    /// The root that splits each polynomial of the tree. The whole is 1, and the halves of k are 2k and 2k + 1.
    roots: Vec<Root>,
    /// For each pair of vectors, a vector of roots for each stage within them.
    lane_roots: Aligned<f64>,
}

impl Transform {
    /// `length` is N: a power of two, at least [`SHORTEST`].
    pub fn new(length: usize, lanes: usize) -> Self {
        let points = length / 2;
        // Polynomial k is taken modulo X^2h − e^(2iπ·turns[k]). These fractions are exact.
        let mut turns = vec![0.25; points];
        for node in 2..points {
            turns[node] = (turns[node / 2] + (node % 2) as f64) / 2.0;
        }
        let roots: Vec<_> = turns.into_iter().map(Root::at).collect();

        let vectors = points / lanes;
        let stages = lanes.ilog2() as usize;
        let mut lane_roots = Aligned::zeroed(stages * length / 2);
        for (pair, room) in lane_roots.chunks_mut(stages * 2 * lanes).enumerate() {
            // Follows which polynomial each lane belongs to, as `lane_stage` trades them.
            let first = vectors + 2 * pair;
            let mut owners = [vec![first; lanes], vec![first + 1; lanes]];
            for (stage, vector) in room.chunks_mut(2 * lanes).enumerate() {
                let distance = lanes >> (stage + 1);
                let nodes: Vec<_> =
                    (0..lanes).map(|lane| owners[usize::from(lane & distance != 0)][lane & !distance]).collect();
                for (lane, node) in nodes.iter().enumerate() {
                    vector[lane] = roots[*node].re;
                    vector[lanes + lane] = roots[*node].im;
                }
                owners = [0, 1].map(|half| nodes.iter().map(|node| 2 * node + half).collect());
            }
        }
        Self { lanes, roots, lane_roots }
    }

    /// Stages go two at a time, so an odd count leaves the first by itself.
    fn first_stage_is_alone(&self) -> bool {
        (self.roots.len() / self.lanes).ilog2() % 2 == 1
    }

    #[inline(always)]
    fn roots_of_two_stages<S: Simd>(&self, simd: S, node: usize) -> [Vector<S>; 3] {
        let halves = &self.roots[2 * node..][..2];
        [Vector::splat(simd, self.roots[node]), Vector::splat(simd, halves[0]), Vector::splat(simd, halves[1])]
    }

    #[inline(always)]
    pub fn forward<S: Simd>(&self, simd: S, values: &mut [f64]) {
        let mut parts = 1;
        if self.first_stage_is_alone() {
            self.first_stage::<S, true>(simd, values);
            parts = 2;
        }
        while parts * GROUP * Vector::<S>::FLOATS < values.len() {
            self.two_stages::<S, true>(simd, values, parts);
            parts *= 4;
        }
        self.last_stages::<S, true>(simd, values);
    }

    /// Undoes [`Self::forward`], and multiplies by N/2.
    #[inline(always)]
    pub fn inverse<S: Simd>(&self, simd: S, values: &mut [f64]) {
        self.last_stages::<S, false>(simd, values);
        let mut parts = values.len() / Vector::<S>::FLOATS / GROUP;
        while parts >= 4 {
            parts /= 4;
            self.two_stages::<S, false>(simd, values, parts);
        }
        if self.first_stage_is_alone() {
            self.first_stage::<S, false>(simd, values);
        }
    }

    #[inline(always)]
    fn first_stage<S: Simd, const FORWARD: bool>(&self, simd: S, values: &mut [f64]) {
        let root = Vector::splat(simd, self.roots[1]);
        let (lows, highs) = values.split_at_mut(values.len() / 2);
        for (low, high) in vectors_mut::<S>(lows).zip(vectors_mut::<S>(highs)) {
            let (a, b) = (Vector::load(simd, low, 0), Vector::load(simd, high, 0));
            let (a, b) = if FORWARD { split(a, b, root) } else { join(a, b, root) };
            a.store(low, 0);
            b.store(high, 0);
        }
    }

    /// Between `parts` polynomials and four times as many.
    #[inline(always)]
    fn two_stages<S: Simd, const FORWARD: bool>(&self, simd: S, values: &mut [f64], parts: usize) {
        let quarter = values.len() / parts / 4;

        for (index, part) in values.chunks_exact_mut(4 * quarter).enumerate() {
            let roots = self.roots_of_two_stages(simd, parts + index);
            let [first, second, third, fourth] = quarters(part);
            let lows = vectors_mut::<S>(first).zip(vectors_mut::<S>(second));
            let highs = vectors_mut::<S>(third).zip(vectors_mut::<S>(fourth));
            for ((a, b), (c, d)) in lows.zip(highs) {
                let places = [a, b, c, d];
                let vectors = load_four(simd, &places);
                store_four(if FORWARD { split_twice(vectors, roots) } else { join_twice(vectors, roots) }, places);
            }
        }
    }

    /// The two stages within each group, and those within each vector, while they are in registers.
    #[inline(always)]
    fn last_stages<S: Simd, const FORWARD: bool>(&self, simd: S, values: &mut [f64]) {
        let per_pair = Vector::<S>::LANES.ilog2() as usize * Vector::<S>::FLOATS;
        let groups = values.chunks_exact_mut(GROUP * Vector::<S>::FLOATS);
        let first_node = groups.len();
        for (index, (group, lane_roots)) in groups.zip(self.lane_roots.chunks_exact(2 * per_pair)).enumerate() {
            let roots = self.roots_of_two_stages(simd, first_node + index);
            let group = quarters(group);
            let loaded = load_four(simd, &group);
            let [a, b, c, d] = if FORWARD { split_twice(loaded, roots) } else { loaded };
            let (a, b) = lane_stages::<S, FORWARD>(simd, (a, b), &lane_roots[..per_pair]);
            let (c, d) = lane_stages::<S, FORWARD>(simd, (c, d), &lane_roots[per_pair..]);
            store_four(if FORWARD { [a, b, c, d] } else { join_twice([a, b, c, d], roots) }, group);
        }
    }
}

/// sum = Σ left[k]·right[k], where both hold transformed polynomials end to end.
#[inline(always)]
pub fn sum_of_products<S: Simd>(simd: S, left: &[f64], right: &[f64], sum: &mut [f64]) {
    let length = sum.len();
    let floats = GROUP * Vector::<S>::FLOATS;
    for (index, sum) in sum.chunks_exact_mut(floats).enumerate() {
        let mut totals = [Vector::splat(simd, Root::default()); GROUP];
        let mut start = index * floats;
        while start < left.len() {
            let (left, right) = (&left[start..][..floats], &right[start..][..floats]);
            for (place, total) in totals.iter_mut().enumerate() {
                *total = total.plus(Vector::load(simd, left, place).times(Vector::load(simd, right, place)));
            }
            start += length;
        }
        store_four(totals, quarters(sum));
    }
}
