//! What the cards of a step say differently for each scheme.

use super::strips::{Rows, Strip};
use super::words::{Focus, StepStage};
use crate::design::Symbols;
use crate::sim::StepView;

/// A stage's sentence, and its formula in LaTeX.
#[derive(Default)]
pub struct Wording {
    pub sentence: String,
    pub formula: String,
}

/// How a scheme lays its numbers out in ciphertexts.
pub trait Layout {
    /// The symbols for what Encode and Multiply make.
    fn products(&self, symbols: Symbols) -> [String; 2];

    /// What the scheme adds to a stage's words. It is empty for a stage that is the same under both schemes.
    fn wording(&self, view: &StepView, stage: StepStage, focus: Focus) -> Wording;

    /// The start of a worked line, which says where in the ciphertext its numbers stand.
    fn place(&self, stage: StepStage, focus: Focus) -> String;

    /// The names of the mask, and of the digits that are multiplied.
    fn mask_name(&self) -> &'static str;
    fn digits_name(&self, symbols: Symbols) -> String;

    fn rows(&self, view: &StepView, stage: StepStage, focus: Focus) -> Rows;

    /// What an eavesdropper sees of a step, as far as a card has room.
    fn wire(&self, view: &StepView) -> Vec<Strip>;
}
