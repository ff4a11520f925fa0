//! From a transfer function to a state-space model.
//!
//! Fast sampling crowds poles near z = 1, where the coefficients of powers of z cannot tell them apart. So roots are
//! never multiplied out, and a discrete polynomial is rewritten in powers of z − 1.

use crate::control::algebra::matrix::{beside, block_diagonal, is_finite, stacked};
use crate::control::algebra::roots::{polynomial_product, upper_half};
use crate::control::{ControlError, Matrix, Pole, StateSpace, eigenvalues};

/// A discrete pole this close to z = 1 counts as near it.
const NEAR_ONE: f64 = 0.25;
/// Rounding the coefficients of this many poles, each this close to z = 1, can move them by 10⁻³.
const MOST_CROWDED_POLES: usize = 4;
const CROWDED: f64 = 0.05;
const MORE_ZEROS: ControlError =
    ControlError::BadTransferFunction("there are more zeros than poles, so no state-space model fits");

impl StateSpace {
    /// The controllable canonical form of numerator/denominator, with the coefficients in descending powers.
    pub fn from_coefficients(numerator: &[f64], denominator: &[f64]) -> Result<Self, ControlError> {
        from_polynomials(numerator, denominator, 0)
    }

    /// The same for polynomials in z, in a form that stays accurate for poles near z = 1.
    pub fn from_discrete_coefficients(numerator: &[f64], denominator: &[f64]) -> Result<Self, ControlError> {
        let plain = Self::from_coefficients(numerator, denominator)?;
        let near_one = plain.poles_within(NEAR_ONE);
        if near_one < 2 { Ok(plain) } else { from_polynomials(numerator, denominator, near_one) }
    }

    /// The numerator and the denominator from the first input to the first output, in descending powers.
    #[cfg(any(feature = "gui", test))]
    pub fn coefficients(&self) -> Result<[Vec<f64>; 2], ControlError> {
        let denominator = polynomial_from_roots(&eigenvalues(&self.a)?, 1.0)?;
        // The Markov parameters D, CB, CAB, … keep a numerator's leading zeros exact.
        let mut markov = vec![self.d[0]];
        let mut reached = self.b.clone();
        for _ in 0..self.order() {
            markov.push((&self.c * &reached)[0]);
            reached = &self.a * reached;
        }
        let coefficient = |power: usize| {
            let terms = (0..=power).map(|index| denominator[index] * markov[power - index]);
            let sum: f64 = terms.clone().sum();
            if sum.abs() > 1e-13 * terms.map(f64::abs).sum::<f64>() { sum } else { 0.0 }
        };
        let numerator: Vec<f64> = (0..=self.order()).map(coefficient).collect();
        Ok([significant(&numerator).to_vec(), denominator])
    }

    /// A warning for a discrete system that came from coefficients, if those are too few digits for its poles.
    pub fn crowded_poles_warning(&self) -> Option<String> {
        let crowded = self.poles_within(CROWDED);
        (crowded > MOST_CROWDED_POLES).then(|| {
            format!(
                "This transfer function has {crowded} poles close to z = 1, where rounding its coefficients can move \
                 them far enough to change the loop. Give its zeros and poles instead."
            )
        })
    }

    fn poles_within(&self, distance_from_one: f64) -> usize {
        let poles = eigenvalues(&self.a).unwrap_or_default();
        poles.iter().filter(|pole| (*pole - 1.0).norm() < distance_from_one).count()
    }

    /// gain·Π(s − zero)/Π(s − pole), in s or z, as a series of sections of first and second order.
    pub fn from_roots(zeros: &[Pole], poles: &[Pole], gain: f64) -> Result<Self, ControlError> {
        if zeros.len() > poles.len() {
            return Err(MORE_ZEROS);
        }
        let mut system = Self::constant(Matrix::identity(1, 1));
        for section in sections(&upper_half(zeros)?, &upper_half(poles)?) {
            system = system.followed_by(&section.realise());
        }
        system.c *= gain;
        system.d *= gain;
        system.if_finite()
    }

    /// The series connection in which this system's output drives `next`.
    fn followed_by(&self, next: &Self) -> Self {
        let mut a = block_diagonal(&self.a, &next.a);
        a.view_mut((self.order(), 0), (next.order(), self.order())).copy_from(&(&next.b * &self.c));
        Self {
            a,
            b: stacked(&[&self.b, &(&next.b * &self.d)]),
            c: beside(&[&(&next.d * &self.c), &next.c]),
            d: &next.d * &self.d,
        }
    }

    fn if_finite(self) -> Result<Self, ControlError> {
        let is_finite = [&self.a, &self.c, &self.d].into_iter().all(is_finite);
        if is_finite { Ok(self) } else { Err(ControlError::TooLarge("a coefficient")) }
    }
}

/// The coefficients without their leading zeros.
fn significant(coefficients: &[f64]) -> &[f64] {
    &coefficients[coefficients.iter().take_while(|c| **c == 0.0).count()..]
}

