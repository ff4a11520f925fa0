//! An authenticated, encrypted channel: the Noise protocol with the kit's link secret as its pre-shared key.
//!
//! Both ends know the length of every message from the kit, so no length is sent and none can be forged.
//! Noise numbers its messages, so one that is replayed, dropped or moved fails like one that is damaged.

use super::socket::{Deadline, Socket};
use crate::deploy::kit::header::KitHeader;
use crate::lwe::Exchange;
use crate::party::Hold;
use snow::{Builder, HandshakeState, TransportState};
use std::io::{self, ErrorKind};

const PROTOCOL: &str = "Noise_NNpsk0_25519_AESGCM_SHA256";

const TAG_BYTES: usize = 16;
/// A public key and a tag.
pub const HANDSHAKE_BYTES: usize = 32 + TAG_BYTES;
/// Noise limits a sealed piece to 65 535 bytes.
const SEALED_PIECE: usize = 65_535;
const PLAIN_PIECE: usize = SEALED_PIECE - TAG_BYTES;

#[derive(Debug, thiserror::Error)]
pub enum LinkError {
    #[error("no answer in time")]
    TimedOut,
    #[error("a message failed authentication")]
    NotAuthentic,
    #[error("a message holds a word that is not below q")]
    Malformed,
    #[error(transparent)]
    Broken(io::Error),
}

impl From<io::Error> for LinkError {
    fn from(error: io::Error) -> Self {
        // The system's own timeout means that the connection is dead, and not merely that this wait is over.
        let is_deadline = error.kind() == ErrorKind::TimedOut && error.raw_os_error().is_none();
        if is_deadline { Self::TimedOut } else { Self::Broken(error) }
    }
}

impl From<snow::Error> for LinkError {
    fn from(error: snow::Error) -> Self {
        match error {
            snow::Error::Decrypt => Self::NotAuthentic,
            other => Self::Broken(io::Error::other(other.to_string())),
        }
    }
}

#[derive(Clone, Copy)]
enum Role {
    Caller,
    Answerer,
}

fn handshake(header: &KitHeader, role: Role) -> Result<HandshakeState, snow::Error> {
    // This binds a connection to the kit, and to the format of its messages.
    let format: &[u8] = match header.exchange() {
        Exchange::Full => b"cipherloop link 1",
        Exchange::Short => b"cipherloop link 2",
    };
    let prologue = [format, &header.identity.0].concat();
    let builder = Builder::new(PROTOCOL.parse()?).prologue(&prologue)?.psk(0, &header.link_secret)?;
    match role {
        Role::Caller => builder.build_initiator(),
        Role::Answerer => builder.build_responder(),
    }
}

/// The server's half of a handshake, if the greeting was made with the link's secret.
pub fn read_handshake(header: &KitHeader, greeting: &[u8]) -> Result<HandshakeState, LinkError> {
    let mut handshake = handshake(header, Role::Answerer)?;
    handshake.read_message(greeting, &mut [])?;
    Ok(handshake)
}

fn send_handshake(handshake: &mut HandshakeState, socket: &mut Socket, deadline: Deadline) -> Result<(), LinkError> {
    let mut greeting = [0; HANDSHAKE_BYTES];
    handshake.write_message(&[], &mut greeting)?;
    Ok(socket.send(&greeting, deadline)?)
}

/// The bytes on the wire for a message of this length.
pub fn sealed_length(plain: usize) -> usize {
    plain + TAG_BYTES * plain.div_ceil(PLAIN_PIECE)
}

pub struct Channel {
    socket: Socket,
    noise: TransportState,
    connection: [u8; 32],
    outgoing: Vec<u8>,
    incoming: Vec<u8>,
    /// How much of `incoming` has arrived.
    arrived: usize,
}

impl Channel {
    /// The plant side's end.
    pub fn call(mut socket: Socket, header: &KitHeader, deadline: Deadline) -> Result<Self, LinkError> {
        let mut handshake = handshake(header, Role::Caller)?;
        send_handshake(&mut handshake, &mut socket, deadline)?;
        handshake.read_message(&socket.receive::<HANDSHAKE_BYTES>(deadline)?, &mut [])?;
        Self::new(socket, handshake)
    }

    /// The server's end. Anyone can replay a greeting, so only a first message shows that the caller has the secret.
    pub fn answer(mut socket: Socket, header: &KitHeader, deadline: Deadline) -> Result<Self, LinkError> {
        let mut handshake = read_handshake(header, &socket.receive::<HANDSHAKE_BYTES>(deadline)?)?;
        send_handshake(&mut handshake, &mut socket, deadline)?;
        Self::new(socket, handshake)
    }

    fn new(socket: Socket, handshake: HandshakeState) -> Result<Self, LinkError> {
        let mut connection = [0; 32];
        connection.copy_from_slice(handshake.get_handshake_hash());
        let noise = handshake.into_transport_mode()?;
        Ok(Self { socket, noise, connection, outgoing: Vec::new(), incoming: Vec::new(), arrived: 0 })
    }

    /// The same at both ends, and new for each connection, since each end puts a fresh key into it.
    pub fn connection(&self) -> [u8; 32] {
        self.connection
    }

    /// The bytes sent and received since the last call.
    pub fn take_bytes_moved(&mut self) -> u64 {
        std::mem::take(&mut self.socket.bytes_moved)
    }

    /// The channel is of no more use after any error.
    pub fn send(&mut self, message: &[u8], deadline: Deadline) -> Result<(), LinkError> {
        self.outgoing.resize(sealed_length(message.len()), 0);
        for (plain, sealed) in message.chunks(PLAIN_PIECE).zip(self.outgoing.chunks_mut(SEALED_PIECE)) {
            self.noise.write_message(plain, sealed)?;
        }
        Ok(self.socket.send(&self.outgoing, deadline)?)
    }

    /// Fills `message`. After [`LinkError::TimedOut`], another call goes on waiting for the same message.
    pub fn receive(&mut self, message: &mut [u8], deadline: Deadline) -> Result<(), LinkError> {
        self.incoming.resize(sealed_length(message.len()), 0);
        self.socket.fill(&mut self.incoming, &mut self.arrived, deadline)?;
        self.arrived = 0;
        for (sealed, plain) in self.incoming.chunks(SEALED_PIECE).zip(message.chunks_mut(PLAIN_PIECE)) {
            self.noise.read_message(sealed, plain)?;
        }
        Ok(())
    }
}

impl From<LinkError> for Hold {
    fn from(error: LinkError) -> Self {
        match error {
            LinkError::TimedOut => Self::Late,
            LinkError::NotAuthentic => Self::NotAuthentic,
            LinkError::Malformed => Self::Implausible,
            LinkError::Broken(cause) => Self::LinkDown(cause.to_string()),
        }
    }
}
