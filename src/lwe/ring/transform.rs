//! The Fourier transform that turns products modulo X^N + 1 into products of N/2 complex numbers.
//!
//! Coefficients j and j + N/2 become one complex number, which gives a polynomial modulo X^(N/2) − i. Each stage
//! splits every X^2h − r² into X^h − r and X^h + r, with the butterfly (u, v) → (u + r·v, u − r·v). The values are left in
//! the order in which they fall, since a product does not mind it. The inverse runs the same stages backwards.
//!
//! Everything here works on eight numbers at once, with whatever vectors the processor has.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;
use std::f64::consts::PI;

pub const LANES: usize = 8;
/// The last stages work on this many [`Lanes`] at a time.
const GROUP: usize = 4;
/// The stages that pair numbers within one vector.
const LANE_STAGES: usize = LANES.ilog2() as usize;
/// The smallest N that fills a group.
pub const SHORTEST: usize = 2 * LANES * GROUP;

/// Eight complex numbers in memory. A transformed polynomial is N/16 of these.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes {
    pub re: [f64; LANES],
    pub im: [f64; LANES],
}

impl zeroize::DefaultIsZeroes for Lanes {}

/// Eight complex numbers in registers.
#[derive(Clone, Copy)]
struct Vector<S: Simd> {
    re: f64x8<S>,
    im: f64x8<S>,
}

impl<S: Simd> Vector<S> {
    #[inline(always)]
    fn load(simd: S, lanes: &Lanes) -> Self {
        Self { re: f64x8::load_array_ref(simd, &lanes.re), im: f64x8::load_array_ref(simd, &lanes.im) }
    }

    #[inline(always)]
    fn splat(simd: S, root: Root) -> Self {
        Self { re: f64x8::splat(simd, root.re), im: f64x8::splat(simd, root.im) }
    }

    #[inline(always)]
    fn store(self, lanes: &mut Lanes) {
        self.re.store_array(&mut lanes.re);
        self.im.store_array(&mut lanes.im);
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

    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        let (re, im) = (self.re.interleave(other.re), self.im.interleave(other.im));
        (Self { re: re.0, im: im.0 }, Self { re: re.1, im: im.1 })
    }

    #[inline(always)]
    fn deinterleave(self, other: Self) -> (Self, Self) {
        let (re, im) = (self.re.deinterleave(other.re), self.im.deinterleave(other.im));
        (Self { re: re.0, im: im.0 }, Self { re: re.1, im: im.1 })
    }
}

/// From one polynomial's halves to its remainders by X^h − root and X^h + root.
#[inline(always)]
fn split<S: Simd>(low: Vector<S>, high: Vector<S>, root: Vector<S>) -> (Vector<S>, Vector<S>) {
    let turned = high.times(root);
    (low.plus(turned), low.minus(turned))
}

