//! The results of a design call, where every toolbox gives the same. With them a script is followed on to its own closed
//! loop, and a later change to the gain is seen.

use crate::control::{Matrix, OptimalCost, Plant, Pole, eigenvalues, place_poles, with_integrators};
use crate::import::found::{Law, Model, SetPoints};
use crate::import::script::Dialect;
use crate::import::script::builtins::call::Call;
use crate::import::script::values::complex;
use crate::import::script::values::value::{Fault, Outcome, Value};
use crate::project::Time;

pub const DESIGNED: Value = Value::Unknown(Fault::Designed);
/// Past these, the results are left unknown, so that an import stays quick.
const MOST_STATES: usize = 32;
const MOST_SOLVED: usize = 64;

pub struct Solution {
    /// K, for u = −Kx.
    pub gain: Matrix,
    /// The solution X of the Riccati equation.
    cost: Option<Matrix>,
    poles: Vec<Pole>,
}

pub fn solve(
    model: &Model,
    time: Option<Time>,
    law: &Law,
    set_points: Option<&SetPoints>,
    call: &Call,
) -> Outcome<Option<Solution>> {
    let mut journal = call.context.journal.borrow_mut();
    let plant = designed_plant(model, time, set_points).filter(|plant| plant.states() <= MOST_STATES);
    let Some(plant) = plant.filter(|_| call.name != "lqrd" && journal.solved < MOST_SOLVED) else { return Ok(None) };
    journal.solved += 1;
    call.work.charge_cubic(2 * plant.states())?;
    let solved = match law {
        Law::Lqr { q, r } => {
            let solver = if time == Some(Time::Discrete) { OptimalCost::discrete } else { OptimalCost::continuous };
            solver(&plant, &q.matrix, &r.matrix).map(|optimum| (optimum.gain, Some(optimum.solution)))
        }
        Law::Poles(list) => place_poles(&plant, &list.poles).ok().map(|gain| (-gain, None)),
        Law::Gain(_) | Law::Dynamic { .. } => None,
    };
    Ok(solved
        .and_then(|(gain, cost)| Some(Solution { poles: eigenvalues(&plant.closed_loop(&-&gain)).ok()?, gain, cost })))
}

/// The A and B on which the toolbox works, with the integrators of `lqi`.
fn designed_plant(model: &Model, time: Option<Time>, set_points: Option<&SetPoints>) -> Option<Plant> {
    let own = model.state_space().filter(|own| own.e.is_none() && model.delays.total() == 0.0)?;
    let plant = match model.sampling {
        Some(_) => model.held()?.clone(),
        None => Plant { a: own.a.matrix.clone(), b: own.b.matrix.clone() },
    };
    let Some(SetPoints::Integral { rates, .. }) = set_points else { return Some(plant) };
    if own.d.as_ref().is_some_and(|d| d.amax() > 0.0) {
        return None;
    }
    if time == Some(Time::Discrete) {
        return Some(with_integrators(&plant, &-rates, model.sample_time?));
    }
    let mut augmented = with_integrators(&plant, &-rates, 1.0);
    augmented.a.view_mut((plant.states(), plant.states()), (rates.nrows(), rates.nrows())).fill(0.0);
    Some(augmented)
}

/// In the order in which the called function returns them.
pub fn results(Solution { gain, cost, poles }: Solution, call: &Call) -> Outcome {
    let gain = Value::from(gain);
    let cost = cost.map_or(DESIGNED, Value::from);
    let poles = complex::of_roots(&poles, call.dialect);
    match (call.name.as_str(), call.dialect) {
        ("lqr" | "dlqr" | "place", Dialect::Julia) => Ok(gain),
        ("place" | "acker" | "place_acker", Dialect::Python) => Ok(gain),
        ("place" | "acker", Dialect::Matlab) => call.several(vec![gain, DESIGNED, DESIGNED]),
        ("lqr" | "dlqr" | "lqi", _) => call.several(vec![gain, cost, poles]),
        ("care" | "dare", Dialect::Matlab | Dialect::Python) => call.several(vec![cost, poles, gain]),
        ("icare" | "idare", _) => call.several(vec![cost, gain, poles, DESIGNED]),
        ("solve_continuous_are" | "solve_discrete_are", _) => Ok(cost),
        _ => Ok(DESIGNED),
    }
}
