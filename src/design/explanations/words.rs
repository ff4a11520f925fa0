//! What a certificate gives to explain its verdict.

use crate::design::{Design, Quantized};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    Stability,
    Gamma0Lower,
    Gamma0Upper,
    ErrorBound,
    H1,
    H2,
    Margin,
    DecayRate,
    Units,
    PeakGain,
    Distance,
}

impl Quantity {
    pub fn title(self) -> &'static str {
        match self {
            Self::Stability => "Stability",
            Self::Gamma0Lower => "Sufficient γ₀",
            Self::Gamma0Upper => "Largest γ₀",
            Self::ErrorBound => "Error bound ē",
            Self::H1 => "Floor h₁",
            Self::H2 => "Ceiling h₂",
            Self::Margin => "Margin",
            Self::DecayRate => "Decay rate",
            Self::Units => "Units",
            Self::PeakGain => "Peak gain H",
            Self::Distance => "Distance ε",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Explanation {
    pub title: &'static str,
    pub meaning: String,
    /// Lines of LaTeX: the definition.
    pub formula: Vec<String>,
    /// Lines of LaTeX: the definition worked through. Empty where the bound has no value.
    pub worked: Vec<String>,
}

impl Explanation {
    pub(super) fn new(
        quantity: Quantity,
        meaning: &str,
        formula: &[impl ToString],
        worked: Option<Vec<String>>,
    ) -> Self {
        Self {
            title: quantity.title(),
            meaning: meaning.to_owned(),
            formula: formula.iter().map(ToString::to_string).collect(),
            worked: worked.unwrap_or_default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Holds,
    Fails,
    Unknown,
    /// Worth knowing, and no part of the verdict.
    Note,
}

impl Status {
    pub fn word(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Unknown => "unknown",
            Self::Note => "note",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub status: Status,
    pub title: String,
    pub numbers: String,
    /// The bound that the condition is about.
    pub quantity: Quantity,
}

impl Condition {
    pub(super) fn new(status: Status, title: &str, numbers: &str, quantity: Quantity) -> Self {
        Self { status, title: title.to_owned(), numbers: numbers.to_owned(), quantity }
    }
}

/// A certificate's own formulas and conditions. Those that both certificates have are written once, with its symbols.
pub trait Explainer {
    /// The bounds that it rests on, in the order in which they are worked out.
    fn quantities(&self) -> &'static [Quantity];

    /// The symbols that its formulas take as known.
    fn notation(&self) -> &'static str;

    /// `None` for a bound that is not this certificate's own.
    fn explain(&self, design: &Design, quantity: Quantity) -> Option<Explanation>;

    /// Why its proof cannot be trusted for this rounded gain.
    fn unproved(&self, quantized: &Quantized) -> Condition;
}
