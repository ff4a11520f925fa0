//! The full exchange as bytes. A request is the seed of its masks and then its bodies; a reply is its words.

use crate::deploy::kit::header::KitHeader;
use crate::deploy::kit::words;
use crate::lwe::{KeySchedule, Modulus, Residue, Sampler, Scheme, Shape};
use crate::party::{FreshDraws, Hold, MaskSeed, PlantSide, Reply, Request, Server};
use rand::Rng;

const SEED_BYTES: usize = size_of::<MaskSeed>();

pub fn request_length(scheme: &Scheme, shape: Shape) -> usize {
    SEED_BYTES + scheme.request_words(shape) * words::width(scheme.q())
}

pub fn reply_length(scheme: &Scheme, shape: Shape) -> usize {
    scheme.reply_words(shape) * words::width(scheme.q())
}

/// The plant side's end of one connection.
pub struct FullSender {
    q: Modulus,
    draws: FreshDraws,
    /// This connection's key shifts, until the plant side takes them.
    schedule: Option<KeySchedule>,
    is_key_used: bool,
    request: Request,
    reply: Reply,
}

impl FullSender {
    pub fn new(header: &KitHeader, connection: [u8; 32], generator: &mut impl Rng) -> Self {
        let KitHeader { scheme, shape, .. } = header;
        Self {
            q: scheme.q(),
            draws: FreshDraws::new(scheme, generator),
            schedule: header.schedule(connection),
            is_key_used: false,
            request: Request::blank(scheme, *shape),
            reply: Reply::blank(scheme, *shape),
        }
    }

    /// Moves the plant side to the next request's key.
    pub fn prepare(&mut self, plant_side: &mut PlantSide) {
        if let Some(schedule) = self.schedule.take() {
            plant_side.follow(schedule);
        }
        if std::mem::take(&mut self.is_key_used) {
            plant_side.shift_key();
        }
    }

    pub fn write_request(&mut self, plant_side: &mut PlantSide, bytes: &mut [u8]) {
        self.prepare(plant_side);
        let (seed, mut randomness) = self.draws.next_request();
        plant_side.encrypt(&mut randomness, &mut self.request);
        self.is_key_used = true;
        let (seed_bytes, bodies) = bytes.split_at_mut(SEED_BYTES);
        seed_bytes.copy_from_slice(&seed.0);
        words::pack(self.q, self.request.bodies(), bodies);
    }

    pub fn read_reply(&mut self, plant_side: &mut PlantSide, bytes: &[u8]) -> Result<(), Hold> {
        unpack_into(self.q, bytes, self.reply.words_mut()).ok_or(Hold::Implausible)?;
        plant_side.decrypt(&self.reply);
        Ok(())
    }
}

/// The server's end of one connection.
pub struct FullResponder {
    server: Server,
    sampler: Sampler,
    has_answered: bool,
    request: Request,
    reply: Reply,
}

impl FullResponder {
    pub fn new(server: Server) -> Self {
        let scheme = server.gain().scheme();
        let shape = server.gain().shape();
        Self {
            sampler: Sampler::new(scheme),
            has_answered: false,
            request: Request::blank(scheme, shape),
            reply: Reply::blank(scheme, shape),
            server,
        }
    }

    /// Moves to the next request's key.
    pub fn prepare(&mut self) {
        if std::mem::take(&mut self.has_answered) {
            self.server.follow_key();
        }
    }

    /// `None` if the request holds a word that is not below q.
    pub fn answer(&mut self, request: &[u8], reply: &mut [u8]) -> Option<()> {
        self.prepare();
        let q = self.server.gain().scheme().q();
        let (seed, bodies) = request.split_first_chunk()?;
        unpack_into(q, bodies, self.request.bodies_mut())?;
        self.request.redraw_masks(&self.sampler, MaskSeed(*seed));
        self.server.multiply(&self.request, &mut self.reply);
        self.has_answered = true;
        words::pack(q, self.reply.words(), reply);
        Some(())
    }
}

fn unpack_into<'a>(q: Modulus, bytes: &[u8], places: impl Iterator<Item = &'a mut Residue>) -> Option<()> {
    let mut words = words::unpack(q, bytes)?;
    places.for_each(|place| *place = words.next().unwrap_or(0));
    Some(())
}
