//! All that passes between the plant side and the server.

use super::fresh::MaskSeed;
use crate::lwe::{Ciphertext, Residue, Sampler, Scheme, Shape};

/// The encrypted signals of one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub ciphertexts: Vec<Ciphertext>,
}

impl Request {
    pub fn blank(scheme: &Scheme, shape: Shape) -> Self {
        Self { ciphertexts: scheme.blank_signals(shape) }
    }

    /// The words that travel beside the [`MaskSeed`].
    pub fn bodies(&self) -> impl Iterator<Item = Residue> {
        self.ciphertexts.iter().flat_map(Ciphertext::body).copied()
    }

    /// The same words, for the receiver to fill with values below q.
    pub fn bodies_mut(&mut self) -> impl Iterator<Item = &mut Residue> {
        self.ciphertexts.iter_mut().flat_map(|ciphertext| ciphertext.parts_mut().0)
    }

    /// Draws the masks again, as the sender drew them.
    pub fn redraw_masks(&mut self, sampler: &Sampler, seed: MaskSeed) {
        let mut stream = seed.stream();
        for ciphertext in &mut self.ciphertexts {
            let (_, mask) = ciphertext.parts_mut();
            sampler.mask(mask, &mut stream);
        }
    }
}

/// The encrypted results of one step. It holds only what decryption reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reply {
    pub ciphertexts: Vec<Ciphertext>,
}

impl Reply {
    pub fn blank(scheme: &Scheme, shape: Shape) -> Self {
        Self { ciphertexts: scheme.blank_results(shape) }
    }

    pub fn words(&self) -> impl Iterator<Item = Residue> {
        self.ciphertexts.iter().flat_map(Ciphertext::entries).copied()
    }

    /// The same words, for the receiver to fill with values below q.
    pub fn words_mut(&mut self) -> impl Iterator<Item = &mut Residue> {
        self.ciphertexts.iter_mut().flat_map(|ciphertext| {
            let (body, mask) = ciphertext.parts_mut();
            body.iter_mut().chain(mask)
        })
    }
}
