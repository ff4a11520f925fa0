//! The chosen plant in the form that a project holds: ẋ = Ax + Bu, y = Cx, in seconds.

use super::choices::{Choices, Role};
use super::notes::Notes;
use crate::control;
use crate::control::{Matrix, Plant};
use crate::import::found::{Dynamics, Found, Model, Part, Ratio, SignalNames, StateSpace, ZerosPoles};
use crate::import::polynomial::trimmed;
use crate::notation::{count, number};
use crate::project::limits::{MAX_INPUTS, MAX_NAME_CHARS, MAX_STATES};
use crate::project::{Label, Project, Time};

/// What each later step of a proposal works from.
pub struct Reading<'a> {
    pub found: &'a Found,
    pub choices: &'a Choices,
    pub draft: &'a Draft,
    /// Whether nothing of the open project's design is kept.
    pub is_fresh: bool,
}

pub struct Draft {
    pub plant: Plant,
    pub time: Time,
    /// Whether the source gives A, and so a whole new plant.
    pub is_new: bool,
    /// Whether the user has overruled the source on the kind of time.
    pub is_overruled: bool,
    pub seconds_per_unit: f64,
    c: Option<Matrix>,
    names: SignalNames,
}

pub fn time_word(time: Time) -> &'static str {
    match time {
        Time::Continuous => "continuous",
        Time::Discrete => "discrete",
    }
}

/// A picked matrix with this shape. A one-dimensional array arrives as a row, and may stand for a column.
pub fn shaped(part: Part, role: Role, shape: (usize, usize)) -> Result<Matrix, String> {
    let (rows, columns) = shape;
    match part.matrix.shape() {
        given if given == shape => Ok(part.matrix),
        (1, length) if (length, 1) == shape => Ok(part.matrix.transpose()),
        (has_rows, has_columns) => {
            Err(format!("{} is {has_rows}×{has_columns}, but it must be {rows}×{columns}", role.name()))
        }
    }
}

impl Draft {
    pub fn new(found: &Found, choices: &Choices, base: &Project, notes: &mut Notes) -> Result<Self, String> {
        let names =
            SignalNames { states: found.state_names.clone(), inputs: found.input_names.clone(), outputs: Vec::new() };
        let mut draft = Self {
            plant: Plant { a: Matrix::clone(&base.plant.a), b: Matrix::clone(&base.plant.b) },
            time: base.plant.time,
            is_new: choices.has_plant(found),
            is_overruled: false,
            seconds_per_unit: 1.0,
            c: None,
            names,
        };
        if draft.is_new {
            draft.choose_time(found, choices, notes)?;
        }
        if let Some(model) = choices.model(found) {
            draft.take_model(model, choices.picked(found, Role::B), notes)?;
        } else {
            draft.take_matrices(found, choices, base, notes)?;
        }
        let (states, inputs) = draft.plant.b.shape();
        if let Some(c) = choices.picked(found, Role::C) {
            notes.taken(format!("C is {}.", c.source));
            let outputs = c.matrix.nrows();
            draft.c = Some(shaped(c, Role::C, (outputs, states))?);
        }
        check_size(states, inputs)?;
        Ok(draft)
    }

    /// Whether the project's controller reads outputs, and this new plant has as many of those, and of inputs.
    pub fn suits_output_feedback_of(&self, project: &Project) -> bool {
        let has_same_outputs = self.c.as_ref().is_some_and(|c| c.nrows() == project.outputs());
        self.is_new
            && !project.controller.is_state_feedback()
            && has_same_outputs
            && self.plant.inputs() == project.inputs()
    }

    fn choose_time(&mut self, found: &Found, choices: &Choices, notes: &mut Notes) -> Result<(), String> {
        let stated = choices.stated_time(found);
        let by_poles = choices.time_by_poles(found);
        self.time = choices.time.or(stated).or(by_poles).ok_or("say whether the plant is continuous or discrete")?;
        let word = time_word(self.time);
        match stated {
            // Both kinds describe a sampled model.
            Some(stated) if choices.model(found).is_some_and(|model| model.sampling.is_some()) => self.time = stated,
            Some(stated) if stated != self.time => {
                self.is_overruled = true;
                notes.warn(format!(
                    "The source has the plant {}, and it was taken as {word} as you asked.",
                    time_word(stated)
                ));
            }
            None if choices.time.is_none() => {
                notes.assumed(format!(
                    "The plant is {word}, since only then are the poles that its design asks for stable."
                ));
            }
            _ => {}
        }
        Ok(())
    }

