//! The short exchange as bytes. A request is its bodies; a reply is its sums and then its tag, in 16 bytes each.

use crate::deploy::kit::words;
use crate::lwe::{Modulus, Scheme, Shape, ShortReply};
use crate::party::{Hold, PlantSide, RequestId, ShortRequest, ShortServer, ShortSession};

const NUMBER_BYTES: usize = size_of::<i128>();

pub fn request_length(scheme: &Scheme, shape: Shape) -> usize {
    shape.signals * words::width(scheme.q())
}

pub fn reply_length(shape: Shape) -> usize {
    (shape.results + 1) * NUMBER_BYTES
}

/// The plant side's end of one session.
pub struct ShortSender {
    pub q: Modulus,
    pub session: ShortSession,
}

impl ShortSender {
    pub fn write_request(&mut self, plant_side: &PlantSide, bytes: &mut [u8]) -> RequestId {
        let ShortRequest { id, bodies } = plant_side.encrypt_short(&mut self.session);
        words::pack(self.q, bodies.into_iter(), bytes);
        id
    }

    pub fn read_reply(&self, plant_side: &mut PlantSide, bytes: &[u8]) -> Result<(), Hold> {
        let (tag, sums) = bytes.as_chunks().0.split_last().ok_or(Hold::WrongReply)?;
        let sums = sums.iter().copied().map(i128::from_le_bytes).collect();
        plant_side.decrypt_short(&self.session, &ShortReply { sums, tag: u128::from_le_bytes(*tag) })
    }
}

/// The server's end of any number of sessions.
pub struct ShortResponder {
    pub q: Modulus,
    pub server: ShortServer,
}

impl ShortResponder {
    /// `None` if the request holds a word that is not below q.
    pub fn answer(&mut self, id: RequestId, request: &[u8], reply: &mut [u8]) -> Option<()> {
        let bodies = words::unpack(self.q, request)?.collect();
        let ShortReply { sums, tag } = self.server.answer(&ShortRequest { id, bodies });
        let numbers = sums.into_iter().map(i128::to_le_bytes).chain([tag.to_le_bytes()]);
        for (bytes, number) in reply.as_chunks_mut().0.iter_mut().zip(numbers) {
            *bytes = number;
        }
        Some(())
    }
}
