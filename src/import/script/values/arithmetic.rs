//! Binary operators and concatenation, by each language's rules.

use super::complex;
use super::value::{Array, Complex, Form, Outcome, Value, Work, unknown};
use crate::control::Pole;
use crate::import::matrix::{self, Matrix};
use crate::import::script::Dialect;

/// A multiplication inside a matrix product is this much cheaper than building an entry.
const PRODUCTS_PER_UNIT: usize = 4;

pub fn apply(operator: &str, left: &Value, right: &Value, dialect: Dialect, work: &Work) -> Outcome {
    let python = dialect == Dialect::Python;
    let is_array = |value: &Value| match value {
        Value::Array(array) => array.form != Form::Scalar,
        Value::Complex(complex) => complex.real.form != Form::Scalar,
        _ => false,
    };
    if let (Value::List(first), "+", Value::List(second)) = (left, operator, right)
        && python
    {
        return Value::list([first.as_slice(), second].concat(), work);
    }
    if [left, right].iter().any(|value| matches!(value, Value::List(_))) && !is_array(left) && !is_array(right) {
        return unknown("arithmetic on a plain list is not evaluated; wrap it in np.array");
    }
    if complex::is_complex(left) || complex::is_complex(right) {
        return on_complex(operator, &Complex::of(left, work)?, &Complex::of(right, work)?, dialect, work);
    }
    if matches!(left, Value::Scaling(_)) || matches!(right, Value::Scaling(_)) {
        return with_scaling(operator, left, right, work);
    }
    let left = left.array(work)?;
    let right = right.array(work)?;
    let form = left.form.max(right.form);
    let algebraic = !python || form == Form::Algebraic;
    let neither_single = !left.is_single() && !right.is_single();
    let entrywise = |operation: fn(f64, f64) -> f64| broadcast(&left.entries, &right.entries, operation, work);
    let entries = match operator {
        "+" | ".+" => entrywise(|a, b| a + b)?,
        "-" | ".-" => entrywise(|a, b| a - b)?,
        "@" if python => return numpy_product(&left, &right, work).map(Value::Array),
        "*" | "×" | "·" if algebraic && neither_single => product(&left.entries, &right.entries, work)?,
        "*" | "×" | "·" | ".*" => entrywise(|a, b| a * b)?,
        "/" if !python && !right.is_single() => {
            solve(&right.entries.transpose(), &left.entries.transpose(), work)?.transpose()
        }
        "/" | "./" => entrywise(|a, b| a / b)?,
        "\\" if left.is_single() => entrywise(|a, b| b / a)?,
        "\\" => solve(&left.entries, &right.entries, work)?,
        "**" if form == Form::Algebraic && right.form != Form::Scalar => return unknown("this power is not evaluated"),
        "^" if python => return unknown("`^` is not a power in Python"),
        "^" | "**" if algebraic && !(left.is_single() && right.is_single()) => {
            power(&left.entries, &Value::Array(right), work)?
        }
        "^" | "**" | ".^" => real(entrywise(f64::powf)?, left.is_finite() && right.is_finite())?,
        _ => return unknown(format!("`{operator}` is not evaluated")),
    };
    Ok(Value::with_form(entries, form))
}

fn on_complex(operator: &str, left: &Complex, right: &Complex, dialect: Dialect, work: &Work) -> Outcome {
    let has_single = left.real.is_single() || right.real.is_single();
    let is_ordered = left.is_ordered && right.is_ordered;
    if !is_ordered && !has_single {
        return unknown("it pairs up roots whose order is not known");
    }
    let on_parts = |operator: &str, one: &Array, other: &Array| {
        apply(operator, &Value::Array(one.clone()), &Value::Array(other.clone()), dialect, work)?.array(work)
    };
    let with = |one: &Array, other: &Array| on_parts(operator, one, other);
    let is_numpy_array = dialect == Dialect::Python && left.real.form.max(right.real.form) < Form::Algebraic;
    let operation: fn(Pole, Pole) -> Pole = match operator {
        "+" | "-" | ".+" | ".-" => {
            let real = with(&left.real, &right.real)?;
            return Ok(Complex { real, imaginary: with(&left.imaginary, &right.imaginary)?, is_ordered }.into());
        }
        "*" | ".*" | "@" => {
            let real = on_parts("-", &with(&left.real, &right.real)?, &with(&left.imaginary, &right.imaginary)?)?;
            let imaginary = on_parts("+", &with(&left.real, &right.imaginary)?, &with(&left.imaginary, &right.real)?)?;
            return Ok(Complex { real, imaginary, is_ordered }.into());
        }
        "./" => |a, b| a / b,
        "/" if is_numpy_array || right.real.is_single() => |a, b| a / b,
        ".^" => complex::power,
        "**" if is_numpy_array => complex::power,
        "^" if dialect != Dialect::Python && left.real.is_single() && right.real.is_single() => complex::power,
        _ => return unknown(matrix::COMPLEX),
    };
    let spread = |own: &Complex, other: &Complex| {
        let to_common_shape = |parts: Vec<Array>| {
            Ok(Array::new(
                broadcast(&parts[0].entries, &other.real.entries, |a, _| a, work)?,
                own.real.form.max(other.real.form),
            ))
        };
        Complex::rearranged(std::slice::from_ref(own), to_common_shape)
    };
    let first = spread(left, right)?;
    let pairs = first.entries(work)?.into_iter().zip(spread(right, left)?.entries(work)?);
    let entries: Vec<Pole> = pairs.map(|(one, other)| operation(one, other)).collect();
    Ok(Complex::of_entries(&entries, first.real.entries.shape(), first.real.form, is_ordered).into())
}

