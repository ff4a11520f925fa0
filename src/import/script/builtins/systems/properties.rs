//! The options of a model: its sample time, delays, unit of time and names. Any other is named as left out.

use crate::import::found::{Dynamics, Model, Source, seconds_in};
use crate::import::number::excerpt;
use crate::import::script::builtins::call::Call;
use crate::import::script::state::context::Context;
use crate::import::script::values::value::{Operand, Outcome, System, Value, Work, unknown};
use crate::project::Time;

/// In lower case. These change nothing that a loop depends on.
const COSMETIC: &[&str] = &[
    "name",
    "notes",
    "userdata",
    "inputunit",
    "outputunit",
    "stateunit",
    "inputgroup",
    "outputgroup",
    "displayformat",
    "scaled",
    "form",
];
/// Setting one of these makes another model.
const COEFFICIENTS: &[&str] =
    &["a", "b", "c", "d", "num", "den", "numerator", "denominator", "z", "p", "k", "kp", "ki", "kd", "tf"];

/// Applies what follows a model's matrices in a call: a sample time, pairs of a name and a value, and keywords.
pub fn apply_call(model: &mut Model, options: &[Value], call: &Call) -> Outcome<()> {
    let pairs = match options {
        [period, pairs @ ..] if matches!(period.text(), None | Some("True" | "None")) => {
            set_period(model, period)?;
            pairs
        }
        pairs => pairs,
    };
    apply_pairs(model, pairs, call.work)?;
    call.keywords.iter().try_for_each(|(name, option)| set(model, name, &option.value, call.work))
}

/// The system after an assignment to its properties. The journal's record of it is brought up to date.
pub fn with_properties(system: &System, pairs: &[Value], change: Source, context: &Context) -> Outcome {
    context.work.charge(4 * system.size())?;
    let old = system.model()?;
    let mut model = old.clone();
    if let Err(fault) = apply_pairs(&mut model, pairs, &context.work) {
        context.add_missed(change, &fault.clone().into_cause());
        return Err(fault);
    }
    if system.may_be_plant {
        context.journal.borrow_mut().replace_model(old, &model);
    }
    // A new label leaves a product what it was, so the loop around it still finds its controller.
    let is_same = model.dynamics == old.dynamics && (model.delays, model.time) == (old.delays, old.time);
    let factors = if is_same { system.factors.clone() } else { Vec::new() };
    Ok(System { model: Ok(model), factors, ..*system }.into())
}

/// `set(sys, 'InputName', 'force')` and `ss(sys, inputs='force')`, which give a changed copy.
pub fn with_options(call: &Call) -> Outcome {
    let system = call.argument(0)?.system()?;
    call.work.charge(4 * system.size())?;
    let mut model = system.model()?.clone();
    apply_pairs(&mut model, &call.arguments[1..], call.work)?;
    call.keywords.iter().try_for_each(|(name, option)| set(&mut model, name, &option.value, call.work))?;
    let factors = if model.delays == system.model()?.delays { system.factors.clone() } else { Vec::new() };
    model.source = call.source.clone();
    Ok(System { model: Ok(model), factors, is_named: false, ..*system }.into())
}

/// Whether this property of a model only labels it.
pub fn is_label(property: &str) -> bool {
    let key = property.to_lowercase();
    COSMETIC.contains(&key.as_str()) || key.ends_with("name") || key.ends_with("_labels")
}

fn apply_pairs(model: &mut Model, pairs: &[Value], work: &Work) -> Outcome<()> {
    for pair in pairs.chunks(2) {
        match pair {
            [Value::Text(name), value] => set(model, name, value, work)?,
            _ => return pair[0].wrong_type("its options are not pairs of a name and a value"),
        }
    }
    Ok(())
}

fn set(model: &mut Model, name: &str, value: &Value, work: &Work) -> Outcome<()> {
    work.charge(model.size())?;
    let part =
        || Operand { value: value.clone(), source: Source { text: excerpt(name), line: model.source.line } }.part(work);
    let key = name.to_lowercase();
    match key.as_str() {
        "ts" | "dt" | "tsam" => set_period(model, value)?,
        "inputdelay" | "outputdelay" | "iodelay" | "iodelaymatrix" => {
            let delays = part()?.matrix;
            if delays.iter().any(|delay| *delay < 0.0) {
                return unknown("a delay is negative");
            }
            // A sampled model counts samples, and keeps its continuous dynamics here.
            let unit = model.sample_time.filter(|_| model.sampling.is_some()).unwrap_or(1.0);
            let delay = unit * model.common_delay(&excerpt(name), &delays);
            match key.as_str() {
                "inputdelay" => model.delays.input = delay,
                "outputdelay" => model.delays.output = delay,
                _ => model.delays.inner = delay,
            }
        }
        "timeunit" => match value.text().and_then(seconds_in) {
            Some(seconds) => model.seconds_per_unit = seconds,
            None => return unknown("its TimeUnit has no length in seconds"),
        },
        "statename" | "stname" | "states" | "state_labels" => model.names.states = labels(value, work)?,
        "inputname" | "inname" | "inputs" | "input_labels" | "u" => model.names.inputs = labels(value, work)?,
        "outputname" | "outname" | "outputs" | "output_labels" | "y" => model.names.outputs = labels(value, work)?,
        "e" => {
            let e = part()?;
            match (&mut model.dynamics, &model.sampling) {
                (Dynamics::StateSpace(matrices), None) => matrices.e = Some(e).filter(|e| !e.matrix.is_empty()),
                _ => return unknown("its E is not evaluated"),
            }
        }
        // In powers of z⁻¹, the coefficients line up on the left.
        "variable" => match (&mut model.dynamics, value.text()) {
            (Dynamics::Ratio(ratio), Some("z^-1" | "q^-1")) if model.source.text.contains('(') => {
                let length = ratio.numerator.len().max(ratio.denominator.len());
                ratio.numerator.resize(length, 0.0);
                ratio.denominator.resize(length, 0.0);
            }
            (_, Some(_)) => {}
            (_, None) => return value.wrong_type("its Variable is not known"),
        },
        key if COSMETIC.contains(&key) => {}
        key if COEFFICIENTS.contains(&key) || key.contains('.') => {
            return unknown(format!("it changes the model's `{}`", excerpt(name)));
        }
        _ => model.left_out.push(format!("Its option `{}` is not understood, and is left out.", excerpt(name))),
    }
    Ok(())
}

fn set_period(model: &mut Model, period: &Value) -> Outcome<()> {
    if model.sampling.is_some() {
        return unknown("it changes the sample time of a sampled model");
    }
    model.sample_time = None;
    model.time = match period.text() {
        Some("True") => Some(Time::Discrete),
        Some("None") => None,
        _ if period.scalar()? == 0.0 => Some(Time::Continuous),
        _ => {
            // −1 stands for a sample time that is not specified.
            model.sample_time = Some(period.scalar()?).filter(|period| *period > 0.0 && period.is_finite());
            Some(Time::Discrete)
        }
    };
    Ok(())
}

/// The names of signals. Unknown ones are dropped without a warning, since the loop does not depend on them.
fn labels(value: &Value, work: &Work) -> Outcome<Vec<String>> {
    let labels = match value {
        Value::Text(label) => vec![excerpt(label)],
        Value::Labels(labels) => labels.to_vec(),
        Value::List(items) => items.iter().filter_map(Value::text).map(excerpt).collect(),
        _ => Vec::new(),
    };
    work.charge(16 * labels.len())?;
    Ok(labels)
}
