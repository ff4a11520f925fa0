//! Applies one statement to the workspace: follows it exactly, or forgets whatever it may have changed.

use std::collections::BTreeSet;

use super::expression::{self, Parser};
use super::lexer::{Kind, Token};
use super::scope::{Reach, Scope};
use super::value::{Fault, Outcome, Value, unknown};
use super::workspace::Workspace;
use super::{Dialect, arithmetic};
use crate::import::number::{Digits, excerpt};
use crate::import::{limits, matrix};

/// Each unpacked name looks through the whole right side, so their number is bounded.
const LONGEST_TUPLE: usize = 64;

pub struct Interpreter {
    pub workspace: Workspace,
    pub dialect: Dialect,
    /// Whether an `import` shows the text to be source code.
    pub imports: bool,
    scope: Scope,
    /// The script's own functions, the names that they change in place, and the globals that they can set at any time.
    pub functions: BTreeSet<String>,
    pub changed_by_functions: BTreeSet<String>,
    pub globals: BTreeSet<String>,
}

impl Interpreter {
    pub fn new(dialect: Dialect) -> Self {
        let workspace = Workspace::with_work(limits::SCRIPT_WORK);
        let (functions, changed_by_functions, globals) = Default::default();
        Self { workspace, dialect, imports: false, scope: Scope::default(), functions, changed_by_functions, globals }
    }

    pub fn evaluate(&self, tokens: &[Token]) -> Outcome {
        if let Some(own) = tokens
            .iter()
            .filter_map(Token::name)
            .find(|name| self.functions.contains(*name) && self.workspace.get(name).is_none())
        {
            return unknown(format!("`{}(…)` is not evaluated, since scripts are never run", excerpt(own)));
        }
        expression::evaluate(tokens, self.dialect, &self.workspace)
    }

    /// Takes in a statement that is not empty. Returns whether it is a bare expression that surely runs.
    pub fn apply(&mut self, tokens: &[Token], indent: Option<usize>) -> Outcome<bool> {
        self.workspace.work.charge(3 * tokens.len())?;
        let (reach, is_control) = self.scope.enter(tokens, indent, self.dialect)?;
        let line = tokens[0].line;
        self.imports |= matches!(tokens[0].name(), Some("import" | "from"));
        if reach == Reach::OnCall {
            return self.note_function(tokens).map(|()| false);
        }
        let tokens =
            if matches!(tokens, [first, _, ..] if first.name() == Some("const")) { &tokens[1..] } else { tokens };
        let assignments = self.assignments(tokens);
        self.forget_side_effects(tokens, assignments.is_empty() && !is_control)?;
        match assignments[..] {
            [at] if reach == Reach::Always && !is_control && tokens[at].depth == 0 => {
                self.assign(&tokens[..at], &tokens[at], &tokens[at + 1..])?
            }
            [] if !is_control => return Ok(!self.command(tokens, reach)? && reach == Reach::Always),
            _ => {
                let place = if reach == Reach::Always { "in a way that is" } else { "in a branch or a loop, which is" };
                let is_signature = tokens[0].name() == Some("function");
                for at in assignments.into_iter().filter(|_| !is_signature) {
                    self.forget_targets(
                        &tokens[..=at],
                        &tokens[at + 1..],
                        &format!("line {line}: it is set {place} not followed"),
                    )?;
                }
                // `for row in A`
                if let Some(at) =
                    tokens.iter().position(|token| token.name() == Some("in")).filter(|_| tokens[0].text == "for")
                {
                    for name in tokens[1..at].iter().filter_map(Token::name) {
                        self.workspace.forget(name, &format!("line {line}: it is a loop's variable"))?;
                        self.tie_to_sources(name, self.mutable_names(&tokens[at..])?)?;
                    }
                }
            }
        }
        Ok(false)
    }

