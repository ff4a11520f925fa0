//! A design as two programs: the kit's files, the link, and the two real-time loops around the parties.
//!
//! docs/link.md gives the formats. A kit must open in every later release.

/// The two files of a kit.
mod kit {
    pub mod blueprint;
    pub mod container;
    pub mod halves;
    pub mod header;
    pub mod words;
}

/// A step's request and reply, as bytes.
mod messages {
    pub mod ends;
    pub mod full;
    pub mod short;
}

/// The connection between the two programs.
mod transport {
    pub mod channel;
    pub mod datagram;
    pub mod socket;
    pub mod traffic;
}

/// The program on the server.
mod server {
    pub mod connections;
    pub mod datagrams;
    pub mod listeners;
    #[cfg(any(feature = "gui", feature = "internals"))]
    pub mod local_server;
    pub mod service;
}

/// The program on the plant side, and what drives it.
mod plant {
    pub mod connector;
    pub mod doubles;
    pub mod lines;
    pub mod plant_loop;
    #[cfg(feature = "gui")]
    pub mod recording;
    pub mod session;
    pub mod statistics;
    pub mod tcp_link;
    pub mod trial;
    pub mod udp_link;
}

#[cfg(feature = "internals")]
pub mod fuzzed;

#[cfg(test)]
mod link_tests;
#[cfg(test)]
mod tests;

pub use kit::blueprint::Blueprint;
pub use kit::halves::{Kit, PlantKit, ServerKit};

pub use messages::ends::Lengths;
pub use plant::doubles::DoublesPort;
pub use plant::lines::answer_lines;
pub use plant::plant_loop::PlantLoop;
pub use plant::trial::{Trial, TrialStep};
pub use server::listeners::Listeners;
#[cfg(any(feature = "gui", feature = "internals"))]
pub use server::local_server::LocalServer;
pub use server::service::{DEFAULT_ADDRESS, serve};
pub use transport::traffic::Transport;
#[cfg(feature = "gui")]
pub use {plant::recording::Recording, plant::statistics::Statistics};
