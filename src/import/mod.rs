//! Bytes to named matrices and designs, and those to a proposed project.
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
mod polynomial;
mod text;

mod binary;
mod exported;
mod exporters;
mod json;
mod latex;
mod live_script;
mod notebook;
mod octave_text;
mod script;
mod table;

mod read;
#[cfg(any(feature = "gui", feature = "internals", test))]
mod typed;

mod proposal;

#[cfg(test)]
mod tests;

#[cfg(any(feature = "gui", test))]
pub use exporters::EXPORTERS;
pub use exporters::{EXPORTER_CALLS, write_exporters};
pub use found::{Found, Source, exporter_advice};
#[cfg(any(feature = "gui", test))]
pub use found::{Ratio, ZerosPoles};
pub use proposal::{Choices, Note, NoteKind, Proposal, Role, time_word};
pub use read::read_bytes;
#[cfg(any(feature = "gui", feature = "internals", test))]
pub use typed::{evaluate_scalar, number_list, root_list};
#[cfg(any(feature = "gui", test))]
pub use {
    found::{Law, NamedMatrix},
    read::read_text,
};
