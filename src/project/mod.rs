//! The saved inputs, their limits and their file; and their evaluation into a design and runs.

/// What a project holds.
mod data {
    pub mod controller;
    pub mod drawing;
    pub mod inputs;
    pub mod labels;
    pub mod limits;
    pub mod problem;
    pub mod rows;
}

/// Reading and writing it.
mod file {
    pub mod disk;
    pub mod encoding;
    pub mod examples;
    pub mod format;
    pub mod privacy;
}

/// Changes that keep a project consistent.
mod edits {
    pub mod basic;
    pub mod limits;
    pub mod resize;
    pub mod tuning;
}

/// From the inputs to a design and its runs.
mod evaluation {
    pub mod controller_facts;
    pub mod plant_facts;
    pub mod stages;
    pub mod study;
    pub mod warnings;
}

/// What the window, the commands, the report and the kit say of a design.
mod verdicts {
    pub mod accuracy;
    pub mod comparison;
    pub mod deployment;
    #[cfg(any(feature = "gui", test))]
    pub mod exhibit;
    pub mod rig_check;
    pub mod rig_margins;
    pub mod robustness;
    pub mod summary;
    pub mod timing;
    pub mod verdict;
}

/// What to change, and where to start.
mod advice {
    pub mod recommendations;
    #[cfg(any(feature = "gui", test))]
    pub mod starting_points;
    #[cfg(any(feature = "gui", test))]
    pub mod timing_fixes;
}

#[cfg(test)]
mod certificate_tests;
#[cfg(test)]
mod figure_tests;
#[cfg(test)]
mod loop_tests;
#[cfg(test)]
mod rig_tests;
#[cfg(test)]
mod tests;

pub use advice::recommendations::Recommendation;
pub use data::controller::{Controller, Observer, Roots, Time, Tracking};
pub use data::drawing::Drawing;
pub use data::inputs::{Encryption, Label, PlantInput, Project, Quantizer, RunInput, SimulationInput};
pub use data::limits;
pub use data::problem::{Field, Problem};
pub use data::rows::Rows;
pub use edits::basic::delay_in_steps;
pub use evaluation::controller_facts::{ControllerFacts, to_poles};
pub use evaluation::plant_facts::PlantFacts;
pub use evaluation::stages::Evaluation;
pub use evaluation::study::Study;
pub use evaluation::warnings::Warning;
pub use file::disk::{FileError, FileSet, Readers, read_limited, write_atomically, write_private};
pub use file::encoding;
pub use file::examples::EXAMPLES;
pub use file::privacy::exposure_warning;
pub use verdicts::accuracy::{Accuracy, OutputError};
pub use verdicts::comparison::Comparison;
pub use verdicts::rig_margins::RigMargins;
pub use verdicts::robustness::{Robustness, margin_facts, step_facts};
pub use verdicts::summary::whole_number;
pub use verdicts::verdict::Verdict;
#[cfg(any(feature = "gui", test))]
pub use {
    advice::starting_points::{Family, Form, Method, in_other_plane},
    data::drawing::Machine,
    edits::resize::{Dimension, Splice},
    verdicts::exhibit::Exhibit,
    verdicts::timing::{Deadline, Source},
};
