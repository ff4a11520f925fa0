//! Lessons: scripts in `assets/lessons` that drive the real pages.

mod panel;
mod script;

pub use panel::{Session, Shelved};
pub use script::LESSONS;