/// Arithmetic with Julia's `I`.
fn with_scaling(operator: &str, left: &Value, right: &Value, work: &Work) -> Outcome {
    let other = if matches!(left, Value::Scaling(_)) { right } else { left }.array(work)?;
    let sized = |value: &Value| -> Outcome {
        match value {
            Value::Scaling(factor) => {
                Ok((identity(other.entries.nrows(), other.entries.nrows(), work)? * *factor).into())
            }
            _ => Ok(value.clone()),
        }
    };
    match (operator, left, right) {
        ("*", Value::Scaling(factor), _) | ("*", _, Value::Scaling(factor)) if other.form == Form::Scalar => {
            Ok(Value::Scaling(factor * other.entries[0]))
        }
        ("+" | "-", _, _) if other.entries.is_square() => {
            apply(operator, &sized(left)?, &sized(right)?, Dialect::Julia, work)
        }
        _ => unknown("this use of `I` is not evaluated"),
    }
}

/// The row `first:step:last`, which reaches its end if it misses it by rounding alone.
pub fn range(first: f64, step: f64, last: f64, work: &Work) -> Outcome<Matrix> {
    if ![first, step, last].iter().all(|number| number.is_finite()) {
        return unknown("a range needs finite numbers");
    }
    let nearest = ((last - first) / step).round();
    let overshoot = (first + nearest * step - last) * step.signum();
    let rounding = f64::EPSILON * first.abs().max(last.abs());
    // MATLAB allows two roundings and Octave three, on a scale that shrinks with the end.
    let is_ambiguous = overshoot > 2.0 * rounding || overshoot > 2.0 * f64::EPSILON * last.abs() && nearest <= 1.0;
    if is_ambiguous && overshoot <= 8.0 * rounding {
        return unknown("rounding decides whether this range reaches its end");
    }
    let steps = if overshoot > 8.0 * rounding { nearest - 1.0 } else { nearest };
    let count = if step == 0.0 { 0 } else { (steps + 1.0) as usize };
    let within = |entry: f64| if step > 0.0 { entry.min(last) } else { entry.max(last) };
    work.build(1, count, |_, at| within(first + step * at as f64))
}

/// Where finite arguments give NaN, as in √−1, the languages give a complex number or an error.
pub fn real(result: Matrix, from_finite: bool) -> Outcome<Matrix> {
    if from_finite && result.iter().any(|entry| entry.is_nan()) { unknown(matrix::COMPLEX) } else { Ok(result) }
}

pub fn mismatch<T>(left: &Matrix, right: &Matrix) -> Outcome<T> {
    unknown(format!("sizes {}×{} and {}×{} do not fit", left.nrows(), left.ncols(), right.nrows(), right.ncols()))
}

pub fn broadcast(left: &Matrix, right: &Matrix, operation: fn(f64, f64) -> f64, work: &Work) -> Outcome<Matrix> {
    let common = |a: usize, b: usize| if a == 1 { Some(b) } else { (b == 1 || a == b).then_some(a) };
    let Some((rows, columns)) = common(left.nrows(), right.nrows()).zip(common(left.ncols(), right.ncols())) else {
        return mismatch(left, right);
    };
    let at = |matrix: &Matrix, row: usize, column: usize| matrix[(row % matrix.nrows(), column % matrix.ncols())];
    work.build(rows, columns, |row, column| operation(at(left, row, column), at(right, row, column)))
}

