//! The server's loop over UDP. It answers every request that opens, and nothing else.

use crate::deploy::ServerKit;
use crate::deploy::messages::ends::Lengths;
use crate::deploy::messages::short::ShortResponder;
use crate::deploy::transport::datagram::{DatagramCipher, LONGEST_DATAGRAM, reply_in};
use crate::party::RequestId;
use std::net::UdpSocket;

pub struct DatagramServer {
    cipher: DatagramCipher,
    responder: ShortResponder,
    request_length: usize,
    pub reply: Vec<u8>,
}

impl DatagramServer {
    /// `None` for a kit that cannot use UDP.
    pub fn new(kit: &ServerKit) -> Option<Self> {
        let header = &kit.header;
        let lengths = Lengths::over_udp(&header.scheme, header.shape, header.exchange()).ok()?;
        Some(Self {
            cipher: DatagramCipher::new(header),
            responder: kit.short_responder()?,
            request_length: lengths.request,
            reply: vec![0; lengths.reply],
        })
    }

    /// Puts the answer in `self.reply`. `None` for a datagram that gets no answer.
    pub fn answer(&mut self, datagram: &mut [u8]) -> Option<RequestId> {
        if datagram.len() != self.request_length {
            return None;
        }
        let (id, request) = self.cipher.open_request(datagram)?;
        self.responder.answer(id, request, reply_in(&mut self.reply))?;
        self.cipher.seal_reply(id, &mut self.reply);
        Some(id)
    }

    pub fn run(mut self, socket: &UdpSocket) -> ! {
        // The spare byte shows a datagram that is too long.
        let mut incoming = [0; LONGEST_DATAGRAM + 1];
        loop {
            // An error here is about one datagram, such as an earlier reply that found nobody.
            let Ok((length, peer)) = socket.recv_from(&mut incoming) else { continue };
            let Some(id) = self.answer(&mut incoming[..length]) else { continue };
            // A reply that cannot be sent is a lost one, and the plant side asks again.
            let _ = socket.send_to(&self.reply, peer);

            // A plant side on this computer may be waiting for this processor, so it goes before the next step is prepared.
            std::thread::yield_now();
            self.responder.server.prepare(id.next());
        }
    }
}
