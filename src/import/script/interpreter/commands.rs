//! Statements that bind or clear names without an assignment.

use super::expression::source_of;
use super::statement::{Applied, Interpreter};
use crate::import::found::{Model, Source};
use crate::import::number::excerpt;
use crate::import::script::Dialect;
use crate::import::script::builtins::systems;
use crate::import::script::state::library::Signature;
use crate::import::script::state::scope::{Place, Reach};
use crate::import::script::syntax::imports::Star;
use crate::import::script::syntax::lexer::{Kind, Token};
use crate::import::script::syntax::targets::{assignments, last_part, targets};
use crate::import::script::values::value::{Complex, Form, Operand, Outcome, Value, or_unknown};
use crate::import::text::is_name;

/// Functions that can set any variable, wherever they stand.
const EVALUATORS: &[&str] = &["eval", "evalc", "evalin", "assignin", "exec", "include", "globals", "locals", "vars"];
/// MATLAB's commands that can set any variable, unless their result is assigned.
const LOADERS: &[&str] = &["load", "run", "source", "uiimport", "uiopen", "keyboard"];
/// MATLAB's words that stand alone in a script and set nothing.
const PLAIN_COMMANDS: &[&str] = &[
    "clc",
    "clf",
    "cla",
    "close",
    "figure",
    "grid",
    "hold",
    "legend",
    "shg",
    "drawnow",
    "format",
    "tic",
    "toc",
    "who",
    "whos",
    "pause",
    "echo",
    "ans",
    "return",
    "break",
    "continue",
    "sgrid",
    "zgrid",
    "ngrid",
    "nexttile",
    "colorbar",
    "box",
    "axis",
    "zoom",
    "home",
    "beep",
    "more",
    "snapnow",
    "warning",
    "diary",
    "rltool",
    "sisotool",
    "pi",
    "pwd",
    "unwind_protect_cleanup",
];

