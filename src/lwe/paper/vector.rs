//! The ciphertext of one number: c = [b; a], where b is a single word.

use crate::lwe::primitives::modulus::dot;
use crate::lwe::{Ciphertext, Plaintext, Randomness, Residue, Scheme, SecretKey};

/// Enc_v: b = −skᵀa + (q/t)·message + noise.
pub fn encrypt(
    scheme: &Scheme,
    key: &SecretKey,
    message: Plaintext,
    randomness: &mut impl Randomness,
    ciphertext: &mut Ciphertext,
) {
    let (body, mask) = ciphertext.parts_mut();
    let mut noise = [0];
    randomness.mask(mask);
    randomness.noise(&mut noise);
    let hidden = scheme.stretch(message).wrapping_add_signed(noise[0]);
    body[0] = scheme.q().reduce(hidden.wrapping_sub(dot(key.reveal(), mask)));
}

/// τᵀc = b + skᵀa.
pub fn phase(scheme: &Scheme, key: &SecretKey, ciphertext: &Ciphertext) -> Plaintext {
    scheme.q().centre(ciphertext.body()[0].wrapping_add(dot(key.reveal(), ciphertext.mask())))
}

/// T_Cv: from the key sk to sk + shift.
pub fn move_forward(scheme: &Scheme, ciphertext: &mut Ciphertext, shift: &[Residue]) {
    let (body, mask) = ciphertext.parts_mut();
    body[0] = scheme.q().reduce(body[0].wrapping_sub(dot(shift, mask)));
}

/// From the key sk + shift to sk, into `moved`.
pub fn move_back(scheme: &Scheme, ciphertext: &Ciphertext, shift: &[Residue], moved: &mut Ciphertext) {
    let (body, mask) = moved.parts_mut();
    mask.copy_from_slice(ciphertext.mask());
    body[0] = scheme.q().reduce(ciphertext.body()[0].wrapping_add(dot(shift, mask)));
}
