//! What an expression can evaluate to, and why it may not.

use std::cell::Cell;
use std::rc::Rc;

use crate::control::ControlError;
use crate::import::found::{Model, Source};
use crate::import::limits;
use crate::import::matrix::{self, Matrix};

#[derive(Clone, Debug)]
pub enum Fault {
    /// The variable is skipped, for this reason.
    Unknown(String),
    /// The value comes from a design call whose result differs between toolboxes. The project makes that design anew.
    Designed,
    /// The source is past a limit, and is refused.
    Refused(String),
}

pub type Outcome<T = Value> = Result<T, Fault>;

impl Fault {
    pub fn into_cause(self) -> String {
        match self {
            Self::Unknown(cause) | Self::Refused(cause) => cause,
            Self::Designed => "it depends on a result of an earlier design that is not computed".into(),
        }
    }
}

impl From<ControlError> for Fault {
    fn from(error: ControlError) -> Self {
        Self::Unknown(error.to_string())
    }
}

pub fn unknown<T>(reason: impl Into<String>) -> Outcome<T> {
    Err(Fault::Unknown(reason.into()))
}

/// Turns the failure of one value into an unknown value, so that those around it are still read.
pub fn or_unknown(outcome: Outcome) -> Outcome {
    match outcome {
        Err(fault @ (Fault::Unknown(_) | Fault::Designed)) => Ok(Value::Unknown(fault)),
        other => other,
    }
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

    /// For a factorisation or an exponential of a square matrix of this size.
    pub fn charge_cubic(&self, size: usize) -> Outcome<()> {
        self.charge(256 + size.saturating_pow(3) / 4)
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
    /// Two-dimensional.
    Plane,
    /// `numpy.matrix`, for which `*` is the matrix product.
    Algebraic,
}

/// How an array came about, as far as that tells its role.
#[derive(Clone, Debug)]
pub enum History {
    Computed,
    Variable,
    /// A variable's transpose, like the `A'` that makes `place` design an observer.
    Transposed,
    /// A number inside `numpy.array`, which can be changed in place.
    Boxed,
    /// A square product, like the `B*K` of a closed loop.
    Product(Rc<[Operand; 2]>),
}

#[derive(Clone, Debug)]
pub struct Array {
    pub entries: Rc<Matrix>,
    pub form: Form,
    pub history: History,
}

impl Array {
    pub fn new(entries: Matrix, form: Form) -> Self {
        Self { entries: Rc::new(entries), form, history: History::Computed }
    }

    pub fn is_single(&self) -> bool {
        self.entries.len() == 1
    }

    pub fn is_finite(&self) -> bool {
        self.entries.iter().all(|entry| entry.is_finite())
    }

    pub fn is_vector(&self) -> bool {
        self.entries.nrows().min(self.entries.ncols()) <= 1
    }

    pub fn transposed(&self, work: &Work) -> Outcome<Self> {
        work.charge(self.entries.len())?;
        let flipped =
            if self.form < Form::Plane { self.clone() } else { Self::new(self.entries.transpose(), self.form) };
        let history = match self.history {
            History::Variable => History::Transposed,
            History::Transposed => History::Variable,
            History::Boxed => History::Boxed,
            History::Computed | History::Product(_) => History::Computed,
        };
        Ok(Self { history, ..flipped })
    }
}

/// A complex array, as two real ones of one shape. Whatever only moves entries about is done to each of them.
#[derive(Clone, Debug)]
pub struct Complex {
    pub real: Array,
    pub imaginary: Array,
    /// False for the results of `eig` and `roots`, whose order differs between programs. These stay of this type even
    /// if they are real, so that they never become a matrix.
    pub is_ordered: bool,
}

/// A linear system as a script holds it.
#[derive(Clone, Debug)]
pub struct System {
    /// The model, or why the dynamics of this connection are not worked out.
    pub model: Result<Model, String>,
    /// The systems of which it is the series connection, if it is one.
    pub factors: Vec<Model>,
    pub is_named: bool,
    /// A closed loop, or a building block such as `s`, is no plant unless a design uses it as one.
    pub may_be_plant: bool,
}

#[derive(Clone, Debug)]
pub enum Value {
    Array(Array),
    Complex(Rc<Complex>),
    /// A multiple of Julia's `I`, which takes its size from its use.
    Scaling(f64),
    /// A Python list, a tuple, or a function's several results. It is no array: `2 * [1, 0]` repeats it.
    List(Rc<Vec<Value>>),
    Text(Rc<str>),
    /// A cell array of strings.
    Labels(Rc<Vec<String>>),
    /// A struct or dictionary, on its way into or out of the workspace, which keeps each field under a dotted name.
    Record(Rc<Vec<(String, Value)>>),
    System(Rc<System>),
    /// Using it fails with this fault.
    Unknown(Fault),
}

/// A value with the text that gave it.
#[derive(Clone, Debug)]
pub struct Operand {
    pub value: Value,
    pub source: Source,
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::with_form(matrix::scalar(number), Form::Scalar)
    }
}

