//! Applies one statement to the workspace: follows it exactly, or forgets whatever it may have changed.

use super::expression::{Parser, spelling};
use crate::import::found::Source;
use crate::import::number::Digits;
use crate::import::script::Dialect;
use crate::import::script::builtins::systems;
use crate::import::script::state::context::Context;
use crate::import::script::state::scope::{Place, Reach, Scope};
use crate::import::script::state::workspace::Workspace;
use crate::import::script::syntax::lexer::{Kind, Token};
use crate::import::script::syntax::targets::{assignments, last_part, plain_names, root};
use crate::import::script::values::value::{Array, Form, Outcome, Value, or_unknown, unknown};
use crate::import::script::values::{arithmetic, complex};

/// Each unpacked name looks through the whole right side, so their number is bounded.
const LONGEST_TUPLE: usize = 64;

pub struct Interpreter<'a> {
    pub context: &'a Context<'a>,
    pub workspace: Workspace<'a>,
    pub scope: Scope,
    /// Set inside a function: the interpreter whose statement called it.
    pub caller: Option<&'a Interpreter<'a>>,
    /// Set inside a function that may change an array of the top level.
    pub may_change_globals: bool,
}

pub enum Applied {
    Done,
    /// A bare expression that surely runs.
    Expression(Value),
    /// A `return`, with its value.
    Return(Value),
    /// A lone word that may be the name of another script.
    OtherScript,
}

