//! The ciphertext of one number.

use super::modulus::dot;
use super::{Plaintext, Residue, Scheme};

/// c = [b; a], with b = −skᵀa + (q/t)·m + noise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ciphertext(pub(super) Vec<Residue>);

impl Ciphertext {
    /// [(q/t)·m; 0], which opens to m under every key and hides nothing.
    pub fn trivial(scheme: &Scheme, message: Plaintext) -> Self {
        let mut entries = vec![0; scheme.n + 1];
        entries[0] = scheme.q().reduce((message as u64) << scheme.scale_bits());
        Self(entries)
    }

    pub fn entries(&self) -> &[Residue] {
        &self.0
    }

    /// b.
    pub fn body(&self) -> Residue {
        self.0[0]
    }

    /// a.
    pub fn mask(&self) -> &[Residue] {
        &self.0[1..]
    }

    /// ⊕: the messages add, and so does the noise.
    pub fn add(&mut self, scheme: &Scheme, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(sum, entry)| *sum = scheme.q().reduce(sum.wrapping_add(*entry)));
    }

    /// T_Cv: from the key sk to sk + shift.
    pub fn update(&mut self, scheme: &Scheme, shift: &[Residue]) {
        self.0[0] = scheme.q().reduce(self.body().wrapping_sub(dot(shift, self.mask())));
    }

    /// Overwrites this with `other` moved back from the key sk + shift to sk.
    pub fn set_moved_back(&mut self, scheme: &Scheme, other: &Self, shift: &[Residue]) {
        self.0.copy_from_slice(&other.0);
        self.0[0] = scheme.q().reduce(self.body().wrapping_add(dot(shift, self.mask())));
    }
}
