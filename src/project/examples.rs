//! The example projects, built into the binary.

use super::Project;

pub struct Example {
    text: &'static str,
}

macro_rules! examples {
    ($($stem:literal),*) => {
        [$(Example { text: include_str!(concat!("../../projects/", $stem, ".ron")) }),*]
    };
}

pub const EXAMPLES: [Example; 8] = examples![
    "park-kogiso",
    "park-kogiso-128",
    "double-integrator",
    "dc-motor",
    "inverted-pendulum",
    "quadruple-tank",
    "batch-reactor",
    "quadrotor"
];

impl Example {
    pub fn project(&self) -> Project {
        Project::from_ron(self.text).expect("a test opens every example")
    }
}

impl Project {
    /// The example of Park and Kogiso's paper.
    pub fn paper_example() -> Self {
        EXAMPLES[0].project()
    }
}
