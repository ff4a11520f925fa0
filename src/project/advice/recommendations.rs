//! The search for secure parameters that the window and `tune` share.

use crate::design::{Candidate, Decryption, Gamma1Rule, Goal, SignalSizes, Tuning, tune};
use crate::lwe::SchemeKind;
use crate::notation::sentence;
use crate::project::{Project, RunInput, Study};
use crate::sim::{MemoryBudget, Setup, signal_sizes};

/// What one scheme can do for a goal.
#[derive(Clone, Debug)]
pub struct Recommendation {
    pub scheme: SchemeKind,
    pub tuning: Tuning,
}

impl Study {
    /// The result for each of these schemes. The first is the one to take: the cheapest of those that are in time, and
    /// of those that decrypt exactly where the goal prefers that.
    pub(crate) fn recommendations(&self, goal: Goal, schemes: &[SchemeKind]) -> Vec<Recommendation> {
        let scenarios = if goal.distance.is_some() { self.window_scenarios() } else { Ok(Vec::new()) };
        let search = |&scheme: &SchemeKind| {
            let tuning = match &scenarios {
                Ok(scenarios) => self.tune_in_time(Goal { scheme, ..goal }, scenarios),
                Err(reason) => Tuning { front: Vec::new(), best: Err(format!("{}.", sentence(reason))) },
            };
            Recommendation { scheme, tuning }
        };
        let mut recommendations: Vec<_> = schemes.iter().map(search).collect();
        recommendations.sort_by_key(|recommendation| match recommendation.tuning.cheapest() {
            Ok(candidate) => {
                let lacks_exactness = goal.decryption != Decryption::Any && !candidate.is_exact;
                (!self.is_in_time(candidate), lacks_exactness, candidate.gain_bytes)
            }
            Err(_) => (true, true, u64::MAX),
        });
        recommendations
    }

    /// The sizes of the signals in each run that has the `Window` rule, where there are outputs to keep accurate.
    fn window_scenarios(&self) -> Result<Vec<SignalSizes>, &'static str> {
        let has_targets = self.project.tracking.is_some() && self.design.feedback.radius() < 1.0;
        let Some(original) = self.plan.original.as_ref().filter(|_| has_targets) else { return Ok(Vec::new()) };
        let runs = self.project.runs.iter().filter(|run| matches!(run.gamma1, Gamma1Rule::Window(_)));
        let setup = |run: &RunInput| Setup {
            what_if: run.what_if,
            seed: run.seed.unwrap_or(original.seed),
            ..Setup::clone(original)
        };
        runs.map(|run| signal_sizes(&setup(run), self.plan.steps)).collect()
    }

    /// The smallest set is not always the quickest. Where it is too slow, a larger one that is in time is preferred.
    fn tune_in_time(&self, goal: Goal, scenarios: &[SignalSizes]) -> Tuning {
        #[cfg(any(feature = "gui", test))]
        if goal.decryption == Decryption::ExactIfInTime {
            let exact = self.tune_in_time(Goal { decryption: Decryption::Exact, ..goal }, scenarios);
            if exact.cheapest().is_ok_and(|cheapest| self.is_in_time(cheapest)) {
                return exact;
            }
        }
        let tuning = tune(&self.design, goal, scenarios);
        if tuning.cheapest().is_ok_and(|cheapest| !self.is_in_time(cheapest)) {
            let in_time = tune(&self.design, Goal { longest_step: self.time_to_compute(), ..goal }, scenarios);
            if in_time.best.is_ok() {
                return in_time;
            }
        }
        tuning
    }

    /// A warning if the tuned project could not be simulated within the budget.
    pub(crate) fn memory_warning(&self, tuned: &Project, budget: MemoryBudget) -> Option<String> {
        let refusal = budget.allow(self.retuned(tuned)?.plan.memory()).err()?;
        Some(format!("To be simulated, {refusal}."))
    }

    /// Whether these settings could run here: a warning for each of memory and time that they would pass.
    pub(crate) fn cost_warnings(&self, tuned: &Project, budget: MemoryBudget) -> Vec<String> {
        let missed = self.retuned(tuned).and_then(|tuned| tuned.deadline(None)).filter(|deadline| !deadline.is_met());
        let mut warnings: Vec<_> = self.memory_warning(tuned, budget).into_iter().collect();
        warnings.extend(missed.map(|deadline| deadline.verdict().detail));
        if !warnings.is_empty() && self.time_to_compute() > 0.0 && tuned.encryption.scheme == SchemeKind::Lwe {
            warnings.push("The ring scheme is far smaller and faster: try --scheme ring.".to_owned());
        }
        warnings
    }

    /// Whether a step with this set is expected to fit the sample time.
    pub(crate) fn is_in_time(&self, candidate: &Candidate) -> bool {
        candidate.step_seconds <= self.time_to_compute()
    }

    /// What the round trip leaves of the sample time.
    fn time_to_compute(&self) -> f64 {
        self.plant.sample_time - self.project.simulation.network.round_trip
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::{Project, Time};

    /// The paper's discrete loop, with a clock of its own.
    fn recommendations(sample_time: f64, goal: Goal) -> [Candidate; 2] {
        let mut project = Project::paper_example();
        let plant = project.evaluate().unwrap().design.feedback.plant.clone();
        project.plant.time = Time::Discrete;
        project.plant.a = plant.a.into();
        project.plant.b = plant.b.into();
        project.plant.sample_time = sample_time;
        let study = project.evaluate().unwrap();
        let found = study.recommendations(goal, &SchemeKind::ALL);
        [0, 1].map(|place| found[place].tuning.cheapest().unwrap().clone())
    }

    #[test]
    fn the_ring_comes_first_even_where_no_set_is_quick_enough() {
        for sample_time in [1.0, 1e-3, 1e-6] {
            let sets = recommendations(sample_time, Goal::default())
                .map(|recommendation| recommendation.settings.parameters)
                .map(|set| (set.kind, set.n));
            assert_eq!(sets, [(SchemeKind::Ring, 1024), (SchemeKind::Lwe, 1040)]);
        }
    }

    #[test]
    fn a_quicker_set_is_taken_where_the_smallest_is_too_slow() {
        let goal = Goal { margin_bits: 10.0, ..Goal::default() };
        let [smallest, _] = recommendations(1.0, goal);
        let [quicker, _] = recommendations(34e-6, goal);
        assert!(smallest.step_seconds > 34e-6 && quicker.step_seconds <= 34e-6);
        assert!(quicker.margin_bits >= 10.0 && quicker.gain_bytes >= smallest.gain_bytes);
    }

    #[test]
    fn exact_decryption_is_preferred_only_where_it_is_in_time() {
        let goal = |decryption| Goal { decryption, margin_bits: 20.0, ..Goal::default() };
        let [exact, _] = recommendations(1.0, goal(Decryption::ExactIfInTime));
        let [any, _] = recommendations(1.0, goal(Decryption::Any));
        assert!(exact.is_exact && !any.is_exact && any.step_seconds < exact.step_seconds);
        assert_eq!(recommendations(any.step_seconds, goal(Decryption::ExactIfInTime))[0], any);
        assert!(recommendations(any.step_seconds, goal(Decryption::Exact))[0].is_exact);
    }
}
