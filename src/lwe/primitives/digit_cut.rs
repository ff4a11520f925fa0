//! The digits of a vector of words.

use crate::lwe::Gadget;
use fearless_simd::prelude::*;

/// Lists of words are padded to a multiple of this, which is the width of the widest vector.
pub const LANES: usize = 8;

/// Cuts one balanced digit out of words: [`Gadget::digit`] without a 65th bit.
#[derive(Clone, Copy)]
pub struct Cut {
    shift: u32,
    /// The bits below the digit, and the part of the gadget's offset that lies in them.
    lower_bits: u64,
    lower_offset: u64,
    /// Whether the digit lies inside a word, where a carry out of the word cannot reach it.
    is_inside: bool,
    mask: u64,
    pub bias: u64,
}

impl Cut {
    pub fn new(gadget: Gadget, place: usize) -> Self {
        let shift = gadget.shift(place);
        let lower_bits = (1 << shift) - 1;
        let lower_offset = gadget.offset as u64 & lower_bits;
        let is_inside = shift + gadget.log2_base <= u64::BITS;
        Self { shift, lower_bits, lower_offset, is_inside, mask: gadget.digit_mask(), bias: gadget.bias() }
    }

    /// The digit plus the bias, which is never negative.
    #[inline(always)]
    pub fn biased<S: Simd>(self, simd: S, words: &[u64]) -> S::u64s {
        let words = S::u64s::from_slice(simd, words);
        if self.is_inside {
            return ((words + (self.lower_offset | self.bias << self.shift)) >> self.shift) & self.mask;
        }
        let carry = ((words & self.lower_bits) + self.lower_offset) >> self.shift;
        ((words >> self.shift) + carry + self.bias) & self.mask
    }
}
