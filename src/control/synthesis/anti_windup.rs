//! Anti-windup inside the one product.
//!
//! The excess is the applied input less the demand, and L times it is added to the controller's next memory. L would
//! tell the plant side about the controller. So the plant side sends the excess with its next signals, and K gains the
//! columns K_z·L, where K_z is its block for the memory.

use crate::control::algebra::matrix::beside;
use crate::control::{ControlError, Definiteness, Law, Matrix, Memory, Plant, Weight, Wiring, kalman_gain};

impl Law {
    /// Both times are in seconds. A controller without memory needs no anti-windup, and is left as it is.
    pub fn with_anti_windup(&self, plant: &Plant, tracking_time: f64, sample_time: f64) -> Result<Self, ControlError> {
        let wiring = &self.wiring;
        if wiring.memory.is_empty() {
            return Ok(self.clone());
        }
        let on_memory = self.gain.columns(wiring.measured(), wiring.memory.len()).into_owned();
        let retained = (-sample_time / tracking_time).exp();
        let is_observer_or_sum = |memory: &Memory| matches!(memory, Memory::Estimate(_) | Memory::Integral(_));
        let correction = if wiring.memory.iter().all(is_observer_or_sum) {
            for_observer_and_sums(&on_memory, &wiring.memory, plant, retained)
        } else {
            for_any_system(&on_memory, plant.inputs(), retained)
        };
        let on_excess = on_memory * correction.ok_or(ControlError::NoAntiWindup)?;
        let without_excess = self.gain.columns(0, self.gain.ncols() - wiring.excess).into_owned();
        Ok(Self {
            // Adding zero turns −0 into 0.
            gain: beside(&[&without_excess, &on_excess.add_scalar(0.0)]),
            wiring: Wiring { excess: plant.inputs(), ..wiring.clone() },
        })
    }
}

/// The observer is told the input that was applied, and the sums give up the share 1 − `retained` of the excess.
fn for_observer_and_sums(on_memory: &Matrix, memory: &[Memory], plant: &Plant, retained: f64) -> Option<Matrix> {
    let inputs = plant.inputs();
    let sums = memory.iter().filter(|entry| matches!(entry, Memory::Integral(_))).count();
    let estimates = memory.len() - sums;
    let mut correction = Matrix::zeros(memory.len(), inputs);
    correction.rows_mut(0, estimates).copy_from(&plant.b.rows(0, estimates));
    if sums > 0 {
        let integral_gain = on_memory.view((0, estimates), (inputs, sums)).into_owned();
        let negligible = f64::EPSILON * integral_gain.amax();
        let inverse = integral_gain.try_svd(true, true, f64::EPSILON, 10_000)?.pseudo_inverse(negligible).ok()?;
        correction.rows_mut(estimates, sums).copy_from(&(inverse * (1.0 - retained)));
    }
    Some(correction)
}

/// Moves each pole λ with |λ|² > a to a/λ̄, for a = `retained`. A Kalman filter without process noise does just that.
fn for_any_system(on_memory: &Matrix, inputs: usize, retained: f64) -> Option<Matrix> {
    let order = on_memory.ncols();
    let stretched = on_memory / retained.sqrt();
    let to_input = stretched.rows(0, inputs).into_owned();
    let transition = stretched.rows(inputs, order).into_owned();
    let no_noise = Weight::new(&Matrix::zeros(order, order), Definiteness::Semidefinite).ok()?;
    let gain = kalman_gain(&transition, &to_input, &no_noise, &Weight::identity(inputs)).ok()?;
    // The iteration only nears the zero of a state that needs no correction.
    let negligible = 1e-40 * gain.amax();
    Some(gain.map(|entry| if entry.abs() < negligible { 0.0 } else { entry }))
}
