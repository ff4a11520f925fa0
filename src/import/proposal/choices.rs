//! Which of the things found becomes which part of a project. The guess goes by use, and then by names.

use std::collections::BTreeMap;

use super::by_name::{Names, Pair};
use crate::control::{Matrix, Pole, eigenvalues, spectral_radius};
use crate::import::found::{ControllerDesign, Dynamics, Found, Law, Model, ObserverDesign, Part, StateSpace, Uses};
use crate::project::Time;
use crate::project::limits::MAX_STATES;

/// What a single matrix can be taken as, in place of what a model or a design gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    A,
    B,
    C,
    Q,
    R,
    /// K, for u = −Kx.
    Gain,
    Start,
    SampleTime,
}

impl Role {
    const ALL: [Self; 8] = [Self::A, Self::B, Self::C, Self::Q, Self::R, Self::Gain, Self::Start, Self::SampleTime];

    /// Reads `B=Bu` as a role and the name of a variable.
    pub fn assigned(text: &str) -> Result<(Self, String), String> {
        let read = text.split_once('=').and_then(|(role, variable)| {
            Some((Self::ALL.into_iter().find(|known| known.name() == role)?, variable.to_owned()))
        });
        read.ok_or_else(|| format!("expected one of {}, then = and a variable", Self::ALL.map(Self::name).join(", ")))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::A => "A",
            Self::B => "B",
            Self::C => "C",
            Self::Q => "Q",
            Self::R => "R",
            Self::Gain => "K",
            Self::Start => "x0",
            Self::SampleTime => "Ts",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    /// Places in the lists of `Found::uses`; for the controller, among its `designs`.
    pub plant: Option<usize>,
    pub controller: Option<usize>,
    pub observer: Option<usize>,
    /// Places in `Found::matrices`.
    pub picks: BTreeMap<Role, usize>,
    /// Each of these is `None` until the user says, and then overrides the source.
    pub time: Option<Time>,
    pub sample_time: Option<f64>,
    pub delay: Option<usize>,
    pub steps: Option<usize>,
}

impl Choices {
    /// The source's last design, with its plant and observer. `states` is the size of the plant that is being replaced.
    pub fn guess(found: &Found, states: usize) -> Self {
        let Uses { controllers: designs, missed, models, .. } = &found.uses;
        // A loop with no controller in it is drawn for comparison, unless the script shows no sign of any other design.
        let has_other_design = !missed.is_empty() || models.iter().any(Model::looks_like_controller);
        let candidates = (0..designs.len()).filter(|&index| !(has_other_design && designs[index].is_bare()));
        let controller = candidates.max_by_key(|&index| (!designs[index].is_bare(), !designs[index].may_not_run()));
        Self::for_controller(found, controller, states)
    }

    /// Another controller, and with it the plant that it was designed for. Without one, the plant stays.
    pub fn with_controller(self, found: &Found, controller: Option<usize>, states: usize) -> Self {
        if designed_plant(found, controller).is_some() {
            return Self::for_controller(found, controller, states);
        }
        // A model cannot have both roles, so the plant is guessed again from the others.
        let design = controller.and_then(|index| found.uses.designs().nth(index));
        if design.zip(self.model(found)).is_some_and(|(design, plant)| design.uses(plant)) {
            return Self::for_controller(found, controller, states);
        }
        self.on_same_plant(found, controller)
    }

    /// Another controller, whatever plant it was designed for.
    pub fn on_same_plant(self, found: &Found, controller: Option<usize>) -> Self {
        let mut choices = Self { controller, ..self };
        if choices.dynamic_controller(found).is_some() {
            choices.observer = None;
        }
        if controller.is_some() {
            choices.picks.retain(|role, _| !matches!(role, Role::Q | Role::R | Role::Gain));
        }
        choices
    }

    fn for_controller(found: &Found, controller: Option<usize>, states: usize) -> Self {
        let own_plant = designed_plant(found, controller);
        let plant = own_plant.and_then(|plant| found.uses.models.iter().position(|model| model == plant));
        let pair = Names::of(found).plant(states);
        Self { controller, plant: plant.or_else(|| plant_without_design(found, &pair, controller)), ..Self::default() }
            .completed(found, &pair, states)
    }

