//! How often the plant side's size check lets an old reply through. A tuned design fills most of the plaintext range,
//! and so leaves the check little to refuse.

use crate::design::{Design, Gamma1Rule};
use crate::lwe::{KeyMode, Modulus};
use crate::notation::percent;

/// The chance that this many uniform values modulo t are all within `limit`, as a replay under a new key must be.
pub fn odds_of_passing(limit: f64, t: Modulus, results: usize) -> f64 {
    ((2.0 * limit + 1.0) / t.size()).min(1.0).powi(results as i32)
}

impl Design {
    /// An upper bound, for a rule that holds γ₁‖v‖ at one level.
    pub fn replay_odds(&self, keys: KeyMode, rule: Gamma1Rule) -> Option<f64> {
        if keys == KeyMode::Static {
            return Some(1.0);
        }
        let (quantized, bounds) = self.solved()?;
        let limit = quantized.largest_decryption(rule.level(self)?, bounds.error_bound);
        Some(odds_of_passing(limit, self.scheme.t(), self.shape().results))
    }

    /// What someone who alters the ciphertexts can do.
    pub fn tampering(&self, keys: KeyMode, rule: Gamma1Rule) -> String {
        if keys == KeyMode::Static {
            return "They can send an old reply again, or add a number to a result, and neither is noticed.".to_owned();
        }
        let passes = match self.replay_odds(keys, rule) {
            Some(odds) => format!("in up to {} of steps", percent(odds)),
            None => "with a probability that depends on γ₁".to_owned(),
        };
        format!(
            "An old reply decrypts to garbage, which passes the size check {passes}. A small number added to a result \
             is not noticed."
        )
    }
}
