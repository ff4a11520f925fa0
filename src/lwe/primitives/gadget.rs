//! G = I ⊗ [1 ν … ν^(d−1)], and its inverse into balanced digits.

use crate::lwe::Residue;

/// Splits residues into d digits in (−ν/2, ν/2], lowest first.
#[derive(Clone, Copy, Debug)]
pub struct Gadget {
    pub log2_base: u32,
    pub digits: usize,
    /// ν/2 − 1 in every place. Adding it first settles all carries at once, so the digits can be cut out in parallel.
    pub offset: u128,
}

impl Gadget {
    /// As many digits of `log2_base` bits as a number of `bits` bits needs.
    pub fn covering(bits: u32, log2_base: u32) -> Self {
        let digits = bits.div_ceil(log2_base) as usize;
        let mut gadget = Self { log2_base, digits, offset: 0 };
        gadget.offset = (0..digits).map(|place| u128::from(gadget.bias()) << gadget.shift(place)).sum();
        gadget
    }

    /// The same base with one place, which leaves a digit as it is.
    pub fn first_digit(self) -> Self {
        Self::covering(self.log2_base, self.log2_base)
    }

    pub fn bias(&self) -> u64 {
        (1 << (self.log2_base - 1)) - 1
    }

    pub fn digit_mask(&self) -> u64 {
        (1 << self.log2_base) - 1
    }

    /// log₂ of the weight of the digit in this place.
    pub fn shift(&self, place: usize) -> u32 {
        self.log2_base * place as u32
    }

    #[inline(always)]
    pub fn digit(&self, value: Residue, place: usize) -> i64 {
        let carried = (u128::from(value) + self.offset) >> self.shift(place);
        (carried as u64 & self.digit_mask()) as i64 - self.bias() as i64
    }

    /// G⁻¹ of a vector: each entry's digits together.
    pub fn decompose(self, values: &[Residue]) -> impl Iterator<Item = i64> {
        values.iter().flat_map(move |value| (0..self.digits).map(move |place| self.digit(*value, place)))
    }
}
