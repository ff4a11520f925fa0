//! The plant in its scenario: what stands where a rig would, around the controller.

use crate::design::Feedback;
use crate::sim::Scenario;
use std::sync::Arc;

/// A plant's state here is x, followed by the inputs that are still on their way, the oldest first.
#[derive(Clone, Debug)]
pub struct Model {
    feedback: Arc<Feedback>,
    scenario: Arc<Scenario>,
    /// u(k − delay) + d(k).
    entering: Vec<f64>,
}

impl Model {
    pub fn new(feedback: &Arc<Feedback>, scenario: &Arc<Scenario>) -> Self {
        Self { feedback: feedback.clone(), scenario: scenario.clone(), entering: vec![0.0; feedback.plant.inputs()] }
    }

    /// The length of the plant's state.
    pub fn size(&self) -> usize {
        self.feedback.order() - self.feedback.wiring.memory.len()
    }

    /// Writes the state after `step` to `next`, and says whether a load acted.
    pub fn advance(&mut self, step: usize, state: &[f64], input: &[f64], next: &mut [f64]) -> bool {
        let plant = &self.feedback.plant;
        let (x, waiting) = state.split_at(plant.states());
        let (next_x, next_waiting) = next.split_at_mut(plant.states());
        let queue = waiting.iter().chain(input);
        for (place, value) in self.entering.iter_mut().chain(next_waiting).zip(queue) {
            *place = *value;
        }
        let mut loaded = false;
        for (index, entering) in self.entering.iter_mut().enumerate() {
            let load = self.scenario.load(index, step);
            *entering += load;
            loaded |= load != 0.0;
        }
        plant.advance(x, &self.entering, next_x);
        loaded
    }
}