/// Undoes [`split`], and doubles.
#[inline(always)]
fn join<S: Simd>(first: Vector<S>, second: Vector<S>, root: Vector<S>) -> (Vector<S>, Vector<S>) {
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
fn load_four<S: Simd>(simd: S, [a, b, c, d]: [&Lanes; 4]) -> [Vector<S>; 4] {
    [Vector::load(simd, a), Vector::load(simd, b), Vector::load(simd, c), Vector::load(simd, d)]
}

#[inline(always)]
fn store_four<S: Simd>(vectors: [Vector<S>; 4], [a, b, c, d]: [&mut Lanes; 4]) {
    vectors[0].store(a);
    vectors[1].store(b);
    vectors[2].store(c);
    vectors[3].store(d);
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

/// The roots of unity for one N.
pub struct Transform {
    /// The root that splits each polynomial of the tree. The whole is 1, and the halves of k are 2k and 2k + 1.
    roots: Vec<Root>,
    /// For each group and each stage within vectors, the roots of its two pairs, lane by lane.
    lane_roots: Vec<[[Lanes; 2]; LANE_STAGES]>,
}

impl Transform {
    /// `length` is N: a power of two, at least [`SHORTEST`].
    pub fn new(length: usize) -> Self {
        let points = length / 2;
        // Polynomial k is taken modulo X^2h − e^(2iπ·turns[k]). These fractions are exact.
        let mut turns = vec![0.25; points];
        for node in 2..points {
            turns[node] = (turns[node / 2] + (node % 2) as f64) / 2.0;
        }
        let roots: Vec<_> = turns.into_iter().map(Root::at).collect();

        let vectors = points / LANES;
        let group_roots = |group: usize| {
            let mut stages = [[Lanes::default(); 2]; LANE_STAGES];
            for pair in 0..2 {
                // Follows which polynomial each lane belongs to, as `forward` interleaves them.
                let first = vectors + group * GROUP + 2 * pair;
                let mut owners = [[first; LANES], [first + 1; LANES]];
                for stage in &mut stages {
                    let nodes: [usize; LANES] = std::array::from_fn(|lane| owners[lane % 2][lane / 2]);
                    stage[pair] = Lanes { re: nodes.map(|node| roots[node].re), im: nodes.map(|node| roots[node].im) };
                    owners = [nodes.map(|node| 2 * node), nodes.map(|node| 2 * node + 1)];
                }
            }
            stages
        };
        let lane_roots = (0..vectors / GROUP).map(group_roots).collect();
        Self { roots, lane_roots }
    }

    /// How many [`Lanes`] a transformed polynomial has.
    pub fn vectors(&self) -> usize {
        self.roots.len() / LANES
    }

    /// Stages go two at a time, so an odd count leaves the first by itself.
    fn first_stage_is_alone(&self) -> bool {
        self.vectors().ilog2() % 2 == 1
    }

    #[inline(always)]
    fn roots_of_two_stages<S: Simd>(&self, simd: S, node: usize) -> [Vector<S>; 3] {
        let halves = &self.roots[2 * node..][..2];
        [Vector::splat(simd, self.roots[node]), Vector::splat(simd, halves[0]), Vector::splat(simd, halves[1])]
    }

    #[inline(always)]
    pub fn forward<S: Simd>(&self, simd: S, values: &mut [Lanes]) {
        let mut parts = 1;
        if self.first_stage_is_alone() {
            self.first_stage::<S, true>(simd, values);
            parts = 2;
        }
        while parts * GROUP < values.len() {
            self.two_stages::<S, true>(simd, values, parts);
            parts *= 4;
        }
        for (index, (group, lane_roots)) in
            values.as_chunks_mut::<GROUP>().0.iter_mut().zip(&self.lane_roots).enumerate()
        {
            let roots = self.roots_of_two_stages(simd, parts + index);
            let [mut a, mut b, mut c, mut d] = split_twice(load_four(simd, group.each_ref()), roots);
            for [first, second] in lane_roots {
                (a, b) = a.interleave(b);
                (c, d) = c.interleave(d);
                (a, b) = split(a, b, Vector::load(simd, first));
                (c, d) = split(c, d, Vector::load(simd, second));
            }
            store_four([a, b, c, d], group.each_mut());
        }
    }

    /// Undoes [`Self::forward`], and multiplies by N/2.
    #[inline(always)]
    pub fn inverse<S: Simd>(&self, simd: S, values: &mut [Lanes]) {
        let mut parts = values.len() / GROUP;
        for (index, (group, lane_roots)) in
            values.as_chunks_mut::<GROUP>().0.iter_mut().zip(&self.lane_roots).enumerate()
        {
            let [mut a, mut b, mut c, mut d] = load_four(simd, group.each_ref());
            for [first, second] in lane_roots.iter().rev() {
                (a, b) = join(a, b, Vector::load(simd, first));
                (c, d) = join(c, d, Vector::load(simd, second));
                (a, b) = a.deinterleave(b);
                (c, d) = c.deinterleave(d);
            }
            store_four(join_twice([a, b, c, d], self.roots_of_two_stages(simd, parts + index)), group.each_mut());
        }
        while parts >= 4 {
            parts /= 4;
            self.two_stages::<S, false>(simd, values, parts);
        }
        if self.first_stage_is_alone() {
            self.first_stage::<S, false>(simd, values);
        }
    }

    #[inline(always)]
    fn first_stage<S: Simd, const FORWARD: bool>(&self, simd: S, values: &mut [Lanes]) {
        let root = Vector::splat(simd, self.roots[1]);
        let (lows, highs) = values.split_at_mut(values.len() / 2);
        for (low, high) in lows.iter_mut().zip(highs) {
            let (a, b) = (Vector::load(simd, low), Vector::load(simd, high));
            let (a, b) = if FORWARD { split(a, b, root) } else { join(a, b, root) };
            a.store(low);
            b.store(high);
        }
    }

    /// Between `parts` polynomials and four times as many.
    #[inline(always)]
    fn two_stages<S: Simd, const FORWARD: bool>(&self, simd: S, values: &mut [Lanes], parts: usize) {
        let quarter = values.len() / parts / 4;
        for (index, part) in values.chunks_exact_mut(4 * quarter).enumerate() {
            let roots = self.roots_of_two_stages(simd, parts + index);
            let (first, rest) = part.split_at_mut(quarter);
            let (second, rest) = rest.split_at_mut(quarter);
            let (third, fourth) = rest.split_at_mut(quarter);
            for (((a, b), c), d) in first.iter_mut().zip(second).zip(third).zip(fourth) {
                let vectors = load_four(simd, [a, b, c, d]);
                let vectors = if FORWARD { split_twice(vectors, roots) } else { join_twice(vectors, roots) };
                store_four(vectors, [a, b, c, d]);
            }
        }
    }
}

/// sum = Σ left[k]·right[k], where both hold transformed polynomials end to end. They are read in order, one pair
/// after another, since they come from the outer caches and the sum stays in the nearest.
#[inline(always)]
pub fn sum_of_products<S: Simd>(simd: S, left: &[Lanes], right: &[Lanes], sum: &mut [Lanes]) {
    for (index, (left, right)) in left.chunks_exact(sum.len()).zip(right.chunks_exact(sum.len())).enumerate() {
        for ((sum, left), right) in sum.iter_mut().zip(left).zip(right) {
            let product = Vector::load(simd, left).times(Vector::load(simd, right));
            if index == 0 {
                product.store(sum);
            } else {
                product.plus(Vector::load(simd, sum)).store(sum);
            }
        }
    }
}