impl From<Matrix> for Value {
    fn from(entries: Matrix) -> Self {
        Self::with_form(entries, Form::Plane)
    }
}

impl From<Complex> for Value {
    fn from(complex: Complex) -> Self {
        let is_real = complex.imaginary.entries.iter().all(|entry| *entry == 0.0);
        if is_real && (complex.is_ordered || complex.real.is_single()) {
            Self::Array(complex.real)
        } else {
            Self::Complex(Rc::new(complex))
        }
    }
}

impl From<System> for Value {
    fn from(system: System) -> Self {
        Self::System(Rc::new(system))
    }
}

impl From<Model> for System {
    fn from(model: Model) -> Self {
        Self { model: Ok(model), factors: Vec::new(), is_named: false, may_be_plant: true }
    }
}

impl System {
    pub fn model(&self) -> Outcome<&Model> {
        self.model.as_ref().map_err(|reason| Fault::Unknown(reason.clone()))
    }

    /// The cost of a copy.
    pub fn size(&self) -> usize {
        self.model.iter().chain(&self.factors).map(Model::size).sum()
    }
}

impl Value {
    pub fn with_form(entries: Matrix, form: Form) -> Self {
        Self::Array(Array::new(entries, form))
    }

    pub fn skipped(reason: impl Into<String>) -> Self {
        Self::Unknown(Fault::Unknown(reason.into()))
    }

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

    pub fn known(self) -> Outcome {
        match self {
            Self::Unknown(fault) => Err(fault),
            known => Ok(known),
        }
    }

    /// The fault of using this value where another kind is needed.
    pub fn wrong_type<T>(&self, need: &str) -> Outcome<T> {
        match self {
            Self::Unknown(fault) => Err(fault.clone()),
            Self::Complex(complex) if complex.imaginary.entries.iter().any(|entry| *entry != 0.0) => {
                unknown(matrix::COMPLEX)
            }
            Self::Complex(_) => unknown("it is a list of roots, whose order is not known"),
            _ => unknown(need),
        }
    }

    pub fn scalar(&self) -> Outcome<f64> {
        match self {
            Self::Array(array) if array.is_single() => Ok(array.entries[0]),
            _ => self.wrong_type("a single number is needed"),
        }
    }

    /// A size or an index.
    pub fn integer(&self) -> Outcome<isize> {
        integer(self.scalar()?)
    }

    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn system(&self) -> Outcome<&System> {
        match self {
            Self::System(system) => Ok(system),
            _ => self.wrong_type("a model is needed"),
        }
    }

    /// The entries of a row or a column.
    pub fn vector(&self, work: &Work) -> Outcome<Vec<f64>> {
        let array = self.array(work)?;
        work.charge(array.entries.len())?;
        if array.is_vector() { Ok(array.entries.as_slice().to_vec()) } else { unknown("a vector is needed") }
    }

    /// The value as `numpy.array` would see it.
    pub fn array(&self, work: &Work) -> Outcome<Array> {
        let items = match self {
            Self::Array(array) => return Ok(array.clone()),
            Self::List(items) => items.iter().map(|item| item.array(work)).collect::<Outcome<Vec<_>>>()?,
            _ => return self.wrong_type(matrix::NOT_NUMERIC),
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
            return unknown(matrix::ragged(index, items[index].entries.len(), width));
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
