//! Keys, ciphertexts and polynomials as rows of cells.

use super::words::Focus;
use crate::lwe::{GainCiphertext, KeyMode, Packing, Plaintext, Residue};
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
    pub(super) fn plain(label: impl Into<String>, length: usize, numbers: impl IntoIterator<Item = Plaintext>) -> Self {
        let cells = numbers.into_iter().chain(std::iter::repeat(0)).take(length).map(Some).collect();
        Self { label: label.into(), cells, is_plain: true, framed: Vec::new() }
    }

    /// The coefficients of one block that carry results, each in its place.
    pub(super) fn answers(
        label: impl Into<String>,
        packing: Packing,
        block: usize,
        numbers: impl Iterator<Item = i128>,
    ) -> Self {
        let mut cells = vec![None; packing.length];
        for (place, number) in packing.answer_places(block).zip(numbers) {
            cells[place] = Some(number);
        }
        Self { label: label.into(), cells, is_plain: false, framed: packing.answer_places(block).collect() }
    }

    pub(super) fn framing(self, cells: impl IntoIterator<Item = usize>) -> Self {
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

pub fn keys(view: &StepView, focus: Focus) -> Rows {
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
