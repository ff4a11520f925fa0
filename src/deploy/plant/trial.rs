//! A model in place of the plant, run in real time against a real server.

use crate::deploy::PlantLoop;
use crate::notation::{count, exact};
use crate::party::{Hold, Interface};
use crate::sim::{Setup, SimulatedPlant};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// One step, in the user's units.
#[derive(Clone, Debug)]
pub struct TrialStep {
    pub step: usize,
    /// The model's time, in seconds.
    pub time: f64,
    pub state: Vec<f64>,
    pub outputs: Vec<f64>,
    pub references: Vec<f64>,
    pub inputs: Vec<f64>,
    /// The round trip, or why the step was held.
    pub outcome: Result<Duration, Hold>,
}

pub struct Trial {
    pub plant: PlantLoop,
    pub simulated_plant: SimulatedPlant,
    period: Duration,
    next_start: Instant,
    /// Steps that began over a sample time late, because this computer was busy. The model waits for them.
    pub late_starts: u64,
}

impl Interface {
    /// Whether a model has the signals and the sample time that this kit was made for.
    pub fn check_model(&self, setup: &Setup, sample_time: f64) -> Result<(), String> {
        let wiring = &setup.design.feedback.wiring;
        let of_kit = Terminals {
            measured: self.measured,
            references: self.references,
            inputs: self.inputs,
            sample_time: self.sample_time,
        };
        let of_model = Terminals {
            measured: wiring.measured(),
            references: wiring.references(),
            inputs: setup.inputs(),
            sample_time,
        };
        if of_kit == of_model {
            Ok(())
        } else {
            Err(format!("the kit is for {of_kit}, and the project has {of_model}"))
        }
    }
}

/// What a plant and its controller must agree on.
#[derive(PartialEq)]
struct Terminals {
    measured: usize,
    references: usize,
    inputs: usize,
    sample_time: f64,
}

impl std::fmt::Display for Terminals {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let measured = count(self.measured, "measurement");
        let references = count(self.references, "reference");
        let inputs = count(self.inputs, "input");
        write!(formatter, "{measured}, {references} and {inputs} every {} s", exact(self.sample_time))
    }
}

impl Trial {
    /// The model must have passed [`Interface::check_model`].
    pub fn new(plant: PlantLoop, setup: &Arc<Setup>) -> Self {
        let period = Duration::from_secs_f64(plant.interface().sample_time.min(f64::from(u32::MAX)));
        Self {
            plant,
            simulated_plant: SimulatedPlant::at(setup, 0, &setup.start),
            period,
            next_start: Instant::now(),
            late_starts: 0,
        }
    }

    /// How long the caller should sleep before [`Self::step`].
    pub fn time_to_next_step(&self) -> Duration {
        self.next_start.saturating_duration_since(Instant::now())
    }

    pub fn step(&mut self) -> TrialStep {
        self.keep_time();
        let mut readings = vec![0.0; self.plant.interface().readings()];
        self.simulated_plant.read(&mut readings);
        let outcome = self.plant.step(&readings);
        let mut trial_step = TrialStep {
            step: self.simulated_plant.step(),
            time: self.simulated_plant.step() as f64 * self.plant.interface().sample_time,
            state: self.simulated_plant.state().to_vec(),
            outputs: self.simulated_plant.outputs(),
            references: readings.split_off(self.plant.interface().measured),
            inputs: self.plant.inputs().to_vec(),
            outcome,
        };
        self.simulated_plant.apply(&mut trial_step.inputs);
        self.plant.prepare();
        trial_step
    }

    /// After a stall the clock starts afresh, since a burst of steps to catch up would be no real loop.
    fn keep_time(&mut self) {
        let now = Instant::now();
        if now > self.next_start + self.period {
            self.late_starts += 1;
            self.next_start = now;
        }
        self.next_start += self.period;
    }
}
