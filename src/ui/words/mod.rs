//! The words that every other part of the window shares: which page, which dialog, which command, and an action.

mod action;
mod command;
mod files;
pub mod glossary;
mod lessons;
mod places;

pub use action::{Action, Notice, Preference};
pub use command::Command;
pub use files::{Departure, ImportedFile, Material, Output, Purpose};
pub use lessons::LESSON_SOURCES;
pub use places::{Dialog, ExportKind, Page, SimulationTab, ThemeChoice};
