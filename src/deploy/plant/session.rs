//! The plant side's end of one connection.
//!
//! At most one request is ever unanswered, so a reply can only be to that one. A reply that comes after its deadline is
//! read and thrown away before the next request is sent.

use crate::deploy::PlantKit;
use crate::deploy::kit::halves::system_generator;
use crate::deploy::transport::channel::{Channel, LinkError};
use crate::deploy::transport::messages::Messages;
use crate::party::{FreshDraws, PlantSide};
use std::io;
use std::time::{Duration, Instant};

#[derive(Clone, Copy, PartialEq)]
enum Turn {
    Ready,
    Awaiting {
        since: Instant,
    },
    /// The key has been used, and moves on before the next request.
    Answered,
}

pub struct Session {
    pub channel: Channel,
    plant_side: PlantSide,
    draws: FreshDraws,
    messages: Messages,
    turn: Turn,
}

impl Session {
    pub fn new(channel: Channel, kit: &PlantKit) -> io::Result<Self> {
        let header = &kit.header;
        Ok(Self {
            plant_side: kit.party(channel.connection()),
            draws: FreshDraws::new(&header.scheme, &mut system_generator()?),
            messages: Messages::new(&header.scheme, header.shape),
            turn: Turn::Ready,
            channel,
        })
    }

    /// Sends the signals and decrypts the reply. The plant side that it returns holds the results.
    pub fn exchange(&mut self, gamma1: f64, signals: &[f64], deadline: Instant) -> Result<&PlantSide, LinkError> {
        if matches!(self.turn, Turn::Awaiting { .. }) {
            self.await_reply(deadline)?;
        }
        self.prepare();
        self.send_request(gamma1, signals, deadline)?;
        self.await_reply(deadline)?;
        self.messages.unpack_reply()?;
        self.plant_side.decrypt(&self.messages.reply);
        Ok(&self.plant_side)
    }

    /// Does now what the next exchange would otherwise have to do first.
    pub fn prepare(&mut self) {
        if self.turn == Turn::Answered {
            self.plant_side.shift_key();
            self.turn = Turn::Ready;
        }
    }

    /// For how long a reply has been owed.
    pub fn silence(&self) -> Duration {
        if let Turn::Awaiting { since } = self.turn { since.elapsed() } else { Duration::ZERO }
    }

    fn send_request(&mut self, gamma1: f64, signals: &[f64], deadline: Instant) -> Result<(), LinkError> {
        let (seed, mut randomness) = self.draws.next_request();
        self.plant_side.encode(gamma1, signals);
        self.plant_side.encrypt(&mut randomness, &mut self.messages.request);
        self.messages.pack_request(seed);
        self.turn = Turn::Awaiting { since: Instant::now() };
        match self.channel.send(&self.messages.request_bytes, Some(deadline)) {
            // Half a request cannot be taken back.
            Err(LinkError::TimedOut) => Err(LinkError::Broken(io::Error::other("a request could not be sent in time"))),
            sent => sent,
        }
    }

    fn await_reply(&mut self, deadline: Instant) -> Result<(), LinkError> {
        self.channel.receive(&mut self.messages.reply_bytes, Some(deadline))?;
        self.turn = Turn::Answered;
        Ok(())
    }
}
