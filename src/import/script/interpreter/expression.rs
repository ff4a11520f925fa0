//! Evaluates the tokens of one expression, by recursive descent.

use super::statement::Interpreter;
use crate::control::Pole;
use crate::import::found::Source;
use crate::import::number::{self, excerpt};
use crate::import::script::Dialect;
use crate::import::script::builtins::systems;
use crate::import::script::syntax::lexer::{ELISION, Kind, Token};
use crate::import::script::values::value::{Array, Form, Operand, Outcome, Value, Work, or_unknown, unknown};
use crate::import::script::values::{arithmetic, complex};
use crate::import::{limits, matrix};

const SUMS: &[&str] = &["+", "-", ".+", ".-"];
const PRODUCTS: &[&str] = &["*", "/", "\\", ".*", "./", "@", "×", "·"];
const POWERS: &[&str] = &["^", ".^", "**"];

pub struct Parser<'a> {
    pub tokens: &'a [Token<'a>],
    pub at: usize,
    pub dialect: Dialect,
    pub work: &'a Work,
    pub interpreter: &'a Interpreter<'a>,
    /// The bracket depth at which a blank separates elements, as it does directly inside `[1 -2]`.
    pub blank_separates_at: Option<usize>,
    /// What `end` stands for in the subscript being read.
    pub end: Option<usize>,
    /// How many results the statement takes, if the whole expression is one call.
    pub results: usize,
    recursion: usize,
}

/// The tokens as they were written, cut short for a message.
pub fn spelling(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens.iter().take(64) {
        if token.spaced && !text.is_empty() {
            text.push(' ');
        }
        match token.kind {
            Kind::Text => text += &format!("'{}'", excerpt(token.text)),
            _ if token.is("\n") => text.push(';'),
            _ => text += &excerpt(token.text),
        }
    }
    excerpt(&text)
}

