//! What a log of the inputs gives away.

use crate::design::Design;

/// One sentence, for a verdict.
pub fn note_on_logs(is_exact: bool) -> &'static str {
    if is_exact {
        "Decryption is exact, so logs of the inputs are harmless to the key."
    } else {
        "Decryption is not exact, so logs of the inputs can reveal the key. Keep them secret."
    }
}

impl Design {
    pub fn decrypts_exactly(&self) -> bool {
        self.bounds.is_some_and(|bounds| bounds.is_exact())
    }

    /// The same with its reason, to be said wherever the studio tells who learns what.
    pub fn logs_explained(&self) -> String {
        let reason = if self.decrypts_exactly() {
            "Rounding removes all the noise, and the result is the plain product. A log of both the readings and the \
             inputs still shows the gain."
        } else {
            "Each logged input reveals a decrypted value with its noise, which gives one linear equation for the \
             key. With enough of them the server can solve for the key, in every key mode."
        };
        format!("{} {reason}", note_on_logs(self.decrypts_exactly()))
    }
}
