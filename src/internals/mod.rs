//! What the benchmarks and the fuzzers need of the private modules. Nothing here is stable.

pub mod fuzzed;
mod timed;

pub use timed::*;
