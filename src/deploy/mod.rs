//! A design as two programs: the kit's files, the link, and the two real-time loops around the parties.
//!
//! docs/deploy.md gives the formats. A kit must open in every later release.

// Bytes.
mod container;
mod words;

// The kit.
mod blueprint;
mod kit;

// The link.
mod channel;
mod messages;
mod socket;

// The server's loop.
mod guests;
#[cfg(any(feature = "gui", feature = "internals"))]
mod local_server;
mod service;

// The plant's loop, and what drives it.
mod dialler;
mod hold;
mod lines;
mod plant_loop;
#[cfg(feature = "gui")]
mod recording;
mod session;
mod statistics;
mod trial;

#[cfg(feature = "internals")]
pub mod fuzzed;
#[cfg(test)]
mod tests;

pub use blueprint::{Blueprint, Interface};
pub use hold::OnMiss;
pub use kit::{Kit, PlantKit, ServerKit};
pub use lines::answer_lines;
#[cfg(any(feature = "gui", feature = "internals"))]
pub use local_server::LocalServer;
pub use plant_loop::{PlantLoop, Policy};
pub use service::{DEFAULT_ADDRESS, serve};
pub use trial::{Moment, Trial};
#[cfg(feature = "gui")]
pub use {
    hold::Hold,
    messages::Traffic,
    recording::{RUNAWAY, Recording},
    statistics::Statistics,
};
