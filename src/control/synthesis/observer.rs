//! Gains L for the predictor x̂(k+1) = Ax̂ + Bu + L(y − Cx̂). Each is the state feedback of the dual plant (Aᵀ, Cᵀ).

use crate::control::{ControlError, Matrix, Plant, Pole, Weight, place_poles, solve_lqr, uncontrollable_modes};

fn dual(a: &Matrix, c: &Matrix) -> Plant {
    Plant { a: a.transpose(), b: c.transpose() }
}

/// The modes that no output sees, largest first. The plant is observable when there are none.
pub fn unobservable_modes(a: &Matrix, c: &Matrix) -> Result<Vec<Pole>, ControlError> {
    uncontrollable_modes(&dual(a, c))
}

/// The steady Kalman gain for these covariances of the noise in the states and in the outputs.
pub fn kalman_gain(a: &Matrix, c: &Matrix, process: &Weight, sensor: &Weight) -> Result<Matrix, ControlError> {
    let lqr = solve_lqr(&dual(a, c), process, sensor).map_err(ControlError::dual)?;
    Ok(-lqr.gain.transpose())
}

/// A gain that gives A − LC these poles.
pub fn place_observer(a: &Matrix, c: &Matrix, poles: &[Pole]) -> Result<Matrix, ControlError> {
    let gain = place_poles(&dual(a, c), poles).map_err(ControlError::dual)?;
    Ok(-gain.transpose())
}
