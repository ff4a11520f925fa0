//! The whole window's state, one frame of it, and the one place where actions change it.

mod apply;
#[cfg(feature = "internals")]
pub mod bench;
mod files;
mod studio;

pub use studio::{Environment, Studio};
