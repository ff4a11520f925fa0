//! Dynamic-key encryption, in wrapping integer arithmetic. Knows no plant.
//!
//! A scheme computes results w = K·v from an encrypted gain K and encrypted signals v. There are two, in `paper` and
//! `ring`. [`Cipher`], [`GainCiphertext`] and the sizes of a [`Scheme`] choose between them, so that no caller has to.
//!
//! | The paper | Here |
//! |---|---|
//! | Setup | [`Parameters::setup`] |
//! | Gen, T_K | [`SecretKey::generate`], [`SecretKey::shift`] |
//! | Enc_v, Dec | [`Cipher::encrypt`], [`Cipher::decrypt`] |
//! | T_Cv | [`Cipher::update`] |
//! | Enc_G, T_CG | [`EncryptedGain::encrypt`], [`GainCiphertext::update`] |
//! | ⊗ and ⊕ | [`GainCiphertext::multiply`] |

#[cfg(any(feature = "gui", test))]
pub mod attack;
mod chacha;
mod cipher;
mod ciphertext;
mod gadget;
mod gain;
mod growth;
mod key;
mod mode;
mod modulus;
mod noise;
mod paper;
mod parameters;
mod randomness;
mod recipe;
mod ring;
mod schedule;
mod security;
mod sizes;
mod stream;

#[cfg(test)]
mod tests;

pub use chacha::Stream;
pub use cipher::Cipher;
pub use ciphertext::Ciphertext;
pub use gadget::Gadget;
pub use gain::{EncryptedGain, GainCiphertext};
pub use growth::GainSizes;
pub use key::SecretKey;
pub use mode::{DECRYPTION_WARNING, KeyMode};
pub use modulus::{Modulus, Plaintext, Residue, saturating_dot};
pub use paper::{GainMasks, kernel};
pub use parameters::{
    MAX_DIMENSION, MAX_LOG2_BASE, MAX_LOG2_MODULUS, Parameter, ParameterError, Parameters, Scheme, SchemeKind, Shape,
};
pub use randomness::{GainSeed, Randomness, Sampler};
pub use recipe::NoiseSources;
use recipe::Recipe;
pub use ring::Packing;
pub use schedule::{KeySchedule, ShiftSeed};
pub use security::{COST_MODEL, Security, smallest_secure_dimension};
pub use stream::{Purpose, stream};
