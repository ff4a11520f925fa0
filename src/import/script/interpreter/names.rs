//! Names in an expression: variables, constants, members and calls.

use super::expression::{Parser, source_of};
use crate::import::found::{Missed, Source};
use crate::import::number::excerpt;
use crate::import::script::Dialect;
use crate::import::script::builtins::call::Call;
use crate::import::script::builtins::{functions, systems};
use crate::import::script::syntax::imports::Module;
use crate::import::script::syntax::lexer::{Kind, Token};
use crate::import::script::values::complex;
use crate::import::script::values::value::{Array, Fault, Form, Operand, Outcome, Value, unknown};

impl<'a> Parser<'a> {
    /// Reads on from just after the name.
    pub fn named(&mut self, token: &'a Token<'a>) -> Outcome {
        let name = token.text;
        let start = self.at - 1;
        let context = self.interpreter.context;
        if let Some((value, members)) = self.interpreter.workspace.look_up(name)? {
            return if members.is_empty() { Ok(value) } else { self.members(value, members, start) };
        }
        if let ("end", Some(end)) = (name, self.end) {
            return Ok((end as f64).into());
        }
        let is_called = self.sees(&["("]) && !self.at_blank();
        if let Some(own) = context.library.functions.get(name).filter(|_| is_called || self.dialect == Dialect::Matlab)
        {
            let call = self.call(Module::Unqualified, name.into(), None, start)?;
            // What counts is what the function does, whatever it is called.
            if own.can_be_followed {
                context.journal.borrow_mut().followed(token);
            }
            return self.interpreter.invoke(own, &call)?.known();
        }
        let resolved = context.resolve(name).filter(|(module, _)| *module != Module::Harmless);
        if !is_called {
            if let Some((class, letter @ ("s" | "z"))) = name.rsplit_once('.')
                && context.resolve(class).is_some_and(|(_, class)| class == "TransferFunction")
            {
                return systems::variable(letter, &self.call(Module::Control, "tf".into(), None, start)?);
            }
            let constant = resolved.and_then(|(module, bare)| functions::constant(module, &bare, self.dialect));
            return constant.map_or_else(|| unknown(format!("`{}` is not defined", excerpt(name))), Ok);
        }
        let (module, bare) = resolved.unwrap_or((Module::Harmless, excerpt(name)));
        let call = self.call(module, bare, None, start)?;
        self.dispatch(&call, token)
    }

    fn dispatch(&self, call: &Call, callee: &Token) -> Outcome {
        if let Some(function) = functions::find(call.module, &call.name, self.dialect) {
            return function(call)?.known();
        }
        let is_designed = |argument: &Value| matches!(argument, Value::Unknown(Fault::Designed));
        let Some(role) = systems::find(call.module, &call.name) else {
            systems::note_plot(call)?;
            if call.arguments.iter().any(is_designed) {
                return Err(Fault::Designed);
            }
            return unknown(format!("`{}(…)` is not evaluated, since scripts are never run", call.name));
        };
        let outcome = (role.function)(call);
        let mut journal = call.context.journal.borrow_mut();
        match &outcome {
            Ok(_) => journal.followed(callee),
            // A model made of a designed gain is a closed loop, which the project has anyway.
            Err(Fault::Designed) if !role.designs => journal.followed(callee),
            Err(fault) => {
                journal.failed(callee, Missed { source: call.source.clone(), reason: fault.clone().into_cause() });
            }
        }
        outcome?.known()
    }

    /// Applies `T`, `copy()` or `reshape(…)` to an array, or takes a model's `A`. The value starts at token `start`.
    pub fn members(&mut self, mut value: Value, members: &'a str, start: usize) -> Outcome {
        let mut members = members.split('.').peekable();
        while let Some(member) = members.next() {
            let is_method = self.dialect == Dialect::Python && members.peek().is_none() && self.sees(&["("]);
            value = match &value {
                Value::System(_) if is_method => self.method(Module::Control, member, value, start)?,
                Value::System(system) => systems::field(system, member, self.work)?,
                Value::Array(_) | Value::Complex(_) if !is_method && matches!(member, "real" | "imag") => {
                    complex::map(&value, |z| if member == "real" { z.re } else { z.im }.into(), self.work)?
                }
                Value::Array(_) | Value::Complex(_) if is_method && functions::is_method(member) => {
                    self.method(Module::Numpy, member, value, start)?
                }
                Value::Array(array) if self.dialect == Dialect::Python && member == "T" => {
                    Value::Array(array.transposed(self.work)?)
                }
                Value::Array(Array { entries, form, .. }) if member == "shape" && *form >= Form::Line => {
                    let sizes = [entries.nrows(), entries.ncols()].map(|size| Value::from(size as f64));
                    Value::list(sizes[usize::from(*form == Form::Line)..].to_vec(), self.work)?
                }
                _ => return unknown(format!("`.{}` is not evaluated", excerpt(member))),
            };
        }
        Ok(value)
    }

    /// Calls the method whose name has just been read, as the module's function of that name.
    fn method(&mut self, module: Module, name: &str, receiver: Value, start: usize) -> Outcome {
        let callee = &self.tokens[self.at - 1];
        let call = self.call(module, excerpt(name), Some(receiver), start)?;
        self.dispatch(&call, callee)
    }

    /// Reads the arguments, if a bracket follows. The call starts at token `start`.
    fn call(&mut self, module: Module, name: String, receiver: Option<Value>, start: usize) -> Outcome<Call<'a>> {
        self.work.charge(32)?;
        let mut call = Call::new(module, name, Source::default(), self.interpreter.context);
        if let Some(receiver) = receiver {
            let mut source = self.source(start..self.at);
            source.text.truncate(source.text.rfind('.').unwrap_or(source.text.len()));
            call.arguments.push(receiver);
            call.sources.push(source);
        }
        if !self.at_blank() && self.eat("(") {
            self.arguments(&mut call)?;
        }
        if start == 0 && self.peek().is_none() {
            call.results = self.results;
        }
        call.source = source_of(&self.tokens[start..self.at]);
        Ok(call)
    }

    fn arguments(&mut self, call: &mut Call<'a>) -> Outcome<()> {
        while !self.eat(")") {
            if self.eat(",") || self.eat(";") {
                continue;
            }
            let keyword = match &self.tokens[self.at..] {
                [keyword, equals, ..] if keyword.kind == Kind::Name && equals.is("=") => Some(keyword.text),
                _ => None,
            };
            if keyword.is_some() {
                self.at += 2;
            }
            // `f(*items)` has arguments whose number is not known.
            if self.sees(&["*", "**"]) {
                return self.unexpected();
            }
            let start = self.at;
            let value = if self.sees(&[")", ",", ";"]) { self.unexpected() } else { self.item() }?;
            self.work.charge(16)?;
            let source = self.source(start..self.at);
            if let Some(keyword) = keyword {
                call.keywords.push((keyword, Operand { value, source }));
            } else {
                call.arguments.push(value);
                call.sources.push(source);
            }
        }
        Ok(())
    }
}
