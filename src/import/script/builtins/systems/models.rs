//! Builds, samples and takes apart the models of a script.

use super::properties;
use crate::control;
use crate::control::{Matrix, Pid, Plant};
use crate::import::found::{Dynamics, Model, Part, Ratio, Sampling, Source, StateSpace, ZerosPoles, is_plant_name};
use crate::import::matrix::SIZES_DIFFER;
use crate::import::number::excerpt;
use crate::import::polynomial;
use crate::import::script::Dialect;
use crate::import::script::builtins::call::Call;
use crate::import::script::builtins::functions::{characteristic, expanded};
use crate::import::script::state::context::Context;
use crate::import::script::syntax::imports::Module;
use crate::import::script::values::complex;
use crate::import::script::values::value::{Form, Operand, Outcome, System, Value, Work, or_unknown, unknown};
use crate::project::Time;
use crate::project::limits::MAX_STATES;

fn recorded(model: Model, call: &Call) -> Outcome {
    call.work.charge(4 * model.size())?;
    call.context.journal.borrow_mut().add_model(model.clone());
    Ok(System::from(model).into())
}

/// A model of these dynamics, with the sample time and the options that follow the first `used` arguments.
fn built(dynamics: Dynamics, used: usize, call: &Call) -> Outcome {
    let time = if call.name == "dlti" { Time::Discrete } else { Time::Continuous };
    let mut model = Model::new(call.source.clone(), dynamics, Some(time));
    properties::apply_call(&mut model, &call.arguments[used..], call)?;
    call.work.charge(model.size())?;
    if call.context.journal.borrow_mut().note_model_of_loop(&model) {
        return Ok(System { may_be_plant: false, ..model.into() }.into());
    }
    recorded(model, call)
}

/// The system under the name of the variable that it is assigned to.
pub fn named(system: &System, name: &str, line: usize, context: &Context) -> Outcome {
    context.work.charge(4 * system.size())?;
    let source = Source::at(line, excerpt(name));
    let mut named = System { is_named: true, ..system.clone() };
    if let (Ok(old), Ok(model)) = (&system.model, &mut named.model) {
        model.source = source.clone();
        if system.may_be_plant && !system.is_named {
            context.journal.borrow_mut().replace_model(old, model);
        } else if !system.is_named {
            context.journal.borrow_mut().name_loop(old, &source);
        }
    }
    // If this unknown system replaces a model or is named like the plant, warn that an earlier one may be used.
    let is_plant = |factor: &Model| factor.source.text == name;
    if let Err(reason) = &system.model
        && system.may_be_plant
        && (system.factors.iter().any(is_plant) || is_plant_name(name))
    {
        context.add_missed(source, reason);
    }
    Ok(named.into())
}

/// A, B and perhaps C and D, with a one-dimensional B stood upright.
pub fn matrices(a: Part, mut b: Part, c: Option<Part>, d: Option<Part>) -> Outcome<StateSpace> {
    let states = a.matrix.nrows();
    if b.matrix.shape() == (1, states) {
        b.matrix = b.matrix.transpose();
    }
    let c = c.filter(|c| !c.matrix.is_empty());
    let c_fits = c.as_ref().is_none_or(|c| c.matrix.ncols() == states);
    if states == 0 || !a.matrix.is_square() || b.matrix.nrows() != states || b.matrix.is_empty() || !c_fits {
        return unknown(SIZES_DIFFER);
    }
    Ok(StateSpace { a, b, c, d: d.map(|d| d.matrix).filter(|d| !d.is_empty()), e: None })
}

/// A, B, C and D as the first four arguments of a call.
fn leading_matrices(call: &Call) -> Outcome<StateSpace> {
    matrices(call.part(0)?, call.part(1)?, Some(call.part(2)?), Some(call.part(3)?))
}

pub fn state_space(call: &Call) -> Outcome {
    if let [Value::System(system), options @ ..] = &call.arguments[..] {
        return converted(system, options, call);
    }
    let mut parts = leading_matrices(call)?;
    let has_e = call.name == "dss";
    if has_e {
        parts.e = Some(call.part(4)?).filter(|e| !e.matrix.is_empty());
    }
    built(Dynamics::StateSpace(Box::new(parts)), if has_e { 5 } else { 4 }, call)
}

