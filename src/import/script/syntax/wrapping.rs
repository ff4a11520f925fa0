//! Tells one long vector that NumPy broke across lines from the rows of a matrix.

use super::lexer::{Kind, Token};

pub enum Wrapping {
    /// Only the last line is short.
    Likely,
    /// All lines are full, so they may as well be rows.
    Possible,
}

/// Whether a literal looks like one long vector that NumPy broke across lines of 75 characters.
pub fn wrapping(tokens: &[Token]) -> Option<Wrapping> {
    const FULL_LINE: std::ops::RangeInclusive<usize> = 55..=75;
    let numbers = |line: &[Token]| line.iter().filter(|token| token.kind == Kind::Number).count();
    let width = |line: &[Token]| line.iter().map(|token| token.text.len()).sum::<usize>() + numbers(line) - 1;
    let [opening, inside @ .., _] = tokens else { return None };
    let is_plain =
        opening.is("[") && inside.iter().all(|token| token.kind == Kind::Number || token.is_any(&["-", "\n"]));
    let lines: Vec<&[Token]> = inside.split(|token| token.is("\n")).collect();
    let (last, full) = lines.split_last()?;
    let per_line = full.first().map(|first| numbers(first)).filter(|&count| is_plain && count > 0)?;
    let are_full = full.iter().all(|line| numbers(line) == per_line && FULL_LINE.contains(&width(line)));
    let fits = are_full && (1..=per_line).contains(&numbers(last));
    fits.then(|| if numbers(last) < per_line { Wrapping::Likely } else { Wrapping::Possible })
}
