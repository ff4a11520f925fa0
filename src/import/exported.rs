//! The file that the exporters in `assets/exporters` write. docs/import.md describes it.
//!
//! It states every role, so nothing is guessed here, and whatever does not fit is refused.

use serde::Deserialize;
use serde_json::Value;

use super::collector::Collector;
use super::found::{
    ControllerDesign, Dynamics, Estimator, IN_AN_EXPORTED_FILE, ImportError, Law, Model, ObserverDesign, Part, Ratio,
    SetPoints, SignalNames, Source, StateSpace, ZerosPoles, seconds_in,
};
use super::matrix::{self, Matrix};
use crate::control::{Limit, Pid, polynomial_from_roots};
use crate::project::limits::MAX_STATES;
use crate::project::{Roots, Time, to_poles};

const VERSION_KEY: &str = "cipherloop_design";

type Rows = Vec<Vec<f64>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Design {
    #[serde(rename = "cipherloop_design")]
    _version: u32,
    plant: System,
    controller: Option<System>,
    gain: Option<Rows>,
    observer: Option<Rows>,
    /// Outputs, counted from 1.
    tracking: Option<Vec<usize>>,
    x0: Option<Vec<f64>>,
    /// In seconds.
    ts: Option<f64>,
    /// A lower and an upper end for each input, or one pair for all. An open end is `null`.
    limits: Option<Vec<[Option<f64>; 2]>>,
}

/// It has the fields of one of four forms: matrices, coefficients, roots or a PID.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct System {
    a: Option<Rows>,
    b: Rows,
    c: Option<Rows>,
    d: Option<Rows>,
    e: Option<Rows>,
    numerator: Option<Vec<f64>>,
    denominator: Vec<f64>,
    zeros: Roots,
    poles: Option<Roots>,
    gain: Option<f64>,
    pid: Option<Pid>,
    /// 0 for a continuous system, and −1 for a discrete one whose sample time is not given.
    ts: f64,
    time_unit: Option<String>,
    input_delay: Vec<f64>,
    output_delay: Vec<f64>,
    states: Vec<String>,
    inputs: Vec<String>,
    outputs: Vec<String>,
}

pub fn recognises(document: &Value) -> bool {
    document.get(VERSION_KEY).is_some()
}

pub fn read(document: &Value, text: &str, collector: &mut Collector) -> Result<(), ImportError> {
    if document[VERSION_KEY].as_u64() != Some(1) {
        return Err(ImportError::new(
            "a newer exporter wrote this file; use the one that `cipherloop exporters` writes",
        ));
    }
    // Read from the text, so that an error has its line.
    let refuse = |cause: String| ImportError::new(format!("{IN_AN_EXPORTED_FILE}: {cause}"));
    let design: Design = serde_json::from_str(text).map_err(|error| refuse(error.to_string()))?;
    collector.mark_explicit();
    design.take(collector).map_err(refuse)?;
    let plant = collector.uses.models[0].clone();
    collector.state_time(plant.time);
    plant.parts().iter().try_for_each(|(name, matrix)| collector.add(name, matrix))
}

fn named(text: &str) -> Source {
    Source { text: text.into(), line: None }
}

fn part(rows: &Rows, name: &str) -> Result<Part, String> {
    let matrix = matrix::from_rows(rows).map_err(|cause| format!("in `{name}`, {cause}"))?;
    if matrix.nrows().max(matrix.ncols()) > 2 * MAX_STATES {
        return Err(format!("`{name}` is larger than any plant of {MAX_STATES} states needs"));
    }
    Ok(Part { matrix, source: named(name) })
}

/// A part of this shape. A vector may lie either way.
fn shaped(rows: &Rows, name: &str, fits: impl Fn((usize, usize)) -> bool, need: &str) -> Result<Part, String> {
    let mut part = part(rows, name)?;
    let (height, width) = part.matrix.shape();
    if height.min(width) == 1 && !fits((height, width)) {
        part.matrix = part.matrix.transpose();
    }
    if fits(part.matrix.shape()) && !part.matrix.is_empty() {
        Ok(part)
    } else {
        Err(format!("`{name}` is {height}×{width}, but it needs {need}"))
    }
}

