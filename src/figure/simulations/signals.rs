//! The signals of a simulation against time, on linear axes.

use crate::figure::runs::{RunsView, Shown};
use crate::figure::{Axis, Dash, Figure, Geometry, Ink, Layer};
use crate::project::Label;
use crate::sim::{Event, Sample, Setup};
#[cfg(any(feature = "gui", test))]
use crate::{
    figure::model::lines::{MOST_NAMED_LINES, signal_lines},
    notation::sentence,
    project::Dimension,
};

/// A run whose input is this many times the original's is left out of a linear axis's range.
const OFF_SCALE: f64 = 1000.0;

impl RunsView<'_> {
    pub fn state(self, index: usize) -> Figure {
        let label = self.project.state_label(index);
        self.linear(title("State", &label), &label, &self.loops(), |_, sample| entry(sample.state, index))
    }

    pub fn input(self, index: usize) -> Figure {
        let label = self.project.input_label(index);
        let figure = self.linear(title("Input", &label), &label, &self.loops(), |_, sample| entry(sample.input, index));
        self.with_limits(figure, index)
    }

    pub fn output(self, index: usize) -> Figure {
        let label = self.project.output_label(index);
        let loops = self.loops();
        let mut figure =
            self.linear(title("Output", &label), &label, &loops, |setup, sample| output_of(setup, sample, index));
        let reference = self.project.tracked().iter().position(|output| *output == index);
        if let Some((reference, shown)) = reference.zip(loops.iter().max_by_key(|shown| shown.track.signals.len())) {
            let points = self.series(shown.track, |step, _| shown.track.setup.scenario.reference(reference, step));
            let heights = points.iter().map(|[_, height]| *height);
            if !heights.clone().all(|height| figure.y.contains(height)) {
                let (low, high) = figure.y.range();
                figure.y = Axis::linear(label.with_unit()).covering(heights.chain([low, high]));
            }
            figure.layers.insert(0, Layer::line("reference", Ink::Text, points).dashed(Dash::Long).weighted(0.7));
        }
        figure
    }

    /// δ_u of one input, with its sign.
    pub fn input_error(self, index: usize) -> Figure {
        let input = self.project.input_label(index);
        let title = match self.project.inputs() {
            1 => "Error δᵤ".to_owned(),
            _ => format!("Error δᵤ in {}", input.name),
        };
        let label = Label { name: "δᵤ".to_owned(), ..input };
        // A steady error would hide one that dies away, so the runs that end furthest out go first.
        let mut encrypted = self.runs();
        encrypted.sort_by(|a, b| b.track.tally.final_norm.total_cmp(&a.track.tally.final_norm));
        self.linear(title, &label, &encrypted, |setup, sample| {
            if index < sample.input.len() { sample.input_error(setup, index) } else { f64::NAN }
        })
    }

    #[cfg(any(feature = "gui", test))]
    pub fn together(self, signal: Dimension, first: usize) -> Figure {
        let total = self.project.size(signal);
        let count = total.saturating_sub(first).min(MOST_NAMED_LINES);
        let noun = signal.noun();
        let mut title = if count == total {
            format!("All {noun}s")
        } else {
            sentence(&format!("{noun}s {} to {}", first + 1, first + count))
        };
        let label = |index: usize| match signal {
            Dimension::States => self.project.state_label(first + index),
            Dimension::Outputs => self.project.output_label(first + index),
            Dimension::Inputs => self.project.input_label(first + index),
        };
        let mut layers = Vec::new();
        if let Some(run) = self.runs().first() {
            title = format!("{title}, {}", run.name);
            let value = |index: usize, sample: &Sample| match signal {
                Dimension::States => entry(sample.state, index),
                Dimension::Outputs => output_of(&run.track.setup, sample, index),
                Dimension::Inputs => entry(sample.input, index),
            };
            layers =
                signal_lines(count, label, |index| self.series(run.track, |_, sample| value(first + index, sample)));
        }
        layers.splice(0..0, self.held_spans());
        Figure::new(title, self.time_axis(), Axis::linear(noun), layers)
    }

    /// Every state of the first run shown, in one plot.
    #[cfg(any(feature = "gui", test))]
    pub fn all_states(self) -> Figure {
        let mut layers = Vec::new();
        if let Some(run) = self.runs().first() {
            let series = |index: usize| self.series(run.track, |_, sample| sample.state[index]);
            layers = signal_lines(run.track.setup.states(), |index| self.project.state_label(index), series);
        }
        Figure::new("States", self.time_axis(), Axis::linear("x"), layers)
    }

    fn linear(self, title: String, label: &Label, loops: &[Shown], value: impl Fn(&Setup, &Sample) -> f64) -> Figure {
        let any_in_scale = self.runs().iter().any(|run| self.peak_ratio(run.track) <= OFF_SCALE);
        let is_off_scale = |shown: &Shown| any_in_scale && self.peak_ratio(shown.track) > OFF_SCALE;
        let mut layers = self.lines(loops, |setup, _, sample| value(setup, sample));
        let in_scale = loops.iter().zip(&layers).filter(|(shown, _)| !is_off_scale(shown));
        let in_scale = in_scale.map(|(_, layer)| layer.clone()).collect();
        let figure = Figure::new(title, self.time_axis(), Axis::linear(label.with_unit()), in_scale);

        let mut off_scale = Vec::new();
        for (shown, layer) in loops.iter().zip(&mut layers) {
            if is_off_scale(shown) {
                end_at_first_exit(layer, &figure.y);
                off_scale.push(shown.name);
            }
        }
        if !off_scale.is_empty() {
            layers.push(Layer::note(Ink::Bad, [0.8, 0.96], format!("off scale: {}", off_scale.join(", "))));
        }
        layers.extend(self.event_marks(&[Event::Overflow], |setup, _, sample| value(setup, sample)));
        layers.splice(0..0, self.held_spans());
        Figure { layers, ..figure }
    }
}

/// Drawn in full, a run that is far off scale would be a wall of vertical lines.
fn end_at_first_exit(layer: &mut Layer, y: &Axis) {
    if let Geometry::Line(points) = &mut layer.geometry
        && let Some(exit) = points.iter().position(|[_, height]| !y.contains(*height))
    {
        points.truncate(exit + 1);
    }
}

/// "State x₁" for a symbol, and "State: angle" for a word.
fn title(kind: &str, label: &Label) -> String {
    let is_symbol = label.name.chars().filter(char::is_ascii).count() <= 1;
    let separator = if is_symbol { " " } else { ": " };
    format!("{kind}{separator}{}", label.name)
}

fn output_of(setup: &Setup, sample: &Sample, index: usize) -> f64 {
    let wiring = &setup.design.feedback.wiring;
    if index < wiring.sensing.c.nrows() { wiring.output(sample.state, index) } else { f64::NAN }
}

fn entry(values: &[f64], index: usize) -> f64 {
    values.get(index).copied().unwrap_or(f64::NAN)
}
