//! What a page asks for.

use super::command::Command;
use super::files::{Departure, ImportedFile, Output, Purpose};
use super::places::Dialog;
use crate::export::{Drawing, Format, Language, PageSize};
use crate::project::{Field, Project, Study};
use crate::sim::{MemoryBudget, Snapshot};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub enum Action {
    /// A change of the project, under the name that Undo shows.
    Edit(&'static str, Box<dyn FnOnce(&mut Project)>),
    Prefer(Preference),
    Do(Command),
    Show(Dialog),
    /// Go to this input, open whatever hides it, and scroll to it.
    Reveal(Field),
    /// Something that puts the open project away, once its unsaved work has been asked about.
    Leave(Departure),
    /// As `Leave`, once the user has answered, or where nothing is unsaved.
    Depart(Departure),
    /// Close the window now, whatever is still being written.
    Close,
    /// Save to the project's own file or ask for one, and then perhaps leave.
    Save(Option<Departure>),
    /// A path has been chosen, and any overwriting agreed to.
    UsePath(Purpose, PathBuf),
    /// Ask where to write this, and write it.
    Export(Output),
    /// From now on, notice when this file changes, or no file.
    Watch(Option<ImportedFile>),
    /// Import a file again, with the choices that were made for it.
    Reload(ImportedFile),
    CopyImage(Drawing),
    StepThrough {
        run: usize,
        step: usize,
    },
    /// Step through one step of the Live page's loop, which belongs to this study.
    StepThroughMoment(Arc<Study>, Snapshot),
}

/// A new value for one of the preferences.
pub enum Preference {
    Memory(MemoryBudget),
    FigureFormat(Format),
    FigureSize(PageSize),
    FigureDpi(u32),
    Language(Language),
    Welcome(bool),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    Done(String),
    /// Stays until it is dismissed.
    Failed(String),
}

impl Action {
    /// Whether it is meant for the user's own project, so that a lesson has to end first.
    pub fn is_about_own_project(&self) -> bool {
        use Command::*;
        match self {
            Self::Do(command) => !matches!(
                command,
                Undo | Redo | Theme(_) | Present | Palette | Lesson(_) | LeaveLesson | Glossary | Shortcuts | About
            ),
            Self::UsePath(purpose, _) => !matches!(purpose, Purpose::Export(_)),
            Self::Leave(_) | Self::Show(_) => true,
            _ => false,
        }
    }

    /// What dropping a file on the window does: a project opens, and anything else is imported.
    pub fn dropped(path: &Path) -> Self {
        let is_project = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ron"));
        Self::UsePath(if is_project { Purpose::Open } else { Purpose::Import }, path.to_owned())
    }
}
