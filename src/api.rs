//! What a library user can ask of a [`Study`], and of a kit. Every release keeps this working, so it is small.

use crate::control::to_rows;
use crate::deploy::{PlantKit, PlantLoop, Transport};
use crate::party::OnMiss;
use crate::project::{FileError, Study};
use crate::sim::{MemoryBudget, Simulation, Track};
use std::path::Path;
use std::time::Duration;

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

    /// The estimated work of finding the key, in bits. `None` for a teaching size, and outside the model.
    ///
    /// Under `Update` keys the server reads the gain without the key, so ask [`Self::gain_hidden`] too.
    pub fn security_bits(&self) -> Option<f64> {
        self.design.security.claimed_bits()
    }

    /// Whether the server is kept from reading the gain. It is not if the project or any run uses `Update` keys.
    pub fn gain_hidden(&self) -> bool {
        self.project.gain_hidden()
    }

    /// The rows of the controller's matrix K, which turns [measurements; memory; references] into
    /// [inputs; next memory]. Anti-windup adds a last column for the excess of each input.
    /// For plain state feedback this is F, with u = Fx.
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

/// Why a kit could not be opened, or its server not reached.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct ConnectError(String);

/// The plant side of a deployed loop. It does what `cipherloop plant` does, inside your own program.
///
/// ```no_run
/// # fn read_sensors() -> Vec<f64> { Vec::new() }
/// # fn apply(_: &[f64]) {}
/// let mut controller = cipherloop::EncryptedController::connect("kit/plant.key", "127.0.0.1:7411")?;
/// loop {
///     // Once in each sample time: the measurements, and then any references.
///     let step = controller.step(&read_sensors());
///     apply(&step.inputs);
///     controller.prepare();
///     if let Some(cause) = step.held {
///         eprintln!("held: {cause}");
///     }
/// }
/// # Ok::<(), cipherloop::ConnectError>(())
/// ```
pub struct EncryptedController(PlantLoop);

/// The outcome of one step of an [`EncryptedController`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// What to apply to the plant, whether the step was held or not.
    pub inputs: Vec<f64>,
    /// Why the step was held, if it was.
    pub held: Option<String>,
}

impl EncryptedController {
    /// Opens a kit's `plant.key`, and waits up to five seconds for its server at `HOST:PORT`.
    pub fn connect(key: impl AsRef<Path>, address: &str) -> Result<Self, ConnectError> {
        Self::connect_over(Transport::Tcp, key.as_ref(), address)
    }

    /// The same over UDP, which holds far fewer steps on a network that loses packets.
    pub fn connect_udp(key: impl AsRef<Path>, address: &str) -> Result<Self, ConnectError> {
        Self::connect_over(Transport::Udp, key.as_ref(), address)
    }

    fn connect_over(transport: Transport, key: &Path, address: &str) -> Result<Self, ConnectError> {
        let kit = PlantKit::open(key).map_err(|error| ConnectError(FileError::at(key, error).to_string()))?;
        PlantLoop::connect(&kit, address, transport).map(Self).map_err(|error| ConnectError(error.to_string()))
    }

    /// Sets the longest wait for a reply. It starts as the sample time.
    pub fn set_deadline(&mut self, deadline: Duration) {
        self.0.set_deadline(deadline.as_secs_f64());
    }

    /// Chooses the inputs of a held step. It starts as [`OnMiss::Hold`].
    pub fn set_on_miss(&mut self, on_miss: OnMiss) {
        self.0.set_on_miss(on_miss);
    }

    /// Takes one step. It never waits past the deadline, and reconnects by itself after an outage.
    pub fn step(&mut self, readings: &[f64]) -> Step {
        let held = self.0.step(readings).err().map(|cause| cause.to_string());
        Step { inputs: self.0.inputs().to_vec(), held }
    }

    /// Does the slow part of the next step now. Call it after the inputs are applied; otherwise [`Self::step`] does it.
    pub fn prepare(&mut self) {
        self.0.prepare();
    }
}
