//! The controller as a project holds it. docs/project-file.md describes each field.

use super::{limits, rows};
use crate::control::{Action, ActsOn, ControlError, Pid, StateSpace};
use crate::project::Rows;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Time {
    Continuous,
    Discrete,
}

impl Time {
    /// Realises numerator/denominator, with the coefficients in descending powers of s or z.
    pub fn realise(self, numerator: &[f64], denominator: &[f64]) -> Result<StateSpace, ControlError> {
        match self {
            Self::Continuous => StateSpace::from_coefficients(numerator, denominator),
            Self::Discrete => StateSpace::from_discrete_coefficients(numerator, denominator),
        }
    }
}

/// Poles or zeros, each as (real, imaginary).
pub type Roots = Vec<(f64, f64)>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Controller {
    Lqr {
        #[serde(deserialize_with = "rows::with_memory")]
        q: Rows,
        r: Rows,
    },
    /// F, for u = Fx.
    Gain(#[serde(deserialize_with = "rows::with_memory")] Rows),
    /// In the z-plane.
    Poles(#[serde(deserialize_with = "limits::roots")] Roots),
    /// In the s-plane.
    ContinuousPoles(#[serde(deserialize_with = "limits::roots")] Roots),
    /// One for each input.
    Pid(#[serde(deserialize_with = "limits::pids")] Vec<Pid>),
    /// A controller without memory has D alone.
    System {
        time: Time,
        acts_on: ActsOn,
        #[serde(default, with = "rows::memory_part", skip_serializing_if = "Option::is_none")]
        a: Option<Rows>,
        #[serde(default, with = "rows::memory_part", skip_serializing_if = "Option::is_none")]
        b: Option<Rows>,
        #[serde(default, with = "rows::memory_part", skip_serializing_if = "Option::is_none")]
        c: Option<Rows>,
        d: Rows,
    },
    /// Coefficients in descending powers.
    TransferFunction {
        time: Time,
        acts_on: ActsOn,
        #[serde(deserialize_with = "limits::coefficients")]
        numerator: Vec<f64>,
        #[serde(deserialize_with = "limits::coefficients")]
        denominator: Vec<f64>,
    },
    ZerosPoles {
        time: Time,
        acts_on: ActsOn,
        #[serde(deserialize_with = "limits::roots")]
        zeros: Roots,
        #[serde(deserialize_with = "limits::roots")]
        poles: Roots,
        #[serde(deserialize_with = "limits::finite")]
        gain: f64,
    },
}

impl Controller {
    /// Whether it gives a gain on the state, as opposed to reading the outputs.
    pub fn is_state_feedback(&self) -> bool {
        matches!(self, Self::Lqr { .. } | Self::Gain(_) | Self::Poles(_) | Self::ContinuousPoles(_))
    }

    /// What it reads, if it reads the outputs.
    pub fn acts_on(&self) -> Option<ActsOn> {
        match self {
            Self::Pid(_) => Some(ActsOn::Error),
            Self::System { acts_on, .. }
            | Self::TransferFunction { acts_on, .. }
            | Self::ZerosPoles { acts_on, .. } => Some(*acts_on),
            Self::Lqr { .. } | Self::Gain(_) | Self::Poles(_) | Self::ContinuousPoles(_) => None,
        }
    }

    /// Changes what it reads, where it has that choice.
    #[cfg(any(feature = "gui", test))]
    pub fn set_acts_on(&mut self, new: ActsOn) {
        if let Self::System { acts_on, .. }
        | Self::TransferFunction { acts_on, .. }
        | Self::ZerosPoles { acts_on, .. } = self
        {
            *acts_on = new;
        }
    }

    /// The kind of time that it is written in, where it has that choice.
    #[cfg(any(feature = "gui", test))]
    pub fn time_mut(&mut self) -> Option<&mut Time> {
        match self {
            Self::System { time, .. } | Self::TransferFunction { time, .. } | Self::ZerosPoles { time, .. } => {
                Some(time)
            }
            _ => None,
        }
    }

    /// Its kind, in a word or two.
    #[cfg(any(feature = "gui", test))]
    pub fn name(&self) -> &'static str {
        match self {
            Self::Lqr { .. } => "LQR",
            Self::Gain(_) => "Given gain",
            Self::Poles(_) | Self::ContinuousPoles(_) => "Placed poles",
            Self::Pid(_) => "PID",
            Self::System { .. } => "State-space system",
            Self::TransferFunction { .. } => "Transfer function",
            Self::ZerosPoles { .. } => "Zeros and poles",
        }
    }
}

/// How the observer's gain L is found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Observer {
    /// The covariances of the noise in the discrete plant's states, and in its outputs.
    Kalman {
        process: Rows,
        sensor: Rows,
    },
    /// In the z-plane.
    Poles(#[serde(deserialize_with = "limits::roots")] Roots),
    /// In the s-plane.
    ContinuousPoles(#[serde(deserialize_with = "limits::roots")] Roots),
    Gain(Rows),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tracking {
    /// Counted from 1.
    #[serde(deserialize_with = "limits::tracked")]
    pub outputs: Vec<usize>,
    /// For state feedback alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub action: Option<Action>,
}
