//! The model in its scenario, with sensors to read and actuators to drive. It stands where a real plant would.

use crate::control::{Measures, norm};
use crate::sim::{Event, Events, Setup};
use std::sync::Arc;

/// A run stops once its state is larger than this.
const DIVERGED_NORM: f64 = 1e100;

pub fn has_diverged(state: &[f64]) -> bool {
    !state.iter().all(|value| value.is_finite()) || norm(state) > DIVERGED_NORM
}

pub struct SimulatedPlant {
    setup: Arc<Setup>,
    step: usize,
    /// The state x, and then the delayed inputs with the oldest first.
    state: Vec<f64>,
    next: Vec<f64>,
    /// What reaches the plant: the oldest delayed input plus the load.
    entering: Vec<f64>,
}

impl SimulatedPlant {
    /// The plant at `step`, taken from the whole loop's state there.
    pub fn at(setup: &Arc<Setup>, step: usize, whole: &[f64]) -> Self {
        let state = whole[..setup.memory_places().start].to_vec();
        Self { setup: setup.clone(), step, next: state.clone(), state, entering: vec![0.0; setup.inputs()] }
    }

    pub fn step(&self) -> usize {
        self.step
    }

    pub fn state(&self) -> &[f64] {
        &self.state[..self.setup.states()]
    }

    pub fn state_with_delayed_inputs(&self) -> &[f64] {
        &self.state
    }

    pub fn has_diverged(&self) -> bool {
        has_diverged(&self.state)
    }

    /// The outputs without sensor noise. There are none in a loop that neither measures nor tracks an output.
    pub fn outputs(&self) -> Vec<f64> {
        let wiring = &self.setup.design.feedback.wiring;
        let has_outputs = wiring.measures == Measures::Outputs || wiring.references() > 0;
        let count = if has_outputs { wiring.sensing.c.nrows() } else { 0 };
        (0..count).map(|index| wiring.output(self.state(), index)).collect()
    }

    /// Writes the measurements, and then the references.
    pub fn read(&self, readings: &mut [f64]) {
        self.setup.read_sensors(self.step, self.state(), readings);
    }

    /// Moves on one step, and says what acted on it from outside. `inputs` are cut to what the actuators can give.
    pub fn apply(&mut self, inputs: &mut [f64]) -> Events {
        let setup = &*self.setup;
        let saturated = setup.what_if.saturate(inputs);
        let (state, delayed) = self.state.split_at(setup.states());
        let (next_state, next_delayed) = self.next.split_at_mut(setup.states());
        let queue = delayed.iter().chain(&*inputs);
        for (place, value) in self.entering.iter_mut().chain(next_delayed).zip(queue) {
            *place = *value;
        }
        let mut loaded = false;
        for (index, entering) in self.entering.iter_mut().enumerate() {
            let load = setup.scenario.load(index, self.step);
            *entering += load;
            loaded |= load != 0.0;
        }
        setup.design.feedback.plant.advance(state, &self.entering, next_state);
        let pushed = setup.what_if.push(setup.seed, self.step, next_state);
        std::mem::swap(&mut self.state, &mut self.next);
        self.step += 1;
        let mut events = Events::default();
        events.mark(Event::Saturated, saturated);
        events.mark(Event::Disturbed, saturated || loaded || pushed);
        events
    }

    /// Goes on under another scenario for the same plant.
    #[cfg(any(feature = "gui", test))]
    pub fn steer(&mut self, setup: &Arc<Setup>) {
        self.setup = setup.clone();
    }
}
