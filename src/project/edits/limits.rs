//! Giving an input its limits, and with them anti-windup.

use crate::control::{Limit, suggest_tracking_time};
use crate::design::Feedback;
use crate::notation::rounded;
use crate::project::Project;
use crate::sim::Term;

/// The tracking time, in samples, for a loop that has no solution to try others on.
const USUAL_TRACKING_SAMPLES: f64 = 10.0;

impl Project {
    /// The first limit turns anti-windup on. `feedback` is this project's loop, if it has been solved.
    pub(crate) fn set_limits(&mut self, limits: Vec<Limit>, feedback: Option<&Feedback>) {
        let had_none = self.limits().is_empty();
        self.plant.limits = limits;
        if self.limits().is_empty() {
            self.plant.limits.clear();
            self.anti_windup = None;
        } else if had_none {
            self.anti_windup = Some(self.suggested_tracking_time(feedback));
        }
    }

    pub(crate) fn suggested_tracking_time(&self, feedback: Option<&Feedback>) -> f64 {
        let sample_time = self.plant.sample_time;
        let fits = |feedback: &&Feedback| {
            feedback.plant.b.shape() == (self.simulation.x0.len(), self.limits().len())
                && feedback.wiring.sensing.tracked == self.tracked()
        };
        let Some(feedback) = feedback.filter(fits) else { return rounded(USUAL_TRACKING_SAMPLES * sample_time, 2) };
        let direction = self.trial_direction();
        suggest_tracking_time(
            &feedback.plant,
            &feedback.law(),
            self.limits(),
            feedback.radius(),
            &direction,
            sample_time,
        )
    }

    /// The size of each reference's first term, or x(0) where nothing is tracked. Ones stand in for zeros throughout.
    fn trial_direction(&self) -> Vec<f64> {
        let first_size = |index| self.simulation.reference.get(index).and_then(|terms: &Vec<_>| terms.first().copied());
        let sizes: Vec<f64> = match self.tracked().len() {
            0 => self.simulation.x0.clone(),
            count => (0..count).map(|index| first_size(index).map_or(0.0, Term::size)).collect(),
        };
        if sizes.iter().all(|size| *size == 0.0) { vec![1.0; sizes.len()] } else { sizes }
    }
}
