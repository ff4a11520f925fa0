//! A bounded list of open connections, in which a newcomer takes the place of the one that has been quiet longest.
//!
//! Refusing the newcomer instead would let idle connections lock the plant side out.

use std::collections::VecDeque;
use std::net::{Shutdown, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub struct Connections {
    places: usize,
    /// The quietest first.
    streams: Mutex<VecDeque<Arc<TcpStream>>>,
}

impl Connections {
    pub fn new(places: usize) -> Arc<Self> {
        Arc::new(Self { places, streams: Mutex::default() })
    }

    fn streams(&self) -> MutexGuard<'_, VecDeque<Arc<TcpStream>>> {
        self.streams.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn admit(self: &Arc<Self>, stream: &Arc<TcpStream>) -> Slot {
        let mut streams = self.streams();
        if streams.len() >= self.places
            && let Some(quietest) = streams.pop_front()
        {
            // This wakes its thread, which then ends. It fails only if the connection has ended already.
            let _ = quietest.shutdown(Shutdown::Both);
        }
        streams.push_back(stream.clone());
        Slot { connections: self.clone(), stream: stream.clone() }
    }
}

/// A connection's place in the list, given up on drop.
pub struct Slot {
    connections: Arc<Connections>,
    stream: Arc<TcpStream>,
}

impl Slot {
    pub fn mark_active(&self) {
        let mut streams = self.connections.streams();
        if let Some(index) = streams.iter().position(|stream| Arc::ptr_eq(stream, &self.stream)) {
            streams.remove(index);
            streams.push_back(self.stream.clone());
        }
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.connections.streams().retain(|stream| !Arc::ptr_eq(stream, &self.stream));
    }
}
