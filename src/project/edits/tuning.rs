//! Putting a set from the tuner into a project.

use crate::design::{Candidate, Change, Gamma1Rule, Settings};
use crate::lwe::KeyMode;
use crate::notation::number;
use crate::project::Project;

/// The one key mode that both hides the gain and changes the key.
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

    /// The same, with each `Window` run brought within the distance that the candidate was chosen for.
    pub(crate) fn tuned_to(&self, candidate: &Candidate) -> (Self, Vec<Change>) {
        let (mut tuned, mut changes) = self.tuned(candidate.settings);
        if tuned.quantizer.output_sizes != candidate.output_sizes {
            let [from, to] = [&tuned.quantizer.output_sizes, &candidate.output_sizes].map(|sizes| {
                let sizes: Vec<_> = sizes.iter().map(|size| number(*size)).collect();
                if sizes.is_empty() { "none".to_owned() } else { sizes.join(", ") }
            });
            changes.push(Change { name: "Output sizes", from, to });
            tuned.quantizer.output_sizes.clone_from(&candidate.output_sizes);
        }
        if let Some(lowest_place) = candidate.lowest_place {
            tuned.keep_distance(lowest_place, &mut changes);
        }
        (tuned, changes)
    }

    fn keep_distance(&mut self, lowest_place: f64, changes: &mut Vec<Change>) {
        for run in &mut self.runs {
            let Gamma1Rule::Window(place) = run.gamma1 else { continue };
            if let Some(own) = run.gamma0.take() {
                let from = format!("{} in “{}”", own.describe(), run.name);
                changes.push(Change { name: "A run's γ₀", from, to: "the project's".to_owned() });
            }
            if place < lowest_place {
                run.gamma1 = Gamma1Rule::Window(lowest_place);
                let from = format!("{place} in “{}”", run.name);
                changes.push(Change { name: "Position of γ₁ in its window", from, to: lowest_place.to_string() });
            }
        }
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
