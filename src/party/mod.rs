//! The two parties of an encrypted loop, and their messages. Knows no model, seed or socket.
//!
//! The simulator, the stepper and the `plant` command all take a step in the same way:
//!
//! 1. [`PlantSide::read`] and [`PlantSide::encrypt`] turn the readings into a [`Request`].
//! 2. [`Server::multiply`] answers with a [`Reply`].
//! 3. [`PlantSide::decrypt`] and [`PlantSide::apply`] turn that into inputs. Without one, [`PlantSide::hold`] does.
//! 4. [`PlantSide::shift_key`] and [`Server::follow_key`] move on to the next key.
//!
//! With the short exchange, [`PlantSide::encrypt_short`], [`ShortServer::answer`] and [`PlantSide::decrypt_short`] take
//! the place of the three in the middle, and each side prepares its next step in place of the last.

mod fresh;
mod messages;
mod plant_side;
mod server;
mod short;
mod signal_chain;

#[cfg(test)]
mod tests;

pub use fresh::{FreshDraws, MaskSeed};
pub use messages::{Reply, Request};
pub use plant_side::{Hold, PlantSide, Safeguards};
pub use server::Server;
pub use short::{RequestId, ShortRequest, ShortServer, ShortSession};
pub use signal_chain::{Interface, OnMiss, SignalChain};
