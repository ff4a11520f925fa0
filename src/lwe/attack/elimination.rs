//! Gauss–Jordan elimination modulo a power of two, where exactly the odd numbers can be divided by.

use super::{Failure, Sample, Stop};
use crate::lwe::primitives::modulus::dot;
use crate::lwe::{Residue, Scheme};

/// The samples, solved for the key in terms of the noise e of n of them. Each row r stands for the value r·[e; 1].
pub struct Eliminated {
    /// One for each entry of the key.
    key: Vec<Vec<Residue>>,
    /// One for the noise of each other sample.
    pub relations: Vec<Vec<Residue>>,
}

impl Eliminated {
    /// Each row starts as a sample's noise in terms of the key. A pivot exchanges one entry of the key for one noise.
    pub fn new(scheme: &Scheme, samples: &[Sample], stop: Stop) -> Result<Self, Failure> {
        let mut relations: Vec<Vec<Residue>> =
            samples.iter().map(|sample| [&sample.mask[..], &[sample.body]].concat()).collect();
        let mut key: Vec<Vec<Residue>> = Vec::new();
        for column in 0..scheme.n {
            if stop() {
                return Err(Failure::Stopped);
            }
            let place = relations.iter().position(|row| row[column] % 2 == 1).ok_or(Failure::TooFewSamples)?;
            let mut pivot = relations.remove(place);
            let inverse = odd_inverse(pivot[column]);
            for entry in &mut pivot {
                *entry = entry.wrapping_mul(inverse).wrapping_neg();
            }
            pivot[column] = inverse;
            for row in relations.iter_mut().chain(&mut key) {
                let factor = std::mem::take(&mut row[column]);
                for (entry, term) in row.iter_mut().zip(&pivot) {
                    *entry = entry.wrapping_add(factor.wrapping_mul(*term));
                }
            }
            key.push(pivot);
        }
        Ok(Self { key, relations })
    }

    /// The key, if the n samples have this noise.
    pub fn key(&self, scheme: &Scheme, noise: &[i64]) -> Vec<Residue> {
        let values: Vec<Residue> = noise.iter().map(|entry| entry.cast_unsigned()).chain([1]).collect();
        self.key.iter().map(|row| scheme.q().reduce(dot(row, &values))).collect()
    }
}

/// Modulo 2⁶⁴, by Newton's iteration. An odd number is its own inverse to three bits, and each step doubles them.
fn odd_inverse(odd: u64) -> u64 {
    (0..5).fold(odd, |inverse, _| inverse.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(inverse))))
}