    fn take_matrices(
        &mut self,
        found: &Found,
        choices: &Choices,
        base: &Project,
        notes: &mut Notes,
    ) -> Result<(), String> {
        if let Some(a) = choices.picked(found, Role::A) {
            notes.taken(format!("A is {}, and is {}.", a.source, time_word(self.time)));
            let states = a.matrix.nrows();
            check_size(states, 1)?;
            self.plant.a = shaped(a, Role::A, (states, states))?;
        }
        match choices.picked(found, Role::B) {
            Some(b) => self.take_b(b, notes)?,
            None if self.is_new => {
                let mut resized = base.clone();
                resized.resize(self.plant.a.nrows(), base.inputs());
                self.plant.b = Matrix::clone(&resized.plant.b);
                notes.assumed("No B was chosen, so the project keeps its own.".into());
            }
            None => {}
        }
        Ok(())
    }

    fn take_b(&mut self, b: Part, notes: &mut Notes) -> Result<(), String> {
        let states = self.plant.a.nrows();
        let inputs = if b.matrix.shape() == (1, states) { 1 } else { b.matrix.ncols() };
        notes.taken(format!("B is {}.", b.source));
        self.plant.b = shaped(b, Role::B, (states, inputs))?;
        Ok(())
    }

    fn take_model(&mut self, model: &Model, other_b: Option<Part>, notes: &mut Notes) -> Result<(), String> {
        let word = time_word(self.time);
        let mut descriptor = None;
        match &model.dynamics {
            Dynamics::StateSpace(matrices) => {
                let StateSpace { a, b, c, d, e } = &**matrices;
                check_size(a.matrix.nrows(), b.matrix.ncols())?;
                let outputs = c.as_ref().map(|c| format!(", C is {}", c.source)).unwrap_or_default();
                let states = count(a.matrix.nrows(), "state");
                notes.taken(format!(
                    "The plant is {word}, with {states}: A is {}, B is {}{outputs}.",
                    a.source, b.source
                ));
                self.plant = Plant { a: a.matrix.clone(), b: b.matrix.clone() };
                self.c = c.as_ref().map(|c| c.matrix.clone());
                descriptor = e.as_ref();
                if d.as_ref().is_some_and(|d| d.iter().any(|entry| *entry != 0.0)) {
                    notes.warn(format!(
                        "{} has a feedthrough D, which a project cannot hold. It is left out.",
                        model.source
                    ));
                }
            }
            Dynamics::Ratio(ratio) => self.realise(ratio, model, notes)?,
            Dynamics::Pid(_) => return Err(format!("{} is a controller, not a plant", model.source)),
        }
        if let Some(b) = other_b {
            self.take_b(b, notes)?;
        }
        if let Some(e) = descriptor {
            self.make_explicit(e)?;
            notes.taken(format!("E is {}; A and B are multiplied by its inverse.", e.source));
        }
        self.seconds_per_unit = model.seconds_per_unit;
        if model.seconds_per_unit != 1.0 {
            notes.taken(format!(
                "Its TimeUnit is {} s, and everything is converted to seconds.",
                number(model.seconds_per_unit)
            ));
        }
        if self.time == Time::Continuous {
            self.plant.a /= model.seconds_per_unit;
            self.plant.b /= model.seconds_per_unit;
        }
        if model.sampling.as_ref().is_some_and(|sampling| !sampling.is_zero_order_hold) {
            notes.warn(format!(
                "{} is sampled by another method, and the project uses a zero-order hold.",
                model.source
            ));
        }
        notes.left_out(&model.source, &model.left_out);
        self.names.clone_from(&model.names);
        Ok(())
    }

