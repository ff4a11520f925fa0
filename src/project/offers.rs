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
            .map(|scheme| Offer { scheme, tuning: tune(&self.design, Goal { scheme, ..goal }) });
        offers.sort_by_key(|offer| match offer.tuning.cheapest() {
            Ok(candidate) => (!self.is_in_time(candidate), candidate.gain_bytes),
            Err(_) => (true, u64::MAX),
        });
        offers
    }

    /// Whether a step with this set is expected to fit the sample time.
    pub(crate) fn is_in_time(&self, candidate: &Candidate) -> bool {
        candidate.step_seconds <= self.plant.sample_time
    }
}
