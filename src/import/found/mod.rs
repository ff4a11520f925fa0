//! What a source was found to hold, or why it was refused.

mod model;
mod uses;

use crate::project::Time;
use std::collections::BTreeMap;

pub use model::ZerosPoles;
pub use model::{
    Delays, Dynamics, Model, Part, Ratio, Sampling, SignalNames, Source, StateSpace, is_plant_name, seconds_in,
};
pub use uses::{ControllerDesign, Estimator, IN_A_BRANCH, Law, Missed, ObserverDesign, PoleList, Uses, push_bounded};

/// A matrix and the name it had in its source.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedMatrix {
    /// `_` if it had none (then `_2`, `_3`, …), and `plant.A` for a struct's field.
    pub name: String,
    /// Never empty or ragged, and all finite.
    pub rows: Vec<Vec<f64>>,
}

/// Everything read from one file or paste.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// In the order of the source, with distinct names.
    pub matrices: Vec<NamedMatrix>,
    /// Skipped variables, lost digits, and any reading that was a choice.
    pub warnings: Vec<String>,
    /// Set only where the source says so.
    pub time: Option<Time>,
    /// From a printed model's labels or a table's header; empty if they are absent or merely x1, x2, ….
    pub state_names: Vec<String>,
    /// As [`Self::state_names`], for the inputs.
    pub input_names: Vec<String>,
    /// The models and designs of a script, and the objects of a MAT-file.
    pub uses: Uses,
    /// The line that last set each variable of a script, whether it was read or skipped.
    pub lines: BTreeMap<String, usize>,
    /// Why each of these variables was skipped.
    pub skipped: BTreeMap<String, String>,
}

impl Found {
    /// One of the matrices, with where it came from.
    pub fn part(&self, index: usize) -> Option<Part> {
        let NamedMatrix { name, rows } = self.matrices.get(index)?;
        let source = Source { text: name.clone(), line: self.lines.get(name).copied() };
        Some(Part { matrix: crate::control::from_rows(rows), source })
    }
}

impl NamedMatrix {
    pub fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.rows[0].len())
    }
}

#[cfg(any(test, feature = "internals"))]
impl Found {
    /// Whether there are matrices or models, the names are distinct, and no matrix is empty, ragged or other than finite.
    pub fn is_sound(&self) -> bool {
        let is_whole = |NamedMatrix { rows, .. }: &NamedMatrix| {
            rows.first().is_some_and(|first| !first.is_empty() && rows.iter().all(|row| row.len() == first.len()))
                && rows.iter().flatten().all(|entry| entry.is_finite())
        };
        let names: std::collections::HashSet<_> = self.matrices.iter().map(|matrix| &matrix.name).collect();
        !(names.is_empty() && self.uses.is_empty())
            && names.len() == self.matrices.len()
            && self.matrices.iter().all(is_whole)
    }
}

/// Why a source was refused, and where.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}{cause}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
pub struct ImportError {
    line: Option<usize>,
    pub(super) cause: String,
}

impl ImportError {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }

    pub(super) fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }
}
