//! Every step of every run, as CSV.

use crate::notation::exact;
use crate::project::Project;
use crate::sim::{Event, Results};
use std::io::{self, Write};

/// A user's text as a CSV cell. A spreadsheet would run text that starts like a formula, so that gets an apostrophe.
pub fn inert_cell(text: &str) -> String {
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

/// A number that does not exist is an empty cell.
fn cell(value: f64) -> String {
    if value.is_nan() { String::new() } else { exact(value) }
}

/// Writes the encrypted runs, and with `references` the original and quantized-only loops after them.
pub fn write_runs_csv(project: &Project, results: &Results, references: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let wiring = results.tracks().next().map(|track| &track.setup.design.feedback.wiring);
    let outputs = if project.has_outputs() { project.outputs() } else { 0 };
    let references_tracked = project.tracked().len();
    let numbered = |stem: &'static str, count: usize| (1..=count).map(move |number| format!("{stem}{number}"));
    let mut header = ["run", "k", "time"].map(String::from).to_vec();
    header.extend(numbered("x", project.states()));
    header.extend(numbered("u", project.inputs()));
    header.extend(numbered("delta_u", project.inputs()));
    header.extend(["gamma1", "overflow", "outside_window"].map(String::from));
    header.extend(numbered("y", outputs));
    header.extend(numbered("r", references_tracked));
    header.extend(numbered("z", wiring.map_or(0, |wiring| wiring.memory.len())));
    header.extend(numbered("demand", project.limits().len()));
    let has_network = !project.simulation.network.is_ideal();
    header.extend(has_network.then(|| "held".to_owned()));
    writer.write_record(header).map_err(io_error)?;

    let runs = project
        .runs
        .iter()
        .zip(&results.runs)
        .filter_map(|(run, track)| Some((run.name.as_str(), track.as_ref().ok()?)));
    let loops = results.references().filter(|_| references).map(|(reference, track)| (reference.name(), track));
    for (name, track) in runs.chain(loops) {
        let name = inert_cell(name);
        for (step, sample) in track.signals.iter().enumerate() {
            let setup = &track.setup;
            let mut row = vec![name.clone(), step.to_string(), cell(step as f64 * project.plant.sample_time)];
            row.extend(sample.state.iter().chain(sample.input).copied().map(cell));
            row.extend((0..project.inputs()).map(|input| cell(sample.input_error(setup, input))));
            row.push(cell(sample.gamma1));
            row.extend([Event::Overflow, Event::Outside].map(|event| u8::from(sample.has(event)).to_string()));
            row.extend((0..outputs).map(|output| cell(setup.design.feedback.wiring.output(sample.state, output))));
            row.extend((0..references_tracked).map(|index| cell(setup.scenario.reference(index, step))));
            row.extend(sample.memory.iter().chain(sample.demand).copied().map(cell));
            row.extend(has_network.then(|| u8::from(sample.has(Event::Held)).to_string()));
            writer.write_record(row).map_err(io_error)?;
        }
    }
    writer.flush()
}
