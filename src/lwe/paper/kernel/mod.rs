//! The loops that a step spends its time in. [`Kernel`] picks the fastest that this processor runs; the plain ones
//! are the reference. All arithmetic wraps, so every path and any number of threads gives the same residues.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod plain;

use crate::lwe::primitives::aligned::LINE_BYTES;
use crate::lwe::{Gadget, Residue, Scheme};
use rand::{Rng, RngExt};
use rayon::prelude::*;

/// Below this many bytes, waking another thread costs more than it saves.
const PARALLEL_BYTES: usize = 1 << 20;
/// A thread takes at least this many bytes at a time.
const TASK_BYTES: usize = 1 << 19;

/// The unit that a gain ciphertext is stored in. Its bits above q mean nothing.
pub trait Word: bytemuck::Pod + Default + Send + Sync {
    fn truncate(value: u64) -> Self;
    fn widen(self) -> u64;
    /// self + a·b, wrapping.
    fn add_product(self, a: Self, b: Self) -> Self;
    fn fill_random(words: &mut [Self], generator: &mut impl Rng);
}

macro_rules! word {
    ($type:ty) => {
        impl Word for $type {
            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn widen(self) -> u64 {
                self.into()
            }

            #[inline(always)]
            fn add_product(self, a: Self, b: Self) -> Self {
                self.wrapping_add(a.wrapping_mul(b))
            }

            fn fill_random(words: &mut [Self], generator: &mut impl Rng) {
                generator.fill(words);
            }
        }
    };
}
word!(u32);
word!(u64);

#[derive(Clone, Copy)]
pub struct Kernel {
    gadget: Gadget,
    #[cfg(target_arch = "x86_64")]
    avx2: Option<avx2::Avx2>,
}

impl Kernel {
    pub fn best(scheme: &Scheme) -> Self {
        Self {
            gadget: scheme.gadget(),
            #[cfg(target_arch = "x86_64")]
            avx2: avx2::Avx2::detect(scheme),
        }
    }

    /// The reference. The compiler turns its loops into the target's baseline vectors, such as NEON.
    #[cfg(any(test, feature = "internals"))]
    pub fn plain(scheme: &Scheme) -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx2: None,
            ..Self::best(scheme)
        }
    }

    pub fn name(self) -> &'static str {
        #[cfg(target_arch = "x86_64")]
        if self.avx2.is_some() {
            return "AVX2";
        }
        "portable"
    }

    /// G⁻¹ of `values`, as wrapped words.
    pub fn decompose<W: Word>(self, values: &[Residue], digits: &mut [W]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.avx2 {
            return avx2.decompose(self.gadget, values, digits);
        }
        plain::decompose(self.gadget, values, digits);
    }

    /// products[r] = rows[r]·digits, for rows as long as `digits`, which must come from [`Self::decompose`].
    pub fn multiply_digits<W: Word>(self, rows: &[W], digits: &[W], products: &mut [Residue]) {
        let serial = |rows: &[W], products: &mut [Residue]| {
            #[cfg(target_arch = "x86_64")]
            if let Some(avx2) = self.avx2 {
                return avx2.multiply_digits(rows, digits, products);
            }
            plain::multiply_digits(rows, digits, products);
        };
        if size_of_val(rows) < PARALLEL_BYTES {
            return serial(rows, products);
        }
        let batch = TASK_BYTES.div_ceil(size_of_val(digits)).next_multiple_of(8);
        let batches = rows.par_chunks(batch * digits.len()).zip(products.par_chunks_mut(batch));
        batches.for_each(|(rows, products)| serial(rows, products));
    }

    /// target −= Σ factors[r]·rows[r], for rows as long as `target`.
    pub fn subtract_combination<W: Word>(self, target: &mut [W], rows: &[W], factors: &[Residue]) {
        let stride = target.len();
        let serial = |first_column: usize, target: &mut [W]| {
            #[cfg(target_arch = "x86_64")]
            if let Some(avx2) = self.avx2 {
                return avx2.subtract_combination(target, &rows[first_column..], stride, factors);
            }
            plain::subtract_combination(target, &rows[first_column..], stride, factors);
        };
        if size_of_val(rows) < PARALLEL_BYTES {
            return serial(0, target);
        }
        // Threads split the columns, so that none needs a sum of its own.
        let columns = stride.div_ceil(rayon::current_num_threads()).next_multiple_of(LINE_BYTES / size_of::<W>());
        target.par_chunks_mut(columns).enumerate().for_each(|(part, target)| serial(part * columns, target));
    }

    /// How many threads a product over this many bytes uses.
    pub fn threads_for(bytes: u64) -> usize {
        if bytes < PARALLEL_BYTES as u64 { 1 } else { rayon::current_num_threads() }
    }
}

/// Only reads `words`, with vectors and on one thread or on all: the floor under a step's time.
pub fn read(words: &[u64], threads: usize) -> u64 {
    let sum = |words: &[u64]| {
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || words.iter().fold(0, |sum, word| sum ^ word),
        )
    };
    if threads == 1 {
        return sum(words);
    }
    words.par_chunks(TASK_BYTES / 8).map(sum).reduce(|| 0, |a, b| a ^ b)
}
