//! A parameter set as LaTeX: a table of its values, then its names and matrices. It needs no package.

use super::contents::Contents;
use super::latex_text::{DEFINITIONS, escape};
use super::value::{Kind, Value};

/// The block of a matrix that fits a page with every digit shown.
const BLOCK_ROWS: usize = 30;
const BLOCK_COLUMNS: usize = 3;

pub fn write(contents: &Contents) -> String {
    let mut tables = String::new();
    let mut after = String::new();
    for warning in &contents.warnings {
        tables += &format!("\\noindent\\textbf{{Warning: {}.}}\\par\n", escape(warning));
    }
    // A table for each section, since a page can only break between tables.
    for (heading, entries) in &contents.sections {
        tables += "\\medskip\\noindent\\begin{tabular}{@{}p{0.36\\linewidth}p{0.58\\linewidth}@{}}\n";
        tables += &format!("\\textbf{{{heading}}} & \\\\\n\\hline\n");
        for (_, meaning, value) in entries {
            let meaning = escape(meaning);
            let mut row = |cell: &str| tables += &format!("{meaning} & {cell} \\\\\n");
            match value {
                Value::Missing => row("none"),
                Value::Flag(None) => row("unknown"),
                Value::Flag(Some(true)) => row("yes"),
                Value::Flag(Some(false)) => row("no"),
                Value::Number(kind, value) => row(&format!("${}$", number(*kind, *value))),
                Value::Text(text) => row(&escape(text)),
                Value::Texts(texts) if texts.iter().all(String::is_empty) => {}
                Value::Texts(texts) => {
                    let item = |text: &String| if text.is_empty() { "--".to_owned() } else { escape(text) };
                    let items: Vec<_> = texts.iter().map(item).collect();
                    after += &listed(&meaning, &items);
                }
                Value::List(values) => {
                    let items: Vec<_> =
                        values.iter().map(|value| format!("${}$", number(Kind::Real, *value))).collect();
                    after += &listed(&meaning, &items);
                }
                Value::Rows(kind, rows) => after += &matrix(&meaning, *kind, rows),
            }
        }
        tables += "\\end{tabular}\\par\n";
    }
    format!("{}{DEFINITIONS}\n{tables}{after}", contents.preamble("%"))
}

/// A line for each item, since TeX limits the length of a line.
fn listed(meaning: &str, items: &[String]) -> String {
    format!("\n\\medskip\\noindent {meaning}: {}.\n", items.join(",\n"))
}

fn number(kind: Kind, value: f64) -> String {
    let literal = kind.literal(value);
    match literal.split_once('e') {
        Some((figures, exponent)) => format!("{figures}\\times 10^{{{exponent}}}"),
        None => literal.strip_suffix(".0").unwrap_or(&literal).to_owned(),
    }
}

fn matrix(meaning: &str, kind: Kind, rows: &[Vec<f64>]) -> String {
    let width = rows.first().map_or(0, Vec::len);
    let mut text = String::new();
    for (band, block) in rows.chunks(BLOCK_ROWS).enumerate() {
        for first in (0..width).step_by(BLOCK_COLUMNS) {
            let top = band * BLOCK_ROWS;
            let end = (first + BLOCK_COLUMNS).min(width);
            text += &format!("\n\\medskip\\noindent {meaning}");
            if rows.len() > BLOCK_ROWS {
                text += &format!(", rows {}--{}", top + 1, top + block.len());
            }
            if width > BLOCK_COLUMNS {
                text += &if first + 1 == end {
                    format!(", column {end}")
                } else {
                    format!(", columns {}--{end}", first + 1)
                };
            }
            let line = |row: &Vec<f64>| {
                let entries: Vec<_> = row[first..end].iter().map(|value| number(kind, *value)).collect();
                format!("\\scriptstyle {}", entries.join(" & \\scriptstyle "))
            };
            let columns = "r".repeat(end - first);
            let lines = block.iter().map(line).collect::<Vec<_>>().join(" \\\\\n");
            text += &format!(":\n\\[\\left[\\begin{{array}}{{{columns}}}\n{lines}\n\\end{{array}}\\right]\\]\n");
        }
    }
    text
}
