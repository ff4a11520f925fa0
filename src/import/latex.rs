//! LaTeX matrices, named by the equation they stand in.

use super::collector::{Collector, NAMELESS};
use super::found::ImportError;
use super::matrix::{self, Matrix};
use super::number::{Digits, excerpt};
use super::{limits, text};
use crate::project::Time;

/// How much text on either side of a matrix is searched for its name and factors.
const CONTEXT_BYTES: usize = 400;
/// Commands that change only the look.
const DECORATION: &[&str] = &[
    "left",
    "right",
    "big",
    "Big",
    "bigg",
    "Bigg",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "mathbf",
    "mathrm",
    "mathsf",
    "mathit",
    "mathcal",
    "boldsymbol",
    "bm",
    "bf",
    "rm",
    "displaystyle",
    "textstyle",
    "small",
    "hline",
    "toprule",
    "midrule",
    "bottomrule",
    "num",
    "lbrack",
    "rbrack",
];
/// Commands that end an equation.
const BREAKS: &[&str] = &["quad", "qquad", "notag", "nonumber", "par", "item", "newline"];

/// Gives the value of plain arithmetic, or says why it has none.
pub type Calculator = fn(&str) -> Result<f64, String>;

pub fn recognises(lines: &[&str]) -> bool {
    let is_python = lines.iter().any(|line| line.starts_with("import "));
    !is_python && lines.iter().any(|line| !line.starts_with('#') && next_environment(uncommented(line)).is_some())
}

pub fn read(lines: &[&str], calculator: Calculator, collector: &mut Collector) -> Result<(), ImportError> {
    let source = lines.iter().map(|line| uncommented(line)).collect::<Vec<_>>().join("\n");
    let mut rest = source.as_str();
    let mut line = 1;
    let mut left_side = String::new();
    let mut previous = None;
    while let Some((start, environment)) = next_environment(rest) {
        let before = &rest[..start];
        line += before.matches('\n').count();
        let opened = &rest[start + "\\begin{}".len() + environment.len()..];
        let (body, after) = opened
            .split_once(&format!("\\end{{{environment}}}"))
            .ok_or_else(|| ImportError::at(line, format!("\\begin{{{environment}}} is never ended")))?;
        collector.count(CONTEXT_BYTES)?;
        let setting = Setting::new(before, after, previous, &mut left_side, calculator);
        let name = setting.name.as_str();
        let mut digits = Digits::default();
        match (entries(without_layout(body, environment), &mut digits, calculator), setting.factor) {
            (Ok(matrix), Some(factor)) => {
                collector.add(name, &(if setting.transposed { matrix.transpose() } else { matrix } * factor))?;
                if digits.are_four_decimals() {
                    collector.mark_rounded(name);
                }
                if setting.time.is_some() {
                    collector.state_time(setting.time);
                }
            }
            (Ok(_), None) => collector.skip(name, &format!("line {line}: it is only part of a longer expression")),
            (Err(reason), _) => collector.skip(name, &format!("line {line}: {reason}")),
        }
        line += body.matches('\n').count();
        rest = after;
        previous = Some(body);
    }
    Ok(())
}

fn uncommented(line: &str) -> &str {
    line.match_indices('%').find(|(at, _)| !line[..*at].ends_with('\\')).map_or(line, |(at, _)| &line[..at])
}

/// The offset and name of the next environment that holds a matrix.
fn next_environment(source: &str) -> Option<(usize, &str)> {
    source.match_indices("\\begin{").find_map(|(at, opening)| {
        let after = &source[at + opening.len()..];
        let name = &after[..after.bytes().take(16).position(|byte| byte == b'}')?];
        (name.trim_end_matches('*').ends_with("matrix") || name == "array").then_some((at, name))
    })
}

/// The body without the arguments that align its columns.
fn without_layout<'a>(body: &'a str, environment: &str) -> &'a str {
    let mut body = body.trim_start();
    if body.starts_with('[') {
        body = body.split_once(']').map_or(body, |(_, rest)| rest);
    }
    if environment == "array" { argument(body).1 } else { body }
}

/// Splits off a command's argument: a group in braces, another command, or one character.
fn argument(source: &str) -> (&str, &str) {
    let source = source.trim_start();
    let Some(inside) = source.strip_prefix('{') else {
        let letters =
            source.strip_prefix('\\').map_or(0, |name| name.bytes().take_while(u8::is_ascii_alphabetic).count());
        return source.split_at(source.ceil_char_boundary(1 + letters));
    };
    let mut depth = 1;
    for (at, brace) in inside.match_indices(['{', '}']) {
        depth += if brace == "{" { 1 } else { -1 };
        if depth == 0 {
            return (&inside[..at], &inside[at + 1..]);
        }
    }
    (inside, "")
}

