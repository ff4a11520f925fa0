//! What both schemes take to encrypt a gain, and tell of its noise.

use crate::lwe::{GainSeed, Plaintext, Residue, Scheme, SecretKey, Shape};
use zeroize::Zeroizing;

/// What Enc_G works from.
#[derive(Clone, Copy)]
pub struct Recipe<'a> {
    pub scheme: &'a Scheme,
    pub shape: Shape,
    pub key: &'a SecretKey,
    pub gain: &'a [Vec<Plaintext>],
    /// E: one number for each column of each ciphertext.
    pub noise: &'a [i64],
    pub seed: &'a GainSeed,
    pub keep_masks: bool,
}

/// The noise in one result's ciphertext, by where it comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NoiseSources {
    /// The signals' noise, times the gain.
    pub from_signals: i128,
    /// The gain's noise, times the digits.
    pub from_gain: i128,
}

/// What decryption reads of the product with one row of a gain. Each list has a word for each digit of the request:
/// those of the signals' bodies, and then those of the masks.
pub struct SplitRow {
    /// T, whose product with the digits is the result's body b′.
    pub top: Vec<Residue>,
    /// P, whose product with the digits is sk·a′.
    pub hint: Zeroizing<Vec<Residue>>,
}
