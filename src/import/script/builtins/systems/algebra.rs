//! Arithmetic on transfer functions. A product also remembers its factors, to tell the controller from the plant.

use super::models::{ratio, static_gain};
use crate::control::{Pid, polynomial_product as product};
use crate::import::found::{Delays, Dynamics, Model, Ratio, Source};
use crate::import::polynomial::{sum, trimmed};
use crate::import::script::builtins::call::Call;
use crate::import::script::values::value::{Fault, Operand, Outcome, System, Value, Work, unknown};
use crate::project::Time;

/// A longer product is no loop of a controller and a plant.
const MOST_FACTORS: usize = 16;

/// A system, or a number as a static gain.
pub fn system_of(operand: &Operand, work: &Work) -> Outcome<System> {
    if let Value::System(system) = &operand.value {
        work.charge(4 * system.size())?;
        return Ok(System::clone(system));
    }
    static_gain(&operand.value, &operand.source)
}

/// What a system brings to a series connection. A named product stays whole, unless it holds a controller.
pub fn factors_of(system: &System) -> Outcome<Vec<Model>> {
    let is_dynamic_controller = |factor: &Model| factor.time.is_some() && factor.looks_like_controller();
    let is_named_controller = system.is_named && system.model.as_ref().is_ok_and(Model::looks_like_controller);
    let has_controller = system.factors.iter().any(is_dynamic_controller) && !is_named_controller;
    let is_named_plant = system.is_named && system.model.as_ref().is_ok_and(Model::is_named_like_plant);
    let splits = !system.is_named || system.model.is_err() || has_controller && !is_named_plant;
    if splits && !system.factors.is_empty() { Ok(system.factors.clone()) } else { Ok(vec![system.model()?.clone()]) }
}

pub fn combine(operator: &str, [left, right]: &[Operand; 2], source: Source, work: &Work) -> Outcome {
    let one = system_of(left, work)?;
    let other = system_of(right, work)?;
    let model = match operator {
        "^" | "**" => power(one.model()?, right.value.integer()?, &source, work),
        _ => one.model().and_then(|one| connect(operator, one, other.model()?, &source, work)),
    };
    let model = match model {
        Ok(model) => Ok(model),
        // The loop around such a product can still be followed.
        Err(Fault::Unknown(reason)) if operator == "*" => Err(reason),
        Err(fault) => return Err(fault),
    };
    let mut factors = Vec::new();
    if operator == "*" {
        factors = [factors_of(&one)?, factors_of(&other)?].concat();
    }
    if factors.len() > MOST_FACTORS {
        factors.clear();
    }
    Ok(System { model, factors, is_named: false, may_be_plant: true }.into())
}

/// `series` and `parallel`.
pub fn connected(call: &Call) -> Outcome {
    if call.plain()?.len() != 2 {
        return call.unsupported();
    }
    let operator = if call.name == "series" { "*" } else { "+" };
    combine(operator, &[call.operand(0)?, call.operand(1)?], call.source.clone(), call.work)
}

fn ratio_of(model: &Model) -> Outcome<Ratio> {
    match &model.dynamics {
        Dynamics::Ratio(ratio) => Ok(ratio.clone()),
        Dynamics::Pid(Pid { kp, ki, kd, tf, .. }) if model.time != Some(Time::Discrete) => {
            let filter = if *kd == 0.0 { vec![1.0] } else { trimmed(&[*tf, 1.0]) };
            let (integral, over) = if *ki == 0.0 { (vec![*kp], vec![1.0]) } else { (vec![*kp, *ki], vec![1.0, 0.0]) };
            let numerator = sum(&product(&integral, &filter), *kd, &product(&[1.0, 0.0], &over));
            ratio(&trimmed(&numerator), &product(&over, &filter))
        }
        _ => unknown("arithmetic on state-space models and discrete PID objects is not evaluated"),
    }
}

/// One of `+`, `-`, `*` and `/`, or `feedback` for the loop of the first around the second.
pub fn connect(operator: &str, one: &Model, other: &Model, source: &Source, work: &Work) -> Outcome<Model> {
    let left = ratio_of(one)?;
    let right = ratio_of(other)?;
    work.charge(
        4 * (left.numerator.len() + left.denominator.len()) * (right.numerator.len() + right.denominator.len()),
    )?;
    let (dynamic, gain) = if one.time.is_none() { (other, one) } else { (one, other) };
    let is_scaling = gain.time.is_none() && operator == "*";
    let is_sampled = one.sampling.is_some() || other.sampling.is_some();
    let clocks_agree =
        (one.time, one.sample_time, one.seconds_per_unit) == (other.time, other.sample_time, other.seconds_per_unit);
    if is_sampled && !is_scaling || gain.time.is_some() && !clocks_agree {
        return unknown("arithmetic on sampled models, or on models with different kinds of time, is not evaluated");
    }
    let across = || product(&left.numerator, &right.denominator);
    let back = || product(&right.numerator, &left.denominator);
    let denominators = || product(&left.denominator, &right.denominator);
    let numerators = || product(&left.numerator, &right.numerator);
    let delay = one.delays.total();
    let other_delay = other.delays.total();
    let sign = if operator == "-" { -1.0 } else { 1.0 };
    let (numerator, denominator, delay) = match operator {
        "*" => (numerators(), denominators(), delay + other_delay),
        "/" if delay >= other_delay => (across(), back(), delay - other_delay),
        "+" | "-" if delay == other_delay && left.denominator == right.denominator => {
            (sum(&left.numerator, sign, &right.numerator), left.denominator.clone(), delay)
        }
        "+" | "-" if delay == other_delay => (sum(&across(), sign, &back()), denominators(), delay),
        "feedback" if delay + other_delay == 0.0 => (across(), sum(&denominators(), 1.0, &numerators()), 0.0),
        _ => return unknown("this connection has a delay inside it, or is not evaluated"),
    };
    let mut left_out = [one.left_out.clone(), other.left_out.clone()].concat();
    left_out.sort();
    left_out.dedup();
    Ok(Model {
        source: source.clone(),
        dynamics: Dynamics::Ratio(ratio(&trimmed(&numerator), &trimmed(&denominator))?),
        delays: Delays { inner: delay, ..Delays::default() },
        left_out,
        ..dynamic.clone()
    })
}

fn power(base: &Model, exponent: isize, source: &Source, work: &Work) -> Outcome<Model> {
    if exponent.abs() > 64 {
        return unknown("only small whole powers of a model are evaluated");
    }
    let operator = if exponent < 0 { "/" } else { "*" };
    let one = Model::gain(1.0, source);
    (0..exponent.abs()).try_fold(one, |result, _| connect(operator, &result, base, source, work))
}

/// Reads `exp(-τ*s)` as a delay of τ.
pub fn delay_of_exponent(call: &Call) -> Outcome {
    let exponent = call.argument(0)?.system()?.model()?;
    let Ratio { numerator, denominator, .. } = ratio_of(exponent)?;
    let is_continuous = exponent.effective_time() == Some(Time::Continuous) && exponent.delays.total() == 0.0;
    let delay = match (&numerator[..], &denominator[..]) {
        (&[slope, 0.0], &[divisor]) if is_continuous && slope / divisor <= 0.0 => -slope / divisor,
        _ => return call.unsupported(),
    };
    let delays = Delays { inner: delay, ..Delays::default() };
    let dynamics = Dynamics::Ratio(Ratio::constant(1.0));
    Ok(System::from(Model { source: call.source.clone(), dynamics, delays, ..exponent.clone() }).into())
}
