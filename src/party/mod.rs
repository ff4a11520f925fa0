//! The two parties of an encrypted loop, and their messages. Knows no model, seed or socket.
//!
//! A step computes results w = K·v from signals v:
//!
//! 1. [`PlantSide::encode`] and [`PlantSide::encrypt`] turn v into a [`Request`].
//! 2. [`Server::multiply`] answers with a [`Reply`].
//! 3. [`PlantSide::decrypt`] and [`PlantSide::decode`] turn that into w.
//! 4. [`PlantSide::shift_key`] and [`Server::follow_key`] move on to the next key.

mod fresh;
mod messages;
mod plant_side;
mod server;

#[cfg(test)]
mod tests;

pub use fresh::{FreshDraws, MaskSeed};
pub use messages::{Reply, Request};
pub use plant_side::PlantSide;
pub use server::Server;
