//! The two ends of a kit's exchange, whichever it is, for messages that arrive in order.

use super::full::{self, FullResponder, FullSender};
use super::short::{self, ShortResponder, ShortSender};
use crate::deploy::{PlantKit, ServerKit};
use crate::lwe::{Exchange, Scheme, SessionId, Shape};
use crate::party::{Hold, PlantSide, RequestId};
use rand::Rng;

/// The bytes of a step's two messages.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lengths {
    pub request: usize,
    pub reply: usize,
}

impl Lengths {
    /// Before a transport adds its own.
    pub fn plain(scheme: &Scheme, shape: Shape, exchange: Exchange) -> Self {
        match exchange {
            Exchange::Full => {
                Self { request: full::request_length(scheme, shape), reply: full::reply_length(scheme, shape) }
            }
            Exchange::Short => {
                Self { request: short::request_length(scheme, shape), reply: short::reply_length(shape) }
            }
        }
    }

    /// Both messages together, as "186 bytes".
    pub fn in_words(self) -> String {
        crate::notation::bytes((self.request + self.reply) as f64)
    }
}

impl PlantKit {
    /// A new session. `None` for a kit with the full exchange.
    pub fn short_sender(&self, generator: &mut impl Rng) -> Option<ShortSender> {
        Some(ShortSender { q: self.header.scheme.q(), session: self.short_session(generator)? })
    }
}

impl ServerKit {
    /// `None` for a kit with the full exchange.
    pub fn short_responder(&self) -> Option<ShortResponder> {
        Some(ShortResponder { q: self.header.scheme.q(), server: self.short_server()? })
    }
}

pub enum Sender {
    Full(Box<FullSender>),
    Short(Box<ShortSender>),
}

impl Sender {
    /// `connection` is the same at both ends, and never the same twice.
    pub fn new(kit: &PlantKit, connection: [u8; 32], generator: &mut impl Rng) -> Self {
        match kit.short_sender(generator) {
            Some(sender) => Self::Short(Box::new(sender)),
            None => Self::Full(Box::new(FullSender::new(&kit.header, connection, generator))),
        }
    }

    /// What the server must be told before the first request.
    pub fn opening(&self) -> Vec<u8> {
        match self {
            Self::Full(_) => vec![0],
            Self::Short(sender) => sender.session.next_request().session.0.to_vec(),
        }
    }

    /// Does now what the next request would otherwise have to do first. Call it only once the step has ended.
    pub fn prepare(&mut self, plant_side: &mut PlantSide) {
        match self {
            Self::Full(sender) => sender.prepare(plant_side),
            Self::Short(sender) => sender.session.prepare(),
        }
    }

    /// Encrypts what the plant side has read.
    pub fn write_request(&mut self, plant_side: &mut PlantSide, bytes: &mut [u8]) {
        match self {
            Self::Full(sender) => sender.write_request(plant_side, bytes),
            Self::Short(sender) => {
                sender.write_request(plant_side, bytes);
            }
        }
    }

    /// Has the plant side decrypt the reply to the latest request.
    pub fn read_reply(&mut self, plant_side: &mut PlantSide, bytes: &[u8]) -> Result<(), Hold> {
        match self {
            Self::Full(sender) => sender.read_reply(plant_side, bytes),
            Self::Short(sender) => sender.read_reply(plant_side, bytes),
        }
    }
}

pub enum Responder {
    Full(Box<FullResponder>),
    Short { responder: Box<ShortResponder>, next: RequestId },
}

impl Responder {
    /// The length of [`Sender::opening`].
    pub fn opening_length(exchange: Exchange) -> usize {
        match exchange {
            Exchange::Full => 1,
            Exchange::Short => size_of::<SessionId>(),
        }
    }

    /// `None` if the opening is not one for this kit's exchange.
    pub fn new(kit: &ServerKit, connection: [u8; 32], opening: &[u8]) -> Option<Self> {
        if let Some(server) = kit.full_server(connection) {
            return Some(Self::Full(Box::new(FullResponder::new(server))));
        }
        let next = RequestId { session: SessionId(opening.try_into().ok()?), step: 0 };
        Some(Self::Short { responder: Box::new(kit.short_responder()?), next })
    }

    /// Does now what the next answer would otherwise have to do first.
    pub fn prepare(&mut self) {
        match self {
            Self::Full(responder) => responder.prepare(),
            Self::Short { responder, next } => responder.server.prepare(*next),
        }
    }

    /// `None` if the request holds a word that is not below q.
    pub fn answer(&mut self, request: &[u8], reply: &mut [u8]) -> Option<()> {
        match self {
            Self::Full(responder) => responder.answer(request, reply),
            Self::Short { responder, next } => {
                let id = *next;
                *next = id.next();
                responder.answer(id, request, reply)
            }
        }
    }
}
