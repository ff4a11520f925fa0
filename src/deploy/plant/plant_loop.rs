//! The plant's loop: from readings to inputs through the server, or else a held step. It never waits past a deadline.

use super::connector::{ConnectError, Connector, Reconnection};
use super::hold::Hold;
use super::session::Session;
use super::statistics::Statistics;
use crate::control::{max_abs, norm};
use crate::deploy::transport::channel::LinkError;
use crate::deploy::{Interface, OnMiss, PlantKit};
use crate::design::encoder::{encode, overflows};
use crate::design::largest_decryption;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A connection is given up when a reply has been owed for this long, and for this many deadlines.
const LONGEST_SILENCE: Duration = Duration::from_secs(1);
const DEADLINES_OF_SILENCE: u32 = 3;
/// Keeps every sum of times in range.
const LONGEST_DEADLINE: Duration = Duration::from_secs(86_400);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Policy {
    /// In seconds. `None` for the sample time.
    pub deadline: Option<f64>,
    pub on_miss: OnMiss,
}

enum Link {
    Up(Box<Session>),
    /// `reconnect` is `None` until a thread has been started for it.
    Down {
        cause: String,
        reconnect: Option<Reconnection>,
    },
    /// On purpose, to show an outage.
    Cut,
}

pub struct PlantLoop {
    kit: Arc<PlantKit>,
    connector: Connector,
    link: Link,
    deadline: Duration,
    on_miss: OnMiss,
    /// z and u, in the user's units.
    memory: Vec<f64>,
    inputs: Vec<f64>,
    /// v and w, in the certificate's.
    signals: Vec<f64>,
    results: Vec<f64>,
    statistics: Statistics,
    /// How many steps in a row have been held.
    outage: u64,
    notice: Option<String>,
}

impl PlantLoop {
    pub fn connect(kit: PlantKit, address: &str, policy: Policy) -> Result<Self, ConnectError> {
        let kit = Arc::new(kit);
        let connector = Connector::new(kit.clone(), address)?;
        let session = connector.connect()?;
        let interface = &kit.interface;
        let deadline = Duration::try_from_secs_f64(policy.deadline.unwrap_or(interface.sample_time));
        Ok(Self {
            connector,
            link: Link::Up(Box::new(session)),
            deadline: deadline.unwrap_or(LONGEST_DEADLINE).min(LONGEST_DEADLINE),
            on_miss: policy.on_miss,
            memory: vec![0.0; interface.memory],
            signals: vec![0.0; kit.header.shape.signals],
            results: vec![0.0; kit.header.shape.results],
            inputs: vec![0.0; interface.inputs],
            statistics: Statistics::default(),
            outage: 0,
            notice: None,
            kit,
        })
    }

    pub fn interface(&self) -> &Interface {
        &self.kit.interface
    }

    /// What to apply after the latest step, held or not.
    pub fn inputs(&self) -> &[f64] {
        &self.inputs
    }

    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// One step on the readings m and then r, in the user's units. It gives the time that it took, or why it was held.
    pub fn step(&mut self, readings: &[f64]) -> Result<Duration, Hold> {
        let outcome = self.attempt(readings);
        self.conclude(&outcome);
        outcome
    }

    /// A step that is held before it has any readings.
    pub fn hold(&mut self, cause: Hold) {
        self.conclude(&Err(cause));
    }

    /// A line about the latest step, if an outage began or ended there.
    pub fn take_notice(&mut self) -> Option<String> {
        self.notice.take()
    }

    /// Gets ready for the next step. Call it once the inputs are on their way.
    pub fn prepare(&mut self) {
        if let Link::Up(session) = &mut self.link {
            session.prepare();
        }
    }

    /// Closes the connection and makes no other, until [`Self::restore`].
    pub fn cut(&mut self) {
        self.link = Link::Cut;
    }

    pub fn restore(&mut self) {
        if matches!(self.link, Link::Cut) {
            self.go_down("it is being connected again".to_owned());
        }
    }

