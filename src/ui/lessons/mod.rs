//! Lessons: scripts in `assets/lessons`, played over the whole window with a story on the left and a stage on the right.

mod bar;
mod facts;
pub mod pictures;
mod progress;
mod projects;
mod readings;
pub mod script;
mod session;
mod stage;
mod story;

pub use script::LESSONS;
pub use session::{Session, Shelved};
