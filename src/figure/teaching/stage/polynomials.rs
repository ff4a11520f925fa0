//! The stages under the ring scheme, where the numbers are packed into polynomials.

use super::layout::{Layout, Wording};
use super::strips::{Rows, Strip};
use super::words::{Focus, StepStage};
use crate::design::Symbols;
use crate::lwe::Packing;
use crate::notation::subscript;
use crate::sim::StepView;

impl Layout for Packing {
    fn products(&self, Symbols { encoded, request, reply, .. }: Symbols) -> [String; 2] {
        [format!("{encoded}(X)"), format!("{reply} = C·G⁻¹({request})")]
    }

    fn wording(&self, view: &StepView, stage: StepStage, focus: Focus) -> Wording {
        let Symbols { signal: v, result: w, gain, result_noun, latex, .. } = view.setup.design.symbols();
        let answer = self.answer_place(focus.result);
        let (sentence, formula) = match stage {
            StepStage::Encode => (
                " They become the first coefficients of one polynomial.".to_owned(),
                format!(r",\quad\check {v}(X)=\check {v}_1+\check {v}_2X+\cdots"),
            ),
            StepStage::Encrypt => (
                "The sensor multiplies a random polynomial a by the secret key. This mask hides the whole message at \
                 once, and a little noise in every coefficient hides the key."
                    .to_owned(),
                format!(r"b=-\mathsf{{sk}}\cdot a+\tfrac qt\check {v}(X)+\epsilon\pmod q"),
            ),
            StepStage::Multiply => (
                format!(
                    "Each row of the gain is packed in reverse order. One coefficient of the product is then that \
                     row's dot product, which is one {result_noun}. The server forms that product on ciphertexts, \
                     with no key."
                ),
                format!(r"C\,G^{{-1}}({})\;\text{{ holds }}\;\check {gain}(X)\,\check {v}(X)", latex.request),
            ),
            StepStage::Decrypt => (
                "The actuator uses the key to remove the mask from the coefficients that were sent. What remains is \
                 the product, plus noise."
                    .to_owned(),
                format!(
                    r"\check {w}=\left\lceil\tfrac tq\,(b'+\mathsf{{sk}}\cdot a')\text{{ at }}X^{{{answer}}}\right\rfloor"
                ),
            ),
            _ => return Wording::default(),
        };
        Wording { sentence, formula }
    }

    fn place(&self, stage: StepStage, focus: Focus) -> String {
        let power = if stage == StepStage::Encrypt { focus.signal } else { self.answer_place(focus.result) };
        format!(r"\text{{at }}X^{{{power}}}:\;")
    }

    fn mask_name(&self) -> &'static str {
        "Mask −sk·a"
    }

    fn digits_name(&self, _: Symbols) -> String {
        "Digits of b and a".to_owned()
    }

    fn rows(&self, view: &StepView, stage: StepStage, focus: Focus) -> Rows {
        let packing = *self;
        let Symbols { encoded, encoded_gain, signal_noun, result_noun, .. } = view.setup.design.symbols();
        let length = packing.length;
        let signals: Vec<_> = view.signals.iter().map(|signal| signal.encoded).collect();
        let packed = Strip::plain(format!("{encoded}(X)"), length, signals.iter().copied());
        let block = packing.block_of(focus.result);
        let answer = packing.answer_place(focus.result);
        match stage {
            StepStage::Encode => Rows {
                strips: vec![packed.framing([focus.signal])],
                caption: format!(
                    "The coefficients of 1, X, X², … from the left. The {signal_noun} in focus is framed."
                ),
                cell_in_focus: focus.signal,
            },
            StepStage::Encrypt => {
                let sent = &view.request[0];
                let messages = view.signals.iter().map(|signal| signal.message);
                let noise = view.request_noise.iter().map(|noise| i128::from(*noise));
                Rows {
                strips: vec![
                    Strip::plain(format!("(q/t)·{encoded}"), length, messages).framing([focus.signal]),
                    Strip::plain("ε", length, noise).framing([focus.signal]),
                    Strip::residues("b", sent.body()).framing([focus.signal]),
                    Strip::residues("a", sent.mask()),
                ],
                caption:
                    "Only b and a are sent. Colour shows each value, from 0 to q. Polynomials are multiplied as usual, \
                          except that Xᴺ counts as −1."
                        .to_owned(),
                cell_in_focus: focus.signal,
            }
            }
            StepStage::Multiply => {
                let gain = Strip::plain(format!("{encoded_gain}(X)"), length, packing.pack(&view.plain_gain, block));
                let product = Strip::plain("product", length, packing.plain_product(&view.plain_gain, block, &signals));
                let row = answer + 1 - signals.len()..=answer;
                let mut strips = vec![gain.framing(row), packed, product.framing(packing.answer_places(block))];
                strips.extend(reply_of_block(view, packing, block));
                Rows {
                    strips,
                    caption: format!(
                        "The server sees none of the first three rows. Each framed cell of the product is one {result_noun}; \
                     the others are partial sums, and b′ leaves them out."
                    ),
                    cell_in_focus: answer,
                }
            }
            StepStage::Decrypt => {
                let phases = view.results[packing.rows(block)].iter().map(|result| result.phase);
                let mut strips = Vec::from(reply_of_block(view, packing, block));
                strips.push(Strip::residues("sk", &view.key));
                strips.push(Strip { is_plain: true, ..Strip::answers("b′ + sk·a′", packing, block, phases) });
                Rows { strips, caption: String::new(), cell_in_focus: answer }
            }
            _ => Rows::default(),
        }
    }

    fn wire(&self, view: &StepView) -> Vec<Strip> {
        let sent = &view.request[0];
        let mut strips = vec![Strip::residues("b", sent.body()), Strip::residues("a", sent.mask())];
        strips.extend((0..self.blocks().min(4)).flat_map(|block| reply_of_block(view, *self, block)));
        strips
    }
}

fn reply_of_block(view: &StepView, packing: Packing, block: usize) -> [Strip; 2] {
    let number = if packing.blocks() > 1 { subscript(block + 1) } else { String::new() };
    let reply = &view.reply[block];
    let body = reply.body().iter().map(|word| i128::from(*word));
    [Strip::answers(format!("b′{number}"), packing, block, body), Strip::residues(format!("a′{number}"), reply.mask())]
}
