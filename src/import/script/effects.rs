//! What a statement that is not followed may have changed: its targets, their views, and the arguments of its calls.

use std::collections::BTreeSet;

use super::lexer::{Kind, Token};
use super::scope::Reach;
use super::statement::Interpreter;
use super::value::Outcome;
use super::{Dialect, functions};
use crate::import::matrix;
use crate::import::number::excerpt;

/// Commands that can set any variable.
const LOADERS: &[&str] =
    &["load", "eval", "evalin", "assignin", "run", "source", "exec", "include", "uiimport", "globals"];
/// Python calls that are known to leave their arguments alone, by the first or last part of their name.
const READERS: &[&str] = &[
    "print",
    "pprint",
    "display",
    "assert",
    "plt",
    "ax",
    "logging",
    "control",
    "ct",
    "signal",
    "linalg",
    "plot",
    "save",
    "savez",
    "savez_compressed",
    "savetxt",
    "savemat",
    "dump",
    "return",
    "import",
    "from",
    "testing",
    "lqr",
    "dlqr",
    "eig",
    "eigvals",
];
/// Calls whose result may be a view of an argument, or hold one.
const VIEWS: &[&str] = &[
    "asarray",
    "asmatrix",
    "mat",
    "transpose",
    "reshape",
    "ravel",
    "squeeze",
    "view",
    "atleast_2d",
    "vec",
    "Diagonal",
    "Symmetric",
    "dict",
    "list",
];
/// Python methods that change their receiver, even where their result is assigned.
const MUTATING_METHODS: &[&str] =
    &["fill", "sort", "resize", "put", "itemset", "pop", "append", "extend", "insert", "reverse", "update"];
/// NumPy functions that change an argument. Julia's end in `!`.
const MUTATING_FUNCTIONS: &[&str] = &["fill_diagonal", "copyto", "shuffle"];
/// MATLAB words that stand alone in a script and set nothing.
const PLAIN_COMMANDS: &[&str] = &[
    "clc", "clf", "cla", "close", "figure", "grid", "hold", "legend", "shg", "drawnow", "format", "tic", "toc", "who",
    "whos", "pause", "echo", "ans",
];

impl Interpreter {
    /// Forgets the variables that the tokens up to and including an assignment operator may name as its targets.
    pub fn forget_targets(&mut self, left: &[Token], source: &[Token], reason: &str) -> Outcome<()> {
        self.workspace.work.charge(left.len() + source.len())?;
        let viewed = self.viewed_names(source)?;
        for (name, in_place) in targets(left) {
            if in_place && self.dialect != Dialect::Matlab {
                self.workspace.forget_views(name, left[0].line)?;
            }
            self.workspace.forget(name, reason)?;
            self.tie_to_sources(name, viewed.clone())?;
        }
        Ok(())
    }

    pub fn mutable_names(&self, tokens: &[Token]) -> Outcome<Vec<String>> {
        let mut names = BTreeSet::new();
        for name in tokens.iter().filter_map(Token::name).filter(|_| self.dialect != Dialect::Matlab) {
            // The struct `p` for the method `p.update`.
            let root = name.split('.').next().unwrap_or(name);
            names.extend(self.workspace.family(self.workspace.owner(name).unwrap_or(root))?);
        }
        Ok(names.into_iter().filter(|name| self.workspace.is_mutable(name)).collect())
    }

    /// The variables whose memory the value of this expression may share. Arithmetic and most calls make new arrays.
    pub fn viewed_names(&self, source: &[Token]) -> Outcome<Vec<String>> {
        let computes =
            source.iter().any(|token| token.depth == 0 && token.is_any(&["+", "-", "*", "/", "**", "^", "\\", ".*"]));
        let is_several = source.iter().any(|token| token.depth == 0 && (token.is(",") || token.text == "if"));
        let copies = match source {
            [callee, bracket, ..] if callee.kind == Kind::Name && bracket.is("(") => {
                !VIEWS.contains(&last_part(callee.text)) && !self.functions.contains(callee.text)
            }
            [bracket, ..] => bracket.is("[") && self.dialect == Dialect::Julia,
            [] => true,
        };
        if (computes || copies) && !is_several { Ok(Vec::new()) } else { self.mutable_names(source) }
    }

