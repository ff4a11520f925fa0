//! The server's two sockets, on one port.

use std::io;
use std::net::{SocketAddr, TcpListener, ToSocketAddrs, UdpSocket};

/// How many free TCP ports are tried, in search of one that is also free for UDP.
const MOST_PORTS_TRIED: usize = 16;

pub struct Listeners {
    pub address: SocketAddr,
    pub tcp: TcpListener,
    /// If another program has the UDP port, TCP is served all the same.
    pub udp: io::Result<UdpSocket>,
}

impl Listeners {
    /// Port 0 stands for any free port.
    pub fn bind(address: &str) -> io::Result<Self> {
        let places: Vec<_> = address.to_socket_addrs()?.collect();
        let takes_any_port = places.iter().all(|place| place.port() == 0);
        let mut listeners = Self::bind_once(&places)?;
        for _ in 1..MOST_PORTS_TRIED {
            if listeners.udp.is_ok() || !takes_any_port {
                break;
            }
            listeners = Self::bind_once(&places)?;
        }
        Ok(listeners)
    }

    fn bind_once(places: &[SocketAddr]) -> io::Result<Self> {
        let tcp = TcpListener::bind(places)?;
        let address = tcp.local_addr()?;
        Ok(Self { address, tcp, udp: UdpSocket::bind(address) })
    }
}
