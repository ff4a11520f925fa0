//! The projects that lessons start from.

use crate::project::Project;

#[derive(Clone, Copy, serde::Deserialize)]
pub enum Base {
    Paper,
    /// The paper's plant at 128 bits, under the paper's scheme.
    Tuned,
    /// One state and a key of one number.
    ByHand,
    /// A PID with a set point, and no limits.
    Motor,
    /// The pendulum of the welcome.
    Pendulum,
}

impl Base {
    pub fn project(self) -> Project {
        let read = |text| Project::from_ron(text).expect("a test takes every lesson");
        match self {
            Self::Paper => Project::paper_example(),
            Self::Pendulum => Project::pendulum_example(),
            Self::Tuned => read(include_str!("../../../projects/park-kogiso-128.ron")),
            Self::ByHand => read(include_str!("../../../assets/lessons/by-hand.ron")),
            Self::Motor => {
                let mut motor = read(include_str!("../../../projects/motor-pid.ron"));
                motor.set_limits(Vec::new(), None);
                motor
            }
        }
    }
}
