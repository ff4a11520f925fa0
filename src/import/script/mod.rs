//! MATLAB, Octave, Python and Julia text: literals, scripts and console sessions.
//!
//! Nothing is run. Straight-line assignments of arithmetic on known values are followed; a variable that is set or
//! changed in any other way becomes unknown, as does everything computed from it, and is named as skipped.

mod arithmetic;
mod brackets;
mod console;
mod dialect;
mod effects;
mod expression;
mod functions;
mod lexer;
mod model;
mod printed;
mod scope;
mod statement;
mod subscript;
mod value;
mod workspace;

pub use console::read;
pub use dialect::Dialect;

use super::text;

/// Longer than any number or formula that a person types into a cell.
const CELL_BYTES: usize = 4096;

/// Whether a trimmed line occurs only in code or in a console's output, and never in a table.
pub fn is_code_or_display(line: &str) -> bool {
    looks_like_code(line) || printed::is_marker(line) && !line.starts_with("Column ")
}

/// Whether a trimmed line is an assignment, a prompt or a bracketed literal.
fn looks_like_code(line: &str) -> bool {
    // A spreadsheet pads a title such as `Ts = 0.1` with delimiters.
    let is_padded = line.ends_with(',') || line.ends_with(";;");
    let is_assignment = line
        .split_once('=')
        .is_some_and(|(left, right)| text::is_name(left.trim()) && !is_padded || right.contains('['));
    let is_call = line.split_once('(').is_some_and(|(callee, _)| functions::find(callee, Dialect::Python).is_some());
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
            if let Some(stray) = text
                .chars()
                .find(|c| "%#;\n[:".contains(*c))
                .map(String::from)
                .or(text.contains("...").then(|| "...".into()))
            {
                return Err(format!("`{}` has no meaning in a number", stray.escape_debug()));
            }
            let lines = [text];
            let tokens = lexer::Lexer::new(&lines, Dialect::Matlab).statement().map_err(|error| error.cause)?;
            let workspace = workspace::Workspace::with_work(CELL_BYTES * 4);
            let value = expression::evaluate(&tokens, Dialect::Matlab, &workspace);
            value.and_then(|value| value.scalar()).map_err(value::Fault::into_cause)?
        }
    };
    if value.is_finite() { Ok(value) } else { Err("the result is not a finite number".into()) }
}
