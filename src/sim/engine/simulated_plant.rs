//! A model in its scenario with no controller: sensors to read and actuators to drive, as on a laboratory's rig.

use super::closed_loop::has_diverged;
use crate::control::Measures;
use crate::sim::{Model, Setup};
use std::sync::Arc;

pub struct SimulatedPlant {
    setup: Arc<Setup>,
    model: Model,
    step: usize,
    /// x, and then the inputs on their way.
    state: Vec<f64>,
    next: Vec<f64>,
}

impl SimulatedPlant {
    pub fn new(setup: &Arc<Setup>) -> Self {
        let model = Model::new(&setup.design.feedback, &setup.scenario);
        let state = setup.start[..model.size()].to_vec();
        Self { setup: setup.clone(), model, step: 0, next: state.clone(), state }
    }

    pub fn step(&self) -> usize {
        self.step
    }

    /// x.
    pub fn state(&self) -> &[f64] {
        &self.state[..self.setup.states()]
    }

    pub fn has_diverged(&self) -> bool {
        has_diverged(&self.state)
    }

    /// y, without the sensors' noise. It is empty for a loop that neither measures nor tracks an output.
    pub fn outputs(&self) -> Vec<f64> {
        let wiring = &self.setup.design.feedback.wiring;
        let has_outputs = wiring.measures == Measures::Outputs || wiring.references() > 0;
        let count = if has_outputs { wiring.sensing.c.nrows() } else { 0 };
        (0..count).map(|index| wiring.output(self.state(), index)).collect()
    }

    /// m, as the sensors read it.
    pub fn measured(&self) -> Vec<f64> {
        let wiring = &self.setup.design.feedback.wiring;
        let mut measured = vec![0.0; wiring.measured()];
        wiring.measure(self.state(), &mut measured);
        self.setup.what_if.blur(self.setup.seed, self.step, &mut measured);
        measured
    }

    /// r.
    pub fn references(&self) -> Vec<f64> {
        let count = self.setup.design.feedback.wiring.references();
        (0..count).map(|index| self.setup.scenario.reference(index, self.step)).collect()
    }

    /// Moves on one step. `inputs` are cut to what the actuators can give.
    pub fn apply(&mut self, inputs: &mut [f64]) {
        let setup = &*self.setup;
        setup.what_if.saturate(inputs);
        self.model.advance(self.step, &self.state, inputs, &mut self.next);
        setup.what_if.push(setup.seed, self.step, &mut self.next[..setup.states()]);
        std::mem::swap(&mut self.state, &mut self.next);
        self.step += 1;
    }

    /// Adds x(0) to the state.
    #[cfg(feature = "gui")]
    pub fn push(&mut self) {
        for (value, start) in self.state.iter_mut().zip(&self.setup.start) {
            *value += start;
        }
    }
}
