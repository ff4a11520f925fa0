//! Bracketed literals: matrices, lists, printed NumPy arrays and dictionaries.

use std::rc::Rc;

use super::expression::Parser;
use crate::import::number::excerpt;
use crate::import::script::Dialect;
use crate::import::script::syntax::lexer::{Kind, Token};
use crate::import::script::values::arithmetic::{Direction, concatenate};
use crate::import::script::values::complex;
use crate::import::script::values::value::{Array, Form, Outcome, Value, unknown};

impl Parser<'_> {
    /// Reads on from just after the `opening` bracket.
    pub fn literal(&mut self, opening: &Token) -> Outcome {
        let depth = opening.depth + 1;
        let outer = self.blank_separates_at;
        let value = match (self.dialect, opening.text) {
            (Dialect::Python, "[") => self.list(depth),
            (Dialect::Python, _) => self.dictionary(),
            (_, "[") => self.matrix(depth),
            _ => self.labels(),
        };
        self.blank_separates_at = outer;
        value
    }

    /// Whether a comma separates the elements of the bracket at this depth.
    pub fn has_comma(&self, depth: usize) -> bool {
        let mut inside = self.tokens[self.at..].iter().take_while(|token| token.depth >= depth);
        inside.any(|token| token.depth == depth && token.is(","))
    }

    fn matrix(&mut self, depth: usize) -> Outcome {
        // Julia's `[1, 2]` is a column, within which blanks and line ends mean nothing.
        let is_vector = self.dialect == Dialect::Julia && self.has_comma(depth);
        self.blank_separates_at = Some(depth).filter(|_| !is_vector);
        let mut rows: Vec<Value> = Vec::new();
        let mut row: Vec<Value> = Vec::new();
        loop {
            let is_last = self.eat("]");
            if is_last || self.eat("\n") || self.eat(";") || is_vector && self.eat(",") {
                if !row.is_empty() {
                    rows.push(self.joined(&row, Direction::Across)?);
                    row.clear();
                }
                if is_last {
                    return self.joined(&rows, Direction::Down);
                }
                continue;
            }
            let is_separated = row.is_empty() || self.eat(",") || self.peek().is_some_and(|next| next.spaced);
            if self.sees(&["]", ";", "\n"]) {
                continue;
            }
            let after_double_semicolon = self.tokens[..self.at].iter().rev().take(2).all(|token| token.is(";"));
            if !is_separated || self.dialect == Dialect::Julia && after_double_semicolon {
                return self.unexpected();
            }
            let element = self.expression()?;
            let element = if complex::is_complex(&element) { element } else { Value::Array(element.array(self.work)?) };
            if is_vector && matches!(&element, Value::Array(array) if !array.is_single()) {
                return unknown("it is a vector of arrays");
            }
            row.push(element);
            if self.sees_decimal_comma() {
                return unknown("a comma between digits may be a decimal comma; use a decimal point");
            }
        }
    }

    fn joined(&self, blocks: &[Value], direction: Direction) -> Outcome {
        let join = |blocks: Vec<Array>| Ok(Array::new(concatenate(&blocks, direction, self.work)?, Form::Plane));
        complex::rearrange(blocks, join, self.work)
    }

    /// `[0,01 1]`: nobody types a leading zero after a separating comma, nor mixes tight commas with blanks.
    fn sees_decimal_comma(&self) -> bool {
        let is_integer =
            |token: &Token| token.kind == Kind::Number && token.text.bytes().all(|byte| byte.is_ascii_digit());
        let [whole, comma, fraction, next, ..] = &self.tokens[self.at - 1..] else { return false };
        let leading_zero = fraction.text.len() > 1 && fraction.text.starts_with('0');
        let blank_follows = next.spaced && next.kind == Kind::Number && next.line == fraction.line;
        is_integer(whole)
            && comma.is(",")
            && is_integer(fraction)
            && !fraction.spaced
            && (leading_zero || blank_follows)
    }

    /// A list in source has commas; one that NumPy printed has only numbers, or only lists, between blanks.
    fn list(&mut self, depth: usize) -> Outcome {
        let inside = self.tokens[self.at..].iter().take_while(|token| token.depth >= depth);
        let mut own = inside.filter(|token| token.depth == depth);
        let is_printed = !self.interpreter.context.is_program
            && own.all(|token| {
                matches!(token.kind, Kind::Number | Kind::Imaginary)
                    || token.is_any(&["+", "-", "[", "]"])
                    || matches!(token.text, "nan" | "inf")
            });
        self.blank_separates_at = Some(depth).filter(|_| is_printed);
        let mut items = Vec::new();
        while !self.eat("]") {
            items.push(self.expression()?);
            let is_separated =
                self.sees(&["]"]) || self.eat(",") || is_printed && self.peek().is_some_and(|next| next.spaced);
            if !is_separated {
                return self.unexpected();
            }
        }
        Value::list(items, self.work)
    }

    /// A cell array is read only if it holds nothing but strings.
    fn labels(&mut self) -> Outcome {
        let mut labels = Vec::new();
        while !self.eat("}") {
            match self.peek() {
                Some(label) if label.kind == Kind::Text => labels.push(excerpt(label.text)),
                Some(separator) if separator.is_any(&[",", ";", "\n"]) => {}
                _ => return unknown("it is a cell array"),
            }
            self.at += 1;
        }
        self.work.charge(16 * labels.len())?;
        Ok(Value::Labels(Rc::new(labels)))
    }

    fn dictionary(&mut self) -> Outcome {
        let mut fields = Vec::new();
        while !self.eat("}") {
            let Some(key) = self.peek().filter(|key| key.kind == Kind::Text) else { return self.unexpected() };
            self.at += 1;
            self.expect(":")?;
            fields.push((key.text.to_owned(), self.item()?));
            if !self.sees(&["}"]) {
                self.expect(",")?;
            }
        }
        Ok(Value::Record(Rc::new(fields)))
    }
}
