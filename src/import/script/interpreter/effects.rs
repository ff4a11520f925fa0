//! What the calls in a statement may change in place.
//!
//! MATLAB copies whatever it passes, so this concerns Python and Julia. The lists here name what is known to be safe.
//! Any other call is taken to change every array that it mentions.

use std::collections::BTreeSet;

use super::statement::Interpreter;
use crate::import::script::Dialect;
use crate::import::script::builtins::{functions, systems};
use crate::import::script::syntax::imports::Module;
use crate::import::script::syntax::lexer::{Kind, Token, names};
use crate::import::script::syntax::targets::{assignments, last_part, root, targets};
use crate::import::script::values::value::{Outcome, Value};

/// Python's own functions, and its keywords that a bracket may follow.
const BUILT_IN: &[&str] = &[
    "print",
    "pprint",
    "display",
    "len",
    "range",
    "int",
    "str",
    "repr",
    "format",
    "list",
    "tuple",
    "zip",
    "enumerate",
    "isinstance",
    "type",
    "all",
    "any",
    "sorted",
    "assert",
    "return",
    "if",
    "elif",
    "while",
    "in",
    "and",
    "or",
    "not",
];
/// Methods, and functions imported with `*`, that change neither their receiver nor their arguments.
const READERS: &[&str] = &[
    "plot",
    "step",
    "stem",
    "scatter",
    "semilogx",
    "semilogy",
    "loglog",
    "imshow",
    "fill_between",
    "format",
    "info",
    "debug",
    "dump",
    "tolist",
    "astype",
    "flatten",
    "ravel",
    "squeeze",
    "item",
    "mean",
    "round",
    "poles",
    "pole",
    "zeros",
    "dcgain",
    "eig",
    "eigvals",
    "ctrb",
    "obsv",
    "matrix_rank",
    "det",
    "lsim",
    "initial",
    "bode",
    "savemat",
    "update_names",
    "all",
    "any",
    "trace",
    "std",
    "argmax",
    "argmin",
    "nonzero",
];
/// Methods that store their arguments in their receiver, without changing or copying them.
const APPENDERS: &[&str] = &["append", "extend", "insert"];
/// The libraries' functions that change an argument.
const WRITERS: &[&str] =
    &["fill_diagonal", "copyto", "shuffle", "put", "putmask", "put_along_axis", "place", "at", "setattr", "map"];
/// NumPy's functions of two arrays, whose third argument receives the result.
const WRITE_TO_THIRD: &[&str] = &[
    "add",
    "subtract",
    "multiply",
    "divide",
    "true_divide",
    "power",
    "matmul",
    "dot",
    "maximum",
    "minimum",
    "mod",
    "arctan2",
    "hypot",
    "outer",
];

/// One call in a statement.
struct CallSite<'t, 'a> {
    callee: &'t Token<'a>,
    /// Whether it is a method of an expression, as in `A[0].fill(0)`.
    is_chained: bool,
    arguments: &'t [Token<'a>],
}

fn call_sites<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = CallSite<'t, 'a>> {
    (1..tokens.len()).filter(|&at| tokens[at].is("(") && tokens[at - 1].kind == Kind::Name).map(|at| {
        let length = tokens[at + 1..].iter().take_while(|token| token.depth > tokens[at].depth).count();
        let is_chained = at > 1 && tokens[at - 2].is(".");
        CallSite { callee: &tokens[at - 1], is_chained, arguments: &tokens[at + 1..at + 1 + length] }
    })
}

impl CallSite<'_, '_> {
    /// Whether a library's function is told to put its result into an argument.
    fn has_destination(&self, function: &str) -> bool {
        let own = || self.arguments.iter().filter(|token| token.depth == self.callee.depth + 1);
        let is_option = |name: &str| name == "out" || name == "copy" || name.starts_with("overwrite");
        let has_option = self.arguments.windows(2).any(|pair| pair[0].name().is_some_and(is_option) && pair[1].is("="));
        let positional =
            (1 + own().filter(|token| token.is(",")).count()).saturating_sub(own().filter(|t| t.is("=")).count());
        let is_unary = functions::is_entrywise(function) && function != "round" || function == "negative";
        has_option || is_unary && positional > 1 || WRITE_TO_THIRD.contains(&function) && positional > 2
    }
}

impl<'a> Interpreter<'a> {
    /// Whether the expression is one call, with no other call of the script's own functions inside it.
    pub fn is_lone_call(&self, source: &[Token]) -> bool {
        let mut sites = call_sites(source);
        let spans_all = sites.next().is_some_and(|site| site.arguments.len() + 3 == source.len());
        spans_all && sites.all(|site| !self.context.library.functions.contains_key(site.callee.text))
    }

