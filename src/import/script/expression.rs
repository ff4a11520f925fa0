//! Evaluates the tokens of one expression, by recursive descent.

use super::functions::{self, Call};
use super::lexer::{Kind, Token};
use super::value::{Array, Form, Outcome, Value, Work, unknown};
use super::workspace::Workspace;
use super::{Dialect, arithmetic};
use crate::import::number::{self, excerpt};
use crate::import::{limits, matrix};

const SUMS: &[&str] = &["+", "-", ".+", ".-"];
const PRODUCTS: &[&str] = &["*", "/", "\\", ".*", "./", "@", "×", "·"];
const POWERS: &[&str] = &["^", ".^", "**"];

pub fn evaluate(tokens: &[Token], dialect: Dialect, workspace: &Workspace) -> Outcome {
    let mut parser = Parser::new(tokens, dialect, workspace);
    let value = parser.tuple()?;
    if parser.peek().is_some() { parser.unexpected() } else { Ok(value) }
}

pub struct Parser<'a> {
    pub tokens: &'a [Token<'a>],
    pub at: usize,
    pub dialect: Dialect,
    pub work: &'a Work,
    workspace: &'a Workspace,
    /// The bracket depth at which a blank separates elements, as it does directly inside `[1 -2]`.
    pub blank_separates_at: Option<usize>,
    /// What `end` stands for in the subscript being read.
    pub end: Option<usize>,
    recursion: usize,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a [Token<'a>], dialect: Dialect, workspace: &'a Workspace) -> Self {
        Self {
            tokens,
            at: 0,
            dialect,
            work: &workspace.work,
            workspace,
            blank_separates_at: None,
            end: None,
            recursion: 0,
        }
    }

    pub fn peek(&self) -> Option<&'a Token<'a>> {
        self.tokens.get(self.at)
    }

    pub fn sees(&self, symbols: &[&str]) -> bool {
        self.peek().is_some_and(|token| token.is_any(symbols))
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.sees(&[symbol]);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, symbol: &str) -> Outcome<()> {
        if self.eat(symbol) { Ok(()) } else { self.unexpected() }
    }

    pub fn unexpected<T>(&self) -> Outcome<T> {
        match self.peek() {
            Some(token) => unknown(format!("`{}` is not expected there", excerpt(token.text))),
            None => unknown("the expression ends too early"),
        }
    }

    /// Whether the blank before the next token could make it the start of another element.
    fn at_blank(&self) -> bool {
        self.peek().is_some_and(|token| token.spaced && Some(token.depth) == self.blank_separates_at)
    }

    fn operator(&mut self, operators: &[&str]) -> Option<&'a str> {
        let token = self.peek().filter(|token| token.is_any(operators))?;
        let is_sign = token.is_any(&["+", "-"])
            && self.at_blank()
            && self.tokens.get(self.at + 1).is_some_and(|next| !next.spaced);
        self.at += usize::from(!is_sign);
        (!is_sign).then_some(token.text)
    }

    fn apply(&self, operator: &str, left: &Value, right: &Value) -> Outcome {
        arithmetic::apply(operator, left, right, self.dialect, self.work)
    }

    fn tuple(&mut self) -> Outcome {
        let mut items = vec![self.expression()?];
        if self.dialect == Dialect::Matlab || !self.sees(&[","]) {
            return Ok(items.swap_remove(0));
        }
        while self.eat(",") && self.peek().is_some_and(|next| !next.is(")")) {
            items.push(self.expression()?);
        }
        Value::list(items, self.work)
    }

    /// A sum, or a range of them: `first:last` or `first:step:last`.
    pub fn expression(&mut self) -> Outcome {
        let first = self.sum()?;
        if self.dialect == Dialect::Python || !self.eat(":") {
            return Ok(first);
        }
        let first = first.scalar()?;
        let second = self.sum()?.scalar()?;
        let (step, last) = if self.eat(":") { (second, self.sum()?.scalar()?) } else { (1.0, second) };
        // The slack lets 0:0.1:0.3 reach its end, as it does in MATLAB and Julia.
        let count = ((last - first) / step * (1.0 + 4.0 * f64::EPSILON) + 1.0).floor() as usize;
        let (rows, columns) = if self.dialect == Dialect::Julia { (count, 1) } else { (1, count) };
        Ok(self.work.build(rows, columns, |row, column| first + step * (row + column) as f64)?.into())
    }

    fn sum(&mut self) -> Outcome {
        self.chain(SUMS, |parser| parser.chain(PRODUCTS, Self::factor))
    }

    fn chain(&mut self, operators: &[&str], operand: fn(&mut Self) -> Outcome) -> Outcome {
        let mut value = operand(self)?;
        while let Some(operator) = self.operator(operators) {
            let right = operand(self)?;
            value = self.apply(operator, &value, &right)?;
        }
        Ok(value)
    }

    fn factor(&mut self) -> Outcome {
        self.signed(Self::power)
    }

    /// Every recursion passes through here, so this is where it is bounded.
    fn signed(&mut self, operand: fn(&mut Self) -> Outcome) -> Outcome {
        if self.recursion > limits::NESTING {
            return unknown("the expression is nested too deeply");
        }
        let mut negative = false;
        while self.sees(&["+", "-"]) {
            negative ^= self.sees(&["-"]);
            self.at += 1;
        }
        self.recursion += 1;
        let value = operand(self)?;
        self.recursion -= 1;
        if negative { self.apply("*", &Value::from(-1.0), &value) } else { Ok(value) }
    }

    /// MATLAB takes powers and transposes from left to right; Python and Julia take powers from the right.
    fn power(&mut self) -> Outcome {
        let mut value = self.operand()?;
        loop {
            if self.eat("'") || self.eat(".'") {
                value = Value::Array(value.array(self.work)?.transposed(self.work)?);
            } else if let Some(operator) = self.operator(POWERS) {
                let exponent =
                    self.signed(if self.dialect == Dialect::Matlab { Self::operand } else { Self::power })?;
                value = self.apply(operator, &value, &exponent)?;
            } else {
                return Ok(value);
            }
        }
    }

    /// A literal or a name, with its subscripts and members.
    fn operand(&mut self) -> Outcome {
        let mut value = self.atom()?;
        loop {
            if self.sees(&[self.dialect.subscript_brackets().0]) && !self.at_blank() {
                value = self.subscripted(&value)?;
            } else if self.dialect == Dialect::Python && self.eat(".") {
                let Some(members) = self.peek().and_then(Token::name) else { return self.unexpected() };
                self.at += 1;
                value = self.members(value, members)?;
            } else {
                return Ok(value);
            }
        }
    }

    fn atom(&mut self) -> Outcome {
        let Some(token) = self.peek().filter(|token| token.kind != Kind::Symbol || token.is_any(&["(", "[", "{"]))
        else {
            return self.unexpected();
        };
        self.at += 1;
        match token.kind {
            Kind::Number => self.number(token),
            Kind::Imaginary => unknown(matrix::COMPLEX),
            Kind::Text => Ok(Value::Text(token.text.into())),
            Kind::Name => self.named(token.text),
            Kind::Symbol if token.is("(") => {
                let value = self.tuple()?;
                self.expect(")").map(|()| value)
            }
            Kind::Symbol => self.literal(token),
        }
    }

    fn number(&mut self, token: &Token) -> Outcome {
        let parsed = number::parse(token.text).or_else(|| number::parse(&token.text.replace('_', "")));
        let number = parsed.map_or_else(|| unknown(format!("`{}` is not a number", excerpt(token.text))), Ok)?.into();
        // Julia's `2π` is a product, and binds tighter than `/`.
        if self.dialect == Dialect::Julia && self.peek().is_some_and(|next| !next.spaced && next.kind == Kind::Name) {
            let factor = self.factor()?;
            return self.apply("*", &number, &factor);
        }
        Ok(number)
    }

    fn named(&mut self, name: &'a str) -> Outcome {
        if let Some((value, members)) = self.workspace.look_up(name)? {
            return if members.is_empty() { Ok(value) } else { self.members(value, members) };
        }
        if let ("end", Some(end)) = (name, self.end) {
            return Ok((end as f64).into());
        }
        let is_called = self.sees(&["("]) && !self.at_blank();
        match (functions::find(name, self.dialect), functions::constant(name, self.dialect)) {
            (Some(function), _) if is_called => function(&self.call(name, None)?),
            (_, Some(constant)) if !is_called => constant,
            _ if is_called => unknown(format!("`{}(…)` is not evaluated, since scripts are never run", excerpt(name))),
            _ => unknown(format!("`{}` is not defined", excerpt(name))),
        }
    }

    /// Applies `T`, `copy()` or `reshape(…)` to an array, or takes a model's `A`.
    fn members(&mut self, mut value: Value, members: &'a str) -> Outcome {
        let mut members = members.split('.').peekable();
        while let Some(member) = members.next() {
            let is_called = members.peek().is_none() && self.sees(&["("]);
            value = match (&value, functions::method(member)) {
                (Value::Model(model), _) => model.part(member)?,
                (Value::Array(array), _) if member == "T" => Value::Array(array.transposed(self.work)?),
                (Value::Array(Array { entries, form }), _) if member == "shape" && *form >= Form::Line => {
                    let sizes = [entries.nrows(), entries.ncols()].map(|size| Value::from(size as f64));
                    Value::list(sizes[usize::from(*form == Form::Line)..].to_vec(), self.work)?
                }
                (Value::Array(_), Some(method)) if is_called => method(&self.call(member, Some(value.clone()))?)?,
                _ => return unknown(format!("`.{}` is not evaluated", excerpt(member))),
            };
        }
        Ok(value)
    }

    fn call(&mut self, name: &'a str, receiver: Option<Value>) -> Outcome<Call<'a>> {
        let name = name.rsplit('.').next().unwrap_or(name);
        let mut call = Call {
            name,
            arguments: Vec::from_iter(receiver),
            keywords: Vec::new(),
            dialect: self.dialect,
            work: self.work,
        };
        self.expect("(")?;
        while !self.eat(")") {
            match &self.tokens[self.at..] {
                [keyword, equals, ..] if keyword.kind == Kind::Name && equals.is("=") => {
                    self.at += 2;
                    call.keywords.push((keyword.text, self.expression()?));
                }
                _ => call.arguments.push(self.expression()?),
            }
            if !self.sees(&[")"]) {
                self.expect(",")?;
            }
        }
        Ok(call)
    }
}
