//! The sensor and the actuator as UDP datagrams of doubles, for programs that cannot use standard input.

use crate::deploy::PlantLoop;
use crate::party::Hold;
use std::io;
use std::net::{SocketAddr, ToSocketAddrs, UdpSocket};

/// No UDP datagram is longer, so none is ever cut short and misread.
const LONGEST_DATAGRAM: usize = 1 << 16;

pub struct DoublesPort(UdpSocket);

impl DoublesPort {
    /// These datagrams are not encrypted, so the address must be on the loopback.
    pub fn bind(address: &str) -> io::Result<Self> {
        let places: Vec<_> = address.to_socket_addrs()?.collect();
        if !places.iter().all(|place| place.ip().is_loopback()) {
            return Err(io::Error::other(
                "readings and inputs are not encrypted there, so it must be a loopback address such as 127.0.0.1:7412",
            ));
        }
        UdpSocket::bind(&places[..]).map(Self)
    }

    pub fn address(&self) -> io::Result<SocketAddr> {
        self.0.local_addr()
    }

    /// Answers each datagram of readings with the inputs, and then 1.0 for a good step or 0.0 for a held one.
    /// `tell` hears when an outage begins and ends.
    pub fn answer_for_ever(&self, plant: &mut PlantLoop, tell: impl Fn(String)) -> ! {
        let mut incoming = vec![0; LONGEST_DATAGRAM];
        loop {
            // An error here is about one datagram, such as an earlier answer that found nobody.
            let Ok((length, rig)) = self.0.recv_from(&mut incoming) else { continue };
            let is_good = plant.step_or_hold(parse(&incoming[..length]).as_deref().map_err(Hold::clone));
            let answer = plant.inputs().iter().copied().chain([f64::from(u8::from(is_good))]);
            // A program that has stopped listening needs no answer.
            let _ = self.0.send_to(&answer.flat_map(f64::to_le_bytes).collect::<Vec<_>>(), rig);
            if let Some(notice) = plant.take_notice() {
                tell(notice);
            }
            plant.prepare();
        }
    }
}

fn parse(datagram: &[u8]) -> Result<Vec<f64>, Hold> {
    match datagram.as_chunks() {
        (doubles, []) => Ok(doubles.iter().copied().map(f64::from_le_bytes).collect()),
        _ => Err(Hold::BadReadings(format!("{} bytes are not a whole number of doubles", datagram.len()))),
    }
}
