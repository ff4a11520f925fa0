//! How far the learner is within one step.

use super::script::{Stage, Step};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Progress {
    pub is_arranged: bool,
    /// The place of the answer that was chosen.
    pub prediction: Option<usize>,
    /// The position of the picture's hand or slider, or the clicks on its button.
    pub position: usize,
    pub is_done: bool,
}

impl Progress {
    pub fn at_start_of(step: &Step) -> Self {
        let position = if let Stage::Picture(picture) = step.stage { picture.start() } else { 0 };
        Self { position, ..Self::default() }
    }

    /// The task waits for a prediction, right or wrong.
    pub fn may_try(&self, step: &Step) -> bool {
        step.question.is_none() || self.prediction.is_some()
    }
}
