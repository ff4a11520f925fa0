//! Parameter sets as JSON, as a Python module and as a MATLAB script.

use super::contents::Contents;
use super::value::{Kind, Value};
use crate::control::{Matrix, to_rows};
use crate::design::{Certificate, Design};
use crate::project::{Study, whole_number};
use serde_json::{Map, Value as Json, json};

/// The warnings first, then all of `check --json`, then what that lacks.
pub fn json(study: &Study, contents: &Contents) -> String {
    let mut object = Map::from_iter([("warnings".to_owned(), json!(contents.warnings))]);
    if let Json::Object(summary) = study.summary() {
        object.extend(summary);
    }
    let number = |kind: Kind, value: f64| if kind == Kind::Whole { whole_number(value) } else { json!(value) };
    for (name, _, value) in contents.sections.iter().flat_map(|(_, entries)| entries) {
        object.entry(*name).or_insert_with(|| match value {
            Value::Missing => Json::Null,
            Value::Flag(flag) => json!(flag),
            Value::Number(kind, value) => number(*kind, *value),
            Value::Rows(kind, rows) => {
                rows.iter().map(|row| row.iter().map(|value| number(*kind, *value)).collect::<Json>()).collect()
            }
            Value::List(values) => json!(values),
            Value::Text(text) => json!(text),
            Value::Texts(texts) => json!(texts),
        });
    }
    for (name, matrix) in certificate_matrices(&study.design) {
        object.insert(name.to_owned(), json!(matrix.as_ref().map(to_rows)));
    }
    format!("{:#}\n", Json::Object(object))
}

/// What it takes to check the certificate, and not to run the loop. The other languages leave these out.
fn certificate_matrices(design: &Design) -> [(&'static str, Option<Matrix>); 5] {
    let quantized = design.quantized.as_deref();
    let q_bar = &design.feedback.q_bar;
    let is_lyapunov = design.settings.certificate == Certificate::Lyapunov;
    let augmented = quantized.filter(|_| !is_lyapunov).map(|quantized| &quantized.scaled.augmented);
    [
        ("q_bar", is_lyapunov.then(|| q_bar.shape() * q_bar.scale())),
        ("loop_a", augmented.map(|augmented| augmented.a.clone())),
        ("loop_b", augmented.map(|augmented| augmented.b.clone())),
        ("loop_c", augmented.map(|augmented| augmented.c.clone())),
        ("peak_p", quantized.and_then(|quantized| quantized.small_gain()).map(|proof| proof.peak.p())),
    ]
}

/// A language's words for nothing, false and true.
#[derive(Clone, Copy)]
pub struct Words {
    pub nothing: &'static str,
    pub no: &'static str,
    pub yes: &'static str,
}

/// A value in a language whose lists stand in square brackets.
pub fn bracketed(value: &Value, indent: &str, words: Words, string: impl Fn(&str) -> String) -> String {
    match value {
        Value::Missing | Value::Flag(None) => words.nothing.to_owned(),
        Value::Flag(Some(false)) => words.no.to_owned(),
        Value::Flag(Some(true)) => words.yes.to_owned(),
        Value::Number(kind, value) => kind.literal(*value),
        Value::Rows(kind, rows) => {
            let rows: String = rows.iter().map(|row| format!("{indent}    [{}],\n", kind.row(row))).collect();
            format!("[\n{rows}{indent}]")
        }
        Value::List(values) => format!("[{}]", Kind::Real.row(values)),
        Value::Text(text) => string(text),
        Value::Texts(texts) => format!("[{}]", texts.iter().map(|text| string(text)).collect::<Vec<_>>().join(", ")),
    }
}

pub fn python(contents: &Contents) -> String {
    let words = Words { nothing: "None", no: "False", yes: "True" };
    // Every escape that JSON writes means the same in Python.
    let literal = |value: &Value| bracketed(value, "", words, |text| json!(text).to_string());
    let listing = contents.listing(|text| format!("# {text}"), |name, value| format!("{name} = {}", literal(value)));
    contents.preamble("#") + "# Matrices are lists of rows. A value that does not exist is None.\n" + &listing
}

pub fn matlab(contents: &Contents) -> String {
    let literal = |value: &Value| match value {
        Value::Rows(kind, rows) => {
            format!("[\n{}]", rows.iter().map(|row| format!("    {};\n", kind.row(row))).collect::<String>())
        }
        Value::Texts(texts) => {
            format!("{{{}}}", texts.iter().map(|text| matlab_string(text)).collect::<Vec<_>>().join(", "))
        }
        _ => bracketed(value, "", Words { nothing: "[]", no: "false", yes: "true" }, matlab_string),
    };
    let statement = |name: &str, value: &Value| format!("design.{name} = {};", literal(value));
    contents.preamble("%")
        + "% A value that does not exist is []. A double holds each integer here exactly.\n\ndesign = struct();\n"
        + &contents.listing(|text| format!("% {text}"), statement)
}

/// Single quotes have no escapes, so whatever could end a line is joined on by its code.
fn matlab_string(text: &str) -> String {
    let coded = |character: char| match character {
        '\'' => "''".to_owned(),
        _ if character.is_ascii_control() => format!("', char({}), '", u32::from(character)),
        _ if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') => {
            format!("', native2unicode(uint8({:?}), 'UTF-8'), '", character.to_string().as_bytes())
        }
        _ => character.to_string(),
    };
    let quoted: String = text.chars().map(coded).collect();
    if quoted == text.replace('\'', "''") { format!("'{quoted}'") } else { format!("['{quoted}']") }
}
