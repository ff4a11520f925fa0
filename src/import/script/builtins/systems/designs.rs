//! Calls that design a gain: LQR, pole placement and Kalman filters. Their arguments are recorded, and the project
//! makes the design anew from them.

use super::gains;
use super::models::matrices;
use crate::control::Matrix;
use crate::import::found::{
    ControllerDesign, Estimator, Law, Model, ObserverDesign, Part, PoleList, SetPoints, Source, StateSpace,
};
use crate::import::matrix::{SIZES_DIFFER, scalar};
use crate::import::script::Dialect;
use crate::import::script::builtins::call::Call;
use crate::import::script::values::complex;
use crate::import::script::values::value::{Array, History, Outcome, Value, unknown};
use crate::project::Time;

const NO_STATES: &str =
    "it depends on the toolbox's state-space realisation of a transfer function, which an import cannot reproduce";

/// What a design is for: the leading arguments of its call.
struct Subject {
    /// For an observer, this is the dual pair (Aᵀ, Cᵀ).
    plant: Model,
    is_dual: bool,
    time: Option<Time>,
    /// The index of the first argument after it.
    next: usize,
}

impl Subject {
    fn of(call: &Call) -> Outcome<Self> {
        let (time, first) = stated_time(call);
        if let Value::System(system) = call.argument(first)? {
            let plant = system.model()?.clone();
            call.work.charge(4 * plant.size())?;
            if plant.state_space().is_none() {
                return unknown(NO_STATES);
            }
            return Ok(Self { time: plant.effective_time(), plant, is_dual: false, next: first + 1 });
        }
        let history = |index: usize| match call.arguments.get(index) {
            Some(Value::Array(Array { history, .. })) => history.clone(),
            _ => History::Computed,
        };
        let is_dual = matches!(history(first), History::Transposed) && !matches!(history(first + 1), History::Variable);
        let pair = matrices(call.part(first)?, call.part(first + 1)?, None, None)?;
        let source = Source { text: format!("{}, {}", pair.a.source.text, pair.b.source.text), line: call.source.line };
        let plant = Model::of_matrices(source, pair, time);
        Ok(Self { plant, is_dual, time, next: first + 2 })
    }

    fn matrices(&self) -> Outcome<&StateSpace> {
        self.plant.state_space().map_or_else(|| unknown("a state-space model is needed"), Ok)
    }

    /// Keeps the plant of a design whose other arguments are not known.
    fn or_keep_plant<T>(&self, outcome: Outcome<T>, call: &Call) -> Outcome<T> {
        if outcome.is_err() && !self.is_dual {
            call.context.journal.borrow_mut().add_model(self.plant.clone());
        }
        outcome
    }

    /// Records the controller, or the observer of the system whose dual this is, and gives the call's results.
    fn record(self, law: Law, set_points: Option<SetPoints>, left_out: Vec<String>, call: &Call) -> Outcome {
        let solution = if left_out.is_empty() {
            gains::solve(&self.plant, self.time, &law, set_points.as_ref(), call)?
        } else {
            None
        };
        let gain = solution.as_ref().map(|solution| solution.gain.clone());
        if self.is_dual {
            let estimator = match law {
                Law::Lqr { q, r } => Estimator::Kalman { process: q, sensor: r },
                Law::Poles(poles) => Estimator::Poles(poles),
                Law::Gain(_) | Law::Dynamic { .. } => return call.unsupported(),
            };
            let StateSpace { a, b, .. } = self.matrices()?;
            let text = b.source.text.trim_end_matches(".T").trim_end_matches(['\'', '.']).to_owned();
            let c = Part { matrix: b.matrix.transpose(), source: Source { text, ..b.source.clone() } };
            let design = ObserverDesign::new(call.source.clone(), a.matrix.transpose(), c, self.time, estimator);
            observer(ObserverDesign { gain: gain.map(|gain| gain.transpose()), left_out, ..design }, call)?;
        } else {
            let design = ControllerDesign::new(call.source.clone(), Some(self.plant), law);
            let design =
                ControllerDesign { time: self.time, gain: gain.map(|gain| -gain), set_points, left_out, ..design };
            call.context.journal.borrow_mut().add_controller(design);
        }
        solution.map_or(Ok(gains::DESIGNED), |solution| gains::results(solution, call))
    }
}

