//! The plant's loop: from readings to inputs through the server, or else a held step. It never waits past a deadline.

use super::connector::{ConnectError, Connector, Reconnection};
use super::session::Session;
use super::statistics::Statistics;
use crate::deploy::PlantKit;
use crate::deploy::transport::channel::LinkError;
use crate::party::{Hold, Interface, OnMiss, PlantSide};
use std::time::{Duration, Instant};

/// A connection is given up when a reply has been owed for this long, and for this many deadlines.
const LONGEST_SILENCE: Duration = Duration::from_secs(1);
const DEADLINES_OF_SILENCE: u32 = 3;
/// Keeps every sum of times in range.
const LONGEST_DEADLINE: Duration = Duration::from_secs(86_400);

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
    plant_side: PlantSide,
    connector: Connector,
    link: Link,
    deadline: Duration,
    statistics: Statistics,
    /// How many steps in a row have been held.
    outage: u64,
    notice: Option<String>,
}

impl PlantLoop {
    /// The deadline starts as the sample time, and a held step keeps the last good inputs.
    pub fn connect(kit: &PlantKit, address: &str) -> Result<Self, ConnectError> {
        let connector = Connector::new(kit.header.clone(), address)?;
        let session = connector.connect()?;
        let mut plant = Self {
            plant_side: kit.plant_side(),
            connector,
            link: Link::Cut,
            deadline: LONGEST_DEADLINE,
            statistics: Statistics::default(),
            outage: 0,
            notice: None,
        };
        plant.set_deadline(kit.interface.sample_time);
        plant.go_up(session);
        Ok(plant)
    }

    /// Sets the longest wait for a reply, in seconds.
    pub fn set_deadline(&mut self, seconds: f64) {
        self.deadline = Duration::try_from_secs_f64(seconds).unwrap_or(LONGEST_DEADLINE).min(LONGEST_DEADLINE);
    }

    pub fn set_on_miss(&mut self, on_miss: OnMiss) {
        self.plant_side.chain.on_miss = on_miss;
    }

    pub fn interface(&self) -> &Interface {
        &self.plant_side.chain.interface
    }

    /// What to apply after the latest step, held or not.
    pub fn inputs(&self) -> &[f64] {
        self.plant_side.chain.inputs()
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
        self.plant_side.read_nothing();
        self.send_cover_request(Instant::now());
        self.conclude(&Err(cause));
    }

    /// A line about the latest step, if an outage began or ended there.
    pub fn take_notice(&mut self) -> Option<String> {
        self.notice.take()
    }

    /// Gets ready for the next step. Call it once the inputs are on their way.
    pub fn prepare(&mut self) {
        if let Link::Up(session) = &mut self.link {
            session.prepare(&mut self.plant_side);
        }
    }

    /// Closes the connection and makes no other, until [`Self::restore`].
    #[cfg(any(feature = "gui", test))]
    pub fn cut(&mut self) {
        self.link = Link::Cut;
    }

    #[cfg(any(feature = "gui", test))]
    pub fn restore(&mut self) {
        if matches!(self.link, Link::Cut) {
            self.go_down("it is being connected again".to_owned());
        }
    }

    fn attempt(&mut self, readings: &[f64]) -> Result<Duration, Hold> {
        let began = Instant::now();
        self.plant_side.read(readings).inspect_err(|_| self.send_cover_request(began))?;
        self.exchange(began + self.deadline).inspect_err(|_| self.plant_side.hold())?;
        let time = began.elapsed();
        // After a refused reply the connection goes on as usual, since a refusal would tell the server about the key.
        self.plant_side.apply()?;
        Ok(time.min(self.deadline))
    }

    /// A missing request would show the server that a sensor has failed. The reply to this one is never applied.
    fn send_cover_request(&mut self, began: Instant) {
        let _ = self.exchange(began + self.deadline);
    }

    /// Sends the request, and has the reply decrypted by the deadline.
    fn exchange(&mut self, deadline: Instant) -> Result<(), Hold> {
        self.take_up_new_connection();
        let session = match &mut self.link {
            Link::Up(session) => session,
            Link::Down { cause, .. } => return Err(Hold::LinkDown(cause.clone())),
            Link::Cut => return Err(Hold::LinkDown("it has been cut".to_owned())),
        };
        let outcome = session.exchange(&mut self.plant_side, deadline);
        self.statistics.bytes += session.channel.take_bytes_moved();
        let is_patient = session.silence() < LONGEST_SILENCE.max(DEADLINES_OF_SILENCE * self.deadline);
        match outcome {
            Ok(()) if Instant::now() > deadline => Err(Hold::Late),
            Ok(()) => Ok(()),
            Err(LinkError::TimedOut) if is_patient => Err(Hold::Late),
            Err(error) => {
                self.go_down(error.to_string());
                Err(error.into())
            }
        }
    }

    fn go_up(&mut self, mut session: Session) {
        if let Some(schedule) = session.schedule.take() {
            self.plant_side.follow(schedule);
        }
        self.link = Link::Up(Box::new(session));
    }

    fn go_down(&mut self, cause: String) {
        self.link = Link::Down { cause, reconnect: self.connector.reconnect().ok() };
    }

    fn take_up_new_connection(&mut self) {
        match &mut self.link {
            Link::Down { reconnect: Some(reconnect), .. } => {
                if let Some(session) = reconnect.take() {
                    self.go_up(session);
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
    }
}