/// `ss(G)` and `tf(sys)` keep the dynamics. The states that a toolbox would choose stay unknown.
fn converted(system: &System, options: &[Value], call: &Call) -> Outcome {
    call.work.charge(system.size())?;
    if options.is_empty() && call.keywords.is_empty() {
        Ok(system.clone().into())
    } else {
        properties::with_options(call)
    }
}

pub fn ratio(numerator: &[f64], denominator: &[f64]) -> Outcome<Ratio> {
    if numerator.len().max(denominator.len()) > MAX_STATES + 1 {
        return unknown(format!("its order is past the limit of {MAX_STATES} states"));
    }
    let is_finite = numerator.iter().chain(denominator).all(|coefficient| coefficient.is_finite());
    if !is_finite || denominator.iter().all(|coefficient| *coefficient == 0.0) {
        return unknown("its coefficients are not finite, or its denominator is zero");
    }
    let or_zero = |all: &[f64]| if all.is_empty() { vec![0.0] } else { all.to_vec() };
    Ok(Ratio { numerator: or_zero(numerator), denominator: denominator.to_vec(), roots: None })
}

/// A finite number as a system.
pub fn static_gain(gain: &Value, source: &Source) -> Outcome<System> {
    let dynamics = Dynamics::Ratio(ratio(&[gain.scalar()?], &[1.0])?);
    Ok(Model::new(source.clone(), dynamics, None).into())
}

/// `tf('s')`, `tf('z', Ts)` or `TransferFunction.s`.
pub fn variable(letter: &str, call: &Call) -> Outcome {
    let time = match letter {
        "s" | "p" => Time::Continuous,
        "z" | "q" => Time::Discrete,
        _ => return call.unsupported(),
    };
    let mut model = Model::new(call.source.clone(), Dynamics::Ratio(ratio(&[1.0, 0.0], &[1.0])?), Some(time));
    properties::apply_call(&mut model, call.arguments.get(1..).unwrap_or_default(), call)?;
    Ok(System { may_be_plant: false, ..model.into() }.into())
}

pub fn transfer_function(call: &Call) -> Outcome {
    match &call.arguments[..] {
        [Value::System(system), options @ ..] => converted(system, options, call),
        [Value::Text(letter), ..] => variable(letter, call),
        [gain] => Ok(static_gain(gain, &call.source)?.into()),
        [numerator, denominator, ..] => {
            built(Dynamics::Ratio(ratio(&numerator.vector(call.work)?, &denominator.vector(call.work)?)?), 2, call)
        }
        [] => call.unsupported(),
    }
}

pub fn from_roots(call: &Call) -> Outcome {
    match &call.arguments[..] {
        [Value::System(_) | Value::Text(_) | Value::Unknown(_)] | [Value::System(_) | Value::Text(_), _, ..] => {
            transfer_function(call)
        }
        [zeros, poles, gain, ..] => {
            let zeros = complex::roots(zeros, call.work)?;
            let poles = complex::roots(poles, call.work)?;
            let gain = gain.scalar()?;
            let expanded = ratio(&expanded(&zeros, gain, call.work)?, &expanded(&poles, 1.0, call.work)?)?;
            built(Dynamics::Ratio(Ratio { roots: Some(ZerosPoles { zeros, poles, gain }), ..expanded }), 3, call)
        }
        _ => call.unsupported(),
    }
}

/// SciPy's `lti`, whose form goes by the number of its arguments.
pub fn by_count(call: &Call) -> Outcome {
    match call.arguments.len() {
        2 => transfer_function(call),
        3 => from_roots(call),
        _ => state_space(call),
    }
}