    /// Forgets what a call in this statement may change in place.
    pub fn forget_side_effects(&mut self, tokens: &[Token]) -> Outcome<()> {
        let line = tokens[0].line;
        let changed: Vec<String> = match self.context.dialect {
            Dialect::Matlab => {
                stepped_names(tokens).filter(|name| self.workspace.owner(name).is_some()).map(String::from).collect()
            }
            _ => self.mutable_names(self.changed_by_calls(tokens)?.into_iter())?,
        };
        // A list that is changed may now hold the statement's other arrays. An array copies what is stored into it.
        let is_container = |name: &&String| !matches!(self.workspace.value(name), Some(Value::Array(_)));
        let containers: Vec<String> = changed.iter().filter(is_container).cloned().collect();
        let mentioned = if containers.is_empty() { Vec::new() } else { self.mutable_names(names(tokens))? };
        for name in &changed {
            self.workspace.forget_views(name, line)?;
            self.workspace.forget(name, line, "it may be changed in place, which is not evaluated")?;
        }
        for name in containers {
            self.tie_to_sources(&name, &mentioned)?;
        }
        for site in call_sites(tokens).filter(|site| APPENDERS.contains(&last_part(site.callee.text))) {
            let kept = self.viewed_names(site.arguments)?;
            self.tie_to_sources(site.callee.text, &kept)?;
        }
        Ok(())
    }

