//! Walks through a text in which statements, prompts and printed output may alternate.

use super::Dialect;
use super::builtins::{functions, systems};
use super::interpreter::statement::{Applied, Interpreter, has_four_decimals};
use super::state::context::Context;
use super::state::library::Library;
use super::state::listing::Listing;
use super::syntax::lexer::{Kind, Lexer, Token};
use super::syntax::printed::{self, Display};
use super::syntax::wrapping::{Wrapping, wrapping};
use super::values::value::{Fault, Outcome, Value, or_unknown};
use crate::control::max_abs;
use crate::import::collector::{Collector, NAMELESS};
use crate::import::found::{ImportError, seconds_in};
use crate::import::{limits, number};
use crate::project::Time;

/// A display agrees with a value if it differs by no more than this part of the largest entry, or of 1.
const DISPLAY_PRECISION: f64 = 1e-4;
const MATRIX_NAMES: [&str; 4] = ["A", "B", "C", "D"];
const SAMPLE_TIME: &str = "Ts";
const STRAY_NUMBERS: &str = "these numbers belong to no matrix. Put each matrix in brackets, or under a line such as \
                             `A =` with its rows in order, and write decimals with a point";

pub fn read(source: &[&str], dialect: Dialect, is_program: bool, collector: &mut Collector) -> Result<(), ImportError> {
    let (lines, typed) = without_prompts(source);
    let refuse = |fault: Fault| ImportError::new(fault.into_cause());
    let mut context = Context::new(dialect, limits::SCRIPT_WORK);
    context.is_program = is_program && !typed.contains(&true);
    context.library = Library::of(&lines, dialect, &context.work).map_err(refuse)?;
    let mut session = Session {
        interpreter: Interpreter::new(&context),
        collector,
        asked: None,
        nameless: 0,
        in_python_model: false,
        started: false,
        line: 1,
    };
    let mut lexer = Lexer::new(&lines, dialect);
    while let Some(line) = lines.get(lexer.line) {
        let index = lexer.line;
        let indent = lexer.indent();
        session.line = index + 1;
        let place = |fault: Fault| ImportError::at(index + 1, fault.into_cause());
        if indent.is_some() && !typed[index] {
            if session.model_line(line.trim(), &lines[index + 1..]).map_err(place)? {
                lexer.go_to(index + 1);
                continue;
            }
            if let Some(display) = printed::read(&lines, index)? {
                lexer.go_to(display.end);
                session.display(display).map_err(place)?;
                continue;
            }
        }
        let tokens = lexer.statement()?;
        if !tokens.is_empty() {
            session.statement(&tokens, indent, typed[index], &lines[lexer.line.min(lines.len())..]).map_err(place)?;
        }
    }
    let Session { mut interpreter, collector, .. } = session;
    // A MATLAB function file has been read as the body of its first function already.
    if dialect != Dialect::Matlab {
        interpreter.follow_uncalled().map_err(refuse)?;
    }
    interpreter.adopt_locals().map_err(refuse)?;
    collector.uses = context.journal.take().finish();
    Listing { workspace: &interpreter.workspace, work: &context.work }.collect(collector)
}

/// What was typed after `>>`, `>>>`, `julia>`, `octave:3>` or `In [3]:`.
pub fn after_prompt(line: &str) -> Option<&str> {
    let numbered = |opening: &str, closing: &str| {
        line.strip_prefix(opening)?.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(closing)
    };
    let plain = [">>>", ">>", "K>>", "julia>", "octave>"].iter().find_map(|prompt| line.strip_prefix(prompt));
    plain
        .or_else(|| numbered("octave:", ">"))
        .or_else(|| numbered("In [", "]:"))
        .map(|rest| rest.strip_prefix(' ').unwrap_or(rest))
}

/// The lines without their prompts, and whether each was typed at one.
fn without_prompts<'a>(source: &[&'a str]) -> (Vec<&'a str>, Vec<bool>) {
    let mut after_python_prompt = false;
    let strip = |&line: &&'a str| {
        let continued =
            line.trim_start().strip_prefix("...:").or_else(|| line.strip_prefix("...")).filter(|_| after_python_prompt);
        let typed = after_prompt(line.trim_start()).or(continued.map(|rest| rest.strip_prefix(' ').unwrap_or(rest)));
        after_python_prompt =
            continued.is_some() || [">>>", "In ["].iter().any(|prompt| line.trim_start().starts_with(prompt));
        let output = line.strip_prefix("Out[").and_then(|rest| Some(rest.split_once("]:")?.1));
        (typed.or(output).unwrap_or(line), typed.is_some())
    };
    source.iter().map(strip).unzip()
}

struct Session<'a> {
    interpreter: Interpreter<'a>,
    collector: &'a mut Collector,
    /// Set while an answer to a prompt or a caption is due, to the name that it will have.
    asked: Option<String>,
    nameless: usize,
    in_python_model: bool,
    started: bool,
    line: usize,
}

