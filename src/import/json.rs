//! JSON: numbers and lists of rows, alone or in objects.

use serde_json::Value;

use super::collector::{Collector, NAMELESS};
use super::found::ImportError;
use super::limits;
use super::matrix;
use super::text::field_name;
use crate::project::Time;

/// The document, if the text is JSON. A Python list or dictionary that is not is left to the script reader.
pub fn parse(text: &str, extension: &str) -> Result<Option<Value>, ImportError> {
    let start = text.trim_start();
    // Julia's `[1, 2]` is JSON too, but means a column.
    if !start.starts_with(['{', '[']) || extension == "jl" {
        return Ok(None);
    }
    if text.bytes().filter(|byte| b",[{".contains(byte)).count() > limits::PIECES {
        return Err(limits::too_many(limits::PIECES, "values"));
    }
    match serde_json::from_str(text) {
        Ok(document) => Ok(Some(document)),
        Err(error) if extension == "json" && start.starts_with('{') && !text.contains(['\'', 'N']) => {
            Err(ImportError::new(format!("the JSON is not valid: {error}")))
        }
        Err(_) => Ok(None),
    }
}

pub fn read(document: &Value, collector: &mut Collector) -> Result<(), ImportError> {
    let time = document.get("time").and_then(Value::as_str).map(str::to_lowercase);
    let step = document.get("dt").and_then(Value::as_f64);
    collector.state_time(match (time.as_deref(), step) {
        (Some("continuous"), _) | (None, Some(0.0)) => Some(Time::Continuous),
        (Some("discrete"), _) => Some(Time::Discrete),
        _ => None,
    });
    match document.get("matrices") {
        // The output of `import --json` reads back under the same names.
        Some(matrices) if document.get("warnings").is_some() => walk("", matrices, collector),
        _ => walk("", document, collector),
    }
}

/// The parser has already bounded the depth.
fn walk(path: &str, value: &Value, collector: &mut Collector) -> Result<(), ImportError> {
    let name = if path.is_empty() { NAMELESS } else { path };
    match value {
        Value::Object(fields) => {
            fields.iter().try_for_each(|(key, field)| walk(&field_name(path, key), field, collector))
        }
        Value::Array(items) if items.first().is_some_and(Value::is_object) => {
            let mut numbered = items.iter().zip(1..);
            numbered.try_for_each(|(item, number)| walk(&field_name(path, &format!("{number}")), item, collector))
        }
        _ => {
            let rows = match value {
                Value::Array(rows) if rows.iter().any(Value::is_array) => rows.iter().map(row).collect(),
                _ => row(value).map(|row| vec![row]),
            };
            let matrix = rows.and_then(|rows: Vec<Vec<f64>>| matrix::from_rows(&rows));
            collector.add_or_skip(name, matrix)
        }
    }
}

fn row(value: &Value) -> Result<Vec<f64>, String> {
    let entries = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    let entry = |entry: &Value| match entry {
        Value::Number(number) => Ok(number.as_f64().unwrap_or(f64::INFINITY)),
        // This is how MATLAB and JavaScript write NaN.
        Value::Null => Ok(f64::NAN),
        Value::String(text) => text.parse().map_err(|_| matrix::NOT_NUMERIC.into()),
        Value::Array(_) => Err(matrix::TOO_MANY_DIMENSIONS.into()),
        _ => Err(matrix::NOT_NUMERIC.into()),
    };
    entries.iter().map(entry).collect()
}