impl<'a> Interpreter<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            workspace: Workspace::new(&context.work),
            scope: Scope::default(),
            caller: None,
            may_change_globals: false,
        }
    }

    pub fn evaluate(&self, tokens: &[Token]) -> Outcome {
        Parser::new(tokens, self).whole()
    }

    /// Takes in a statement that is not empty.
    pub fn apply(&mut self, tokens: &[Token], indent: Option<usize>) -> Outcome<Applied> {
        self.context.work.charge(3 * tokens.len())?;
        let place = self.scope.enter(tokens, indent, self.context.dialect)?;
        if self.caller.is_none() {
            self.expect_uses(tokens, place.reach);
        }
        if place.reach == Reach::OnCall {
            self.note_definition(tokens)?;
            return Ok(Applied::Done);
        }
        if let Some(applied) = self.command(tokens, place)? {
            return Ok(applied);
        }
        let is_declared = tokens.len() > 1 && self.context.dialect == Dialect::Julia && tokens[0].text == "const";
        let tokens = &tokens[usize::from(is_declared)..];
        let operators = assignments(tokens, self.context.dialect);
        let held = self.held_gain(tokens, &operators);
        let applied = self.apply_ordinary(tokens, &operators, place)?;
        if let Some(held) = held {
            self.note_changed_gain(&held, tokens, operators[0]);
        }
        Ok(applied)
    }

    /// Takes in an assignment or an expression. `operators` are the places of its assignment operators.
    fn apply_ordinary(&mut self, tokens: &[Token], operators: &[usize], place: Place) -> Outcome<Applied> {
        let is_straight = place.reach == Reach::Always && !place.is_control;
        if !is_straight || operators.iter().any(|&at| tokens[at].depth > 0) {
            self.forget_side_effects(tokens)?;
            let is_designed = !place.is_control && self.follow_design_in_branch(tokens, operators)?;
            self.forget_all_targets(tokens, operators, place)?;
            if is_designed {
                self.mark_designed(tokens, operators);
            }
            let returns = tokens.iter().any(|token| token.depth == 0 && token.name() == Some("return"));
            let value = Value::skipped("it is returned from an if, for or while block, which is not evaluated");
            return Ok(if returns { Applied::Return(value) } else { Applied::Done });
        }
        let is_return = tokens[0].name() == Some("return");
        let start = operators.last().map_or(usize::from(is_return), |at| at + 1);
        if operators.is_empty() {
            let value = self.evaluate_with_effects(tokens, start, 1)?;
            return Ok(if is_return { Applied::Return(value) } else { Applied::Expression(value) });
        }
        self.assign(tokens, operators, place)?;
        Ok(Applied::Done)
    }

    /// The value of the tokens from `start` on. What their calls may change is forgotten: after a lone call has read
    /// its arguments, and otherwise before anything is read.
    fn evaluate_with_effects(&mut self, tokens: &[Token], start: usize, results: usize) -> Outcome {
        let source = &tokens[start..];
        let changes_first = !self.is_lone_call(source);
        if changes_first {
            self.forget_side_effects(tokens)?;
        }
        let mut parser = Parser::new(source, self);
        parser.results = results;
        let value = or_unknown(parser.whole())?;
        if !changes_first {
            self.forget_side_effects(tokens)?;
        }
        Ok(value)
    }

    fn forget_all_targets(&mut self, tokens: &[Token], operators: &[usize], place: Place) -> Outcome<()> {
        let reason = match place.reach {
            Reach::Always => "it is set in a way that is not evaluated",
            _ => "it is set inside an if, for or while block, which is not evaluated",
        };
        for &at in operators {
            self.forget_targets(&tokens[..=at], &tokens[at + 1..], reason)?;
        }
        self.forget_bound_by_keywords(tokens)
    }

    fn assign(&mut self, tokens: &[Token], operators: &[usize], place: Place) -> Outcome<()> {
        let starts = [0].into_iter().chain(operators.iter().map(|at| at + 1));
        let sides: Vec<&[Token]> = starts.zip(operators).map(|(start, &at)| without_type(&tokens[start..at])).collect();
        let source_start = operators[operators.len() - 1] + 1;
        let source = &tokens[source_start..];
        let operator = &tokens[operators[0]];

        let rebinds = operators.iter().all(|&at| tokens[at].is("="));
        let lists: Option<Vec<_>> = sides.iter().map(|side| plain_names(side)).collect();
        let is_short = |lists: &Vec<Vec<_>>| lists.iter().map(Vec::len).sum::<usize>() <= LONGEST_TUPLE;
        if let Some(lists) = lists.filter(|lists| rebinds && is_short(lists)) {
            let value = self.evaluate_with_effects(tokens, source_start, lists[0].len())?;
            let mut viewed = self.viewed_names(source)?;
            for (names, side) in lists.iter().zip(&sides) {
                // Python's `[x] = …` unpacks, and MATLAB's does not.
                let unpacks = names.len() > 1 || self.context.dialect == Dialect::Python && side[0].is("[");
                let values = if unpacks { unpacked(&value, names.len()) } else { vec![value.clone()] };
                for (name, value) in names.iter().zip(values) {
                    let Some(name) = name else { continue };
                    self.bind(name, value, source, &viewed, operator.line)?;
                    // `x = y = f()` gives both one array, and `x, y = f()` may.
                    if self.context.dialect != Dialect::Matlab && (sides.len() > 1 || self.may_alias(source)) {
                        viewed.push((*name).into());
                    }
                }
            }
            return Ok(());
        }
        self.forget_side_effects(tokens)?;
        match sides[..] {
            [target @ [first, ..]]
                if first.name().is_some_and(|name| self.workspace.get(name).is_some())
                    && !target.iter().any(|token| token.depth == 0 && token.is(",")) =>
            {
                self.change(target, operator, source)
            }
            _ => self.forget_all_targets(tokens, operators, place),
        }
    }

    fn bind(&mut self, name: &str, value: Value, source: &[Token], viewed: &[String], line: usize) -> Outcome<()> {
        if let Some(owner) = self.workspace.owner(name).filter(|owner| *owner != name)
            && matches!(self.workspace.value(owner), Some(Value::System(_)))
        {
            let options = [Value::Text(name[owner.len() + 1..].into()), value];
            return self.set_properties(owner, &options, Source::at(line, name));
        }
        let is_volatile = self.context.library.volatile.contains(root(name));
        let value = match value {
            _ if is_volatile => Value::skipped("it is a global, which a function may set"),
            Value::System(system) => {
                let named = systems::named(&system, name, line, self.context)?;
                systems::note_loop_gain(named.system()?, false, self.context)?;
                named
            }
            other => other,
        };
        self.note_state_matrix(name, &value, line)?;
        let has_fraction =
            matches!(&value, Value::Array(array) if array.entries.iter().take(4096).any(|x| x.fract() != 0.0));
        let is_matrix = value.scalar().is_err();
        // After `A = A.T`, the new A is a view of whatever the old one was.
        if viewed.iter().any(|viewed| viewed == name) && !matches!(value, Value::Record(_)) {
            self.workspace.update(name, value, line);
        } else {
            if name.contains('.') {
                self.forget_views(name, line)?;
            }
            self.workspace.set(name, value, line)?;
        }
        self.tie_to_sources(name, viewed)?;
        if let Some(variable) = self.workspace.get_mut(name) {
            variable.rounded = is_matrix && has_four_decimals(source);
            variable.floating = has_fraction || makes_floats(source);
        }
        Ok(())
    }

    /// Follows `sys.InputDelay = 0.2` and `set(sys, 'InputDelay', 0.2)`.
    pub fn set_properties(&mut self, name: &str, options: &[Value], source: Source) -> Outcome<()> {
        let line = source.line.unwrap_or_default();
        let Some(Value::System(system)) = self.workspace.value(name).cloned() else {
            return Ok(());
        };
        let value = or_unknown(systems::with_properties(&system, options, source, self.context))?;
        self.forget_views(name, line)?;
        self.workspace.update(name, value, line);
        Ok(())
    }

    /// Follows `A(i, j) = x`, `A += x` or both at once.
    fn change(&mut self, target: &[Token], operator: &Token, source: &[Token]) -> Outcome<()> {
        let name = target[0].text;
        let value = or_unknown(self.changed_value(target, operator, source))?;
        self.note_changed_model(name, Source::at(operator.line, spelling(target)));
        self.forget_views(name, operator.line)?;
        let holds_source = matches!(value, Value::Unknown(_) | Value::List(_));
        self.note_state_matrix(name, &value, operator.line)?;
        self.workspace.update(name, value, operator.line);
        // A list keeps what is stored into it, where an array copies it.
        if holds_source { self.tie_to_sources(name, &self.viewed_names(source)?) } else { Ok(()) }
    }

    fn changed_value(&self, target: &[Token], operator: &Token, source: &[Token]) -> Outcome {
        let dialect = self.context.dialect;
        let work = &self.context.work;
        let not_followed = || unknown("it is changed in a way that is not evaluated");
        let old = self.evaluate(&target[..1])?;
        let mut new = self.evaluate(source)?;
        let is_extended = matches!((&old, &new), (Value::List(_), Value::List(_))) && target.len() == 1;
        let is_ordered = matches!(&old, Value::Complex(complex) if complex.is_ordered || target.len() == 1);
        if !matches!(old, Value::Array(_)) && !is_ordered && !is_extended {
            return not_followed();
        }
        match &operator.text[..operator.text.len() - 1] {
            "" => {}
            "." | ":" => return not_followed(),
            operation => {
                let part = self.evaluate(target)?;
                // An array that is changed in place stays an array, so `A *= M` goes entry by entry even for a `matrix` M.
                if let (Value::Array(own), Value::Array(other)) = (&part, &mut new)
                    && matches!(own.form, Form::Line | Form::Plane)
                {
                    other.form = other.form.min(Form::Plane);
                }
                new = arithmetic::apply(operation, &part, &new, dialect, work)?;
            }
        }
        // Only MATLAB makes a real array complex when a complex number is stored into it.
        let is_real_array = matches!(&old, Value::Array(array) if array.form != Form::Scalar);
        if dialect != Dialect::Matlab && is_real_array && complex::is_complex(&new) {
            return not_followed();
        }
        if target.len() == 1 {
            return Ok(new);
        }
        let is_floating = self.workspace.get(target[0].text).is_some_and(|variable| variable.floating);
        let may_truncate = dialect == Dialect::Python && is_real_array && !is_floating;
        let store = |arrays: Vec<Array>| {
            if may_truncate && arrays[1].entries.iter().any(|entry| entry.fract() != 0.0) {
                return unknown("a fraction is stored into what may be an array of integers");
            }
            let mut parser = Parser::new(&target[1..], self);
            let selection = parser.selection(&arrays[0], true)?;
            let stored = if parser.peek().is_some() {
                not_followed()
            } else {
                selection.assign(&arrays[0], &arrays[1], dialect, work)
            };
            stored?.array(work)
        };
        complex::rearrange(&[old, new], store, work)
    }
}

