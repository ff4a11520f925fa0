//! The server's loop: a thread for each TCP connection and one for UDP, so that none can hold up another.

use super::connections::{Connections, Slot};
use super::datagrams::DatagramServer;
use super::listeners::Listeners;
use crate::deploy::ServerKit;
use crate::deploy::messages::ends::{Lengths, Responder};
use crate::deploy::transport::channel::{Channel, LinkError};
use crate::deploy::transport::socket::Socket;
use std::convert::Infallible;
use std::net::{Ipv4Addr, SocketAddr, SocketAddrV4, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::{Duration, Instant};

/// On the loopback, so that no other computer reaches a server by accident.
pub const DEFAULT_ADDRESS: SocketAddrV4 = SocketAddrV4::new(Ipv4Addr::LOCALHOST, 7411);

/// Connections that have not yet shown the link's secret, and how long each has to show it.
const MOST_STRANGERS: usize = 64;
const TIME_TO_SHOW_SECRET: Duration = Duration::from_secs(3);
/// Connections that have. A plant side has one, and may leave dead ones behind in an outage.
const MOST_PLANTS: usize = 8;

struct Service {
    kit: ServerKit,
    plants: Arc<Connections>,
    turned_away: AtomicU64,
    tell: Box<dyn Fn(String) + Send + Sync>,
}

/// Answers whoever holds the other half of the kit, for ever. `tell` hears who comes and goes, and must not block.
pub fn serve(kit: ServerKit, listeners: Listeners, tell: impl Fn(String) + Send + Sync + 'static) -> ! {
    if let Some(server) = DatagramServer::new(&kit) {
        let started = listeners.udp.and_then(|socket| thread::Builder::new().spawn(move || server.run(&socket)));
        if let Err(error) = started {
            tell(format!("only TCP is served, since UDP could not be: {error}"));
        }
    }
    let service = Arc::new(Service {
        kit,
        plants: Connections::new(MOST_PLANTS),
        turned_away: AtomicU64::new(0),
        tell: Box::new(tell),
    });
    let strangers = Connections::new(MOST_STRANGERS);
    loop {
        let started = listeners.tcp.accept().and_then(|(stream, peer)| {
            let stream = Arc::new(stream);
            let place = strangers.admit(&stream);
            let service = service.clone();
            thread::Builder::new().spawn(move || service.attend(&stream, peer, place))
        });
        if started.is_err() {
            // The system is out of sockets or threads for now.
            thread::sleep(Duration::from_millis(10));
        }
    }
}

impl Service {
    fn attend(&self, stream: &Arc<TcpStream>, peer: SocketAddr, among_strangers: Slot) {
        let Ok((channel, responder)) = self.handshake(stream) else {
            self.turn_away(peer);
            return;
        };
        drop(among_strangers);
        let place = self.plants.admit(stream);
        (self.tell)(format!("{peer} connected"));
        let mut steps = 0;
        let Err(cause) = self.answer(channel, responder, || {
            place.mark_active();
            steps += 1;
        });
        (self.tell)(format!("{peer} left after {}: {cause}", crate::notation::count(steps, "step")));
    }

    fn handshake(&self, stream: &Arc<TcpStream>) -> Result<(Channel, Responder), LinkError> {
        let deadline = Some(Instant::now() + TIME_TO_SHOW_SECRET);
        let mut channel = Channel::answer(Socket::new(stream.clone())?, &self.kit.header, deadline)?;
        let mut opening = vec![0; Responder::opening_length(self.kit.header.exchange())];
        channel.receive(&mut opening, deadline)?;
        let responder = Responder::new(&self.kit, channel.connection(), &opening).ok_or(LinkError::Malformed)?;
        Ok((channel, responder))
    }

    /// Strangers are reported ever more rarely, so that they cannot fill a log.
    fn turn_away(&self, peer: SocketAddr) {
        let count = self.turned_away.fetch_add(1, Ordering::Relaxed) + 1;
        if count.is_power_of_two() {
            (self.tell)(format!("{peer} was turned away: it did not show this kit's secret ({count} so far)"));
        }
    }

    fn answer(
        &self,
        mut channel: Channel,
        mut responder: Responder,
        mut answered: impl FnMut(),
    ) -> Result<Infallible, LinkError> {
        let header = &self.kit.header;
        let lengths = Lengths::plain(&header.scheme, header.shape, header.exchange());
        let mut request = vec![0; lengths.request];
        let mut reply = vec![0; lengths.reply];
        loop {
            responder.prepare();
            channel.receive(&mut request, None)?;
            responder.answer(&request, &mut reply).ok_or(LinkError::Malformed)?;
            channel.send(&reply, None)?;
            // A plant side on this computer may be waiting for this processor, so it goes before the next step is prepared.
            thread::yield_now();
            answered();
        }
    }
}
