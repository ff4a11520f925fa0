//! A parameter set as LaTeX: a table of its values, then its names and matrices. It needs no package.

use super::contents::{Contents, Kind, Value};
use crate::export::font::printable;

/// The block of a matrix that fits a page with every digit shown.
const BLOCK_ROWS: usize = 30;
const BLOCK_COLUMNS: usize = 3;

pub fn write(contents: &Contents) -> String {
    let (mut tables, mut after) = (String::new(), String::new());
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
                Value::Flag(flag) => row(flag.map_or("unknown", |flag| if flag { "yes" } else { "no" })),
                Value::Number(kind, value) => row(&format!("${}$", number(*kind, *value))),
                Value::Text(text) => row(&escape(text)),
                Value::Texts(texts) if texts.iter().all(String::is_empty) => {}
                Value::Texts(texts) => {
                    let item = |text: &String| if text.is_empty() { "--".to_owned() } else { escape(text) };
                    let items: Vec<_> = texts.iter().map(item).collect();
                    after += &format!("\n\\medskip\\noindent {meaning}: {}.\n", items.join(", "));
                }
                Value::Rows(kind, rows) => after += &matrix(&meaning, *kind, rows),
            }
        }
        tables += "\\end{tabular}\\par\n";
    }
    format!("{}\n{tables}{after}", contents.preamble("%"))
}

fn number(kind: Kind, value: f64) -> String {
    let literal = kind.literal(value);
    match literal.split_once('e') {
        Some((figures, exponent)) => format!("{figures}\\times 10^{{{exponent}}}"),
        None => literal.strip_suffix(".0").unwrap_or(&literal).to_owned(),
    }
}

fn matrix(meaning: &str, kind: Kind, rows: &[Vec<f64>]) -> String {
    let (mut text, width) = (String::new(), rows.first().map_or(0, Vec::len));
    for (band, block) in rows.chunks(BLOCK_ROWS).enumerate() {
        for first in (0..width).step_by(BLOCK_COLUMNS) {
            let (top, end) = (band * BLOCK_ROWS, (first + BLOCK_COLUMNS).min(width));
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
            let (columns, lines) =
                ("r".repeat(end - first), block.iter().map(line).collect::<Vec<_>>().join(" \\\\\n"));
            text += &format!(":\n\\[\\left[\\begin{{array}}{{{columns}}}\n{lines}\n\\end{{array}}\\right]\\]\n");
        }
    }
    text
}

/// Text that LaTeX prints as it stands. Symbols become mathematics, which pdfLaTeX needs; other scripts stay UTF-8.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    let characters: Vec<char> = printable(text).chars().collect();
    let is_one_piece = |a: &char, b: &char| match (script(*a), script(*b)) {
        (Some((first, _)), Some((second, _))) => first == second,
        _ => a.is_ascii_alphabetic() && accent(*b).is_some(),
    };
    for piece in characters.chunk_by(is_one_piece) {
        let first = piece[0];
        escaped += &match (script(first), piece.get(1).and_then(|mark| accent(*mark)), symbol(first)) {
            (Some((level, _)), ..) => {
                format!("\\({{}}{level}{{{}}}\\)", piece.iter().filter_map(|c| Some(script(*c)?.1)).collect::<String>())
            }
            (_, Some(accent), _) => format!("\\(\\{accent}{{{first}}}\\)"),
            (.., Some(symbol)) => format!("\\({symbol}\\)"),
            _ => match first {
                '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{first}"),
                '\\' => "\\textbackslash{}".to_owned(),
                '^' => "\\textasciicircum{}".to_owned(),
                '~' => "\\textasciitilde{}".to_owned(),
                // Some languages make the quotation mark a command.
                '"' => "\\texttt{\\char34}".to_owned(),
                '\u{202f}' => "\\,".to_owned(),
                other => other.to_string(),
            },
        };
    }
    escaped
}

/// `_` or `^`, and the plain form of a lowered or raised character.
fn script(character: char) -> Option<(char, char)> {
    let plain = |styled: &str| styled.chars().zip("0123456789-xup".chars()).find(|pair| pair.0 == character);
    let lowered = plain("₀₁₂₃₄₅₆₇₈₉₋ₓᵤₚ").map(|pair| ('_', pair.1));
    lowered.or_else(|| plain("⁰¹²³⁴⁵⁶⁷⁸⁹⁻").map(|pair| ('^', pair.1)))
}

fn accent(mark: char) -> Option<&'static str> {
    let accents =
        [('\u{302}', "hat"), ('\u{304}', "bar"), ('\u{307}', "dot"), ('\u{308}', "ddot"), ('\u{30c}', "check")];
    accents.into_iter().find(|accent| accent.0 == mark).map(|accent| accent.1)
}

fn symbol(character: char) -> Option<&'static str> {
    const SYMBOLS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda
        μ\mu µ\mu ν\nu ξ\xi π\pi ρ\rho σ\sigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta
        Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega ē\bar{e} ‖\| ∞{}_\infty ·\cdot ×\times −- ≤\leq ≥\geq
        °{}^\circ << >> ||";
    SYMBOLS.split_whitespace().find_map(|pair| pair.strip_prefix(character))
}
