//! Loops that a script closes itself: `feedback(C*P, 1)`, `A - B*K` and `A - L*C`.

use std::rc::Rc;

use super::algebra::{connect, factors_of, system_of};
use crate::control::Matrix;
use crate::import::found::{
    ControllerDesign, Dynamics, Estimator, Law, Model, ObserverDesign, Part, Source, StateSpace, is_same_gain,
};
use crate::import::script::Dialect;
use crate::import::script::builtins::call::Call;
use crate::import::script::state::context::Context;
use crate::import::script::values::value::{Array, Fault, History, Operand, Outcome, System, Value, unknown};
use crate::import::text::is_name;
use crate::project::Time;

pub fn feedback(call: &Call) -> Outcome {
    call.allow_keywords(&["sign", "name"])?;
    let forward = system_of(&call.operand(0)?, call.work)?;
    let mut back = match call.arguments.len() {
        1 if call.dialect != Dialect::Matlab => Model::gain(1.0, &call.source),
        2 | 3 => system_of(&call.operand(1)?, call.work)?.model()?.clone(),
        _ => return call.unsupported(),
    };
    let sign = call.keyword(&["sign"]).map(|sign| &sign.value).or(call.arguments.get(2));
    if sign.map(Value::scalar).transpose()?.is_some_and(|sign| sign > 0.0) {
        back = connect("*", &Model::gain(-1.0, &call.source), &back, &back.source, call.work)?;
    }
    close(&forward, &back, &call.source, call.context)
}

/// The loop that `L/(1 + L)` writes out, if this quotient is one and L has a controller in it.
pub fn loop_by_division([above, below]: &[Operand; 2], source: &Source, context: &Context) -> Outcome<Option<Value>> {
    let (Value::System(forward), Value::System(divisor)) = (&above.value, &below.value) else { return Ok(None) };
    let (Ok(open), Ok(divisor)) = (&forward.model, &divisor.model) else { return Ok(None) };
    let is_plant = |factor: &Model| !factor.looks_like_controller();
    if !forward.factors.iter().any(is_plant) || forward.factors.iter().all(is_plant) {
        return Ok(None);
    }
    let Ok(expected) = connect("+", &Model::gain(1.0, source), open, source, &context.work) else { return Ok(None) };
    let (Dynamics::Ratio(expected), Dynamics::Ratio(given)) = (&expected.dynamics, &divisor.dynamics) else {
        return Ok(None);
    };
    let agree = |one: &[f64], other: &[f64]| {
        one.len() == other.len() && one.iter().zip(other).all(|(a, b)| (a - b).abs() <= 1e-12 * a.abs())
    };
    let is_loop = agree(&expected.numerator, &given.numerator) && agree(&expected.denominator, &given.denominator);
    is_loop.then(|| close(forward, &Model::gain(1.0, source), source, context)).transpose()
}

/// The design that the negative feedback of `back` around these factors is.
pub fn design_of(
    mut factors: Vec<Model>,
    back: &Model,
    whole_loop: &Source,
    context: &Context,
) -> Outcome<ControllerDesign> {
    let follows_reference = back.dynamics == Model::gain(1.0, whole_loop).dynamics && back.delays.total() == 0.0;
    if !follows_reference {
        factors.push(back.clone());
    }
    let (mut controllers, mut plants): (Vec<Model>, Vec<Model>) =
        factors.into_iter().partition(Model::looks_like_controller);
    if plants.is_empty() {
        let may_be_plant = |factor: &Model| factor.time.is_some() && !matches!(factor.dynamics, Dynamics::Pid(_));
        let last_dynamic = controllers.iter().rposition(may_be_plant);
        plants.extend(last_dynamic.map(|at| controllers.remove(at)));
    }
    // In `feedback(G, H)`, what stands in the return path is the controller.
    if controllers.is_empty() && !follows_reference && plants.len() > 1 {
        controllers.extend(plants.pop());
    }
    let Some(plant) = in_series(plants, whole_loop, context)? else {
        return unknown("no plant is recognised in this loop");
    };
    let unit_gain = || Model::gain(1.0, &Source { text: "1".into(), line: None });
    let controller = Box::new(in_series(controllers, whole_loop, context)?.unwrap_or_else(unit_gain));
    Ok(ControllerDesign::new(whole_loop.clone(), Some(plant), Law::Dynamic { controller, follows_reference }))
}

/// Records the negative feedback of `back` around `forward`, and gives the closed loop.
fn close(forward: &System, back: &Model, whole_loop: &Source, context: &Context) -> Outcome {
    let mut design = design_of(factors_of(forward)?, back, whole_loop, context)?;
    let model = match forward.model().and_then(|forward| connect("feedback", forward, back, whole_loop, &context.work))
    {
        Err(Fault::Unknown(reason)) => Err(reason),
        closed => Ok(closed?),
    };
    let mut journal = context.journal.borrow_mut();
    if design.is_bare() {
        design.left_out.push(
            "It has no controller, so a gain of 1 is assumed. Perhaps the script builds it just to show the \
                 uncompensated plant."
                .into(),
        );
    } else if let Ok(model) = &model {
        journal.add_loop(model.clone(), None);
    }
    journal.add_controller(design);
    Ok(System { model, factors: Vec::new(), is_named: false, may_be_plant: false }.into())
}

