//! Park and Kogiso's dynamic-key LWE scheme, in wrapping integer arithmetic. Knows no plant.
//!
//! | The paper | Here |
//! |---|---|
//! | Setup | [`Parameters::setup`] |
//! | Gen, T_K | [`SecretKey::generate`], [`SecretKey::shift`] |
//! | Enc_v, Dec | [`SecretKey::encrypt`], [`SecretKey::decrypt`] |
//! | T_Cv, ⊕ | [`Ciphertext::update`], [`Ciphertext::add`] |
//! | Enc_G, T_CG, ⊗ | [`EncryptedGain::encrypt`], [`GainCiphertext::update`], [`GainCiphertext::multiply`] |

mod ciphertext;
mod gadget;
mod gain;
pub mod kernel;
mod key;
mod mode;
mod modulus;
mod noise;
mod parameters;
mod schedule;
mod security;
mod stream;
mod words;

#[cfg(test)]
mod tests;

pub use ciphertext::Ciphertext;
pub use gadget::Gadget;
pub use gain::{EncryptedGain, GainCiphertext, GainMasks};
pub use key::SecretKey;
pub use mode::KeyMode;
pub use modulus::{Modulus, Plaintext, Residue};
pub use noise::NoiseSampler;
pub use parameters::{MAX_DIMENSION, MAX_LOG2_BASE, MAX_LOG2_MODULUS, Parameter, ParameterError, Parameters, Scheme};
pub use schedule::{KeySchedule, ShiftSeed};
pub use security::{COST_MODEL, Security, smallest_secure_dimension};
pub use stream::{Purpose, stream};
