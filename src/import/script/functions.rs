//! The constants and functions that are evaluated. A call in any form not listed here leaves its result unknown.

use std::f64::consts::{E, PI};
use std::rc::Rc;

use super::Dialect::{self, Julia, Matlab, Python};
use super::arithmetic::{self, Direction, concatenate};
use super::model;
use super::value::{Array, Fault, Form, Outcome, Value, Work, unknown};
use crate::import::matrix::{self, Matrix};
use crate::import::number;
use crate::import::text::field_name;

type Function = fn(&Call) -> Outcome;

pub struct Call<'a> {
    pub name: &'a str,
    /// A method's receiver comes first.
    pub arguments: Vec<Value>,
    pub keywords: Vec<(&'a str, Value)>,
    pub dialect: Dialect,
    pub work: &'a Work,
}

/// The name without its module, if that is one whose functions are known.
fn unqualified(name: &str, dialect: Dialect) -> Option<&str> {
    const MODULES: &[&str] = &[
        "np", "numpy", "jnp", "math", "scipy", "sp", "linalg", "la", "signal", "sig", "control", "ct", "ctl", "ctrl",
        "matlab",
    ];
    match name.rsplit_once('.') {
        None => Some(name),
        Some((path, last)) => {
            (dialect == Python && path.split('.').all(|part| MODULES.contains(&part))).then_some(last)
        }
    }
}

pub fn constant(name: &str, dialect: Dialect) -> Option<Outcome> {
    Some(Ok(match (unqualified(name, dialect)?, dialect) {
        ("pi" | "π", _) => PI.into(),
        ("e", Python) if name != "e" => E.into(),
        ("ℯ", Julia) => E.into(),
        ("eps", Matlab) => f64::EPSILON.into(),
        ("Inf" | "inf", _) => f64::INFINITY.into(),
        ("NaN" | "nan", _) => f64::NAN.into(),
        ("i" | "j", Matlab) | ("im", Julia) => return Some(unknown(matrix::COMPLEX)),
        (word @ ("True" | "None" | "float" | "double" | "float32" | "float64" | "int" | "int32" | "int64"), Python) => {
            Value::Text(word.into())
        }
        _ => return None,
    }))
}

pub fn find(name: &str, dialect: Dialect) -> Option<Function> {
    Some(match (unqualified(name, dialect)?, dialect) {
        (name, _) if entrywise(name).is_some() => map,
        ("zeros" | "ones" | "eye" | "identity", _) | ("I", Julia) => filled,
        ("diag", _) | ("diagm" | "Diagonal", Julia) => diagonal,
        ("blkdiag" | "block_diag" | "horzcat" | "vertcat" | "hcat" | "vcat", _) => join,
        ("hstack" | "vstack" | "block", Python) => stack,
        ("array" | "asarray" | "matrix" | "mat" | "float" | "float32" | "float64" | "int32" | "int64", Python) => {
            convert
        }
        ("double" | "full" | "sparse", Matlab) | ("Matrix" | "float" | "collect", Julia) | ("copy", _) => convert,
        ("transpose", _) => transpose,
        ("reshape", _) => reshape,
        ("size" | "length" | "numel", Matlab | Julia) => size,
        ("inv", _) => inverse,
        ("dot" | "matmul", Python) => dot,
        ("ss" | "StateSpace", _) => model::from_call,
        ("struct", Matlab) | ("dict", Python) => record,
        _ => return None,
    })
}

pub fn method(name: &str) -> Option<Function> {
    matches!(name, "copy" | "transpose" | "reshape" | "dot").then(|| find(name, Python))?
}

impl Call<'_> {
    pub fn unsupported<T>(&self) -> Outcome<T> {
        unknown(format!("this form of `{}(…)` is not evaluated", self.name))
    }

    /// The arguments, provided that no keyword changes what they mean.
    fn plain(&self) -> Outcome<&[Value]> {
        let is_harmless = |(keyword, value): &(&str, Value)| match (*keyword, value) {
            ("dtype", Value::Text(kind)) => kind.starts_with("float") || &**kind == "double",
            _ => false,
        };
        if self.keywords.iter().all(is_harmless) { Ok(&self.arguments) } else { self.unsupported() }
    }

    fn arrays<const N: usize>(&self) -> Outcome<[Array; N]> {
        self.to_arrays(self.plain()?)?.try_into().or_else(|_| self.unsupported())
    }

    fn to_arrays(&self, values: &[Value]) -> Outcome<Vec<Array>> {
        values.iter().map(|value| value.array(self.work)).collect()
    }

    /// Sizes given one by one, or as one vector or tuple.
    fn sizes(&self, arguments: &[Value]) -> Outcome<Vec<isize>> {
        let arrays = self.to_arrays(arguments)?;
        arrays.iter().flat_map(|array| array.entries.iter()).take(3).map(|&size| super::value::integer(size)).collect()
    }
}