    fn changed_by_calls<'t>(&self, tokens: &[Token<'t>]) -> Outcome<BTreeSet<&'t str>>
    where
        'a: 't,
    {
        let mut changed = self.changed_by_foreign_calls(tokens)?;
        let functions = self.reachable_functions(tokens)?;
        let mut has_writer = false;
        for function in &functions {
            has_writer |= self.changes_outer_arrays(function)?;
        }
        if !has_writer {
            return Ok(changed);
        }
        if let Some(written) = self.written_arguments(tokens, &functions)? {
            changed.extend(written);
            return Ok(changed);
        }
        changed.extend(names(tokens));
        for function in functions {
            changed.extend(self.outer_names(function)?);
        }
        Ok(changed)
    }

    /// The names in the arguments that a call may change, where the statement makes one plain call of the script's
    /// functions, and that function changes nothing but some of its parameters. It only reads the others.
    fn written_arguments<'t>(&self, tokens: &[Token<'t>], reached: &BTreeSet<&str>) -> Outcome<Option<Vec<&'t str>>> {
        let library = &self.context.library.functions;
        let is_own = |name: &str| library.contains_key(last_part(name));
        let site = call_sites(tokens).find(|site| library.get(site.callee.text).is_some_and(|own| own.can_be_followed));
        let Some(site) = site.filter(|_| names(tokens).filter(|name| is_own(name)).count() == 1) else {
            return Ok(None);
        };
        let parameters = &library[site.callee.text].signature.parameters;
        let written = self.written_names(site.callee.text)?;
        let writes_elsewhere = written.iter().any(|name| parameters.iter().all(|parameter| parameter.name != *name));
        let mut helpers_write = false;
        for helper in reached.iter().filter(|name| **name != site.callee.text) {
            helpers_write |= self.changes_outer_arrays(helper)?;
        }
        let calls_itself =
            library[site.callee.text].body.iter().any(|line| names(&line.tokens).any(|name| name == site.callee.text));
        if writes_elsewhere || helpers_write || calls_itself {
            return Ok(None);
        }
        let mut changed = Vec::new();
        for (place, argument) in
            site.arguments.split(|token| token.is(",") && token.depth == site.callee.depth + 1).enumerate()
        {
            let parameter = match argument {
                [spread, ..] if spread.is_any(&["*", "**"]) => return Ok(None),
                [keyword, equals, ..] if equals.is("=") => Some(keyword.text),
                _ => parameters.get(place).map(|parameter| parameter.name),
            };
            if parameter.is_none_or(|parameter| written.contains(parameter)) {
                changed.extend(names(argument));
            }
        }
        Ok(Some(changed))
    }

    /// The names that calls other than those of the script's own functions may change.
    fn changed_by_foreign_calls<'t>(&self, tokens: &[Token<'t>]) -> Outcome<BTreeSet<&'t str>> {
        let mut changed = BTreeSet::new();
        for site in call_sites(tokens) {
            self.context.work.charge(8 + site.arguments.len() / 4)?;
            let callee = site.callee.text;
            let last = last_part(callee);
            let is_variable = site.is_chained || !self.workspace.names_under(root(callee))?.is_empty();
            let resolved = self.context.resolve(callee).filter(|_| !is_variable);
            let is_reader = |name: &str| {
                READERS.contains(&name)
                    || name.starts_with("set_")
                    || functions::is_method(name)
                    || systems::is_use(name)
            };
            let is_safe = match &resolved {
                _ if self.context.dialect == Dialect::Julia => !callee.ends_with('!'),
                _ if self.context.library.functions.contains_key(callee) => true,
                Some((Module::Unqualified, name)) => {
                    let is_evaluated = functions::find(Module::Unqualified, name, Dialect::Python).is_some();
                    // A class of the script's own is no function of a library.
                    let is_imported =
                        self.context.imports.borrow().has_known_star && name.starts_with(char::is_lowercase);
                    let is_library_reader = is_imported && !WRITERS.contains(&name.as_str());
                    (is_evaluated || is_library_reader || is_reader(name) || BUILT_IN.contains(&last))
                        && !site.has_destination(name)
                }
                Some((Module::Control, _)) => true,
                Some((_, name)) => !WRITERS.contains(&name.as_str()) && !site.has_destination(name),
                None if APPENDERS.contains(&last) && !site.is_chained => {
                    changed.insert(callee);
                    true
                }
                None => (is_reader(last) || BUILT_IN.contains(&callee)) && !site.has_destination(last),
            };
            if !is_safe {
                changed.insert(callee);
                changed.extend(names(if site.is_chained { tokens } else { site.arguments }));
            }
        }
        Ok(changed)
    }

    /// Whether one of the script's functions may change an array that it did not make itself.
    pub fn changes_outer_arrays(&self, name: &str) -> Outcome<bool> {
        Ok(!self.written_names(name)?.is_empty())
    }

    /// The parameters and globals that one of the script's functions may change, directly or through a view.
    fn written_names(&self, name: &str) -> Outcome<BTreeSet<&'a str>> {
        let function = &self.context.library.functions[name];
        let mut changed = BTreeSet::new();
        let mut bound = BTreeSet::new();
        // Each local name, with a name whose memory it may share.
        let mut views = Vec::new();
        for tokens in function.body.iter().map(|statement| &statement.tokens) {
            self.context.work.charge(2 * tokens.len())?;
            changed.extend(self.changed_by_foreign_calls(tokens)?.into_iter().map(root));
            let mut note_views = |local: &'a str, source: &[Token<'a>]| -> Outcome<()> {
                let arrays = names(source).filter(|name| !matches!(last_part(name), "shape" | "size" | "ndim"));
                views.extend(arrays.map(|viewed| (local, root(viewed))));
                // One of the script's functions may return a global.
                for helper in self.reachable_functions(source)? {
                    views.extend(self.outer_names(helper)?.into_iter().map(|viewed| (local, viewed)));
                }
                self.context.work.charge(source.len())
            };
            for at in assignments(tokens, self.context.dialect) {
                self.context.work.charge(tokens.len())?;
                let source = &tokens[at + 1..];
                for target in targets(&tokens[..=at]) {
                    if target.in_place {
                        changed.insert(target.root());
                    } else {
                        bound.insert(target.name);
                        if self.may_alias(source) {
                            note_views(target.name, source)?;
                        }
                    }
                }
            }
            if let Some(at) = tokens.iter().position(|token| token.text == "in").filter(|_| tokens[0].text == "for") {
                names(&tokens[1..at]).try_for_each(|local| note_views(local, &tokens[at..]))?;
            }
        }
        let mut pending: Vec<&str> = changed.iter().copied().collect();
        while let Some(local) = pending.pop() {
            self.context.work.charge(views.len())?;
            pending.extend(
                views
                    .iter()
                    .filter(|(own, _)| *own == local)
                    .map(|(_, viewed)| *viewed)
                    .filter(|viewed| changed.insert(viewed)),
            );
        }
        let is_parameter = |name: &str| function.signature.parameters.iter().any(|parameter| parameter.name == name);
        let is_global =
            |name: &str| self.top_level().workspace.names_under(name).is_ok_and(|family| !family.is_empty());
        changed.retain(|name| is_parameter(name) || !bound.contains(name) && is_global(name));
        Ok(changed)
    }
}

/// The operands of Octave's `k++` and `++k`.
fn stepped_names<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = &'a str> {
    let steps = |at: usize| {
        let is_doubled = tokens[at].is_any(&["+", "-"]) && tokens[at + 1].is(tokens[at].text) && !tokens[at + 1].spaced;
        let value_before = at > 0 && tokens[at - 1].ends_value();
        let value_after = tokens.get(at + 2).is_some_and(|next| next.kind != Kind::Symbol || next.is_any(&["(", "["]));
        let name_after = tokens.get(at + 2).is_some_and(|next| next.kind == Kind::Name);
        is_doubled && if value_before { !value_after } else { name_after }
    };
    let has_step = (0..tokens.len() - 1).any(steps);
    names(tokens).filter(move |_| has_step)
}
