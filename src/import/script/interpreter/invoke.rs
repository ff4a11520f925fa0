//! Follows a call of one of the script's own functions.

use std::collections::BTreeSet;

use super::statement::{Applied, Interpreter};
use crate::import::found::Source;
use crate::import::limits;
use crate::import::number::excerpt;
use crate::import::script::Dialect;
use crate::import::script::builtins::call::Call;
use crate::import::script::state::context::Local;
use crate::import::script::state::library::Function;
use crate::import::script::state::scope::Scope;
use crate::import::script::syntax::imports::Module;
use crate::import::script::syntax::lexer::Token;
use crate::import::script::syntax::targets::{assignments, last_part, root, targets};
use crate::import::script::values::value::{Form, Outcome, Value, or_unknown, unknown};

const DEEPEST_CALL: usize = 4;

impl<'a> Interpreter<'a> {
    /// This interpreter and those that called it, from the innermost out.
    fn stack(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |inner| inner.caller)
    }

    pub fn top_level(&self) -> &Self {
        self.stack().last().unwrap_or(self)
    }

    /// The script's functions that these tokens may call, directly or not.
    pub fn reachable_functions(&self, tokens: &[Token]) -> Outcome<BTreeSet<&'a str>> {
        let functions = &self.context.library.functions;
        let own = |token: &Token| functions.get_key_value(last_part(token.name()?)).map(|(name, _)| *name);
        let mut pending: Vec<&str> = tokens.iter().filter_map(own).collect();
        let mut reached = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if reached.insert(name) {
                for statement in &functions[name].body {
                    self.context.work.charge(statement.tokens.len())?;
                    pending.extend(statement.tokens.iter().filter_map(own));
                }
            }
        }
        Ok(reached)
    }

    /// The names that a Python or Julia function takes from outside: those that it mentions and does not bind.
    pub fn outer_names(&self, name: &str) -> Outcome<BTreeSet<&'a str>> {
        let function = &self.context.library.functions[name];
        let mut mentioned = BTreeSet::new();
        let mut bound: BTreeSet<&str> = function.signature.parameters.iter().map(|parameter| parameter.name).collect();
        for tokens in function.body.iter().map(|statement| &statement.tokens) {
            mentioned.extend(tokens.iter().filter_map(Token::name).map(root));
            for at in assignments(tokens, self.context.dialect) {
                self.context.work.charge(tokens.len())?;
                bound
                    .extend(targets(&tokens[..=at]).iter().filter(|target| !target.in_place).map(|target| target.name));
            }
            self.context.work.charge(tokens.len())?;
        }
        Ok(&mentioned - &bound)
    }

    pub fn invoke(&self, function: &Function<'a>, call: &Call) -> Outcome {
        if !function.can_be_followed || self.stack().count() > DEEPEST_CALL {
            return unknown(format!("`{}(…)` is not evaluated, since scripts are never run", call.name));
        }
        let line = call.source.line.unwrap_or_default();
        let mut callee = Interpreter::new(self.context);
        callee.scope = Scope::inside_function();
        callee.caller = Some(self);
        callee.take_arguments(function, call, line)?;
        if self.context.dialect != Dialect::Matlab {
            callee.take_globals(function)?;
        }
        let mut returned = None;
        let mut last = None;
        for statement in &function.body {
            self.context.work.charge(16)?;
            last = None;
            match callee.apply(&statement.tokens, statement.indent)? {
                // After a return that may have run, any later one is in doubt too.
                Applied::Return(value) => returned = returned.or(Some(value)),
                Applied::Expression(value) => last = Some(value),
                Applied::Done | Applied::OtherScript => {}
            }
        }
        callee.keep_locals(function)?;
        let nothing = || Value::skipped(format!("`{}(…)` returns nothing that can be evaluated", call.name));
        match self.context.dialect {
            Dialect::Python => Ok(returned.unwrap_or_else(nothing)),
            Dialect::Julia => Ok(returned.or(last).unwrap_or_else(nothing)),
            Dialect::Matlab if function.signature.results.is_empty() => Ok(nothing()),
            Dialect::Matlab => {
                let result = |name: &&str| match callee.workspace.get(name) {
                    Some(variable) => Ok(variable.value.clone()),
                    None => Ok(callee.workspace.look_up(name)?.map_or_else(nothing, |(record, _)| record)),
                };
                call.several(function.signature.results.iter().map(result).collect::<Outcome<_>>()?)
            }
        }
    }

    fn take_arguments(&mut self, function: &Function, call: &Call, line: usize) -> Outcome<()> {
        let parameters = &function.signature.parameters;
        self.context.work.charge(8 * parameters.len() * (1 + call.keywords.len()))?;
        let is_parameter = |name: &str| parameters.iter().any(|parameter| parameter.name == name);
        let keywords_fit = call.keywords.iter().all(|(name, _)| is_parameter(name) && call.dialect != Dialect::Matlab);
        if call.arguments.len() > parameters.len() || !keywords_fit {
            return call.unsupported();
        }
        for (index, parameter) in parameters.iter().enumerate() {
            let given = call.operand(index).ok().or_else(|| call.keyword(&[parameter.name]).cloned());
            let value = match (&given, &parameter.default) {
                (Some(given), _) => given.value.clone(),
                // Python evaluates a default once, so only one that cannot change is followed.
                (None, Some(default)) if default.iter().all(|token| token.name().is_none() && !token.is("[")) => {
                    or_unknown(self.evaluate(default))?
                }
                (None, _) => Value::skipped("it is an argument that the call does not give"),
            };
            self.workspace.set(parameter.name, value, given.and_then(|given| given.source.line).unwrap_or(line))?;
        }
        Ok(())
    }

    /// Copies in the globals that the function reads. All that it has been given may share memory.
    fn take_globals(&mut self, function: &Function) -> Outcome<()> {
        let Some(caller) = self.caller else { return Ok(()) };
        let top = &caller.top_level().workspace;
        // A function between here and the top level may have changed an array by now.
        let is_current = caller.stack().all(|outer| !outer.may_change_globals);
        self.may_change_globals = caller.changes_outer_arrays(function.signature.name)?;
        for name in caller.outer_names(function.signature.name)? {
            for member in top.names_under(name)? {
                let Some(variable) = top.get(&member) else { continue };
                let is_safe = is_current || !top.is_mutable(&member);
                let value =
                    if is_safe { variable.value.clone() } else { Value::skipped("a function may have changed it") };
                self.workspace.set(&member, value, variable.line)?;
            }
        }
        let mut given = self.workspace.names()?;
        given.retain(|name| self.workspace.is_mutable(name));
        given.windows(2).try_for_each(|pair| self.workspace.tie(&pair[1], &pair[0]))
    }

    /// Keeps what the function itself has set, since a plant may exist nowhere else.
    fn keep_locals(&self, function: &Function) -> Outcome<()> {
        let (Some(first), Some(last)) = (function.body.first(), function.body.last()) else { return Ok(()) };
        let own_lines = first.tokens[0].line..=last.tokens[last.tokens.len() - 1].line;
        let mut locals = self.context.locals.borrow_mut();
        self.context.work.charge(locals.len() + self.workspace.names()?.len())?;
        locals.retain(|local| local.function != function.signature.name);
        for (name, variable) in self.workspace.in_order() {
            let is_matrix = matches!(&variable.value, Value::Array(array) if array.form != Form::Scalar);
            let is_wanted = is_matrix || matches!(name, "A" | "B" | "R" | "Ts" | "dt");
            let is_parameter = function.signature.parameters.iter().any(|parameter| parameter.name == name);
            if is_wanted
                && !is_parameter
                && own_lines.contains(&variable.line)
                && name.len() + function.signature.name.len() < limits::NAME_BYTES
            {
                let function = function.signature.name.into();
                locals.push(Local { function, name: name.into(), value: variable.value.clone(), line: variable.line });
            }
        }
        Ok(())
    }

    /// A file of functions may hold its design in one that it never calls. Whatever does not depend on that
    /// function's arguments is still known.
    pub fn follow_uncalled(&self) -> Outcome<()> {
        let has_plant = self.workspace.get("A").is_some() || !self.context.locals.borrow().is_empty();
        if has_plant || !self.context.journal.borrow().uses.is_empty() {
            return Ok(());
        }
        let mut functions: Vec<&Function> = self.context.library.functions.values().collect();
        functions.retain(|function| !function.body.is_empty());
        functions.sort_by_key(|function| function.body[0].tokens[0].line);
        for function in functions {
            let name = function.signature.name;
            let source = Source::at(function.body[0].tokens[0].line, name);
            let remark = format!("It is in the function `{}`, which the script never calls.", excerpt(name));
            self.context.journal.borrow_mut().remarks = vec![remark];
            or_unknown(self.invoke(function, &Call::new(Module::Unqualified, name.into(), source, self.context)))?;
        }
        Ok(())
    }

    /// Lists the functions' variables as `main.A`, where the top level has no variable of that name.
    pub fn adopt_locals(&mut self) -> Outcome<()> {
        let mut unseen = self.context.set_in_functions.take();
        for Local { function, name, value, line } in self.context.locals.take() {
            unseen.remove(&name);
            if self.workspace.get(&name).is_none() && self.workspace.get(&function).is_none() {
                self.workspace.set(&format!("{function}.{name}"), value, line)?;
            }
        }
        for (name, line) in unseen {
            if self.workspace.owner(&name).is_none() {
                let reason = "it is set inside a function that is not called with known arguments";
                self.workspace.forget(&name, line, reason)?;
            }
        }
        Ok(())
    }
}