fn in_series(factors: Vec<Model>, whole_loop: &Source, context: &Context) -> Outcome<Option<Model>> {
    let mut factors = factors.into_iter();
    let Some(mut whole) = factors.next() else { return Ok(None) };
    for factor in factors {
        let source = Source { text: format!("{}*{}", whole.source.text, factor.source.text), line: whole_loop.line };
        whole = connect("*", &whole, &factor, &source, &context.work)?;
    }
    Ok(Some(whole))
}

/// A product that remembers its two factors, which forget their own.
pub fn with_factors(product: &Array, mut factors: [Operand; 2]) -> Value {
    for factor in &mut factors {
        if let Value::Array(array) = &mut factor.value {
            array.history = History::Computed;
        }
    }
    Value::Array(Array { history: History::Product(Rc::new(factors)), ..product.clone() })
}

/// Records a gain or an observer if this sum or difference is `A ± B*K` or `A ± L*C`.
pub fn note_closed_loop(
    operator: &str,
    [open, product]: &[Operand; 2],
    source: Source,
    context: &Context,
) -> Outcome<()> {
    let Value::Array(Array { history: History::Product(factors), .. }) = &product.value else { return Ok(()) };
    let parts = [open, &factors[0], &factors[1]].map(|operand| operand.part(&context.work));
    let [Ok(a), Ok(left), Ok(right)] = parts else { return Ok(()) };
    let states = a.matrix.nrows();
    let inner = left.matrix.ncols();
    if !a.matrix.is_square() || left.matrix.nrows() != states || right.matrix.shape() != (inner, states) {
        return Ok(());
    }
    let mut journal = context.journal.borrow_mut();
    let sign = if operator == "-" { -1.0 } else { 1.0 };
    let gain = &right.matrix * sign;
    let observer_gain = &left.matrix * -sign;
    let mut time = None;
    let mut known_a = is_named(&a, &["A", "a", "F", "Phi"]);
    let mut known_b = is_named(&left, &["B", "b", "G"]);
    let mut known_c = is_named(&right, &["C", "c", "H"]);
    for model in &journal.uses.models {
        let Some(own) = model.state_space() else { continue };
        let is_held = |part: &Matrix| model.held().is_some_and(|held| held.a == *part || held.b == *part);
        if is_held(&a.matrix) {
            time = Some(Time::Discrete);
        }
        known_a |= own.a.matrix == a.matrix || is_held(&a.matrix);
        known_b |= own.b.matrix == left.matrix || is_held(&left.matrix);
        known_c |= own.c.as_ref().is_some_and(|c| c.matrix == right.matrix);
    }
    let is_observer_gain = |own: &Matrix| is_same_gain(own, &observer_gain);
    if journal.uses.observers.iter().any(|design| design.gain.as_ref().is_some_and(is_observer_gain)) {
        return Ok(());
    }
    // With integral action, the script may split its gain, and close the loop block by block.
    let holds_gain = |whole: &&Matrix| {
        let is_at = |first: usize| is_same_gain(&whole.columns(first, states).into_owned(), &gain);
        whole.ncols() >= states && (is_at(0) || is_at(whole.ncols() - states))
    };
    let designed = journal.uses.controllers.iter().filter_map(|design| design.gain.as_ref()).rfind(holds_gain).cloned();
    // With both B and C known, the product is the `B*C` of a unit loop, and holds no gain.
    if designed.is_some() || known_a && known_b && !known_c {
        let closed = Part { matrix: &a.matrix + &left.matrix * &gain, source: source.clone() };
        let whole_gain = designed.clone().unwrap_or_else(|| gain.clone());
        journal.add_closed_matrix(closed.matrix.clone(), whole_gain.clone());
        if whole_gain.ncols() == states {
            journal.add_loop(
                Model::of_matrices(source.clone(), StateSpace::pair(closed, left.clone()), time),
                Some(whole_gain),
            );
        }
        if designed.is_none() {
            let plant = Model::of_matrices(a.source.clone(), StateSpace::pair(a, left), None);
            journal.add_controller(ControllerDesign::new(
                source,
                Some(plant),
                Law::Gain(Part { matrix: gain, source: right.source }),
            ));
        }
    } else if known_a && known_c && !known_b {
        let estimator = Estimator::Gain(Part { matrix: observer_gain, source: left.source });
        journal.add_observer(ObserverDesign::new(source, a.matrix, right, None, estimator));
    }
    Ok(())
}

fn is_named(part: &Part, starts: &[&str]) -> bool {
    is_name(&part.source.text) && starts.iter().any(|start| part.source.last_name().starts_with(start))
}
