//! Functions that work entry by entry, and those that reduce a vector to a number.

use crate::control::{Pole, norm};
use crate::import::script::Dialect::{Julia, Matlab, Python};
use crate::import::script::builtins::call::Call;
use crate::import::script::builtins::systems;
use crate::import::script::syntax::imports::Module;
use crate::import::script::values::value::{Form, Outcome, Value};
use crate::import::script::values::{arithmetic, complex};

pub fn is_entrywise(name: &str) -> bool {
    entrywise(name).is_some()
}

fn entrywise(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "square" => |x| x * x,
        "abs" => f64::abs,
        "sign" => |x| if x == 0.0 { 0.0 } else { x.signum() },
        "real" | "conj" | "conjugate" => |x| x,
        "imag" => |_| 0.0,
        "angle" => |x| 0_f64.atan2(x),
        "exp" => f64::exp,
        "log" => f64::ln,
        "log2" => f64::log2,
        "log10" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "sec" => |x| x.cos().recip(),
        "csc" => |x| x.sin().recip(),
        "cot" => |x| x.tan().recip(),
        "asin" | "arcsin" => f64::asin,
        "acos" | "arccos" => f64::acos,
        "atan" | "arctan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "sind" => sine_of_degrees,
        "cosd" => |degrees| sine_of_degrees(90.0 - degrees),
        "tand" => |degrees| sine_of_degrees(degrees) / sine_of_degrees(90.0 - degrees),
        "asind" => |x| x.asin().to_degrees(),
        "acosd" => |x| x.acos().to_degrees(),
        "atand" => |x| x.atan().to_degrees(),
        "deg2rad" | "radians" => f64::to_radians,
        "rad2deg" | "degrees" => f64::to_degrees,
        "floor" => f64::floor,
        "ceil" => f64::ceil,
        "fix" | "trunc" => f64::trunc,
        "round" => f64::round,
        _ => return None,
    })
}

/// Exactly zero at the multiples of 180°.
fn sine_of_degrees(degrees: f64) -> f64 {
    if degrees % 180.0 == 0.0 { 0.0 } else { degrees.to_radians().sin() }
}

pub fn map(call: &Call) -> Outcome {
    let [argument] = call.plain()? else { return call.unsupported() };
    if let (Value::System(_), "exp") = (argument, call.name.as_str()) {
        return systems::delay_of_exponent(call);
    }
    let is_root_of_negative =
        call.dialect == Matlab && call.name == "sqrt" && argument.scalar().is_ok_and(|number| number < 0.0);
    if let Some(function) =
        complex::function(&call.name).filter(|_| complex::is_complex(argument) || is_root_of_negative)
    {
        return complex::map(argument, function, call.work);
    }
    let argument = argument.array(call.work)?;
    let function = match (call.name.as_str(), call.dialect) {
        // MATLAB's is a square wave.
        ("square", Matlab | Julia) => None,
        ("square", Python) if call.module == Module::Scipy => None,
        // Julia's `exp(A)` is the matrix exponential.
        (_, Julia) if !argument.is_single() => None,
        ("round", Python | Julia) => Some(f64::round_ties_even as fn(f64) -> f64),
        (name, _) => entrywise(name),
    };
    let Some(function) = function else { return call.unsupported() };
    call.work.charge(argument.entries.len())?;
    let entries = arithmetic::real(argument.entries.map(function), argument.is_finite())?;
    Ok(Value::with_form(entries, argument.form))
}

pub fn pairwise(call: &Call) -> Outcome {
    let [left, right] = call.arrays()?;
    let operation: fn(f64, f64) -> f64 = match call.name.as_str() {
        "atan2" | "arctan2" => f64::atan2,
        "hypot" => f64::hypot,
        "power" | "pow" => f64::powf,
        "max" | "maximum" => f64::max,
        _ => f64::min,
    };
    let form = left.form.max(right.form);
    let is_finite = left.is_finite() && right.is_finite();
    // The languages differ on NaN, and on what these mean for whole matrices.
    if !is_finite || form == Form::Algebraic || call.dialect == Julia && form != Form::Scalar {
        return call.unsupported();
    }
    let entries = arithmetic::broadcast(&left.entries, &right.entries, operation, call.work)?;
    Ok(Value::with_form(arithmetic::real(entries, is_finite)?, form))
}

/// `max` and `min`, of a vector or of two arguments. NumPy's second argument is an axis instead.
pub fn extreme(call: &Call) -> Outcome {
    let are_numbers = |one: &Value, other: &Value| one.scalar().is_ok() && other.scalar().is_ok();
    let numbers = match call.plain()? {
        _ if call.results > 1 => return call.unsupported(),
        [_, _] if call.dialect == Matlab => return pairwise(call),
        [one, other] if call.module == Module::Unqualified && are_numbers(one, other) => return pairwise(call),
        [vector] => real_vector(vector, call)?,
        _ => return call.unsupported(),
    };
    let pick = if call.name.contains("max") { f64::max } else { f64::min };
    numbers.into_iter().reduce(pick).map_or_else(|| call.unsupported(), |extreme| Ok(extreme.into()))
}

pub fn total(call: &Call) -> Outcome {
    let [vector] = call.plain()? else { return call.unsupported() };
    let numbers = real_vector(vector, call)?;
    Ok(if call.name == "sum" { numbers.iter().sum() } else { norm(&numbers) }.into())
}

/// Finite real numbers, in any order. Python's own `max` and `sum` would go through a two-dimensional array by rows.
fn real_vector(value: &Value, call: &Call) -> Outcome<Vec<f64>> {
    let roots = complex::roots(value, call.work)?;
    let is_flat = call.dialect != Python || !value.array(call.work).is_ok_and(|array| array.form > Form::Line);
    if !is_flat || roots.is_empty() || roots.iter().any(|root| root.im != 0.0 || !root.re.is_finite()) {
        return call.unsupported();
    }
    Ok(roots.iter().map(|root| root.re).collect())
}

pub fn complex_number(call: &Call) -> Outcome {
    let [real, imaginary] = call.plain()? else { return call.unsupported() };
    Ok(complex::number(Pole::new(real.scalar()?, imaginary.scalar()?)))
}