fn entrywise(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "abs" => f64::abs,
        "exp" => f64::exp,
        "log" => f64::ln,
        "log2" => f64::log2,
        "log10" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" | "arcsin" => f64::asin,
        "acos" | "arccos" => f64::acos,
        "atan" | "arctan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "sind" => |degrees| degrees.to_radians().sin(),
        "cosd" => |degrees| (90.0 - degrees).to_radians().sin(),
        "deg2rad" | "radians" => f64::to_radians,
        "rad2deg" | "degrees" => f64::to_degrees,
        "floor" => f64::floor,
        "ceil" => f64::ceil,
        _ => return None,
    })
}

fn map(call: &Call) -> Outcome {
    let [argument] = call.arrays()?;
    // Julia's `exp(A)` is the matrix exponential.
    let Some(function) = entrywise(call.name).filter(|_| call.dialect != Julia || argument.is_single()) else {
        return call.unsupported();
    };
    call.work.charge(argument.entries.len())?;
    let entries =
        arithmetic::real(argument.entries.map(function), argument.entries.iter().all(|entry| entry.is_finite()))?;
    Ok(Value::Array(Array::new(entries, argument.form)))
}

fn filled(call: &Call) -> Outcome {
    let is_identity = !matches!(call.name, "zeros" | "ones");
    let sizes: Vec<usize> = call.sizes(call.plain()?)?.into_iter().map(|size| size.max(0).cast_unsigned()).collect();
    let (rows, columns, form) = match (&sizes[..], call.dialect) {
        (&[length], Python) if !is_identity => (1, length, Form::Line),
        (&[length], Julia) if !is_identity => (length, 1, Form::Plane),
        (&[size], _) => (size, size, Form::Plane),
        (&[rows, columns], _) => (rows, columns, Form::Plane),
        _ => return call.unsupported(),
    };
    let entry = |row, column| f64::from(call.name == "ones" || is_identity && row == column);
    Ok(Value::Array(Array::new(call.work.build(rows, columns, entry)?, form)))
}

fn diagonal(call: &Call) -> Outcome {
    let (source, offset) = match call.plain()? {
        [source] => (source.array(call.work)?, 0),
        [source, offset] if call.dialect != Julia => (source.array(call.work)?, offset.integer()?),
        _ => return call.unsupported(),
    };
    let entries = &*source.entries;
    let is_vector =
        if call.dialect == Python { source.form == Form::Line } else { entries.nrows().min(entries.ncols()) == 1 };
    if is_vector && (call.dialect, call.name) != (Julia, "diag") {
        let size = entries.len() + offset.unsigned_abs();
        let entry = |row: usize, column: usize| {
            if column as isize - row as isize == offset { entries[row.min(column)] } else { 0.0 }
        };
        return Ok(call.work.build(size, size, entry)?.into());
    }
    if offset != 0 || call.name != "diag" {
        return call.unsupported();
    }
    let column = call.work.build(entries.nrows().min(entries.ncols()), 1, |at, _| entries[(at, at)])?;
    Ok(if call.dialect == Python { Value::Array(Array::new(column.transpose(), Form::Line)) } else { column.into() })
}

fn join(call: &Call) -> Outcome {
    let direction = match call.name {
        "horzcat" | "hcat" => Direction::Across,
        "vertcat" | "vcat" => Direction::Down,
        _ => Direction::Diagonal,
    };
    Ok(concatenate(&call.to_arrays(call.plain()?)?, direction, call.work)?.into())
}

fn stack(call: &Call) -> Outcome {
    let joined = |parts: Vec<Array>, direction| {
        let least = if direction == Direction::Down { Form::Plane } else { Form::Line };
        let form = parts.iter().map(|part| part.form).fold(least, Form::max);
        Ok(Array::new(concatenate(&parts, direction, call.work)?, form))
    };
    let block_row = |row: &Value| match row {
        Value::List(blocks) if !blocks.iter().any(|block| matches!(block, Value::List(_))) => {
            joined(call.to_arrays(blocks)?, Direction::Across)
        }
        _ => call.unsupported(),
    };
    let [Value::List(parts)] = call.plain()? else { return call.unsupported() };
    Ok(Value::Array(match call.name {
        "hstack" => joined(call.to_arrays(parts)?, Direction::Across)?,
        "vstack" => joined(call.to_arrays(parts)?, Direction::Down)?,
        _ => joined(parts.iter().map(block_row).collect::<Outcome<_>>()?, Direction::Down)?,
    }))
}

