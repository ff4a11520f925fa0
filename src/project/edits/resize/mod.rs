//! Adding and removing states, inputs and outputs, and changing what is tracked, with everything that has their size
//! carried along.

mod controller;
mod order;

use crate::control::Action;
use crate::project::limits::{MAX_INPUTS, MAX_STATES};
use crate::project::{Drawing, Label, Project, Rows, Time, Tracking};
use crate::sim::Kick;
use order::{Order, first, pick, pick_signals, picked, renumbered};

/// One of the plant's three sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dimension {
    States,
    Inputs,
    Outputs,
}

#[cfg(any(feature = "gui", test))]
impl Dimension {
    pub fn noun(self) -> &'static str {
        match self {
            Self::States => "state",
            Self::Inputs => "input",
            Self::Outputs => "output",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg(any(feature = "gui", test))]
pub enum Splice {
    /// Add one before this place.
    Insert(usize),
    Remove(usize),
}

/// The new arrangement of each kind of signal.
struct Orders {
    states: Order,
    inputs: Order,
    outputs: Order,
}

impl Project {
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn size(&self, dimension: Dimension) -> usize {
        match dimension {
            Dimension::States => self.states(),
            Dimension::Inputs => self.inputs(),
            Dimension::Outputs => self.outputs(),
        }
    }

    /// Changes the sizes at the end. This also fixes a file whose matrices disagree in size.
    pub(crate) fn resize(&mut self, states: usize, inputs: usize) {
        self.reorder(Dimension::States, first(states.clamp(1, MAX_STATES)));
        self.reorder(Dimension::Inputs, first(inputs.clamp(1, MAX_INPUTS)));
    }

    /// Changes the number of rows of C, which is first written out if it was the identity.
    pub(crate) fn resize_outputs(&mut self, outputs: usize) {
        self.reorder(Dimension::Outputs, first(outputs.clamp(1, MAX_STATES)));
    }

    /// Sets C, or makes the outputs the states again.
    pub(crate) fn set_output_matrix(&mut self, c: Option<Rows>) {
        self.resize_outputs(c.as_ref().map_or(self.states(), |c| c.nrows()));
        if c.is_none() {
            self.plant.outputs.clear();
        }
        self.plant.c = c;
    }

    #[cfg(any(feature = "gui", test))]
    pub(crate) fn splice(&mut self, dimension: Dimension, splice: Splice) {
        let count = self.size(dimension);
        let limit = if dimension == Dimension::Inputs { MAX_INPUTS } else { MAX_STATES };
        let mut order = first(count);
        match splice {
            Splice::Insert(index) if count < limit => order.insert(index.min(count), None),
            Splice::Remove(index) if count > 1 && index < count => {
                order.remove(index);
            }
            _ => {}
        }
        self.reorder(dimension, order);
    }

    /// Whether every matrix has the size that A and B call for.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn sizes_agree(&self) -> bool {
        let mut fitted = self.clone();
        fitted.resize(self.states(), self.inputs());
        self.has_loop_of(&fitted)
            && self.plant.limits == fitted.plant.limits
            && self.quantizer == fitted.quantizer
            && self.simulation == fitted.simulation
    }

