//! The plots of the bounds on both quantization gains.

use super::decimate::decimate;
use super::runs::{Look, RunsView};
use super::{Axis, Dash, Figure, Geometry, Ink, Layer, Marker};
use crate::control::{max_abs, norm};
use crate::design::{BitBudget, Design, Gamma0Sample, Gamma1Rule};
use crate::notation::significant;
use crate::sim::{Event, Sample};

/// The window of the first run shown, step by step, with every run's γ₁.
pub fn window_along_run(view: RunsView) -> Figure {
    let (runs, mut layers) = (view.runs(), Vec::new());
    if let Some(first) = runs.first() {
        let (signals, bounds) = (&first.track.signals, &first.track.setup.bounds);
        let edges =
            |step| signals.get(step).map_or((f64::NAN, f64::NAN), |s| bounds.window(norm(s.state), max_abs(s.state)));
        let kept = decimate(signals.len(), &view.steps_in_view(), |step| edges(step).1);
        // A window without a floor is open all the way down.
        let band =
            kept.into_iter().map(|(k, upper)| [k as f64 * view.step_length(), positive(edges(k).0, upper), upper]);
        let name = match first.track.setup.rule {
            Gamma1Rule::Published(_) => "corrected window".to_owned(),
            _ if runs.len() > 1 => format!("window of {}", first.name),
            _ => "window".to_owned(),
        };
        layers.push(Layer::new(name, Ink::Good, Geometry::Band(band.collect())).weighted(0.6));
    }
    layers.extend(runs.iter().map(|run| run.line(view.series(run.track, |_, sample| sample.gamma1))));
    layers.extend(view.event_marks(&[Event::Outside, Event::Overflow], |_, sample| sample.gamma1));
    Figure::new("γ₁ in its window", view.time_axis(), Axis::log("γ₁"), layers)
}

fn positive(lower: f64, upper: f64) -> f64 {
    if lower == 0.0 { upper * 1e-12 } else { lower }
}

/// The same window with its edges named, for a large frame.
pub fn annotated_window(view: RunsView, design: &Design, against_norm: bool) -> Figure {
    let mut figure = if against_norm { window_against_norm(view, design) } else { window_along_run(view) };
    figure.title = format!("The window for γ₁ {}", if against_norm { "against ‖x‖" } else { "along the run" });
    // The band runs from corner to corner, so each note goes just clear of it where there is most room.
    let beside = |across: f64, edge: usize, gap: f64| {
        let band = figure
            .layers
            .iter()
            .find_map(|layer| if let Geometry::Band(points) = &layer.geometry { Some(points) } else { None });
        let near = band.into_iter().flatten().filter(|point| (figure.x.fraction(point[0]) - across).abs() < 0.25);
        let heights = near.map(|point| figure.y.fraction(point[edge]) + gap).filter(|height| height.is_finite());
        [across, heights.reduce(if gap > 0.0 { f64::max } else { f64::min }).unwrap_or(0.5 + gap).clamp(0.04, 0.96)]
    };
    let (high_side, low_side) = if against_norm { (0.75, 0.25) } else { (0.25, 0.75) };
    let (above, below) = (beside(high_side, 2, 0.08), beside(low_side, 1, -0.06));
    if design.bounds.is_some_and(|bounds| bounds.h1.is_some_and(|h1| h1 < bounds.h2)) {
        figure.layers.push(Layer::note(Ink::Bad, above, "above h₂/‖x‖∞: overflow is possible"));
        figure.layers.push(Layer::note(Ink::Bad, below, "below h₁/‖x‖: errors may win"));
    } else {
        figure.layers.push(Layer::note(Ink::Bad, [0.5, 0.93], "no γ₁ is safe for every state"));
    }
    figure
}

/// Against ‖x‖ the window is the same for every run. Its ceiling is drawn for the worst state, where ‖x‖∞ = ‖x‖.
fn window_against_norm(view: RunsView, design: &Design) -> Figure {
    let (mut layers, mut rules) = (Vec::new(), Vec::new());
    let point = |sample: Sample| [norm(sample.state), sample.gamma1];
    let mut leaving = Vec::new();
    for run in view.runs() {
        let (signals, setup) = (&run.track.signals, &run.track.setup);
        let kept =
            decimate(signals.len(), &(0..signals.len()), |step| signals.get(step).map_or(f64::NAN, |s| norm(s.state)));
        layers.push(run.line(kept.into_iter().filter_map(|(step, _)| signals.get(step)).map(point).collect()));
        leaving.extend(run.track.tally.first_outside.and_then(|step| signals.get(step)).map(point));
        if let Gamma1Rule::Static(gamma1) = setup.rule
            && let Some(radius) = setup.bounds.static_radius(gamma1)
        {
            let text = format!("{}: no guarantee inside {}", run.name, significant(radius, 3));
            rules.push(Layer::vertical(Look::of(run.subject).ink, radius, text).dashed(Dash::Dotted));
        }
    }
    layers.extend(rules);
    if !leaving.is_empty() {
        layers.push(Layer::marks("leaves the window", Ink::Bad, Marker::Diamond, leaving));
    }
    // With no run to go by, the axis shows six decades below 1.
    let fallback = layers.is_empty().then_some([1e-6, 1.0]).into_iter().flatten();
    let x = Axis::log("‖x‖").covering(layers.iter().flat_map(Layer::extent).map(|point| point[0]).chain(fallback));
    if let Some(bounds) = design.bounds {
        let edges =
            |size: f64| [size, positive(bounds.window(size, size).0, bounds.h2 / size), bounds.window(size, size).1];
        let band = (0..=64).map(|part| edges(x.value(f64::from(part) / 64.0))).collect();
        layers.insert(0, Layer::new("window", Ink::Good, Geometry::Band(band)).weighted(0.6));
    }
    Figure::new("", x, Axis::log("γ₁"), layers)
}

