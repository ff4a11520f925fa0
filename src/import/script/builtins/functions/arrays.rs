//! Functions that build, reshape and multiply arrays.

use crate::control::Plant;
use crate::import::matrix::{self, Matrix};
use crate::import::number;
use crate::import::script::Dialect::{Julia, Matlab, Python};
use crate::import::script::builtins::call::Call;
use crate::import::script::builtins::systems;
use crate::import::script::syntax::imports::Module;
use crate::import::script::values::arithmetic::{self, Direction, concatenate};
use crate::import::script::values::complex;
use crate::import::script::values::value::{Array, Complex, Fault, Form, History, Operand, Outcome, Value};

pub fn filled(call: &Call) -> Outcome {
    let is_identity = !matches!(call.name.as_str(), "zeros" | "ones");
    let sizes: Vec<usize> = call.sizes(call.plain()?)?.into_iter().map(|size| size.max(0).cast_unsigned()).collect();
    let (rows, columns, form) = match (&sizes[..], call.dialect) {
        (&[length], Python) if !is_identity => (1, length, Form::Line),
        (&[length], Julia) if !is_identity => (length, 1, Form::Plane),
        (&[size], _) => (size, size, Form::Plane),
        (&[rows, columns], _) => (rows, columns, Form::Plane),
        _ => return call.unsupported(),
    };
    let entry = |row, column| f64::from(call.name == "ones" || is_identity && row == column);
    Ok(Value::with_form(call.work.build(rows, columns, entry)?, form))
}

