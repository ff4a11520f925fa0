//! The example projects, built into the binary.

use crate::project::Project;
use std::sync::LazyLock;

macro_rules! texts {
    ($($stem:literal),*) => {
        [$(include_str!(concat!("../../../projects/", $stem, ".ron"))),*]
    };
}

pub static EXAMPLES: LazyLock<[Project; 13]> = LazyLock::new(|| {
    let texts = texts![
        "park-kogiso",
        "park-kogiso-128",
        "double-integrator",
        "dc-motor",
        "inverted-pendulum",
        "quadruple-tank",
        "batch-reactor",
        "quadrotor",
        "motor-pid",
        "quadruple-tank-lqg",
        "pendulum-set-point",
        "heater",
        "pendulum-128"
    ];
    texts.map(|text| Project::from_ron(text).expect("a test opens every example"))
});

impl Project {
    /// The example of Park and Kogiso's paper.
    pub fn paper_example() -> Self {
        EXAMPLES[0].clone()
    }

    /// The pendulum of the welcome and the lessons.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn pendulum_example() -> Self {
        EXAMPLES[12].clone()
    }
}
