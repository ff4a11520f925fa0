//! What a source was found to hold, or why it was refused.

mod model;
mod uses;

mod integrators;
mod merge;

use crate::project::Time;
use std::collections::BTreeMap;

pub use model::ZerosPoles;
pub use model::{
    Delays, Dynamics, Model, Part, Ratio, Sampling, SignalNames, Source, StateSpace, is_plant_name, seconds_in,
};
pub use uses::{
    ClosedLoop, ControllerDesign, Estimator, IN_A_BRANCH, Law, Missed, ObserverDesign, PoleList, SetPoints, Uses,
    is_same_gain, push_bounded,
};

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
    /// Whether the source states every role, as an exporter's file does.
    pub is_explicit: bool,
    /// The line that last set each variable of a script, whether it was read or skipped.
    pub lines: BTreeMap<String, usize>,
    /// Why each of these variables was skipped.
    pub skipped: BTreeMap<String, String>,
}

pub const IN_AN_EXPORTED_FILE: &str = "the saved design cannot be used";

/// The first advice wherever an import is partial or refused.
pub const EXPORTER_ADVICE: &str = "To bring a whole design, let your own MATLAB, Octave or Python save it with \
    `cipherloop_save`. Get it with `cipherloop exporters DIR`, or from the import dialog.";

/// That advice for a refusal, unless its cause already gives it or concerns an exporter's own file.
pub fn exporter_advice(cause: &str) -> Option<&'static str> {
    (!cause.contains("cipherloop exporters") && !cause.contains(IN_AN_EXPORTED_FILE)).then_some(EXPORTER_ADVICE)
}

impl Found {
    /// The warnings that may bear on a design, and then those on skipped variables that have no role in one.
    pub fn warnings_by_bearing(&self) -> (Vec<&String>, Vec<&String>) {
        // The notes of a proposal already name every design call that a skipped variable has spoilt.
        const ROLES: &[&str] = &["c", "q", "r", "ts", "dt", "x0", "kp", "ki", "kd", "nbar", "nr", "kr", "umax", "umin"];
        self.warnings.iter().partition(|warning| match warning.split_once(" was skipped: ") {
            Some((name, _)) => self.lines.is_empty() || ROLES.contains(&name.replace('_', "").to_lowercase().as_str()),
            None => true,
        })
    }

    /// Whether both list the same names in the same places, so that choices made for one hold for the other.
    #[cfg(any(feature = "gui", test))]
    pub fn lists_the_same_as(&self, other: &Self) -> bool {
        let names = |found: &Self| {
            let models = found.uses.models.iter().map(|model| model.source.text.clone()).collect();
            let matrices = found.matrices.iter().map(|matrix| matrix.name.clone()).collect();
            let lists: [Vec<String>; 2] = [models, matrices];
            (lists, found.uses.controllers.len(), found.uses.observers.len())
        };
        names(self) == names(other)
    }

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
