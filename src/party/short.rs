//! Each party's progress through the short exchange. A session is one start or connection of the plant side.

use crate::lwe::{
    GainRows, Hint, KeyMode, Plaintext, PreparedAnswer, PreparedRequest, Residue, SecretKey, SentRequest, SessionId,
    SessionSeed, ShiftSeed, ShortCipher, ShortProduct, ShortReply, Stream,
};
use rand::{Rng, RngExt};
use std::collections::VecDeque;
use std::sync::Arc;

/// A server keeps this many prepared steps: for each of eight sessions the next, and the last in case it is sent again.
const MOST_PREPARED: usize = 16;

/// Names one request among all that a kit ever makes. It decides the request's masks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RequestId {
    pub session: SessionId,
    pub step: u64,
}

impl RequestId {
    pub fn next(self) -> Self {
        Self { step: self.step + 1, ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShortRequest {
    pub id: RequestId,
    pub bodies: Vec<Residue>,
}

/// The plant side's session. Every request takes the next step's number, so no two have the same masks.
pub struct ShortSession {
    cipher: ShortCipher,
    seed: SessionSeed,
    noise: Stream,
    next: RequestId,
    prepared: Option<PreparedRequest>,
    /// The latest request, which alone can be answered.
    sent: Option<SentRequest>,
}

impl ShortSession {
    /// The session's identity and its noise come from `generator`. Outside a simulation, the operating system must
    /// have seeded it.
    pub fn new(key: SecretKey, hint: Arc<Hint>, keys: KeyMode, shared: ShiftSeed, generator: &mut impl Rng) -> Self {
        let next = RequestId { session: SessionId(generator.random()), step: 0 };
        Self {
            cipher: ShortCipher::new(key, hint, keys),
            seed: SessionSeed::new(shared, next.session),
            noise: Stream::new(generator.random(), 0),
            next,
            prepared: None,
            sent: None,
        }
    }

    pub fn next_request(&self) -> RequestId {
        self.next
    }

    /// Does the slow part of the next request, unless that has been done.
    pub fn prepare(&mut self) {
        self.prepared = Some(self.take_prepared());
    }

    fn take_prepared(&mut self) -> PreparedRequest {
        self.prepared.take().unwrap_or_else(|| self.cipher.prepare(self.seed, self.next.step, &mut self.noise))
    }

    pub(super) fn encrypt(&mut self, signals: &[Plaintext]) -> ShortRequest {
        let prepared = self.take_prepared();
        let (bodies, sent) = self.cipher.encrypt(prepared, signals);
        let id = self.next;
        self.next = id.next();
        self.sent = Some(sent);
        ShortRequest { id, bodies }
    }

    pub(super) fn decrypt(&self, reply: &ShortReply) -> Option<Vec<Plaintext>> {
        self.cipher.decrypt(self.sent.as_ref()?, reply)
    }
}

/// The controller. A reply depends on the request alone; what the server keeps only makes it quicker.
pub struct ShortServer {
    product: ShortProduct,
    shared: ShiftSeed,
    /// The oldest first.
    prepared: VecDeque<(RequestId, PreparedAnswer)>,
}

impl ShortServer {
    pub fn new(gain: Arc<GainRows>, keys: KeyMode, shared: ShiftSeed) -> Self {
        Self { product: ShortProduct::new(gain, keys), shared, prepared: VecDeque::new() }
    }

    /// Does the slow part of the answer to a request, unless that has been done.
    pub fn prepare(&mut self, id: RequestId) {
        self.place_of(id);
    }

    pub fn answer(&mut self, request: &ShortRequest) -> ShortReply {
        let place = self.place_of(request.id);
        let (_, prepared) = &self.prepared[place];
        self.product.answer(prepared, &request.bodies)
    }

    fn place_of(&mut self, id: RequestId) -> usize {
        if let Some(place) = self.prepared.iter().rposition(|(prepared_for, _)| *prepared_for == id) {
            return place;
        }
        // A fast loop must not push out the step that a slow one is waiting to use.
        self.prepared.retain(|(other, _)| other.session != id.session || other.step + 1 >= id.step);
        if self.prepared.len() == MOST_PREPARED {
            self.prepared.pop_front();
        }
        self.prepared.push_back((id, self.product.prepare(SessionSeed::new(self.shared, id.session), id.step)));
        self.prepared.len() - 1
    }
}
