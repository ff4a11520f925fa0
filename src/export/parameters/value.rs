//! The values of a parameter set, whatever its language.

use crate::control::{Matrix, to_rows};
use crate::notation::exact;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Real,
    /// A whole number held in a float. It is written with every digit.
    Whole,
}

impl Kind {
    /// A literal that every language here reads as this kind, and as this very number.
    pub fn literal(self, value: f64) -> String {
        match (self, exact(value)) {
            // Adding zero turns −0 into 0.
            (Self::Whole, _) => format!("{:.0}", value + 0.0),
            (Self::Real, text) if text.contains(['.', 'e']) => text,
            (Self::Real, text) => text + ".0",
        }
    }

    pub fn row(self, values: &[f64]) -> String {
        values.iter().map(|value| self.literal(*value)).collect::<Vec<_>>().join(", ")
    }
}

/// Every number in one is finite.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Missing,
    /// `None` for unknown.
    Flag(Option<bool>),
    Number(Kind, f64),
    /// Real numbers.
    List(Vec<f64>),
    Rows(Kind, Vec<Vec<f64>>),
    Text(String),
    Texts(Vec<String>),
}

impl Value {
    pub fn number(kind: Kind, value: Option<f64>) -> Self {
        value.filter(|value| value.is_finite()).map_or(Self::Missing, |value| Self::Number(kind, value))
    }

    pub fn matrix(kind: Kind, matrix: Option<&Matrix>) -> Self {
        let finite = matrix.filter(|matrix| matrix.iter().all(|entry| entry.is_finite()));
        finite.map_or(Self::Missing, |matrix| Self::Rows(kind, to_rows(matrix)))
    }
}