    pub fn tie_to_sources(&mut self, name: &str, sources: Vec<String>) -> Outcome<()> {
        self.workspace.work.charge(sources.len())?;
        for member in self.workspace.family(name)? {
            if self.workspace.is_mutable(&member) {
                sources.iter().try_for_each(|source| self.workspace.tie(&member, source))?;
            }
        }
        Ok(())
    }

    /// Forgets what a call in this statement may change behind the back of an assignment.
    pub fn forget_side_effects(&mut self, tokens: &[Token], is_bare: bool) -> Outcome<()> {
        let names = || tokens.iter().filter_map(Token::name);
        let calls_own =
            names().any(|name| self.functions.contains(last_part(name))) && !self.changed_by_functions.is_empty();
        let has_out = tokens.windows(2).any(|pair| pair[0].text == "out" && pair[0].depth > 0 && pair[1].is("="));
        let callee = tokens[0].text;
        let is_bare_call =
            is_bare && self.dialect == Dialect::Python && tokens.get(1).is_some_and(|bracket| bracket.is("("));
        let is_method = |name: &str| MUTATING_METHODS.contains(&last_part(name));
        let is_unknown_call = is_bare_call
            && !callee.split('.').any(|part| READERS.contains(&part))
            && !self.functions.contains(callee)
            && self.workspace.owner(callee).is_none()
            && functions::find(callee, self.dialect).is_none();
        // In `A[0].fill(0)`, the receiver is no part of the method's name.
        let on_a_part = tokens.windows(2).any(|pair| pair[0].is(".") && is_method(pair[1].text));
        let mut changed = if calls_own || has_out || is_unknown_call || on_a_part || names().any(changes_arguments) {
            self.mutable_names(tokens)?
        } else {
            let methods = tokens.iter().filter(|token| token.text.contains('.') && is_method(token.text));
            self.mutable_names(&methods.copied().collect::<Vec<_>>())?
        };
        if calls_own {
            self.workspace.work.charge(self.changed_by_functions.len())?;
            changed
                .extend(self.changed_by_functions.iter().filter(|name| self.workspace.owner(name).is_some()).cloned());
        }
        // Octave's `k++` and `++k`.
        let steps = |pair: &[Token]| matches!(pair, [one, two] if one.is_any(&["+", "-"]) && two.is(one.text));
        if self.dialect == Dialect::Matlab
            && (steps(&tokens[..tokens.len().min(2)]) || steps(&tokens[tokens.len().saturating_sub(2)..]))
        {
            changed.extend(names().filter(|name| self.workspace.owner(name).is_some()).map(String::from));
        }
        let line = tokens[0].line;
        for name in changed {
            self.workspace.forget_views(&name, line)?;
            self.workspace.forget(&name, &format!("line {line}: it may be changed in place, which is not followed"))?;
        }
        Ok(())
    }

