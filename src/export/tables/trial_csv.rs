//! Every step of a real loop, as CSV. Its inputs give the decrypted values and so the key, so the file is a secret.

use crate::deploy::TrialStep;
use crate::notation::exact;
use std::io::{self, Write};

/// Writes a step's row, and the header before the first.
pub fn write_trial_step(trial_step: &TrialStep, out: &mut dyn Write) -> io::Result<()> {
    let signals = [
        ("x", &trial_step.state),
        ("u", &trial_step.inputs),
        ("y", &trial_step.outputs),
        ("r", &trial_step.references),
    ];
    if trial_step.step == 0 {
        write!(out, "k,time")?;
        for (stem, values) in signals {
            for number in 1..=values.len() {
                write!(out, ",{stem}{number}")?;
            }
        }
        writeln!(out, ",held,round_trip")?;
    }
    write!(out, "{},{}", trial_step.step, exact(trial_step.time))?;
    for value in signals.iter().flat_map(|(_, values)| values.iter()) {
        write!(out, ",{}", exact(*value))?;
    }
    match &trial_step.outcome {
        Ok(round_trip) => writeln!(out, ",0,{}", exact(round_trip.as_secs_f64())),
        Err(_) => writeln!(out, ",1,"),
    }
}
