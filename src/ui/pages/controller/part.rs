//! The parts of a controller, of which the inputs show one at a time.

use crate::project::Field;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Part {
    #[default]
    Controller,
    Observer,
    SetPoint,
}

impl Part {
    pub fn tab(self) -> &'static str {
        match self {
            Self::Controller => "Control law",
            Self::Observer => "Observer",
            Self::SetPoint => "Set point",
        }
    }

    pub fn holding(field: Field) -> Option<Self> {
        match field {
            Field::Controller
            | Field::AntiWindup
            | Field::StateWeight
            | Field::InputWeight
            | Field::Q
            | Field::QBar => Some(Self::Controller),
            Field::Observer | Field::ProcessNoise | Field::SensorNoise => Some(Self::Observer),
            Field::Tracking => Some(Self::SetPoint),
            _ => None,
        }
    }
}
