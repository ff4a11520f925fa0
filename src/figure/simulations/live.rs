//! The plots of a real loop while it runs.

use crate::deploy::{Recording, TrialStep};
use crate::figure::model::lines::signal_lines;
use crate::figure::{Axis, Dash, Figure, Geometry, Ink, Layer, Marker};
use crate::project::{Label, Project};

/// The outputs, with any references, where the loop has outputs, and otherwise the states.
pub fn plant_signals(recording: &Recording, project: &Project) -> Figure {
    if !project.has_outputs() {
        let layers = lines(recording, |trial_step| &trial_step.state, |index| project.state_label(index));
        return over_outages("States", Axis::linear("state"), recording, layers);
    }
    let mut layers = lines(recording, |trial_step| &trial_step.outputs, |index| project.output_label(index));
    for (index, output) in project.tracked().into_iter().enumerate() {
        let points =
            recording.steps.iter().filter_map(|trial_step| Some([trial_step.time, *trial_step.references.get(index)?]));
        let name = project.reference_label(output).name;
        layers.push(Layer::line(name, Ink::Series(output), points).dashed(Dash::Dotted).weighted(0.8));
    }
    over_outages("Outputs", Axis::linear("output"), recording, layers)
}

pub fn inputs(recording: &Recording, project: &Project) -> Figure {
    let layers = lines(recording, |trial_step| &trial_step.inputs, |index| project.input_label(index));
    over_outages("Inputs", Axis::linear("input"), recording, layers)
}

/// Each step's round trip, under the sample time and the deadline.
pub fn round_trips(recording: &Recording, deadline: f64) -> Figure {
    const MILLISECONDS: f64 = 1e3;
    let timed = |trial_step: &TrialStep| {
        Some([trial_step.time, trial_step.outcome.as_ref().ok()?.as_secs_f64() * MILLISECONDS])
    };
    let points = recording.steps.iter().filter_map(|trial_step| timed(trial_step));
    let mut layers = vec![
        Layer::marks("round trip", Ink::Accent, Marker::Dot, points).weighted(0.45),
        Layer::horizontal(Ink::Text, recording.sample_time * MILLISECONDS, "").named("sample time"),
    ];
    if deadline != recording.sample_time {
        layers.push(Layer::horizontal(Ink::Bad, deadline * MILLISECONDS, "").named("deadline").dashed(Dash::Long));
    }
    over_outages("Round trips", Axis::log("round trip (ms)"), recording, layers)
}

fn lines(recording: &Recording, signals: fn(&TrialStep) -> &[f64], label: impl Fn(usize) -> Label) -> Vec<Layer> {
    let count = recording.latest().map_or(0, |trial_step| signals(trial_step).len());
    let series =
        |index: usize| recording.steps.iter().map(|trial_step| [trial_step.time, signals(trial_step)[index]]).collect();
    signal_lines(count, label, series)
}

fn over_outages(title: &str, y: Axis, recording: &Recording, layers: Vec<Layer>) -> Figure {
    let start = recording.steps.front().map_or(0.0, |trial_step| trial_step.time);
    let x = Axis::linear("time (s)").between(start, start + recording.span as f64 * recording.sample_time);
    let held = recording.outages().into_iter().map(|(from, to)| Layer::new("held", Ink::Bad, Geometry::Span(from, to)));
    Figure::new(title, x, y, layers.into_iter().chain(held).collect())
}
