//! The three ways to treat the key over time, and what each hides from whom.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum KeyMode {
    /// One key for the whole run.
    Static,
    /// The paper's scheme: the server updates the gain ciphertexts to each new key.
    Update,
    /// The gain stays under the first key. The server converts each request to that key, and its reply back.
    #[default]
    Translate,
}

impl KeyMode {
    #[cfg(any(feature = "gui", test))]
    pub const ALL: [Self; 3] = [Self::Static, Self::Update, Self::Translate];

    pub fn name(self) -> &'static str {
        match self {
            Self::Static => "Static",
            Self::Update => "Update",
            Self::Translate => "Translate",
        }
    }

    #[cfg(any(feature = "gui", test))]
    pub fn summary(self) -> &'static str {
        match self {
            Self::Static => "One key for the whole run.",
            Self::Update => "The paper's scheme: a new key every step, and the server updates the gain to match.",
            Self::Translate => "A new key every step. The gain stays under the first key, hidden from the server.",
        }
    }

    /// What the server can learn, as long as it sees no decrypted value that holds noise.
    pub fn server_learns(self) -> &'static str {
        match self {
            Self::Static => {
                "It sees only ciphertexts. To read the gain or a signal it must break the key, which is what the bits \
                 of security measure."
            }
            Self::Update => {
                "To update the encrypted gain C, it is given C's mask. Subtracting that reveals the gain. To read a \
                 signal it must still break the key. Changing keys makes that no harder, as it knows every shift."
            }
            Self::Translate => {
                "It sees only ciphertexts and key shifts. To read the gain or a signal it must break the first key, \
                 which is what the bits of security measure."
            }
        }
    }

    /// What someone on the wire can learn, when a step sends `ciphertexts` of them under a key of length `n`.
    pub fn eavesdropper_learns(self, ciphertexts: usize, n: usize) -> String {
        match self {
            Self::Static => {
                "All traffic is under one key, which is as hard for them to break as for the server.".to_owned()
            }
            Self::Translate => "Breaking the key is as hard for them as for the server. Changing keys is not known to \
                                hide more."
                .to_owned(),
            Self::Update if ciphertexts <= n => format!(
                "Each key is used for {ciphertexts} ciphertexts, no more than n = {n}. That is too few to determine \
                 the key, as long as the seed of the key shifts stays secret. This is the setting of the paper's claim."
            ),
            Self::Update => format!(
                "Each key is used for {ciphertexts} ciphertexts, more than n = {n}, which is enough to determine it. \
                 Only the bits of security protect it then."
            ),
        }
    }
}