    /// Changes what is tracked, and how. An output that stays tracked keeps its reference and its gains.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn set_tracking(&mut self, tracking: Option<Tracking>) {
        let orders = self.unchanged();
        self.carry_controller(&orders, tracking);
    }

    fn unchanged(&self) -> Orders {
        Orders { states: first(self.states()), inputs: first(self.inputs()), outputs: first(self.outputs()) }
    }

    fn reorder(&mut self, dimension: Dimension, order: Order) {
        let mut orders = self.unchanged();
        match dimension {
            Dimension::States if self.plant.c.is_none() => {
                orders.outputs.clone_from(&order);
                orders.states = order;
            }
            Dimension::States => orders.states = order,
            Dimension::Inputs => orders.inputs = order,
            Dimension::Outputs => {
                self.plant.c.get_or_insert_with(|| Rows::identity(orders.states.len()));
                orders.outputs = order;
            }
        }
        let tracking = self.tracking.clone().and_then(|tracking| {
            let mut outputs: Vec<usize> =
                tracking.outputs.iter().filter_map(|old| renumbered(*old, &orders.outputs)).collect();
            outputs.truncate(orders.inputs.len());
            (!outputs.is_empty()).then_some(Tracking { outputs, ..tracking })
        });
        self.carry_controller(&orders, tracking);
        self.carry_plant(&orders);
    }

    fn carry_plant(&mut self, Orders { states, inputs, outputs }: &Orders) {
        // A new state decays by itself, so that the plant stays stabilisable while its row is being typed.
        let decay = if self.plant.time == Time::Continuous { -1.0 } else { 0.0 };
        pick(&mut self.plant.a, states, states, decay);
        pick(&mut self.plant.b, states, inputs, 0.0);
        if let Some(c) = &mut self.plant.c {
            pick(c, outputs, states, 1.0);
        }
        for weight in [&mut self.quantizer.q, &mut self.quantizer.q_bar].into_iter().flatten() {
            pick(weight, states, states, 1.0);
        }
        self.simulation.x0 = picked(&self.simulation.x0, states);
        pick_signals(&mut self.simulation.load, inputs);
        if !self.plant.limits.is_empty() {
            self.plant.limits = picked(&self.plant.limits, inputs);
        }
        let plant = &mut self.plant;
        for (labels, order) in [(&mut plant.states, states), (&mut plant.inputs, inputs), (&mut plant.outputs, outputs)]
        {
            *labels = picked(labels, order);
            Label::trim(labels);
        }
        self.drawing = self.drawing.take().and_then(|drawing| {
            let states = drawing.states.iter().map(|number| renumbered(*number, states)).collect::<Option<_>>()?;
            Some(Drawing { states, ..drawing })
        });
        for run in &mut self.runs {
            run.what_if.kick =
                run.what_if.kick.and_then(|kick| Some(Kick { state: renumbered(kick.state, states)?, ..kick }));
        }
    }

    /// `tracking` numbers the outputs in their new order. The plant still has its old sizes.
    fn carry_controller(&mut self, orders: &Orders, tracking: Option<Tracking>) {
        let old_tracked = self.tracked();
        let old_place = |number: &usize| {
            let old_output = (*orders.outputs.get(number.checked_sub(1)?)?)?;
            old_tracked.iter().position(|output| *output == old_output)
        };
        let tracked: Order = tracking.iter().flat_map(|tracking| &tracking.outputs).map(old_place).collect();

        // State feedback is designed on the states and then any summed errors.
        let mut designed = orders.states.clone();
        for place in designed.iter_mut() {
            *place = place.filter(|old| self.integrators() == 0 || *old < self.states());
        }
        if tracking.as_ref().is_some_and(|tracking| tracking.action == Some(Action::Integral)) {
            let had_sums = self.integrators() > 0;
            designed.extend(tracked.iter().map(|place| place.filter(|_| had_sums).map(|old| self.states() + old)));
        }
        // A controller that reads the outputs takes the tracked ones, or all where none is tracked.
        let old_read = if self.tracking.is_some() { old_tracked.clone() } else { (0..self.outputs()).collect() };
        let new_read: Order = match &tracking {
            Some(tracking) => {
                tracking.outputs.iter().map(|number| *orders.outputs.get(number.checked_sub(1)?)?).collect()
            }
            None => orders.outputs.clone(),
        };
        let read: Order = new_read.iter().map(|old| old_read.iter().position(|output| Some(*output) == *old)).collect();

        self.controller.carry(&designed, &orders.inputs, &read);
        if let Some(observer) = &mut self.observer {
            observer.carry(&orders.states, &orders.outputs);
        }
        pick_signals(&mut self.simulation.reference, &tracked);
        if tracked != first(old_tracked.len()) {
            self.quantizer.output_sizes.clear();
        }
        self.tracking = tracking;
    }
}

impl Label {
    /// Drops the empty labels at the end of a list, which say nothing.
    pub fn trim(labels: &mut Vec<Self>) {
        labels.truncate(labels.iter().rposition(|label| *label != Self::default()).map_or(0, |last| last + 1));
    }
}