pub fn pid(call: &Call) -> Outcome {
    let given = call.arguments.iter().take(4).take_while(|argument| argument.text().is_none());
    let numbers: Vec<f64> = given.map(Value::scalar).collect::<Outcome<_>>()?;
    let number = |index: usize, default: f64| numbers.get(index).copied().unwrap_or(default);
    let kp = number(0, 1.0);
    let is_julia = call.dialect == Dialect::Julia;
    let form = call.keyword(&["form"]).map(|form| form.value.text());
    let parallel = Pid { kp, ki: number(1, 0.0), kd: number(2, 0.0), tf: number(3, 0.0), ..Pid::default() };
    let gains = match form {
        _ if is_julia && (numbers.len() > 3 || call.allow_keywords(&["form"]).is_err()) => return call.unsupported(),
        None if !is_julia && call.name == "pid" => parallel,
        Some(Some("parallel")) => Pid { tf: 0.0, ..parallel },
        // The standard form has the times Ti and Td, and the filter's divisor N.
        None | Some(Some("standard")) => {
            let integral_time = number(1, f64::INFINITY);
            let ki = if integral_time == 0.0 && is_julia { 0.0 } else { kp / integral_time };
            Pid { ki, kd: kp * number(2, 0.0), tf: number(2, 0.0) / number(3, f64::INFINITY), ..parallel }
        }
        Some(_) => return call.unsupported(),
    };
    if ![gains.kp, gains.ki, gains.kd, gains.tf].iter().all(|gain| gain.is_finite()) {
        return unknown("its gains are not finite");
    }
    built(Dynamics::Pid(gains), numbers.len(), call)
}

/// `c2d` and its twins, on a model or on bare matrices.
pub fn sampled(call: &Call) -> Outcome {
    call.allow_keywords(&["Ts", "dt", "method", "name"])?;
    let bare = |parts: StateSpace| Model::of_matrices(call.source.clone(), parts, Some(Time::Continuous));
    let (mut model, used) = match (call.argument(0)?, call.name.as_str()) {
        (Value::List(items), "cont2discrete") if items.len() == 4 => {
            let part = |index: usize, name: &str| {
                let source = Source { text: format!("{name} of {}", call.sources[0].text), ..call.sources[0].clone() };
                Operand { value: items[index].clone(), source }.part(call.work)
            };
            (bare(matrices(part(0, "A")?, part(1, "B")?, Some(part(2, "C")?), Some(part(3, "D")?))?), 1)
        }
        (Value::Array(_), "c2dm") => (bare(leading_matrices(call)?), 4),
        (Value::Array(_), "c2d") => (bare(matrices(call.part(0)?, call.part(1)?, None, None)?), 2),
        (system, _) => (system.system()?.model()?.clone(), 1),
    };
    let mut rest = call.arguments[used..].iter();
    let mut next = |names: &[&str]| call.keyword(names).map(|keyword| &keyword.value).or_else(|| rest.next());
    let period = next(&["Ts", "dt"]).map_or_else(|| call.unsupported(), Value::scalar)?;
    let is_zero_order_hold = match next(&["method"]) {
        Some(method) => method.text().map_or_else(|| call.unsupported(), Ok)?.to_lowercase().starts_with('z'),
        None => true,
    };
    if model.effective_time() == Some(Time::Discrete) || !(period > 0.0 && period.is_finite()) {
        return call.unsupported();
    }
    let held = if is_zero_order_hold { held(&model, period, call.work)? } else { None };
    model.source = call.source.clone();
    model.sample_time = Some(period);
    model.sampling = Some(Sampling { is_zero_order_hold, held });
    let is_bare = !matches!(call.arguments[0], Value::System(_));
    let system = recorded(model, call)?;
    if !is_bare {
        return Ok(system);
    }
    let names: &[&str] = if call.name == "c2d" { &["A", "B"] } else { &["A", "B", "C", "D", "Ts"] };
    call.several(fields(system.system()?, names, call.work)?)
}

/// The sampled A and B. The toolboxes add states for a fraction of a sample's delay, each in its own way.
fn held(model: &Model, period: f64, work: &Work) -> Outcome<Option<Plant>> {
    let samples = model.delays.total() / period;
    let is_plain = |matrices: &&StateSpace| matrices.e.is_none() && (samples - samples.round()).abs() < 1e-9;
    let Some(StateSpace { a, b, .. }) = model.state_space().filter(is_plain) else { return Ok(None) };
    work.charge_cubic(a.matrix.nrows() + b.matrix.ncols())?;
    Ok(Plant::zero_order_hold(&a.matrix, &b.matrix, period).ok())
}