/// The text of these tokens, on the line of the first.
pub fn source_of(tokens: &[Token]) -> Source {
    Source::at(tokens[0].line, spelling(tokens))
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a [Token<'a>], interpreter: &'a Interpreter<'a>) -> Self {
        Self {
            tokens,
            at: 0,
            dialect: interpreter.context.dialect,
            work: &interpreter.context.work,
            interpreter,
            blank_separates_at: None,
            end: None,
            results: 1,
            recursion: 0,
        }
    }

    /// The value of all the tokens.
    pub fn whole(mut self) -> Outcome {
        let value = self.tuple()?;
        if self.peek().is_some() { self.unexpected() } else { Ok(value) }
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
        if self.tokens[self.at..].iter().take(64).any(|token| token.is(ELISION)) {
            return unknown(matrix::ELIDED);
        }
        match self.peek() {
            Some(token) => unknown(format!("`{}` is not expected there", excerpt(token.text))),
            None => unknown("the expression ends too early"),
        }
    }

    /// Whether the blank before the next token could make it the start of another element.
    pub fn at_blank(&self) -> bool {
        self.peek().is_some_and(|token| token.spaced && Some(token.depth) == self.blank_separates_at)
    }

    /// The text of these tokens, with the line that set the variable if they name one, and else their own.
    pub fn source(&self, span: std::ops::Range<usize>) -> Source {
        let tokens = &self.tokens[span];
        let workspace = &self.interpreter.workspace;
        let name = match tokens {
            [name] => name.name(),
            [name, mark] if mark.is_any(&["'", ".'"]) => name.name(),
            _ => None,
        };
        let variable = name.and_then(|name| workspace.get(workspace.owner(name)?));
        let line = variable.map(|variable| variable.line).or(tokens.first().map(|first| first.line));
        Source { text: spelling(tokens), line }
    }

    /// One item of a list of arguments or a tuple. If it cannot be evaluated it is unknown, and the next is still read.
    pub fn item(&mut self) -> Outcome {
        let Some(first) = self.peek() else { return self.unexpected() };
        let ends_item =
            |token: &Token| token.depth < first.depth || token.depth == first.depth && token.is_any(&[",", ";"]);
        let length = self.tokens[self.at..].iter().take_while(|token| !ends_item(token)).count();
        self.work.charge(length / 8)?;
        let mut inner = Self { tokens: &self.tokens[..self.at + length], blank_separates_at: None, ..*self };
        inner.results = if inner.tokens.len() == self.tokens.len() { self.results } else { 1 };
        self.at += length;
        let value = inner.expression();
        or_unknown(if value.is_ok() && inner.peek().is_some() { inner.unexpected() } else { value })
    }

    fn operator(&mut self, operators: &[&str]) -> Option<&'a str> {
        let token = self.peek().filter(|token| token.is_any(operators))?;
        let is_tight_after = self.tokens.get(self.at + 1).is_some_and(|next| !next.spaced);
        if token.is_any(&["+", "-"]) && self.at_blank() && is_tight_after {
            return None;
        }
        self.at += 1;
        Some(token.text)
    }

    /// Applies the operator at `middle` to the operand that starts at `start` and the one that has just been read.
    fn combine(&self, start: usize, middle: usize, left: Value, right: Value) -> Outcome {
        let operator = self.tokens[middle].text;
        let has_system = matches!(left, Value::System(_)) || matches!(right, Value::System(_));
        let operands = |left, right| {
            let left = Operand { value: left, source: self.source(start..middle) };
            [left, Operand { value: right, source: self.source(middle + 1..self.at) }]
        };
        if has_system {
            let operands = operands(left, right);
            let source = self.source(start..self.at);
            if operator == "/"
                && let Some(closed) = systems::loop_by_division(&operands, &source, self.interpreter.context)?
            {
                return Ok(closed);
            }
            return systems::combine(operator, &operands, source, self.work);
        }
        let result = arithmetic::apply(operator, &left, &right, self.dialect, self.work)?;
        let Value::Array(array) = &result else { return Ok(result) };
        if array.is_single() || !array.entries.is_square() {
            return Ok(result);
        }
        match operator {
            "*" | "@" => Ok(systems::with_factors(array, operands(left, right))),
            "+" | "-" => {
                let context = self.interpreter.context;
                systems::note_closed_loop(operator, &operands(left, right), self.source(start..self.at), context)?;
                Ok(result)
            }
            _ => Ok(result),
        }
    }

    fn tuple(&mut self) -> Outcome {
        let depth = self.peek().map_or(0, |first| first.depth);
        if self.dialect == Dialect::Matlab || !self.has_comma(depth) {
            return self.expression();
        }
        let mut items = vec![self.item()?];
        while self.eat(",") && self.peek().is_some_and(|next| !next.is(")")) {
            items.push(self.item()?);
        }
        Value::list(items, self.work)
    }

    /// A sum, or a range of them: `first:last` or `first:step:last`.
    pub fn expression(&mut self) -> Outcome {
        let first = self.sum()?;
        if self.dialect == Dialect::Python || !self.eat(":") {
            return Ok(first);
        }
        let second = self.sum()?.scalar()?;
        let (step, last) = if self.eat(":") { (second, self.sum()?.scalar()?) } else { (1.0, second) };
        let row = arithmetic::range(first.scalar()?, step, last, self.work)?;
        Ok(if self.dialect == Dialect::Julia { row.transpose() } else { row }.into())
    }

    fn sum(&mut self) -> Outcome {
        self.chain(SUMS, |parser| parser.chain(PRODUCTS, Self::factor))
    }

    fn chain(&mut self, operators: &[&str], operand: fn(&mut Self) -> Outcome) -> Outcome {
        let start = self.at;
        let mut value = operand(self)?;
        while self.operator(operators).is_some() {
            let middle = self.at - 1;
            let right = operand(self)?;
            value = self.combine(start, middle, value, right)?;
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
        let start = self.at;
        self.recursion += 1;
        let value = operand(self)?;
        self.recursion -= 1;
        if negative { self.scaled(-1.0, value, start) } else { Ok(value) }
    }

    /// A multiple of the value that starts at this token and has just been read.
    fn scaled(&self, factor: f64, value: Value, start: usize) -> Outcome {
        if !matches!(value, Value::System(_)) {
            return arithmetic::apply("*", &factor.into(), &value, self.dialect, self.work);
        }
        let source = self.source(start..self.at);
        let factor = Operand { value: factor.into(), source: Source { text: factor.to_string(), line: source.line } };
        systems::combine("*", &[factor, Operand { value, source: source.clone() }], source, self.work)
    }

    /// MATLAB takes powers and transposes from left to right; Python and Julia take powers from the right.
    fn power(&mut self) -> Outcome {
        let start = self.at;
        let mut value = self.operand()?;
        loop {
            if self.eat("'") {
                value = self.transposed(&value, |z| z.conj())?;
            } else if self.eat(".'") {
                value = self.transposed(&value, |z| z)?;
            } else if self.operator(POWERS).is_some() {
                let middle = self.at - 1;
                let exponent =
                    self.signed(if self.dialect == Dialect::Matlab { Self::operand } else { Self::power })?;
                value = self.combine(start, middle, value, exponent)?;
            } else {
                return Ok(value);
            }
        }
    }

    fn transposed(&self, value: &Value, on_complex: fn(Pole) -> Pole) -> Outcome {
        let value = if complex::is_complex(value) { &complex::map(value, on_complex, self.work)? } else { value };
        let flip = |mut arrays: Vec<Array>| {
            // A paste that mixes Python's lists with MATLAB's `[0 3]'` means a column.
            if arrays[0].form == Form::Line {
                arrays[0].form = Form::Plane;
            }
            arrays[0].transposed(self.work)
        };
        complex::rearrange(std::slice::from_ref(value), flip, self.work)
    }

    /// A literal or a name, with its subscripts and members.
    fn operand(&mut self) -> Outcome {
        let start = self.at;
        let mut value = self.atom()?;
        loop {
            if self.sees(&[self.dialect.subscript_brackets().0]) && !self.at_blank() {
                value = self.subscripted(&value)?.known()?;
            } else if self.dialect == Dialect::Python && self.eat(".") {
                let Some(members) = self.peek().and_then(Token::name) else { return self.unexpected() };
                self.at += 1;
                value = self.members(value, members, start)?;
            } else {
                return Ok(value);
            }
        }
    }

    fn atom(&mut self) -> Outcome {
        let Some(token) = self.peek() else { return self.unexpected() };
        let symbol = self.tokens.get(self.at + 1).and_then(Token::name);
        if let Some(symbol) = symbol.filter(|_| token.is(":") && self.dialect == Dialect::Julia) {
            self.at += 2;
            return Ok(Value::Text(symbol.into()));
        }
        if token.kind == Kind::Symbol && !token.is_any(&["(", "[", "{"]) {
            return self.unexpected();
        }
        self.at += 1;
        match token.kind {
            Kind::Number => self.number(token),
            Kind::Imaginary => {
                let digits = token.text.trim_end_matches(['i', 'j', 'J', 'm']);
                Ok(complex::number(Pole::new(0.0, literal_value(digits)?)))
            }
            Kind::Text => Ok(Value::Text(token.text.into())),
            Kind::Name => self.named(token),
            Kind::Symbol if token.is("(") => {
                let value = self.tuple()?;
                self.expect(")")?;
                Ok(value)
            }
            Kind::Symbol => self.literal(token),
        }
    }

    fn number(&mut self, token: &Token) -> Outcome {
        let number = literal_value(token.text)?;
        // Julia's `2π` is a product, and binds tighter than `/`.
        let is_factor = |next: &Token| !next.spaced && (next.kind == Kind::Name || next.is("("));
        if self.dialect == Dialect::Julia && self.peek().is_some_and(is_factor) {
            let start = self.at;
            let factor = self.factor()?;
            return self.scaled(number, factor, start);
        }
        Ok(number.into())
    }
}

fn literal_value(text: &str) -> Outcome<f64> {
    // Julia writes a single-precision exponent with an f.
    let single = || text.replace('f', "e").parse::<f32>().ok().map(f64::from);
    let parsed = number::parse(text).or_else(|| number::parse(&text.replace('_', ""))).or_else(single);
    parsed.map_or_else(|| unknown(number::not_a_number(text)), Ok)
}