pub fn diagonal(call: &Call) -> Outcome {
    let (source, offset) = match call.plain()? {
        [source] => (source.array(call.work)?, 0),
        [source, offset] if call.dialect != Julia => (source.array(call.work)?, offset.integer()?),
        _ => return call.unsupported(),
    };
    let entries = &*source.entries;
    let is_vector =
        if call.dialect == Python { source.form == Form::Line } else { entries.nrows().min(entries.ncols()) == 1 };
    if is_vector && (call.dialect, call.name.as_str()) != (Julia, "diag") {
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
    Ok(if call.dialect == Python { Value::with_form(column.transpose(), Form::Line) } else { column.into() })
}

pub fn join(call: &Call) -> Outcome {
    let direction = match call.name.as_str() {
        "horzcat" | "hcat" => Direction::Across,
        "vertcat" | "vcat" => Direction::Down,
        _ => Direction::Diagonal,
    };
    Ok(concatenate(&call.to_arrays(call.plain()?)?, direction, call.work)?.into())
}

pub fn stack(call: &Call) -> Outcome {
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
    call.allow_keywords(&["axis"])?;
    let keyword_axis = call.keyword(&["axis"]).map(|axis| &axis.value);
    let (parts, axis) = match (&call.arguments[..], keyword_axis) {
        ([Value::List(parts)], None) => (parts, 0),
        ([Value::List(parts)], Some(axis)) | ([Value::List(parts), axis], None) => (parts, axis.integer()?),
        ([other, ..], _) => return other.wrong_type("a list of arrays is needed"),
        ([], _) => return call.unsupported(),
    };
    Ok(Value::Array(match call.name.as_str() {
        "concatenate" => {
            let arrays = call.to_arrays(parts)?;
            let are_lines = arrays.iter().all(|array| array.form == Form::Line);
            let are_planes = arrays.iter().all(|array| array.form >= Form::Plane);
            match axis {
                0 if are_lines => joined(arrays, Direction::Across)?,
                0 if are_planes => joined(arrays, Direction::Down)?,
                1 if are_planes => joined(arrays, Direction::Across)?,
                _ => return call.unsupported(),
            }
        }
        "hstack" => joined(call.to_arrays(parts)?, Direction::Across)?,
        "vstack" => joined(call.to_arrays(parts)?, Direction::Down)?,
        name => {
            let whole = joined(parts.iter().map(block_row).collect::<Outcome<_>>()?, Direction::Down)?;
            if name == "bmat" { Array { form: Form::Algebraic, ..whole } } else { whole }
        }
    }))
}

pub fn convert(call: &Call) -> Outcome {
    let [argument] = &call.arguments[..] else { return call.unsupported() };
    if complex::is_complex(argument) && call.name.ends_with("array") && call.keywords.is_empty() {
        return Ok(Complex::of(argument, call.work)?.into());
    }
    let mut array = match argument {
        Value::Text(rows) if matches!(call.name.as_str(), "matrix" | "mat") => matrix_from_text(rows, call)?,
        _ => argument.array(call.work)?,
    };
    call.work.charge(array.entries.len())?;
    let is_whole = array.entries.iter().all(|entry| entry.fract() == 0.0);
    let keeps_values = |kind: &str| !kind.starts_with("int") || is_whole;
    let is_harmless = |(keyword, option): &(&str, Operand)| match (*keyword, &option.value) {
        ("dtype", Value::Text(kind)) => {
            ["float", "double", "int"].iter().any(|known| kind.starts_with(known)) && keeps_values(kind)
        }
        _ => *keyword == "shape",
    };
    if !call.keywords.iter().all(is_harmless) || !keeps_values(&call.name) {
        return call.unsupported();
    }
    match call.name.as_str() {
        "matrix" | "mat" => array.form = Form::Algebraic,
        "array" | "asarray" if array.form == Form::Scalar => array.history = History::Boxed,
        "copy" if array.form == Form::Scalar && call.dialect == Python => array.history = History::Boxed,
        "array" | "asarray" => array.form = array.form.min(Form::Plane),
        "copy" if array.form == Form::Algebraic => return call.unsupported(),
        "float" if call.dialect == Python && array.is_single() => array.form = Form::Scalar,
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
    Ok(Array::new(matrix::from_rows(&rows).map_err(Fault::Unknown)?, Form::Algebraic))
}

pub fn transpose(call: &Call) -> Outcome {
    let arguments @ [_] = call.plain()? else { return call.unsupported() };
    complex::rearrange(arguments, |arrays| arrays[0].transposed(call.work), call.work)
}

/// NumPy's `append`, for numbers and one-dimensional arrays.
pub fn appended(call: &Call) -> Outcome {
    let join = |arrays: Vec<Array>| match &arrays[..] {
        [first, second] if first.form.max(second.form) <= Form::Line => {
            Ok(Array::new(concatenate(&arrays, Direction::Across, call.work)?, Form::Line))
        }
        _ => call.unsupported(),
    };
    complex::rearrange(call.plain()?, join, call.work)
}

/// NumPy fills by rows and infers a size of −1; MATLAB and Julia fill by columns.
pub fn reshape(call: &Call) -> Outcome {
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
    Ok(Value::with_form(entries, source.form.max(Form::Plane)))
}

pub fn size(call: &Call) -> Outcome {
    let [array, dimension @ ..] = call.plain()? else { return call.unsupported() };
    if let (Value::List(items), "len") = (array, call.name.as_str()) {
        return Ok((items.len() as f64).into());
    }
    let array = if let Value::Complex(complex) = array { complex.real.clone() } else { array.array(call.work)? };
    let (rows, columns) = array.entries.shape();
    let size = match (call.name.as_str(), &call.sizes(dimension)?[..], call.dialect) {
        ("size", [], Matlab) if call.results == 2 => {
            return call.several(vec![(rows as f64).into(), (columns as f64).into()]);
        }
        ("len", [], _) if array.form == Form::Line => columns,
        ("len", [], _) if array.form >= Form::Plane => rows,
        ("size", [], Matlab) => return Ok(Matrix::from_row_slice(1, 2, &[rows as f64, columns as f64]).into()),
        ("size", [1], _) => rows,
        ("size", [2], _) => columns,
        ("length", [], Matlab) => rows.max(columns).min(rows * columns),
        ("length" | "numel", [], _) => rows * columns,
        _ => return call.unsupported(),
    };
    Ok((size as f64).into())
}

pub fn inverse(call: &Call) -> Outcome {
    let [Array { entries, form, .. }] = call.arrays()?;
    // SciPy gives a plain array for a `numpy.matrix`.
    let form = if call.module == Module::Scipy { form.min(Form::Plane) } else { form };
    let identity = arithmetic::identity(entries.nrows(), entries.nrows(), call.work)?;
    Ok(Value::with_form(arithmetic::solve(&entries, &identity, call.work)?, form))
}

pub fn dot(call: &Call) -> Outcome {
    let [left, right] = call.arrays()?;
    let product = arithmetic::numpy_product(&left, &right, call.work)?;
    Ok(systems::with_factors(&product, [call.operand(0)?, call.operand(1)?]))
}

pub fn solve(call: &Call) -> Outcome {
    let [left, right] = call.arrays()?;
    if right.form < Form::Plane {
        return call.unsupported();
    }
    Ok(Value::with_form(arithmetic::solve(&left.entries, &right.entries, call.work)?, plain_form(&right, call)?))
}

pub fn kronecker(call: &Call) -> Outcome {
    let [left, right] = call.arrays()?;
    let form = plain_form(&left, call)?.max(plain_form(&right, call)?);
    let (height, width) = right.entries.shape();
    let entry = |row: usize, column: usize| {
        left.entries[(row / height, column / width)] * right.entries[(row % height, column % width)]
    };
    Ok(Value::with_form(call.work.build(left.entries.nrows() * height, left.entries.ncols() * width, entry)?, form))
}

pub fn exponential(call: &Call) -> Outcome {
    let [exponent] = call.arrays()?;
    let size = exponent.entries.nrows();
    if size == 0 || !exponent.entries.is_square() {
        return call.unsupported();
    }
    call.work.charge_cubic(2 * size)?;
    let entries = Plant::zero_order_hold(&exponent.entries, &Matrix::zeros(size, 1), 1.0)?.a;
    Ok(Value::with_form(entries, plain_form(&exponent, call)?))
}

/// Whether a `numpy.matrix` stays one in these functions depends on the library and its version.
fn plain_form(array: &Array, call: &Call) -> Outcome<Form> {
    if array.form == Form::Algebraic { call.unsupported() } else { Ok(array.form) }
}

pub fn evenly_spaced(call: &Call) -> Outcome {
    let [first, last, count] = call.plain()? else { return call.unsupported() };
    let first = first.scalar()?;
    let last = last.scalar()?;
    let count @ 2.. = count.integer()? else { return call.unsupported() };
    let intervals = count.cast_unsigned() - 1;
    let entry =
        |_, at: usize| if at == intervals { last } else { first + (last - first) / intervals as f64 * at as f64 };
    let form = if call.dialect == Python { Form::Line } else { Form::Plane };
    Ok(Value::with_form(call.work.build(1, intervals + 1, entry)?, form))
}
