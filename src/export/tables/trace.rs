//! One step as JSON: a test vector for another implementation.

use crate::lwe::{Ciphertext, GainCiphertext};
use crate::sim::StepView;
use serde_json::Value;
use std::io::{self, Write};

pub fn write_trace(view: &StepView, out: &mut impl Write) -> io::Result<()> {
    let ciphertext = |ciphertext: &Ciphertext| match &view.gain.scheme().ciphertext_lists(ciphertext)[..] {
        [only] => list(*only),
        lists => lists.iter().copied().map(list).collect(),
    };
    let fields = [
        ("step", view.step.into()),
        ("scheme", view.gain.scheme().kind.name().into()),
        ("keys", view.mode.name().into()),
        ("gamma1", view.gamma1.into()),
        ("key", list(&view.key)),
        ("shift", list(&view.shift)),
        ("total_shift", list(&view.total_shift)),
        ("encoded_state", list(view.signals.iter().map(|signal| signal.encoded))),
        ("state_ciphertexts", view.request.iter().map(ciphertext).collect()),
        ("input_ciphertexts", view.reply.iter().map(ciphertext).collect()),
        ("decrypted", list(view.results.iter().map(|result| result.decrypted))),
    ];
    writeln!(out, "{{")?;
    for (name, value) in fields {
        writeln!(out, "  \"{name}\": {value},")?;
    }
    write!(out, "  \"gain_ciphertexts\": ")?;
    write_gain(&view.gain, &[], out)?;
    writeln!(out, "\n}}")
}

/// Integers as decimal strings, since many readers of JSON round a number past 2⁵³.
fn list(values: impl IntoIterator<Item = impl ToString>) -> Value {
    values.into_iter().map(|value| value.to_string()).collect()
}

/// The part of the gain's nest of lists that `path` leads to. It is written as it is read, since it can be far larger
/// as text than in memory.
fn write_gain(gain: &GainCiphertext, path: &[usize], out: &mut impl Write) -> io::Result<()> {
    let length = gain.scheme().gain_dimensions(gain.shape())[path.len()];
    if let [first, second, third] = *path {
        return write!(out, "\n    {}", list((0..length).map(|last| gain.word([first, second, third, last]))));
    }
    write!(out, "[")?;
    for index in 0..length {
        if index > 0 {
            write!(out, ",")?;
        }
        write_gain(gain, &[path, &[index]].concat(), out)?;
    }
    write!(out, "]")
}
