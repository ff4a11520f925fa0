//! What a source does with its models: the controllers and observers that it designs, and what could not be followed.

use super::model::{Dynamics, Model, Part, Source};
use crate::control::{Matrix, Pole};
use crate::project::Time;

/// The longest that each list of [`Uses`] gets. Past this, the oldest items are dropped.
const MOST_KEPT: usize = 64;

/// The remark on a design that may never run.
pub const IN_A_BRANCH: &str = "It stands in a branch or a loop, and is taken as if that ran once.";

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
    /// LQR on the state and the integrals of the outputs' errors.
    IntegralLqr {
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

#[derive(Clone, Debug, PartialEq)]
pub struct ControllerDesign {
    /// The call or the expression that designs or uses it.
    pub source: Source,
    pub plant: Option<Model>,
    /// The kind of time that the weights or the poles refer to.
    pub time: Option<Time>,
    pub law: Law,
    pub left_out: Vec<String>,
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

    /// Joins what different lines say of one plant, and lists the plant of each design among the models.
    pub fn merge_models(&mut self) {
        let built = self.models.clone();
        for model in &mut self.models {
            take_sampling(model, &built);
        }
        for design in &mut self.controllers {
            let Some(plant) = &mut design.plant else { continue };
            design.time = complete(plant, &built).or(design.time);
            take_sampling(plant, &built);
            if !self.models.contains(plant) {
                self.models.push(plant.clone());
            }
        }
        for controller in built.iter().rev().filter(|model| matches!(model.dynamics, Dynamics::Pid(_))) {
            if !self.controllers.iter().any(|design| design.uses(controller)) {
                // It comes first, so that a design which is seen in a loop is preferred.
                self.controllers.insert(0, ControllerDesign::outside_any_loop(controller));
            }
        }
        self.models.retain(|model| !matches!(model.dynamics, Dynamics::Pid(_)));
    }
}

impl ControllerDesign {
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

    fn outside_any_loop(controller: &Model) -> Self {
        let law = Law::Dynamic { controller: Box::new(controller.clone()), follows_reference: true };
        Self { source: controller.source.clone(), plant: None, time: controller.time, law, left_out: Vec::new() }
    }
}

/// A continuous model that is sampled on another line has that line's sample time.
fn take_sampling(model: &mut Model, built: &[Model]) {
    let is_sampled_twin = |other: &&Model| {
        let same_a =
            other.state_space().zip(model.state_space()).is_some_and(|(one, two)| one.a.matrix == two.a.matrix);
        other.sampling.is_some() && (same_a || other.dynamics == model.dynamics)
    };
    if let Some(twin) = built.iter().rfind(is_sampled_twin).filter(|_| model.sample_time.is_none()) {
        model.sample_time = twin.sample_time;
    }
}

/// Gives a bare pair A, B all that is known of a model with the same A. Returns the kind of time that the pair then
/// proves to have.
fn complete(plant: &mut Model, built: &[Model]) -> Option<Time> {
    let pair = plant.state_space().filter(|matrices| matrices.c.is_none())?.clone();
    let has_a =
        |model: &&Model| model.state_space().is_some_and(|own| own.a.matrix == pair.a.matrix && own.e.is_none());
    let has_held_a = |model: &&Model| model.held().is_some_and(|held| held.a == pair.a.matrix);
    // A bare pair knows less than a model with outputs, so it is the last resort.
    let has_outputs = |model: &&Model| model.state_space().is_some_and(|own| own.c.is_some());
    let sampled = built.iter().rfind(has_held_a);
    if let Some(whole) = sampled.filter(|model| model.held().is_some_and(|held| held.b == pair.b.matrix)) {
        *plant = whole.clone();
        return Some(Time::Discrete);
    }
    let related = sampled.or(built.iter().filter(has_outputs).rfind(has_a)).or(built.iter().rfind(has_a))?;
    let mut matrices = related.state_space()?.clone();
    let mut completed = Model { sampling: None, ..related.clone() };
    if sampled.is_some() {
        completed.time = Some(Time::Discrete);
        completed.delays.input = related.delays.total() / related.sample_time?;
        completed.delays.output = 0.0;
        completed.delays.inner = 0.0;
    } else if plant.time == Some(Time::Discrete) || related.time.is_none() {
        // `ss(Ad, Bd, C, D)` without a sample time is a common slip, and `dlqr` is not.
        completed.time = plant.time;
    }
    if matrices.b.matrix != pair.b.matrix {
        completed.source = plant.source.clone();
        completed.names.inputs.clear();
        completed.left_out.push(format!("The design uses {} in place of the B of {}.", pair.b.source, related.source));
        matrices.d = matrices.d.filter(|d| d.iter().any(|entry| *entry != 0.0));
    }
    matrices.a = pair.a;
    matrices.b = pair.b;
    completed.dynamics = Dynamics::StateSpace(Box::new(matrices));
    *plant = completed;
    plant.time
}
