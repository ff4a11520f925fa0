//! The names of the stages, and of what passes through them.

use crate::design::{Certificate, Design};
use crate::lwe::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
pub enum StepStage {
    Measure,
    Encode,
    Encrypt,
    Multiply,
    Decrypt,
    Decode,
    Apply,
    Shift,
}

impl StepStage {
    pub const ALL: [Self; 8] = [
        Self::Measure,
        Self::Encode,
        Self::Encrypt,
        Self::Multiply,
        Self::Decrypt,
        Self::Decode,
        Self::Apply,
        Self::Shift,
    ];

    /// The stage's number and name, such as "5 Decrypt".
    pub fn title(self) -> String {
        let name = match self {
            Self::Measure => "Measure",
            Self::Encode => "Encode",
            Self::Encrypt => "Encrypt",
            Self::Multiply => "Multiply",
            Self::Decrypt => "Decrypt",
            Self::Decode => "Decode",
            Self::Apply => "Apply",
            Self::Shift => "Shift the key",
        };
        format!("{} {name}", self as usize + 1)
    }

    /// What the stage makes, in a few symbols.
    pub fn product(self, design: &Design) -> String {
        let Letters { signal, encoded, request, reply, decrypted, .. } = Letters::of(design);
        let wiring = &design.feedback.wiring;
        let remembers = !wiring.memory.is_empty();
        let packed = design.scheme.packing(design.shape()).is_some();
        match self {
            Self::Measure if remembers || wiring.references() > 0 => {
                let memory = if remembers { "; z" } else { "" };
                let references = if wiring.references() > 0 { "; r" } else { "" };
                format!("v = [m{memory}{references}]")
            }
            Self::Measure => format!("{signal}(k)"),
            Self::Encode if packed => format!("{encoded}(X)"),
            Self::Encode => format!("{encoded} = ⌈γ₁{signal}⌋"),
            Self::Encrypt => request.to_owned(),
            Self::Multiply if packed => format!("{reply} = C·G⁻¹({request})"),
            Self::Multiply => format!("{reply} = Σ C·G⁻¹({request})"),
            Self::Decrypt => decrypted.to_owned(),
            Self::Decode => format!("{decrypted}/(γ₀γ₁)"),
            Self::Apply if remembers => "u, z(k+1)".to_owned(),
            Self::Apply => "x(k+1)".to_owned(),
            Self::Shift => "sk(k+1) = sk(k) + s(k)".to_owned(),
        }
    }
}

/// The entry of the gain that a stage is told for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Focus {
    pub result: usize,
    pub signal: usize,
}

impl Focus {
    pub fn within(self, shape: Shape) -> Self {
        Self { result: self.result.min(shape.results - 1), signal: self.signal.min(shape.signals - 1) }
    }

    /// (row, column) of the gain.
    pub fn entry(self) -> (usize, usize) {
        (self.result, self.signal)
    }
}

/// The symbols and nouns of a loop: the paper's for u = Fx, and the general ones for w = Kv.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Letters {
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
    pub signal_noun: &'static str,
    pub result_noun: &'static str,
}

impl Letters {
    const PAPER: Self = Self {
        signal: "x",
        result: "u",
        gain: "F",
        encoded: "x̌",
        decrypted: "ǔ",
        encoded_gain: "F̌",
        request: "cₓ",
        reply: "cᵤ",
        rounding_error: "Rounding error δₓ",
        encryption_error: "Encryption error δᵤ",
        signal_noun: "state",
        result_noun: "input",
    };
    const GENERAL: Self = Self {
        signal: "v",
        result: "w",
        gain: "K",
        encoded: "v̌",
        decrypted: "w̌",
        encoded_gain: "Ǩ",
        request: "c",
        reply: "c′",
        rounding_error: "Rounding error",
        encryption_error: "Encryption error",
        signal_noun: "signal",
        result_noun: "result",
    };

    pub fn of(design: &Design) -> Self {
        match design.settings.certificate {
            Certificate::Lyapunov => Self::PAPER,
            Certificate::SmallGain => Self::GENERAL,
        }
    }

    /// F̌x̌ or Ǩv̌.
    pub fn product(self) -> String {
        format!("{}{}", self.encoded_gain, self.encoded)
    }

    /// The request and the reply in LaTeX.
    pub(super) fn ciphertexts_in_latex(self) -> [&'static str; 2] {
        if self == Self::PAPER { ["c_x", "c_u"] } else { ["c", "c'"] }
    }
}
