//! The margins against limits and held steps. Like the gain margin, they describe the loop before encryption.

use crate::control::{Borne, Limit, MOST_OVERDRIVE, Overdrive, StepMatrices};
use crate::design::{Certificate, Feedback};
use crate::notation::{count, significant};
use crate::project::Study;

/// Only a stable loop has these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RigMargins {
    pub has_limits: bool,
    /// `None` without limits, and for a loop that is too large to work it out.
    pub overdrive: Option<Overdrive>,
    pub loss_percent: Borne,
    pub held_in_a_row: Borne,
}

impl RigMargins {
    /// `limits` has one for each input, or none.
    pub fn new(feedback: &Feedback, limits: &[Limit]) -> Option<Self> {
        let has_limits = limits.len() == feedback.plant.inputs();
        if feedback.radius() >= 1.0 || limits.iter().any(|limit| limit.validate().is_err()) {
            return None;
        }
        let law = feedback.law();
        let steps = StepMatrices::new(&feedback.plant, &law);
        let overdrive = || {
            let units = &feedback.scaled(Certificate::SmallGain).units.results;
            Overdrive::new(&feedback.plant, &law, limits, units)
        };
        Some(Self {
            has_limits,
            overdrive: has_limits.then(overdrive).flatten(),
            loss_percent: steps.loss_percent(),
            held_in_a_row: steps.held_in_a_row(),
        })
    }

    /// Each margin's name and value.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let mut facts = Vec::new();
        if self.has_limits {
            facts.push(("Overdrive", self.overdrive_in_words()));
        }
        facts.push(("Loss margin", self.loss_in_words()));
        facts.push(("Lost in a row", self.held_in_words()));
        facts
    }

    pub fn overdrive_in_words(&self) -> String {
        match self.overdrive {
            Some(Overdrive::AnyDemand) => "any demand".to_owned(),
            Some(Overdrive::UpTo(MOST_OVERDRIVE)) => format!("at least {MOST_OVERDRIVE}×"),
            Some(Overdrive::UpTo(factor)) => format!("{}×", significant((factor * 10.0).floor() / 10.0, 3)),
            None => "unknown: too many states".to_owned(),
        }
    }

    pub fn loss_in_words(&self) -> String {
        in_words(self.loss_percent, format!("{}%", self.loss_percent.count))
    }

    pub fn held_in_words(&self) -> String {
        in_words(self.held_in_a_row, count(self.held_in_a_row.count, "step"))
    }
}

fn in_words(borne: Borne, figure: String) -> String {
    match borne {
        Borne { is_exact: true, .. } => figure,
        Borne { count: 0, .. } => "unknown: too many states".to_owned(),
        _ => format!("at least {figure}"),
    }
}

impl Study {
    pub(crate) fn rig_margins(&self) -> Option<RigMargins> {
        RigMargins::new(&self.design.feedback, self.project.limits())
    }
}
