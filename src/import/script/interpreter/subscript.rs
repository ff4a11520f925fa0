//! Reading and assigning parts of an array: `A(2, :)`, `A[0, 1]`, `B[1:3]`.

use crate::import::script::values::complex;
use std::rc::Rc;

use super::expression::Parser;
use crate::import::matrix::Matrix;
use crate::import::script::Dialect;
use crate::import::script::syntax::lexer::Kind;
use crate::import::script::values::arithmetic::mismatch;
use crate::import::script::values::value::{self, Array, Form, Outcome, Value, Work, unknown};

/// A copy that takes the place of its original needs no memory, and is this much cheaper than building entries.
const COPIES_PER_UNIT: usize = 64;
const OUT_OF_RANGE: &str = "a subscript is out of range";

impl Dialect {
    pub(super) fn subscript_brackets(self) -> (&'static str, &'static str) {
        if self == Self::Matlab { ("(", ")") } else { ("[", "]") }
    }
}

/// The zero-based positions that one subscript picks.
struct Axis {
    positions: Vec<usize>,
    /// A single index, which removes its dimension in NumPy and Julia.
    is_index: bool,
}

impl Axis {
    fn all(length: usize) -> Self {
        Self { positions: (0..length).collect(), is_index: false }
    }

    fn first() -> Self {
        Self { positions: vec![0], is_index: true }
    }

    fn extent(&self) -> usize {
        self.positions.iter().max().map_or(0, |last| last + 1)
    }
}

/// The rows and columns that a pair of brackets picks.
pub struct Selection {
    rows: Axis,
    columns: Axis,
}

impl Selection {
    fn fits(&self, matrix: &Matrix) -> bool {
        self.rows.extent() <= matrix.nrows() && self.columns.extent() <= matrix.ncols()
    }

    /// The array with the selected entries replaced. Only MATLAB lets it grow.
    pub fn assign(&self, target: &Array, source: &Array, dialect: Dialect, work: &Work) -> Outcome {
        let old = &*target.entries;
        let source = &*source.entries;
        if dialect != Dialect::Matlab && !self.fits(old) {
            return unknown(OUT_OF_RANGE);
        }
        let height = self.rows.positions.len();
        let width = self.columns.positions.len();
        let is_same_vector = source.shape() == (width, height) && height.min(width) == 1;
        if source.is_empty() || source.len() != 1 && source.shape() != (height, width) && !is_same_vector {
            return mismatch(old, source);
        }
        work.charge(height.saturating_mul(width))?;
        let rows = old.nrows().max(self.rows.extent());
        let columns = old.ncols().max(self.columns.extent());
        // Beyond the workspace's reference and the caller's two, another variable keeps the old entries alive.
        let replaces_old = Rc::strong_count(&target.entries) <= 3 && self.fits(old);
        let mut new = if replaces_old {
            work.charge(old.len() / COPIES_PER_UNIT)?;
            old.clone()
        } else {
            work.build(rows, columns, |row, column| old.get((row, column)).copied().unwrap_or(0.0))?
        };
        let places =
            self.columns.positions.iter().flat_map(|&column| self.rows.positions.iter().map(move |&row| (row, column)));
        for (place, &entry) in places.zip(source.iter().cycle()) {
            new[place] = entry;
        }
        Ok(Value::with_form(new, if dialect == Dialect::Python { target.form } else { Form::Plane }))
    }
}

