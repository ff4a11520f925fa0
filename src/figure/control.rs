//! The plots of the plant and of its loop in the clear.

use super::{Axis, Dash, Figure, Geometry, Ink, Layer, MarkNote, Marker};
use crate::control::{Lyapunov, Matrix, Mode, Plant, Pole};
use crate::notation::{complex, number};
use crate::project::{Label, Project};

use std::f64::consts::TAU;

/// More lines than this would make a legend longer than its plot.
const MOST_NAMED_LINES: usize = 12;
/// More lines than this could not be told apart, and would slow the window.
const MOST_LINES: usize = 24;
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
    let mut layers = vec![if close_up {
        Layer::marks("", Ink::Muted, Marker::Dot, [[1.0, 0.0]])
    } else {
        Layer::line("", Ink::Muted, circle())
    }];
    layers.extend(marks);
    let mut figure = Figure::new("Poles", Axis::linear("Re z"), Axis::linear("Im z"), layers);
    figure.layers[0] = Layer::line("unit circle", Ink::Muted, circle()).weighted(0.7);
    Figure { equal_units: true, ..figure }
}

pub(super) fn signal_lines(
    count: usize,
    label: impl Fn(usize) -> Label,
    series: impl Fn(usize) -> Vec<[f64; 2]>,
) -> Vec<Layer> {
    let name = |index| if count <= MOST_NAMED_LINES { label(index).with_unit() } else { String::new() };
    let line = |index| Layer::line(name(index), Ink::Series(index), series(index)).dashed(Dash::nth(index));
    let note = (count > MOST_LINES)
        .then(|| Layer::note(Ink::Muted, [0.85, 0.95], format!("the first {MOST_LINES} of {count}")));
    (0..count.min(MOST_LINES)).map(line).chain(note).collect()
}

/// The loop u = Fx from x(0), in the clear.
pub struct Response<'a> {
    project: &'a Project,
    steps: Vec<(Vec<f64>, Vec<f64>)>,
}

impl<'a> Response<'a> {
    /// The open loop where there is no gain. It is empty where x(0) does not fit the plant.
    pub fn new(project: &'a Project, plant: &Plant, gain: Option<&Matrix>) -> Self {
        let (start, open) = (&project.simulation.x0, Matrix::zeros(plant.inputs(), plant.states()));
        let length = project.simulation.steps.min(MOST_STEPS).min(100_000 / plant.states());
        let steps = (start.len() == plant.states()).then(|| plant.free_response(gain.unwrap_or(&open), start, length));
        Self { project, steps: steps.unwrap_or_default() }
    }

    fn against_time(&self, title: &str, of_inputs: bool) -> Figure {
        let time = |step: usize| step as f64 * self.project.plant.sample_time;
        let rows = || self.steps.iter().map(|(state, input)| if of_inputs { input } else { state });
        let series = |index: usize| rows().enumerate().map(|(step, row)| [time(step), row[index]]).collect();
        let label = |index| if of_inputs { self.project.input_label(index) } else { self.project.state_label(index) };
        let count = rows().next().map_or(0, Vec::len);
        let y = if count == 1 { label(0).with_unit() } else { if of_inputs { "input" } else { "state" }.to_owned() };
        let x = Axis::linear("time (s)").between(0.0, time(self.steps.len()));
        Figure::new(title, x, Axis::linear(y), signal_lines(count, label, series))
    }

    pub fn states(&self, title: &str) -> Figure {
        self.against_time(title, false)
    }

    pub fn inputs(&self) -> Figure {
        self.against_time("Input effort", true)
    }

    /// The trajectory in the plane of two states, inside the shadows that level sets of V cast on that plane.
    pub fn level_sets(&self, lyapunov: &Lyapunov, plane: [usize; 2]) -> Figure {
        let path = || self.steps.iter().filter_map(|(state, _)| Some([*state.get(plane[0])?, *state.get(plane[1])?]));
        let mut layers = Vec::new();
        if let Some(shadow) = self.steps.first().and_then(|(start, _)| lyapunov.level_set_shadow(start, plane)) {
            for (name, size) in [("V = V(0)", 1.0), ("¼ and ¹⁄₁₆ of it", 0.5), ("¼ and ¹⁄₁₆ of it", 0.25)]
            {
                let points = circle().map(|unit| shadow.map(|row| size * (row[0] * unit[0] + row[1] * unit[1])));
                layers.push(Layer::line(name, Ink::Good, points).weighted(0.7).dashed(if size < 1.0 {
                    Dash::Dotted
                } else {
                    Dash::Solid
                }));
            }
        }
        layers.push(Layer::line("trajectory", Ink::Accent, path()));
        layers.push(Layer::marks("", Ink::Accent, Marker::Dot, path().take(1)));
        let [x, y] = plane.map(|index| Axis::linear(self.project.state_label(index).with_unit()));
        Figure::new("Level sets of V", x, y, layers)
    }
}
