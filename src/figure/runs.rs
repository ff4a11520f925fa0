//! A simulation as plots see it: which loops are shown, how each looks, and its signals against time.

use super::model::decimate::decimate;
use super::{Axis, Dash, Geometry, Ink, Layer, MarkNote, Marker};
use crate::design::Symbols;
use crate::project::Project;
use crate::sim::{Event, Loop, Reference, Results, Sample, Setup, Track};
#[cfg(any(feature = "gui", test))]
use crate::{figure::model::lines::MOST_NAMED_LINES, project::Dimension};
use std::ops::Range;

/// A run whose input is this many times the original's would hide the others.
const WILD: f64 = 3.0;

/// Up to this many signals of a kind each have a plot of their own in the overview.
#[cfg(any(feature = "gui", test))]
const MOST_APART: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RunPlot {
    /// Signals of the first run shown, in one plot: as many as a legend can name, from this one on.
    #[cfg(any(feature = "gui", test))]
    Together(Dimension, usize),
    State(usize),
    Input(usize),
    /// An output, against its reference if it has one.
    Output(usize),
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
    /// A loop with outputs has those in place of the states.
    pub fn paper_panels(project: &Project) -> Vec<Self> {
        let watched = Self::watched(project).into_iter().take(3);
        [Self::InputError(0)].into_iter().chain(watched).chain([Self::Input(0), Self::Gamma1]).collect()
    }

    /// The paper's panels, with no state, output or input left out. Where there are many, they share plots.
    #[cfg(any(feature = "gui", test))]
    pub fn overview(project: &Project) -> Vec<Self> {
        let together = |signal: Dimension| -> Vec<Self> {
            (0..project.size(signal)).step_by(MOST_NAMED_LINES).map(|first| Self::Together(signal, first)).collect()
        };
        let mut watched = Self::watched(project);
        if watched.len() > MOST_APART {
            watched = together(if project.has_outputs() { Dimension::Outputs } else { Dimension::States });
        }
        // An input needs a plot of its own to show its limits.
        let most_inputs_apart = if project.limits().is_empty() { 2 } else { MOST_APART };
        let inputs = if project.inputs() > most_inputs_apart {
            together(Dimension::Inputs)
        } else {
            (0..project.inputs()).map(Self::Input).collect()
        };
        if project.has_outputs() {
            let states = if project.plant.c.is_some() { together(Dimension::States) } else { Vec::new() };
            [watched, inputs, vec![Self::Distance], states, vec![Self::InputError(0), Self::Gamma1]].concat()
        } else if matches!(watched.first(), Some(Self::Together(..))) {
            [watched, inputs, vec![Self::InputError(0), Self::Gamma1]].concat()
        } else {
            [vec![Self::InputError(0)], watched, inputs, vec![Self::Gamma1]].concat()
        }
    }

    /// What the loop is there to control: the outputs with the tracked ones first, or else the states.
    pub fn watched(project: &Project) -> Vec<Self> {
        if !project.has_outputs() {
            return (0..project.states()).map(Self::State).collect();
        }
        let tracked = project.tracked();
        let others = (0..project.outputs()).filter(|output| !tracked.contains(output));
        tracked.iter().copied().chain(others).map(Self::Output).collect()
    }

    /// Every output, state and input. An untracked output that is only a state's second name is left out.
    pub fn signals(project: &Project) -> Vec<Self> {
        let outputs = if project.plant.c.is_some() { (0..project.outputs()).collect() } else { project.tracked() };
        let states = (0..project.states()).map(Self::State);
        outputs.into_iter().map(Self::Output).chain(states).chain((0..project.inputs()).map(Self::Input)).collect()
    }

    #[cfg(any(feature = "gui", test))]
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
        Self { runs, original: true, quantized: false, seconds: project.tracking.is_some(), zoom: None }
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

/// A number read from one step of a loop.
pub(super) trait Reading: Fn(&Setup, usize, &Sample) -> f64 {}

impl<F: Fn(&Setup, usize, &Sample) -> f64> Reading for F {}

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
            let name = &self.project.runs.get(index)?.name;
            let track = self.results.runs.get(index)?.as_ref().ok()?;
            Some(Shown { subject: Loop::Run(index), name, track })
        };
        self.showing.runs.iter().filter_map(shown).collect()
    }

    fn reference(self, kind: Reference) -> Option<Shown<'a>> {
        let subject = Loop::Reference(kind);
        let track = self.results.reference(kind)?;
        self.showing.has(subject).then_some(Shown { subject, name: kind.name(), track })
    }

    /// The loops that the runs in view are compared with. A run with a what-if has its own, under the same conditions.
    fn originals(self) -> Vec<Shown<'a>> {
        let Some(common) = self.reference(Reference::Original) else { return Vec::new() };
        let runs = self.runs();
        let own = runs.iter().filter_map(|run| run.track.own_original.as_deref());
        let mut originals: Vec<_> =
            own.map(|track| Shown { name: "Original, same disturbances", track, ..common }).collect();
        if runs.is_empty() || originals.len() < runs.len() {
            originals.insert(0, common);
        }
        originals
    }

    /// The loops in drawing order. Runs with large inputs go first, so that they do not cover the others.
    pub(super) fn loops(self) -> Vec<Shown<'a>> {
        let (wild, calm): (Vec<_>, Vec<_>) = self.runs().into_iter().partition(|run| self.peak_ratio(run.track) > WILD);
        let mut loops = wild;
        loops.extend(self.originals());
        loops.extend(calm);
        loops.extend(self.reference(Reference::Quantized));
        loops
    }

    /// A loop's largest input over the original's.
    pub(super) fn peak_ratio(self, track: &Track) -> f64 {
        let usual = self.results.original_of(track).map_or(0.0, |original| original.tally.peak_input);
        if usual > 0.0 { track.tally.peak_input / usual } else { 1.0 }
    }

    pub fn symbols(self) -> Symbols {
        self.project.settings().certificate.symbols()
    }

    /// The steps that hold all that there is to see on a linear axis, if every loop settles early in a long run.
    #[cfg(any(feature = "gui", test))]
    pub fn transient_steps(self) -> Option<usize> {
        let settling: Option<Vec<_>> = self.loops().iter().map(|shown| shown.track.tally.settling_step()).collect();
        let shown = (2 * settling?.into_iter().max()?).max(20).next_multiple_of(10);
        (self.results.steps_done == self.results.steps && 2 * shown <= self.results.steps).then_some(shown)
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
        match self.showing.zoom {
            Some((first, last)) => first as usize..(last as usize).saturating_add(2),
            None => 0..self.results.steps,
        }
    }

    /// A signal against time, decimated.
    pub(super) fn series(self, track: &Track, value: impl Fn(usize, &Sample) -> f64) -> Vec<[f64; 2]> {
        let at = |step| track.signals.get(step).map_or(f64::NAN, |sample| value(step, &sample));
        let kept = decimate(track.signals.len(), &self.steps_in_view(), at);
        kept.into_iter().map(|(step, value)| [step as f64 * self.step_length(), value]).collect()
    }

    /// A line for each of these loops.
    pub(super) fn lines(self, loops: &[Shown], value: impl Reading) -> Vec<Layer> {
        let series = |track: &Track| self.series(track, |step, sample| value(&track.setup, step, sample));
        loops.iter().map(|shown| shown.line(series(shown.track))).collect()
    }

    /// Marks on each run at its first step in view with the event, and at later ones as far as they stay apart.
    pub(super) fn event_marks(self, events: &[Event], value: impl Reading) -> Vec<Layer> {
        events.iter().filter_map(|event| self.marks_of(*event, &value)).collect()
    }

    fn marks_of(self, event: Event, value: impl Reading) -> Option<Layer> {
        let view = self.steps_in_view();
        let (name, marker, most_marks) = match event {
            Event::Overflow => ("overflow", Marker::Cross, 40),
            _ => ("outside the window", Marker::Diamond, 5),
        };
        let gap = (view.len() / most_marks).max(1);
        let mut points = Vec::new();
        let mut notes = Vec::new();
        for run in self.runs() {
            let signals = &run.track.signals;
            let item = if let Loop::Run(index) = run.subject { Some(index) } else { None };
            let first = signals.next_event(event, view.start);
            let steps = std::iter::successors(first, |step| signals.next_event(event, step.checked_add(gap)?));
            for step in steps.take_while(|step| *step < view.end) {
                let Some(sample) = signals.get(step) else { continue };
                points.push([step as f64 * self.step_length(), value(&run.track.setup, step, &sample)]);
                notes.push(MarkNote { text: format!("{}: {name} at step {step}", run.name), item });
            }
        }
        (!points.is_empty()).then(|| Layer::new(name, Ink::Bad, Geometry::Marks { points, marker, notes }))
    }
}
