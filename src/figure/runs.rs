//! The plots of a simulation.

use super::decimate::decimate;
use super::{Axis, Dash, Figure, Geometry, Ink, Layer, MarkNote, Marker};

use crate::project::{Label, Project};
use crate::sim::{Event, Loop, Reference, Results, Sample, Track};
use std::ops::Range;

/// A run whose input is this many times the original's is left out of a linear axis's range.
const OFF_SCALE: f64 = 1000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RunPlot {
    State(usize),
    Input(usize),
    /// δ_u of one input with its sign, as in the paper.
    InputError(usize),
    Gamma1,
    Norm,
    Lyapunov,
    /// The largest |δ_x| under its bound.
    StateErrorSize,
    /// The largest |δ_u| under its bound.
    InputErrorSize,
    Distance,
    RangeUsed,
    ErrorHistogram,
}

impl RunPlot {
    /// The plots that say why a run behaves as it does.
    pub const DIAGNOSTICS: [Self; 8] = [
        Self::Norm,
        Self::Lyapunov,
        Self::Gamma1,
        Self::StateErrorSize,
        Self::InputErrorSize,
        Self::RangeUsed,
        Self::Distance,
        Self::ErrorHistogram,
    ];

    /// The panels of the paper's result figures: δ_u, up to three states, u and γ₁.
    pub fn paper_panels(project: &Project) -> Vec<Self> {
        let states = (0..project.states().min(3)).map(Self::State);
        [Self::InputError(0)].into_iter().chain(states).chain([Self::Input(0), Self::Gamma1]).collect()
    }

    pub fn signals(project: &Project) -> Vec<Self> {
        (0..project.states()).map(Self::State).chain((0..project.inputs()).map(Self::Input)).collect()
    }

    pub fn is_against_time(self) -> bool {
        self != Self::ErrorHistogram
    }
}

/// Which loops are shown, and how time is.
#[derive(Clone, Debug, PartialEq)]
pub struct Showing {
    /// Places in the project's list of runs.
    pub runs: Vec<usize>,
    pub original: bool,
    pub quantized: bool,
    pub seconds: bool,
    /// The steps in view, where that is not the whole run.
    pub zoom: Option<(f64, f64)>,
}

impl Showing {
    /// The runs that are not hidden, over the original loop.
    pub fn visible(project: &Project) -> Self {
        let runs = (0..project.runs.len()).filter(|index| !project.runs[*index].hidden).collect();
        Self { runs, original: true, quantized: false, seconds: false, zoom: None }
    }

    pub fn has(&self, subject: Loop) -> bool {
        match subject {
            Loop::Run(index) => self.runs.contains(&index),
            Loop::Reference(Reference::Original) => self.original,
            Loop::Reference(Reference::Quantized) => self.quantized,
        }
    }
}

/// A simulation as it is being looked at.
#[derive(Clone, Copy)]
pub struct RunsView<'a> {
    pub project: &'a Project,
    pub results: &'a Results,
    pub showing: &'a Showing,
}

/// The line that a loop has in every plot and legend.
#[derive(Clone, Copy)]
pub struct Look {
    pub ink: Ink,
    pub dash: Dash,
    weight: f32,
}

impl Look {
    pub fn of(subject: Loop) -> Self {
        let (ink, dash, weight) = match subject {
            Loop::Run(index) => (Ink::Series(index), Dash::nth(index), 1.0),
            Loop::Reference(Reference::Original) => (Ink::Reference, Dash::Solid, 2.6),
            Loop::Reference(Reference::Quantized) => (Ink::Text, Dash::Dotted, 0.9),
        };
        Self { ink, dash, weight }
    }
}

/// A loop that is in view.
#[derive(Clone, Copy)]
pub(super) struct Shown<'a> {
    pub subject: Loop,
    pub name: &'a str,
    pub track: &'a Track,
}

impl Shown<'_> {
    pub fn line(&self, points: Vec<[f64; 2]>) -> Layer {
        let Look { ink, dash, weight } = Look::of(self.subject);
        Layer::line(self.name, ink, points).dashed(dash).weighted(weight)
    }
}

