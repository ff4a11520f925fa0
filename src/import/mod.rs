//! Bytes to named matrices.
//!
//! The content decides which reader runs, and every reader hands what it finds to one collector, which enforces the
//! limits and names whatever was skipped. Scripts are parsed, never run. Input that could mean two things is refused,
//! or read with a warning that says which reading was taken.

// From the bottom up: what was found, text and numbers, the readers side by side, the choice of a reader, the proposal.
mod found;
mod limits;

mod collector;
mod matrix;
mod number;
mod text;

mod binary;
mod json;
mod latex;
mod octave_text;
mod script;
mod table;

mod read;
mod typed;

mod assign;

#[cfg(test)]
mod tests;

pub use assign::{Assignment, Role};
pub use found::{Found, NamedMatrix};
pub use read::{read_bytes, read_text};
pub use typed::{evaluate_scalar, number_list, root_list};
