//! The kernels as their definitions read.

use super::Word;
use crate::lwe::{Gadget, Residue};

pub fn decompose<W: Word>(gadget: Gadget, values: &[Residue], digits: &mut [W]) {
    for (value, digits) in values.iter().zip(digits.chunks_exact_mut(gadget.digits)) {
        for (place, digit) in digits.iter_mut().enumerate() {
            *digit = W::truncate(gadget.digit(*value, place) as u64);
        }
    }
}

pub fn multiply_digits<W: Word>(rows: &[W], digits: &[W], products: &mut [Residue]) {
    for (row, product) in rows.chunks_exact(digits.len()).zip(products) {
        *product =
            row.iter().zip(digits).fold(W::default(), |sum, (word, digit)| sum.add_product(*word, *digit)).widen();
    }
}

pub fn subtract_combination<W: Word>(target: &mut [W], rows: &[W], stride: usize, factors: &[Residue]) {
    for (row, factor) in rows.chunks(stride).zip(factors) {
        let negated = W::truncate(factor.wrapping_neg());
        for (sum, word) in target.iter_mut().zip(row) {
            *sum = sum.add_product(*word, negated);
        }
    }
}
