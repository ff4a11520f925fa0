//! The plant side's link over UDP. There is no connection to lose: each step sends its request, and sends it again if no
//! reply comes.

use super::connector::{ConnectError, WAIT_AT_START, look_up};
use crate::deploy::PlantKit;
use crate::deploy::kit::halves::system_generator;
use crate::deploy::messages::ends::Lengths;
use crate::deploy::messages::short::ShortSender;
use crate::deploy::transport::datagram::{DatagramCipher, LONGEST_DATAGRAM, request_in};
use crate::deploy::transport::socket::wait_to_read;
use crate::deploy::transport::traffic::NoDatagrams;
use crate::party::{Hold, PlantSide, RequestId};
use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};
use std::time::{Duration, Instant};

/// The share of the deadline until which each copy of a request is waited for. The last has half of it to come back in.
const WAITS: [f64; 3] = [0.25, 0.5, 1.0];
/// At the start, each address is tried for this long at a time.
const ONE_ATTEMPT: Duration = Duration::from_secs(1);

pub struct UdpLink {
    /// It is not connected, since a server with several addresses may answer from any of them.
    socket: UdpSocket,
    server: SocketAddr,
    cipher: DatagramCipher,
    sender: ShortSender,
    request: Vec<u8>,
    reply_length: usize,
}

impl UdpLink {
    /// Waits until the server answers a request of zeros, which is not applied.
    pub fn connect(kit: &PlantKit, address: &str) -> Result<Self, ConnectError> {
        let header = &kit.header;
        let lengths = Lengths::over_udp(&header.scheme, header.shape, header.exchange())?;
        let mut links = Vec::new();
        let mut cause = "the name has no address".to_owned();
        for place in look_up(address)? {
            match bind_for(place) {
                Ok(socket) => links.push(Self::new(kit, lengths, socket, place)?),
                Err(error) => cause = error.to_string(),
            }
        }
        let mut plant_side = kit.plant_side();
        let end = Instant::now() + WAIT_AT_START;
        for turn in (0..links.len()).cycle() {
            let began = Instant::now();
            let Some(time_left) = end.checked_duration_since(began) else { break };
            cause = match links[turn].exchange(&mut plant_side, began, ONE_ATTEMPT.min(time_left), &mut 0) {
                Err(Hold::LinkDown(cause)) => cause,
                Err(Hold::Late) => "check that both sides have the same kit, since over UDP a server with another kit \
                     does not answer"
                    .to_owned(),
                // A wrong reply still shows that the server is there, and holds this kit.
                _ => return Ok(links.swap_remove(turn)),
            };
        }
        Err(ConnectError::NoServer { address: address.to_owned(), cause })
    }

    fn new(kit: &PlantKit, lengths: Lengths, socket: UdpSocket, server: SocketAddr) -> Result<Self, ConnectError> {
        let mut generator = system_generator().map_err(ConnectError::System)?;
        Ok(Self {
            socket,
            server,
            cipher: DatagramCipher::new(&kit.header),
            sender: kit.short_sender(&mut generator).ok_or(NoDatagrams::FullExchange)?,
            request: vec![0; lengths.request],
            reply_length: lengths.reply,
        })
    }

    /// Sends the request, and has its reply decrypted. It adds the bytes that it moves to `bytes`.
    pub fn exchange(
        &mut self,
        plant_side: &mut PlantSide,
        began: Instant,
        deadline: Duration,
        bytes: &mut u64,
    ) -> Result<(), Hold> {
        let id = self.sender.write_request(plant_side, request_in(&mut self.request));
        self.cipher.seal_request(id, &mut self.request);
        let mut miss = Hold::Late;
        for share in WAITS {
            match self.socket.send_to(&self.request, self.server) {
                Ok(sent) => *bytes += sent as u64,
                Err(error) => miss = Hold::LinkDown(error.to_string()),
            }
            if let Some(outcome) = self.await_reply(id, plant_side, began + deadline.mul_f64(share), bytes) {
                return outcome;
            }
        }
        Err(miss)
    }

    pub fn prepare(&mut self) {
        self.sender.session.prepare();
    }

    /// `None` if no reply to this request has come by `end`. Damaged datagrams and other steps' replies are ignored.
    fn await_reply(
        &self,
        id: RequestId,
        plant_side: &mut PlantSide,
        end: Instant,
        bytes: &mut u64,
    ) -> Option<Result<(), Hold>> {
        let mut incoming = [0; LONGEST_DATAGRAM + 1];
        while wait_to_read(&self.socket, end).is_ok() {
            let Ok((length, _)) = self.socket.recv_from(&mut incoming) else { continue };
            if length != self.reply_length {
                continue;
            }
            *bytes += length as u64;
            if let Some(reply) = self.cipher.open_reply(id, &mut incoming[..length]) {
                return Some(self.sender.read_reply(plant_side, reply));
            }
        }
        None
    }
}

/// A socket on any free port, from which `server` can be reached. A server on the loopback opens no other interface.
fn bind_for(server: SocketAddr) -> io::Result<UdpSocket> {
    let own: IpAddr = match server.ip() {
        IpAddr::V4(address) if address.is_loopback() => Ipv4Addr::LOCALHOST.into(),
        IpAddr::V6(address) if address.is_loopback() => Ipv6Addr::LOCALHOST.into(),
        IpAddr::V4(_) => Ipv4Addr::UNSPECIFIED.into(),
        IpAddr::V6(_) => Ipv6Addr::UNSPECIFIED.into(),
    };
    let socket = UdpSocket::bind((own, 0))?;
    socket.set_nonblocking(true)?;
    Ok(socket)
}
