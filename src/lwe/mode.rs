//! The three ways to treat the key over time, and what each hides from whom.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum KeyMode {
    /// One key for the whole run.
    Static,
    /// The paper's scheme: the server updates the gain ciphertexts to each new key.
    Update,
    /// The gain ciphertexts stay under the first key, and the server moves the traffic to and from it.
    #[default]
    Translate,
}

impl KeyMode {
    pub const ALL: [Self; 3] = [Self::Static, Self::Update, Self::Translate];

    pub fn name(self) -> &'static str {
        match self {
            Self::Static => "Static",
            Self::Update => "Update",
            Self::Translate => "Translate",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::Static => "One key for the whole run.",
            Self::Update => "The paper's scheme: a new key every step, and the server updates the gain to match.",
            Self::Translate => "A new key every step. The gain stays under the first key, hidden from the server.",
        }
    }

    /// What the server can learn.
    pub fn server_learns(self) -> &'static str {
        match self {
            Self::Static => "It sees the gain ciphertexts and all traffic under one key. The estimate applies.",
            Self::Update => {
                "It holds both C and its random mask, so it reads the gain by one subtraction. For states and \
                 inputs the estimate applies; key shifts add nothing, since it can undo them."
            }
            Self::Translate => {
                "It sees the gain ciphertexts, all traffic and every shift, and the gain stays hidden as long as the \
                 key does. The estimate applies; key shifts add nothing, since it can undo them."
            }
        }
    }

    /// What someone on the wire can learn, when a step sends `ciphertexts` of them under a key of length `n`.
    pub fn eavesdropper_learns(self, ciphertexts: usize, n: usize) -> String {
        match self {
            Self::Static => "All traffic is under one key. The estimate applies.".to_owned(),
            Self::Translate => {
                "The shifts stop replays but add no secrecy, since each result's mask depends on digits taken under \
                 the first key. The estimate applies."
                    .to_owned()
            }
            Self::Update if ciphertexts <= n => format!(
                "Each key is used for {ciphertexts} ciphertexts, no more than n = {n}. While the shift seed stays \
                 secret, these do not determine it. This is the setting of the paper's claim."
            ),
            Self::Update => format!(
                "Each key is used for {ciphertexts} ciphertexts, more than n = {n}, so the paper's argument from few \
                 samples does not hold. Only the estimate applies."
            ),
        }
    }

    /// What someone who alters the traffic can do.
    pub fn tamperer_can(self) -> &'static str {
        match self {
            Self::Static => {
                "There is no integrity. A replayed input opens to its old value, and a number added to b passes."
            }
            Self::Update | Self::Translate => {
                "There is no integrity. A replay opens to garbage that a size check usually catches, but a small \
                 number added to b passes."
            }
        }
    }
}
