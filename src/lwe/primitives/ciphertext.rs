//! What crosses the wire, under either scheme.

#[cfg(any(feature = "gui", test))]
use crate::lwe::Plaintext;
use crate::lwe::{Residue, Scheme};

/// c = [b; a]. The mask a is uniform, and each word of the body is b = −sk·a + (q/t)·m + noise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ciphertext {
    entries: Vec<Residue>,
    body_length: usize,
}

impl Ciphertext {
    pub fn blank(scheme: &Scheme, body_length: usize) -> Self {
        Self { entries: vec![0; body_length + scheme.n], body_length }
    }

    /// The body b, and then the mask a.
    pub fn entries(&self) -> &[Residue] {
        &self.entries
    }

    /// The body b, which carries the message.
    pub fn body(&self) -> &[Residue] {
        &self.entries[..self.body_length]
    }

    /// The random mask a.
    pub fn mask(&self) -> &[Residue] {
        &self.entries[self.body_length..]
    }

    /// b and a, to be filled with words below q.
    pub fn parts_mut(&mut self) -> (&mut [Residue], &mut [Residue]) {
        self.entries.split_at_mut(self.body_length)
    }

    /// Adds to the first message inside. This takes no key, which is why the schemes have no integrity.
    #[cfg(any(feature = "gui", test))]
    pub fn add_plain(&mut self, scheme: &Scheme, amount: Plaintext) {
        self.entries[0] = scheme.q().reduce(self.entries[0].wrapping_add(scheme.stretch(amount)));
    }
}
