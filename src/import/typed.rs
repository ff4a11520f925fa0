//! What is typed into a field: a number, or a list of coefficients or of roots.

use super::{script, text};
use crate::control::Pole;
use crate::project::limits::MAX_STATES;

/// Evaluates one cell of the matrix editor, such as `-9.81/0.3` or `2*pi`. A plain number keeps every digit.
pub fn evaluate_scalar(text: &str) -> Result<f64, String> {
    script::evaluate_scalar(text::normalise(text).trim())
}

/// The items of a list, which are separated by commas or semicolons if it has any, and else by spaces.
fn items(text: &str) -> Result<Vec<&str>, String> {
    let text = text.trim().trim_start_matches('[').trim_end_matches(']');
    let separators: &[char] = if text.contains([',', ';']) { &[',', ';'] } else { &[' ', '\t'] };
    let items: Vec<_> = text.split(separators).map(str::trim).filter(|item| !item.is_empty()).collect();
    if items.len() > MAX_STATES + 1 { Err(format!("the limit is {MAX_STATES} states")) } else { Ok(items) }
}

fn number(text: &str) -> Result<f64, String> {
    evaluate_scalar(text).map_err(|cause| format!("“{text}”: {cause}"))
}

pub fn number_list(text: &str) -> Result<Vec<f64>, String> {
    items(text)?.into_iter().map(number).collect()
}

/// Real or complex numbers, such as `-3`, `2j` and `-1+2i`.
pub fn root_list(text: &str) -> Result<Vec<Pole>, String> {
    let root = |item: &str| {
        let item = item.replace('−', "-").replace(' ', "");
        let Some(parts) = item.strip_suffix(['i', 'j']).filter(|_| !item.ends_with("pi")) else {
            return number(&item).map(Pole::from);
        };
        let mut signs = parts.rmatch_indices(['+', '-']).map(|(place, _)| place);
        let sign_outside_exponent = signs.find(|place| !parts[..*place].ends_with(['e', 'E']));
        let (real, imaginary) = parts.split_at(sign_outside_exponent.unwrap_or(0));
        let imaginary = imaginary.trim_end_matches('*');
        let imaginary =
            if matches!(imaginary, "" | "+" | "-") { number(&format!("{imaginary}1")) } else { number(imaginary) };
        Ok(Pole::new(if real.is_empty() { 0.0 } else { number(real)? }, imaginary?))
    };
    items(text)?.into_iter().map(root).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_read_as_they_are_typed() {
        assert_eq!(number_list("[1 -0.5 2*3]"), Ok(vec![1.0, -0.5, 6.0]));
        let roots =
            [(-1.0, 2.0), (0.01, -0.001), (0.0, -1.0), (-std::f64::consts::PI, 0.0)].map(|(re, im)| Pole::new(re, im));
        assert_eq!(root_list("-1 + 2i, 1e-2-1e-3j, -i, -pi"), Ok(roots.into()));
        assert!(number_list("1 - 2").is_err() && root_list("1+xi").is_err());
    }
}
