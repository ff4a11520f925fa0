//! How much noise a product can hold, under either scheme.

use crate::lwe::{Packing, Scheme, Shape};

/// What the noise of a product depends on, of an integer gain Ǩ.
#[derive(Clone, Debug, PartialEq)]
pub struct GainSizes {
    shape: Shape,
    largest_entry: f64,
    /// Σⱼ|Ǩᵢⱼ| and ΣⱼǨᵢⱼ² of each row.
    row_sums: Vec<f64>,
    row_squares: Vec<f64>,
}

impl GainSizes {
    pub fn new(shape: Shape, entry: impl Fn(usize, usize) -> f64) -> Self {
        let entry = &entry;
        let rows = || (0..shape.results).map(|row| (0..shape.signals).map(move |column| entry(row, column).abs()));
        Self {
            shape,
            largest_entry: rows().flatten().fold(0.0, f64::max),
            row_sums: rows().map(Iterator::sum).collect(),
            row_squares: rows().map(|row| row.map(|entry| entry * entry).sum()).collect(),
        }
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The sums over a block of this many rows, each at its largest over the blocks.
    pub fn of_blocks(&self, rows: usize) -> BlockSizes {
        let largest = |by_row: &[f64]| by_row.chunks(rows).map(|block| block.iter().sum()).fold(0.0, f64::max);
        BlockSizes { sum: largest(&self.row_sums), squares: largest(&self.row_squares) }
    }
}

/// Σ|Ǩᵢⱼ| and ΣǨᵢⱼ².
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BlockSizes {
    pub sum: f64,
    pub squares: f64,
}

/// Bounds on the noise in one result, before decryption scales it by t/q.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NoiseGrowth {
    /// The noise is never larger.
    pub worst: f64,
    /// The noise is a part no larger than `certain`, plus a sub-Gaussian part of parameter `deviation`.
    pub certain: f64,
    pub deviation: f64,
}

impl Scheme {
    pub fn noise_growth(&self, gain: &GainSizes) -> NoiseGrowth {
        match self.packing(gain.shape) {
            None => self.growth_by_entry(gain),
            Some(packing) => self.growth_by_block(gain, packing),
        }
    }

    /// The worst case is the paper's Lemma 2. The digits of the fresh masks are independent of the gain's noise, and
    /// everything else is taken at its worst.
    fn growth_by_entry(&self, gain: &GainSizes) -> NoiseGrowth {
        let signals = gain.shape.signals as f64;
        let digits = self.digits() as f64;
        NoiseGrowth {
            worst: signals * self.noise_limit() * (gain.largest_entry + self.gain_columns() as f64 * self.base()),
            certain: self.noise_limit() * (gain.of_blocks(1).sum + signals * digits * self.base() / 2.0),
            deviation: self.sigma * self.base() / 2.0 * (signals * self.n as f64 * digits).sqrt(),
        }
    }

    /// Every coefficient of K(X) meets one of the signals' noise. Only the digits of the n_v coefficients that carry the
    /// message can depend on the gain's noise, so those are taken at their worst.
    fn growth_by_block(&self, gain: &GainSizes, packing: Packing) -> NoiseGrowth {
        let block = gain.of_blocks(packing.rows_per_block());
        let digits = self.digits() as f64;
        let digit_sum = self.n as f64 * digits * self.base();
        NoiseGrowth {
            worst: self.noise_limit() * (block.sum + digit_sum),
            certain: self.noise_limit() * gain.shape.signals as f64 * digits * self.base() / 2.0,
            deviation: self.sigma * (block.squares + digit_sum * self.base() / 2.0).sqrt(),
        }
    }
}
