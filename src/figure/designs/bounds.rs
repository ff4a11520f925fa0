//! The plots of the bounds on both quantization gains.

use crate::design::{BitBudget, Design, Gamma0Sample};
use crate::figure::{Axis, Figure, Geometry, Ink, Layer, Marker};
use crate::notation::significant;

pub fn margin_against_gamma0(design: &Design, samples: &[Gamma0Sample]) -> Figure {
    let limit = Layer::horizontal(Ink::Bad, 0.0, "window closes");
    sweep("Margin against γ₀", Axis::linear("margin (bits)"), limit, design, samples, |sample| sample.margin_bits)
}

pub fn stability_against_gamma0(design: &Design, samples: &[Gamma0Sample]) -> Figure {
    // A badly rounded gain can be far outside the circle, and would flatten the part that matters.
    let radii = || samples.iter().filter_map(|sample| sample.radius);
    let lowest = radii().fold(1.0, f64::min);
    let highest = if lowest < 1.0 { 2.0 - lowest } else { f64::INFINITY };
    let just_unstable = 1.0 + (1.0 - lowest) / 8.0;
    let y = Axis::linear(design.symbols().rounded_radius)
        .covering(radii().map(|radius| radius.min(highest)).chain([just_unstable]));
    let limit = Layer::horizontal(Ink::Bad, 1.0, "unstable");
    sweep("Stability against γ₀", y, limit, design, samples, |sample| sample.radius)
}

fn sweep(
    title: &str,
    y: Axis,
    limit: Layer,
    design: &Design,
    samples: &[Gamma0Sample],
    value: impl Fn(&Gamma0Sample) -> Option<f64>,
) -> Figure {
    let point = |sample: &Gamma0Sample| [sample.gamma0, value(sample).unwrap_or(f64::NAN)];
    let first = samples.first().map_or(0.1, |sample| sample.gamma0);
    let last = samples.last().map_or(10.0, |sample| sample.gamma0);
    let upper = design.gamma0_upper().unwrap_or(f64::MAX);
    let mut layers = Vec::new();
    if let Some(lower) = design.gamma0_lower().filter(|lower| *lower < upper) {
        layers.push(Layer::new("sure to be stable", Ink::Good, Geometry::Span(lower.max(first), upper)));
    }
    layers.push(limit);
    layers.push(Layer::line("", Ink::Text, samples.iter().map(point)).weighted(0.8));
    if upper < f64::MAX {
        let name = format!("{} overflows from {}", design.symbols().encoded_gain, significant(upper, 2));
        layers.push(Layer::new(name, Ink::Bad, Geometry::Span(upper, f64::MAX)));
    }
    if let Some(quantized) = &design.quantized {
        let now =
            Gamma0Sample { gamma0: quantized.gamma0, radius: quantized.radius, margin_bits: design.margin_bits() };
        layers.push(Layer::vertical(Ink::Accent, now.gamma0, "").weighted(1.3));
        layers.push(Layer::marks("", Ink::Accent, Marker::Dot, [point(&now)]).weighted(1.8));
    }
    Figure::new(title, Axis::log("γ₀").between(first, last), y, layers)
}

/// The three parts of a plaintext's bits, each with its name and colour.
pub fn bit_parts(budget: &BitBudget) -> [(&'static str, f64, Ink); 3] {
    let margin = if budget.margin > 0.0 {
        ("Margin", budget.margin, Ink::Series(4))
    } else {
        ("Overdraft", budget.margin, Ink::Bad)
    };
    [("Floor log₂h₁", budget.floor, Ink::Series(2)), margin, ("Product with the gain", budget.product, Ink::Series(5))]
}

/// One bar from 0 to log₂t − 1. Floor and product overlap where the window is closed.
pub fn bit_budget(design: &Design) -> Option<Figure> {
    let budget = design.bounds?.bit_budget()?;
    let total = f64::from(design.scheme.log2_t - 1);
    let floor = budget.floor;
    let ceiling = floor + budget.margin;
    let boxes = if budget.margin <= 0.0 {
        [[0.0, floor, 0.0, 0.35], [ceiling, floor, 0.35, 0.65], [ceiling, total, 0.65, 1.0]]
    } else if floor < 0.0 {
        // A floor below zero lies under the margin's start, so it is drawn lower to stay in sight.
        [[0.0, floor, 0.0, 0.3], [floor, ceiling, 0.3, 1.0], [ceiling, total, 0.0, 1.0]]
    } else {
        [[0.0, floor, 0.0, 1.0], [floor, ceiling, 0.0, 1.0], [ceiling, total, 0.0, 1.0]]
    };
    let mut layers = Vec::new();
    for ((name, bits, ink), place) in bit_parts(&budget).into_iter().zip(boxes) {
        layers.push(Layer::new(format!("{name}: {}", significant(bits, 3)), ink, Geometry::Boxes(vec![place])));
    }
    if let Some(bits) = budget.error {
        layers.push(Layer::vertical(Ink::Text, bits, "ē"));
    }
    let x = Axis::counting("bits").between(floor.min(ceiling).min(0.0), floor.max(total));
    Some(Figure::new(format!("Where the {total} plaintext bits go"), x, Axis::linear("").between(0.0, 1.5), layers))
}
