//! The plant's loop: from readings to inputs through the server, or else a held step. It never waits past a deadline.

use super::connector::ConnectError;
use super::statistics::Statistics;
use super::tcp_link::TcpLink;
use super::udp_link::UdpLink;
use crate::deploy::{PlantKit, Transport};
use crate::party::{Hold, Interface, OnMiss, PlantSide};
use std::time::{Duration, Instant};

/// Keeps every sum of times in range.
const LONGEST_DEADLINE: Duration = Duration::from_secs(86_400);

enum Link {
    Tcp(TcpLink),
    Udp(Box<UdpLink>),
}

pub struct PlantLoop {
    plant_side: PlantSide,
    link: Link,
    /// On purpose, to show an outage.
    is_cut: bool,
    deadline: Duration,
    statistics: Statistics,
    /// How many steps in a row have been held.
    outage: u64,
    notice: Option<String>,
}

impl PlantLoop {
    /// The deadline starts as the sample time, and a held step keeps the last good inputs.
    pub fn connect(kit: &PlantKit, address: &str, transport: Transport) -> Result<Self, ConnectError> {
        let link = match transport {
            Transport::Tcp => Link::Tcp(TcpLink::connect(kit, address)?),
            Transport::Udp => Link::Udp(Box::new(UdpLink::connect(kit, address)?)),
        };
        let mut plant = Self {
            plant_side: kit.plant_side(),
            link,
            is_cut: false,
            deadline: LONGEST_DEADLINE,
            statistics: Statistics::default(),
            outage: 0,
            notice: None,
        };
        plant.set_deadline(kit.interface.sample_time);
        plant.prepare();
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

    /// One step on readings that may have failed to be read. It says whether the step was good.
    pub fn step_or_hold(&mut self, readings: Result<&[f64], Hold>) -> bool {
        match readings {
            Ok(readings) => self.step(readings).is_ok(),
            Err(cause) => {
                self.hold(cause);
                false
            }
        }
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

    /// Does the slow part of the next step. Call it once the inputs are on their way.
    pub fn prepare(&mut self) {
        match &mut self.link {
            Link::Tcp(link) => link.prepare(&mut self.plant_side),
            Link::Udp(link) => link.prepare(),
        }
    }

    /// Closes any connection and sends nothing, until [`Self::restore`].
    #[cfg(any(feature = "gui", test))]
    pub fn cut(&mut self) {
        self.is_cut = true;
        if let Link::Tcp(link) = &mut self.link {
            link.close();
        }
    }

    #[cfg(any(feature = "gui", test))]
    pub fn restore(&mut self) {
        self.is_cut = false;
    }

    fn attempt(&mut self, readings: &[f64]) -> Result<Duration, Hold> {
        let began = Instant::now();
        self.plant_side.read(readings).inspect_err(|_| self.send_cover_request(began))?;
        self.exchange(began).inspect_err(|_| self.plant_side.hold())?;
        let time = began.elapsed();
        // After a refused reply the connection goes on as usual, since a refusal would tell the server about the key.
        self.plant_side.apply()?;
        Ok(time.min(self.deadline))
    }

    /// A missing request would show the server that a sensor has failed. The reply to this one is never applied.
    fn send_cover_request(&mut self, began: Instant) {
        let _ = self.exchange(began);
    }

    /// Sends the request, and has the reply decrypted by the deadline.
    fn exchange(&mut self, began: Instant) -> Result<(), Hold> {
        if self.is_cut {
            return Err(Hold::LinkDown("it has been cut".to_owned()));
        }
        let bytes = &mut self.statistics.bytes;
        match &mut self.link {
            Link::Tcp(link) => link.exchange(&mut self.plant_side, began, self.deadline, bytes)?,
            Link::Udp(link) => link.exchange(&mut self.plant_side, began, self.deadline, bytes)?,
        }
        if began.elapsed() > self.deadline { Err(Hold::Late) } else { Ok(()) }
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
