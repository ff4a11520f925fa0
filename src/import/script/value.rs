//! What an expression can evaluate to, and why it may not.

use std::cell::Cell;
use std::rc::Rc;

use super::model::Model;
use crate::import::limits;
use crate::import::matrix::{self, Matrix};

#[derive(Debug)]
pub enum Fault {
    /// The variable is skipped, for this reason.
    Unknown(String),
    /// The source itself is wrong, or too costly, and is refused.
    Refused(String),
}

pub type Outcome<T = Value> = Result<T, Fault>;

impl Fault {
    pub fn into_cause(self) -> String {
        let (Self::Unknown(cause) | Self::Refused(cause)) = self;
        cause
    }
}

pub fn unknown<T>(reason: impl Into<String>) -> Outcome<T> {
    Err(Fault::Unknown(reason.into()))
}

/// The work that a script may still cause. It bounds memory too, since every entry built is charged.
pub struct Work(Cell<usize>);

impl Work {
    pub fn new(allowance: usize) -> Self {
        Self(Cell::new(allowance))
    }

    pub fn charge(&self, amount: usize) -> Outcome<()> {
        let left = self.0.get().checked_sub(amount);
        self.0.set(left.ok_or_else(|| Fault::Refused("this asks for more computing than an import may do".into()))?);
        Ok(())
    }

    pub fn build(&self, rows: usize, columns: usize, entry: impl FnMut(usize, usize) -> f64) -> Outcome<Matrix> {
        self.charge(limits::entries(rows, columns).map_err(Fault::Unknown)?.max(rows).max(columns))?;
        Ok(Matrix::from_fn(rows, columns, entry))
    }
}

/// NumPy's view of an array, on which its operators depend. In MATLAB and Julia, all but scalars are `Plane`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Eq, Ord)]
pub enum Form {
    Scalar,
    /// One-dimensional, held as a row.
    Line,
    Plane,
    /// `numpy.matrix`, for which `*` is the matrix product.
    Algebraic,
}

#[derive(Clone, Debug)]
pub struct Array {
    pub entries: Rc<Matrix>,
    pub form: Form,
}

impl Array {
    pub fn new(entries: Matrix, form: Form) -> Self {
        Self { entries: Rc::new(entries), form }
    }

    pub fn is_single(&self) -> bool {
        self.entries.len() == 1
    }

    pub fn transposed(&self, work: &Work) -> Outcome<Self> {
        work.charge(self.entries.len())?;
        Ok(if self.form < Form::Plane { self.clone() } else { Self::new(self.entries.transpose(), self.form) })
    }
}

#[derive(Clone, Debug)]
pub enum Value {
    Array(Array),
    /// A Python list or a tuple. It is no array: `2 * [1, 0]` repeats it.
    List(Rc<Vec<Value>>),
    Text(Rc<str>),
    /// A struct or dictionary, on its way into the workspace, which keeps each field under a dotted name.
    Record(Rc<Vec<(String, Value)>>),
    Model(Rc<Model>),
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Array(Array::new(matrix::scalar(number), Form::Scalar))
    }
}

impl From<Matrix> for Value {
    fn from(entries: Matrix) -> Self {
        Self::Array(Array::new(entries, Form::Plane))
    }
}

impl Value {
    /// A list, unless it is so deep that `a = [a]`, repeated, could exhaust the stack.
    pub fn list(items: Vec<Self>, work: &Work) -> Outcome {
        let list = Self::List(Rc::new(items));
        list.check_depth(4, work)?;
        Ok(list)
    }

    fn check_depth(&self, allowed: usize, work: &Work) -> Outcome<()> {
        match self {
            Self::List(_) if allowed == 0 => unknown(matrix::TOO_MANY_DIMENSIONS),
            Self::List(items) => {
                work.charge(items.len())?;
                items.iter().try_for_each(|item| item.check_depth(allowed - 1, work))
            }
            Self::Record(_) => unknown(matrix::NOT_NUMERIC),
            _ => Ok(()),
        }
    }

    pub fn scalar(&self) -> Outcome<f64> {
        match self {
            Self::Array(array) if array.is_single() => Ok(array.entries[0]),
            _ => unknown("a single number is needed"),
        }
    }

    /// A size or an index.
    pub fn integer(&self) -> Outcome<isize> {
        integer(self.scalar()?)
    }

    /// The value as `numpy.array` would see it.
    pub fn array(&self, work: &Work) -> Outcome<Array> {
        let items = match self {
            Self::Array(array) => return Ok(array.clone()),
            Self::List(items) => items.iter().map(|item| item.array(work)).collect::<Outcome<Vec<_>>>()?,
            _ => return unknown(matrix::NOT_NUMERIC),
        };
        if items.iter().all(|item| item.form == Form::Scalar) {
            return Ok(Array::new(work.build(1, items.len(), |_, at| items[at].entries[0])?, Form::Line));
        }
        if items.iter().any(|item| item.form > Form::Line) {
            return unknown(matrix::TOO_MANY_DIMENSIONS);
        }
        if items.iter().any(|item| item.form == Form::Scalar) {
            return unknown("it mixes numbers with lists");
        }
        let width = items[0].entries.len();
        if let Some(index) = items.iter().position(|item| item.entries.len() != width) {
            return Err(Fault::Refused(matrix::ragged(index, items[index].entries.len(), width)));
        }
        Ok(Array::new(work.build(items.len(), width, |row, column| items[row].entries[column])?, Form::Plane))
    }
}

pub fn integer(number: f64) -> Outcome<isize> {
    if number.fract() == 0.0 && number.abs() < 1e9 {
        Ok(number as isize)
    } else {
        unknown("a size or index is not a whole number in range")
    }
}