fn convert(call: &Call) -> Outcome {
    let [argument] = &call.arguments[..] else { return call.unsupported() };
    let mut array = match argument {
        Value::Text(rows) if matches!(call.name, "matrix" | "mat") => matrix_from_text(rows, call)?,
        _ => argument.array(call.work)?,
    };
    call.work.charge(array.entries.len())?;
    let is_whole = array.entries.iter().all(|entry| entry.fract() == 0.0);
    let keeps_values = |kind: &str| !kind.starts_with("int") || is_whole;
    let is_harmless = |(keyword, value): &(&str, Value)| match (*keyword, value) {
        ("dtype", Value::Text(kind)) => {
            ["float", "double", "int"].iter().any(|known| kind.starts_with(known)) && keeps_values(kind)
        }
        _ => *keyword == "shape",
    };
    if !call.keywords.iter().all(is_harmless) || !keeps_values(call.name) {
        return call.unsupported();
    }
    match call.name {
        "matrix" | "mat" => array.form = Form::Algebraic,
        "array" | "asarray" => array.form = array.form.min(Form::Plane),
        "copy" if array.form == Form::Algebraic => return call.unsupported(),
        _ => {}
    }
    Ok(Value::Array(array))
}

/// `numpy.matrix('1 2; 3 4')`.
fn matrix_from_text(rows: &str, call: &Call) -> Outcome<Array> {
    call.work.charge(4 * rows.len())?;
    let entries = |row: &str| row.split([' ', ',']).filter(|word| !word.is_empty()).map(number::parse).collect();
    let Some(rows) = rows.trim_matches(['[', ']']).split(';').map(entries).collect::<Option<Vec<Vec<f64>>>>() else {
        return call.unsupported();
    };
    Ok(Array::new(matrix::from_rows(&rows).map_err(Fault::Refused)?, Form::Algebraic))
}

fn transpose(call: &Call) -> Outcome {
    let [array] = call.arrays()?;
    array.transposed(call.work).map(Value::Array)
}

/// NumPy fills by rows and infers a size of −1; MATLAB and Julia fill by columns.
fn reshape(call: &Call) -> Outcome {
    let [source, sizes @ ..] = call.plain()? else { return call.unsupported() };
    let source = source.array(call.work)?;
    let count = source.entries.len();
    let (rows, columns) = match call.sizes(sizes)?[..] {
        [-1, columns @ (1..)] => (count / columns.cast_unsigned(), columns.cast_unsigned()),
        [rows @ (1..), -1] => (rows.cast_unsigned(), count / rows.cast_unsigned()),
        [rows @ (1..), columns @ (1..)] => (rows.cast_unsigned(), columns.cast_unsigned()),
        _ => return call.unsupported(),
    };
    if rows.checked_mul(columns) != Some(count) {
        return call.unsupported();
    }
    call.work.charge(count)?;
    let entries = match call.dialect {
        Python => Matrix::from_row_slice(rows, columns, source.entries.transpose().as_slice()),
        Matlab | Julia => Matrix::from_column_slice(rows, columns, source.entries.as_slice()),
    };
    Ok(Value::Array(Array::new(entries, source.form.max(Form::Plane))))
}

fn size(call: &Call) -> Outcome {
    let [array, dimension @ ..] = call.plain()? else { return call.unsupported() };
    let (rows, columns) = array.array(call.work)?.entries.shape();
    let size = match (call.name, &call.sizes(dimension)?[..], call.dialect) {
        ("size", [], Matlab) => return Ok(Matrix::from_row_slice(1, 2, &[rows as f64, columns as f64]).into()),
        ("size", [1], _) => rows,
        ("size", [2], _) => columns,
        ("length", [], Matlab) => rows.max(columns).min(rows * columns),
        ("length" | "numel", [], _) => rows * columns,
        _ => return call.unsupported(),
    };
    Ok((size as f64).into())
}

fn inverse(call: &Call) -> Outcome {
    let [Array { entries, form }] = call.arrays()?;
    let identity = arithmetic::identity(entries.nrows(), entries.nrows(), call.work)?;
    Ok(Value::Array(Array::new(arithmetic::solve(&entries, &identity, call.work)?, form)))
}

fn dot(call: &Call) -> Outcome {
    let [left, right] = call.arrays()?;
    arithmetic::numpy_product(&left, &right, call.work)
}

fn record(call: &Call) -> Outcome {
    let mut fields: Vec<_> = call.keywords.iter().map(|(key, value)| ((*key).to_owned(), value.clone())).collect();
    for pair in call.arguments.chunks(2) {
        let [Value::Text(key), value] = pair else { return call.unsupported() };
        fields.push((field_name("", key), value.clone()));
    }
    Ok(Value::Record(Rc::new(fields)))
}
