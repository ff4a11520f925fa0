//! One step as JSON: a test vector for another implementation.

use crate::lwe::Ciphertext;
use crate::sim::StepView;
use std::io::{self, Write};

/// The gain ciphertexts are written as they are read, since they can be far larger as text than in memory.
pub fn write_trace(view: &StepView, out: &mut impl Write) -> io::Result<()> {
    fn list(values: impl Iterator<Item = impl ToString>) -> serde_json::Value {
        values.map(|value| value.to_string()).collect()
    }
    let ciphertext = |ciphertext: &Ciphertext| list(ciphertext.entries().iter());
    let fields = [
        ("step", view.step.into()),
        ("keys", view.mode.name().into()),
        ("gamma1", view.gamma1.into()),
        ("key", list(view.key.iter())),
        ("shift", list(view.shift.iter())),
        ("total_shift", list(view.total_shift.iter())),
        ("encoded_state", list(view.states.iter().map(|state| state.encoded))),
        ("state_ciphertexts", view.states.iter().map(|state| ciphertext(&state.ciphertext)).collect()),
        ("input_ciphertexts", view.inputs.iter().map(|input| ciphertext(&input.ciphertext)).collect()),
        ("decrypted", list(view.inputs.iter().map(|input| input.decrypted))),
    ];
    writeln!(out, "{{")?;
    fields.iter().try_for_each(|(name, value)| writeln!(out, "  \"{name}\": {value},"))?;
    write!(out, "  \"gain_ciphertexts\": [")?;
    let (scheme, comma) = (&view.setup.design.scheme, |index: usize| if index > 0 { "," } else { "" });
    for input in 0..view.inputs.len() {
        write!(out, "{}[", comma(input))?;
        for state in 0..view.states.len() {
            write!(out, "{}[", comma(state))?;
            for row in 0..=scheme.n {
                let entries = (0..scheme.gain_columns()).map(|column| view.gain.entry((input, state), row, column));
                write!(out, "{}\n    {}", comma(row), list(entries))?;
            }
            write!(out, "]")?;
        }
        write!(out, "]")?;
    }
    writeln!(out, "]\n}}")
}
