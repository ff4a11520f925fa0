//! Lessons: scripts in `assets/lessons` that drive the real pages, and draw pictures where no page would do.

mod facts;
mod panel;
pub mod pictures;
mod projects;
pub mod script;

pub use panel::{Session, Shelved};
pub use script::LESSONS;
