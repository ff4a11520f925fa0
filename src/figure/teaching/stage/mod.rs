//! The eight stages of a step, each told as a sentence, a formula, and that formula with the step's real numbers.

mod captions;
mod strips;
mod words;

pub use strips::{Strip, wire_strips};
pub use words::{Focus, Letters, StepStage};

use crate::sim::StepView;
use captions::Captioner;

#[derive(Clone, Debug, PartialEq)]
pub struct StageCard {
    pub title: String,
    pub sentence: String,
    /// LaTeX.
    pub formula: String,
    /// LaTeX, with this step's numbers.
    pub worked: String,
    /// (name, value).
    pub facts: Vec<(String, String)>,
    pub strips: Vec<Strip>,
    /// How to read the strips.
    pub caption: String,
    /// The cell of the strips that the worked formula is about.
    pub cell_in_focus: usize,
    /// log₂q, which sets the cells' colours.
    pub modulus_bits: u32,
}

/// Tells a stage for one signal and one result.
pub fn stage_card(view: &StepView, stage: StepStage, focus: Focus) -> StageCard {
    let focus = focus.within(view.gain.shape());
    let caption = Captioner::new(view, focus).tell(stage);
    let rows = strips::of_stage(view, stage, focus);
    StageCard {
        title: stage.title(),
        sentence: caption.sentence,
        formula: caption.formula,
        worked: caption.worked,
        facts: caption.facts,
        strips: rows.strips,
        caption: rows.caption,
        cell_in_focus: rows.cell_in_focus,
        modulus_bits: view.setup.design.scheme.log2_q,
    }
}
