//! Bytes to named matrices.
//!
//! The content decides which reader runs, and every reader hands what it finds to one collector, which enforces the
//! limits and names whatever was skipped. Scripts are parsed, never run. Input that could mean two things is refused,
//! or read with a warning that says which reading was taken.

mod assign;
mod binary;
mod collector;
mod json;
mod latex;
mod limits;
mod lists;
mod matrix;
mod number;
mod octave_text;
mod printed;
mod script;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use assign::{Assignment, Role};
pub use lists::{number_list, root_list};

use collector::Collector;

use crate::project::encoding;

/// A matrix and the name it had in its source.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedMatrix {
    /// `_` if it had none (then `_2`, `_3`, …), and `plant.A` for a struct's field.
    pub name: String,
    /// Never empty or ragged, and all finite.
    pub rows: Vec<Vec<f64>>,
}

/// The kind of time that a source says its model has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StatedTime {
    /// ẋ = Ax + Bu.
    Continuous,
    /// x(k+1) = Ax(k) + Bu(k).
    Discrete,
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
    pub time: Option<StatedTime>,
    /// From a printed model's labels or a table's header; empty if they are absent or merely x1, x2, ….
    pub state_names: Vec<String>,
    /// As [`Self::state_names`], for the inputs.
    pub input_names: Vec<String>,
}

#[cfg(any(test, feature = "internals"))]
impl Found {
    /// Whether there are matrices, with distinct names, and none is empty, ragged or other than finite.
    pub fn is_sound(&self) -> bool {
        let is_whole = |NamedMatrix { rows, .. }: &NamedMatrix| {
            rows.first().is_some_and(|first| !first.is_empty() && rows.iter().all(|row| row.len() == first.len()))
                && rows.iter().flatten().all(|entry| entry.is_finite())
        };
        let names: std::collections::HashSet<_> = self.matrices.iter().map(|matrix| &matrix.name).collect();
        !names.is_empty() && names.len() == self.matrices.len() && self.matrices.iter().all(is_whole)
    }
}

/// Why a source was refused, and where.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}{cause}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
pub struct ImportError {
    line: Option<usize>,
    cause: String,
}

impl ImportError {
    fn new(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }

    fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }
}

/// Reads a file. Its content decides the format; the name only settles what the content leaves open.
///
/// # Errors
/// If the file is over 64 MiB, damaged, ambiguous, in a format that is not read, or holds no matrix.
pub fn read_bytes(bytes: &[u8], file_name: Option<&str>) -> Result<Found, ImportError> {
    limits::check_input_size(bytes.len())?;
    let mut collector = Collector::default();
    if let Some(read) = binary::reader_for(bytes) {
        read(bytes, &mut collector)?;
    } else {
        let decoded = encoding::decode(bytes).map_err(|cause| ImportError::new(format!("{cause}. {READABLE}")))?;
        if let Some(code_page) = decoded.guessed {
            collector.warn(format!("The file is not Unicode and was read as {code_page}; check any names."));
        }
        let extension = file_name.and_then(|name| name.rsplit_once('.')).map(|(_, end)| end.to_ascii_lowercase());
        text::read(&decoded.text, extension.as_deref().unwrap_or_default(), &mut collector)?;
    }
    collector.finish()
}

/// Reads a paste.
///
/// # Errors
/// As [`read_bytes`].
pub fn read_text(text: &str) -> Result<Found, ImportError> {
    limits::check_input_size(text.len())?;
    let mut collector = Collector::default();
    text::read(text, "", &mut collector)?;
    collector.finish()
}

/// Evaluates one cell of the matrix editor, such as `-9.81/0.3` or `2*pi`. A plain number keeps every digit.
pub(crate) fn evaluate_scalar(text: &str) -> Result<f64, String> {
    script::evaluate_scalar(text::normalise(text).trim())
}

const READABLE: &str = "Matrices are read from MATLAB, Octave, Python, Julia and LaTeX text, tables, JSON, .mat, .npy \
                        and .npz files";
