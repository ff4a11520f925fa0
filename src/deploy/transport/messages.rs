//! A step's two messages as bytes. A request is the seed of its masks and then its bodies; a reply is its words.

use super::channel::{LinkError, sealed_length};
use crate::deploy::kit::words;
use crate::lwe::{Modulus, Residue, Sampler, Scheme, Shape};
use crate::party::{MaskSeed, Reply, Request};

const SEED_BYTES: usize = size_of::<MaskSeed>();

/// Both messages, each beside its bytes. They are made once for a connection, so a step allocates nothing.
pub struct Messages {
    q: Modulus,
    sampler: Sampler,
    pub request: Request,
    pub request_bytes: Vec<u8>,
    pub reply: Reply,
    pub reply_bytes: Vec<u8>,
}

impl Messages {
    pub fn new(scheme: &Scheme, shape: Shape) -> Self {
        let q = scheme.q();
        let request = Request::blank(scheme, shape);
        let request_bytes = vec![0; request_length(scheme, shape)];
        let reply = Reply::blank(scheme, shape);
        let reply_bytes = vec![0; reply_length(scheme, shape)];
        Self { q, sampler: Sampler::new(scheme), request, request_bytes, reply, reply_bytes }
    }

    pub fn pack_request(&mut self, seed: MaskSeed) {
        let (seed_bytes, bodies) = self.request_bytes.split_at_mut(SEED_BYTES);
        seed_bytes.copy_from_slice(&seed.0);
        words::pack(self.q, self.request.bodies(), bodies);
    }

    pub fn unpack_request(&mut self) -> Result<(), LinkError> {
        let (seed, bodies) = self.request_bytes.split_first_chunk().ok_or(LinkError::Malformed)?;
        unpack_into(self.q, bodies, self.request.bodies_mut())?;
        self.request.redraw_masks(&self.sampler, MaskSeed(*seed));
        Ok(())
    }

    pub fn pack_reply(&mut self) {
        words::pack(self.q, self.reply.words(), &mut self.reply_bytes);
    }

    pub fn unpack_reply(&mut self) -> Result<(), LinkError> {
        unpack_into(self.q, &self.reply_bytes, self.reply.words_mut())
    }
}

fn unpack_into<'a>(q: Modulus, bytes: &[u8], places: impl Iterator<Item = &'a mut Residue>) -> Result<(), LinkError> {
    let mut words = words::unpack(q, bytes).ok_or(LinkError::Malformed)?;
    places.for_each(|place| *place = words.next().unwrap_or(0));
    Ok(())
}

/// The bytes that one step puts on the wire, without TCP's own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Traffic {
    pub request: usize,
    pub reply: usize,
}

impl Traffic {
    pub fn of(scheme: &Scheme, shape: Shape) -> Self {
        Self {
            request: sealed_length(request_length(scheme, shape)),
            reply: sealed_length(reply_length(scheme, shape)),
        }
    }

    /// Both messages together, as "28.8 kB".
    pub fn in_words(self) -> String {
        crate::notation::bytes((self.request + self.reply) as f64)
    }
}

fn request_length(scheme: &Scheme, shape: Shape) -> usize {
    SEED_BYTES + scheme.request_words(shape) * words::width(scheme.q())
}

fn reply_length(scheme: &Scheme, shape: Shape) -> usize {
    scheme.reply_words(shape) * words::width(scheme.q())
}