fn observer(design: ObserverDesign, call: &Call) -> Outcome {
    call.context.journal.borrow_mut().add_observer(design);
    Ok(gains::DESIGNED)
}

/// The kind of time that the function's name gives, or Julia's first argument, and the index of the argument after that.
fn stated_time(call: &Call) -> (Option<Time>, usize) {
    match (call.arguments.first().and_then(Value::text), call.name.as_str()) {
        (Some("Continuous"), _) => (Some(Time::Continuous), 1),
        (Some("Discrete"), _) => (Some(Time::Discrete), 1),
        (_, "dlqr" | "dare" | "idare" | "solve_discrete_are" | "dlqe") => (Some(Time::Discrete), 0),
        (_, name) if name.starts_with("place") || name == "acker" => (None, 0),
        _ => (Some(Time::Continuous), 0),
    }
}

/// A weight or a covariance of this size. A number stands for that multiple of the identity.
fn weight(call: &Call, index: usize, size: usize) -> Outcome<Part> {
    let mut part = match call.argument(index)? {
        Value::Scaling(factor) => Part { matrix: scalar(*factor), source: call.sources[index].clone() },
        _ => call.part(index)?,
    };
    if part.matrix.len() == 1 {
        let factor = part.matrix[0];
        part.matrix = call.work.build(size, size, |row, column| if row == column { factor } else { 0.0 })?;
    }
    if part.matrix.shape() != (size, size) {
        return unknown(format!("`{}` is not {size}×{size}", part.source.text));
    }
    Ok(part)
}

/// Names the arguments from `first` on that are not zero or empty, such as a cross weight.
fn further_arguments(call: &Call, first: usize) -> Vec<String> {
    let matters =
        |value: &Value| !value.array(call.work).is_ok_and(|array| array.entries.iter().all(|entry| *entry == 0.0));
    let further = call.arguments.iter().zip(&call.sources).skip(first).filter(|(value, _)| matters(value));
    let describe = |source: &Source| format!("Its further argument {source} has no counterpart here, and is left out.");
    further.map(|(_, source)| describe(source)).take(4).collect()
}

pub fn quadratic(call: &Call) -> Outcome {
    let mut subject = Subject::of(call)?;
    let StateSpace { b, c, .. } = subject.matrices()?;
    let (states, inputs) = b.matrix.shape();
    let is_integral = call.name == "lqi";
    let integrated = c.as_ref().filter(|_| is_integral);
    let integrators = integrated.map_or(0, |c| c.matrix.nrows());
    let set_points = integrated.map(|c| SetPoints::Integral { rates: -&c.matrix, per_sample: false });
    let weights = || {
        call.allow_keywords(&["method"])?;
        if is_integral && integrators == 0 {
            return call.unsupported();
        }
        Ok((weight(call, subject.next, states + integrators)?, weight(call, subject.next + 1, inputs)?))
    };
    let (q, r) = subject.or_keep_plant(weights(), call)?;
    let mut left_out = further_arguments(call, subject.next + 2);
    if call.name == "lqrd" {
        left_out.pop();
        let period = call.argument((call.arguments.len() - 1).max(subject.next + 2))?.scalar()?;
        subject.plant.sample_time = Some(period).filter(|period| *period > 0.0 && period.is_finite());
    }
    subject.record(Law::Lqr { q, r }, set_points, left_out, call)
}

