//! Arithmetic modulo the prime p = 2¹²⁷ − 1, in which the server's replies are checked.

use rand::{Rng, RngExt};
use std::ops::{Add, Mul};

const PRIME: u128 = (1 << 127) - 1;

/// An integer modulo p, in [0, p).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FieldElement(u128);

impl zeroize::DefaultIsZeroes for FieldElement {}

impl FieldElement {
    /// `None` unless the value is below p.
    pub fn new(value: u128) -> Option<Self> {
        (value < PRIME).then_some(Self(value))
    }

    /// `None` unless |value| < p/2. No two integers in that range have the same residue.
    pub fn from_small(value: i128) -> Option<Self> {
        (value.unsigned_abs() <= PRIME / 2).then(|| Self::from(value))
    }

    pub fn random(generator: &mut impl Rng) -> Self {
        loop {
            if let Some(element) = Self::new(generator.random::<u128>() >> 1) {
                return element;
            }
        }
    }

    pub fn value(self) -> u128 {
        self.0
    }

    /// The low and the high 64 bits.
    pub fn halves(self) -> [u64; 2] {
        [self.0 as u64, (self.0 >> 64) as u64]
    }

    /// The residue of low + 2⁶⁴·high.
    pub fn from_halves(low: i128, high: i128) -> Self {
        Self::from(low) + Self::from(high).times_two_to_the_64()
    }

    /// Since 2¹²⁷ is 1 modulo p, the top bit folds onto the lowest.
    fn reduce(value: u128) -> Self {
        let folded = (value & PRIME) + (value >> 127);
        Self(if folded >= PRIME { folded - PRIME } else { folded })
    }

    /// For the same reason, this is a rotation of the 127 bits.
    fn times_two_to_the_64(self) -> Self {
        Self((self.0 << 64) & PRIME | self.0 >> 63)
    }
}

impl From<i128> for FieldElement {
    fn from(value: i128) -> Self {
        let size = Self::reduce(value.unsigned_abs());
        if value < 0 { Self::reduce(PRIME - size.0) } else { size }
    }
}

impl Add for FieldElement {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::reduce(self.0 + other.0)
    }
}

impl Mul for FieldElement {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let [low, high] = self.halves().map(u128::from);
        let [other_low, other_high] = other.halves().map(u128::from);
        let middle = Self::reduce(low * other_high + high * other_low);
        // The product of the high halves has the weight 2¹²⁸, which is 2 modulo p.
        Self::reduce(low * other_low) + middle.times_two_to_the_64() + Self::reduce(2 * high * other_high)
    }
}