impl System {
    fn dynamics(&self, name: &str) -> Result<Dynamics, String> {
        let field = |letter: &str| format!("{name}.{letter}");
        let ratio = |numerator: Vec<f64>, denominator: Vec<f64>, roots| {
            let is_usable =
                |all: &[f64]| (1..=MAX_STATES + 1).contains(&all.len()) && all.iter().all(|entry| entry.is_finite());
            if is_usable(&numerator) && is_usable(&denominator) && denominator.iter().any(|entry| *entry != 0.0) {
                Ok(Dynamics::Ratio(Ratio { numerator, denominator, roots }))
            } else {
                Err(format!(
                    "`{name}` needs a numerator, a denominator other than zero, and an order of at most {MAX_STATES}"
                ))
            }
        };
        match (&self.a, &self.d, &self.numerator, &self.poles, self.pid) {
            (Some(a), d, None, None, None) => {
                let a = shaped(a, &field("A"), |(rows, columns)| rows == columns, "to be square")?;
                let states = a.matrix.nrows();
                let b = shaped(&self.b, &field("B"), |(rows, _)| rows == states, "a row for each state")?;
                let c = self
                    .c
                    .as_ref()
                    .map(|c| shaped(c, &field("C"), |(_, columns)| columns == states, "a column for each state"));
                let d =
                    d.as_ref().map(|d| part(d, &field("D"))).transpose()?.map(|d| d.matrix).filter(|d| !d.is_empty());
                let e = self.e.as_ref().map(|e| part(e, &field("E"))).transpose()?;
                Ok(Dynamics::StateSpace(Box::new(StateSpace { a, b, c: c.transpose()?, d, e })))
            }
            (None, Some(d), None, None, None) if name != "plant" => {
                let d = shaped(d, name, |_| true, "an entry")?.matrix;
                if d.len() == 1 {
                    return Ok(Dynamics::Ratio(Ratio::constant(d[0])));
                }
                let empty = |rows, columns| Part { matrix: Matrix::zeros(rows, columns), source: named(name) };
                let memory = StateSpace::pair(empty(0, 0), empty(0, d.ncols()));
                Ok(Dynamics::StateSpace(Box::new(StateSpace { c: Some(empty(d.nrows(), 0)), d: Some(d), ..memory })))
            }
            (None, None, Some(numerator), None, None) => ratio(numerator.clone(), self.denominator.clone(), None),
            (None, None, None, Some(poles), None) if poles.len().max(self.zeros.len()) <= MAX_STATES => {
                let gain = self.gain.ok_or_else(|| format!("`{name}` has roots, but no gain"))?;
                let roots = ZerosPoles { zeros: to_poles(&self.zeros), poles: to_poles(poles), gain };
                let expanded =
                    |roots, gain| polynomial_from_roots(roots, gain).map_err(|error| format!("in `{name}`, {error}"));
                ratio(expanded(&roots.zeros, gain)?, expanded(&roots.poles, 1.0)?, Some(roots.clone()))
            }
            (None, None, None, None, Some(pid)) if name != "plant" => Ok(Dynamics::Pid(pid)),
            _ => Err(format!("`{name}` is not in one of the forms that it can have, with at most {MAX_STATES} states")),
        }
    }

    fn model(&self, name: &str) -> Result<Model, String> {
        let time = if self.ts == 0.0 { Time::Continuous } else { Time::Discrete };
        let mut model = Model::new(named(name), self.dynamics(name)?, Some(time));
        model.sample_time = Some(self.ts).filter(|period| *period > 0.0);
        if let Some(unit) = &self.time_unit {
            model.seconds_per_unit =
                seconds_in(unit).ok_or_else(|| format!("the time unit of `{name}` has no length in seconds"))?;
        }
        if self.input_delay.iter().chain(&self.output_delay).any(|delay| *delay < 0.0) {
            return Err(format!("a delay of `{name}` is negative"));
        }
        let as_row = |delays: &[f64]| Matrix::from_row_slice(1, delays.len(), delays);
        model.delays.input = model.common_delay("input delay", &as_row(&self.input_delay));
        model.delays.output = model.common_delay("output delay", &as_row(&self.output_delay));
        model.names =
            SignalNames { states: self.states.clone(), inputs: self.inputs.clone(), outputs: self.outputs.clone() };
        Ok(model)
    }
}

