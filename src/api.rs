//! What a library user can ask of a [`Study`]. Every release keeps this working, so it is small.

use crate::control::to_rows;
use crate::project::Study;
use crate::sim::{MemoryBudget, Simulation, Track};

/// Why a run could not be simulated.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct RunError(String);

/// The signals of one encrypted run.
#[derive(Clone, Debug)]
pub struct Run(Track);

impl Study {
    /// Whether the design is certified stable and free of overflow. `None` where that could not be computed soundly.
    pub fn reliable(&self) -> Option<bool> {
        self.design.reliability().as_bool()
    }

    /// log₂(h₂/h₁): the width of the window for γ₁, where it has one.
    pub fn margin_bits(&self) -> Option<f64> {
        self.design.margin_bits()
    }

    /// The bits of security against the server. `None` for a teaching size, and outside the model.
    pub fn security_bits(&self) -> Option<f64> {
        self.design.security.claimed_bits()
    }

    /// The rows of F, for u = Fx.
    pub fn gain(&self) -> Vec<Vec<f64>> {
        to_rows(&self.design.feedback.gain)
    }

    /// What `cipherloop check --json` prints.
    pub fn to_json(&self) -> String {
        format!("{:#}", self.summary())
    }

    /// Simulates the run with this name on real ciphertexts, within the default memory budget of 4 GiB.
    pub fn simulate(&self, run: &str) -> Result<Run, RunError> {
        let index = self.find_run(run).map_err(RunError)?;
        let results = Simulation::run(&self.plan_for(index), MemoryBudget::default(), |_| {});
        let track = results.map_err(|error| RunError(error.to_string()))?.runs.swap_remove(index);
        track.map(Run).map_err(|reason| RunError(reason.to_owned()))
    }
}

impl Run {
    /// How many steps were taken: fewer than the project asks for if the run diverged.
    pub fn steps(&self) -> usize {
        self.0.signals.len()
    }

    /// The plant's state at this step, or `None` past the end of the run.
    pub fn state(&self, step: usize) -> Option<&[f64]> {
        self.0.signals.get(step).map(|sample| sample.state)
    }

    /// The inputs that were applied at this step, or `None` past the end of the run.
    pub fn input(&self, step: usize) -> Option<&[f64]> {
        self.0.signals.get(step).map(|sample| sample.input)
    }

    /// How many steps overflowed.
    pub fn overflows(&self) -> usize {
        self.0.tally.overflows
    }
}