impl Interpreter<'_> {
    /// Applies the statement if it is an import, a clearing, a loading or the like.
    pub fn command(&mut self, tokens: &[Token], place: Place) -> Outcome<Option<Applied>> {
        let dialect = self.context.dialect;
        let line = tokens[0].line;
        if let Some(loader) = self.loader(tokens, place) {
            self.forget_everything(line, loader)?;
        }
        if place.reach == Reach::Always && self.append_to_list(tokens)? {
            return Ok(Some(Applied::Done));
        }
        let is_assigned = tokens.get(1).is_some_and(Token::is_assignment);
        let is_word = |name: &&str| self.workspace.owner(name).is_none() && !is_assigned;
        let Some(command) = tokens[0].name().filter(is_word) else { return Ok(None) };
        let words = tokens[1..].iter().filter(|token| token.kind != Kind::Symbol);
        let arguments: Vec<&str> = words.map(|token| token.text).collect();
        let is_plain = place.reach == Reach::Always && !tokens.iter().any(|token| token.is_any(&["-", "*", "["]));
        match (command, dialect) {
            ("import" | "from", Dialect::Python) => self.import(tokens, place)?,
            // In a function file, the arguments of the first function are not known.
            ("function", Dialect::Matlab) => {
                for parameter in Signature::of(tokens, dialect).into_iter().flat_map(|signature| signature.parameters) {
                    self.workspace.forget(parameter.name, line, "it is an argument of the file's function")?;
                }
            }
            ("clear" | "clearvars", Dialect::Matlab)
                if is_plain && matches!(arguments[..], [] | ["all" | "variables"]) =>
            {
                self.workspace.names()?.iter().try_for_each(|name| self.workspace.remove(name))?;
            }
            ("clear" | "clearvars", Dialect::Matlab) | ("del", Dialect::Python) if is_plain => {
                arguments.iter().try_for_each(|name| self.workspace.remove(name))?;
            }
            // A clearing that is not followed leaves no wrong value: at worst, one that the script no longer needs.
            ("clear" | "clearvars", Dialect::Matlab) => {}
            ("del", Dialect::Python) | ("syms" | "global" | "persistent", Dialect::Matlab) => {
                for name in arguments {
                    self.workspace.forget_views(name, line)?;
                    self.workspace.forget(name, line, &changed_by(command))?;
                }
            }
            ("set", Dialect::Matlab) if tokens.len() > 5 && tokens[1].is("(") => self.set(tokens, place)?,
            (_, Dialect::Matlab) if tokens.len() == 1 && !place.is_control && self.may_be_script(command)? => {
                self.forget_everything(line, command)?;
                return Ok(Some(Applied::OtherScript));
            }
            _ => return Ok(None),
        }
        Ok(Some(Applied::Done))
    }

    /// After a command that can set any variable. A plant that was complete stays among the models, and the notes say
    /// that its variables may have changed since.
    fn forget_everything(&mut self, line: usize, command: &str) -> Outcome<()> {
        let part = |name: String| {
            let variable = self.workspace.get(&name)?;
            Operand { value: variable.value.clone(), source: Source::at(variable.line, name) }
                .part(&self.context.work)
                .ok()
        };
        for ending in self.workspace.names()?.iter().filter_map(|name| name.strip_prefix('A')).take(8) {
            let [a, b, c] = ["A", "B", "C"].map(|letter| part(format!("{letter}{ending}")));
            let Some(Ok(mut plant)) = a.zip(b).map(|(a, b)| systems::matrices(a, b, None, None)) else { continue };
            plant.c = c.filter(|c| !c.matrix.is_empty() && c.matrix.ncols() == plant.a.matrix.nrows());
            let mut journal = self.context.journal.borrow_mut();
            let is_known =
                journal.uses.models.iter().filter_map(Model::state_space).any(|own| own.a.matrix == plant.a.matrix);
            if journal.uses.controllers.is_empty() && !is_known {
                let mut model = Model::of_matrices(plant.a.source.clone(), plant, None);
                model
                    .left_out
                    .push(format!("It is taken with the value it had before `{}` on line {line}.", excerpt(command)));
                journal.add_model(model);
            }
        }
        self.workspace.forget_all(line, &changed_by(command))
    }

    /// Follows Python's `poles.append(-6)` for a number, and says whether the statement is that.
    fn append_to_list(&mut self, tokens: &[Token]) -> Outcome<bool> {
        let [callee, opening, item @ .., _] = tokens else { return Ok(false) };
        let Some(name) = callee.text.strip_suffix(".append").filter(|_| opening.is("(")) else { return Ok(false) };
        let Some(Value::List(items)) = self.workspace.value(name).cloned() else { return Ok(false) };
        // Without a call inside, evaluating the item changes nothing else.
        let is_plain = item.iter().all(|token| token.depth > 0)
            && item.windows(2).all(|pair| pair[0].name().is_none() || !pair[1].is("("));
        let item = if is_plain { or_unknown(self.evaluate(item))? } else { return Ok(false) };
        if !Complex::of(&item, &self.context.work).is_ok_and(|number| number.real.form == Form::Scalar) {
            return Ok(false);
        }
        self.workspace.forget_views(name, callee.line)?;
        self.workspace.update(name, Value::list([&items[..], &[item]].concat(), &self.context.work)?, callee.line);
        Ok(true)
    }

    /// The word in this statement that can set any variable, if there is one.
    fn loader<'t>(&self, tokens: &[Token<'t>], place: Place) -> Option<&'t str> {
        let loads = |at: usize, word: &str| {
            let before = at.checked_sub(1).map(|before| &tokens[before]);
            let next = tokens.get(at + 1);
            let stands_alone = before.is_none_or(|before| place.is_control && before.text != "pkg" && !before.is("="));
            let is_command = self.context.dialect == Dialect::Matlab && LOADERS.contains(&word) && stands_alone;
            let is_called = next.is_some_and(|next| next.is("(")) || at == 0;
            let is_function = EVALUATORS.contains(&word) && is_called && before.is_none_or(|before| !before.is("."));
            // `evalin('base', 'x')` only reads a variable, and `assignin('base', 'x', x)` only hands one over.
            let is_harmless = match &tokens[at..] {
                [_, _, _, _, text, closing, ..] if word == "evalin" => {
                    at > 0 && text.kind == Kind::Text && is_name(text.text) && closing.is(")")
                }
                [_, _, _, _, text, _, value, closing, ..] => {
                    word == "assignin" && text.kind == Kind::Text && value.name() == Some(text.text) && closing.is(")")
                }
                _ => false,
            };
            (is_command || is_function)
                && !is_harmless
                && !next.is_some_and(Token::is_assignment)
                && self.workspace.get(word).is_none()
        };
        tokens.iter().enumerate().find_map(|(at, token)| token.name().filter(|word| loads(at, word)))
    }

    fn may_be_script(&self, word: &str) -> Outcome<bool> {
        let is_known = PLAIN_COMMANDS.contains(&word) || self.context.library.functions.contains_key(word);
        Ok(!is_known && !self.workspace.is_empty() && self.workspace.names_under(word)?.is_empty())
    }

    fn import(&mut self, tokens: &[Token], place: Place) -> Outcome<()> {
        let bound = self.context.imports.borrow_mut().read(tokens, place.reach == Reach::Always);
        let line = tokens[0].line;
        match bound.star {
            Some(Star::Foreign) => {
                self.workspace.forget_all(line, &changed_by("import *"))?;
            }
            // These are the names in the known libraries that scripts also give to numbers.
            Some(Star::Known) => {
                for name in ["e", "pi", "tau", "gamma", "tf", "ss"] {
                    if self.workspace.get(name).is_some() {
                        self.workspace.forget(name, line, &changed_by("import *"))?;
                    }
                }
            }
            None => {}
        }
        bound.names.iter().try_for_each(|name| self.workspace.remove(name))
    }

    /// `set(sys, 'Name', value, …)`. For a figure's handle it does nothing here.
    fn set(&mut self, tokens: &[Token], place: Place) -> Outcome<()> {
        let name = tokens[2].text;
        let mut options = Vec::new();
        if !matches!(self.workspace.value(name), Some(Value::System(_))) {
            return Ok(());
        }
        for item in tokens[4..tokens.len() - 1].split(|token| token.depth == 1 && token.is(",")) {
            let is_sure = place.reach == Reach::Always;
            options.push(if is_sure {
                or_unknown(self.evaluate(item))?
            } else {
                Value::skipped("it is inside an if, for or while block")
            });
        }
        self.set_properties(name, &options, source_of(tokens))
    }

    /// Forgets the variables of `for row in A`, `with … as file`, `catch error` and an import in a branch's own line.
    pub fn forget_bound_by_keywords(&mut self, tokens: &[Token]) -> Outcome<()> {
        let position = |word| tokens.iter().position(|token| token.depth == 0 && token.name() == Some(word));
        let bound = match (position("for"), position("in"), position("as").or(position("import")).or(position("catch")))
        {
            (Some(start), Some(end), _) if start < end => &tokens[start + 1..end],
            (_, _, Some(start)) => &tokens[start + 1..],
            _ => return Ok(()),
        };
        let sources = self.mutable_names(tokens.iter().filter_map(Token::name))?;
        for name in bound.iter().filter_map(Token::name).filter(|name| *name != "end").take(64) {
            self.workspace.forget(name, tokens[0].line, "it is the variable of a loop or a block")?;
            self.tie_to_sources(name, &sources)?;
        }
        Ok(())
    }

    /// Says why a plant's matrix is missing, where only a function that is never called sets it.
    pub fn note_definition(&mut self, tokens: &[Token]) -> Outcome<()> {
        if self.caller.is_some() {
            return Ok(());
        }
        for at in assignments(tokens, self.context.dialect) {
            self.context.work.charge(at)?;
            let names = targets(&tokens[..=at]).into_iter().map(|target| last_part(target.name));
            for name in names.filter(|name| matches!(*name, "A" | "B")) {
                self.context.set_in_functions.borrow_mut().entry(name.into()).or_insert(tokens[0].line);
            }
        }
        Ok(())
    }
}

/// The reason why a variable is unknown after this command.
fn changed_by(command: &str) -> String {
    format!("`{}` may change it, which is not evaluated", excerpt(command))
}