/// A type annotation says nothing about the value.
fn without_type<'t, 'a>(target: &'t [Token<'a>]) -> &'t [Token<'a>] {
    if target.get(1).is_some_and(|colon| colon.is_any(&[":", "::"])) { &target[..1] } else { target }
}

fn unpacked(value: &Value, count: usize) -> Vec<Value> {
    match value {
        Value::List(items) if items.len() == count => items.to_vec(),
        Value::Unknown(_) => vec![value.clone(); count],
        _ => vec![Value::skipped("this unpacking is not evaluated"); count],
    }
}

/// Whether NumPy surely gives this expression floating-point entries.
fn makes_floats(source: &[Token]) -> bool {
    const FLOATING: &[&str] = &["zeros", "ones", "eye", "identity", "float", "float64", "/"];
    const WHOLE: &[&str] = &["floor", "ceil", "trunc", "round", "len", "shape", "max", "min"];
    let is_floating = |token: &Token| match token.kind {
        Kind::Number => token.text.contains(['.', 'e']),
        _ => FLOATING.contains(&last_part(token.text)),
    };
    let may_be_whole = |token: &Token| token.text.contains("int") || WHOLE.contains(&last_part(token.text));
    // The other items of a tuple, and the arguments of the script's own functions, prove nothing.
    let is_several = source.iter().any(|token| token.depth == 0 && token.is(","));
    let has_own_call = source.windows(2).any(|pair| {
        let is_library = pair[0].text.contains('.') || FLOATING.contains(&pair[0].text) || pair[0].text == "array";
        pair[0].kind == Kind::Name && pair[1].is("(") && !is_library
    });
    source.iter().any(is_floating) && !source.iter().any(may_be_whole) && !is_several && !has_own_call
}

pub fn has_four_decimals(tokens: &[Token]) -> bool {
    let mut digits = Digits::default();
    for number in tokens.iter().filter(|token| token.kind == Kind::Number) {
        digits.note(number.text);
    }
    digits.are_four_decimals()
}
