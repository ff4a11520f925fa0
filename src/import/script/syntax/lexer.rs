//! Cuts source text into statements of tokens, leaving out comments and joining continued lines.

use crate::import::found::ImportError;
use crate::import::script::Dialect;
use crate::import::{limits, number};

/// Longest first, so that each is matched whole.
const OPERATORS: &[&str] = &[
    "**=", "//=", ".*=", "./=", ".^=", ".+=", ".-=", "==", "~=", "!=", "<=", ">=", "=>", "+=", "-=", "*=", "/=", "^=",
    "\\=", "@=", "%=", "|=", "&=", ":=", ".=", "**", "//", ".*", "./", ".^", ".+", ".-", ".'", "::",
];

/// The symbol that stands for entries which a display left out.
pub const ELISION: &str = "…";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Number,
    Imaginary,
    /// With its dots: `np.pi`, `plant.A`.
    Name,
    /// A string, without its quotes.
    Text,
    /// An operator, a bracket, or `\n` between the rows of a literal.
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub line: usize,
    /// Whether a blank precedes it, which tells `[1 -2]` from `[1 - 2]`.
    pub spaced: bool,
    /// How many brackets enclose it. A bracket does not enclose itself.
    pub depth: usize,
}

impl<'a> Token<'a> {
    pub fn is(&self, symbol: &str) -> bool {
        self.kind == Kind::Symbol && self.text == symbol
    }

    pub fn is_any(&self, symbols: &[&str]) -> bool {
        self.kind == Kind::Symbol && symbols.contains(&self.text)
    }

    pub fn name(&self) -> Option<&'a str> {
        Some(self.text).filter(|_| self.kind == Kind::Name)
    }

    pub fn is_assignment(&self) -> bool {
        self.kind == Kind::Symbol && self.text.ends_with('=') && !self.is_any(&["==", "~=", "!=", "<=", ">="])
    }

    pub fn ends_value(&self) -> bool {
        self.kind != Kind::Symbol || self.is_any(&[")", "]", "}", "'", ".'"])
    }
}

pub struct Lexer<'a, 'b> {
    lines: &'b [&'a str],
    dialect: Dialect,
    /// The index of the current line.
    pub line: usize,
    /// What is left of it, or `None` before its first statement.
    rest: Option<&'a str>,
}

