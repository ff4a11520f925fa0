//! The plant side's end of one TCP connection.
//!
//! Every step sends its request at once, whether or not earlier ones have been answered. Replies come in order, so those
//! to earlier steps are counted off and thrown away. A late reply therefore costs its own step alone.

use crate::deploy::PlantKit;
use crate::deploy::kit::halves::system_generator;
use crate::deploy::messages::ends::{Lengths, Sender};
use crate::deploy::transport::channel::{Channel, LinkError};
use crate::party::{Hold, PlantSide};
use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

pub struct Session {
    pub channel: Channel,
    pub sender: Sender,
    request: Vec<u8>,
    reply: Vec<u8>,
    /// When each request was sent that has no reply yet, the oldest first.
    unanswered: VecDeque<Instant>,
}

impl Session {
    pub fn open(mut channel: Channel, kit: &PlantKit, deadline: Instant) -> Result<Self, LinkError> {
        let sender = Sender::new(kit, channel.connection(), &mut system_generator()?);
        channel.send(&sender.opening(), Some(deadline))?;
        let lengths = Lengths::plain(&kit.header.scheme, kit.header.shape, kit.header.exchange());
        let request = vec![0; lengths.request];
        let reply = vec![0; lengths.reply];
        Ok(Self { channel, sender, request, reply, unanswered: VecDeque::new() })
    }

    /// Sends what the plant side has read, and waits for the reply to it.
    pub fn exchange(&mut self, plant_side: &mut PlantSide, deadline: Instant) -> Result<(), LinkError> {
        // Late replies are read first. Otherwise they could fill the buffers, and block both sides in sending.
        match self.receive_all(Instant::now()) {
            Ok(()) | Err(LinkError::TimedOut) => {}
            Err(error) => return Err(error),
        }
        self.sender.write_request(plant_side, &mut self.request);
        self.unanswered.push_back(Instant::now());
        match self.channel.send(&self.request, Some(deadline)) {
            // Half a request cannot be taken back.
            Err(LinkError::TimedOut) => Err(LinkError::Broken(io::Error::other("a request could not be sent in time"))),
            sent => sent.and_then(|()| self.receive_all(deadline)),
        }
    }

    /// Has the plant side decrypt the reply that [`Self::exchange`] got.
    pub fn read_reply(&mut self, plant_side: &mut PlantSide) -> Result<(), Hold> {
        self.sender.read_reply(plant_side, &self.reply)
    }

    /// For how long a reply has been owed.
    pub fn silence(&self) -> Duration {
        self.unanswered.front().map_or(Duration::ZERO, Instant::elapsed)
    }

    fn receive_all(&mut self, deadline: Instant) -> Result<(), LinkError> {
        while !self.unanswered.is_empty() {
            self.channel.receive(&mut self.reply, Some(deadline))?;
            self.unanswered.pop_front();
        }
        Ok(())
    }
}