    /// The guess once the plant is given, with the last design for that plant.
    pub fn for_plant(found: &Found, plant: Option<usize>, states: usize) -> Self {
        let model = plant.and_then(|index| found.uses.models.get(index));
        let is_for_it = |design: &ControllerDesign| match (&design.plant, model) {
            (Some(own), Some(model)) => own.dynamics == model.dynamics,
            (own, _) => own.is_none(),
        };
        let controller = found.uses.controllers.iter().rposition(is_for_it);
        Self { plant, controller, ..Self::default() }.completed(found, &Names::of(found).plant(states), states)
    }

    /// Fills in, from the names of variables, the roles that no model or design call has given.
    fn completed(mut self, found: &Found, pair: &Pair, states: usize) -> Self {
        let names = Names::of(found);
        if self.plant.is_none() {
            self.pick(Role::A, pair.a);
            self.pick(Role::B, pair.b);
        }
        let a = self.a(found);
        let is_ratio = self.plant.is_some() && a.is_none();
        let states = a.as_ref().map_or(states, Matrix::nrows);
        let wants_observer = self.dynamic_controller(found).is_none();
        let observers = &found.uses.observers;
        self.observer = observers.iter().rposition(|observer| wants_observer && self.is_observed_by(observer, found));
        self.pick(Role::SampleTime, self.sample_time_by_name(found, &names, pair));
        if is_ratio {
            // The states of a transfer function are ours, so no variable can refer to them.
            return self;
        }
        let has_outputs = self.state_space(found).is_some_and(|own| own.c.is_some());
        if !has_outputs && self.observer.is_none() && a.is_some() {
            // The C that goes with the chosen A, which need not be the script's first.
            let own_pair = self.state_space(found).map(|own| Pair::around(&own.a.source.text));
            self.pick(Role::C, names.output_matrix(own_pair.as_ref().unwrap_or(pair), states));
        }
        if self.controller.is_none() && found.uses.observers.is_empty() {
            self.weights_by_name(found, &names, pair, states);
        }
        if found.uses.start.as_ref().is_none_or(|start| start.matrix.len() != states) {
            let is_state = |shape| shape == (states, 1) || shape == (1, states);
            self.pick(Role::Start, names.beside(pair, &["x0", "X0", "xinit"], is_state));
        }
        self
    }

    /// An R is a weight only beside a Q, and not if it is a parameter that was set before the plant.
    fn weights_by_name(&mut self, found: &Found, names: &Names, pair: &Pair, states: usize) {
        let q = names.beside(pair, &["Q"], |shape| shape == (states, states));
        let r = names.beside(pair, &["R"], |(rows, columns)| rows == columns);
        let line = |index: Option<usize>| found.part(index?)?.source.line;
        let is_parameter = matches!((line(r), line(pair.a), line(q)), (Some(r), Some(a), Some(q)) if r < a && a < q);
        self.pick(Role::Q, q);
        self.pick(
            Role::R,
            r.filter(|_| (q.is_some() || self.a(found).is_none() && found.skipped.is_empty()) && !is_parameter),
        );
    }

    /// `ts`, and sometimes `Ts`, may be a settling time. That is several times the loop's slowest time constant, where
    /// a sample time is a fraction of the fastest.
    fn sample_time_by_name(&self, found: &Found, names: &Names, pair: &Pair) -> Option<usize> {
        let controller_period = self.dynamic_controller(found).and_then(|controller| controller.sample_time);
        if self.model(found).and_then(|model| model.sample_time).or(controller_period).is_some() {
            return None;
        }
        let is_discrete = self.stated_time(found) == Some(Time::Discrete);
        let asked = self.poles(found).filter(|_| !is_discrete);
        let slowest = asked.map(|poles| poles.iter().map(|pole| pole.norm()).fold(f64::INFINITY, f64::min));
        let fastest = || {
            let a = self.a(found).filter(|a| a.nrows() <= MAX_STATES && self.likely_time(found) == Time::Continuous);
            let own = a.and_then(|a| eigenvalues(&a).ok()).unwrap_or_default();
            spectral_radius(&own).max(spectral_radius(asked.unwrap_or_default()))
        };
        let line_of_a = self.state_space(found).and_then(|own| own.a.source.line);
        let is_set_before_a = |name: &str| found.lines.get(name).zip(line_of_a).is_some_and(|(own, a)| *own <= a);
        let is_plausible = |name: &str, period: f64| match name {
            "ts" => is_discrete || self.a(found).is_some() && period * fastest() <= 0.5,
            // These are as often a duration or a height.
            "T" | "h" => is_discrete && period <= 1.0 && is_set_before_a(name),
            _ => slowest.is_none_or(|slowest| period * slowest <= 2.0),
        };
        ["Ts", "dt", "tsam", "Tsamp", "Tsample", "sampletime", "ts", "T", "h"].into_iter().find_map(|name| {
            let index = names.beside(pair, &[name], |shape| shape == (1, 1))?;
            let period = found.matrices[index].rows[0][0];
            let is_settling_time = found.uses.settling_times.contains(&found.matrices[index].name);
            (period > 0.0 && is_plausible(name, period) && !is_settling_time).then_some(index)
        })
    }

