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

/// What both schemes are built from.
mod primitives {
    pub mod aligned;
    pub mod chacha;
    pub mod ciphertext;
    pub mod digit_cut;
    pub mod gadget;
    pub mod key;
    pub mod key_mode;
    pub mod modulus;
    pub mod noise;
    pub mod parameters;
    pub mod randomness;
    pub mod recipe;
    pub mod schedule;
    pub mod stream;
}

mod paper;
mod ring;

/// The one interface to both schemes.
mod interface {
    pub mod cipher;
    pub mod gain;
    pub mod noise_growth;
    pub mod sizes;
}

mod short;

#[cfg(any(feature = "gui", test))]
pub mod attack;
mod security;

#[cfg(test)]
mod tests;

pub use interface::cipher::Cipher;
pub use interface::gain::{EncryptedGain, GainCiphertext};
pub use interface::noise_growth::GainSizes;
pub use paper::{GainMasks, kernel};
pub use primitives::chacha::Stream;
pub use primitives::ciphertext::Ciphertext;
pub use primitives::gadget::Gadget;
pub use primitives::key::SecretKey;
pub use primitives::key_mode::KeyMode;
pub use primitives::modulus::{Modulus, Plaintext, Residue, saturating_dot};
pub use primitives::noise::noise_table;
pub use primitives::parameters::{
    MAX_DIMENSION, MAX_LOG2_BASE, MAX_LOG2_MODULUS, Parameter, ParameterError, Parameters, Scheme, SchemeKind, Shape,
};
pub use primitives::randomness::{GainSeed, Randomness, Sampler};
pub use primitives::recipe::NoiseSources;
use primitives::recipe::{Recipe, SplitRow};
pub use primitives::schedule::{KeySchedule, ShiftSeed};
pub use primitives::stream::{Purpose, stream};
pub use ring::Packing;
pub use security::{COST_MODEL, Security, smallest_secure_dimension};

pub use short::{
    DigitRows, Exchange, FieldElement, GainRows, Hint, PreparedAnswer, PreparedRequest, SentRequest, SessionId,
    SessionSeed, ShortCipher, ShortLayout, ShortProduct, ShortReply, split_gain,
};
