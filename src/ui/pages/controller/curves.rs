//! The plots and the figures of one design, as a worker makes them.

use crate::control::{LoopGain, Stimulus};
use crate::design::Feedback;
use crate::figure::Figure;
use crate::figure::frequency::{loop_bode, nyquist};
use crate::figure::response::Response;
use crate::notation::significant;
use crate::project::{Project, margin_facts, step_facts};

/// Each figure's name and value.
pub type Facts = Vec<(&'static str, String)>;

pub struct InTime {
    pub outputs: Figure,
    pub inputs: Figure,
    /// `None` where nothing is tracked, and empty where the response has no figures.
    pub step: Option<Facts>,
    pub load: Figure,
    /// The output that a load moves most, and how far.
    pub loaded: String,
    pub load_facts: Facts,
    pub pinned: Option<Box<Self>>,
}

pub struct InFrequency {
    pub bode: [Figure; 2],
    pub nyquist: Figure,
    pub facts: Facts,
    pub pinned_facts: Option<Facts>,
}

impl InTime {
    /// After a step in this reference, and after a load on this input.
    pub fn new(project: &Project, feedback: &Feedback, reference: usize, input: usize) -> Self {
        let whole = feedback.whole_loop();
        let tracked = project.tracked().get(reference).copied();
        let (first, title) = match tracked {
            Some(_) => (Response::new(project, &whole, Stimulus::Reference(reference)), "Step response"),
            None => (Response::from_start(project, &whole), "Response from x(0)"),
        };
        let step = |output| {
            let figures = first.transient.step_figures(output, project.plant.sample_time);
            figures.as_ref().map(step_facts).unwrap_or_default()
        };
        let load = Response::new(project, &whole, Stimulus::Load(input));
        let loaded = project.output_label(load.most_moved());
        let in_units = |value: f64| format!("{} {}", significant(value, 3), loaded.unit).trim_end().to_owned();
        let (peak, end) = load.transient.peak_and_end(load.most_moved());
        let load_facts = vec![
            ("Unit load: peak", if load.transient.is_finished { in_units(peak) } else { "unknown".to_owned() }),
            ("Unit load: final", end.map_or("none".to_owned(), in_units)),
        ];
        Self {
            outputs: first.outputs(title),
            inputs: first.inputs(),
            step: tracked.map(step),
            load: load.outputs("Load response"),
            loaded: loaded.name,
            load_facts,
            pinned: None,
        }
    }

    pub fn over(self, pinned: Option<Self>) -> Self {
        let Some(pinned) = pinned else { return self };
        Self {
            outputs: self.outputs.over(Some(&pinned.outputs)),
            inputs: self.inputs.over(Some(&pinned.inputs)),
            load: self.load.over(Some(&pinned.load)),
            pinned: Some(Box::new(pinned)),
            ..self
        }
    }
}

impl InFrequency {
    /// With the loop broken at this input.
    pub fn new(project: &Project, feedback: &Feedback, input: usize) -> Self {
        let whole = feedback.whole_loop();
        let gain = LoopGain::new(&whole, input, project.plant.sample_time);
        let margins = whole.is_stable().then(|| gain.margins());
        let mut facts = margins.as_ref().map(margin_facts).unwrap_or_default();
        facts.extend(feedback.sensitivity_peak().map(|peak| ("Sensitivity peak", significant(peak, 3))));
        let bode = gain.bode();
        Self {
            bode: loop_bode(&bode, &margins.unwrap_or_default()),
            nyquist: nyquist(&bode),
            facts,
            pinned_facts: None,
        }
    }

    pub fn over(self, pinned: Option<Self>) -> Self {
        let Some(pinned) = pinned else { return self };
        let [magnitude, phase] = self.bode;
        Self {
            bode: [magnitude.over(Some(&pinned.bode[0])), phase.over(Some(&pinned.bode[1]))],
            nyquist: self.nyquist.over(Some(&pinned.nyquist)),
            pinned_facts: Some(pinned.facts),
            ..self
        }
    }
}
