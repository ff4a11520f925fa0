//! Residues as bytes: each in the fewest whole bytes that hold q, lowest first.

use crate::lwe::{Modulus, Residue};

pub fn width(q: Modulus) -> usize {
    q.bits().div_ceil(8) as usize
}

/// Fills `bytes`, which has room for exactly these words.
pub fn pack(q: Modulus, words: impl Iterator<Item = Residue>, bytes: &mut [u8]) {
    let width = width(q);
    let mut start = 0;
    // Unlike `for`, this runs nested iterators as plain loops.
    words.for_each(|word| {
        // Copying all eight bytes is much faster, and the next word overwrites the spare ones.
        match bytes[start..].first_chunk_mut() {
            Some(room) => *room = word.to_le_bytes(),
            None => bytes[start..start + width].copy_from_slice(&word.to_le_bytes()[..width]),
        }
        start += width;
    });
}

/// The words in `bytes`, or `None` if one of them is not below q.
pub fn unpack(q: Modulus, bytes: &[u8]) -> Option<impl ExactSizeIterator<Item = Residue>> {
    let width = width(q);
    let spare_bits = 8 * width as u32 - q.bits();
    let top_bytes = bytes.chunks_exact(width).fold(0, |all, word| all | word[width - 1]);
    if top_bytes.leading_zeros() < spare_bits {
        return None;
    }
    Some((0..bytes.len() / width).map(move |index| {
        let rest = &bytes[index * width..];
        let eight = rest.first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 8];
            padded[..rest.len()].copy_from_slice(rest);
            padded
        });
        q.reduce(u64::from_le_bytes(eight))
    }))
}