/// The matrix, or the reason to skip it. A paper is full of matrices of symbols.
fn entries(body: &str, digits: &mut Digits, calculator: Calculator) -> Result<Matrix, String> {
    if body.matches(['&', '\\']).count() > limits::ENTRIES {
        return Err(format!("the matrix has more than {} entries", limits::ENTRIES));
    }
    // `1{,}000` may be a thousand, so the comma is a decimal mark only if some entry cannot be read that way.
    let is_decimal = |(at, _): (usize, &str)| {
        let whole = body[..at].rsplit(|c: char| !c.is_ascii_digit()).next();
        whole == Some("0") || body[at + 3..].bytes().take_while(u8::is_ascii_digit).count() != 3
    };
    let comma = if body.match_indices("{,}").any(is_decimal) { "." } else { "," };
    let mut rows = Vec::new();
    let mut elided = false;
    for source in body.replace("\\cr", "\\\\").split("\\\\") {
        let spacing = source.trim_start_matches('*').strip_prefix('[').and_then(|spaced| spaced.split_once(']'));
        let source = spacing.map_or(source, |(_, rest)| rest);
        let cells: Vec<String> = source.split('&').map(|cell| arithmetic(&cell.replace("{,}", comma), 0)).collect();
        if matches!(&cells[..], [only] if only.trim().is_empty()) {
            continue;
        }
        let mut row = Vec::new();
        for cell in cells.iter().map(|cell| cell.trim()) {
            digits.note(cell);
            elided |= cell.contains("dots");
            match evaluate(cell, calculator) {
                Ok(value) => row.push(value),
                Err(_) if cell.contains("dots") => {}
                Err(cause) => return Err(format!("row {}, column {}: {cause}", rows.len() + 1, row.len() + 1)),
            }
        }
        rows.push(row);
    }
    if elided { Err(matrix::ELIDED.into()) } else { matrix::from_rows(&rows) }
}

fn evaluate(expression: &str, calculator: Calculator) -> Result<f64, String> {
    let compact: String = expression.split_whitespace().collect();
    // As one literal, 9.9×10⁻³ is rounded once and not three times.
    let scientific = compact.split_once("*10^(").and_then(|(mantissa, power)| {
        format!("{mantissa}e{}", power.strip_suffix(')')?).parse().ok().filter(|value: &f64| value.is_finite())
    });
    scientific.map_or_else(|| calculator(expression), Ok)
}

/// Rewrites LaTeX as plain arithmetic. Whatever ends an equation becomes `;`, and other commands become their names.
fn arithmetic(source: &str, depth: usize) -> String {
    if depth > limits::NESTING {
        return "?".into();
    }
    let mut plain = String::new();
    let mut rest = source;
    let take_argument = |rest: &mut &str| {
        let (inside, after) = argument(rest);
        *rest = after;
        arithmetic(inside, depth + 1)
    };
    while let Some(next) = rest.chars().next() {
        rest = &rest[next.len_utf8()..];
        match next {
            '{' | '}' | '~' => {}
            '$' => plain.push(';'),
            '^' => plain += &format!("^({})", take_argument(&mut rest).trim()),
            '\\' => {
                let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
                let (command, after) = rest.split_at(rest.ceil_char_boundary(letters.max(1)));
                rest = after;
                match command {
                    "times" | "cdot" => plain.push('*'),
                    "approx" | "triangleq" | "coloneqq" => plain.push('='),
                    "frac" | "dfrac" | "tfrac" => {
                        plain += &format!("(({})/({}))", take_argument(&mut rest), take_argument(&mut rest));
                    }
                    "sqrt" => plain += &format!("sqrt({})", take_argument(&mut rest)),
                    "phantom" | "hphantom" | "hspace" => {
                        take_argument(&mut rest);
                    }
                    "text" if plain.ends_with('_') || depth > 0 => {}
                    "begin" if next_environment(&format!("\\begin{{{}}}", argument(rest).0)).is_some() => {
                        take_argument(&mut rest);
                        plain.push('@');
                    }
                    "begin" | "end" | "label" | "tag" | "text" => {
                        take_argument(&mut rest);
                        plain.push(';');
                    }
                    "\\" | "[" | "]" | "(" | ")" => plain.push(';'),
                    "," | ";" | ":" | "!" | " " | "\n" => {}
                    _ if DECORATION.contains(&command) => {}
                    _ if BREAKS.contains(&command) => plain.push(';'),
                    // 2\pi is a product.
                    _ if plain.ends_with(|c: char| c.is_ascii_digit()) => plain += &format!("*{command}"),
                    _ => plain += command,
                }
            }
            _ => plain.push(next),
        }
    }
    plain
}

/// What follows a matrix in its equation.
struct Suffix {
    transposed: bool,
    /// `None` if it is multiplied by something that is not a number.
    factor: Option<f64>,
    /// Whatever else follows, such as the `x` of a state equation.
    operand: String,
}

/// What the text around a matrix says about it.
struct Setting {
    name: String,
    /// `None` if the matrix is combined with something that is not understood.
    factor: Option<f64>,
    transposed: bool,
    time: Option<Time>,
}

