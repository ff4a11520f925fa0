//! Ecd and Dcd: between real numbers and the integers that are encrypted.

use crate::lwe::{Modulus, Plaintext};

/// Ecd_γ(value) = ⌈γ·value⌋, rounding half away from zero. The result may lie outside the plaintext range.
pub fn encode(gamma: f64, value: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (gamma * value).round() + 0.0
}

/// Dcd_γ(encoded) = encoded/γ.
pub fn decode(gamma: f64, encoded: f64) -> f64 {
    encoded / gamma
}

/// Whether an encoded value reaches t/2.
pub fn overflows(t: Modulus, encoded: f64) -> bool {
    encoded.is_nan() || encoded.abs() >= t.size() / 2.0
}

/// An encoded value modulo t, as a real device would hold it.
pub fn wrap(t: Modulus, encoded: f64) -> Plaintext {
    // The remainder of floats is exact. That of an infinity casts to 0, as does any float past 2¹¹⁶.
    if overflows(t, encoded) { t.centre((encoded % t.size()) as i128) } else { (encoded as i64).into() }
}