impl Session<'_> {
    fn statement(
        &mut self,
        tokens: &[Token],
        indent: Option<usize>,
        is_typed: bool,
        following: &[&str],
    ) -> Outcome<()> {
        let is_first = !std::mem::replace(&mut self.started, true);
        let asked = self.asked.take();
        match tokens {
            // The `sys =` above a model or a struct has no value of its own.
            [_, equals] if equals.is("=") && following.iter().take(3).any(|line| opens_members(line)) => return Ok(()),
            // A caption, as from `print("A:")`.
            [name, colon]
                if name.kind == Kind::Name
                    && colon.is(":")
                    && following.first().is_some_and(|next| next.starts_with('[')) =>
            {
                self.asked = Some(name.text.into());
                return Ok(());
            }
            [name, colon, value @ ..]
                if name.kind == Kind::Name
                    && colon.is(":")
                    && value.first().is_some_and(|first| first.is("[") || first.kind == Kind::Number) =>
            {
                return self.answer(Some(name.text.into()), value);
            }
            // Octave's `1;` marks a file as a script.
            [number] if number.kind == Kind::Number && is_first => return Ok(()),
            _ if tokens.iter().all(|token| token.kind == Kind::Number || token.is_any(&["-", "+"]))
                && !is_typed
                && !is_first =>
            {
                return Err(Fault::Refused(STRAY_NUMBERS.into()));
            }
            _ => {}
        }
        let applied = self.interpreter.apply(tokens, indent)?;
        if matches!(applied, Applied::OtherScript) {
            let line = tokens[0].line;
            let name = number::excerpt(tokens[0].text);
            self.collector
                .warn(format!("Line {line}: `{name}` was not run. If it is a script, it may change any variable."));
        }
        if is_typed {
            let name = match tokens {
                [name] => name.name(),
                [name, equals, ..] if equals.is("=") => name.name(),
                [show, _, name, _]
                    if ["print", "disp", "display", "show", "println", "mat2str"].contains(&show.text) =>
                {
                    name.name()
                }
                _ => None,
            };
            self.asked = Some(name.unwrap_or(NAMELESS).into());
        } else if matches!(applied, Applied::Expression(_)) && self.is_literal(tokens) {
            self.answer(asked, tokens)?;
        }
        Ok(())
    }

    /// Whether a bare expression that starts so is a value worth keeping, unlike `clc` or `plot(t, y)`.
    fn is_literal(&self, tokens: &[Token]) -> bool {
        let context = self.interpreter.context;
        let builds_value = |(module, name): (_, String)| match name.as_str() {
            "size" | "length" | "eig" | "eigvals" | "roots" | "pole" | "poles" | "set" => false,
            "ss" | "StateSpace" => systems::find(module, &name).is_some(),
            _ => functions::find(module, &name, context.dialect).is_some(),
        };
        match tokens[0].kind {
            Kind::Name => context.resolve(tokens[0].text).is_some_and(builds_value),
            Kind::Symbol => tokens[0].is_any(&["[", "{", "(", "-"]),
            kind => kind != Kind::Text,
        }
    }

    fn answer(&mut self, name: Option<String>, tokens: &[Token]) -> Outcome<()> {
        let name = self.key(name);
        let mut tokens = tokens.to_vec();
        let work = &self.interpreter.context.work;
        match wrapping(&tokens).filter(|_| self.interpreter.context.dialect == Dialect::Matlab) {
            Some(Wrapping::Likely) => {
                tokens.retain(|token| !token.is("\n"));
                self.collector.warn("The lines in the brackets were read as one long row, as NumPy wraps it.".into());
            }
            Some(Wrapping::Possible) => self.collector.warn(
                "Each line in the brackets was read as a row. If NumPy wrapped one vector, print its tolist().".into(),
            ),
            None => {}
        }
        let tokens = tokens.as_slice();
        let value = match self.interpreter.evaluate(tokens) {
            Ok(list @ Value::List(_)) => list.array(work).map(Value::Array),
            Ok(Value::Record(fields)) if name.starts_with(NAMELESS) => {
                return fields
                    .iter()
                    .try_for_each(|(key, field)| self.interpreter.workspace.set(key, field.clone(), self.line));
            }
            other => other,
        };
        self.record(&name, or_unknown(value)?, has_four_decimals(tokens))
    }

    fn display(&mut self, display: Display) -> Outcome<()> {
        let is_first = !std::mem::replace(&mut self.started, true);
        let asked = self.asked.take();
        if display.name.is_none() && asked.is_none() && !is_first && !display.has_heading {
            return Err(Fault::Refused(STRAY_NUMBERS.into()));
        }
        let mut name = display.name.filter(|name| *name != "ans").map(String::from).or(asked);
        let letter = display.name.and_then(|name| name.rsplit('.').next()).map(str::to_uppercase);
        if let Some(letter) = letter.filter(|_| !display.column_labels.is_empty()) {
            match letter.as_str() {
                "A" => self.collector.name_states(&display.column_labels),
                "B" => self.collector.name_inputs(&display.column_labels),
                "E" => {
                    return Err(Fault::Refused("this is a descriptor model; print ss(sys, 'explicit') instead".into()));
                }
                _ => {}
            }
            name = if MATRIX_NAMES.contains(&letter.as_str()) { Some(letter) } else { name };
        }
        let name = self.key(name);
        self.interpreter.context.work.charge(display.matrix.as_ref().map_or(0, |matrix| matrix.len()) + 16)?;
        match display.matrix {
            Ok(matrix) => self.record(&name, matrix.into(), display.rounded),
            Err(reason) => self.record(&name, Value::skipped(reason), false),
        }
    }

    /// The workspace's key for a value, which for a nameless one is new each time.
    fn key(&mut self, name: Option<String>) -> String {
        name.filter(|name| name != NAMELESS).unwrap_or_else(|| {
            self.nameless += 1;
            format!("{NAMELESS}#{}", self.nameless)
        })
    }

    /// Stores printed output, unless it merely echoes a value that is known with all its digits.
    fn record(&mut self, name: &str, value: Value, rounded: bool) -> Outcome<()> {
        let workspace = &mut self.interpreter.workspace;
        if let (Value::Array(shown), Some(earlier)) = (&value, workspace.get(name))
            && let Value::Array(known) = &earlier.value
        {
            let tolerance = DISPLAY_PRECISION * max_abs(known.entries.as_slice()).max(1.0);
            self.interpreter.context.work.charge(known.entries.len())?;
            let agrees = shown.entries.shape() == known.entries.shape()
                && shown.entries.iter().zip(known.entries.iter()).all(|(a, b)| (a - b).abs() <= tolerance);
            if agrees && rounded && earlier.typed {
                return Ok(());
            }
            if !agrees {
                self.collector.warn(format!("{name} is shown with more than one value; the last is used."));
            }
        }
        workspace.set(name, value, self.line)?;
        if let Some(variable) = workspace.get_mut(name) {
            variable.rounded = rounded;
            variable.typed = false;
        }
        Ok(())
    }

    /// Takes in a line with which a toolbox frames a printed model, and returns whether this was one.
    fn model_line(&mut self, line: &str, following: &[&str]) -> Outcome<bool> {
        let (key, value) = line.split_once([':', '=']).map_or((line, ""), |(key, value)| (key.trim(), value.trim()));
        let is_last = || following.iter().all(|line| line.trim().is_empty());
        // Before version 0.9, python-control printed no heading and put `dt` last.
        let ends_python_model = || {
            self.interpreter.context.dialect == Dialect::Python
                && self.interpreter.workspace.get("D").is_some()
                && !self.interpreter.context.is_program
                && is_last()
        };
        if line.starts_with("Continuous-time") && line.contains("model") {
            self.continuous()?;
        } else if line.starts_with("Discrete-time") && line.contains("model") {
            self.collector.state_time(Some(Time::Discrete));
        } else if ["sample time", "sampling time"].iter().any(|known| key.eq_ignore_ascii_case(known)) {
            self.sample_time(value)?;
        } else if matches!(key, "<StateSpace>" | "<LinearIOSystem>" | "<LinearICSystem>") {
            self.in_python_model = true;
            self.continuous()?;
        } else if key == "dt" && (self.in_python_model || ends_python_model()) {
            self.sample_time(value)?;
        } else if self.in_python_model
            && ["States (", "Inputs (", "Outputs ("].iter().any(|start| key.starts_with(start))
        {
            let labels: Vec<&str> = value.split('\'').skip(1).step_by(2).take(limits::VARIABLES).collect();
            if key.starts_with("States") {
                self.collector.name_states(&labels);
            } else if key.starts_with("Inputs") {
                self.collector.name_inputs(&labels);
            }
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// The sample time of a model printed earlier does not belong to this one.
    fn continuous(&mut self) -> Outcome<()> {
        self.collector.state_time(Some(Time::Continuous));
        let is_printed = self.interpreter.workspace.get(SAMPLE_TIME).is_some_and(|variable| !variable.typed);
        if is_printed { self.interpreter.workspace.remove(SAMPLE_TIME) } else { Ok(()) }
    }

    /// Reads `0.01 seconds`, `10 milliseconds`, `unspecified`, `True` or `None`.
    fn sample_time(&mut self, value: &str) -> Outcome<()> {
        let mut words = value.split_whitespace();
        let first = words.next().unwrap_or_default();
        let unit = words.next().unwrap_or("s").trim_matches(['(', ')', '.']);
        let step = number::parse(first);
        if step == Some(0.0) {
            return self.continuous();
        }
        self.collector.state_time(Some(Time::Discrete).filter(|_| first != "None"));
        let in_seconds = |(step, length): (f64, f64)| {
            if length < 1.0 { number::shift_decimal(step, length.log10().round() as i32) } else { step * length }
        };
        let seconds = step.filter(|step| *step > 0.0).zip(seconds_in(unit)).map(in_seconds);
        let unknown = || Value::skipped(format!("`{}` gives no sample time in seconds", number::excerpt(value)));
        self.record(SAMPLE_TIME, seconds.map_or_else(unknown, Value::from), false)
    }
}

fn opens_members(line: &str) -> bool {
    line.len() < 100 && (matches!(line.trim(), "A =" | "a =") || line.contains("struct"))
}
