//! What a source does with its models: the controllers and observers that it designs, and what could not be followed.

use super::model::{Model, Part, Source};
use crate::control::{Limit, Matrix, Pole};
use crate::project::Time;

/// The longest that each list of [`Uses`] gets. Past this, the oldest items are dropped.
const MOST_KEPT: usize = 64;

/// The remark on a design that may never run.
pub const IN_A_BRANCH: &str = "It is inside an if, for or while block, which is assumed to run once.";

#[derive(Clone, Debug, PartialEq)]
pub struct PoleList {
    pub poles: Vec<Pole>,
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Law {
    Lqr {
        q: Part,
        r: Part,
    },
    Poles(PoleList),
    /// F, for u = Fx.
    Gain(Part),
    /// A controller with its own dynamics, in a loop with negative feedback.
    Dynamic {
        controller: Box<Model>,
        follows_reference: bool,
    },
}

/// How a design follows its set points. Each matrix has a row for each set point, and a column for each state.
#[derive(Clone, Debug, PartialEq)]
pub enum SetPoints {
    /// A static gain makes these outputs settle at their set points.
    Feedforward(Matrix),
    /// The law also acts on integrals z, with ż = Mx, or z(k+1) = z + Mx if they are summed `per_sample`.
    Integral { rates: Matrix, per_sample: bool },
    /// A controller with its own dynamics reads these outputs, counted from 0.
    Errors(Vec<usize>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct ControllerDesign {
    /// The call or the expression that designs or uses it.
    pub source: Source,
    pub plant: Option<Model>,
    /// The kind of time that the weights or the poles refer to.
    pub time: Option<Time>,
    pub law: Law,
    /// F as the script has it, where that is known. It ties the design to the closed loops that the script builds.
    pub gain: Option<Matrix>,
    pub set_points: Option<SetPoints>,
    pub left_out: Vec<String>,
}

/// A closed loop that the source builds itself, against which the project is checked.
#[derive(Clone, Debug, PartialEq)]
pub struct ClosedLoop {
    pub model: Model,
    /// The F that closes it, for state feedback.
    pub gain: Option<Matrix>,
    /// Whether the source applies a step or another input to it.
    pub is_driven: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Estimator {
    /// The covariances of the noise on the state and on the outputs.
    Kalman {
        process: Part,
        sensor: Part,
    },
    Poles(PoleList),
    /// L, for A − LC.
    Gain(Part),
}

#[derive(Clone, Debug, PartialEq)]
pub struct ObserverDesign {
    pub source: Source,
    pub a: Matrix,
    pub c: Part,
    pub time: Option<Time>,
    pub estimator: Estimator,
    /// L as the script has it, where that is known.
    pub gain: Option<Matrix>,
    pub left_out: Vec<String>,
}

/// A model or a design that the source has, and that could not be followed.
#[derive(Clone, Debug, PartialEq)]
pub struct Missed {
    pub source: Source,
    pub reason: String,
}

/// Each list is in the order in which the source runs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Uses {
    pub models: Vec<Model>,
    pub controllers: Vec<ControllerDesign>,
    pub observers: Vec<ObserverDesign>,
    /// Each model in the role of a controller, for a user who says that it is one. They are numbered after `controllers`.
    pub models_as_controllers: Vec<ControllerDesign>,
    pub closed_loops: Vec<ClosedLoop>,
    /// The values that variables such as `A` have held. One of them may be a block of a larger one.
    pub state_matrices: Vec<Part>,
    /// The limits of the inputs, where the source states them as such.
    pub limits: Vec<Limit>,
    pub missed: Vec<Missed>,
    /// The starting state of the source's own simulation.
    pub start: Option<Part>,
    /// Variables such as `Ts` that stand in the rule for a settling time, 4/(ζω).
    pub settling_times: Vec<String>,
}

/// Adds to one of the lists of [`Uses`], within its bound.
pub fn push_bounded<T>(list: &mut Vec<T>, item: T) {
    if list.len() == MOST_KEPT {
        list.remove(0);
    }
    list.push(item);
}

impl Uses {
    /// Whether there is anything that a project could be made of.
    pub fn is_empty(&self) -> bool {
        self.models.is_empty() && self.controllers.is_empty()
    }

    pub fn has_poles_named(&self, name: &str) -> bool {
        let controls = |design: &ControllerDesign| matches!(&design.law, Law::Poles(list) if list.source.text == name);
        let observes =
            |design: &ObserverDesign| matches!(&design.estimator, Estimator::Poles(list) if list.source.text == name);
        self.controllers.iter().any(controls) || self.observers.iter().any(observes)
    }

    /// The designs, and then the models in the role of a controller.
    pub fn designs(&self) -> impl Iterator<Item = &ControllerDesign> {
        self.controllers.iter().chain(&self.models_as_controllers)
    }
}

/// Whether two gains differ by rounding alone.
pub fn is_same_gain(one: &Matrix, other: &Matrix) -> bool {
    one.shape() == other.shape() && (one - other).amax() <= 1e-6 * one.amax()
}

impl ObserverDesign {
    pub fn new(source: Source, a: Matrix, c: Part, time: Option<Time>, estimator: Estimator) -> Self {
        let gain = if let Estimator::Gain(gain) = &estimator { Some(gain.matrix.clone()) } else { None };
        Self { source, a, c, time, estimator, gain, left_out: Vec::new() }
    }
}

impl ControllerDesign {
    pub fn new(source: Source, plant: Option<Model>, law: Law) -> Self {
        let time = plant.as_ref().and_then(Model::effective_time);
        let gain = if let Law::Gain(gain) = &law { Some(gain.matrix.clone()) } else { None };
        Self { source, plant, time, law, gain, set_points: None, left_out: Vec::new() }
    }

    pub fn closes(&self, closed: &ClosedLoop) -> bool {
        self.gain.as_ref().zip(closed.gain.as_ref()).is_some_and(|(own, other)| is_same_gain(own, other))
    }

    /// Whether it is a loop with no controller in it, as `feedback(G, 1)` is.
    pub fn is_bare(&self) -> bool {
        self.dynamic_controller().is_some_and(|model| model.source.text == "1")
    }

    /// The controller, if it is a system with dynamics of its own.
    pub fn dynamic_controller(&self) -> Option<&Model> {
        match &self.law {
            Law::Dynamic { controller, .. } => Some(controller),
            _ => None,
        }
    }

    /// Whether its controller has the dynamics of this model.
    pub fn uses(&self, model: &Model) -> bool {
        self.dynamic_controller().is_some_and(|controller| controller.dynamics == model.dynamics)
    }

    pub fn may_not_run(&self) -> bool {
        self.left_out.iter().any(|remark| remark == IN_A_BRANCH)
    }

    pub(super) fn outside_any_loop(controller: &Model) -> Self {
        let law = Law::Dynamic { controller: Box::new(controller.clone()), follows_reference: true };
        Self::new(controller.source.clone(), None, law)
    }
}