    pub fn pick(&mut self, role: Role, index: Option<usize>) {
        match index {
            Some(index) => self.picks.insert(role, index),
            None => self.picks.remove(&role),
        };
    }

    pub fn picked(&self, found: &Found, role: Role) -> Option<Part> {
        found.part(*self.picks.get(&role)?)
    }

    /// The chosen A or B as the source has it, if it is small enough to be a plant's.
    #[cfg(any(feature = "gui", test))]
    pub fn shown(&self, found: &Found, role: Role) -> Option<Matrix> {
        if let Some(index) = self.picks.get(&role) {
            let (rows, columns) = found.matrices.get(*index)?.shape();
            return (rows.max(columns) <= MAX_STATES).then(|| found.part(*index))?.map(|part| part.matrix);
        }
        let own = self.state_space(found).filter(|own| own.a.matrix.nrows() <= MAX_STATES)?;
        Some(if role == Role::A { &own.a } else { &own.b }.matrix.clone())
    }

    pub fn is_empty(&self) -> bool {
        self.picks.is_empty() && self.plant.is_none() && self.controller.is_none() && self.observer.is_none()
    }

    /// The chosen model, unless another A has been picked.
    pub fn model<'a>(&self, found: &'a Found) -> Option<&'a Model> {
        found.uses.models.get(self.plant?).filter(|_| !self.picks.contains_key(&Role::A))
    }

    pub fn design<'a>(&self, found: &'a Found) -> Option<&'a ControllerDesign> {
        found.uses.designs().nth(self.controller?)
    }

    pub(super) fn state_space<'a>(&self, found: &'a Found) -> Option<&'a StateSpace> {
        self.model(found)?.state_space()
    }

    pub(super) fn dynamic_controller<'a>(&self, found: &'a Found) -> Option<&'a Model> {
        self.design(found)?.dynamic_controller()
    }

    /// Whether a model or a matrix A is chosen, and so a whole new plant.
    pub(super) fn has_plant(&self, found: &Found) -> bool {
        self.model(found).is_some() || self.picks.contains_key(&Role::A)
    }

    /// The first of A and B that neither a model nor a matrix gives.
    pub fn missing(&self, found: &Found) -> Option<Role> {
        [Role::A, Role::B].into_iter().find(|role| self.model(found).is_none() && !self.picks.contains_key(role))
    }

    fn a(&self, found: &Found) -> Option<Matrix> {
        let of_model = || Some(self.state_space(found)?.a.clone());
        self.picked(found, Role::A).or_else(of_model).map(|part| part.matrix).filter(Matrix::is_square)
    }

    fn poles<'a>(&self, found: &'a Found) -> Option<&'a [Pole]> {
        match &self.design(found)?.law {
            Law::Poles(list) => Some(&list.poles),
            _ => None,
        }
    }

    fn is_observed_by(&self, observer: &ObserverDesign, found: &Found) -> bool {
        self.a(found).is_some_and(|a| a == observer.a) || self.is_sampled_a(&observer.a, found)
    }

    /// Whether the source gets this matrix by sampling the chosen A.
    pub fn is_sampled_a(&self, matrix: &Matrix, found: &Found) -> bool {
        let a = self.a(found);
        let samples_it = |model: &&Model| model.state_space().is_some_and(|own| Some(&own.a.matrix) == a.as_ref());
        found.uses.models.iter().filter(samples_it).filter_map(Model::held).any(|held| held.a == *matrix)
    }

    /// Whether the variable A, or B, ends up as the chosen model's own or its sampled twin.
    pub fn agrees_with_variable(&self, found: &Found, role: Role) -> bool {
        let index = found.matrices.iter().position(|matrix| matrix.name == role.name());
        let (Some(variable), Some(model)) = (index.and_then(|index| found.part(index)), self.model(found)) else {
            return true;
        };
        let has_same_a =
            |other: &&Model| other.state_space().map(|own| &own.a) == model.state_space().map(|own| &own.a);
        found.uses.models.iter().filter(has_same_a).any(|model| has_part(model, role, &variable.matrix))
    }

    /// What the source says of the chosen plant.
    pub fn stated_time(&self, found: &Found) -> Option<Time> {
        match self.model(found) {
            Some(model) => model.time,
            None => found.time.filter(|_| found.uses.models.is_empty()),
        }
    }

    /// The kind of time in which alone the poles that the design asks for are stable.
    pub fn time_by_poles(&self, found: &Found) -> Option<Time> {
        let poles = self.poles(found)?;
        let fits_continuous = poles.iter().all(|pole| pole.re < 0.0);
        let fits_discrete = spectral_radius(poles) < 1.0;
        (fits_continuous != fits_discrete).then_some(if fits_continuous { Time::Continuous } else { Time::Discrete })
    }

    /// Whether the user has to say if the plant is continuous or discrete.
    pub fn asks_for_time(&self, found: &Found) -> bool {
        self.has_plant(found) && self.stated_time(found).or(self.time_by_poles(found)).is_none()
    }

    /// What A looks like. A sampled plant's diagonal is near 1, and a continuous one's is mostly zero or negative.
    pub fn likely_time(&self, found: &Found) -> Time {
        let looks_sampled = |a: Matrix| (0.25..1.5).contains(&(a.trace() / a.nrows() as f64));
        if self.a(found).is_some_and(looks_sampled) { Time::Discrete } else { Time::Continuous }
    }
}

