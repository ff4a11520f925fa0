//! The plots of a simulation.

use super::decimate::decimate;
use super::{Axis, Dash, Figure, Geometry, Ink, Layer, Marker};
use crate::control::{max_abs, norm};
use crate::design::NoiseBound;
use crate::project::{Label, Project};
use crate::sim::{Event, Results, Sample, Track};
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
}

/// A simulation as it is being looked at.
#[derive(Clone, Copy)]
pub struct RunsView<'a> {
    pub project: &'a Project,
    pub results: &'a Results,
    pub showing: &'a Showing,
}

/// A track with the look that it has in every plot.
#[derive(Clone, Copy)]
pub(super) struct Shown<'a> {
    pub name: &'a str,
    pub track: &'a Track,
    pub ink: Ink,
    dash: Dash,
    weight: f32,
}

impl Shown<'_> {
    pub fn line(&self, points: Vec<[f64; 2]>) -> Layer {
        Layer::line(self.name, self.ink, points).dashed(self.dash).weighted(self.weight)
    }
}

impl<'a> RunsView<'a> {
    pub(super) fn runs(self) -> Vec<Shown<'a>> {
        let shown = |&index: &usize| {
            let (name, track) = (&self.project.runs.get(index)?.name, self.results.runs.get(index)?.as_ref().ok()?);
            Some(Shown { name, track, ink: Ink::Series(index), dash: Dash::nth(index), weight: 1.0 })
        };
        self.showing.runs.iter().filter_map(shown).collect()
    }

    /// The loops from the bottom up: wild runs would hide calm ones, so they go first.
    fn loops(self, with_original: bool) -> Vec<Shown<'a>> {
        let reference = |name, track: &'a Option<Track>, ink, dash, weight| {
            Some(Shown { name, track: track.as_ref()?, ink, dash, weight })
        };
        let original = reference("Original", &self.results.original, Ink::Reference, Dash::Solid, 2.6);
        let quantized = reference("Quantized only", &self.results.quantized, Ink::Text, Dash::Dotted, 0.9);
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
                    notes.push(format!("{}: {name} at step {step}", run.name));
                }
            }
            (!points.is_empty()).then(|| Layer::new(name, Ink::Bad, Geometry::Marks { points, marker, notes }))
        };
        events.iter().filter_map(layer).collect()
    }

    fn logarithmic(
        self,
        title: &str,
        label: &str,
        mut layers: Vec<Layer>,
        value: impl Fn(usize, &Sample) -> f64,
    ) -> Figure {
        layers.extend(self.event_marks(&[Event::Outside, Event::Overflow], value));
        Figure::new(title, self.time_axis(), Axis::log(label), layers)
    }

    /// ‖x‖ or V, under the envelope that the certificate promises.
    fn decay(self, title: &str, label: &str, lyapunov: bool) -> Figure {
        let value = move |_, sample: &Sample| if lyapunov { sample.lyapunov_root.powi(2) } else { norm(sample.state) };
        let mut layers: Vec<_> =
            self.loops(true).iter().map(|shown| shown.line(self.series(shown.track, value))).collect();
        layers.extend(self.runs().iter().find_map(|run| {
            let envelope = |step| run.track.certified_envelope(step).map(|(size, v)| if lyapunov { v } else { size });
            envelope(0)?;
            let points = self.series(run.track, |step, _| envelope(step).unwrap_or(f64::NAN));
            Some(Layer::line("certified envelope", Ink::Good, points).dashed(Dash::Dotted))
        }));
        self.logarithmic(title, label, layers, value)
    }

    fn error_size(self, of_input: bool) -> Figure {
        let mut layers = Vec::new();
        for run in self.runs() {
            let setup = &run.track.setup;
            let size = |step: usize, sample: &Sample| {
                if of_input {
                    return max_abs(sample.input_error);
                }
                let mut measured = sample.state.to_vec();
                setup.measure(step, sample.state, &mut measured);
                measured.iter().map(|value| setup.rounding_error(*value, sample.gamma1).abs()).fold(0.0, f64::max)
            };
            let limit = |_, sample: &Sample| <[f64; 2]>::from(setup.error_limits(sample.gamma1))[usize::from(of_input)];
            // A zero has no place on a log axis, and would break the line.
            let sizes = self.series(run.track, |step, sample| {
                Some(size(step, sample)).filter(|size| *size > 0.0).unwrap_or(f64::NAN)
            });
            layers.push(run.line(sizes.into_iter().filter(|point| !point[1].is_nan()).collect()).weighted(0.6));
            layers.push(
                Layer::line("its bound", Ink::Text, self.series(run.track, limit)).dashed(Dash::Dotted).weighted(0.8),
            );
        }
        let (title, label) = if of_input {
            ("Encryption error δᵤ", "‖δᵤ‖∞")
        } else {
            ("Rounding error δₓ", "‖δₓ‖∞")
        };
        Figure::new(title, self.time_axis(), Axis::log(label), layers)
    }

    fn distance(self) -> Figure {
        let value =
            |step: usize, sample: &Sample| self.results.distance_from_original(step, sample).unwrap_or(f64::NAN);
        let layers = self.loops(false).iter().map(|shown| shown.line(self.series(shown.track, value))).collect();
        self.logarithmic("Distance from the original loop", "distance in ‖x‖", layers, value)
    }

    fn range_used(self) -> Figure {
        let value = |_, sample: &Sample| sample.range_used;
        let mut layers: Vec<_> = self.runs().iter().map(|run| run.line(self.series(run.track, value))).collect();
        layers.push(Layer::horizontal(Ink::Bad, 1.0, "overflow"));
        self.logarithmic("Plaintext range in use", "share of t/2", layers, value)
    }

    /// The sizes of the decryption errors, in bins of one octave, against both bounds.
    fn histogram(self) -> Figure {
        let mut layers = Vec::new();
        for run in self.runs() {
            let (setup, mut counts) = (&run.track.setup, [0usize; 130]);
            for sample in run.track.signals.iter() {
                for error in sample.input_error {
                    // Zero gets the bin below 1.
                    let octave = setup.integer_error(error.abs(), sample.gamma1).max(0.5).log2() + 1.0;
                    counts[(octave as usize).min(counts.len() - 1)] += 1;
                }
            }
            let total = counts.iter().sum::<usize>().max(1) as f64;
            let used = counts.iter().rposition(|count| *count > 0).map_or(0, |last| last + 1);
            let edge = |bin: usize| (bin as f64 - 1.0).exp2();
            let tops =
                (0..used).flat_map(|bin| [bin, bin + 1].map(|side| [edge(side), 100.0 * counts[bin] as f64 / total]));
            layers.push(run.line([[edge(0), 0.0]].into_iter().chain(tops).chain([[edge(used), 0.0]]).collect()));
        }
        if let Some(setup) = self.runs().first().map(|run| &run.track.setup) {
            let own = Some(setup.design.settings.noise).filter(|noise| *noise != NoiseBound::WorstCase);
            let bounds = [
                ("statistical ē", own.unwrap_or(NoiseBound::STATISTICAL), Ink::Good),
                ("worst-case ē", NoiseBound::WorstCase, Ink::Text),
            ];
            layers.extend(bounds.map(|(name, noise, ink)| {
                Layer {
                    name: name.to_owned(),
                    ..Layer::vertical(ink, noise.error_bound(&setup.design.scheme, &setup.quantized), "")
                        .dashed(if ink == Ink::Good { Dash::Long } else { Dash::Solid })
                }
            }));
        }
        Figure::new("Decryption errors", Axis::log("|ǔ − F̌x̌|"), Axis::linear("share of steps (%)"), layers)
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
