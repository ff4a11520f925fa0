//! The constants and the functions of numbers that are evaluated. A call in any other form leaves its result unknown.

mod arrays;
mod numbers;
mod polynomials;

use std::f64::consts::{E, PI};
use std::rc::Rc;

use super::call::{Call, Function};
use crate::control::Pole;
use crate::import::script::Dialect::{self, Julia, Matlab, Python};
use crate::import::script::syntax::imports::Module;
use crate::import::script::values::complex;
use crate::import::script::values::value::{Outcome, Value};
use crate::import::text::field_name;

pub use numbers::is_entrywise;
pub use polynomials::{characteristic, expanded};

pub fn constant(module: Module, name: &str, dialect: Dialect) -> Option<Value> {
    Some(match (name, dialect) {
        ("pi" | "π", _) => PI.into(),
        ("e", Python) if module != Module::Unqualified => E.into(),
        ("ℯ", Julia) => E.into(),
        ("eps", Matlab) => f64::EPSILON.into(),
        ("Inf" | "inf", _) => f64::INFINITY.into(),
        ("NaN" | "nan", _) => f64::NAN.into(),
        ("i" | "j", Matlab) | ("im", Julia) => complex::number(Pole::i()),
        ("I", Julia) => Value::Scaling(1.0),
        ("True" | "None" | "float" | "double" | "float32" | "float64" | "int" | "int32" | "int64", Python)
        | ("Continuous" | "Discrete", Julia) => Value::Text(name.into()),
        _ => return None,
    })
}

pub fn find(module: Module, name: &str, dialect: Dialect) -> Option<Function> {
    if matches!(name, "pole" | "poles") && matches!(module, Module::Control | Module::Unqualified) {
        return Some(polynomials::spectrum);
    }
    if matches!(module, Module::Control | Module::Harmless) {
        return None;
    }
    Some(match (name, dialect) {
        _ if is_entrywise(name) => numbers::map,
        ("atan2" | "arctan2" | "hypot" | "power" | "pow", _) | ("maximum" | "minimum", Python) => numbers::pairwise,
        ("max" | "min", _) | ("amax" | "amin", Python) | ("maximum" | "minimum", Julia) => numbers::extreme,
        ("sum" | "norm", _) => numbers::total,
        ("complex", _) => numbers::complex_number,
        ("zeros" | "ones" | "eye" | "identity", _) | ("I", Julia) => arrays::filled,
        ("linspace", Matlab | Python) => arrays::evenly_spaced,
        ("diag", _) | ("diagm" | "Diagonal", Julia) => arrays::diagonal,
        ("blkdiag" | "block_diag" | "horzcat" | "vertcat" | "hcat" | "vcat", _) => arrays::join,
        ("hstack" | "vstack" | "block" | "bmat" | "concatenate", Python) => arrays::stack,
        ("array" | "asarray" | "matrix" | "mat" | "float" | "float32" | "float64" | "int32" | "int64", Python)
        | ("double" | "full" | "sparse", Matlab)
        | ("Matrix" | "float" | "collect", Julia)
        | ("copy", _) => arrays::convert,
        ("append", Python) if module == Module::Numpy => arrays::appended,
        ("transpose", _) => arrays::transpose,
        ("reshape", _) => arrays::reshape,
        ("size" | "length" | "numel", Matlab | Julia) | ("len", Python) => arrays::size,
        ("inv", _) => arrays::inverse,
        ("solve", Python) => arrays::solve,
        ("dot" | "matmul", Python) => arrays::dot,
        ("kron", Matlab | Python) => arrays::kronecker,
        ("expm", Matlab | Python) => arrays::exponential,
        ("conv", Matlab) | ("convolve", Python) => polynomials::product,
        ("poly", Matlab | Python) => polynomials::from_roots,
        ("roots", Matlab | Python) => polynomials::roots,
        ("eig", Matlab) | ("eigvals", _) => polynomials::spectrum,
        ("set", Matlab) => super::systems::with_options,
        ("struct", Matlab) | ("dict", Python) => record,
        _ => return None,
    })
}

/// Whether NumPy's method of this name does what its function does.
pub fn is_method(name: &str) -> bool {
    matches!(name, "copy" | "transpose" | "reshape" | "dot" | "conj" | "max" | "min" | "sum")
}

fn record(call: &Call) -> Outcome {
    let mut fields: Vec<_> =
        call.keywords.iter().map(|(key, field)| ((*key).to_owned(), field.value.clone())).collect();
    for pair in call.arguments.chunks(2) {
        match pair {
            // A cell array makes an array of structs.
            [_, Value::Labels(_)] => return call.unsupported(),
            [Value::Text(key), value] => fields.push((field_name("", key), value.clone())),
            _ => return call.unsupported(),
        }
    }
    Ok(Value::Record(Rc::new(fields)))
}
