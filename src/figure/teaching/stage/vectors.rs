//! The stages under the paper's scheme, where each number has a ciphertext of its own.

use super::layout::{Layout, Wording};
use super::strips::{Rows, Strip};
use super::words::{Focus, StepStage};
use crate::design::Symbols;
use crate::lwe::{Ciphertext, KeyMode};
use crate::notation::subscript;
use crate::sim::StepView;

pub struct Vectors;

impl Layout for Vectors {
    fn products(&self, Symbols { signal, encoded, request, reply, .. }: Symbols) -> [String; 2] {
        [format!("{encoded} = ⌈γ₁{signal}⌋"), format!("{reply} = Σ C·G⁻¹({request})")]
    }

    fn wording(&self, view: &StepView, stage: StepStage, _: Focus) -> Wording {
        let Symbols { signal: v, result: w, latex, .. } = view.setup.design.symbols();
        let product = format!(r"{}=\textstyle\sum_jC_j\,G^{{-1}}({{{}}}_j)", latex.reply, latex.request);
        let (sentence, formula) = match stage {
            StepStage::Encrypt => (
                "The sensor picks a random vector a and multiplies it by the secret key. The result hides the message, \
                 so we call it the mask. A little noise hides the key.",
                format!(r"b=-\mathsf{{sk}}^\top a+\tfrac qt\check {v}_j+\epsilon\pmod q"),
            ),
            StepStage::Multiply if view.mode == KeyMode::Translate => (
                "The server converts each ciphertext to the first key, multiplies its small digits by the encrypted \
                 gain, and converts the sum to the present key.",
                product,
            ),
            StepStage::Multiply => (
                "The server cuts each ciphertext into small digits and multiplies them by the encrypted gain, with no key.",
                product,
            ),
            StepStage::Decrypt => (
                "The actuator uses the key to remove the mask from the result. What remains is the product, plus \
                 noise.",
                format!(r"\check {w}=\left\lceil\tfrac tq\,\tau^\top {}\right\rfloor", latex.reply),
            ),
            _ => return Wording::default(),
        };
        Wording { sentence: sentence.to_owned(), formula }
    }

    fn place(&self, stage: StepStage, _: Focus) -> String {
        if stage == StepStage::Encrypt { "b=" } else { r"\text{inside: }" }.to_owned()
    }

    fn mask_name(&self) -> &'static str {
        "Mask −skᵀa"
    }

    fn digits_name(&self, symbols: Symbols) -> String {
        format!("Digits per {}", symbols.signal_noun)
    }

    fn rows(&self, view: &StepView, stage: StepStage, focus: Focus) -> Rows {
        let Symbols { request, reply, .. } = view.setup.design.symbols();
        let of_signal = |index: usize| numbered(request, index, &view.request[index]);
        let result = Strip::residues(reply, view.reply[focus.result].entries());
        let tau = Strip::residues("τ", &[&[1], &view.key[..]].concat());
        let (strips, caption) = match stage {
            // The signal in focus, and the two after it.
            StepStage::Encrypt => (
                (focus.signal..view.signals.len()).take(3).map(of_signal).chain([tau]).collect(),
                format!(
                    "The first cell of {request} is b, and the others are a. τ is a 1 followed by the key. Colour \
                     shows each value, from 0 to q: without the key, every cell looks random."
                ),
            ),
            StepStage::Multiply if view.mode == KeyMode::Translate => (
                vec![
                    of_signal(focus.signal),
                    Strip::residues("under sk(0)", view.operands[focus.signal].entries()).framing([0]),
                    Strip::residues("product", view.products[focus.result].entries()),
                    result.framing([0]),
                ],
                "Converting to another key changes only b, which is framed.".to_owned(),
            ),
            StepStage::Multiply => (vec![of_signal(focus.signal), result], String::new()),
            StepStage::Decrypt => (vec![result, tau], String::new()),
            _ => return Rows::default(),
        };
        Rows { strips, caption, cell_in_focus: 0 }
    }

    fn wire(&self, view: &StepView) -> Vec<Strip> {
        let Symbols { request, reply, .. } = view.setup.design.symbols();
        let requests = view.request.iter().enumerate().take(12).map(|(index, sent)| numbered(request, index, sent));
        let replies = view.reply.iter().enumerate().take(4).map(|(index, sent)| numbered(reply, index, sent));
        requests.chain(replies).collect()
    }
}

fn numbered(symbol: &str, index: usize, ciphertext: &Ciphertext) -> Strip {
    Strip::residues(format!("{symbol}{}", subscript(index + 1)), ciphertext.entries())
}
