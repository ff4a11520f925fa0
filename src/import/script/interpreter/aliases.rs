//! Which variables may share memory, so that a change to one makes the others unknown.
//!
//! MATLAB copies whatever it assigns, so this concerns Python and Julia. Unless an expression is known to make a new
//! array, it is taken to share memory with every array that it mentions.

use std::collections::BTreeSet;

use super::statement::Interpreter;
use crate::import::found::Source;
use crate::import::script::Dialect;
use crate::import::script::builtins::{functions, systems};
use crate::import::script::syntax::imports::Module;
use crate::import::script::syntax::lexer::{Token, names};
use crate::import::script::syntax::targets::{last_part, root, targets};
use crate::import::script::values::value::{Outcome, Value};

/// The evaluated functions whose result may be a view of an argument, or hold one.
const VIEWS: &[&str] = &[
    "asarray",
    "mat",
    "transpose",
    "reshape",
    "diag",
    "Diagonal",
    "dict",
    "real",
    "imag",
    "conj",
    "conjugate",
    "float",
    "float32",
    "float64",
    "int32",
    "int64",
    "max",
    "min",
];

impl Interpreter<'_> {
    /// Forgets the variables that the tokens up to and including an assignment operator may name as its targets.
    pub fn forget_targets(&mut self, left: &[Token], source: &[Token], reason: &str) -> Outcome<()> {
        self.context.work.charge(left.len() + source.len())?;
        let line = left[0].line;
        let mut viewed = self.viewed_names(source)?;
        for target in targets(left) {
            // `sys.StateName{1} = 'x'` changes nothing that a loop depends on.
            let is_model = |owner: &str| matches!(self.workspace.value(owner), Some(Value::System(_)));
            if target
                .name
                .rsplit_once('.')
                .is_some_and(|(owner, property)| is_model(owner) && systems::is_label(property))
            {
                continue;
            }
            if target.in_place {
                self.note_changed_model(target.name, Source::at(line, target.name));
                self.forget_views(target.name, line)?;
            }
            self.workspace.forget(target.name, line, reason)?;
            self.tie_to_sources(target.name, &viewed)?;
            if !viewed.is_empty() {
                viewed.push(target.name.into());
            }
        }
        Ok(())
    }

    /// Forgets what may share memory with a variable that was changed in place. MATLAB has no views.
    pub fn forget_views(&mut self, name: &str, line: usize) -> Outcome<()> {
        if self.context.dialect == Dialect::Matlab { Ok(()) } else { self.workspace.forget_views(name, line) }
    }

    /// The variables among these names that can be changed in place, with the fields of those that are structs.
    pub fn mutable_names<'n>(&self, names: impl Iterator<Item = &'n str>) -> Outcome<Vec<String>> {
        let mut found = BTreeSet::new();
        for name in names.filter(|_| self.context.dialect != Dialect::Matlab) {
            // The struct `p` for the method `p.update`.
            found.extend(self.workspace.names_under(self.workspace.owner(name).unwrap_or(root(name)))?);
        }
        Ok(found.into_iter().filter(|name| self.workspace.is_mutable(name)).collect())
    }

    /// Whether the value of this expression may share memory with a variable. Arithmetic makes new arrays.
    pub fn may_alias(&self, source: &[Token]) -> bool {
        let outer = || source.iter().filter(|token| token.depth == 0);
        let is_python = self.context.dialect == Dialect::Python;
        let chooses =
            outer().any(|token| token.is_any(&[",", "?"]) || matches!(token.text, "if" | "or" | "and" | "lambda"));
        // Adding or repeating lists keeps their items.
        let is_list = |name| matches!(self.workspace.value(name), Some(Value::List(_)));
        let has_list = is_python && (source.first().is_some_and(|first| first.is("[")) || names(source).any(is_list));
        let computes = outer().any(|token| token.is_any(&["+", "-", "*", "/", "**", "^", "\\", ".*", "@"]));
        let is_new = match source {
            _ if chooses => false,
            _ if computes => !has_list,
            [callee, ..] if self.is_lone_call(source) => self.makes_new_array(callee.text, source),
            [bracket, ..] => bracket.is("[") && !is_python,
            [] => true,
        };
        !is_new
    }

    fn makes_new_array(&self, callee: &str, call: &[Token]) -> bool {
        let is_array_method = self.workspace.owner(callee).is_some() && matches!(last_part(callee), "copy" | "dot");
        let is_listed = |(module, name): (Module, String)| {
            let is_evaluated = functions::find(module, &name, self.context.dialect).is_some();
            matches!(module, Module::Control | Module::Scipy)
                || systems::find(module, &name).is_some()
                || is_evaluated && !VIEWS.contains(&name.as_str())
        };
        let may_not_copy = call[1..].iter().any(|token| token.text == "copy");
        (is_array_method || self.context.resolve(callee).is_some_and(is_listed)) && !may_not_copy
    }

    pub fn viewed_names(&self, source: &[Token]) -> Outcome<Vec<String>> {
        if self.context.dialect == Dialect::Matlab || !self.may_alias(source) {
            return Ok(Vec::new());
        }
        // One of the script's functions may return a global.
        let mut mentioned: BTreeSet<&str> = names(source).collect();
        for function in self.reachable_functions(source)? {
            mentioned.extend(self.outer_names(function)?);
        }
        self.mutable_names(mentioned.into_iter())
    }

    pub fn tie_to_sources(&mut self, name: &str, sources: &[String]) -> Outcome<()> {
        self.context.work.charge(sources.len())?;
        for member in self.workspace.names_under(self.workspace.owner(name).unwrap_or(name))? {
            if self.workspace.is_mutable(&member) {
                sources.iter().try_for_each(|source| self.workspace.tie(&member, source))?;
            }
        }
        Ok(())
    }
}
