//! Arithmetic modulo a power of two, up to 2⁶⁴.

/// An element of Z_q, in [0, q). Since q divides 2⁶⁴, sums and products may wrap and be reduced once at the end.
pub type Residue = u64;

/// A signed integer. Z_t reaches 2⁶³, which is one more than `i64` holds.
pub type Plaintext = i128;

/// A power of two from 2 to 2⁶⁴.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulus {
    bits: u32,
}

impl Modulus {
    pub(super) fn with_bits(bits: u32) -> Self {
        Self { bits }
    }

    pub fn bits(self) -> u32 {
        self.bits
    }

    pub fn size(self) -> f64 {
        (1u128 << self.bits) as f64
    }

    pub fn half(self) -> Plaintext {
        1 << (self.bits - 1)
    }

    pub fn reduce(self, value: u64) -> Residue {
        value & (u64::MAX >> (64 - self.bits))
    }

    pub fn reduce_all(self, values: &mut [u64]) {
        for value in values {
            *value = self.reduce(*value);
        }
    }

    /// Whether `value` is already reduced.
    pub fn holds(self, value: u64) -> bool {
        self.reduce(value) == value
    }

    /// sums += terms, entry by entry.
    pub fn add_to(self, sums: &mut [Residue], terms: &[Residue]) {
        for (sum, term) in sums.iter_mut().zip(terms) {
            *sum = self.reduce(sum.wrapping_add(*term));
        }
    }

    /// The representative in (−m/2, m/2].
    pub fn centre(self, value: impl Into<i128>) -> Plaintext {
        let residue = Plaintext::from(self.reduce(value.into() as u64));
        if residue > self.half() { residue - (1 << self.bits) } else { residue }
    }
}

/// Σ aᵢbᵢ modulo 2⁶⁴.
pub fn dot(left: &[Residue], right: &[Residue]) -> u64 {
    left.iter().zip(right).fold(0, |sum: u64, (a, b)| sum.wrapping_add(a.wrapping_mul(*b)))
}

/// Σ aᵢbᵢ over the integers. A sum too large for an `i128` sticks at the end of its range.
pub fn saturating_dot(
    left: impl Iterator<Item = impl Into<i128>>,
    right: impl Iterator<Item = impl Into<i128>>,
) -> i128 {
    left.zip(right).fold(0, |sum, (a, b)| sum.saturating_add(a.into() * b.into()))
}
