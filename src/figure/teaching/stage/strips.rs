//! Keys, ciphertexts and polynomials as rows of cells.

use super::words::{Focus, Letters, StepStage};
use crate::lwe::{Ciphertext, GainCiphertext, KeyMode, Packing, Plaintext, Residue};
use crate::notation::subscript;
use crate::sim::StepView;

#[derive(Clone, Debug, PartialEq)]
pub struct Strip {
    pub label: String,
    /// `None` for a coefficient that is never sent.
    pub cells: Vec<Option<i128>>,
    /// Whether the cells are signed numbers in the clear. Otherwise they are residues, coloured by their share of q.
    pub is_plain: bool,
    /// The cells to look at, in order.
    pub framed: Vec<usize>,
}

impl Strip {
    pub fn residues(label: impl Into<String>, residues: &[Residue]) -> Self {
        let cells = residues.iter().map(|residue| Some(i128::from(*residue))).collect();
        Self { label: label.into(), cells, is_plain: false, framed: Vec::new() }
    }

    /// A polynomial of `length` coefficients that starts with these.
    fn plain(label: impl Into<String>, length: usize, numbers: impl IntoIterator<Item = Plaintext>) -> Self {
        let cells = numbers.into_iter().chain(std::iter::repeat(0)).take(length).map(Some).collect();
        Self { label: label.into(), cells, is_plain: true, framed: Vec::new() }
    }

    /// The coefficients of one block that carry results, each in its place.
    fn answers(label: impl Into<String>, packing: Packing, block: usize, numbers: impl Iterator<Item = i128>) -> Self {
        let mut cells = vec![None; packing.length];
        for (place, number) in packing.answer_places(block).zip(numbers) {
            cells[place] = Some(number);
        }
        Self { label: label.into(), cells, is_plain: false, framed: packing.answer_places(block).collect() }
    }

    fn framing(self, cells: impl IntoIterator<Item = usize>) -> Self {
        Self { framed: cells.into_iter().collect(), ..self }
    }
}

/// A stage's strips, with how to read them.
#[derive(Default)]
pub struct Rows {
    pub strips: Vec<Strip>,
    pub caption: String,
    pub cell_in_focus: usize,
}

pub fn of_stage(view: &StepView, stage: StepStage, focus: Focus) -> Rows {
    match view.packing() {
        _ if stage == StepStage::Shift => keys(view, focus),
        Some(packing) => polynomials(view, packing, stage, focus),
        None => vectors(view, stage, focus),
    }
}

/// What an eavesdropper sees of a step, as far as a card has room.
pub fn wire_strips(view: &StepView) -> Vec<Strip> {
    let Letters { request, reply, .. } = Letters::of(&view.setup.design);
    let Some(packing) = view.packing() else {
        let requests = view.request.iter().enumerate().take(12).map(|(index, sent)| numbered(request, index, sent));
        let replies = view.reply.iter().enumerate().take(4).map(|(index, sent)| numbered(reply, index, sent));
        return requests.chain(replies).collect();
    };
    let sent = &view.request[0];
    let mut strips = vec![Strip::residues("b", sent.body()), Strip::residues("a", sent.mask())];
    for block in 0..packing.blocks().min(4) {
        strips.extend(reply_of_block(view, packing, block));
    }
    strips
}

fn numbered(symbol: &str, index: usize, ciphertext: &Ciphertext) -> Strip {
    Strip::residues(format!("{symbol}{}", subscript(index + 1)), ciphertext.entries())
}

fn reply_of_block(view: &StepView, packing: Packing, block: usize) -> [Strip; 2] {
    let number = if packing.blocks() > 1 { subscript(block + 1) } else { String::new() };
    let reply = &view.reply[block];
    let body = reply.body().iter().map(|word| i128::from(*word));
    [Strip::answers(format!("b′{number}"), packing, block, body), Strip::residues(format!("a′{number}"), reply.mask())]
}

fn vectors(view: &StepView, stage: StepStage, focus: Focus) -> Rows {
    let Letters { request, reply, .. } = Letters::of(&view.setup.design);
    let of_signal = |index: usize| numbered(request, index, &view.request[index]);
    let result = Strip::residues(reply, view.reply[focus.result].entries());
    let tau = Strip::residues("τ", &[&[1], &view.key[..]].concat());
    let (strips, caption) = match stage {
        // The signal in focus, and the two after it.
        StepStage::Encrypt => (
            (focus.signal..view.signals.len()).take(3).map(of_signal).chain([tau]).collect(),
            format!(
                "The first cell of {request} is b, and the others are a. τ is a 1 followed by the key. Colour shows a \
                 number's share of q: without the key, every cell looks random."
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

fn polynomials(view: &StepView, packing: Packing, stage: StepStage, focus: Focus) -> Rows {
    let Letters { encoded, encoded_gain, signal_noun, result_noun, .. } = Letters::of(&view.setup.design);
    let length = packing.length;
    let signals: Vec<_> = view.signals.iter().map(|signal| signal.encoded).collect();
    let packed = Strip::plain(format!("{encoded}(X)"), length, signals.iter().copied());
    let block = packing.block_of(focus.result);
    let answer = packing.answer_place(focus.result);
    match stage {
        StepStage::Encode => Rows {
            strips: vec![packed.framing([focus.signal])],
            caption: format!("The coefficients of 1, X, X², … from the left. The {signal_noun} in focus is framed."),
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
                    "Only b and a are sent. Colour shows a number's share of q. Polynomials are multiplied as usual, \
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

fn keys(view: &StepView, focus: Focus) -> Rows {
    let mut rows = Rows::default();
    rows.strips.extend([
        Strip::residues("sk(k)", &view.key),
        Strip::residues("s(k)", &view.shift),
        Strip::residues("sk(k+1)", &view.next_key),
    ]);
    if view.mode == KeyMode::Update {
        let column = |gain: &GainCiphertext| -> Vec<Residue> {
            (0..=view.key.len()).map(|row| gain.entry(focus.entry(), row, 0)).collect()
        };
        rows.strips.push(Strip::residues("column of C", &column(&view.gain)));
        rows.strips.push(Strip::residues("updated", &column(&view.next_gain)).framing([0]));
        rows.caption = "Only the framed cell of each column changes.".to_owned();
    }
    rows
}
