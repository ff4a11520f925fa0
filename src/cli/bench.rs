//! `bench`.

use super::{Answer, Failure, Outcome, print_table};
use crate::notation::{bytes, count, seconds};
use crate::project::Study;
use crate::sim::{MemoryBudget, Stage, time_step};
use serde_json::{Map, json};
use std::io::Write;
use std::time::Duration;

pub fn bench(study: &Study, json: bool, budget: MemoryBudget, out: &mut impl Write) -> Outcome {
    let setup =
        study.timing_setup().map_err(|reason| Failure::BadInput(format!("there is no loop to time: {reason}")))?;
    let timing = time_step(&setup, budget, Duration::from_secs(1))?;
    let stages = Stage::ALL.map(Stage::name).into_iter().zip(timing.stages);
    if json {
        let stages: Map<_, _> = stages.map(|(name, time)| (name.replace(' ', "_"), json!(time * 1e6))).collect();
        let report = json!({
            "step_us": timing.step * 1e6,
            "deployed_step_us": timing.deployed_step * 1e6,
            "after_reading_us": timing.after_reading.map(|time| time * 1e6),
            "stages_us": stages,
            "threads": timing.threads,
            "read_us": timing.read * 1e6,
            "kernel": timing.kernel,
        });
        writeln!(out, "{report:#}")?;
    } else {
        let read = format!("plain read of {}", bytes(study.design.gain_bytes() as f64));
        let mut totals =
            vec![("whole step", timing.step), (&read, timing.read), ("deployed step", timing.deployed_step)];
        totals.extend(timing.after_reading.map(|time| ("  after the reading", time)));
        totals.push(("sample time", study.plant.sample_time));
        let rows: Vec<_> = stages.chain(totals).map(|(name, time)| vec![name.to_owned(), seconds(time)]).collect();
        print_table(out, &rows, |column| column == 1)?;
        writeln!(out, "Medians, with {} kernels on {}.", timing.kernel, count(timing.threads, "thread"))?;
    }
    Ok(Answer::Yes)
}
