//! The eight stages of a step, each told as a sentence, a formula, and that formula with the step's real numbers.

mod captions;
mod layout;
mod polynomials;
mod strips;
mod vectors;
mod words;

pub use strips::Strip;
pub use words::{Focus, StepStage};

use crate::design::{Design, Symbols};
use crate::sim::StepView;
use captions::Captioner;
use layout::Layout;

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
    let layout = layout_of(&view.setup.design);
    let caption = Captioner::new(view, &*layout, focus).caption(stage);
    let rows = if stage == StepStage::Shift { strips::keys(view, focus) } else { layout.rows(view, stage, focus) };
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

/// The one place where the cards ask which scheme is in use.
fn layout_of(design: &Design) -> Box<dyn Layout> {
    match design.scheme.packing(design.shape()) {
        Some(packing) => Box::new(packing),
        None => Box::new(vectors::Vectors),
    }
}

pub fn wire_strips(view: &StepView) -> Vec<Strip> {
    layout_of(&view.setup.design).wire(view)
}

impl StepStage {
    /// What the stage makes, in a few symbols.
    pub fn product(self, design: &Design) -> String {
        let Symbols { signal, request, decrypted, .. } = design.symbols();
        let wiring = &design.feedback.wiring;
        let remembers = !wiring.memory.is_empty();
        let [encoded, product] = layout_of(design).products(design.symbols());
        match self {
            Self::Measure if remembers || wiring.references() > 0 => {
                let memory = if remembers { "; z" } else { "" };
                let references = if wiring.references() > 0 { "; r" } else { "" };
                let excess = if wiring.excess > 0 { "; e" } else { "" };
                format!("v = [m{memory}{references}{excess}]")
            }
            Self::Measure => format!("{signal}(k)"),
            Self::Encode => encoded,
            Self::Encrypt => request.to_owned(),
            Self::Multiply => product,
            Self::Decrypt => decrypted.to_owned(),
            Self::Decode => format!("{decrypted}/(γ₀γ₁)"),
            Self::Apply if remembers => "u, z(k+1)".to_owned(),
            Self::Apply => "x(k+1)".to_owned(),
            Self::Shift => "sk(k+1) = sk(k) + s(k)".to_owned(),
        }
    }
}
