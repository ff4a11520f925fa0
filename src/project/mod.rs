//! The saved inputs, their limits and their file; and their evaluation into a design and runs.

mod comparison;
mod disk;
mod edits;
pub(crate) mod encoding;
mod evaluation;
mod examples;
mod file;
mod inputs;
mod labels;
pub mod limits;
mod problem;
mod resize;
mod rows;
mod secrecy;
mod study;
mod summary;
mod tuning;

#[cfg(test)]
mod tests;

pub use comparison::Comparison;
pub use disk::{FileError, read_limited, write_atomically};
pub use evaluation::{ControllerFacts, Evaluation, PlantFacts};
pub use examples::EXAMPLES;
pub use inputs::{Controller, Encryption, Label, PlantInput, Project, Quantizer, RunInput, SimulationInput, Time};
pub use problem::{Field, Problem};
pub use rows::Rows;
pub use study::Study;
pub use summary::whole_number;
