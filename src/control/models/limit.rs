//! What an actuator can give.

use serde::{Deserialize, Serialize};

/// The range of one input. Either end may be open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Limit {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
}

impl Limit {
    pub fn is_open(self) -> bool {
        self == Self::default()
    }

    pub fn validate(self) -> Result<(), &'static str> {
        if self.min.is_some_and(|min| min > 0.0) || self.max.is_some_and(|max| max < 0.0) {
            Err("the limits must enclose zero, since the model is linear about an operating point; subtract that \
                 point's input from both")
        } else if self.width() == Some(0.0) {
            Err("both limits are zero, so this input could never move")
        } else {
            Ok(())
        }
    }

    /// `None` where an end is open.
    pub fn width(self) -> Option<f64> {
        Some(self.max? - self.min?)
    }

    /// The input that is applied for this demand.
    pub fn clamp(self, demand: f64) -> f64 {
        match (self.min, self.max) {
            (Some(min), _) if demand < min => min,
            (_, Some(max)) if demand > max => max,
            _ => demand,
        }
    }

    /// The demand as a multiple of the limit on its side. It is infinite past a limit of zero.
    pub fn overdrive(self, demand: f64) -> f64 {
        let end = if demand < 0.0 { self.min } else { self.max };
        end.filter(|_| demand != 0.0).map_or(0.0, |end| (demand / end).abs())
    }
}
