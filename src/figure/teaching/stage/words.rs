//! The names of the stages, and of what passes through them.

use crate::lwe::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