pub fn placement(call: &Call) -> Outcome {
    // Julia's `place(A, C, p, :o)`.
    if call.dialect == Dialect::Julia && call.arguments.last().and_then(Value::text) == Some("o") {
        let (a, c, time, next) = observed(call, 1)?;
        let estimator = Estimator::Poles(pole_list(call, next, a.nrows())?);
        return observer(ObserverDesign::new(call.source.clone(), a, c, time, estimator), call);
    }
    let subject = Subject::of(call)?;
    let states = subject.matrices()?.a.matrix.nrows();
    let is_plain = call.allow_keywords(&["method", "rtol", "maxiter"]);
    let poles = subject.or_keep_plant(is_plain.and_then(|()| pole_list(call, subject.next, states)), call)?;
    let mut left_out = Vec::new();
    if subject.matrices()?.b.matrix.ncols() > 1 {
        left_out.push("Many gains give these poles, and the one chosen here may differ from the toolbox's.".to_owned());
    }
    subject.record(Law::Poles(poles), None, left_out, call)
}

fn pole_list(call: &Call, index: usize, states: usize) -> Outcome<PoleList> {
    let poles = complex::roots(call.argument(index)?, call.work)?;
    if poles.len() != states || poles.iter().any(|pole| !pole.is_finite()) {
        return unknown(format!("it needs {states} finite poles"));
    }
    Ok(PoleList { poles, source: call.sources[index].clone() })
}

/// A, C, the kind of time and the index of the next argument, from a model or from A and the C that stands
/// `c_offset` places after it.
fn observed(call: &Call, c_offset: usize) -> Outcome<(Matrix, Part, Option<Time>, usize)> {
    let (time, first) = stated_time(call);
    let Value::System(system) = call.argument(first)? else {
        let a = call.part(first)?.matrix;
        let c = call.part(first + c_offset)?;
        if a.is_empty() || !a.is_square() || c.matrix.is_empty() || c.matrix.ncols() != a.nrows() {
            return unknown(SIZES_DIFFER);
        }
        return Ok((a, c, time, first + c_offset + 1));
    };
    let model = system.model()?;
    call.work.charge(model.size())?;
    match model.state_space() {
        Some(StateSpace { a, c: Some(c), .. }) => Ok((a.matrix.clone(), c.clone(), model.effective_time(), first + 1)),
        _ => unknown(NO_STATES),
    }
}

/// `lqe(A, G, C, Q, R)`, `kalman(sys, Q, R)` and their twins. The noise enters through G.
pub fn kalman(call: &Call) -> Outcome {
    call.allow_keywords(&["method"])?;
    let is_julia = call.dialect == Dialect::Julia;
    let (a, c, time, next) = observed(call, if is_julia { 1 } else { 2 })?;
    let states = a.nrows();
    let noise_input = match call.argument(0)? {
        _ if is_julia => Matrix::identity(states, states),
        Value::System(system) => noise_columns(system.model()?, call, next)?,
        _ => match call.part(1)?.matrix {
            g if g.is_empty() => Matrix::identity(states, states),
            g if g.len() == 1 => Matrix::identity(states, states) * g[0],
            g if g.shape() == (1, states) => g.transpose(),
            g if g.nrows() == states => g,
            _ => return unknown(SIZES_DIFFER),
        },
    };
    let mut process = weight(call, next, noise_input.ncols())?;
    call.work.charge_cubic(states.max(noise_input.ncols()))?;
    process.matrix = &noise_input * process.matrix * noise_input.transpose();
    let estimator = Estimator::Kalman { process, sensor: weight(call, next + 1, c.matrix.nrows())? };
    let left_out = further_arguments(call, next + 2);
    observer(ObserverDesign { left_out, ..ObserverDesign::new(call.source.clone(), a, c, time, estimator) }, call)
}

/// `kalman` takes the last inputs of a model as noise, as many as the covariance has rows, and `lqe` takes them all.
fn noise_columns(model: &Model, call: &Call, covariance: usize) -> Outcome<Matrix> {
    let b = match (model.held(), model.state_space()) {
        (Some(held), _) => &held.b,
        (None, Some(matrices)) if model.sampling.is_none() && matrices.e.is_none() => &matrices.b.matrix,
        _ => return call.unsupported(),
    };
    let count = if call.name == "kalman" { call.part(covariance)?.matrix.nrows() } else { b.ncols() };
    match b.ncols().checked_sub(count) {
        Some(first) if count > 0 => Ok(b.columns(first, count).into_owned()),
        _ => call.unsupported(),
    }
}
