//! What a page is given to draw from.

use super::choices::Choices;
use super::live::Live;
use super::preferences::Preferences;
use crate::project::Project;
use crate::ui::words::{Action, Command, Preference};
use std::sync::Arc;

/// What a page draws from, and where it puts what it asks for.
pub struct Scene<'a> {
    pub project: &'a Arc<Project>,
    pub choices: &'a Choices,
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

    /// Changes a preference, if a widget gave a new value.
    pub fn prefer(&mut self, preference: Option<Preference>) {
        if let Some(preference) = preference {
            self.act(Action::Prefer(preference));
        }
    }
}
