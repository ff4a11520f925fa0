//! What a page asks for, and what it is given to draw from.

use super::command::Command;
use super::dialogs::Dialog;
use super::files::{Output, Purpose};
use super::live::Live;
use super::preferences::Preferences;
use super::recovery::Orphan;
use crate::export::Drawing;
use crate::project::Project;
use std::path::PathBuf;
use std::sync::Arc;

pub enum Action {
    /// A change of the project, under the name that Undo shows.
    Edit(&'static str, Box<dyn FnOnce(&mut Project)>),
    Prefer(Box<dyn FnOnce(&mut Preferences)>),
    Do(Command),
    Show(Dialog),
    /// Something that puts the open project away, once its unsaved work has been asked about.
    Leave(Departure),
    /// The same, after the asking.
    Depart(Departure),
    /// Close the window now, whatever is still being written.
    Close,
    /// Save to the project's own file or ask for one, and then perhaps leave.
    Save(Option<Departure>),
    /// A path has been chosen, and any overwriting agreed to.
    UsePath(Purpose, PathBuf),
    /// Ask where to write this, and write it.
    Export(Output),
    CopyImage(Drawing),
    StepThrough {
        run: usize,
        step: usize,
    },
}

pub enum Departure {
    To(Box<Project>),
    Open(PathBuf),
    Recover(Box<Orphan>),
    Quit,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    Done(String),
    /// Stays until it is dismissed.
    Failed(String),
}

/// What a page draws from, and where it puts what it asks for.
pub struct Scene<'a> {
    pub project: &'a Arc<Project>,
    pub live: &'a Live,
    pub preferences: &'a Preferences,
    /// Whether inputs are hidden, for a projector.
    pub presenting: bool,
    pub actions: &'a mut Vec<Action>,
}

impl Scene<'_> {
    pub fn act(&mut self, action: Action) {
        self.actions.push(action);
    }

    pub fn command(&mut self, command: Command) {
        self.act(Action::Do(command));
    }

    pub fn edit(&mut self, name: &'static str, change: impl FnOnce(&mut Project) + 'static) {
        self.act(Action::Edit(name, Box::new(change)));
    }

    /// Edits the project with a widget's new value, if it gave one.
    pub fn set<T: 'static>(
        &mut self,
        name: &'static str,
        value: Option<T>,
        put: impl FnOnce(&mut Project, T) + 'static,
    ) {
        if let Some(value) = value {
            self.edit(name, move |project| put(project, value));
        }
    }

    pub fn prefer<T: 'static>(&mut self, value: Option<T>, put: impl FnOnce(&mut Preferences, T) + 'static) {
        if let Some(value) = value {
            self.act(Action::Prefer(Box::new(move |preferences| put(preferences, value))));
        }
    }
}