    /// Handles `clear`, `del`, `global` and `load`, and returns whether the statement was one of them.
    pub fn command(&mut self, tokens: &[Token], reach: Reach) -> Outcome<bool> {
        let Some(command) = tokens[0].name().filter(|name| self.workspace.owner(name).is_none()) else {
            return Ok(false);
        };
        let arguments: Vec<&str> =
            tokens[1..].iter().filter(|token| token.kind != Kind::Symbol).map(|token| token.text).collect();
        let is_plain = reach == Reach::Always && !tokens.iter().any(|token| token.is_any(&["-", "*", "["]));
        let reason = format!("line {}: `{}` may change it, which is not followed", tokens[0].line, excerpt(command));
        match command {
            "clear" | "clearvars" if is_plain && matches!(arguments[..], [] | ["all" | "variables"]) => {
                self.workspace.names()?.iter().try_for_each(|name| self.workspace.remove(name))?;
            }
            "clear" | "clearvars" | "del" if is_plain => {
                arguments.iter().try_for_each(|name| self.workspace.remove(name))?
            }
            "del" | "syms" => arguments.iter().try_for_each(|name| self.workspace.forget(name, &reason))?,
            // A clearing that is not followed leaves no wrong value: at worst, one that the script no longer needs.
            "clear" | "clearvars" => {}
            "global" => self.note_function(tokens)?,
            _ if LOADERS.contains(&command) => {
                self.workspace.names()?.iter().try_for_each(|name| self.workspace.forget(name, &reason))?
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Whether this is a lone word that could name another script, after variables which that might change.
    pub fn may_run_script(&self, tokens: &[Token]) -> bool {
        let is_unknown = |word: &str| {
            !PLAIN_COMMANDS.contains(&word) && self.workspace.family(word).is_ok_and(|known| known.is_empty())
        };
        self.dialect == Dialect::Matlab
            && !self.workspace.is_empty()
            && matches!(tokens, [word] if word.name().is_some_and(is_unknown))
    }

    /// Learns from a statement in a function's definition what calling it may change.
    pub fn note_function(&mut self, tokens: &[Token]) -> Outcome<()> {
        let reason = format!("line {}: it is set inside a function, which is not followed", tokens[0].line);
        let mut names = tokens.iter().filter_map(Token::name);
        match names.next() {
            Some("def" | "function" | "class") => {
                let after_outputs = tokens
                    .iter()
                    .position(|token| token.depth == 0 && token.is("="))
                    .filter(|_| self.dialect == Dialect::Matlab);
                self.functions
                    .extend(tokens[after_outputs.unwrap_or(0) + 1..].iter().find_map(Token::name).map(String::from));
            }
            Some("global") => {
                for name in names {
                    self.workspace.forget(name, &reason)?;
                    self.globals.insert(name.into());
                }
            }
            Some(first) if MUTATING_METHODS.contains(&last_part(first)) || changes_arguments(first) => {
                let changed = [first].into_iter().chain(names).filter_map(|name| name.split('.').next());
                self.changed_by_functions.extend(changed.map(String::from));
            }
            _ => {
                for at in self.assignments(tokens) {
                    self.workspace.work.charge(at)?;
                    for (name, in_place) in targets(&tokens[..=at]) {
                        if in_place && self.dialect != Dialect::Matlab {
                            self.changed_by_functions.insert(name.into());
                        } else if matrix::is_plant_name(name) && self.workspace.owner(name).is_none() {
                            self.workspace.forget(name, &reason)?;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

fn changes_arguments(function: &str) -> bool {
    MUTATING_FUNCTIONS.contains(&last_part(function)) || function.ends_with('!')
}

fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

/// The names assigned by the operator that ends these tokens, each with whether it is changed in place.
fn targets<'a>(left: &[Token<'a>]) -> Vec<(&'a str, bool)> {
    let Some((operator, left)) = left.split_last() else { return Vec::new() };
    let mut found = Vec::new();
    let mut end = left.len();
    // From the right, since a condition may precede the target on its line.
    while let Some(start) =
        left[..end].iter().rposition(|token| token.depth <= operator.depth && !token.is_any(&[")", "]", "}"]))
    {
        let token = &left[start];
        let before = start.checked_sub(1).map(|before| &left[before]);
        let is_subscript =
            before.is_some_and(|before| (before.ends_value() || before.is(".")) && (!token.spaced || token.is("(")));
        match token.name() {
            Some(_) if before.is_some_and(|dot| dot.is(".")) => {}
            Some(name) => {
                let is_whole = left.get(start + 1).is_none_or(|next| next.is(","));
                found.push((name, !is_whole || !operator.is("=") || name.contains('.')));
                if !before.is_some_and(|comma| comma.is(",")) {
                    break;
                }
            }
            None if token.is_any(&["(", "["]) && !is_subscript => {
                let listed = left[start..end].iter().filter(|token| token.depth == operator.depth + 1);
                found.extend(listed.filter_map(Token::name).map(|name| (name, false)));
                break;
            }
            None if token.is_any(&["(", "[", "{", ".", ",", "*"]) => {}
            None => break,
        }
        end = start;
    }
    found
}
