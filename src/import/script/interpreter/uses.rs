//! The designs that stand in a statement, including those that are not followed in the ordinary way.

use super::expression::source_of;
use super::statement::Interpreter;
use crate::import::found::{IN_A_BRANCH, Missed, Part, Source, push_bounded};
use crate::import::number::excerpt;
use crate::import::script::builtins::systems;
use crate::import::script::state::scope::Reach;
use crate::import::script::syntax::lexer::{Kind, Token};
use crate::import::script::syntax::targets::{last_part, plain_names};
use crate::import::script::values::value::{Array, Fault, Outcome, Value, or_unknown};

/// The time constants in a settling time, by the usual rules.
const SETTLING_CONSTANTS: &[&str] = &["3", "3.9", "4", "4.0", "4.", "4.5", "4.6"];

const MOST_AUGMENTED_STATES: usize = 64;

impl Interpreter<'_> {
    /// Records a design call in a branch or a loop, and says whether there was one. Whatever the branch itself has set
    /// is unknown, so the arguments that are known are those of the call if it runs.
    pub fn follow_design_in_branch(&self, tokens: &[Token], operators: &[usize]) -> Outcome<bool> {
        let source = &tokens[operators.last().map_or(0, |at| at + 1)..];
        let designs = |token: &Token| {
            let resolved = token.name().and_then(|name| self.context.resolve(name));
            resolved.and_then(|(module, name)| systems::find(module, &name)).is_some_and(|role| role.designs)
        };
        if operators.iter().any(|&at| tokens[at].depth > 0) || !source.iter().take(64).any(designs) {
            return Ok(false);
        }
        self.context.journal.borrow_mut().remarks.push(IN_A_BRANCH.into());
        let value = or_unknown(self.evaluate(source))?;
        self.context.journal.borrow_mut().remarks.pop();
        Ok(!matches!(value, Value::Unknown(Fault::Unknown(_))))
    }

    pub fn mark_designed(&mut self, tokens: &[Token], operators: &[usize]) {
        let names = operators.first().and_then(|&at| plain_names(&tokens[..at]));
        for name in names.into_iter().flatten().flatten() {
            self.workspace.update(name, Value::Unknown(Fault::Designed), tokens[0].line);
        }
    }

    /// A recorded model is out of date once it is changed in a way that is not followed.
    pub fn note_changed_model(&self, name: &str, change: Source) {
        let value = self.workspace.owner(name).and_then(|owner| self.workspace.value(owner));
        if matches!(value, Some(Value::System(_))) {
            self.context.add_missed(change, "it changes a model");
        }
    }

    /// Remembers what a variable such as `A` holds, since the script may go on to build a larger A around it.
    pub fn note_state_matrix(&self, name: &str, value: &Value, line: usize) -> Outcome<()> {
        let Value::Array(Array { entries, .. }) = value else { return Ok(()) };
        let field = last_part(name);
        let is_named_so = field == "A"
            || entries.len() > 1 && ["A", "a", "F", "G", "Phi"].iter().any(|start| field.starts_with(start));
        if is_named_so && entries.is_square() && (1..=MOST_AUGMENTED_STATES).contains(&entries.nrows()) {
            self.context.work.charge(entries.len() / 64)?;
            let part = Part { matrix: (**entries).clone(), source: Source::at(line, excerpt(name)) };
            let known = &mut self.context.journal.borrow_mut().uses.state_matrices;
            known.retain(|earlier| earlier.source.text != name || earlier.matrix.len() != entries.len());
            push_bounded(known, part);
        }
        Ok(())
    }

    /// Notes each model and design that stands in the statement, so that none is passed over in silence.
    pub fn expect_uses(&self, tokens: &[Token], reach: Reach) {
        let reason = match reach {
            Reach::Always => "it is part of an expression that is not evaluated",
            Reach::Sometimes => "it is inside an if, for or while block",
            Reach::OnCall => "it is in a function that is not called with known arguments, or in a branch of one",
        };
        let expect = |span: &[Token], reason: &str| {
            let source = source_of(span);
            self.context.journal.borrow_mut().expect(&span[0], Missed { source, reason: reason.into() });
        };
        if matches!(tokens[0].name(), Some("def" | "function")) {
            return;
        }
        for at in 0..tokens.len() {
            match &tokens[at..] {
                [callee, opening, rest @ ..] if opening.is("(") && callee.kind == Kind::Name => {
                    let name = last_part(callee.text);
                    let is_own =
                        self.workspace.get(callee.text).is_some() || self.context.library.functions.contains_key(name);
                    if systems::is_use(name) && !is_own {
                        let length = rest.iter().take(64).take_while(|token| token.depth > opening.depth).count();
                        expect(&tokens[at..(at + length + 3).min(tokens.len())], reason);
                    }
                }
                [a, sign, b, times, gain, ..]
                    if reach == Reach::Always
                        && sign.is("-")
                        && times.is_any(&["*", "@"])
                        && a.text == "A"
                        && b.text == "B" =>
                {
                    if let Some(Value::Unknown(Fault::Unknown(_))) = self.workspace.value(gain.text) {
                        expect(&tokens[at..at + 5], &format!("its gain `{}` is not known", excerpt(gain.text)));
                    }
                }
                [number, over, rest @ ..] if over.is("/") && SETTLING_CONSTANTS.contains(&number.text) => {
                    let divisor =
                        rest.iter().enumerate().take(12).take_while(|(at, token)| *at == 0 || token.depth > over.depth);
                    let defined = tokens.first().filter(|_| at == 2);
                    let names = divisor.map(|(_, token)| token).chain(defined).filter_map(Token::name);
                    for name in names.filter(|name| name.replace('_', "").eq_ignore_ascii_case("ts")) {
                        push_bounded(&mut self.context.journal.borrow_mut().uses.settling_times, name.into());
                    }
                }
                _ => {}
            }
        }
    }
}
