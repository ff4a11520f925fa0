//! Adding and removing states and inputs, with everything that has their size carried along.

use super::limits::{MAX_INPUTS, MAX_STATES};
use super::{Controller, Label, Project, Rows};
use crate::control::Matrix;

/// For each new place, the old place that it keeps, if any.
type Order = Vec<Option<usize>>;

fn first(count: usize) -> Order {
    (0..count).map(Some).collect()
}

impl Project {
    /// Changes the sizes at the end. This also mends a file whose matrices disagree in size.
    pub(crate) fn resize(&mut self, states: usize, inputs: usize) {
        self.reorder(&first(states.clamp(1, MAX_STATES)), &first(inputs.clamp(1, MAX_INPUTS)));
    }

    /// Whether every matrix has the size that A and B call for.
    pub(crate) fn sizes_agree(&self) -> bool {
        let (states, inputs) = (self.states(), self.inputs());
        let square = |matrix: &Rows| matrix.shape() == (states, states);
        let controller_fits = match &self.controller {
            Controller::Lqr { q, r } => square(q) && r.shape() == (inputs, inputs),
            Controller::Gain(gain) => gain.shape() == (inputs, states),
            Controller::Poles(poles) => poles.len() == states,
        };
        let mut squares = [&self.quantizer.q, &self.quantizer.q_bar].into_iter().flatten().chain([&self.plant.a]);
        controller_fits && squares.all(square) && self.plant.b.nrows() == states && self.simulation.x0.len() == states
    }

    /// Adds a state before `index`, or removes the state at `index`.
    pub(crate) fn splice_state(&mut self, index: usize, insert: bool) {
        self.reorder(&spliced(self.states(), index, insert, MAX_STATES), &first(self.inputs()));
    }

    pub(crate) fn splice_input(&mut self, index: usize, insert: bool) {
        self.reorder(&first(self.states()), &spliced(self.inputs(), index, insert, MAX_INPUTS));
    }

    fn reorder(&mut self, states: &Order, inputs: &Order) {
        // A new state decays by itself, so that the plant stays stabilisable while its row is being typed.
        let decay = if self.plant.time == super::Time::Continuous { -1.0 } else { 0.0 };
        pick(&mut self.plant.a, states, states, decay);
        pick(&mut self.plant.b, states, inputs, 0.0);
        match &mut self.controller {
            Controller::Lqr { q, r } => {
                pick(q, states, states, 1.0);
                pick(r, inputs, inputs, 1.0);
            }
            Controller::Gain(gain) => pick(gain, inputs, states, 0.0),
            Controller::Poles(poles) => {
                *poles = picked(poles, states);
                let unpaired = |pole: &(f64, f64)| !poles.contains(&(pole.0, -pole.1));
                *poles = poles.iter().map(|pole| if unpaired(pole) { (pole.0, 0.0) } else { *pole }).collect();
            }
        }
        for weight in [&mut self.quantizer.q, &mut self.quantizer.q_bar].into_iter().flatten() {
            pick(weight, states, states, 1.0);
        }
        self.simulation.x0 = picked(&self.simulation.x0, states);
        for (labels, order) in [(&mut self.plant.states, states), (&mut self.plant.inputs, inputs)] {
            *labels = picked(labels, order);
            Label::trim(labels);
        }
        for run in &mut self.runs {
            run.what_if.kick = run.what_if.kick.and_then(|kick| {
                let place = states.iter().position(|old| old.map(|old| old + 1) == Some(kick.state))?;
                Some(crate::sim::Kick { state: place + 1, ..kick })
            });
        }
    }
}

impl Label {
    /// Drops the empty labels at the end of a list, which say nothing.
    pub fn trim(labels: &mut Vec<Self>) {
        labels.truncate(labels.iter().rposition(|label| *label != Self::default()).map_or(0, |last| last + 1));
    }
}

fn spliced(count: usize, index: usize, insert: bool, limit: usize) -> Order {
    let mut order = first(count);
    if insert && count < limit {
        order.insert(index.min(count), None);
    } else if !insert && count > 1 && index < count {
        order.remove(index);
    }
    order
}

fn picked<T: Clone + Default>(old: &[T], order: &Order) -> Vec<T> {
    order.iter().map(|place| place.and_then(|place| old.get(place).cloned()).unwrap_or_default()).collect()
}

fn pick(matrix: &mut Rows, rows: &Order, columns: &Order, new_diagonal: f64) {
    let old = |i: usize, j: usize| matrix.get((rows[i]?, columns[j]?)).copied();
    *matrix =
        Matrix::from_fn(rows.len(), columns.len(), |i, j| old(i, j).unwrap_or(if i == j { new_diagonal } else { 0.0 }))
            .into();
}
