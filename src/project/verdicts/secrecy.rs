//! The security verdict of a whole project. The estimate counts the work of finding the key, and under `Update` keys
//! the server needs no key to read the gain.

use crate::design::Design;
use crate::lwe::KeyMode;
use crate::project::Project;

impl Project {
    /// Whether the server is kept from reading the gain, in the project and in each of its runs.
    pub(crate) fn gain_hidden(&self) -> bool {
        self.gain_exposure().is_none()
    }

    /// How the server reads the gain, if it does, and what would stop it.
    pub(crate) fn gain_exposure(&self) -> Option<String> {
        let cause = if self.encryption.keys == KeyMode::Update {
            "This project uses Update keys".to_owned()
        } else {
            let run = self.runs.iter().find(|run| run.keys == Some(KeyMode::Update))?;
            format!("The run “{}” uses Update keys", run.name)
        };
        Some(format!("{cause}, so the server reads the gain by one subtraction. Translate keys hide it."))
    }

    /// The security verdict in a few words.
    pub(crate) fn security_headline(&self, design: &Design) -> String {
        match design.security.claimed_bits() {
            Some(bits) if !self.gain_hidden() => format!("{} bits, but the server reads the gain", bits.floor()),
            _ => design.security.headline(design.scheme.n),
        }
    }
}
