//! What each signal is called, where its user has not named it.

use super::{Label, Project};
use crate::notation::subscript;

impl Project {
    /// A state's label, named by its symbol where it has no name.
    pub(crate) fn state_label(&self, index: usize) -> Label {
        named(self.plant.states.get(index), format!("x{}", subscript(index + 1)))
    }

    pub(crate) fn input_label(&self, index: usize) -> Label {
        named(self.plant.inputs.get(index), symbol("u", index, self.inputs()))
    }
}

/// `u` for the only one of its kind, and `u₂` for the second of several.
fn symbol(letter: &str, index: usize, count: usize) -> String {
    if count == 1 { letter.to_owned() } else { format!("{letter}{}", subscript(index + 1)) }
}

fn named(label: Option<&Label>, symbol: String) -> Label {
    let label = label.cloned().unwrap_or_default();
    if label.name.trim().is_empty() { Label { name: symbol, ..label } } else { label }
}