fn product(left: &Matrix, right: &Matrix, work: &Work) -> Outcome<Matrix> {
    if left.ncols() != right.nrows() {
        return mismatch(left, right);
    }
    let mut result = work.build(left.nrows(), right.ncols(), |_, _| 0.0)?;
    work.charge(result.len().saturating_mul(left.ncols()) / PRODUCTS_PER_UNIT)?;
    if !left.is_empty() && !right.is_empty() {
        left.mul_to(right, &mut result);
    }
    Ok(result)
}

/// `@`, for which a one-dimensional array is a row on the left and a column on the right.
pub fn numpy_product(left: &Array, right: &Array, work: &Work) -> Outcome<Array> {
    let (entries, form) = match (left.form, right.form) {
        (Form::Scalar, _) | (_, Form::Scalar) | (Form::Algebraic, Form::Line) => {
            return unknown("this product is not evaluated");
        }
        (Form::Line, Form::Line) => (product(&left.entries, &right.entries.transpose(), work)?, Form::Scalar),
        (Form::Plane, Form::Line) => {
            (product(&left.entries, &right.entries.transpose(), work)?.transpose(), Form::Line)
        }
        (Form::Line, Form::Plane) => (product(&left.entries, &right.entries, work)?, Form::Line),
        _ => (product(&left.entries, &right.entries, work)?, left.form.max(right.form)),
    };
    Ok(Array::new(entries, form))
}

/// `left \ right`, for a square and regular `left`.
pub fn solve(left: &Matrix, right: &Matrix, work: &Work) -> Outcome<Matrix> {
    if !left.is_square() || left.is_empty() || left.nrows() != right.nrows() {
        return mismatch(left, right);
    }
    work.charge(left.len().saturating_mul(left.ncols() + right.ncols()) / PRODUCTS_PER_UNIT + right.len())?;
    let factors = left.clone().lu();
    // Where a pivot is lost in rounding, the programs answer differently.
    let upper = factors.u();
    let is_lost = |at: usize| upper[(at, at)].abs() <= 1e-13 * upper.column(at).amax().min(left.column(at).amax());
    match factors.solve(right) {
        Some(solution) if !(0..left.nrows()).any(is_lost) => Ok(solution),
        _ => unknown("it divides by a singular matrix"),
    }
}

pub fn identity(rows: usize, columns: usize, work: &Work) -> Outcome<Matrix> {
    work.build(rows, columns, |row, column| f64::from(row == column))
}

fn power(base: &Matrix, exponent: &Value, work: &Work) -> Outcome<Matrix> {
    let Some(exponent) = exponent.integer().ok().filter(|exponent| exponent.abs() <= 64 && base.is_square()) else {
        return unknown("only small whole powers of a square matrix are evaluated");
    };
    let one = identity(base.nrows(), base.nrows(), work)?;
    let result = (0..exponent.abs()).try_fold(one.clone(), |result, _| product(&result, base, work))?;
    if exponent < 0 { solve(&result, &one, work) } else { Ok(result) }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Across,
    Down,
    Diagonal,
}

/// Joins blocks, of which the empty ones count for nothing.
pub fn concatenate(blocks: &[Array], direction: Direction, work: &Work) -> Outcome<Matrix> {
    let counts = |block: &&Matrix| direction == Direction::Diagonal || !block.is_empty();
    let blocks: Vec<&Matrix> = blocks.iter().map(|block| &*block.entries).filter(counts).collect();
    let (mut rows, mut columns) = blocks.first().map_or((0, 0), |first| first.shape());
    let mut corners = vec![(0, 0)];
    for (index, block) in blocks.iter().enumerate().skip(1) {
        let corner = match direction {
            Direction::Across if block.nrows() != rows => {
                return unknown(format!("blocks of {rows} and {} rows stand side by side", block.nrows()));
            }
            Direction::Down if block.ncols() != columns => {
                return unknown(matrix::ragged(index, block.ncols(), columns));
            }
            Direction::Across => (0, columns),
            Direction::Down => (rows, 0),
            Direction::Diagonal => (rows, columns),
        };
        let (top, left) = corner;
        rows = top + block.nrows();
        columns = left + block.ncols();
        corners.push(corner);
    }
    let mut joined = work.build(rows, columns, |_, _| 0.0)?;
    for (block, corner) in blocks.into_iter().zip(corners).filter(|(block, _)| !block.is_empty()) {
        joined.view_mut(corner, block.shape()).copy_from(block);
    }
    Ok(joined)
}