impl<'a, 'b> Lexer<'a, 'b> {
    pub fn new(lines: &'b [&'a str], dialect: Dialect) -> Self {
        Self { lines, dialect, line: 0, rest: None }
    }

    /// How far the current line is indented, if nothing of it has been read.
    pub fn indent(&self) -> Option<usize> {
        let line = self.lines.get(self.line).filter(|_| self.rest.is_none())?;
        Some(line.len() - line.trim_start().len())
    }

    pub fn go_to(&mut self, line: usize) {
        self.line = line;
        self.rest = None;
    }

    /// The next statement, which is empty for a blank line or a comment. Its brackets are balanced.
    pub fn statement(&mut self) -> Result<Vec<Token<'a>>, ImportError> {
        let mut tokens: Vec<Token> = Vec::new();
        let mut open: Vec<Token> = Vec::new();
        while let Some(&whole) = self.lines.get(self.line) {
            let unread = self.rest.unwrap_or(whole);
            let rest = unread.trim_start();
            let spaced = self.rest.is_none() || rest.len() < unread.len();
            let in_literal = open.last().is_some_and(|bracket| !bracket.is("("));
            if self.skip_comment_block(rest) {
                continue;
            }
            if in_literal && self.elides(rest) {
                tokens.push(Token {
                    kind: Kind::Symbol,
                    text: ELISION,
                    line: self.line + 1,
                    spaced,
                    depth: open.len(),
                });
                self.rest = Some(rest.trim_start_matches(['.', '…', '⋯', '⋮', '⋱']));
                continue;
            }
            if self.continues(rest) {
                self.go_to(self.line + 1);
                continue;
            }
            let line = self.line + 1;
            let depth = open.len();
            if rest.is_empty() || rest.starts_with('#') || rest.starts_with('%') && self.dialect == Dialect::Matlab {
                self.go_to(self.line + 1);
                if open.is_empty() && !self.awaits_value(&tokens) {
                    break;
                }
                if in_literal && self.dialect != Dialect::Python && tokens.last().is_some_and(|last| !last.is("\n")) {
                    tokens.push(Token { kind: Kind::Symbol, text: "\n", line, spaced, depth });
                }
                continue;
            }
            // A quote after a value is a transpose, except as an element of its own or a command's argument.
            let after_value = tokens.last().is_some_and(Token::ends_value);
            let transposes = match self.dialect {
                // No Python has this, but a paste that mixes the languages does.
                Dialect::Python => !spaced && tokens.last().is_some_and(|last| last.is("]")),
                _ => after_value && !(spaced && (in_literal || tokens.len() == 1)),
            };
            let (kind, text) = self.token(rest, transposes);
            let mut token = Token { kind, text, line, spaced, depth };
            if open.is_empty() && (token.is(";") || token.is(",") && self.dialect == Dialect::Matlab) {
                break;
            }
            if token.is_any(&["(", "[", "{"]) {
                open.push(token);
            } else if token.is_any(&[")", "]", "}"]) {
                let matches = |opening: &Token| matches!((opening.text, text), ("(", ")") | ("[", "]") | ("{", "}"));
                open.pop().filter(matches).ok_or_else(|| self.error(format!("this `{text}` closes nothing")))?;
                token.depth = open.len();
            }
            if open.len() > limits::NESTING {
                return Err(self.error(format!("brackets are nested more than {} deep", limits::NESTING)));
            }
            if tokens.len() >= limits::PIECES {
                return Err(limits::too_many(limits::PIECES, "numbers and signs in one statement"));
            }
            tokens.push(token);
        }
        match open.last() {
            Some(bracket) => Err(ImportError::at(bracket.line, format!("this `{}` is never closed", bracket.text))),
            None => Ok(tokens),
        }
    }

    fn error(&self, cause: impl Into<String>) -> ImportError {
        ImportError::at(self.line + 1, cause)
    }

    /// Whether the line ends in a continuation mark.
    fn continues(&self, rest: &str) -> bool {
        match self.dialect {
            Dialect::Matlab => rest.starts_with("..."),
            Dialect::Python => rest.trim_end() == "\\",
            Dialect::Julia => false,
        }
    }

    /// Whether dots stand here for missing entries. MATLAB's do so only with numbers after them.
    fn elides(&self, rest: &str) -> bool {
        let Some(remark) = rest.strip_prefix("...") else { return rest.starts_with(['…', '⋯', '⋮', '⋱']) };
        let mut words = remark.split([' ', '\t', ',', ';', ']']).filter(|word| !word.is_empty()).take(64).peekable();
        self.dialect != Dialect::Matlab
            || remark.trim_start().starts_with([',', ';', ']'])
            || words.peek().is_some() && words.all(|word| word == "..." || number::looks_numeric(word))
    }

    /// Whether the statement so far is `A =` and a literal starts on one of the next lines.
    fn awaits_value(&self, tokens: &[Token]) -> bool {
        let next = self.lines[self.line..].iter().take(3).map(|line| line.trim()).find(|line| !line.is_empty());
        tokens.last().is_some_and(|last| last.is("="))
            && next.is_some_and(|line| ["[", "array(", "matrix("].iter().any(|start| line.starts_with(start)))
    }

    /// Passes `%{ … %}`, whose marks stand alone on their lines, or Julia's `#= … =#`. Both nest.
    fn skip_comment_block(&mut self, rest: &'a str) -> bool {
        let mut depth = 0_usize;
        if self.dialect == Dialect::Matlab && self.rest.is_none() && matches!(rest.trim_end(), "%{" | "#{") {
            let length = self.lines[self.line..].iter().position(|line| {
                depth += usize::from(matches!(line.trim(), "%{" | "#{"));
                depth -= usize::from(matches!(line.trim(), "%}" | "#}"));
                depth == 0
            });
            self.go_to(length.map_or(self.lines.len(), |length| self.line + length + 1));
            return true;
        }
        if self.dialect != Dialect::Julia || !rest.starts_with("#=") {
            return false;
        }
        self.skip_until(rest, |rest| {
            depth += usize::from(rest.starts_with("#="));
            depth -= usize::from(rest.starts_with("=#"));
            (depth == 0).then_some(2)
        });
        true
    }

    /// Moves past the first place, on this line or a later one, at which `closes` gives the length of a closing mark.
    fn skip_until(&mut self, mut rest: &'a str, mut closes: impl FnMut(&str) -> Option<usize>) {
        loop {
            if let Some(end) = rest.char_indices().find_map(|(at, _)| Some(at + closes(&rest[at..])?)) {
                self.rest = Some(&rest[end..]);
                return;
            }
            self.go_to(self.line + 1);
            let Some(next) = self.lines.get(self.line) else { return };
            rest = next;
        }
    }

    fn token(&mut self, rest: &'a str, transposes: bool) -> (Kind, &'a str) {
        let triple = ["\"\"\"", "'''"].into_iter().find(|quotes| rest.starts_with(quotes));
        if let Some(quotes) = triple.filter(|_| self.dialect != Dialect::Matlab && !transposes) {
            self.skip_until(&rest[3..], |rest| rest.starts_with(quotes).then_some(3));
            return (Kind::Text, "");
        }
        if rest.starts_with('"') || rest.starts_with('\'') && !transposes {
            return (Kind::Text, self.string(rest));
        }
        let (kind, length) = if rest.strip_prefix('.').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit()) {
            self.number(rest)
        } else if rest.starts_with(starts_name) {
            (Kind::Name, self.name_length(rest))
        } else {
            let operator = OPERATORS.iter().find(|operator| rest.starts_with(**operator));
            (Kind::Symbol, operator.map_or(rest.ceil_char_boundary(1), |operator| operator.len()))
        };
        self.rest = Some(&rest[length..]);
        (kind, &rest[..length])
    }

    /// An unclosed string runs to the end of its line, since the apostrophe may be prose.
    fn string(&mut self, rest: &'a str) -> &'a str {
        let quote = rest.as_bytes()[0];
        let inside = &rest[1..];
        let mut end = 0;
        while let Some(&byte) = inside.as_bytes().get(end) {
            let next = inside.as_bytes().get(end + 1).copied();
            let escapes =
                if self.dialect == Dialect::Matlab { byte == quote && next == Some(quote) } else { byte == b'\\' };
            if byte == quote && !escapes {
                self.rest = Some(&inside[end + 1..]);
                return &inside[..end];
            }
            end += 1 + usize::from(escapes);
        }
        self.rest = Some("");
        inside
    }

    fn number(&self, rest: &str) -> (Kind, usize) {
        let is_digit = |byte: &u8| byte.is_ascii_digit() || *byte == b'_' && self.dialect != Dialect::Matlab;
        let digits_from = |start: usize| start + rest.bytes().skip(start).take_while(is_digit).count();
        let mut end = digits_from(0);
        // In MATLAB's `2.^x` and `2...`, the dot belongs to what follows.
        let dot_is_operator = [".*", "./", ".^", ".'", "..."].iter().any(|operator| rest[end..].starts_with(operator));
        if rest[end..].starts_with('.') && (self.dialect == Dialect::Python || !dot_is_operator) {
            end = digits_from(end + 1);
        }
        let marks: &[char] = match self.dialect {
            Dialect::Matlab => &['e', 'E', 'd', 'D'],
            Dialect::Python => &['e', 'E'],
            Dialect::Julia => &['e', 'E', 'f'],
        };
        if let Some(exponent) = rest[end..].strip_prefix(marks) {
            let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if unsigned.starts_with(|c: char| c.is_ascii_digit()) {
                end = digits_from(rest.len() - unsigned.len());
            }
        }
        let unit = rest[end..].split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
        // In Julia, `2i` is twice a variable.
        let is_imaginary = if self.dialect == Dialect::Julia { unit == "im" } else { matches!(unit, "i" | "j" | "J") };
        if is_imaginary { (Kind::Imaginary, end + unit.len()) } else { (Kind::Number, end) }
    }

    fn name_length(&self, rest: &str) -> usize {
        let ends_name = |&(at, c): &(usize, char)| match c {
            '.' => !rest[at + 1..].starts_with(starts_name),
            '!' => self.dialect != Dialect::Julia || !rest[at + 1..].starts_with('('),
            _ => !c.is_alphanumeric() && c != '_' && !('\u{300}'..='\u{36f}').contains(&c),
        };
        rest.char_indices().find(ends_name).map_or(rest.len(), |(at, _)| at)
    }
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

/// The names among these tokens.
pub fn names<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = &'a str> {
    tokens.iter().filter_map(Token::name)
}
