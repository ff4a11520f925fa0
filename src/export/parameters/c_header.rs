//! A parameter set as a header for C99 and C++.

use super::contents::Contents;
use super::value::{Kind, Value};
use crate::lwe::Scheme;

const OPENING: &str = "\
// A value that does not exist is not defined. An integer too large for int64_t is a double, and still exact.

#ifndef CIPHERLOOP_PARAMETERS_H
#define CIPHERLOOP_PARAMETERS_H

#include <stdint.h>

#ifdef __GNUC__
#define CIPHERLOOP_TABLE __attribute__((unused)) static const
#else
#define CIPHERLOOP_TABLE static const
#endif
";

pub fn write(scheme: &Scheme, contents: &Contents) -> String {
    let [t_mask, q_mask] = [scheme.t(), scheme.q()].map(|modulus| modulus.reduce(u64::MAX));
    format!(
        "{}{OPENING}{}
// t - 1 and q - 1, which fit 64 bits at every size: x & mask is x modulo t or q.
#define CIPHERLOOP_T_MASK UINT64_C({t_mask:#x})
#define CIPHERLOOP_Q_MASK UINT64_C({q_mask:#x})

#endif
",
        contents.preamble("//"),
        contents.listing(|text| format!("// {text}"), definition)
    )
}

fn definition(name: &str, value: &Value) -> String {
    let constant = format!("CIPHERLOOP_{}", name.to_uppercase());
    let define = |literal: String| format!("#define {constant} {literal}");
    match value {
        Value::Missing => format!("// {constant} has no value."),
        // An unknown verdict must not pass for a reliable one.
        Value::Flag(flag) => define(u8::from(*flag == Some(true)).to_string()),
        Value::Number(kind, value) => {
            let literal = number(*kind, *value, is_integer(*kind, *value));
            define(if literal.starts_with('-') { format!("({literal})") } else { literal })
        }
        Value::Text(text) => define(string(text)),
        Value::Texts(texts) => {
            let items: Vec<_> = texts.iter().map(|text| string(text)).collect();
            format!("CIPHERLOOP_TABLE char *const cipherloop_{name}[{}] = {{{}}};", items.len(), items.join(", "))
        }
        Value::List(values) => {
            format!("CIPHERLOOP_TABLE double cipherloop_{name}[{}] = {{{}}};", values.len(), Kind::Real.row(values))
        }
        Value::Rows(kind, rows) => {
            let integers = rows.iter().flatten().all(|value| is_integer(*kind, *value));
            let line = |row: &Vec<f64>| {
                let entries: Vec<_> = row.iter().map(|value| number(*kind, *value, integers)).collect();
                format!("    {{{}}},\n", entries.join(", "))
            };
            let element = if integers { "int64_t" } else { "double" };
            let columns = rows.first().map_or(0, Vec::len);
            let lines: String = rows.iter().map(line).collect();
            format!("CIPHERLOOP_TABLE {element} cipherloop_{name}[{}][{columns}] = {{\n{lines}}};", rows.len())
        }
    }
}

fn is_integer(kind: Kind, value: f64) -> bool {
    kind == Kind::Whole && value.abs() < -(i64::MIN as f64)
}

/// C gives a decimal literal the first signed type that holds it, so an integer needs no suffix.
fn number(kind: Kind, value: f64, as_integer: bool) -> String {
    kind.literal(value) + if kind == Kind::Whole && !as_integer { ".0" } else { "" }
}

/// UTF-8 in octal escapes, which no compiler recodes and no digit after them can lengthen.
fn string(text: &str) -> String {
    let escaped = |byte: u8| match byte {
        // Two question marks could start a trigraph.
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(escaped).collect::<String>())
}
