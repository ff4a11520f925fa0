//! Every step of every run, as CSV.

use crate::notation::exact;
use crate::project::Project;
use crate::sim::{Event, Results};
use std::io::{self, Write};

/// A user's text as a CSV cell. A spreadsheet would run text that starts like a formula, so that gets an apostrophe.
pub(super) fn inert_cell(text: &str) -> String {
    let looks_like_formula = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if looks_like_formula { format!("'{text}") } else { text.to_owned() }
}

/// Keeps the kind of an input or output error, which csv's own conversion hides.
pub(super) fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

/// Writes the encrypted runs, and with `references` the original and quantized-only loops after them.
pub fn write_runs_csv(project: &Project, results: &Results, references: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let numbered = |stem: &'static str, count: usize| (1..=count).map(move |number| format!("{stem}{number}"));
    let signals = numbered("x", project.states())
        .chain(numbered("u", project.inputs()))
        .chain(numbered("delta_u", project.inputs()));
    let header = ["run", "k", "time"].map(String::from).into_iter().chain(signals);
    writer.write_record(header.chain(["gamma1", "overflow", "outside_window"].map(String::from))).map_err(io_error)?;

    let runs = project
        .runs
        .iter()
        .zip(&results.runs)
        .filter_map(|(run, track)| Some((run.name.as_str(), track.as_ref().ok()?)));
    let loops = results.references().filter(|_| references).map(|(reference, track)| (reference.name(), track));
    for (name, track) in runs.chain(loops) {
        let name = inert_cell(name);
        for (step, sample) in track.signals.iter().enumerate() {
            let time = step as f64 * project.plant.sample_time;
            let numbers = [&[time], sample.state, sample.input, sample.input_error, &[sample.gamma1]].concat();
            let numbers = numbers.into_iter().map(|value| if value.is_nan() { String::new() } else { exact(value) });
            let flags = [Event::Overflow, Event::Outside].map(|event| u8::from(sample.has(event)).to_string());
            writer
                .write_record([name.clone(), step.to_string()].into_iter().chain(numbers).chain(flags))
                .map_err(io_error)?;
        }
    }
    writer.flush()
}