pub fn field(system: &System, name: &str, work: &Work) -> Outcome {
    let model = system.model()?;
    work.charge(model.size())?;
    let name = if name == "dt" { "Ts" } else { name };
    // `num` and `den` are cells or nested lists, and `Ts` of a continuous model is 0 or None.
    let part =
        model.parts().into_iter().find(|(part, _)| part.eq_ignore_ascii_case(name) && !["num", "den"].contains(part));
    match part {
        // A scalar 0 stands for a D of any size.
        Some(("D", d)) if d.len() == 1 => {
            let outputs = model.state_space().and_then(|own| own.c.as_ref()).map_or(0, |c| c.matrix.nrows());
            let inputs = model.state_space().map_or(0, |own| own.b.matrix.ncols());
            Ok(work.build(outputs, inputs, |_, _| d[0])?.into())
        }
        Some((part, matrix)) => Ok(Value::with_form(matrix, if part.len() == 1 { Form::Plane } else { Form::Scalar })),
        None => unknown(format!("`.{}` of this model is not evaluated", excerpt(name))),
    }
}

fn fields(system: &System, names: &[&str], work: &Work) -> Outcome<Vec<Value>> {
    names.iter().map(|name| or_unknown(field(system, name, work))).collect()
}

pub fn data(call: &Call) -> Outcome {
    let [system] = call.plain()? else { return call.unsupported() };
    let system = system.system()?;
    if system.model()?.state_space().is_none_or(|matrices| matrices.e.is_some()) {
        return unknown("the states that the toolbox would choose are not known");
    }
    let names = ["A", "B", "C", "D", "Ts"];
    call.several(fields(system, if call.dialect == Dialect::Matlab { &names } else { &names[..4] }, call.work)?)
}

/// `tf2ss`, where it gives the controller form whose first state is the highest derivative.
pub fn realised(call: &Call) -> Outcome {
    if call.dialect != Dialect::Matlab && call.module != Module::Scipy {
        return transfer_function(call);
    }
    let [numerator, denominator] = call.plain()? else { return call.unsupported() };
    let Ratio { numerator, denominator, .. } = ratio(&numerator.vector(call.work)?, &denominator.vector(call.work)?)?;
    call.work.charge(4 * denominator.len().pow(2))?;
    let form = control::StateSpace::from_coefficients(&numerator, &denominator)?;
    let reversed = |matrix: &Matrix| {
        let (rows, columns) = matrix.shape();
        Value::from(Matrix::from_fn(rows, columns, |row, column| matrix[(rows - 1 - row, columns - 1 - column)]))
    };
    call.several(vec![reversed(&form.a), reversed(&form.b), reversed(&form.c), form.d.clone().into()])
}

/// MATLAB's `ss2tf` for one input and one output, by det(sI − A + BC) = det(sI − A)(1 + C(sI − A)⁻¹B).
pub fn as_ratio(call: &Call) -> Outcome {
    if call.dialect != Dialect::Matlab {
        return if call.module == Module::Scipy { call.unsupported() } else { state_space(call) };
    }
    let StateSpace { a, b, c: Some(c), d: Some(d), .. } = leading_matrices(call)? else {
        return call.unsupported();
    };
    if b.matrix.ncols() != 1 || c.matrix.nrows() != 1 {
        return call.unsupported();
    }
    let denominator = characteristic(&a.matrix, call.work)?;
    let closed = characteristic(&(&a.matrix - &b.matrix * &c.matrix), call.work)?;
    let mut numerator = polynomial::sum(&closed, d[0] - 1.0, &denominator);
    // What is left of a difference that should vanish is rounding, and would be a zero near infinity.
    for (coefficient, scale) in numerator.iter_mut().zip(&closed) {
        if coefficient.abs() <= 1e-12 * scale.abs() {
            *coefficient = 0.0;
        }
    }
    let row = |all: &[f64]| Value::from(Matrix::from_row_slice(1, all.len(), all));
    call.several(vec![row(&numerator), row(&denominator)])
}

/// `minreal`, for a transfer function. Its response is the same without the cancellation.
pub fn unreduced(call: &Call) -> Outcome {
    let mut system = call.argument(0)?.system()?.clone();
    call.work.charge(system.size())?;
    if let Ok(model) = &mut system.model {
        if model.state_space().is_some() {
            return unknown("the states that the toolbox would keep are not known");
        }
        let note = "`minreal` is not applied, so poles that it would cancel stay.".to_owned();
        if !model.left_out.contains(&note) {
            model.left_out.push(note);
        }
    }
    system.is_named = false;
    Ok(system.into())
}
