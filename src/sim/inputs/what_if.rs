//! Kicks, noise and saturation. The paper's certificate covers none of them, and the small-gain one all but the last.

use crate::lwe::{Purpose, stream};
use rand::RngExt;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WhatIf {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kick: Option<Kick>,
    /// The standard deviation of a Gaussian added to each state at each step.
    pub process_noise: f64,
    /// The standard deviation of a Gaussian added to each measurement.
    pub sensor_noise: f64,
    /// The largest input that the actuator gives.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saturation: Option<f64>,
}

/// A jump of one state.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Kick {
    /// The first step that shows it.
    pub step: usize,
    /// Counted from 1.
    pub state: usize,
    pub size: f64,
}

impl WhatIf {
    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }

    pub fn validate(&self, states: usize) -> Result<(), String> {
        match self.kick {
            _ if self.process_noise < 0.0 || self.sensor_noise < 0.0 => {
                Err("a noise level must not be negative".to_owned())
            }
            _ if self.saturation.is_some_and(|limit| limit <= 0.0) => {
                Err("the input limit must be positive".to_owned())
            }
            Some(kick) if kick.step == 0 => Err("a kick comes at step 1 or later; change x(0) for step 0".to_owned()),
            Some(kick) if !(1..=states).contains(&kick.state) => {
                Err(format!("the kicked state must be from 1 to {states}"))
            }
            _ => Ok(()),
        }
    }

    pub fn blur(&self, seed: u64, step: usize, measured: &mut [f64]) {
        add_gaussians(measured, self.sensor_noise, seed, Purpose::SensorNoise, step);
    }

    /// Limits the input and says whether that changed it.
    pub fn saturate(&self, input: &mut [f64]) -> bool {
        let Some(limit) = self.saturation.filter(|limit| crate::control::max_abs(input) > *limit) else { return false };
        for value in input {
            *value = value.clamp(-limit, limit);
        }
        true
    }

    /// Disturbs the state that follows `step`, and says whether anything disturbed that step.
    pub fn push(&self, seed: u64, step: usize, next: &mut [f64]) -> bool {
        add_gaussians(next, self.process_noise, seed, Purpose::ProcessNoise, step);
        let kick = self.kick.filter(|kick| kick.step == step + 1);
        if let Some(kick) = kick {
            next[kick.state - 1] += kick.size;
        }
        kick.is_some() || self.process_noise > 0.0 || self.sensor_noise > 0.0
    }
}

/// Box and Muller's method, on libm so that every system draws the same numbers.
pub fn add_gaussians(values: &mut [f64], deviation: f64, seed: u64, purpose: Purpose, index: usize) {
    if deviation > 0.0 {
        let mut generator = stream(seed, purpose, index as u64);
        for value in values {
            let radius: f64 = generator.random();
            let turn: f64 = generator.random();
            *value += deviation * (-2.0 * libm::log(1.0 - radius)).sqrt() * libm::cos(std::f64::consts::TAU * turn);
        }
    }
}
