//! The parts of the report that each certificate writes for itself.

use super::draft::Draft;
use super::flow::CELL;
use crate::control::Matrix;
use crate::design::Quantized;
use crate::notation::exact;

/// P follows from the other matrices, and h₁ does not rest on it, so a larger one is not worth its pages.
const LARGEST_OPTIONAL: usize = 12;

pub trait Passages {
    /// What is multiplied, and how it is scaled.
    fn product(&self) -> &'static str;

    /// Writes why the window for γ₁ keeps the loop stable, and returns what holds inside it.
    fn argument(&self, draft: &mut Draft) -> &'static str;

    /// A sentence that names the figure on which the certificate rests.
    fn evidence(&self, draft: &mut Draft) -> String;

    /// Writes what it takes, beside A and B, to work the certificate out again.
    fn matrices(&self, draft: &mut Draft);
}

pub fn encoded_gain(draft: &mut Draft, quantized: &Quantized) {
    let symbol = draft.design.symbols().encoded_gain;
    draft.flow.matrix(&format!("{symbol}, for γ₀ = {}", exact(quantized.gamma0)), &quantized.encoded_gain);
}

pub fn optional(draft: &mut Draft, name: &str, key: &str, matrix: &Matrix) {
    if matrix.nrows() <= LARGEST_OPTIONAL {
        draft.flow.matrix(name, matrix);
    } else {
        draft.flow.text(7.0, &format!("{name}: see “{key}” in parameters.json."), CELL);
    }
}
