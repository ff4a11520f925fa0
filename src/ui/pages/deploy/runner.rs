//! The thread that runs a trial in real time, and what the page sees of it.

use crate::control::spectral_radius;
use crate::deploy::{Kit, LocalServer, PlantKit, PlantLoop, RUNAWAY, Recording, Statistics, Transport, Trial};
use crate::notation::number;
use crate::party::OnMiss;
use crate::project::{FileError, Study};
use crate::sim::MemoryBudget;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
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

#[derive(Clone, Copy)]
pub enum Order {
    Cut,
    Restore,
    Push,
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

fn lock(progress: &Mutex<Progress>) -> MutexGuard<'_, Progress> {
    progress.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Runner {
    pub fn start(study: Arc<Study>, target: Target, policy: Policy) -> Self {
        let sample_time = study.plant.sample_time;
        let progress = Arc::new(Mutex::new(Progress {
            phase: Phase::Starting("Making the keys"),
            server: String::new(),
            recording: Recording::new(sample_time),
            statistics: Statistics::default(),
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
            Order::Push | Order::Stop => {}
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
        let mut trial = Trial::new(plant, &model);
        lock(&self.progress).phase = Phase::Running;
        loop {
            match self.orders.try_recv() {
                Ok(Order::Cut) => trial.plant.cut(),
                Ok(Order::Restore) => trial.plant.restore(),
                Ok(Order::Push) => trial.simulated_plant.push(),
                Ok(Order::Stop) | Err(TryRecvError::Disconnected) => return Ok(()),
                Err(TryRecvError::Empty) if trial.time_to_next_step().is_zero() => self.step(&mut trial)?,
                // On Windows a sleep ends on time, and a wait on a channel only at the next tick of a coarse timer.
                Err(TryRecvError::Empty) => std::thread::sleep(trial.time_to_next_step().min(LONGEST_SLEEP)),
            }
        }
    }

    fn step(&self, trial: &mut Trial) -> Result<(), String> {
        let trial_step = trial.step();
        let mut progress = lock(&self.progress);
        progress.recording.push(trial_step);
        progress.statistics.clone_from(trial.plant.statistics());
        // A stable plant can also grow manyfold, when a load meets it at rest.
        let is_unstable = spectral_radius(&self.study.plant.poles) > 1.0;
        if is_unstable && progress.recording.has_run_away() {
            let times = number(RUNAWAY);
            return Err(format!(
                "the plant ran away: while the input was held, its state grew to {times} times its usual size"
            ));
        }
        if trial.simulated_plant.has_diverged() { Err("the model diverged".to_owned()) } else { Ok(()) }
    }
}