impl Parser<'_> {
    pub fn subscripted(&mut self, value: &Value) -> Outcome {
        let array = match value {
            Value::Array(array) => array,
            Value::List(items) if self.dialect == Dialect::Python => {
                self.expect("[")?;
                let axis = self.axis(items.len())?;
                self.expect("]")?;
                let item = axis.positions.first().filter(|_| axis.is_index).and_then(|&at| items.get(at));
                return item.cloned().map_or_else(|| unknown("this part of a list is not evaluated"), Ok);
            }
            Value::Record(fields) if self.dialect == Dialect::Python => return self.entry(fields),
            Value::Complex(complex) if complex.is_ordered => {
                let start = self.at;
                let work = self.work;
                let pick = |mut parts: Vec<Array>| {
                    self.at = start;
                    self.subscripted(&Value::Array(parts.remove(0)))?.array(work)
                };
                return complex::rearrange(std::slice::from_ref(value), pick, work);
            }
            _ => return unknown("this subscript is not evaluated"),
        };
        if self.dialect != Dialect::Python
            && matches!(self.tokens[self.at..], [_, colon, end, ..] if colon.is(":") && end.depth < colon.depth)
        {
            self.at += 3;
            return Ok(self.work.build(array.entries.len(), 1, |at, _| array.entries[at])?.into());
        }
        let selection = self.selection(array, false)?;
        // The part of a scalar takes the shape of its subscript.
        let repeats_scalar = array.is_single() && selection.columns.positions.len() != 1;
        if !selection.fits(&array.entries) || repeats_scalar {
            return unknown(OUT_OF_RANGE);
        }
        let Selection { rows, columns } = selection;
        let entry = |row: usize, column: usize| array.entries[(rows.positions[row], columns.positions[column])];
        let part = self.work.build(rows.positions.len(), columns.positions.len(), entry)?;
        Ok(Value::Array(match (self.dialect, rows.is_index, columns.is_index) {
            (_, true, true) => Array::new(part, Form::Scalar),
            (Dialect::Julia, true, false) => Array::new(part.transpose(), Form::Plane),
            (Dialect::Python, true, false) if array.form != Form::Algebraic => Array::new(part, Form::Line),
            (Dialect::Python, false, true) if array.form != Form::Algebraic => Array::new(part.transpose(), Form::Line),
            _ => {
                Array::new(part, array.form.max(if self.dialect == Dialect::Python { Form::Line } else { Form::Plane }))
            }
        }))
    }

    /// A dictionary's `['key']`.
    fn entry(&mut self, fields: &[(String, Value)]) -> Outcome {
        self.expect("[")?;
        let key = self.peek().filter(|key| key.kind == Kind::Text);
        let Some((_, value)) = key.and_then(|key| fields.iter().rfind(|(name, _)| name == key.text)) else {
            return unknown("this entry of a dictionary is not known");
        };
        self.at += 1;
        self.expect("]")?;
        Ok(value.clone())
    }

    /// Reads a pair of brackets. Linear indexing of a matrix is not followed.
    pub fn selection(&mut self, array: &Array, is_target: bool) -> Outcome<Selection> {
        let (opening, closing) = self.dialect.subscript_brackets();
        let depth = self.peek().map_or(0, |bracket| bracket.depth + 1);
        self.expect(opening)?;
        let (height, width) = array.entries.shape();
        self.work.charge(height + width)?;
        let python = self.dialect == Dialect::Python;
        let selection = if self.has_comma(depth) && !(python && array.form < Form::Plane) {
            let rows = self.axis(height)?;
            self.expect(",")?;
            Selection { rows, columns: self.axis(width)? }
        } else if python && array.form >= Form::Plane {
            let rows = self.axis(height)?;
            // NumPy's `A[0][1] = x` writes through to A.
            let is_chained = is_target
                && rows.is_index
                && array.form == Form::Plane
                && self.tokens.get(self.at + 1).is_some_and(|next| next.is("["));
            if is_chained {
                self.expect("]")?;
                self.expect("[")?;
            }
            Selection { rows, columns: if is_chained { self.axis(width)? } else { Axis::all(width) } }
        } else if height == 1 && (self.dialect != Dialect::Julia || is_target) {
            Selection { rows: Axis::first(), columns: self.axis(width)? }
        } else if width == 1 {
            Selection { rows: self.axis(height)?, columns: Axis::first() }
        } else {
            return unknown("a single subscript on a matrix is not evaluated");
        };
        self.expect(closing).map(|()| selection)
    }

    fn axis(&mut self, length: usize) -> Outcome<Axis> {
        if self.dialect == Dialect::Python {
            return self.slice(length);
        }
        if self.eat(":") {
            // On an empty array, a colon takes its length from what is assigned.
            return if length == 0 {
                unknown("a colon on an empty array is not evaluated")
            } else {
                Ok(Axis::all(length))
            };
        }
        let outer = self.end.replace(length);
        let indices = self.expression()?.array(self.work)?;
        self.end = outer;
        self.work.charge(indices.entries.len())?;
        if indices.entries.nrows().min(indices.entries.ncols()) > 1 {
            return unknown("a matrix as a subscript is not evaluated");
        }
        let position = |&index: &f64| usize::try_from(value::integer(index)? - 1).or_else(|_| unknown(OUT_OF_RANGE));
        Ok(Axis {
            positions: indices.entries.iter().map(position).collect::<Outcome<_>>()?,
            is_index: indices.form == Form::Scalar,
        })
    }

    /// Python's `i` or `start:stop`, either of which counts from the end when negative.
    fn slice(&mut self, length: usize) -> Outcome<Axis> {
        self.work.charge(length)?;
        let bound = |parser: &mut Self| -> Outcome<Option<isize>> {
            if parser.sees(&[":", ",", "]"]) {
                return Ok(None);
            }
            let index = parser.expression()?;
            // An array as an index keeps a dimension that a number removes.
            if !matches!(&index, Value::Array(array) if array.form == Form::Scalar) {
                return index.wrong_type("this index is not evaluated");
            }
            let index = index.integer()?;
            Ok(Some(if index < 0 { index + length as isize } else { index }))
        };
        let start = bound(self)?;
        if !self.eat(":") {
            let index = start.and_then(|index| usize::try_from(index).ok());
            return index
                .map_or_else(|| unknown(OUT_OF_RANGE), |index| Ok(Axis { positions: vec![index], is_index: true }));
        }
        let clamp = |index: isize| index.clamp(0, length as isize) as usize;
        Ok(Axis { positions: (start.map_or(0, clamp)..bound(self)?.map_or(length, clamp)).collect(), is_index: false })
    }
}
