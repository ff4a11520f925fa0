//! Putting a set from the tuner into a project.

use super::Project;
use crate::design::{Change, Settings};
use crate::lwe::KeyMode;

/// The one key mode that hides the gain and stops replays.
const TUNED_KEYS: KeyMode = KeyMode::Translate;

impl Project {
    /// This project with a set from the tuner, and a list of what changed.
    pub(crate) fn tuned(&self, settings: Settings) -> (Self, Vec<Change>) {
        let mut tuned = self.clone();
        let mut changes = self.settings().changes_to(&settings);
        tuned.apply_settings(settings);
        tuned.hide_gain(&mut changes);
        (tuned, changes)
    }

    fn hide_gain(&mut self, changes: &mut Vec<Change>) {
        let from = std::mem::replace(&mut self.encryption.keys, TUNED_KEYS);
        if from != TUNED_KEYS {
            changes.push(Change { name: "Key mode", from: from.name().to_owned(), to: TUNED_KEYS.name().to_owned() });
        }
        for run in &mut self.runs {
            if let Some(own) = run.keys.take_if(|keys| *keys == KeyMode::Update) {
                let from = format!("{} in “{}”", own.name(), run.name);
                changes.push(Change { name: "A run's key mode", from, to: TUNED_KEYS.name().to_owned() });
            }
        }
    }
}
