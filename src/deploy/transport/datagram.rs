//! A message as one UDP datagram: the message under XChaCha20-Poly1305, and its authentication tag.
//!
//! The nonce is the session, the direction and the step. A session's step has one request, and that has one reply, so no
//! nonce ever seals two different messages. A request begins with its nonce. A reply does not, since the plant side knows
//! which one it waits for.

use crate::deploy::kit::header::KitHeader;
use crate::deploy::messages::ends::Lengths;
use crate::lwe::SessionId;
use crate::party::RequestId;
use chacha20poly1305::{AeadInOut, KeyInit, XChaCha20Poly1305};
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

/// A datagram of this size crosses nearly any network in one packet.
pub const LONGEST_DATAGRAM: usize = 1200;
const SESSION_BYTES: usize = size_of::<SessionId>();
const NONCE_BYTES: usize = 24;
const TAG_BYTES: usize = 16;

#[derive(Clone, Copy)]
enum Direction {
    Request = 0,
    Reply = 1,
}

fn nonce(id: RequestId, direction: Direction) -> [u8; NONCE_BYTES] {
    let mut nonce = [0; NONCE_BYTES];
    nonce[..SESSION_BYTES].copy_from_slice(&id.session.0);
    // The step has seven bytes, which last for two thousand years at a million steps a second.
    nonce[SESSION_BYTES..].copy_from_slice(&(id.step << 8 | direction as u64).to_le_bytes());
    nonce
}

/// The bytes of the datagrams for messages of these lengths.
pub fn datagram_lengths(plain: Lengths) -> Lengths {
    Lengths { request: NONCE_BYTES + plain.request + TAG_BYTES, reply: plain.reply + TAG_BYTES }
}

/// Where the message lies in a request's datagram.
pub fn request_in(datagram: &mut [u8]) -> &mut [u8] {
    reply_in(&mut datagram[NONCE_BYTES..])
}

/// Where the message lies in a reply's datagram.
pub fn reply_in(datagram: &mut [u8]) -> &mut [u8] {
    let end = datagram.len() - TAG_BYTES;
    &mut datagram[..end]
}

impl KitHeader {
    /// A key of its own, since the link's secret also serves the TCP handshake.
    pub fn datagram_key(&self) -> Zeroizing<[u8; 32]> {
        let hash = Sha256::new_with_prefix(b"cipherloop datagram").chain_update(self.identity.0);
        Zeroizing::new(hash.chain_update(self.link_secret.as_ref()).finalize().into())
    }
}

/// Seals and opens datagrams in place.
pub struct DatagramCipher(XChaCha20Poly1305);

impl DatagramCipher {
    pub fn new(header: &KitHeader) -> Self {
        Self(XChaCha20Poly1305::new((&*header.datagram_key()).into()))
    }

    pub fn seal_request(&self, id: RequestId, datagram: &mut [u8]) {
        let nonce = nonce(id, Direction::Request);
        let (start, rest) = datagram.split_at_mut(NONCE_BYTES);
        start.copy_from_slice(&nonce);
        self.seal(nonce, rest);
    }

    pub fn seal_reply(&self, id: RequestId, datagram: &mut [u8]) {
        self.seal(nonce(id, Direction::Reply), datagram);
    }

    /// `None` unless a plant side sealed this with the kit's key.
    pub fn open_request<'a>(&self, datagram: &'a mut [u8]) -> Option<(RequestId, &'a [u8])> {
        let (stated, rest) = datagram.split_first_chunk_mut::<NONCE_BYTES>()?;
        let session = SessionId(*stated.first_chunk()?);
        let id = RequestId { session, step: u64::from_le_bytes(*stated.last_chunk()?) >> 8 };
        // Otherwise a reply could be sent back as a request.
        if *stated != nonce(id, Direction::Request) {
            return None;
        }
        Some((id, self.open(*stated, rest)?))
    }

    /// `None` unless the server sealed this as its reply to that very request.
    pub fn open_reply<'a>(&self, id: RequestId, datagram: &'a mut [u8]) -> Option<&'a [u8]> {
        self.open(nonce(id, Direction::Reply), datagram)
    }

    fn seal(&self, nonce: [u8; NONCE_BYTES], sealed: &mut [u8]) {
        let (message, tag) = sealed.split_at_mut(sealed.len() - TAG_BYTES);
        let made = self.0.encrypt_inout_detached(&nonce.into(), &[], message.into());
        tag.copy_from_slice(&made.expect("a datagram is far below the cipher's limit"));
    }

    fn open<'a>(&self, nonce: [u8; NONCE_BYTES], sealed: &'a mut [u8]) -> Option<&'a [u8]> {
        let (message, tag) = sealed.split_last_chunk_mut::<TAG_BYTES>()?;
        self.0.decrypt_inout_detached(&nonce.into(), &[], (&mut *message).into(), (&*tag).into()).ok()?;
        Some(message)
    }
}
