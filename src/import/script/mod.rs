//! MATLAB, Octave, Python and Julia text: literals, scripts and console sessions.
//!
//! Nothing is run. Straight-line assignments of arithmetic on known values are followed, as are calls of the script's
//! own functions; a variable that is set or could be changed in any other way becomes unknown, as does everything
//! computed from it, and is named as skipped. What the script passes to the control toolboxes is recorded at the call.

/// The languages, and their text as tokens.
mod syntax {
    pub mod dialect;
    pub mod imports;
    pub mod lexer;
    pub mod printed;
    pub mod targets;
    pub mod wrapping;
}

/// What an expression evaluates to, and arithmetic on it.
mod values {
    pub mod arithmetic;
    pub mod complex;
    pub mod value;
}

/// What is known of a script so far.
mod state {
    pub mod context;
    pub mod journal;
    pub mod library;
    pub mod listing;
    pub mod scope;
    pub mod workspace;
}

/// The functions of the languages and of their control toolboxes.
mod builtins {
    pub mod call;
    pub mod functions;
    pub mod systems;
}

/// Statements and expressions. They nest in each other, so these files call each other.
mod interpreter {
    pub mod aliases;
    pub mod brackets;
    pub mod changed_gains;
    pub mod commands;
    pub mod effects;
    pub mod expression;
    pub mod invoke;
    pub mod names;
    pub mod statement;
    pub mod subscript;
    pub mod uses;
}

mod console;

use syntax::dialect::{Dialect, Language};

use super::collector::Collector;
use super::found::ImportError;
use super::text;

/// A longer text is no snippet, and is not read a second time in a rival language.
const SNIPPET_BYTES: usize = 1 << 16;
/// Longer than any number or formula that a person types into a cell.
const CELL_BYTES: usize = 4096;

pub fn read(lines: &[&str], extension: &str, collector: &mut Collector) -> Result<(), ImportError> {
    let Language { dialect, rival, is_program } = Language::of(lines, extension);
    console::read(lines, dialect, is_program, collector)?;
    let is_snippet = lines.iter().map(|line| line.len()).sum::<usize>() <= SNIPPET_BYTES;
    let Some(rival) = rival.filter(|_| is_snippet) else { return Ok(()) };
    let mut other = Collector::default();
    if console::read(lines, rival, is_program, &mut other).is_ok()
        && let Some(name) = collector.first_difference(&other)
    {
        let taken = dialect.name();
        let rival = rival.name();
        collector.warn(format!(
            "This was read as {taken}. It could also be {rival}, where {name} is another matrix; to read it so, \
             import it from a file with that language's extension."
        ));
    }
    Ok(())
}

/// Whether a trimmed line occurs only in code or in a console's output, and never in a table.
pub fn is_code_or_display(line: &str) -> bool {
    looks_like_code(line) || syntax::printed::is_marker(line) && !line.starts_with("Column ")
}

/// Whether a trimmed line is an assignment, a prompt or a bracketed literal.
fn looks_like_code(line: &str) -> bool {
    // A spreadsheet pads a title such as `Ts = 0.1` with delimiters.
    let is_padded = line.ends_with(',') || line.ends_with(";;");
    let is_assignment = line
        .split_once('=')
        .is_some_and(|(left, right)| text::is_name(left.trim()) && !is_padded || right.contains('['));
    let is_known = |(module, name): (_, String)| {
        name == "ss" || name == "StateSpace" || builtins::functions::find(module, &name, Dialect::Python).is_some()
    };
    // A header such as `max(x)` or `sum(kg)` has no list in its brackets.
    let has_list =
        |inside: &str| inside.is_empty() || inside.contains(['[', '(']) || super::number::looks_numeric(inside);
    let call = line.split_once('(').filter(|(_, inside)| has_list(inside.trim_start()));
    let is_call = call
        .and_then(|(callee, _)| syntax::imports::Imports::default().resolve(callee, Dialect::Python))
        .is_some_and(is_known);
    // A header's `x[0]`, `x [m]` or `w [1/s]` opens no literal.
    let has_state_labels = line.contains("x[");
    let opens_literal = line.split('[').skip(1).any(|inside| {
        let inside = inside.trim_start();
        inside.is_empty() || super::number::looks_numeric(inside) && !inside.starts_with("1/") && !has_state_labels
    });
    is_assignment || is_call || opens_literal || console::after_prompt(line).is_some()
}

/// Evaluates arithmetic on numbers and constants, by MATLAB's rules, to one finite number.
pub fn evaluate_scalar(text: &str) -> Result<f64, String> {
    let value = match text.parse::<f64>() {
        Ok(number) => number,
        Err(_) if text.is_empty() => return Err("a number is needed".into()),
        Err(_) if text.len() > CELL_BYTES => return Err("the expression is too long".into()),
        Err(_) if text.contains(',') => {
            return Err("a comma is not allowed; write decimals with a point, as in 0.5".into());
        }
        Err(_) => {
            // These would end the statement early, and 5% must not quietly become 5.
            let sign = text.matches(['%', '#', ';', '\n', '[', ':']).next();
            if let Some(stray) = sign.or(text.matches("...").next()) {
                return Err(format!("`{}` has no meaning in a number", stray.escape_debug()));
            }
            let lines = [text];
            let tokens = syntax::lexer::Lexer::new(&lines, Dialect::Matlab).statement().map_err(|error| error.cause)?;
            let context = state::context::Context::new(Dialect::Matlab, CELL_BYTES * 32);
            let value = interpreter::statement::Interpreter::new(&context).evaluate(&tokens);
            value.and_then(|value| value.scalar()).map_err(values::value::Fault::into_cause)?
        }
    };
    if value.is_finite() { Ok(value) } else { Err("the result is not a finite number".into()) }
}
