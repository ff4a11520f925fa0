//! The saved inputs, their limits and their file; and their evaluation into a design and runs.

mod comparison;
mod controller;
mod controller_facts;
mod deadline;
mod deployment;
mod disk;
mod doubts;
mod edits;
pub(crate) mod encoding;
mod evaluation;
mod examples;
mod file;
mod inputs;
mod labels;
pub mod limits;
#[cfg(any(feature = "gui", test))]
mod offers;
mod plant_facts;
mod problem;
mod resize;
mod rows;
mod secrecy;
#[cfg(any(feature = "gui", test))]
mod starting_points;
mod study;
mod summary;
mod tuning;

#[cfg(test)]
mod certificate_tests;
#[cfg(test)]
mod loop_tests;
#[cfg(test)]
mod tests;

pub use comparison::Comparison;
pub use controller::{Controller, Observer, Roots, Tracking};
pub use controller_facts::{ControllerFacts, to_poles};
pub use disk::{FileError, read_limited, write_atomically, write_private};
pub use doubts::Doubt;
pub use evaluation::Evaluation;
pub use examples::EXAMPLES;
pub use inputs::{Encryption, Label, PlantInput, Project, Quantizer, RunInput, SimulationInput, Time};
#[cfg(any(feature = "gui", test))]
pub use offers::{Offer, USUAL_DISTANCE};
pub use plant_facts::PlantFacts;
pub use problem::{Field, Problem};
pub use resize::{Dimension, Splice};
pub use rows::Rows;
#[cfg(any(feature = "gui", test))]
pub use starting_points::{Family, Form, Method, in_other_plane};
pub use study::Study;
pub use summary::whole_number;
