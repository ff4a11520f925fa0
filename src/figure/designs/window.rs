//! The window for γ₁, along a run and against the size of the state.

use crate::design::{Design, Gamma1Rule};
use crate::figure::model::decimate::decimate;
use crate::figure::runs::{Look, RunsView, Shown};
use crate::figure::{Axis, Dash, Figure, Geometry, Ink, Layer, Marker};
use crate::notation::significant;
use crate::sim::{Event, Sample, Setup};

/// Where the state shrinks by more powers of ten than this, the window for γ₁ itself is too thin to see.
const MOST_DECADES: f64 = 12.0;

/// The share of the axis that is added at each end for a note.
const NOTE_ROOM: f64 = 0.12;

/// The ways to draw the window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WindowPlot {
    /// γ₁ against time.
    AlongRun,
    /// γ₁ against ‖x‖.
    AgainstNorm,
    /// γ₁‖x‖ against time.
    Level,
}

impl RunsView<'_> {
    /// The way to draw the window against time: as a level band, where it would otherwise be too thin.
    pub fn suited_window(self) -> WindowPlot {
        let runs = self.runs();
        let Some(first) = runs.first() else { return WindowPlot::AlongRun };
        let signals = &first.track.signals;
        let samples =
            (0..signals.len()).step_by(signals.len().div_ceil(200).max(1)).filter_map(|step| signals.get(step));
        let sizes = samples.filter(|sample| !is_idle(sample)).map(|sample| sample.signal_norm);
        let (least, most) = sizes.fold((f64::MAX, 0.0), |(least, most), size| (size.min(least), size.max(most)));
        if (most / least).log10() > MOST_DECADES { WindowPlot::Level } else { WindowPlot::AlongRun }
    }
}

/// γ₁ in its window, in the form that suits the run.
pub fn fitting_window(view: RunsView) -> Figure {
    match view.runs().first() {
        Some(first) if view.suited_window() == WindowPlot::Level => level(view, &first.track.setup.design),
        _ => window_along_run(view),
    }
}

/// γ₁‖x‖ along the runs. Its window is the level band from h₁ to h₂, for the worst state, where ‖x‖∞ = ‖x‖.
fn level(view: RunsView, design: &Design) -> Figure {
    // Once γ₁ has reached its cap, the product only follows the state down.
    let scaled = |_: &Setup, _: usize, sample: &Sample| {
        if sample.has(Event::Settled) { f64::NAN } else { drawn_gamma1(sample) * sample.signal_norm }
    };
    let x = view.time_axis();
    let mut layers = Vec::new();
    if let Some(bounds) = design.bounds {
        let (floor, ceiling) = bounds.window(1.0, 1.0);
        let edges = (0..=8).map(|part| [x.value(f64::from(part) / 8.0), floor, ceiling]);
        layers.push(band("window".to_owned(), edges.collect()));
    }
    layers.extend(view.lines(&view.runs(), scaled));
    layers.extend(view.event_marks(&[Event::Outside, Event::Overflow], scaled));
    let label = format!("γ₁‖{}‖", view.symbols().signal);
    // There is room for a note on each side of the band, and a run that is far outside does not flatten it.
    let heights = |layer: &Layer| layer.extent().into_iter().map(|[_, height]| height).collect::<Vec<_>>();
    let mut y = Axis::log(&label);
    if let Some((floor, ceiling)) = design.bounds.and_then(|bounds| Some((bounds.h1?, bounds.h2)))
        && (0.0..ceiling).contains(&floor)
    {
        let near = layers.iter().flat_map(heights).map(|height| height.clamp(floor * 1e-10, ceiling * 1e6));
        y = y.covering(near.chain([floor / 10.0, ceiling * 10.0]));
    }
    Figure::new(format!("{label} in its window"), x, y, layers)
}

/// The window of the first run shown, step by step, with every run's γ₁.
fn window_along_run(view: RunsView) -> Figure {
    let runs = view.runs();
    let mut layers = Vec::new();
    if let Some(first) = runs.first() {
        let name = match first.track.setup.rule {
            Gamma1Rule::Published(_) => "corrected window".to_owned(),
            _ if runs.len() > 1 => format!("window of {}", first.name),
            _ => "window".to_owned(),
        };
        layers.push(band(name, edges_along_run(view, first)));
    }
    layers.extend(view.lines(&runs, |_, _, sample| drawn_gamma1(sample)));
    layers.extend(view.event_marks(&[Event::Outside, Event::Overflow], |_, _, sample| drawn_gamma1(sample)));
    Figure::new("γ₁ in its window", view.time_axis(), Axis::log("γ₁"), layers)
}

/// Whether a loop is at rest, waiting for its first reference or load. Its γ₁ is then far off any scale.
fn is_idle(sample: &Sample) -> bool {
    sample.signal_norm < 1e-200 && !sample.distance.is_nan()
}

fn drawn_gamma1(sample: &Sample) -> f64 {
    if is_idle(sample) { f64::NAN } else { sample.gamma1 }
}

/// (time, floor, ceiling), decimated.
fn edges_along_run(view: RunsView, run: &Shown) -> Vec<[f64; 3]> {
    let signals = &run.track.signals;
    let edges = |step: usize| {
        let (floor, ceiling) = match signals.get(step) {
            Some(sample) if !is_idle(&sample) => run.track.setup.bounds.window(sample.signal_norm, sample.signal_peak),
            _ => (f64::NAN, f64::NAN),
        };
        [step as f64 * view.step_length(), floor, ceiling]
    };
    let ceiling = |step: usize| {
        let [_, _, ceiling] = edges(step);
        ceiling
    };
    decimate(signals.len(), &view.steps_in_view(), ceiling).into_iter().map(|(step, _)| edges(step)).collect()
}