/// ρ(A + BF̄), or the margin, against γ₀, with the present value marked.
pub fn against_gamma0(design: &Design, samples: &[Gamma0Sample], margin: bool) -> Figure {
    let value = |sample: &Gamma0Sample| if margin { sample.margin_bits } else { sample.radius }.unwrap_or(f64::NAN);
    let (first, last) = samples.first().zip(samples.last()).map_or((0.1, 10.0), |(a, b)| (a.gamma0, b.gamma0));
    let x = Axis::log("γ₀").between(first, last);
    let upper = design.gamma0_upper().unwrap_or(f64::MAX);
    let mut layers = Vec::new();
    if let Some(lower) = design.feedback.gamma0_lower().filter(|lower| *lower < upper) {
        layers.push(Layer::new("sure to be stable", Ink::Good, Geometry::Span(lower.max(first), upper)));
    }
    layers.push(Layer::horizontal(
        Ink::Bad,
        if margin { 0.0 } else { 1.0 },
        if margin { "window closes" } else { "unstable" },
    ));
    layers.push(Layer::line("", Ink::Text, samples.iter().map(|sample| [sample.gamma0, value(sample)])).weighted(0.8));
    if upper < f64::MAX {
        let name = format!("F̌ overflows from {}", significant(upper, 2));
        layers.push(Layer::new(name, Ink::Bad, Geometry::Span(upper, f64::MAX)));
    }
    if let Some(quantized) = &design.quantized {
        let now =
            Gamma0Sample { gamma0: quantized.gamma0, radius: quantized.radius, margin_bits: design.margin_bits() };
        layers.push(Layer::vertical(Ink::Accent, now.gamma0, "").weighted(1.3));
        layers.push(Layer::marks("", Ink::Accent, Marker::Dot, [[now.gamma0, value(&now)]]).weighted(1.8));
    }
    let (title, mut y) = match margin {
        true => ("Margin against γ₀", Axis::linear("margin (bits)")),
        false => ("Stability against γ₀", Axis::linear("ρ(A + BF̄)")),
    };
    if !margin {
        // A badly rounded gain can be far outside the circle, and would flatten the part that matters.
        let lowest = samples.iter().filter_map(|sample| sample.radius).fold(1.0, f64::min);
        let highest = if lowest < 1.0 { 2.0 - lowest } else { f64::INFINITY };
        y = y.covering(
            samples
                .iter()
                .filter_map(|sample| sample.radius)
                .map(|rho| rho.min(highest))
                .chain([1.0 + (1.0 - lowest) / 8.0]),
        );
    }
    Figure::new(title, x, y, layers)
}

/// The three parts of a plaintext's bits, each with its name and colour.
pub fn bit_parts(budget: &BitBudget) -> [(&'static str, f64, Ink); 3] {
    let margin = if budget.margin > 0.0 {
        ("Margin", budget.margin, Ink::Series(4))
    } else {
        ("Overdraft", budget.margin, Ink::Bad)
    };
    [("Floor log₂h₁", budget.floor, Ink::Series(2)), margin, ("Product with F̌", budget.product, Ink::Series(5))]
}

/// One bar from 0 to log₂t − 1. Floor and product overlap where the window is closed.
pub fn bit_budget(design: &Design) -> Option<Figure> {
    let (budget, total) = (design.bounds?.bit_budget()?, f64::from(design.scheme.log2_t - 1));
    let (floor, ceiling) = (budget.floor, budget.floor + budget.margin);
    let places = match budget.margin > 0.0 {
        // A floor below zero lies under the margin's start, so it is drawn lower to stay in sight.
        true if floor < 0.0 => [[0.0, floor, 0.0, 0.3], [floor, ceiling, 0.3, 1.0], [ceiling, total, 0.0, 1.0]],
        true => [[0.0, floor, 0.0, 1.0], [floor, ceiling, 0.0, 1.0], [ceiling, total, 0.0, 1.0]],
        false => [[0.0, floor, 0.0, 0.35], [ceiling, floor, 0.35, 0.65], [ceiling, total, 0.65, 1.0]],
    };
    let part = |((name, bits, ink), place): ((&str, f64, Ink), [f64; 4])| {
        Layer::new(format!("{name}: {}", significant(bits, 3)), ink, Geometry::Boxes(vec![place]))
    };
    let mut layers: Vec<_> = bit_parts(&budget).into_iter().zip(places).map(part).collect();
    layers.extend(budget.error.map(|bits| Layer::vertical(Ink::Text, bits, "ē")));
    let x = Axis::counting("bits").between(floor.min(ceiling).min(0.0), floor.max(total));
    Some(Figure::new(format!("Where the {total} plaintext bits go"), x, Axis::linear("").between(0.0, 1.5), layers))
}
