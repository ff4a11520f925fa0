//! What the benchmarks and the fuzzers need of the private modules. Nothing here is stable.

pub mod fuzzed;
mod link;
mod timed;

pub use crate::deploy::fuzzed as fuzzed_deployment;
pub use link::RealLink;
pub use timed::*;

pub use crate::deploy::Transport;