    fn realise(&mut self, ratio: &Ratio, model: &Model, notes: &mut Notes) -> Result<(), String> {
        let mut numerator = trimmed(&ratio.numerator);
        let mut denominator = trimmed(&ratio.denominator);
        // Arithmetic on s leaves such factors, and each would be a mode that no controller can move.
        while numerator.len() > 1
            && denominator.len() > 2
            && numerator.last() == Some(&0.0)
            && denominator.last() == Some(&0.0)
        {
            numerator.pop();
            denominator.pop();
        }
        let is_cancelled = denominator.len() < trimmed(&ratio.denominator).len();
        let roots = ratio.roots.as_ref().filter(|_| self.time == Time::Discrete && !is_cancelled);
        let form = match roots {
            Some(ZerosPoles { zeros, poles, gain }) => control::StateSpace::from_roots(zeros, poles, *gain),
            None => self.time.realise(&numerator, &denominator),
        };
        let form = form.map_err(|error| format!("in {}, {error}", model.source))?;
        if form.order() == 0 {
            return Err(format!("in {}, the denominator needs a degree of at least 1", model.source));
        }
        if let Some(warning) = form.crowded_poles_warning().filter(|_| self.time == Time::Discrete && roots.is_none()) {
            notes.warn(warning);
        }
        let states = count(form.a.nrows(), "state");
        let word = time_word(self.time);
        notes.taken(format!("The plant is the {word} transfer function {}, realised with {states}.", model.source));
        if is_cancelled {
            notes.assumed("A root at zero that its numerator and denominator share is cancelled.".into());
        }
        if form.d[0] != 0.0 {
            notes.warn(format!(
                "{} has a feedthrough D = {}, which a project cannot hold. It is left out.",
                model.source,
                number(form.d[0])
            ));
        }
        self.plant = Plant { a: form.a, b: form.b };
        self.c = Some(form.c);
        Ok(())
    }

    fn make_explicit(&mut self, e: &Part) -> Result<(), String> {
        let refusal =
            || format!("E, which is {}, is not invertible, and a project cannot hold a descriptor model", e.source);
        if e.matrix.shape() != self.plant.a.shape() {
            return Err(refusal());
        }
        let inverse = e.matrix.clone().lu().try_inverse().ok_or_else(refusal)?;
        // This measure of its condition does not depend on how its rows are scaled.
        let condition = (inverse.abs() * e.matrix.abs()).amax();
        if condition.is_nan() || condition > 1e12 {
            return Err(refusal());
        }
        self.plant = Plant { a: &inverse * &self.plant.a, b: &inverse * &self.plant.b };
        Ok(())
    }

    /// Puts it into a project that already has its size.
    pub fn write(&self, project: &mut Project) {
        project.plant.time = self.time;
        project.plant.a = self.plant.a.clone().into();
        project.plant.b = self.plant.b.clone().into();
        if let Some(c) = &self.c {
            set_outputs(project, c);
        }
        let outputs = self.c.as_ref().filter(|_| project.plant.c.is_some()).map_or(0, Matrix::nrows);
        name(&mut project.plant.states, &self.names.states, self.plant.states());
        name(&mut project.plant.inputs, &self.names.inputs, self.plant.inputs());
        name(&mut project.plant.outputs, &self.names.outputs, outputs);
    }
}

/// A project whose outputs are its states holds no C, so that the first release can open it.
pub fn set_outputs(project: &mut Project, c: &Matrix) {
    let is_identity = c.is_square() && *c == Matrix::identity(c.nrows(), c.nrows());
    if !is_identity || project.plant.c.is_some() {
        project.set_output_matrix((!is_identity).then(|| c.clone().into()));
    }
}

fn name(labels: &mut Vec<Label>, names: &[String], count: usize) {
    if names.len() == count && count > 0 {
        let label = |name: &String| Label { name: name.chars().take(MAX_NAME_CHARS).collect(), unit: String::new() };
        *labels = names.iter().map(label).collect();
        Label::trim(labels);
    }
}

fn check_size(states: usize, inputs: usize) -> Result<(), String> {
    if states > MAX_STATES || inputs > MAX_INPUTS {
        return Err(format!(
            "{states} states and {inputs} inputs are past the limits of {MAX_STATES} and {MAX_INPUTS}"
        ));
    }
    Ok(())
}
