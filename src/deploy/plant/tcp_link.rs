//! The plant side's link over TCP: one connection after another.

use super::connector::{ConnectError, Connector, Reconnection};
use super::session::Session;
use crate::deploy::PlantKit;
use crate::deploy::transport::channel::LinkError;
use crate::party::{Hold, PlantSide};
use std::time::{Duration, Instant};

/// A connection is given up when a reply has been owed for this long, and for this many deadlines.
const LONGEST_SILENCE: Duration = Duration::from_secs(1);
const DEADLINES_OF_SILENCE: u32 = 3;

enum State {
    Up(Box<Session>),
    /// `reconnection` is `None` until a thread has been started for it.
    Down {
        cause: String,
        reconnection: Option<Reconnection>,
    },
}

pub struct TcpLink {
    connector: Connector,
    state: State,
}

impl TcpLink {
    pub fn connect(kit: &PlantKit, address: &str) -> Result<Self, ConnectError> {
        let connector = Connector::new(kit, address)?;
        Ok(Self { state: State::Up(Box::new(connector.connect()?)), connector })
    }

    /// Sends the request, and has its reply decrypted. It adds the bytes that it moves to `bytes`.
    pub fn exchange(
        &mut self,
        plant_side: &mut PlantSide,
        began: Instant,
        deadline: Duration,
        bytes: &mut u64,
    ) -> Result<(), Hold> {
        self.take_up_new_connection();
        let session = match &mut self.state {
            State::Up(session) => session,
            State::Down { cause, .. } => return Err(Hold::LinkDown(cause.clone())),
        };
        let outcome = session.exchange(plant_side, began + deadline);
        *bytes += session.channel.take_bytes_moved();
        let is_patient = session.silence() < LONGEST_SILENCE.max(DEADLINES_OF_SILENCE * deadline);
        match outcome {
            Ok(()) => session.read_reply(plant_side),
            Err(LinkError::TimedOut) if is_patient => Err(Hold::Late),
            Err(error) => {
                self.state = State::Down { cause: error.to_string(), reconnection: self.connector.reconnect().ok() };
                Err(error.into())
            }
        }
    }

    pub fn prepare(&mut self, plant_side: &mut PlantSide) {
        if let State::Up(session) = &mut self.state {
            session.sender.prepare(plant_side);
        }
    }

    /// Closes the connection. The next exchange begins to make another.
    #[cfg(any(feature = "gui", test))]
    pub fn close(&mut self) {
        self.state = State::Down { cause: "it is being connected again".to_owned(), reconnection: None };
    }

    fn take_up_new_connection(&mut self) {
        match &mut self.state {
            State::Down { reconnection: Some(reconnection), .. } => {
                if let Some(session) = reconnection.take() {
                    self.state = State::Up(Box::new(session));
                }
            }
            State::Down { reconnection, .. } => *reconnection = self.connector.reconnect().ok(),
            State::Up(_) => {}
        }
    }
}
