//! Arithmetic on complex numbers and on lists of them, as far as choosing poles needs it.

use nalgebra::ComplexField;

use super::value::{Outcome, Roots, Value, Work, unknown};
use crate::control::Pole;
use crate::import::matrix;
use crate::import::script::Dialect;

pub fn number(value: Pole) -> Value {
    Roots { values: vec![value], is_ordered: true }.into()
}

pub fn is_complex(value: &Value) -> bool {
    match value {
        Value::Roots(_) => true,
        Value::List(items) => items.iter().any(|item| matches!(item, Value::Roots(_))),
        _ => false,
    }
}

/// Any vector or flat list of numbers.
pub fn roots(value: &Value, work: &Work) -> Outcome<Roots> {
    match value {
        Value::Roots(roots) => {
            work.charge(2 * roots.values.len())?;
            Ok(Roots::clone(roots))
        }
        Value::List(items) if is_complex(value) => {
            let joined = join(items, work)?;
            if joined.values.len() == items.len() { Ok(joined) } else { unknown(matrix::COMPLEX) }
        }
        _ => Ok(Roots { values: value.vector(work)?.into_iter().map(Pole::from).collect(), is_ordered: true }),
    }
}

pub fn join(parts: &[Value], work: &Work) -> Outcome<Roots> {
    let mut joined = Roots { values: Vec::new(), is_ordered: true };
    for part in parts {
        let part = roots(part, work)?;
        joined.values.extend(part.values);
        joined.is_ordered &= part.is_ordered;
    }
    Ok(joined)
}

pub fn map(value: &Value, function: impl Fn(Pole) -> Pole, work: &Work) -> Outcome {
    let Roots { values, is_ordered } = roots(value, work)?;
    Ok(Roots { values: values.into_iter().map(function).collect(), is_ordered }.into())
}

/// The function of this name, where it is one that is followed for complex arguments.
pub fn function(name: &str) -> Option<fn(Pole) -> Pole> {
    Some(match name {
        "real" => |z| z.re.into(),
        "imag" => |z| z.im.into(),
        "abs" => |z| z.modulus().into(),
        "conj" | "conjugate" => |z| z.conj(),
        "exp" => ComplexField::exp,
        "sqrt" => square_root,
        _ => return None,
    })
}

/// Exact on the negative axis, so that the two roots of a quadratic are conjugates.
fn square_root(z: Pole) -> Pole {
    if z.im == 0.0 && z.re < 0.0 { Pole::new(0.0, (-z.re).sqrt()) } else { ComplexField::sqrt(z) }
}

pub fn apply(operator: &str, left: &Value, right: &Value, dialect: Dialect, work: &Work) -> Outcome {
    let left = roots(left, work)?;
    let right = roots(right, work)?;
    let left_is_single = left.values.len() == 1;
    let right_is_single = right.values.len() == 1;
    let is_python = dialect == Dialect::Python;
    let operation: fn(Pole, Pole) -> Pole = match operator {
        "+" | ".+" => |a, b| a + b,
        "-" | ".-" => |a, b| a - b,
        ".*" => |a, b| a * b,
        "*" if is_python || left_is_single || right_is_single => |a, b| a * b,
        "./" => |a, b| a / b,
        "/" if is_python || right_is_single => |a, b| a / b,
        ".^" => power,
        "**" if is_python => power,
        "^" if !is_python && left_is_single && right_is_single => power,
        _ => return unknown(matrix::COMPLEX),
    };
    let is_ordered = left.is_ordered && right.is_ordered;
    let values = match (&left.values[..], &right.values[..]) {
        ([only], many) => many.iter().map(|each| operation(*only, *each)).collect(),
        (many, [only]) => many.iter().map(|each| operation(*each, *only)).collect(),
        (ones, others) if is_ordered && ones.len() == others.len() => {
            ones.iter().zip(others).map(|(one, other)| operation(*one, *other)).collect()
        }
        _ => return unknown(matrix::COMPLEX),
    };
    Ok(Roots { values, is_ordered }.into())
}

fn power(base: Pole, exponent: Pole) -> Pole {
    if exponent.im == 0.0 && exponent.re.fract() == 0.0 && exponent.re.abs() <= 64.0 {
        base.powi(exponent.re as i32)
    } else {
        ComplexField::powc(base, exponent)
    }
}
