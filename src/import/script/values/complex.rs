//! Complex numbers and arrays, and the functions of them that are followed.

use nalgebra::ComplexField;

use super::value::{Array, Complex, Form, Outcome, Value, Work, unknown};
use crate::control::{Matrix, Pole};
use crate::import::script::Dialect;

pub fn number(value: Pole) -> Value {
    Complex::of_entries(&[value], (1, 1), Form::Scalar, true).into()
}

pub fn is_complex(value: &Value) -> bool {
    match value {
        Value::Complex(_) => true,
        Value::List(items) => items.iter().any(is_complex),
        _ => false,
    }
}

/// Eigenvalues or the roots of a polynomial, in the shape that each language gives them. The programs agree on the order
/// of a lone complex pair alone: the root above the axis comes first.
pub fn of_roots(roots: &[Pole], dialect: Dialect) -> Value {
    let is_ordered = matches!(roots, [first, _] if first.im > 0.0);
    if dialect == Dialect::Python {
        Complex::of_entries(roots, (1, roots.len()), Form::Line, is_ordered).into()
    } else {
        Complex::of_entries(roots, (roots.len(), 1), Form::Plane, is_ordered).into()
    }
}

impl Complex {
    /// The entries come column by column.
    pub fn of_entries(entries: &[Pole], (rows, columns): (usize, usize), form: Form, is_ordered: bool) -> Self {
        let part =
            |take: fn(&Pole) -> f64| Array::new(Matrix::from_iterator(rows, columns, entries.iter().map(take)), form);
        Self { real: part(|z| z.re), imaginary: part(|z| z.im), is_ordered }
    }

    /// Any numeric value, as `numpy.array` would see it.
    pub fn of(value: &Value, work: &Work) -> Outcome<Self> {
        match value {
            Value::Complex(complex) => Ok(Self::clone(complex)),
            Value::List(items) if is_complex(value) => {
                let items = items.iter().map(|item| Self::of(item, work)).collect::<Outcome<Vec<_>>>()?;
                Self::rearranged(&items, |parts| {
                    Value::list(parts.into_iter().map(Value::Array).collect(), work)?.array(work)
                })
            }
            _ => {
                let real = value.array(work)?;
                let zeros = work.build(real.entries.nrows(), real.entries.ncols(), |_, _| 0.0)?;
                Ok(Self { imaginary: Array::new(zeros, real.form), real, is_ordered: true })
            }
        }
    }

    /// Applies an operation that only moves entries about to the real parts, and then to the imaginary parts.
    pub fn rearranged(inputs: &[Self], mut operation: impl FnMut(Vec<Array>) -> Outcome<Array>) -> Outcome<Self> {
        Ok(Self {
            real: operation(inputs.iter().map(|input| input.real.clone()).collect())?,
            imaginary: operation(inputs.iter().map(|input| input.imaginary.clone()).collect())?,
            is_ordered: inputs.iter().all(|input| input.is_ordered),
        })
    }

    pub fn entries(&self, work: &Work) -> Outcome<Vec<Pole>> {
        work.charge(2 * self.real.entries.len())?;
        Ok(self.real.entries.iter().zip(self.imaginary.entries.iter()).map(|(re, im)| Pole::new(*re, *im)).collect())
    }
}

/// The entries of a row, a column or a flat list, in any order.
pub fn roots(value: &Value, work: &Work) -> Outcome<Vec<Pole>> {
    let complex = Complex::of(value, work)?;
    if complex.real.is_vector() { complex.entries(work) } else { unknown("a vector is needed") }
}

pub fn map(value: &Value, function: impl Fn(Pole) -> Pole, work: &Work) -> Outcome {
    let complex = Complex::of(value, work)?;
    let entries: Vec<Pole> = complex.entries(work)?.into_iter().map(function).collect();
    Ok(Complex::of_entries(&entries, complex.real.entries.shape(), complex.real.form, complex.is_ordered).into())
}

/// The function of this name, where it is one that is followed for complex arguments.
pub fn function(name: &str) -> Option<fn(Pole) -> Pole> {
    Some(match name {
        "real" => |z| z.re.into(),
        "imag" => |z| z.im.into(),
        "abs" => |z| z.modulus().into(),
        // Adding zero turns −0 into 0, which keeps the negative axis at +π.
        "angle" => |z| (z.im + 0.0).atan2(z.re).into(),
        "conj" | "conjugate" => |z| z.conj(),
        "exp" => ComplexField::exp,
        "log" => |z| Pole::new(z.modulus().ln(), (z.im + 0.0).atan2(z.re)),
        "sqrt" => square_root,
        _ => return None,
    })
}

/// Exact on the negative axis, so that the two roots of a quadratic are conjugates.
fn square_root(z: Pole) -> Pole {
    if z.im == 0.0 && z.re < 0.0 { Pole::new(0.0, (-z.re).sqrt()) } else { ComplexField::sqrt(z) }
}

pub fn power(base: Pole, exponent: Pole) -> Pole {
    if exponent.im == 0.0 && exponent.re.fract() == 0.0 && exponent.re.abs() <= 64.0 {
        base.powi(exponent.re as i32)
    } else {
        ComplexField::powc(base, exponent)
    }
}

/// Applies an operation that only moves entries about to values that may be complex.
pub fn rearrange(values: &[Value], mut operation: impl FnMut(Vec<Array>) -> Outcome<Array>, work: &Work) -> Outcome {
    if values.iter().any(is_complex) {
        let inputs = values.iter().map(|value| Complex::of(value, work)).collect::<Outcome<Vec<_>>>()?;
        return Ok(Complex::rearranged(&inputs, operation)?.into());
    }
    operation(values.iter().map(|value| value.array(work)).collect::<Outcome<_>>()?).map(Value::Array)
}