/// The plant for which the controller with this index was designed.
fn designed_plant(found: &Found, controller: Option<usize>) -> Option<&Model> {
    found.uses.controllers.get(controller?)?.plant.as_ref()
}

fn has_part(model: &Model, role: Role, matrix: &Matrix) -> bool {
    let own = model.state_space().map(|own| if role == Role::A { &own.a.matrix } else { &own.b.matrix });
    let held = model.held().map(|held| if role == Role::A { &held.a } else { &held.b });
    // A one-dimensional B is listed as a row.
    own.into_iter().chain(held).any(|part| part.as_slice() == matrix.as_slice())
}

/// The plant of a source that designs nothing: its last model, unless matrices named A and B are set after that.
fn plant_without_design(found: &Found, pair: &Pair, controller: Option<usize>) -> Option<usize> {
    let models = &found.uses.models;
    let design = controller.and_then(|index| found.uses.designs().nth(index));
    let may_be_plant = |model: &Model| match &model.dynamics {
        _ if design.is_some_and(|design| design.uses(model)) => false,
        Dynamics::Ratio(ratio) => ratio.denominator.len() > 1 && ratio.relative_degree() >= 0,
        _ => true,
    };
    let rank = |index: &usize| {
        let model = &models[*index];
        (
            !model.is_named_like_closed_loop(),
            !model.looks_like_controller(),
            model.state_space().is_some(),
            model.state_space().is_none() && model.is_named_like_plant(),
        )
    };
    let best = (0..models.len()).filter(|index| may_be_plant(&models[*index])).max_by_key(rank)?;
    let (Some(a), Some(b)) = (pair.a.and_then(|a| found.part(a)), pair.b.and_then(|b| found.part(b))) else {
        return Some(best);
    };
    let is_pair = |model: &Model| has_part(model, Role::A, &a.matrix) && has_part(model, Role::B, &b.matrix);
    let is_later = a.source.line.max(b.source.line) > models[best].source.line;
    // Matrices say more than a transfer function, which is often derived from them.
    let outranks = models[best].state_space().is_none() && a.matrix.len() > 1;
    if is_pair(&models[best]) || !(is_later && a.matrix.len() > 1 || outranks) {
        return Some(best);
    }
    models.iter().rposition(is_pair)
}
