//! Gathers what a reader finds, and upholds the promises of [`Found`].

use std::collections::HashSet;

use super::found::{Found, ImportError, NamedMatrix, Uses};
use super::limits;
use super::matrix::Matrix;
use super::number::excerpt;
use crate::control::to_rows;
use crate::project::Time;

pub const NAMELESS: &str = "_";
pub const READABLE: &str = "Matrices are read from MATLAB, Octave, Python, Julia and LaTeX text, tables, JSON, .mlx, .mat, .npy \
                        and .npz files";

#[derive(Default)]
pub struct Collector {
    found: Found,
    pub uses: Uses,
    /// The line of the variable that is being added, in a script.
    line: Option<usize>,
    names: HashSet<String>,
    entries: usize,
    nameless: usize,
    /// The first few reasons for skipping, which become the error if nothing else is found.
    skipped: Vec<String>,
    rounded: Vec<String>,
    unlisted_warnings: usize,
}

impl Collector {
    /// Keeps a matrix, or names it as skipped if it is empty or not finite.
    pub fn add(&mut self, name: &str, matrix: &Matrix) -> Result<(), ImportError> {
        self.count(matrix.len())?;
        if matrix.is_empty() {
            self.skip(name, "it is empty");
        } else if let Some(index) = matrix.iter().position(|entry| !entry.is_finite()) {
            let row = index % matrix.nrows() + 1;
            let column = index / matrix.nrows() + 1;
            self.skip(name, &format!("row {row}, column {column} is {}, not a finite number", matrix[index]));
        } else if name.len() > limits::NAME_BYTES {
            self.skip(name, &limits::long_name());
        } else {
            if self.names.len() == limits::VARIABLES {
                return Err(limits::too_many(limits::VARIABLES, "variables"));
            }
            let name = if name.is_empty() || name == NAMELESS { self.next_nameless() } else { name.to_owned() };
            if !self.names.insert(name.clone()) {
                self.warn(format!("{name} is given more than once; the last one is used."));
                self.withdraw(&name);
            }
            self.found.skipped.remove(&name);
            self.note_line(&name);
            self.found.matrices.push(NamedMatrix { name, rows: to_rows(matrix) });
        }
        Ok(())
    }

    /// Keeps a matrix, or names it with the reason why it could not be read.
    pub fn add_or_skip(&mut self, name: &str, matrix: Result<Matrix, String>) -> Result<(), ImportError> {
        match matrix {
            Ok(matrix) => self.add(name, &matrix)?,
            Err(reason) => self.skip(name, &reason),
        }
        Ok(())
    }

    /// Counts entries that were built, whether or not they are kept, against the limit for the source.
    pub fn count(&mut self, entries: usize) -> Result<(), ImportError> {
        self.entries += entries;
        if self.entries > limits::TOTAL_ENTRIES {
            return Err(limits::too_many(limits::TOTAL_ENTRIES, "entries"));
        }
        Ok(())
    }

    pub fn skip(&mut self, name: &str, reason: &str) {
        // An earlier value under this name has been superseded, by something unknown.
        if name != NAMELESS && self.names.remove(name) {
            self.withdraw(name);
        }
        if self.found.skipped.len() < limits::VARIABLES {
            self.found.skipped.insert(excerpt(name), reason.into());
            self.note_line(&excerpt(name));
        }
        let subject = if name == NAMELESS { "A matrix".into() } else { excerpt(name) };
        let message = format!("{subject} was skipped: {reason}.");
        if self.skipped.len() < 5 {
            self.skipped.push(message.clone());
        }
        self.warn(message);
    }

    pub fn warn(&mut self, message: String) {
        if self.found.warnings.len() == limits::WARNINGS {
            self.unlisted_warnings += 1;
        } else if !self.found.warnings.contains(&message) {
            self.found.warnings.push(message);
        }
    }

    pub fn at_line(&mut self, line: usize) {
        self.line = Some(line);
    }

    fn note_line(&mut self, name: &str) {
        if let Some(line) = self.line {
            self.found.lines.insert(name.into(), line);
        }
    }

    /// The first matrix that another reading of the same text gives otherwise.
    pub fn first_difference(&self, other: &Self) -> Option<String> {
        let differs = |ours: &&NamedMatrix| {
            other.found.matrices.iter().any(|theirs| theirs.name == ours.name && theirs.rows != ours.rows)
        };
        let name = &self.found.matrices.iter().find(differs)?.name;
        Some(if name.starts_with(NAMELESS) { "the result".into() } else { excerpt(name) })
    }

    /// Notes that a matrix was printed with too few digits.
    pub fn mark_rounded(&mut self, name: &str) {
        let name = if name == NAMELESS { "the matrix" } else { name };
        if self.rounded.len() < limits::WARNINGS && !self.rounded.iter().any(|known| known == name) {
            self.rounded.push(excerpt(name));
        }
    }

    pub fn mark_explicit(&mut self) {
        self.found.is_explicit = true;
    }

    pub fn state_time(&mut self, time: Option<Time>) {
        self.found.time = time;
    }

    pub fn name_states(&mut self, labels: &[impl AsRef<str>]) {
        self.found.state_names = meaningful(labels);
    }

    pub fn name_inputs(&mut self, labels: &[impl AsRef<str>]) {
        self.found.input_names = meaningful(labels);
    }

    pub fn finish(mut self) -> Result<Found, ImportError> {
        self.uses.merge_models();
        if self.found.matrices.is_empty() && self.uses.is_empty() {
            let detail = if self.skipped.is_empty() { format!("{READABLE}.") } else { self.skipped.join(" ") };
            return Err(ImportError::new(format!("no usable matrix was found. {detail}")));
        }
        if self.unlisted_warnings > 0 {
            self.found.warnings.push(format!("{} more warnings are not listed.", self.unlisted_warnings));
        }
        if !self.rounded.is_empty() {
            self.found.warnings.push(format!(
                "Only about four decimals are given for {}. If these were rounded for printing, digits were lost, \
                 which can move the gain; use mat2str(A, 17), format long or a .mat file.",
                self.rounded.join(", ")
            ));
        }
        Ok(Found { uses: self.uses, ..self.found })
    }

    /// The search is counted, so that a file cannot repeat one name without end.
    fn withdraw(&mut self, name: &str) {
        self.entries += self.found.matrices.len();
        self.found.matrices.retain(|earlier| earlier.name != name);
    }

    fn next_nameless(&mut self) -> String {
        self.nameless += 1;
        if self.nameless == 1 { NAMELESS.into() } else { format!("{NAMELESS}{}", self.nameless) }
    }
}

/// The labels, unless all are of the kind that tools make up: `x1`, `u[0]`, `Var2`, `3`.
fn meaningful(labels: &[impl AsRef<str>]) -> Vec<String> {
    let labels = || labels.iter().map(AsRef::as_ref);
    let is_made_up = |label: &str| {
        let stem = label.trim_end_matches(|c: char| c.is_ascii_digit() || "[]()_ ".contains(c)).to_lowercase();
        matches!(stem.as_str(), "" | "?")
            || stem.len() < label.len() && matches!(&*stem, "x" | "u" | "var" | "col" | "column" | "row")
    };
    if labels().all(is_made_up) { Vec::new() } else { labels().map(String::from).collect() }
}
