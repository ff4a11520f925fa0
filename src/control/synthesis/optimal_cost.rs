//! The Riccati solution X itself, in either kind of time, as the control toolboxes return it. A project needs only the
//! discrete gain of `riccati`; an import needs these to follow a script past its design call.

use super::riccati::double;
use crate::control::algebra::matrix::{beside, is_finite, stacked, symmetric_part};
use crate::control::{Matrix, Plant, eigenvalues, is_inside_circle, spectral_radius};

const MOST_SIGN_STEPS: usize = 60;
/// The equation must hold to this share of its largest term.
const LARGEST_RESIDUAL: f64 = 1e-9;

/// The least cost is xᵀXx, and u = −Kx reaches it.
pub struct OptimalCost {
    pub solution: Matrix,
    pub gain: Matrix,
}

impl OptimalCost {
    /// `None` unless a stabilising solution is found to full accuracy.
    pub fn continuous(Plant { a, b }: &Plant, q: &Matrix, r: &Matrix) -> Option<Self> {
        let states = a.nrows();
        let weighted_input = r.clone().lu().solve(&b.transpose())?;
        let hamiltonian = stacked(&[&beside(&[a, &-(b * &weighted_input)]), &beside(&[&-q, &-a.transpose()])]);
        // The columns of [I; X] span the stable subspace, on which the sign is −1.
        let shifted = matrix_sign(hamiltonian)? + Matrix::identity(2 * states, 2 * states);
        let (basis, triangle) = shifted.columns(states, states).into_owned().qr().unpack();
        let solution = triangle.solve_upper_triangular(&-(basis.transpose() * shifted.columns(0, states)))?;
        let solution = symmetric_part(&solution);
        let gain = weighted_input * &solution;
        let closed = a - b * &gain;
        let terms = [closed.transpose() * &solution, &solution * &closed, q + gain.transpose() * r * &gain];
        let is_stable = eigenvalues(&closed).ok()?.iter().all(|pole| pole.re < 0.0);
        (is_stable && cancel(&terms)).then_some(Self { solution, gain })
    }

    /// As [`Self::continuous`].
    pub fn discrete(Plant { a, b }: &Plant, q: &Matrix, r: &Matrix) -> Option<Self> {
        let solution = double(a, b * r.clone().lu().solve(&b.transpose())?, q.clone())?;
        let weighted = b.transpose() * &solution;
        let gain = (r + &weighted * b).lu().solve(&(weighted * a))?;
        let closed = a - b * &gain;
        let terms = [closed.transpose() * &solution * &closed, -&solution, q + gain.transpose() * r * &gain];
        let is_stable = is_inside_circle(spectral_radius(&eigenvalues(&closed).ok()?));
        (is_stable && cancel(&terms)).then_some(Self { solution, gain })
    }
}

fn cancel([first, second, third]: &[Matrix; 3]) -> bool {
    let sum = first + second + third;
    is_finite(&sum) && sum.amax() <= LARGEST_RESIDUAL * first.amax().max(second.amax()).max(third.amax())
}

/// Newton's iteration with norm scaling. It does not converge with an eigenvalue on the imaginary axis.
fn matrix_sign(mut sign: Matrix) -> Option<Matrix> {
    for _ in 0..MOST_SIGN_STEPS {
        let inverse = sign.clone().lu().try_inverse().filter(is_finite)?;
        let scale = (inverse.norm() / sign.norm()).sqrt();
        let next = (&sign * scale + inverse / scale) / 2.0;
        if (&next - &sign).norm() <= 1e-12 * next.norm() {
            return Some(next);
        }
        sign = next;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::from_rows;

    #[test]
    fn the_textbook_solutions_are_found() {
        let one = Matrix::identity(1, 1);
        let double_integrator = Plant { a: from_rows(&[[0.0, 1.0], [0.0, 0.0]]), b: from_rows(&[[0.0], [1.0]]) };
        let cost = OptimalCost::continuous(&double_integrator, &Matrix::identity(2, 2), &one).unwrap();
        let root = 3_f64.sqrt();
        assert!((cost.solution - from_rows(&[[root, 1.0], [1.0, root]])).amax() < 1e-12);
        assert!(OptimalCost::continuous(&double_integrator, &Matrix::zeros(2, 2), &one).is_none());

        // X = 1 + X − X²/(1 + X) gives the golden ratio.
        let cost = OptimalCost::discrete(&Plant { a: one.clone(), b: one.clone() }, &one, &one).unwrap();
        assert!((cost.solution[0] - (1.0 + 5_f64.sqrt()) / 2.0).abs() < 1e-12);
    }
}