    fn attempt(&mut self, readings: &[f64]) -> Result<Duration, Hold> {
        let began = Instant::now();
        self.check(readings)?;
        self.gather(readings);
        let interface = &self.kit.interface;
        let size = norm(&self.signals);
        let peak = max_abs(&self.signals);
        let gamma1 = interface.law.gamma1(size, peak);
        if !size.is_finite() || overflows(self.kit.header.scheme.t(), encode(gamma1, peak)) {
            return Err(Hold::TooLarge);
        }
        let honest_limit = largest_decryption(interface.row_sum, gamma1 * peak, interface.error_bound);
        self.exchange(gamma1, honest_limit, began + self.deadline)?;
        let time = began.elapsed();
        if time > self.deadline {
            return Err(Hold::Late);
        }
        self.accept()?;
        Ok(time)
    }

    fn check(&self, readings: &[f64]) -> Result<(), Hold> {
        let expected = self.kit.interface.readings();
        if readings.len() != expected {
            let expected = crate::notation::count(expected, "number");
            return Err(Hold::BadLine(format!("{expected} expected, and {} found", readings.len())));
        }
        match readings.iter().position(|reading| !reading.is_finite()) {
            Some(index) => Err(Hold::BadLine(format!("number {} is not finite", index + 1))),
            None => Ok(()),
        }
    }

    /// v = [m; z; r], in the certificate's units.
    fn gather(&mut self, readings: &[f64]) {
        let (measured, references) = readings.split_at(self.kit.interface.measured);
        self.signals.clear();
        for part in [measured, &self.memory, references] {
            self.signals.extend_from_slice(part);
        }
        self.kit.interface.units.scale_signals(&mut self.signals);
    }

    /// Takes u and z(k+1) from w. Nothing else ever changes z.
    fn accept(&mut self) -> Result<(), Hold> {
        let units = &self.kit.interface.units;
        if !self.results.iter().zip(&units.results).all(|(result, unit)| (result * unit).is_finite()) {
            return Err(Hold::TooLarge);
        }
        units.scatter(&self.results, &mut self.inputs, &mut self.memory);
        Ok(())
    }

    /// From the signals to the results, through the server.
    fn exchange(&mut self, gamma1: f64, honest_limit: f64, deadline: Instant) -> Result<(), Hold> {
        self.take_up_new_connection();
        let session = match &mut self.link {
            Link::Up(session) => session,
            Link::Down { cause, .. } => return Err(Hold::LinkDown(cause.clone())),
            Link::Cut => return Err(Hold::LinkDown("it has been cut".to_owned())),
        };
        let is_plausible = session.exchange(gamma1, &self.signals, deadline).map(|plant_side| {
            plant_side.decode(&mut self.results);
            plant_side.decrypted().iter().all(|result| result.abs() as f64 <= honest_limit)
        });
        self.statistics.bytes += session.channel.take_bytes_moved();
        let is_patient = session.silence() < LONGEST_SILENCE.max(DEADLINES_OF_SILENCE * self.deadline);
        match is_plausible {
            Ok(true) => Ok(()),
            // The connection goes on as if nothing had happened: a refusal would tell the server about the key.
            Ok(false) => Err(Hold::Implausible),
            Err(LinkError::TimedOut) if is_patient => Err(Hold::Late),
            Err(error) => {
                self.go_down(error.to_string());
                Err(error.into())
            }
        }
    }

    fn go_down(&mut self, cause: String) {
        self.link = Link::Down { cause, reconnect: self.connector.reconnect().ok() };
    }

    fn take_up_new_connection(&mut self) {
        match &mut self.link {
            Link::Down { reconnect: Some(reconnect), .. } => {
                if let Some(session) = reconnect.take() {
                    self.link = Link::Up(Box::new(session));
                }
            }
            Link::Down { reconnect, .. } => *reconnect = self.connector.reconnect().ok(),
            Link::Up(_) | Link::Cut => {}
        }
    }

    fn conclude(&mut self, outcome: &Result<Duration, Hold>) {
        let step = self.statistics.steps;
        self.statistics.record(outcome);
        self.notice = match (outcome, self.outage) {
            (Err(cause), 0) => Some(format!("step {step} is held: {cause}")),
            (Ok(_), held @ 1..) => {
                Some(format!("step {step} is good again, after {}", crate::notation::count(held as usize, "step")))
            }
            _ => None,
        };
        self.outage = if outcome.is_ok() { 0 } else { self.outage + 1 };
        if outcome.is_err() && self.on_miss == OnMiss::Zero {
            self.inputs.fill(0.0);
        }
    }
}