impl Design {
    fn take(&self, collector: &mut Collector) -> Result<(), String> {
        let mut plant = self.plant.model("plant")?;
        let controller = self.controller.as_ref().map(|controller| controller.model("controller")).transpose()?;
        plant.sample_time = self.sample_time(&plant, controller.as_ref())?;
        let inputs = plant.state_space().map_or(1, |own| own.b.matrix.ncols());
        let uses = &mut collector.uses;
        match (controller, &self.gain) {
            (Some(controller), None) if self.observer.is_none() => {
                let law = Law::Dynamic { controller: Box::new(controller), follows_reference: true };
                let set_points = self.tracked(&plant)?.map(SetPoints::Errors);
                uses.controllers.push(ControllerDesign {
                    set_points,
                    ..ControllerDesign::new(named("controller"), Some(plant.clone()), law)
                });
            }
            (None, Some(gain)) => uses.controllers.push(self.state_feedback(gain, &plant)?),
            (None, None) if self.observer.is_none() && self.tracking.is_none() => {}
            _ => {
                return Err(
                    "give either `controller` or `gain`; `observer` needs `gain`, and `tracking` needs one of the two"
                        .into(),
                );
            }
        }
        if let Some(gain) = &self.observer {
            let Some(StateSpace { a, c: Some(c), e: None, .. }) = plant.state_space() else {
                return Err("`observer` needs a plant with a C, and without an E".into());
            };
            let shape = (a.matrix.nrows(), c.matrix.nrows());
            let gain =
                shaped(gain, "observer", |given| given == shape, "a row for each state and a column for each output")?;
            uses.observers.push(ObserverDesign::new(
                named("observer"),
                a.matrix.clone(),
                c.clone(),
                plant.time,
                Estimator::Gain(gain),
            ));
        }
        if let Some(x0) = &self.x0 {
            let states = states_of(&plant, "x0")?.a.matrix.nrows();
            uses.start =
                Some(shaped(&vec![x0.clone()], "x0", |shape| shape == (1, states), "an entry for each state")?);
        }
        if let Some(limits) = &self.limits {
            if limits.len() != 1 && limits.len() != inputs {
                return Err("`limits` needs a pair [lower, upper] for each input, or one pair for all".into());
            }
            uses.limits = limits.iter().cycle().take(inputs).map(|&[min, max]| Limit { min, max }).collect();
            uses.limits.iter().try_for_each(|limit| limit.validate())?;
        }
        uses.models.push(plant);
        Ok(())
    }

    /// In the plant's unit of time. All that give one must agree.
    fn sample_time(&self, plant: &Model, controller: Option<&Model>) -> Result<Option<f64>, String> {
        // A static gain suits any unit of time.
        let has_memory = |controller: &&Model| match &controller.dynamics {
            Dynamics::StateSpace(own) => !own.a.matrix.is_empty(),
            Dynamics::Ratio(ratio) => ratio.numerator.len().max(ratio.denominator.len()) > 1,
            Dynamics::Pid(_) => true,
        };
        let controller = controller.filter(has_memory);
        if controller.is_some_and(|controller| controller.seconds_per_unit != plant.seconds_per_unit) {
            return Err("the plant and the controller have different units of time".into());
        }
        let asked = self.ts.map(|seconds| seconds / plant.seconds_per_unit);
        let given: Vec<f64> =
            [plant.sample_time, controller.and_then(|own| own.sample_time), asked].into_iter().flatten().collect();
        if given.iter().any(|period| *period <= 0.0 || (period / given[0] - 1.0).abs() > 1e-9) {
            return Err("the sample times of the plant, the controller and `ts` must be positive and the same".into());
        }
        Ok(given.first().copied())
    }

    /// The tracked outputs, counted from 0.
    fn tracked(&self, plant: &Model) -> Result<Option<Vec<usize>>, String> {
        let outputs = plant.state_space().map_or(1, |own| own.c.as_ref().unwrap_or(&own.a).matrix.nrows());
        let Some(tracking) = &self.tracking else { return Ok(None) };
        if tracking.is_empty()
            || tracking.len() > outputs
            || tracking.iter().any(|number| !(1..=outputs).contains(number))
        {
            return Err(format!("`tracking` must list outputs by their numbers, from 1 to {outputs}"));
        }
        Ok(Some(tracking.iter().map(|number| number - 1).collect()))
    }

    fn state_feedback(&self, gain: &Rows, plant: &Model) -> Result<ControllerDesign, String> {
        let own = states_of(plant, "gain")?;
        let (states, inputs) = own.b.matrix.shape();
        let c = own.c.as_ref().map_or_else(|| Matrix::identity(states, states), |c| c.matrix.clone());
        let tracked = self.tracked(plant)?.map(|outputs| c.select_rows(&outputs));
        let integrals = tracked.as_ref().map_or(0, Matrix::nrows);
        let fits = |(rows, columns)| rows == inputs && (columns == states || columns == states + integrals);
        let need = "a row for each input, and a column for each state and then for each integral of a tracked output";
        let Part { matrix, source } = shaped(gain, "gain", fits, need)?;
        let has_integrals = matrix.ncols() > states;
        let set_points = tracked.map(|rows| {
            if has_integrals {
                SetPoints::Integral { rates: -rows, per_sample: false }
            } else {
                SetPoints::Feedforward(rows)
            }
        });
        let law = Law::Gain(Part { matrix: (-matrix).add_scalar(0.0), source: source.clone() });
        Ok(ControllerDesign { set_points, ..ControllerDesign::new(source, Some(plant.clone()), law) })
    }
}

fn states_of<'a>(plant: &'a Model, option: &str) -> Result<&'a StateSpace, String> {
    plant
        .state_space()
        .ok_or_else(|| format!("`{option}` refers to states, so save the plant as the `ss` model that has them"))
}
