//! The plots of a loop while it runs.

use crate::deploy::Recording;
use crate::figure::model::lines::signal_lines;
use crate::figure::{Axis, Dash, Figure, Geometry, Ink, Layer, Marker};
use crate::notation::sentence;
use crate::project::Exhibit;
use crate::sim::{Film, Moment};

fn series(film: &Film, value: impl Fn(&Moment) -> Option<f64>) -> Vec<[f64; 2]> {
    film.moments.iter().filter_map(|moment| Some([moment.step as f64 * film.sample_time, value(moment)?])).collect()
}

/// Shades each run of held steps. The film may keep only every so many steps, so a span lasts until the next that it has.
fn held_spans(film: &Film) -> Vec<Layer> {
    let mut spans: Vec<(usize, usize)> = Vec::new();
    for (index, moment) in film.moments.iter().enumerate().filter(|(_, moment)| moment.is_held) {
        let end = film.moments.get(index + 1).map_or(moment.step + 1, |next| next.step);
        match spans.last_mut() {
            Some((_, last)) if *last == moment.step => *last = end,
            _ => spans.push((moment.step, end)),
        }
    }
    let time = |step: usize| step as f64 * film.sample_time;
    spans.into_iter().map(|(from, to)| Layer::new("held", Ink::Bad, Geometry::Span(time(from), time(to)))).collect()
}

/// The axis stands still while the signals keep to their usual range.
fn strip(title: &str, unit: &str, range: f64, film: &Film, mut layers: Vec<Layer>) -> Figure {
    let start = film.latest().map_or(0, |latest| latest.step.saturating_sub(film.span)) as f64 * film.sample_time;
    let x = Axis::linear("time (s)").between(start, start + film.span as f64 * film.sample_time);
    let reach = layers
        .iter()
        .flat_map(Layer::extent)
        .map(|[_, y]| 1.1 * y.abs())
        .filter(|y| y.is_finite())
        .fold(range, f64::max);
    layers.extend(held_spans(film));
    Figure::new(sentence(title), x, Axis::linear(unit).between(-reach, reach), layers)
}

/// One of the shown signals, with its shadow and its set point.
pub fn signal(exhibit: &Exhibit, film: &Film, index: usize) -> Figure {
    let gauge = &exhibit.gauges[index];
    let shadow = series(film, |moment| moment.shadow.get(index).copied());
    let mut layers = vec![Layer::line("without encryption", Ink::Reference, shadow).weighted(2.4)];
    if let Some(follows) = gauge.follows {
        let set_point = series(film, |moment| Some(moment.references.get(follows.reference)? / follows.factor));
        layers.push(Layer::line("set point", Ink::Good, set_point).dashed(Dash::Dotted).weighted(0.8));
    }
    layers.push(Layer::line("encrypted", Ink::Accent, series(film, |moment| Some(moment.values[index]))));
    let unit = if gauge.label.unit.is_empty() { &gauge.label.name } else { &gauge.label.unit };
    strip(&gauge.label.name, unit, gauge.range, film, layers)
}

pub fn inputs(exhibit: &Exhibit, film: &Film) -> Figure {
    let applied = |index: usize| series(film, |moment| Some(moment.inputs[index]));
    let mut layers = signal_lines(exhibit.inputs.len(), |index| exhibit.inputs[index].clone(), applied);
    let limits = &exhibit.staging.setup.limits;
    for end in limits.iter().flat_map(|limit| [limit.min, limit.max]).flatten() {
        layers.push(Layer::horizontal(Ink::Bad, end, "").dashed(Dash::Short));
    }
    let first = &exhibit.inputs[0];
    let name = if exhibit.inputs.len() == 1 { first.name.as_str() } else { "inputs" };
    let title = if limits.is_empty() { name.to_owned() } else { format!("{name}, with limits") };
    let has_one_unit = !first.unit.is_empty() && exhibit.inputs.iter().all(|label| label.unit == first.unit);
    strip(&title, if has_one_unit { &first.unit } else { "input" }, exhibit.staging.input_range, film, layers)
}

/// Each step's round trip, under the sample time and the deadline.
pub fn round_trips(recording: &Recording, deadline: f64) -> Figure {
    const MILLISECONDS: f64 = 1e3;
    let points =
        recording.steps.iter().filter_map(|step| Some([step.time, step.round_trip?.as_secs_f64() * MILLISECONDS]));
    let mut layers = vec![
        Layer::marks("round trip", Ink::Accent, Marker::Dot, points).weighted(0.45),
        Layer::horizontal(Ink::Text, recording.sample_time * MILLISECONDS, "").named("sample time"),
    ];
    if deadline != recording.sample_time {
        layers.push(Layer::horizontal(Ink::Bad, deadline * MILLISECONDS, "").named("deadline").dashed(Dash::Long));
    }
    let start = recording.steps.front().map_or(0.0, |trial_step| trial_step.time);
    let x = Axis::linear("time (s)").between(start, start + recording.span as f64 * recording.sample_time);
    layers.extend(
        recording.outages().into_iter().map(|(from, to)| Layer::new("held", Ink::Bad, Geometry::Span(from, to))),
    );
    Figure::new("Round trips", x, Axis::log("round trip (ms)"), layers)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_run_of_held_steps_is_shaded_once() {
        let mut film = Film::new(0.5, 100);
        for step in 0..8 {
            let moment = Moment { step, values: vec![0.0], is_held: [2, 3, 7].contains(&step), ..Moment::default() };
            film.push(moment, Vec::new);
        }
        let spans: Vec<_> = held_spans(&film).into_iter().map(|layer| layer.geometry).collect();
        assert_eq!(spans, [Geometry::Span(1.0, 2.0), Geometry::Span(3.5, 4.0)]);
    }
}