impl<'a> RunsView<'a> {
    pub(super) fn runs(self) -> Vec<Shown<'a>> {
        let shown = |&index: &usize| {
            let (name, track) = (&self.project.runs.get(index)?.name, self.results.runs.get(index)?.as_ref().ok()?);
            Some(Shown { subject: Loop::Run(index), name, track })
        };
        self.showing.runs.iter().filter_map(shown).collect()
    }

    /// The loops from the bottom up: wild runs would hide calm ones, so they go first.
    pub(super) fn loops(self, with_original: bool) -> Vec<Shown<'a>> {
        let [original, quantized] = [Reference::Original, Reference::Quantized].map(|kind| {
            Some(Shown { subject: Loop::Reference(kind), name: kind.name(), track: self.results.reference(kind)? })
        });
        let (wild, calm): (Vec<_>, Vec<_>) = self.runs().into_iter().partition(|run| self.peak_ratio(run.track) > 3.0);
        let original = original.filter(|_| self.showing.original && with_original);
        wild.into_iter().chain(original).chain(calm).chain(quantized.filter(|_| self.showing.quantized)).collect()
    }

    fn peak_ratio(self, track: &Track) -> f64 {
        let usual = self.results.original.as_ref().map_or(0.0, |original| original.tally.peak_input);
        if usual > 0.0 { track.tally.peak_input / usual } else { 1.0 }
    }

    /// The length of a step on the time axis.
    pub fn step_length(self) -> f64 {
        if self.showing.seconds { self.project.plant.sample_time } else { 1.0 }
    }

    pub(super) fn time_axis(self) -> Axis {
        let axis = if self.showing.seconds { Axis::linear("time (s)") } else { Axis::counting("step k") };
        let (first, last) = self.showing.zoom.unwrap_or((0.0, self.results.steps as f64));
        axis.between(first * self.step_length(), last * self.step_length())
    }

    pub(super) fn steps_in_view(self) -> Range<usize> {
        self.showing
            .zoom
            .map_or(0..self.results.steps, |(first, last)| first as usize..(last as usize).saturating_add(2))
    }

    /// A signal against time, decimated.
    pub(super) fn series(self, track: &Track, value: impl Fn(usize, &Sample) -> f64) -> Vec<[f64; 2]> {
        let at = |step| track.signals.get(step).map_or(f64::NAN, |sample| value(step, &sample));
        let kept = decimate(track.signals.len(), &self.steps_in_view(), at);
        kept.into_iter().map(|(step, value)| [step as f64 * self.step_length(), value]).collect()
    }

    pub fn figure(self, plot: RunPlot) -> Figure {
        let error_label = |input: usize| Label { name: "δᵤ".to_owned(), ..self.project.input_label(input) };
        let named = |kind: &str, label: &Label| match label.name.chars().filter(char::is_ascii).count() {
            ..=1 => format!("{kind} {}", label.name),
            _ => format!("{kind}: {}", label.name),
        };
        let entry = |values: &[f64], index: usize| values.get(index).copied().unwrap_or(f64::NAN);
        match plot {
            RunPlot::State(i) => {
                let label = self.project.state_label(i);
                self.linear(named("State", &label), &label, self.loops(true), |sample| entry(sample.state, i))
            }
            RunPlot::Input(i) => {
                let label = self.project.input_label(i);
                self.linear(named("Input", &label), &label, self.loops(true), |sample| entry(sample.input, i))
            }
            RunPlot::InputError(i) => {
                let title = match self.project.inputs() {
                    1 => "Error δᵤ".to_owned(),
                    _ => format!("Error δᵤ in {}", self.project.input_label(i).name),
                };
                // A steady error would hide one that dies away, so the runs that end furthest out go first.
                let mut encrypted = self.runs();
                encrypted.sort_by(|a, b| b.track.tally.final_norm.total_cmp(&a.track.tally.final_norm));
                self.linear(title, &error_label(i), encrypted, |sample| entry(sample.input_error, i))
            }
            RunPlot::Gamma1 => super::bounds::window_along_run(self),
            RunPlot::Norm => self.decay("Size of the state", "‖x‖", false),
            RunPlot::Lyapunov => self.decay("Lyapunov function", "V", true),
            RunPlot::StateErrorSize => self.error_size(false),
            RunPlot::InputErrorSize => self.error_size(true),
            RunPlot::Distance => self.distance(),
            RunPlot::RangeUsed => self.range_used(),
            RunPlot::ErrorHistogram => self.histogram(),
        }
    }

    fn linear(self, title: String, label: &Label, loops: Vec<Shown>, value: impl Fn(&Sample) -> f64) -> Figure {
        let (mut layers, mut off_scale, mut in_scale) = (Vec::new(), Vec::new(), Vec::new());
        for shown in &loops {
            layers.push(shown.line(self.series(shown.track, |_, sample| value(sample))));
            match self.peak_ratio(shown.track) > OFF_SCALE
                && self.runs().iter().any(|other| self.peak_ratio(other.track) <= OFF_SCALE)
            {
                true => off_scale.push(shown.name),
                false => in_scale.extend(layers.last().cloned()),
            }
        }
        let mut figure = Figure::new(title, self.time_axis(), Axis::linear(label.with_unit()), in_scale);
        // Drawn in full, a run that is far off scale would be a wall of vertical lines.
        for (layer, _) in layers.iter_mut().zip(&loops).filter(|(_, shown)| off_scale.contains(&shown.name)) {
            if let Geometry::Line(points) = &mut layer.geometry {
                points.truncate(
                    points.iter().position(|point| !figure.y.contains(point[1])).map_or(points.len(), |i| i + 1),
                );
            }
        }
        if !off_scale.is_empty() {
            layers.push(Layer::note(Ink::Bad, [0.8, 0.96], format!("off scale: {}", off_scale.join(", "))));
        }
        layers.extend(self.event_marks(&[Event::Overflow], |_, sample| value(sample)));
        figure.layers = layers;
        figure
    }

    /// Marks on each run at its first step in view with the event, and at later ones as far as they stay apart.
    pub(super) fn event_marks(self, events: &[Event], value: impl Fn(usize, &Sample) -> f64) -> Vec<Layer> {
        let view = self.steps_in_view();
        let layer = |&event: &Event| {
            let (name, marker, gap) = match event {
                Event::Overflow => ("overflow", Marker::Cross, (view.len() / 40).max(1)),
                _ => ("outside the window", Marker::Diamond, (view.len() / 5).max(1)),
            };
            let (mut points, mut notes) = (Vec::new(), Vec::new());
            for run in self.runs() {
                let signals = &run.track.signals;
                let first = signals.next_event(event, view.start);
                let steps = std::iter::successors(first, |step| signals.next_event(event, step.checked_add(gap)?));
                for (step, sample) in
                    steps.take_while(|step| *step < view.end).filter_map(|k| Some((k, signals.get(k)?)))
                {
                    points.push([step as f64 * self.step_length(), value(step, &sample)]);
                    let item = if let Loop::Run(index) = run.subject { Some(index) } else { None };
                    notes.push(MarkNote { text: format!("{}: {name} at step {step}", run.name), item });
                }
            }
            (!points.is_empty()).then(|| Layer::new(name, Ink::Bad, Geometry::Marks { points, marker, notes }))
        };
        events.iter().filter_map(layer).collect()
    }

    /// Every state of the first run shown, in one plot.
    pub fn all_states(self) -> Figure {
        let layers = self.runs().first().map_or(Vec::new(), |run| {
            let series = |i: usize| self.series(run.track, |_, sample| sample.state[i]);
            super::control::signal_lines(run.track.setup.states(), |i| self.project.state_label(i), series)
        });
        Figure::new("States", self.time_axis(), Axis::linear("x"), layers)
    }
}
