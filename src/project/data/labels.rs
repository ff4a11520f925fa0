//! What each signal is called, where its user has not named it.

use crate::control::{Limit, Measures, Memory, Wiring};
use crate::notation::{number, subscript};
use crate::project::{Label, Project};

impl Project {
    /// A state's label, named by its symbol where it has no name.
    pub(crate) fn state_label(&self, index: usize) -> Label {
        named(self.plant.states.get(index), format!("x{}", subscript(index + 1)))
    }

    pub(crate) fn input_label(&self, index: usize) -> Label {
        named(self.plant.inputs.get(index), symbol("u", index, self.inputs()))
    }

    /// An output that is one state, and has no label of its own, takes that state's.
    pub(crate) fn output_label(&self, index: usize) -> Label {
        let own = self.plant.outputs.get(index).filter(|label| **label != Label::default());
        match self.state_shown_by(index).filter(|_| own.is_none()) {
            Some(state) => self.state_label(state),
            None => named(own, symbol("y", index, self.outputs())),
        }
    }

    /// The state that this output is. Behind a C, only a state with a name counts, since y says more than x₃.
    pub(crate) fn state_shown_by(&self, output: usize) -> Option<usize> {
        let Some(c) = &self.plant.c else { return Some(output) };
        let row = (output < c.nrows()).then(|| c.row(output))?;
        let state = row.iter().position(|entry| *entry == 1.0)?;
        let is_alone = row.iter().filter(|entry| **entry != 0.0).count() == 1;
        (is_alone && !self.plant.states.get(state)?.name.trim().is_empty()).then_some(state)
    }

    /// For each input that has a limit, such as "voltage from −12 to 12 V".
    pub(crate) fn limits_in_words(&self) -> Vec<String> {
        let describe = |(input, limit): (usize, &Limit)| {
            let Label { name, unit } = self.input_label(input);
            let range = match [limit.min, limit.max].map(|end| end.map(number)) {
                [Some(min), Some(max)] => format!("from {min} to {max}"),
                [Some(min), None] => format!("at least {min}"),
                [None, Some(max)] => format!("at most {max}"),
                [None, None] => return None,
            };
            Some(format!("{name} {range} {unit}").trim_end().to_owned())
        };
        self.limits().iter().enumerate().filter_map(describe).collect()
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

    /// The entries of v = [m; z; r; excess].
    pub(crate) fn signal_labels(&self, wiring: &Wiring) -> Vec<Label> {
        let measured = (0..wiring.measured()).map(|index| match wiring.measures {
            Measures::State => self.state_label(index),
            Measures::Outputs => self.output_label(index),
        });
        let memory = wiring.memory.iter().map(|memory| self.memory_label(*memory));
        let references = wiring.sensing.tracked.iter().map(|output| self.reference_label(*output));
        let excess = (0..wiring.excess).map(|input| {
            let Label { name, unit } = self.input_label(input);
            Label { name: format!("{name} excess"), unit }
        });
        measured.chain(memory).chain(references).chain(excess).collect()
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