impl Setting {
    /// `previous` is the body of the matrix before, and `left_side` carries the left side of an equation from one
    /// of its matrices to the next.
    fn new(before: &str, after: &str, previous: Option<&str>, left_side: &mut String, calculator: Calculator) -> Self {
        let before = arithmetic(&before[before.floor_char_boundary(before.len().saturating_sub(CONTEXT_BYTES))..], 0);
        let before = before.replace("\n\n", ";").replace(":=", "=").replace('&', "");
        let before = before.trim_end().trim_end_matches(['[', '(']);
        let equation = before.rsplit([';', ',', ':']).next().unwrap_or_default();
        let continues = previous.is_some() && equation.len() == before.len();
        let prefix = match equation.rsplit_once('=') {
            Some((left, prefix)) => {
                // The left side may itself be a matrix of symbols, such as the column of ẋ₁ and ẋ₂.
                let symbols = previous.filter(|_| continues && left.trim().is_empty());
                let first_symbol = symbols.map(|body| arithmetic(&body[..body.floor_char_boundary(CONTEXT_BYTES)], 0));
                *left_side = first_symbol.map_or_else(
                    || Self::last_term(left),
                    |symbol| symbol.split(';').next().unwrap_or_default().replace([' ', '\n'], "") + ";",
                );
                prefix
            }
            None if continues => equation,
            None => {
                left_side.clear();
                equation
            }
        };
        let is_later_term = continues && !equation.contains('=');
        let Suffix { transposed, factor: trailing_factor, operand } = Self::suffix(after, calculator);
        let (state_name, time) = Self::state_equation(left_side, &operand).unzip();
        // In `… x + 2 [B] u`, the factor starts at the sign.
        let sign = prefix.find(['+', '-']).filter(|_| is_later_term && state_name.is_some());
        let prefix = prefix[sign.unwrap_or(0)..].trim().trim_end_matches('*');
        let leading_factor = match prefix {
            "" | "+" => Some(1.0),
            "-" => Some(-1.0),
            _ if state_name.is_some() && prefix.rfind(['+', '-']).is_some_and(|at| at > 0 && !prefix.contains('^')) => {
                None
            }
            _ => evaluate(prefix, calculator).ok(),
        };
        let stands_alone =
            state_name.is_some() || operand.is_empty() && (!is_later_term || left_side.is_empty() && prefix.is_empty());
        let factor = leading_factor.zip(trailing_factor).map(|(left, right)| left * right).filter(|_| stands_alone);
        let own_name = Some(left_side.as_str()).filter(|name| text::is_name(name) && !is_later_term);
        Self { name: state_name.or(own_name).unwrap_or(NAMELESS).into(), factor, transposed, time: time.flatten() }
    }

    /// The end of `left`, without the prose before it. A left side such as `2 A` or `A + B` is no name.
    fn last_term(left: &str) -> String {
        let line = left.trim().lines().last().unwrap_or_default().trim_start_matches([']', ')', '.', ' ']);
        let is_prose = |word: &&str| {
            word.len() > 1 && word.chars().all(char::is_alphabetic) && !["dot", "bar", "hat", "tilde"].contains(word)
        };
        let words: Vec<&str> = line.split_whitespace().collect();
        let start = words[..words.len().saturating_sub(1)].iter().rposition(is_prose).map_or(0, |at| at + 1);
        excerpt(&words[start..].concat())
    }

    fn suffix(after: &str, calculator: Calculator) -> Suffix {
        let after = arithmetic(&after[..after.floor_char_boundary(CONTEXT_BYTES)], 0).replace("\n\n", ";");
        let after = after.split([';', ',', '&']).next().unwrap_or_default().trim_start_matches([' ', ']', ')']);
        // A new line that starts an equation of its own is no operand.
        let after =
            after.split_once('\n').filter(|(_, next)| next.contains('=')).map_or(after, |(first, _)| first).trim();
        let marks = ["^(T)", "^(top)", "^(intercal)", "^(prime)", "'"];
        let unmarked = marks.iter().find_map(|mark| after.strip_prefix(mark));
        let rest = unmarked.unwrap_or(after).trim().trim_end_matches('.');
        let bare = Suffix { transposed: unmarked.is_some(), factor: Some(1.0), operand: String::new() };
        match rest.strip_prefix('*') {
            Some(factor) => Suffix { factor: evaluate(factor, calculator).ok(), ..bare },
            // "∈ ℝ" says nothing about the value.
            None if rest.starts_with("in") => bare,
            None => Suffix { operand: rest.trim_start_matches(['@', ' ', '\n']).into(), ..bare },
        }
    }

    /// The role of a matrix in `ẋ = A x + B u`, `x(k+1) = …` or `y = C x + D u`.
    fn state_equation(left_side: &str, operand: &str) -> Option<(&'static str, Option<Time>)> {
        let ([on_state, on_input], time) = if left_side.starts_with("dotx") {
            (["A", "B"], Some(Time::Continuous))
        } else if left_side.starts_with('x') && left_side.contains('+') {
            (["A", "B"], Some(Time::Discrete))
        } else if left_side.starts_with('y') {
            (["C", "D"], None)
        } else {
            return None;
        };
        match operand.chars().next()? {
            'x' => Some((on_state, time)),
            'u' => Some((on_input, time)),
            _ => None,
        }
    }
}
