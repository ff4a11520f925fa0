//! The loop in the clear against time: from its starting state, or after a step in a reference or a load.

use super::control::circle;
use crate::control::{Lyapunov, Stimulus, Transient, WholeLoop};
use crate::figure::model::decimate::decimate;
use crate::figure::model::lines::signal_lines;
use crate::figure::{Axis, Dash, Figure, Ink, Layer, Marker};
use crate::project::{Label, PlantFacts, Project};

pub struct Response<'a> {
    project: &'a Project,
    stimulus: Stimulus,
    pub transient: Transient,
    /// The outputs that are drawn, and how many samples of them.
    outputs: Vec<usize>,
    samples: usize,
}

impl<'a> Response<'a> {
    pub fn new(project: &'a Project, whole: &WholeLoop, stimulus: Stimulus) -> Self {
        let transient = Transient::new(whole, &stimulus, project.states(), project.simulation.steps);
        let outputs = if project.tracking.is_some() { project.tracked() } else { (0..project.outputs()).collect() };
        let samples = match stimulus {
            Stimulus::Start(_) => transient.samples_to_show(transient.states.iter()),
            _ => transient.samples_to_show(outputs.iter().filter_map(|output| transient.outputs.get(*output))),
        };
        Self { project, stimulus, transient, outputs, samples }
    }

    /// From the project's x(0). Entries that it lacks are zero.
    pub fn from_start(project: &'a Project, whole: &WholeLoop) -> Self {
        let mut start = project.simulation.x0.clone();
        start.resize(project.states(), 0.0);
        Self::new(project, whole, Stimulus::Start(start))
    }

    /// The plant alone: from x(0), or where that is zero, after a step in this input.
    pub fn open_loop(project: &'a Project, facts: &PlantFacts, input: usize) -> Figure {
        let whole = WholeLoop::open(&facts.plant, &facts.c, facts.poles.clone());
        if !project.starts_at_rest() {
            return Self::from_start(project, &whole).states("Open-loop response");
        }
        let mut response = Self::new(project, &whole, Stimulus::Load(input));
        response.outputs = (0..project.outputs()).collect();
        response.transient = response.transient.delayed(project.plant.delay);
        response.samples = response.transient.samples_to_show(response.transient.outputs.iter());
        response.outputs("Open-loop step response")
    }

    fn time(&self, sample: usize) -> f64 {
        let step = if sample < self.samples { self.transient.steps[sample] } else { self.transient.step_after(sample) };
        step as f64 * self.project.plant.sample_time
    }

    fn lines(&self, signals: &[&Vec<f64>], label: &impl Fn(usize) -> Label) -> Vec<Layer> {
        let series = |index: usize| {
            let kept = decimate(self.samples, &(0..self.samples), |step| signals[index][step]);
            kept.into_iter().map(|(step, value)| [self.time(step), value]).collect()
        };
        signal_lines(signals.len(), label, series)
    }

    /// `kind` labels the axis where there are several signals. `marks` are drawn beneath them.
    fn against_time(
        &self,
        title: &str,
        kind: &str,
        signals: &[&Vec<f64>],
        label: impl Fn(usize) -> Label,
        mut marks: Vec<Layer>,
    ) -> Figure {
        let y = if signals.len() == 1 { label(0).with_unit() } else { kind.to_owned() };
        marks.extend(self.lines(signals, &label));
        if self.transient.steady_outputs.is_some() && !self.transient.is_finished {
            marks.push(Layer::note(Ink::Muted, [0.8, 0.06], "not settled yet"));
        }
        Figure::new(title, Axis::linear("time (s)").between(0.0, self.time(self.samples)), Axis::linear(y), marks)
    }

    pub fn states(&self, title: &str) -> Figure {
        let states: Vec<_> = self.transient.states.iter().collect();
        self.against_time(title, "state", &states, |index| self.project.state_label(index), Vec::new())
    }

    #[cfg(any(feature = "gui", test))]
    pub fn inputs(&self) -> Figure {
        let inputs: Vec<_> = self.transient.inputs.iter().collect();
        self.against_time("Input effort", "input", &inputs, |index| self.project.input_label(index), Vec::new())
    }

    /// The tracked outputs, or all where none is tracked.
    pub fn outputs(&self, title: &str) -> Figure {
        let mut marks = Vec::new();
        if let Stimulus::Reference(_) = self.stimulus {
            let level = [[0.0, 1.0], [self.time(self.samples), 1.0]];
            marks.push(Layer::line("reference", Ink::Reference, level).dashed(Dash::Long).weighted(1.2));
        }
        let outputs: Vec<_> = self.outputs.iter().filter_map(|output| self.transient.outputs.get(*output)).collect();
        self.against_time(title, "output", &outputs, |index| self.project.output_label(self.outputs[index]), marks)
    }

    /// The drawn output that moves furthest.
    #[cfg(any(feature = "gui", test))]
    pub fn most_moved(&self) -> usize {
        let peak = |output: &usize| self.transient.peak_and_end(*output).0;
        self.outputs.iter().copied().max_by(|a, b| peak(a).total_cmp(&peak(b))).unwrap_or(0)
    }

    /// The trajectory in the plane of two states, inside the shadows that level sets of V cast on that plane.
    pub fn level_sets(&self, lyapunov: &Lyapunov, plane: [usize; 2]) -> Figure {
        const INNER: &str = "V(0)/4, V(0)/16";
        let states = &self.transient.states;
        let point = |step: usize| Some([states.get(plane[0])?[step], states.get(plane[1])?[step]]);
        let path = (0..self.samples).step_by(self.samples.div_ceil(5000)).filter_map(point);
        let start: Vec<f64> = states.iter().map(|values| values[0]).collect();
        let mut layers = Vec::new();
        if let Some(shadow) = lyapunov.level_set_shadow(&start, plane) {
            let levels = [("V = V(0)", 1.0, Dash::Solid), (INNER, 0.5, Dash::Dotted), (INNER, 0.25, Dash::Dotted)];
            for (name, size, dash) in levels {
                let points = circle().map(|unit| shadow.map(|row| size * (row[0] * unit[0] + row[1] * unit[1])));
                layers.push(Layer::line(name, Ink::Good, points).weighted(0.7).dashed(dash));
            }
        }
        layers.push(Layer::line("trajectory", Ink::Accent, path));
        layers.push(Layer::marks("", Ink::Accent, Marker::Dot, point(0)));
        let [x, y] = plane.map(|index| Axis::linear(self.project.state_label(index).with_unit()));
        Figure::new("Level sets of V", x, y, layers)
    }
}
