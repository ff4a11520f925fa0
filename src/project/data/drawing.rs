//! Which machine the Live page draws, and which states move it.

use crate::notation::count;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Machine {
    Pendulum,
    /// A motor whose angle is controlled.
    Servo,
    /// A motor whose speed is controlled.
    Motor,
    Tanks,
    Heater,
    Quadrotor,
}

impl Machine {
    #[cfg(feature = "gui")]
    pub const ALL: [Self; 6] = [Self::Pendulum, Self::Servo, Self::Motor, Self::Tanks, Self::Heater, Self::Quadrotor];

    #[cfg(feature = "gui")]
    pub fn name(self) -> &'static str {
        match self {
            Self::Pendulum => "Cart and pendulum",
            Self::Servo => "Motor, by its angle",
            Self::Motor => "Motor, by its speed",
            Self::Tanks => "Tanks",
            Self::Heater => "Heater",
            Self::Quadrotor => "Quadrotor",
        }
    }

    /// What each of its states stands for. Angles are in radians.
    pub fn roles(self) -> &'static [&'static str] {
        match self {
            Self::Pendulum => &["cart position", "pole angle"],
            Self::Servo => &["shaft angle"],
            Self::Motor => &["shaft speed"],
            Self::Tanks => &["first level", "second level", "level above the first", "level above the second"],
            Self::Heater => &["temperature"],
            Self::Quadrotor => &["sideways position", "height", "tilt"],
        }
    }

    /// How many states it takes.
    pub fn sizes(self) -> RangeInclusive<usize> {
        (if self == Self::Tanks { 1 } else { self.roles().len() })..=self.roles().len()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Drawing {
    pub machine: Machine,
    /// Counted from 1, in the order of the machine's roles.
    #[serde(deserialize_with = "super::limits::tracked")]
    pub states: Vec<usize>,
}

impl Drawing {
    /// `states` is the plant's number of them.
    pub fn validate(&self, states: usize) -> Result<(), String> {
        if !self.machine.sizes().contains(&self.states.len()) {
            return Err(format!("`drawing` lists its states in this order: {}", self.machine.roles().join(", ")));
        }
        match self.states.iter().find(|number| !(1..=states).contains(number)) {
            Some(number) => Err(format!(
                "`drawing` names state {number}, but the plant has {}, counted from 1",
                count(states, "state")
            )),
            None => Ok(()),
        }
    }
}
