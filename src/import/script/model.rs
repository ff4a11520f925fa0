//! State-space models, as built by `ss(A, B, C, D, Ts)` or `StateSpace(…)`.

use std::rc::Rc;

use super::functions::Call;
use super::value::{Array, Form, Outcome, Value, unknown};
use crate::import::found::StatedTime;
use crate::import::number::excerpt;

pub const MATRIX_NAMES: [&str; 4] = ["A", "B", "C", "D"];
pub const SAMPLE_TIME: &str = "Ts";

#[derive(Debug)]
pub struct Model {
    /// A, B, C and D, and Ts if it is given.
    pub parts: Vec<(&'static str, Array)>,
    pub time: Option<StatedTime>,
    pub state_names: Vec<String>,
    pub input_names: Vec<String>,
}

impl Model {
    pub fn part(&self, name: &str) -> Outcome {
        let name = if name == "dt" { SAMPLE_TIME } else { name };
        let part = self.parts.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        part.map_or_else(
            || unknown(format!("`.{}` is not evaluated", excerpt(name))),
            |(_, part)| Ok(Value::Array(part.clone())),
        )
    }
}

pub fn from_call(call: &Call) -> Outcome {
    let Some((matrices, options)) = call.arguments.split_at_checked(MATRIX_NAMES.len()) else {
        return call.unsupported();
    };
    let mut parts = Vec::new();
    for (name, matrix) in MATRIX_NAMES.into_iter().zip(matrices) {
        parts.push((name, matrix.array(call.work)?));
    }
    let keyword = |name: &str| call.keywords.iter().find(|(keyword, _)| *keyword == name).map(|(_, value)| value);
    // MATLAB's options come in pairs, and one of them can be the sample time.
    let pair =
        options.windows(2).find(|pair| matches!(&pair[0], Value::Text(key) if key.eq_ignore_ascii_case(SAMPLE_TIME)));
    let step = keyword("dt").or(pair.map(|pair| &pair[1])).or(options.first());
    let time = match step {
        Some(Value::Text(word)) if &**word == "True" => Some(StatedTime::Discrete),
        Some(Value::Text(word)) if &**word == "None" => None,
        None | Some(Value::Text(_)) => Some(StatedTime::Continuous),
        Some(step) if step.scalar()? == 0.0 => Some(StatedTime::Continuous),
        Some(step) => {
            // −1 stands for a sample time that is not specified.
            if step.scalar()? > 0.0 {
                parts.push((SAMPLE_TIME, Array { form: Form::Scalar, ..step.array(call.work)? }));
            }
            Some(StatedTime::Discrete)
        }
    };
    let labels = |name| match keyword(name) {
        Some(Value::List(items)) => {
            call.work.charge(items.len() * 8)?;
            Ok(items
                .iter()
                .filter_map(|item| if let Value::Text(label) = item { Some(excerpt(label)) } else { None })
                .collect())
        }
        _ => Ok(Vec::new()),
    };
    Ok(Value::Model(Rc::new(Model { parts, time, state_names: labels("states")?, input_names: labels("inputs")? })))
}
