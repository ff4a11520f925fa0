//! The tuner's answers for both schemes, and which of them to take.

use super::Study;
use crate::design::{Candidate, Goal, Tuning, tune};
use crate::lwe::SchemeKind;

/// The distance that the window asks for at first.
pub const USUAL_DISTANCE: f64 = 0.01;

/// What one scheme can do for a goal.
#[derive(Clone, Debug)]
pub struct Offer {
    pub scheme: SchemeKind,
    pub tuning: Tuning,
}

impl Study {
    /// An offer from each scheme, with the one to recommend first: the cheapest of those that are in time.
    pub(crate) fn offers(&self, goal: Goal) -> [Offer; 2] {
        let mut offers = [SchemeKind::Ring, SchemeKind::Lwe]
            .map(|scheme| Offer { scheme, tuning: self.tune_in_time(Goal { scheme, ..goal }) });
        offers.sort_by_key(|offer| match offer.tuning.cheapest() {
            Ok(candidate) => (!self.is_in_time(candidate), candidate.gain_bytes),
            Err(_) => (true, u64::MAX),
        });
        offers
    }

    /// The smallest set is not always the quickest. Where it is too slow, a larger one that is in time is preferred.
    fn tune_in_time(&self, goal: Goal) -> Tuning {
        let tuning = tune(&self.design, goal);
        if tuning.cheapest().is_ok_and(|cheapest| !self.is_in_time(cheapest)) {
            let in_time = tune(&self.design, Goal { longest_step: self.plant.sample_time, ..goal });
            if in_time.best.is_ok() {
                return in_time;
            }
        }
        tuning
    }

    /// Whether a step with this set is expected to fit the sample time.
    pub(crate) fn is_in_time(&self, candidate: &Candidate) -> bool {
        candidate.step_seconds <= self.plant.sample_time
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::{Project, Time};

    /// The paper's discrete loop, with a clock of its own.
    fn offers(sample_time: f64, margin_bits: f64) -> [(SchemeKind, usize, bool); 2] {
        let mut project = Project::paper_example();
        let plant = project.evaluate().unwrap().design.feedback.plant.clone();
        project.plant.time = Time::Discrete;
        project.plant.a = plant.a.into();
        project.plant.b = plant.b.into();
        project.plant.sample_time = sample_time;
        let study = project.evaluate().unwrap();
        study.offers(Goal { margin_bits, ..Goal::default() }).map(|offer| {
            let cheapest = offer.tuning.cheapest().unwrap();
            (offer.scheme, cheapest.settings.parameters.n, study.is_in_time(cheapest))
        })
    }

    #[test]
    fn the_ring_comes_first_and_is_in_time_where_the_papers_scheme_is_not() {
        assert_eq!(offers(1e-3, 4.0), [(SchemeKind::Ring, 1024, true), (SchemeKind::Lwe, 1040, false)]);
        // No set is quick enough, and the cheapest are still shown.
        assert_eq!(offers(1e-6, 4.0), [(SchemeKind::Ring, 1024, false), (SchemeKind::Lwe, 1040, false)]);
    }

    #[test]
    fn a_larger_set_is_taken_where_only_that_is_in_time() {
        let (_, roomy_n, _) = offers(1.0, 10.0)[0];
        assert_eq!((roomy_n, offers(100e-6, 10.0)[0]), (2048, (SchemeKind::Ring, 1024, true)));
    }
}
