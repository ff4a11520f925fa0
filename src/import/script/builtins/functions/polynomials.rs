//! Polynomials, their roots, and eigenvalues.

use crate::control::{Matrix, Pole, eigenvalues, polynomial_from_roots, polynomial_product};
use crate::import::found::Dynamics;
use crate::import::polynomial;
use crate::import::script::Dialect;
use crate::import::script::builtins::call::Call;
use crate::import::script::values::complex;
use crate::import::script::values::value::{Form, Outcome, Value, Work, unknown};
use crate::project::limits::MAX_STATES;

fn coefficients(values: &[f64], call: &Call) -> Value {
    let form = if call.dialect == Dialect::Python { Form::Line } else { Form::Plane };
    Value::with_form(Matrix::from_row_slice(1, values.len(), values), form)
}

/// For rows alone: which way the product of a row and a column lies differs between MATLAB and Octave.
pub fn product(call: &Call) -> Outcome {
    let [left, right] = call.arrays()?;
    if left.entries.nrows() != 1 || right.entries.nrows() != 1 || left.entries.is_empty() || right.entries.is_empty() {
        return call.unsupported();
    }
    call.work.charge(left.entries.len().saturating_mul(right.entries.len()))?;
    Ok(coefficients(&polynomial_product(left.entries.as_slice(), right.entries.as_slice()), call))
}

pub fn from_roots(call: &Call) -> Outcome {
    let [argument] = call.plain()? else { return call.unsupported() };
    let polynomial = match argument.array(call.work) {
        Ok(array) if !array.is_vector() => characteristic(&array.entries, call.work)?,
        _ => expanded(&complex::roots(argument, call.work)?, 1.0, call.work)?,
    };
    Ok(coefficients(&polynomial, call))
}

pub fn characteristic(matrix: &Matrix, work: &Work) -> Outcome<Vec<f64>> {
    expanded(&eigenvalues_of(matrix, work)?, 1.0, work)
}

/// The coefficients of the polynomial with these roots and this leading coefficient.
pub fn expanded(roots: &[Pole], gain: f64, work: &Work) -> Outcome<Vec<f64>> {
    work.charge(roots.len().saturating_mul(roots.len()))?;
    Ok(polynomial_from_roots(roots, gain)?)
}

fn eigenvalues_of(matrix: &Matrix, work: &Work) -> Outcome<Vec<Pole>> {
    if !matrix.is_square() || matrix.nrows() > MAX_STATES {
        return unknown(format!("eigenvalues are computed for square matrices of up to {MAX_STATES} rows"));
    }
    work.charge_cubic(matrix.nrows())?;
    Ok(eigenvalues(matrix)?)
}

pub fn roots(call: &Call) -> Outcome {
    let [argument] = call.plain()? else { return call.unsupported() };
    roots_of(&argument.vector(call.work)?, call)
}

fn roots_of(coefficients: &[f64], call: &Call) -> Outcome {
    if coefficients.len() > MAX_STATES + 1 {
        return call.unsupported();
    }
    call.work.charge_cubic(coefficients.len())?;
    polynomial::roots(coefficients)
        .map_or_else(|| call.unsupported(), |roots| Ok(complex::of_roots(&roots, call.dialect)))
}

/// `eig` of a matrix, and `pole` or `eig` of a model.
pub fn spectrum(call: &Call) -> Outcome {
    let ([argument], 1) = (call.plain()?, call.results) else { return call.unsupported() };
    let of_matrix = |matrix: &Matrix| Ok(complex::of_roots(&eigenvalues_of(matrix, call.work)?, call.dialect));
    let Value::System(system) = argument else {
        return if call.name.starts_with("eig") {
            of_matrix(&argument.array(call.work)?.entries)
        } else {
            argument.wrong_type("a model is needed")
        };
    };
    // Whatever was left out, such as the cancellation by `minreal`, may change the poles.
    let model = system.model()?;
    match (&model.dynamics, model.held()) {
        _ if !model.left_out.is_empty() || model.delays.total() > 0.0 => call.unsupported(),
        (_, Some(held)) => of_matrix(&held.a),
        _ if model.sampling.is_some() => call.unsupported(),
        (Dynamics::StateSpace(matrices), _) if matrices.e.is_none() => of_matrix(&matrices.a.matrix),
        (Dynamics::Ratio(ratio), _) => roots_of(&ratio.denominator, call),
        _ => call.unsupported(),
    }
}
