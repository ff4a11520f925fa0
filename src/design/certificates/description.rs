//! What each certificate says of itself. Pages, figures and exports read this, and do not ask which one is in use.

#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub struct Description {
    /// As the project file spells it.
    pub name: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    /// What its verdict of "reliable" takes for granted.
    pub assumptions: &'static str,
    /// What to change in the loop when no choice of parameters is enough.
    pub advice: &'static str,
    pub needs_plain_loop: bool,
    /// Whether it also holds under references, loads, kicks and noise. It then bounds the distance from the original loop.
    pub covers_disturbances: bool,

    pub symbols: Symbols,
}

/// The symbols and nouns of a loop: the paper's for u = Fx, and the general ones for w = Kv.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symbols {
    pub signal: &'static str,
    pub result: &'static str,
    pub gain: &'static str,
    pub encoded: &'static str,
    pub decrypted: &'static str,
    pub encoded_gain: &'static str,
    /// The ciphertexts that go to the server, and come back.
    pub request: &'static str,
    pub reply: &'static str,
    pub rounding_error: &'static str,
    pub encryption_error: &'static str,
    /// The spectral radius of the loop, before and after rounding.
    pub radius: &'static str,
    pub rounded_radius: &'static str,
    pub signal_noun: &'static str,
    pub result_noun: &'static str,
    pub latex: LatexSymbols,
}

/// The symbols that LaTeX spells differently.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LatexSymbols {
    pub request: &'static str,
    pub reply: &'static str,
    pub signal_count: &'static str,
    pub result_count: &'static str,
    /// The state matrix of the loop with the rounded gain.
    pub rounded_loop: &'static str,
}

impl Symbols {
    /// The product of the encoded gain and signals: F̌x̌ or Ǩv̌.
    pub fn product(self) -> String {
        format!("{}{}", self.encoded_gain, self.encoded)
    }
}
