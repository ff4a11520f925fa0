//! The functions that a script defines, gathered before it is followed: MATLAB's stand at the end of the file.

use std::collections::{BTreeMap, BTreeSet};

use super::scope::Scope;
use crate::import::script::Dialect;
use crate::import::script::syntax::lexer::{Lexer, Token};
use crate::import::script::syntax::targets::{assignments, targets};
use crate::import::script::values::value::{Outcome, Work};

#[derive(Clone)]
pub struct Statement<'a> {
    pub tokens: Vec<Token<'a>>,
    /// Given if it is the first on its line.
    pub indent: Option<usize>,
}

pub struct Parameter<'a> {
    pub name: &'a str,
    pub default: Option<Vec<Token<'a>>>,
}

pub struct Signature<'a> {
    pub name: &'a str,
    pub parameters: Vec<Parameter<'a>>,
    /// MATLAB's named results.
    pub results: Vec<&'a str>,
    /// Whether it has neither `*args` nor a body on the same line.
    is_plain: bool,
}

pub struct Function<'a> {
    pub signature: Signature<'a>,
    pub body: Vec<Statement<'a>>,
    /// False for a method, a nested or decorated function, or a name that is defined twice.
    pub can_be_followed: bool,
}

#[derive(Default)]
pub struct Library<'a> {
    pub functions: BTreeMap<&'a str, Function<'a>>,
    /// Variables that a function can set at any time: globals, and those that a nested function shares.
    pub volatile: BTreeSet<&'a str>,
}

impl<'a> Library<'a> {
    pub fn of(lines: &[&'a str], dialect: Dialect, work: &Work) -> Outcome<Self> {
        let mut library = Self::default();
        if !lines.iter().any(|line| line.contains("def ") || line.contains("function")) {
            return Ok(library);
        }
        let (statements, depths) = statements(lines, dialect, work)?;
        let is_definition = |at: &usize| Signature::of(&statements[*at].tokens, dialect).is_some();
        let starts: Vec<usize> = (0..statements.len()).filter(is_definition).collect();
        // Either all the functions of a MATLAB file have an `end`, or none has.
        let are_unended = dialect == Dialect::Matlab && depths.last().is_some_and(|depth| *depth > 0);
        let mut enclosing_end = 0;
        for (index, &start) in starts.iter().enumerate() {
            let Some(signature) = Signature::of(&statements[start].tokens, dialect) else { continue };
            let is_past = |at: &usize| match dialect {
                Dialect::Python => statements[*at].indent.is_some_and(|own| Some(own) <= statements[start].indent),
                _ => depths[*at] < depths[start],
            };
            let end =
                if are_unended { starts.get(index + 1).copied() } else { (start + 1..statements.len()).find(is_past) };
            let end = end.unwrap_or(statements.len());
            let body = &statements[start + 1..end];
            work.charge(body.iter().map(|statement| 1 + statement.tokens.len()).sum())?;
            let is_nested = start < enclosing_end;
            enclosing_end = enclosing_end.max(end);
            library.note_volatile(body, is_nested && dialect != Dialect::Python, dialect, work)?;

            let is_decorated = start > 0 && statements[start - 1].tokens[0].is("@");
            let is_outermost = !is_nested && (are_unended || depths[start] == 1);
            let is_only = !library.functions.contains_key(signature.name);
            let can_be_followed = signature.is_plain && is_outermost && is_only && !is_decorated;
            let mut body = body.to_vec();
            // What either definition may change is taken to be changed.
            body.extend(library.functions.remove(signature.name).into_iter().flat_map(|earlier| earlier.body));
            work.charge(body.len())?;
            library.functions.insert(signature.name, Function { signature, body, can_be_followed });
        }
        Ok(library)
    }

    fn note_volatile(
        &mut self,
        body: &[Statement<'a>],
        shares_all: bool,
        dialect: Dialect,
        work: &Work,
    ) -> Outcome<()> {
        for Statement { tokens, .. } in body {
            if matches!(tokens[0].name(), Some("global" | "nonlocal" | "persistent")) {
                self.volatile.extend(tokens[1..].iter().filter_map(Token::name));
            } else if shares_all {
                for at in assignments(tokens, dialect) {
                    work.charge(at)?;
                    self.volatile.extend(targets(&tokens[..=at]).iter().map(|target| target.root()));
                }
            }
        }
        Ok(())
    }
}

/// Every statement, and how many blocks are open after it. A line that is no code, such as a display, is passed over.
fn statements<'a>(lines: &[&'a str], dialect: Dialect, work: &Work) -> Outcome<(Vec<Statement<'a>>, Vec<usize>)> {
    let mut lexer = Lexer::new(lines, dialect);
    let mut scope = Scope::default();
    let mut statements = Vec::new();
    let mut depths = Vec::new();
    while lexer.line < lines.len() {
        let indent = lexer.indent();
        match lexer.statement() {
            Ok(tokens) if tokens.is_empty() => {}
            Ok(tokens) => {
                work.charge(4 * tokens.len() + 8)?;
                scope.enter(&tokens, indent, dialect)?;
                depths.push(scope.depth());
                statements.push(Statement { tokens, indent });
            }
            Err(_) => lexer.go_to(lexer.line + 1),
        }
    }
    Ok((statements, depths))
}

impl<'a> Signature<'a> {
    /// Reads `def f(a, b=1):` or `function [y, z] = f(a, b)`.
    pub fn of(tokens: &[Token<'a>], dialect: Dialect) -> Option<Self> {
        let (keyword, rest) = tokens.split_first()?;
        if keyword.name()? != if dialect == Dialect::Python { "def" } else { "function" } {
            return None;
        }
        let equals = rest.iter().position(|token| token.depth == 0 && token.is("="));
        let (results, rest) = rest.split_at(equals.filter(|_| dialect == Dialect::Matlab).map_or(0, |at| at + 1));
        let (name, rest) = rest.split_first()?;
        let inside = rest.iter().skip(1).take_while(|token| token.depth > 0).count();
        let list = rest.get(1..=inside).unwrap_or_default();
        let mut signature = Self {
            name: name.name()?,
            parameters: Vec::new(),
            results: results.iter().filter_map(Token::name).collect(),
            is_plain: dialect != Dialect::Python || rest.last().is_some_and(|last| last.is(":")),
        };
        for item in list.split(|token| token.depth == 1 && token.is_any(&[",", ";"])).filter(|item| !item.is_empty()) {
            let default = item.iter().position(|token| token.depth == 1 && token.is("="));
            signature.is_plain &= item[0].name().is_some_and(|name| name != "varargin");
            let name = item.iter().find_map(Token::name).unwrap_or_default();
            signature.parameters.push(Parameter { name, default: default.map(|at| item[at + 1..].to_vec()) });
        }
        Some(signature)
    }
}
