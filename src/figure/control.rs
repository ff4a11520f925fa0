//! The plots of the plant and of its loop in the clear.

use super::lines::signal_lines;
use super::{Axis, Dash, Figure, Geometry, Ink, Layer, MarkNote, Marker};
use crate::control::{Lyapunov, Matrix, Mode, Plant, Pole};
use crate::notation::{complex, number};
use crate::project::{Label, Project};
use std::f64::consts::TAU;

/// The responses here are previews; the Simulation page has the whole run.
const MOST_STEPS: usize = 5000;

fn circle() -> impl Iterator<Item = [f64; 2]> {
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
            let reading = Mode::of(*pole, sample_time).map_or("gone after one step".to_owned(), |mode| {
                format!("damping {}, {} rad/s", number(mode.damping), number(mode.frequency))
            });
            MarkNote { text: format!("{name}: z = {}\n{reading}", complex(pole.re, pole.im)), item: None }
        };
        let points = poles.iter().map(|pole| [pole.re, pole.im]).collect();
        Layer::new(name, ink, Geometry::Marks { points, marker, notes: poles.iter().map(note).collect() })
    });
    let unit_circle = Layer::line("unit circle", Ink::Muted, circle()).weighted(0.7);
    // The axes are fitted to the first layer too, so a close-up has the point z = 1 stand in for the circle.
    let to_cover = if close_up { Layer::marks("", Ink::Muted, Marker::Dot, [[1.0, 0.0]]) } else { unit_circle.clone() };
    let mut layers = vec![to_cover];
    layers.extend(marks);
    let mut figure = Figure::new("Poles", Axis::linear("Re z"), Axis::linear("Im z"), layers);
    figure.layers[0] = unit_circle;
    Figure { equal_units: true, ..figure }
}

/// The loop u = Fx from x(0), in the clear.
pub struct Response<'a> {
    project: &'a Project,
    /// A row for each step.
    states: Vec<Vec<f64>>,
    inputs: Vec<Vec<f64>>,
}

impl<'a> Response<'a> {
    /// The open loop where there is no gain. It is empty where x(0) does not fit the plant.
    pub fn new(project: &'a Project, plant: &Plant, gain: Option<&Matrix>) -> Self {
        let start = &project.simulation.x0;
        if start.len() != plant.states() {
            return Self { project, states: Vec::new(), inputs: Vec::new() };
        }
        let open = Matrix::zeros(plant.inputs(), plant.states());
        let length = project.simulation.steps.min(MOST_STEPS).min(100_000 / plant.states());
        let (states, inputs) = plant.free_response(gain.unwrap_or(&open), start, length).into_iter().unzip();
        Self { project, states, inputs }
    }

    /// `kind` labels the axis where there are several signals.
    fn against_time(&self, title: &str, kind: &str, rows: &[Vec<f64>], label: impl Fn(usize) -> Label) -> Figure {
        let time = |step: usize| step as f64 * self.project.plant.sample_time;
        let series = |index: usize| rows.iter().enumerate().map(|(step, row)| [time(step), row[index]]).collect();
        let count = rows.first().map_or(0, Vec::len);
        let y = if count == 1 { label(0).with_unit() } else { kind.to_owned() };
        let x = Axis::linear("time (s)").between(0.0, time(rows.len()));
        Figure::new(title, x, Axis::linear(y), signal_lines(count, label, series))
    }

    pub fn states(&self, title: &str) -> Figure {
        self.against_time(title, "state", &self.states, |index| self.project.state_label(index))
    }

    pub fn inputs(&self) -> Figure {
        self.against_time("Input effort", "input", &self.inputs, |index| self.project.input_label(index))
    }

    /// The trajectory in the plane of two states, inside the shadows that level sets of V cast on that plane.
    pub fn level_sets(&self, lyapunov: &Lyapunov, plane: [usize; 2]) -> Figure {
        const INNER: &str = "¼ and ¹⁄₁₆ of it";
        let path = || self.states.iter().filter_map(|state| Some([*state.get(plane[0])?, *state.get(plane[1])?]));
        let mut layers = Vec::new();
        if let Some(shadow) = self.states.first().and_then(|start| lyapunov.level_set_shadow(start, plane)) {
            let levels = [("V = V(0)", 1.0, Dash::Solid), (INNER, 0.5, Dash::Dotted), (INNER, 0.25, Dash::Dotted)];
            for (name, size, dash) in levels {
                let points = circle().map(|unit| shadow.map(|row| size * (row[0] * unit[0] + row[1] * unit[1])));
                layers.push(Layer::line(name, Ink::Good, points).weighted(0.7).dashed(dash));
            }
        }
        layers.push(Layer::line("trajectory", Ink::Accent, path()));
        layers.push(Layer::marks("", Ink::Accent, Marker::Dot, path().take(1)));
        let [x, y] = plane.map(|index| Axis::linear(self.project.state_label(index).with_unit()));
        Figure::new("Level sets of V", x, y, layers)
    }
}