/// The first `near_one` states step by z − 1, and the others by z.
fn from_polynomials(numerator: &[f64], denominator: &[f64], near_one: usize) -> Result<StateSpace, ControlError> {
    let numerator = significant(numerator);
    let denominator = significant(denominator);
    let leading = *denominator.first().ok_or(ControlError::BadTransferFunction("the denominator is zero"))?;
    if numerator.len() > denominator.len() {
        return Err(MORE_ZEROS);
    }
    let nodes: Vec<f64> = (0..denominator.len() - 1).map(|index| f64::from(index < near_one)).collect();
    let rewritten =
        |coefficients| -> Vec<f64> { around_one(coefficients, near_one).iter().map(|value| value / leading).collect() };
    chain(&nodes, &rewritten(numerator), &rewritten(denominator)).if_finite()
}

/// Divides a polynomial by z − 1 this many times. It gives the remainders and then the quotient, lowest power first.
fn around_one(coefficients: &[f64], times: usize) -> Vec<f64> {
    // The sums nearly cancel, so each carries its rounding error along (Knuth's two-sum).
    let mut values = coefficients.to_vec();
    let mut errors = vec![0.0; values.len()];
    for division in 0..times {
        for index in 1..values.len().saturating_sub(division) {
            let sum = values[index - 1] + values[index];
            let taken = sum - values[index - 1];
            errors[index] += errors[index - 1] + (values[index - 1] - (sum - taken)) + (values[index] - taken);
            values[index] = sum;
        }
    }
    values.iter().zip(errors).map(|(value, error)| value + error).rev().collect()
}

/// The system whose state k + 1 is (z − nodes[k]) times state k. Both polynomials are given in the matching basis
/// 1, (z − nodes[0]), (z − nodes[0])(z − nodes[1]), …, and the denominator's last coefficient is 1.
fn chain(nodes: &[f64], numerator: &[f64], denominator: &[f64]) -> StateSpace {
    let order = nodes.len();
    let top = |index: usize| numerator.get(index).copied().unwrap_or(0.0);
    let mut a =
        Matrix::from_fn(order, order, |i, j| if i + 1 == order { 0.0 - denominator[j] } else { f64::from(j == i + 1) });
    for (index, node) in nodes.iter().enumerate() {
        a[(index, index)] += node;
    }
    StateSpace {
        a,
        b: Matrix::from_fn(order, 1, |i, _| f64::from(i + 1 == order)),
        c: Matrix::from_fn(1, order, |_, j| top(j) - top(order) * denominator[j]),
        d: Matrix::repeat(1, 1, top(order)),
    }
}

/// One or two poles, and no more zeros. A complex root stands beside its conjugate.
struct Section {
    poles: Vec<Pole>,
    zeros: Vec<Pole>,
}

impl Section {
    fn realise(&self) -> StateSpace {
        let nodes: Vec<f64> = self.poles.iter().map(|pole| pole.re).collect();
        let numerator = match self.zeros[..] {
            [first, second] => {
                vec![((nodes[0] - first) * (nodes[0] - second)).re, (nodes[0] - first.re) + (nodes[1] - second.re), 1.0]
            }
            [only] => vec![nodes[0] - only.re, 1.0],
            _ => vec![1.0],
        };
        chain(&nodes, &numerator, &[self.poles[0].im.powi(2), 0.0])
    }

    fn room(&self) -> usize {
        self.poles.len() - self.zeros.len()
    }
}

/// Gives each zero to the nearest poles that have room for it. Both lists hold one root of each complex pair.
fn sections(zeros: &[Pole], poles: &[Pole]) -> Vec<Section> {
    let with_conjugate = |root: Pole| if root.im == 0.0 { vec![root] } else { vec![root, root.conj()] };
    let mut sections: Vec<_> =
        poles.iter().map(|pole| Section { poles: with_conjugate(*pole), zeros: Vec::new() }).collect();
    let (real, complex): (Vec<Pole>, Vec<Pole>) = zeros.iter().partition(|zero| zero.im == 0.0);
    for zero in complex.into_iter().chain(real) {
        let roots = with_conjugate(zero);
        sections.sort_by(|a, b| (a.poles[0] - zero).norm().total_cmp(&(b.poles[0] - zero).norm()));
        if sections.iter().all(|section| section.room() < roots.len()) {
            // A pair of zeros needs two poles, so the two nearest real ones are joined.
            let free: Vec<usize> = (0..sections.len()).filter(|index| sections[*index].room() == 1).collect();
            let second = sections.remove(free[1]);
            sections[free[0]].poles.extend(second.poles);
        }
        if let Some(nearest) = sections.iter_mut().find(|section| section.room() >= roots.len()) {
            nearest.zeros.extend(roots);
        }
    }
    sections
}

/// The coefficients of gain·Π(s − root), in descending powers.
pub fn polynomial_from_roots(roots: &[Pole], gain: f64) -> Result<Vec<f64>, ControlError> {
    Ok(upper_half(roots)?.iter().fold(vec![gain], |product, root| {
        let factor = if root.im == 0.0 { vec![1.0, -root.re] } else { vec![1.0, -2.0 * root.re, root.norm_sqr()] };
        polynomial_product(&product, &factor)
    }))
}
