//! The numbers behind the lessons' pictures: one real product with a key of one number, and a fact about polynomials.

use crate::lwe::{Ciphertext, Modulus, Residue};
use crate::sim::StepView;

/// A ciphertext under a key of one number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pair {
    pub b: Residue,
    pub a: Residue,
}

impl Pair {
    fn of(ciphertext: &Ciphertext) -> Self {
        Self { b: ciphertext.body()[0], a: ciphertext.mask()[0] }
    }

    /// The message and its noise, with the mask removed: b + sk·a.
    pub fn opened(self, key: Residue, q: Modulus) -> Residue {
        q.reduce(self.b + key * self.a)
    }
}

/// A column of C, with the digit that picks it.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub place_value: Residue,
    pub is_taken: bool,
    pub pair: Pair,
    /// What it would open to without noise.
    pub holds: Residue,
    pub noise: i128,
}

/// A step of a loop with one state, n = 1 and ν = 2.
pub struct Product {
    pub q: Modulus,
    /// The factor q/t by which a message is scaled up.
    pub stretch: Residue,
    pub key: Residue,
    pub first_key: Residue,
    pub total_shift: Residue,
    pub request: Pair,
    /// The request and the reply under the first key.
    pub operand: Pair,
    pub product: Pair,
    pub reply: Pair,
    pub message: i128,
    pub gain: i128,
    pub decrypted: i128,
    /// Those for b and then those for a, each from the highest place down.
    pub columns: Vec<Column>,
}

impl Product {
    pub fn of(view: &StepView) -> Self {
        let scheme = &view.setup.design.scheme;
        let q = scheme.q();
        let first_key = q.reduce(view.key[0].wrapping_sub(view.total_shift[0]));
        let gain = view.plain_gain[0][0];
        let digits: Vec<i64> = scheme.gadget().decompose(view.operands[0].entries()).collect();
        let mut columns = Vec::new();
        for (entry, factor) in [1, first_key].into_iter().enumerate() {
            for place in (0..scheme.digits()).rev() {
                let index = entry * scheme.digits() + place;
                let pair = Pair { b: view.gain.entry((0, 0), 0, index), a: view.gain.entry((0, 0), 1, index) };
                let holds = q.reduce((gain as Residue).wrapping_mul(factor << place));
                let noise = q.centre(q.reduce(pair.opened(first_key, q).wrapping_sub(holds)));
                columns.push(Column { place_value: 1 << place, is_taken: digits[index] != 0, pair, holds, noise });
            }
        }
        Self {
            q,
            stretch: 1 << (scheme.log2_q - scheme.log2_t),
            key: view.key[0],
            first_key,
            total_shift: view.total_shift[0],
            request: Pair::of(&view.request[0]),
            operand: Pair::of(&view.operands[0]),
            product: Pair::of(&view.products[0]),
            reply: Pair::of(&view.reply[0]),
            message: view.signals[0].encoded,
            gain,
            decrypted: view.results[0].decrypted,
            columns,
        }
    }

    /// The request's mask, −sk × a.
    pub fn mask(&self) -> Residue {
        self.q.reduce((self.key * self.request.a).wrapping_neg())
    }

    pub fn stretched_message(&self) -> Residue {
        self.q.reduce(self.stretch.wrapping_mul(self.message as Residue))
    }

    /// The request's noise.
    pub fn noise(&self) -> i128 {
        let opened = self.request.opened(self.key, self.q);
        self.q.centre(self.q.reduce(opened.wrapping_sub(self.stretched_message())))
    }

    pub fn taken(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(|column| column.is_taken)
    }

    /// The sum of the first `count` columns that are taken.
    pub fn partial_sum(&self, count: usize) -> Pair {
        let add = |sum: Pair, column: &Column| Pair {
            b: self.q.reduce(sum.b + column.pair.b),
            a: self.q.reduce(sum.a + column.pair.a),
        };
        self.taken().take(count).fold(Pair::default(), add)
    }
}

/// A polynomial's coefficients after a multiplication by X, where Xⁿ = −1.
pub fn turned<const N: usize>(mut coefficients: [i128; N]) -> [i128; N] {
    coefficients.rotate_right(1);
    coefficients[0] = -coefficients[0];
    coefficients
}
