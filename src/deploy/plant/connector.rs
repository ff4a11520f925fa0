//! Connecting to the server over TCP: once at the start, and after that in the background, so that no step waits for it.

use super::session::Session;
use crate::deploy::PlantKit;
use crate::deploy::transport::channel::{Channel, LinkError};
use crate::deploy::transport::socket::Socket;
use crate::deploy::transport::traffic::NoDatagrams;
use std::io::{self, ErrorKind};
use std::net::{SocketAddr, TcpStream, ToSocketAddrs};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

pub const WAIT_AT_START: Duration = Duration::from_secs(5);
/// The longest that one address is tried for.
const ONE_ATTEMPT: Duration = Duration::from_secs(2);
const PAUSE: Duration = Duration::from_millis(50);
/// A server that is just starting or ending can hang up once, whatever kit it holds.
const REFUSALS_BELIEVED: usize = 3;

#[derive(Debug, thiserror::Error)]
pub enum ConnectError {
    #[error("“{address}” is not an address such as 127.0.0.1:7411: {cause}")]
    BadAddress { address: String, cause: io::Error },
    #[error("no server answered at {address} within {} seconds: {cause}", WAIT_AT_START.as_secs())]
    NoServer { address: String, cause: String },
    #[error("the server at {address} holds another kit, or is not a Cipherloop server; this is kit {identity}")]
    OtherKit { address: String, identity: String },
    #[error(transparent)]
    NoDatagrams(#[from] NoDatagrams),
    #[error(transparent)]
    System(io::Error),
}

/// A name is looked up once, since a name server that has gone away could block for any length of time.
pub fn look_up(address: &str) -> Result<Vec<SocketAddr>, ConnectError> {
    let places = address.to_socket_addrs();
    places.map(Iterator::collect).map_err(|cause| ConnectError::BadAddress { address: address.to_owned(), cause })
}

/// Why one attempt failed.
enum Failure {
    Unanswered(String),
    /// Someone was there, and did not complete the handshake.
    Refused,
}

#[derive(Clone)]
pub struct Connector {
    kit: Arc<PlantKit>,
    address: String,
    places: Vec<SocketAddr>,
}

impl Connector {
    pub fn new(kit: &PlantKit, address: &str) -> Result<Self, ConnectError> {
        Ok(Self { kit: Arc::new(kit.clone()), address: address.to_owned(), places: look_up(address)? })
    }

    /// The first connection. It waits for a server that is still starting.
    pub fn connect(&self) -> Result<Session, ConnectError> {
        let end = Instant::now() + WAIT_AT_START;
        let address = self.address.clone();
        let mut refusals = 0;
        loop {
            let is_over = || Instant::now() + 2 * PAUSE >= end;
            match self.attempt(end) {
                Ok(session) => return Ok(session),
                Err(Failure::Unanswered(cause)) if is_over() => return Err(ConnectError::NoServer { address, cause }),
                Err(Failure::Unanswered(_)) => {}
                Err(Failure::Refused) => refusals += 1,
            }
            if refusals >= REFUSALS_BELIEVED {
                return Err(ConnectError::OtherKit { address, identity: self.kit.header.identity.to_string() });
            }
            thread::sleep(PAUSE);
        }
    }

    /// Keeps trying on a thread of its own, until it succeeds or the handle is dropped.
    pub fn reconnect(&self) -> io::Result<Reconnection> {
        let found = Arc::new(Mutex::new(None));
        let wanted = Arc::downgrade(&found);
        let connector = self.clone();
        thread::Builder::new().spawn(move || {
            while wanted.strong_count() > 0 {
                if let Ok(session) = connector.attempt(Instant::now() + WAIT_AT_START)
                    && let Some(found) = wanted.upgrade()
                {
                    *found.lock().unwrap_or_else(PoisonError::into_inner) = Some(session);
                    return;
                }
                thread::sleep(PAUSE);
            }
        })?;
        Ok(Reconnection { found })
    }

    fn attempt(&self, end: Instant) -> Result<Session, Failure> {
        let mut failure = Failure::Unanswered("the name has no address".to_owned());
        for place in &self.places {
            match self.call(place, end.min(Instant::now() + ONE_ATTEMPT)) {
                Ok(session) => return Ok(session),
                Err(Failure::Unanswered(_)) if matches!(failure, Failure::Refused) => {}
                Err(latest) => failure = latest,
            }
        }
        Err(failure)
    }

    fn call(&self, place: &SocketAddr, deadline: Instant) -> Result<Session, Failure> {
        let unanswered = |error: io::Error| Failure::Unanswered(error.to_string());
        let time_left = deadline.saturating_duration_since(Instant::now()).max(PAUSE);
        let stream = TcpStream::connect_timeout(place, time_left).map_err(unanswered)?;
        let socket = Socket::new(Arc::new(stream)).map_err(unanswered)?;
        match Channel::call(socket, &self.kit.header, Some(deadline)) {
            Ok(channel) => {
                Session::open(channel, &self.kit, deadline).map_err(|error| Failure::Unanswered(error.to_string()))
            }
            Err(LinkError::TimedOut) => Err(unanswered(ErrorKind::TimedOut.into())),
            Err(_) => Err(Failure::Refused),
        }
    }
}

/// A connection that is being made.
pub struct Reconnection {
    found: Arc<Mutex<Option<Session>>>,
}

impl Reconnection {
    pub fn take(&self) -> Option<Session> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}
