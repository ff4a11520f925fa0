//! An encrypted gain, split into the server's rows and the plant side's hint.

use super::field::FieldElement;
use super::layout::ShortLayout;
use super::rows::DigitRows;
use crate::lwe::{EncryptedGain, GainCiphertext, GainSeed, Plaintext, Scheme, SecretKey, Shape};
use rand::Rng;
use zeroize::Zeroizing;

/// The server's half: the rows Tᵢ, and τ = Σ αᵢTᵢ + β for the check.
pub struct GainRows(pub DigitRows);

/// The plant side's half. It is uniformly random, whatever the gain is, and as secret as the key.
pub struct Hint {
    /// The rows Pᵢ, and β for the check.
    pub rows: DigitRows,
    /// α: the weight of each result in the check.
    pub weights: Zeroizing<Vec<FieldElement>>,
}

/// Encrypts each row of the gain on its own, and keeps only what the short exchange needs of it.
pub fn split_gain(
    scheme: &Scheme,
    key: &SecretKey,
    gain: &[Vec<Plaintext>],
    generator: &mut impl Rng,
) -> (GainRows, Hint) {
    let seeds: Vec<_> = gain.iter().map(|_| GainSeed::generate(generator)).collect();
    let encrypt = |(row, seed)| EncryptedGain::encrypt(scheme, key, std::slice::from_ref(row), seed, false).ciphertext;
    let layout = ShortLayout { scheme: *scheme, shape: Shape::of(gain) };
    split_ciphertexts(layout, key, gain.iter().zip(&seeds).map(encrypt), generator)
}

pub(super) fn split_ciphertexts(
    layout: ShortLayout,
    key: &SecretKey,
    rows: impl Iterator<Item = GainCiphertext>,
    generator: &mut impl Rng,
) -> (GainRows, Hint) {
    let mut draw = |count| Zeroizing::new((0..count).map(|_| FieldElement::random(generator)).collect::<Vec<_>>());
    let weights = draw(layout.shape.results);
    let offsets = draw(layout.digits());
    let rows: Vec<_> = rows.map(|ciphertext| ciphertext.split_row(key)).collect();

    let mut tag_row = offsets.to_vec();
    for (row, weight) in rows.iter().zip(weights.iter()) {
        for (entry, word) in tag_row.iter_mut().zip(&row.top) {
            *entry = *entry + *weight * FieldElement::from(i128::from(*word));
        }
    }
    let tops = rows.iter().flat_map(|row| row.top.iter().copied());
    let hints = rows.iter().flat_map(|row| row.hint.iter().copied());
    (GainRows(DigitRows::new(layout, tops, &tag_row)), Hint { rows: DigitRows::new(layout, hints, &offsets), weights })
}