    /// The positions of the assignment operators, apart from those of keyword arguments.
    pub fn assignments(&self, tokens: &[Token]) -> Vec<usize> {
        let mut in_call = Vec::new();
        let mut found = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            in_call.truncate(token.depth);
            if token.is_any(&["(", "[", "{"]) {
                in_call.push(at > 0 && tokens[at - 1].ends_value() && !token.spaced || self.dialect == Dialect::Python);
            } else if token.is_assignment() && (token.is(":=") || in_call.last() != Some(&true)) {
                found.push(at);
            }
        }
        found
    }

    fn assign(&mut self, target: &[Token], operator: &Token, source: &[Token]) -> Outcome<()> {
        let line = operator.line;
        // A type annotation says nothing about the value.
        let target = if target.get(1).is_some_and(|colon| colon.is_any(&[":", "::"])) { &target[..1] } else { target };
        let names: Vec<&str> = target.iter().filter_map(Token::name).collect();
        let is_tuple =
            target.iter().all(|token| token.name().is_some() || token.is(",")) && target.len() + 1 == 2 * names.len();
        match target {
            [_, ..] if is_tuple && names.len() <= LONGEST_TUPLE && operator.is_any(&["=", ":="]) => {
                let values = match self.evaluate(source) {
                    Ok(Value::List(items)) if names.len() > 1 && items.len() == names.len() => Ok(items.to_vec()),
                    Ok(_) if names.len() > 1 => unknown("this unpacking is not followed"),
                    value => value.map(|value| vec![value]),
                };
                let values = values
                    .map_or_else(|fault| reason_to_skip(names[0], fault, line).map(Err), |values| Ok(Ok(values)))?;
                let viewed = self.viewed_names(source)?;
                for (at, name) in names.into_iter().enumerate() {
                    self.bind(
                        name,
                        values.as_ref().map(|values| values[at].clone()).map_err(String::clone),
                        source,
                        viewed.clone(),
                    )?;
                }
                Ok(())
            }
            [first, ..]
                if first.kind == Kind::Name
                    && self.workspace.get(first.text).is_some()
                    && !target.iter().any(|token| token.depth == 0 && token.is(",")) =>
            {
                let value = self
                    .updated(target, operator, source)
                    .map_or_else(|fault| reason_to_skip(first.text, fault, line).map(Err), |value| Ok(Ok(value)))?;
                if self.dialect != Dialect::Matlab {
                    self.workspace.forget_views(first.text, line)?;
                }
                if let Some(variable) = self.workspace.get_mut(first.text) {
                    variable.value = value;
                }
                Ok(())
            }
            _ => self.forget_targets(
                &[target, &[*operator]].concat(),
                source,
                &format!("line {line}: it is set in a way that is not followed"),
            ),
        }
    }

    fn bind(&mut self, name: &str, value: Result<Value, String>, source: &[Token], viewed: Vec<String>) -> Outcome<()> {
        let is_global = self.globals.contains(name);
        let value = if is_global { Err("it is a global, which a function may set".into()) } else { value };
        let is_matrix = value.as_ref().is_ok_and(|value| value.scalar().is_err());
        // A ragged list is refused here, where its line is known.
        if let Ok(list @ Value::List(_)) = &value
            && let Err(fault @ Fault::Refused(_)) = list.array(&self.workspace.work)
        {
            return reason_to_skip(name, fault, 0).map(drop);
        }
        // After `A = A.T`, the new A is a view of whatever the old one was.
        if viewed.iter().any(|viewed| viewed == name) && !matches!(value, Ok(Value::Record(_))) {
            self.workspace.get_mut(name).into_iter().for_each(|variable| variable.value = value.clone());
        } else {
            self.workspace.set(name, value)?;
        }
        self.tie_to_sources(name, viewed)?;
        let makes_floats = |token: &Token| match token.kind {
            Kind::Number => token.text.contains(['.', 'e']),
            _ => ["zeros", "ones", "eye", "identity", "float", "float64", "/"]
                .contains(&token.text.rsplit('.').next().unwrap_or_default()),
        };
        if let Some(variable) = self.workspace.get_mut(name) {
            variable.rounded = is_matrix && has_four_decimals(source);
            variable.floating =
                source.iter().any(makes_floats) && !source.iter().any(|token| token.text.contains("int"));
        }
        Ok(())
    }

    /// The value of a known variable after `A(i, j) = x`, `A += x` or both at once.
    fn updated(&self, target: &[Token], operator: &Token, source: &[Token]) -> Outcome {
        let work = &self.workspace.work;
        let name = &target[..1];
        let not_followed = || unknown("it is changed in a way that is not followed");
        let Value::Array(old) = self.evaluate(name)? else { return not_followed() };
        let mut new = self.evaluate(source)?;
        match &operator.text[..operator.text.len() - 1] {
            "" => {}
            "." | ":" => return not_followed(),
            operation => new = arithmetic::apply(operation, &self.evaluate(target)?, &new, self.dialect, work)?,
        }
        if target.len() == 1 {
            return Ok(new);
        }
        let new = new.array(work)?;
        let may_truncate = self.dialect == Dialect::Python
            && self.workspace.get(name[0].text).is_none_or(|variable| !variable.floating);
        if may_truncate && new.entries.iter().any(|entry| entry.fract() != 0.0) {
            return unknown("a fraction is stored into what may be an array of integers");
        }
        let mut parser = Parser::new(&target[1..], self.dialect, &self.workspace);
        let selection = parser.selection(&old, true)?;
        if parser.peek().is_some() { not_followed() } else { selection.assign(&old, &new, self.dialect, work) }
    }
}

/// Why a variable is skipped, or else why the whole text is refused.
pub fn reason_to_skip(name: &str, fault: Fault, line: usize) -> Outcome<String> {
    match fault {
        Fault::Unknown(reason) if reason != matrix::COMPLEX || !matrix::is_plant_name(name) => {
            Ok(format!("line {line}: {reason}"))
        }
        _ if name.starts_with(crate::import::collector::NAMELESS) => Err(Fault::Refused(fault.into_cause())),
        _ => Err(Fault::Refused(format!("in {}, {}", excerpt(name), fault.into_cause()))),
    }
}

pub fn has_four_decimals(tokens: &[Token]) -> bool {
    let mut digits = Digits::default();
    tokens.iter().filter(|token| token.kind == Kind::Number).for_each(|token| digits.note(token.text));
    digits.are_four_decimals()
}
