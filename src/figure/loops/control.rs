//! Poles in the z-plane.

use crate::control::{Mode, Pole};
use crate::figure::{Axis, Figure, Geometry, Ink, Layer, MarkNote, Marker};
use crate::notation::{complex, number};
use std::f64::consts::TAU;

pub fn circle() -> impl Iterator<Item = [f64; 2]> {
    (0..=720).map(|part| f64::from(part) / 720.0 * TAU).map(|angle| [angle.cos(), angle.sin()])
}

/// Sets of poles on the unit circle: open loop, closed loop and quantized, as far as they are given.
/// `close_up` fits the axes to the poles, which crowd near 1 when sampling is fast.
pub fn poles(sets: &[&[Pole]], sample_time: f64, close_up: bool) -> Figure {
    let looks = [
        ("open loop", Ink::Bad, Marker::Cross),
        ("closed loop", Ink::Accent, Marker::Ring),
        ("quantized", Ink::Good, Marker::Dot),
    ];
    let marks = sets.iter().zip(looks).map(|(poles, (name, ink, marker))| {
        let note = |pole: &Pole| {
            let reading = Mode::of(*pole, sample_time).map_or("deadbeat (z = 0)".to_owned(), |mode| {
                format!("damping {}, {} rad/s", number(mode.damping), number(mode.frequency))
            });
            MarkNote { text: format!("{name}: z = {}\n{reading}", complex(pole.re, pole.im)), item: None }
        };
        let points = poles.iter().map(|pole| [pole.re, pole.im]).collect();
        Layer::new(name, ink, Geometry::Marks { points, marker, notes: poles.iter().map(note).collect() })
    });
    let unit_circle = Layer::line("unit circle", Ink::Muted, circle()).weighted(0.7);
    // The axes are fitted to the first layer too, so a close-up has the point z = 1 stand in for the circle.
    // It is given a little height, since real poles have none.
    let spread = sets.iter().flat_map(|poles| *poles).map(|pole| (pole - 1.0).norm()).fold(1e-6, f64::max);
    let near_one = [[1.0, spread / 10.0], [1.0, -spread / 10.0]];
    let to_cover = if close_up { Layer::marks("", Ink::Muted, Marker::Dot, near_one) } else { unit_circle.clone() };
    let mut layers = vec![to_cover];
    layers.extend(marks);
    let mut figure = Figure::new("Poles", Axis::linear("Re z"), Axis::linear("Im z"), layers);
    figure.layers[0] = unit_circle;
    Figure { equal_units: true, ..figure }
}

/// A plot of poles, over the paths that they take as the loop's gain grows. `None` stands for a loop that is too large.
#[cfg(any(feature = "gui", test))]
pub fn with_root_locus(mut poles: Figure, branches: Option<Vec<Vec<Pole>>>) -> Figure {
    let path = |branch: Vec<Pole>| {
        Layer::line("gain × 0 to 100", Ink::Good, branch.iter().map(|pole| [pole.re, pole.im])).weighted(0.8)
    };
    match branches {
        Some(branches) => drop(poles.layers.splice(1..1, branches.into_iter().map(path))),
        None => poles.layers.push(Layer::note(Ink::Muted, [0.5, 0.94], "too many states for a root locus")),
    }
    Figure { title: "Root locus".to_owned(), ..poles }
}