fn band(name: String, mut edges: Vec<[f64; 3]>) -> Layer {
    // A window without a floor is open all the way down, and a log axis has no zero.
    for [_, floor, ceiling] in &mut edges {
        if *floor == 0.0 {
            *floor = *ceiling * 1e-12;
        }
    }
    Layer::new(name, Ink::Good, Geometry::Band(edges)).weighted(0.6)
}

/// The window with its edges named, for a large frame.
pub fn annotated_window(view: RunsView, design: &Design, kind: WindowPlot) -> Figure {
    let v = view.symbols().signal;
    // A sloping band runs from corner to corner, so each note goes just clear of it where there is most room.
    let (mut figure, subject, high_side) = match kind {
        WindowPlot::AlongRun => (window_along_run(view), "γ₁ along the run".to_owned(), 0.25),
        WindowPlot::AgainstNorm => (window_against_norm(view, design), format!("γ₁ against ‖{v}‖"), 0.75),
        WindowPlot::Level => (level(view, design), format!("γ₁‖{v}‖"), 0.5),
    };
    figure.title = format!("The window for {subject}");
    if kind == WindowPlot::AlongRun && design.feedback.wiring.references() > 0 {
        // Under a set point the band is nearly level, and would fill the frame. The notes need room on both sides of it.
        let ends = [-NOTE_ROOM, 1.0 + NOTE_ROOM].map(|fraction| figure.y.value(fraction));
        figure.y = Axis::log("γ₁").covering(ends.into_iter());
    }
    let [ceiling, floor] = match kind {
        WindowPlot::Level => ["h₂".to_owned(), "h₁".to_owned()],
        _ => [format!("h₂/‖{v}‖∞"), format!("h₁/‖{v}‖")],
    };
    if design.bounds.is_some_and(|bounds| bounds.h1.is_some_and(|h1| h1 < bounds.h2)) {
        let above = clear_of_band(&figure, high_side, Side::Above);
        let below = clear_of_band(&figure, 1.0 - high_side, Side::Below);
        figure.layers.push(Layer::note(Ink::Bad, above, format!("above {ceiling}: overflow is possible")));
        figure.layers.push(Layer::note(Ink::Bad, below, format!("below {floor}: stability is not proved")));
    } else {
        figure.layers.push(Layer::note(Ink::Bad, [0.5, 0.93], "no γ₁ is safe for every state"));
    }
    figure
}

#[derive(Clone, Copy)]
enum Side {
    Above,
    Below,
}

/// A place in the frame for a note, at the fraction `across`.
fn clear_of_band(figure: &Figure, across: f64, side: Side) -> [f64; 2] {
    let band = figure.layers.iter().find_map(|layer| match &layer.geometry {
        Geometry::Band(points) => Some(points.as_slice()),
        _ => None,
    });
    let near = band.unwrap_or_default().iter().filter(|[x, ..]| (figure.x.fraction(*x) - across).abs() < 0.25);
    let edge = near.map(|&[_, floor, ceiling]| match side {
        Side::Above => ceiling,
        Side::Below => floor,
    });
    let heights = edge.map(|value| figure.y.fraction(value)).filter(|height| height.is_finite());
    let height = match side {
        Side::Above => heights.reduce(f64::max).unwrap_or(0.5) + 0.08,
        Side::Below => heights.reduce(f64::min).unwrap_or(0.5) - 0.06,
    };
    [across, height.clamp(0.04, 0.96)]
}

/// Against ‖x‖ the window is the same for every run. Its ceiling is drawn for the worst state, where ‖x‖∞ = ‖x‖.
fn window_against_norm(view: RunsView, design: &Design) -> Figure {
    let point = |sample: Sample| [if is_idle(&sample) { f64::NAN } else { sample.signal_norm }, drawn_gamma1(&sample)];
    let mut layers = Vec::new();
    let mut static_limits = Vec::new();
    let mut leaving = Vec::new();
    for run in view.runs() {
        let signals = &run.track.signals;
        let size = |step| signals.get(step).map_or(f64::NAN, |sample| sample.signal_norm);
        let kept = decimate(signals.len(), &(0..signals.len()), size);
        layers.push(run.line(kept.into_iter().filter_map(|(step, _)| signals.get(step)).map(point).collect()));
        leaving.extend(run.track.tally.first_outside.and_then(|step| signals.get(step)).map(point));
        if let Gamma1Rule::Static(gamma1) = run.track.setup.rule
            && let Some(radius) = run.track.setup.bounds.static_radius(gamma1)
        {
            let text = format!("{}: no guarantee below {}", run.name, significant(radius, 3));
            static_limits.push(Layer::vertical(Look::of(run.subject).ink, radius, text).dashed(Dash::Dotted));
        }
    }
    layers.extend(static_limits);
    if !leaving.is_empty() {
        layers.push(Layer::marks("leaves the window", Ink::Bad, Marker::Diamond, leaving));
    }
    let mut sizes: Vec<f64> = layers.iter().flat_map(Layer::extent).map(|[size, _]| size).collect();
    if layers.is_empty() {
        // With no run to go by, the axis shows six decades below 1.
        sizes = vec![1e-6, 1.0];
    }
    let x = Axis::log(format!("‖{}‖", view.symbols().signal)).covering(sizes.into_iter());
    if let Some(bounds) = design.bounds {
        let edges = (0..=64).map(|part| {
            let size = x.value(f64::from(part) / 64.0);
            let (floor, ceiling) = bounds.window(size, size);
            [size, floor, ceiling]
        });
        layers.insert(0, band("window".to_owned(), edges.collect()));
    }
    Figure::new("", x, Axis::log("γ₁"), layers)
}
