//! The plant side's end of one connection.
//!
//! At most one request is ever unanswered, so a reply can only be to that one. A reply that comes after its deadline is
//! read and thrown away before the next request is sent.

use crate::deploy::kit::halves::{KitHeader, system_generator};
use crate::deploy::transport::channel::{Channel, LinkError};
use crate::deploy::transport::messages::Messages;
use crate::lwe::KeySchedule;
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
    /// This connection's key shifts, until the plant side takes them.
    pub schedule: Option<KeySchedule>,
    draws: FreshDraws,
    messages: Messages,
    turn: Turn,
}

impl Session {
    pub fn new(channel: Channel, header: &KitHeader) -> io::Result<Self> {
        Ok(Self {
            schedule: header.schedule(channel.connection()),
            draws: FreshDraws::new(&header.scheme, &mut system_generator()?),
            messages: Messages::new(&header.scheme, header.shape),
            turn: Turn::Ready,
            channel,
        })
    }

    /// Sends what the plant side has read, and has it decrypt the reply.
    pub fn exchange(&mut self, plant_side: &mut PlantSide, deadline: Instant) -> Result<(), LinkError> {
        if matches!(self.turn, Turn::Awaiting { .. }) {
            self.await_reply(deadline)?;
        }
        self.prepare(plant_side);
        self.send_request(plant_side, deadline)?;
        self.await_reply(deadline)?;
        self.messages.unpack_reply()?;
        plant_side.decrypt(&self.messages.reply);
        Ok(())
    }

    /// Does now what the next exchange would otherwise have to do first.
    pub fn prepare(&mut self, plant_side: &mut PlantSide) {
        if self.turn == Turn::Answered {
            plant_side.shift_key();
            self.turn = Turn::Ready;
        }
    }

    /// For how long a reply has been owed.
    pub fn silence(&self) -> Duration {
        if let Turn::Awaiting { since } = self.turn { since.elapsed() } else { Duration::ZERO }
    }

    fn send_request(&mut self, plant_side: &mut PlantSide, deadline: Instant) -> Result<(), LinkError> {
        let (seed, mut randomness) = self.draws.next_request();

        plant_side.encrypt(&mut randomness, &mut self.messages.request);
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
