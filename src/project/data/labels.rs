//! What each signal is called, where its user has not named it.

use crate::control::{Measures, Memory, Wiring};
use crate::notation::subscript;
use crate::project::{Label, Project};

impl Project {
    /// A state's label, named by its symbol where it has no name.
    pub(crate) fn state_label(&self, index: usize) -> Label {
        named(self.plant.states.get(index), format!("x{}", subscript(index + 1)))
    }

    pub(crate) fn input_label(&self, index: usize) -> Label {
        named(self.plant.inputs.get(index), symbol("u", index, self.inputs()))
    }

    /// Without a C, an output that has no name of its own is its state.
    pub(crate) fn output_label(&self, index: usize) -> Label {
        let own = self.plant.outputs.get(index);
        if self.plant.c.is_none() && own.is_none_or(|label| *label == Label::default()) {
            return self.state_label(index);
        }
        named(own, symbol("y", index, self.outputs()))
    }

    /// The label of the reference for this output.
    pub(crate) fn reference_label(&self, output: usize) -> Label {
        let Label { name, unit } = self.output_label(output);
        Label { name: format!("{name} reference"), unit }
    }

    pub(crate) fn memory_label(&self, memory: Memory) -> Label {
        match memory {
            Memory::Estimate(state) => {
                let Label { name, unit } = self.state_label(state);
                Label { name: format!("{name} estimate"), unit }
            }
            Memory::Integral(output) => {
                let Label { name, unit } = self.output_label(output);
                let unit = match unit.strip_suffix("/s") {
                    Some(summed) => summed.to_owned(),
                    None if unit.is_empty() => unit,
                    None => format!("{unit}·s"),
                };
                Label { name: format!("{name} error sum"), unit }
            }
            Memory::Filter(output) => {
                let Label { name, unit } = self.output_label(output);
                Label { name: format!("{name} filtered error"), unit }
            }
            Memory::State(index) => Label { name: format!("z{}", subscript(index + 1)), unit: String::new() },
        }
    }

    /// The entries of v = [m; z; r].
    pub(crate) fn signal_labels(&self, wiring: &Wiring) -> Vec<Label> {
        let measured = (0..wiring.measured()).map(|index| match wiring.measures {
            Measures::State => self.state_label(index),
            Measures::Outputs => self.output_label(index),
        });
        let memory = wiring.memory.iter().map(|memory| self.memory_label(*memory));
        measured
            .chain(memory)
            .chain(wiring.sensing.tracked.iter().map(|output| self.reference_label(*output)))
            .collect()
    }

    /// The entries of w = [u; z(k+1)].
    pub(crate) fn result_labels(&self, wiring: &Wiring) -> Vec<Label> {
        let next = wiring.memory.iter().map(|memory| {
            let Label { name, unit } = self.memory_label(*memory);
            Label { name: format!("next {name}"), unit }
        });
        (0..self.inputs()).map(|index| self.input_label(index)).chain(next).collect()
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
