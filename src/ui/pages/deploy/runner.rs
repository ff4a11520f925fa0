//! The thread that runs a trial in real time, and what the page sees of it.

use crate::ui::state::lock;

use crate::deploy::{Kit, LocalServer, PlantKit, PlantLoop, Recording, Statistics, Transport, Trial};

use crate::party::OnMiss;
use crate::project::{Exhibit, FileError, Study};
use crate::sim::{Film, MemoryBudget, Moment, Steering};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// An order waits no longer than this, however slow the plant is.
const LONGEST_SLEEP: Duration = Duration::from_millis(20);

#[derive(Clone, Copy)]
pub struct Policy {
    /// In seconds. `None` for the sample time.
    pub deadline: Option<f64>,
    pub on_miss: OnMiss,
    pub transport: Transport,
}

/// Which server to try.
pub enum Target {
    /// A new process, with a kit that is made for the trial and then forgotten.
    ThisComputer(MemoryBudget),
    Address {
        address: String,
        key: PathBuf,
    },
}

pub enum Order {
    Cut,
    Restore,
    /// A new push or set point.
    Steer(Steering),
    Stop,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Phase {
    /// With what is being waited for.
    Starting(&'static str),
    Running,
    Stopped,
    Failed(String),
}

#[derive(Clone)]
pub struct Progress {
    pub phase: Phase,
    /// Where the server is.
    pub server: String,
    pub recording: Recording,
    pub statistics: Statistics,
    /// `None` until the loop runs.
    pub motion: Option<(Arc<Exhibit>, Film)>,
}

/// Dropping it ends the trial, and any server that the trial started.
pub struct Runner {
    pub study: Arc<Study>,
    /// In seconds.
    pub deadline: f64,
    pub transport: Transport,
    pub is_cut: bool,
    orders: Sender<Order>,
    progress: Arc<Mutex<Progress>>,
}

impl Runner {
    pub fn start(study: Arc<Study>, target: Target, policy: Policy) -> Self {
        let sample_time = study.plant.sample_time;
        let progress = Arc::new(Mutex::new(Progress {
            phase: Phase::Starting("Making the keys"),
            server: String::new(),
            recording: Recording::new(sample_time),
            statistics: Statistics::default(),
            motion: None,
        }));
        let (orders, received) = mpsc::channel();
        let worker = Worker { study: study.clone(), orders: received, progress: progress.clone() };
        std::thread::spawn(move || {
            let ended = catch_unwind(AssertUnwindSafe(|| worker.run(target, policy)));
            lock(&worker.progress).phase = match ended {
                Ok(Ok(())) => Phase::Stopped,
                Ok(Err(cause)) => Phase::Failed(cause),
                Err(_) => Phase::Failed("the trial ended on a fault in Cipherloop".to_owned()),
            };
        });
        Self {
            study,
            deadline: policy.deadline.unwrap_or(sample_time),
            transport: policy.transport,
            is_cut: false,
            orders,
            progress,
        }
    }

    pub fn order(&mut self, order: Order) {
        match order {
            Order::Cut => self.is_cut = true,
            Order::Restore => self.is_cut = false,
            Order::Steer(_) | Order::Stop => {}
        }
        // A trial that has ended needs no orders.
        let _ = self.orders.send(order);
    }

    /// A copy, so that drawing never holds up a step.
    pub fn progress(&self) -> Progress {
        lock(&self.progress).clone()
    }

    pub fn is_over(&self) -> bool {
        matches!(lock(&self.progress).phase, Phase::Stopped | Phase::Failed(_))
    }
}

struct Worker {
    study: Arc<Study>,
    orders: Receiver<Order>,
    progress: Arc<Mutex<Progress>>,
}

impl Worker {
    fn run(&self, target: Target, policy: Policy) -> Result<(), String> {
        match target {
            Target::ThisComputer(budget) => {
                let (kit, server) = self.start_server(budget)?;
                lock(&self.progress).server = format!("{}, process {}", server.address, server.process_id());
                let ended = self.run_against(kit, &server.address, policy);
                lock(&self.progress).server = "Its process has ended".to_owned();
                ended
            }
            Target::Address { address, key } => {
                let kit = PlantKit::open(&key).map_err(|error| FileError::at(&key, error).to_string())?;
                lock(&self.progress).server = address.clone();
                self.run_against(kit, &address, policy)
            }
        }
    }

    fn start_server(&self, budget: MemoryBudget) -> Result<(PlantKit, LocalServer), String> {
        let blueprint = self.study.blueprint()?;
        // The gain is here once, and twice in the server while that reads it.
        budget.allow(3 * self.study.design.gain_bytes()).map_err(|error| error.to_string())?;
        let kit = Kit::generate(&blueprint).map_err(|error| error.to_string())?;
        lock(&self.progress).phase = Phase::Starting("Starting the server");
        let server = std::env::current_exe().and_then(|program| LocalServer::start(&program, &kit.server));
        Ok((kit.plant, server.map_err(|error| format!("the server did not start: {error}"))?))
    }

    fn run_against(&self, kit: PlantKit, address: &str, policy: Policy) -> Result<(), String> {
        let model = self.study.model_for(&kit.interface)?;
        lock(&self.progress).phase = Phase::Starting("Connecting");
        let mut plant = PlantLoop::connect(&kit, address, policy.transport).map_err(|error| error.to_string())?;
        plant.set_deadline(policy.deadline.unwrap_or(kit.interface.sample_time));
        plant.set_on_miss(policy.on_miss);
        let exhibit = Arc::new(self.study.exhibit()?);
        // A real link runs in real time, whatever speed would suit the plant.
        let span = lock(&self.progress).recording.span;
        lock(&self.progress).motion = Some((exhibit.clone(), Film::new(model.scenario.sample_time, span)));
        let mut steering = Steering::default();
        let mut trial = Trial::new(plant, &Arc::new(exhibit.staging.steered(&steering)));
        lock(&self.progress).phase = Phase::Running;
        loop {
            match self.orders.try_recv() {
                Ok(Order::Cut) => trial.plant.cut(),
                Ok(Order::Restore) => trial.plant.restore(),
                Ok(Order::Steer(new)) => {
                    trial.simulated_plant.steer(&Arc::new(exhibit.staging.steered(&new)));
                    steering = new;
                }
                Ok(Order::Stop) | Err(TryRecvError::Disconnected) => return Ok(()),
                Err(TryRecvError::Empty) if trial.time_to_next_step().is_zero() => {
                    self.step(&mut trial, steering.push)?;
                }
                // On Windows a sleep ends on time, and a wait on a channel only at the next tick of a coarse timer.
                Err(TryRecvError::Empty) => std::thread::sleep(trial.time_to_next_step().min(LONGEST_SLEEP)),
            }
        }
    }

    fn step(&self, trial: &mut Trial, push: f64) -> Result<(), String> {
        let trial_step = trial.step();
        let mut progress = lock(&self.progress);
        progress.statistics.clone_from(trial.plant.statistics());
        let mut ending = None;
        if let Some((exhibit, film)) = &mut progress.motion {
            let moment = Moment {
                step: trial_step.step,
                values: exhibit.staging.shown(&trial_step.state),
                references: trial_step.references,
                inputs: trial_step.inputs,
                push,
                is_held: trial_step.outcome.is_err(),
                ..Moment::default()
            };
            ending = exhibit.ending(&moment);
            film.push(moment, Vec::new);
        }
        progress.recording.push(trial_step.time, trial_step.outcome);
        if let Some(ending) = ending {
            return Err(ending.to_owned());
        }
        if trial.simulated_plant.has_diverged() { Err("the model diverged".to_owned()) } else { Ok(()) }
    }
}
