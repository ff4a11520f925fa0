//! How many held steps a loop bears. A held step keeps the last input and the whole memory.

use crate::control::algebra::balance::Balance;
use crate::control::algebra::lyapunov::Series;
use crate::control::algebra::matrix::{beside, is_finite, stacked};
use crate::control::{Law, Matrix, Plant, eigenvalues, is_inside_circle, spectral_radius};

const MOST_IN_A_ROW: usize = 1000;
const MOST_PERCENT: usize = 99;
/// The multiplications that one margin may take.
const MOST_WORK: usize = 12_000_000_000;
/// Stability is tried by this many squarings, which are far quicker than eigenvalues.
const SQUARINGS: usize = 24;
const MOST_ROUNDS: usize = 300;
/// The first power iteration starts from nothing, and each later one from the one before.
const FIRST_ROUNDS: usize = 20;
/// A power iteration ends once it moves by less than this share of its distance from one.
const SETTLED: f64 = 2e-3;

/// The largest count that the loop bears.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Borne {
    pub count: usize,
    /// False where the search was cut short, so that the loop may bear more.
    pub is_exact: bool,
}

/// A good step and a held one, on ξ and then the last input.
pub struct StepMatrices {
    good: Matrix,
    held: Matrix,
}

/// The products of two matrices that a search has left.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, products: usize) -> Option<()> {
        self.0 = self.0.checked_sub(products)?;
        Some(())
    }
}

impl StepMatrices {
    pub fn new(plant: &Plant, Law { gain, wiring }: &Law) -> Self {
        let augmented = wiring.augmented(plant);
        let (order, inputs) = (augmented.order(), plant.inputs());
        let memory = wiring.memory.len();
        let good = stacked(&[&augmented.closed(gain), &(gain.rows(0, inputs) * &augmented.c)]);
        let good = beside(&[&good, &Matrix::zeros(order + inputs, inputs)]);

        let mut held = Matrix::identity(order + inputs, order + inputs);
        held.view_mut((0, 0), (order - memory, order)).copy_from(&augmented.a.rows(0, order - memory));
        held.view_mut((0, order), (order, inputs)).copy_from(&augmented.b.columns(0, inputs));

        let balance = Balance::of(&(good.abs() + held.abs()));
        Self { good: balance.apply(-1, &good, 1), held: balance.apply(-1, &held, 1) }
    }

    /// The largest c for which one good step and then i held ones, repeated, is stable for every i up to c.
    pub fn held_in_a_row(&self) -> Borne {
        let mut budget = self.budget();
        let mut period = self.good.clone();
        last_borne(MOST_IN_A_ROW, |_| {
            period = &self.held * &period;
            is_stable(&period, &mut budget)
        })
    }

    /// The largest whole percentage of steps that may be held at random, with the mean square of the state decaying.
    pub fn loss_percent(&self) -> Borne {
        let mut budget = self.budget();
        let mut weight = Matrix::identity(self.good.nrows(), self.good.nrows());
        last_borne(MOST_PERCENT, |percent| {
            let least_rounds = if percent == 1 { FIRST_ROUNDS } else { 2 };
            self.decays_in_mean_square(percent as f64 / 100.0, &mut weight, least_rounds, &mut budget)
        })
    }

    fn budget(&self) -> Budget {
        Budget(MOST_WORK / self.good.nrows().pow(3))
    }

    /// With the mean step M and the difference D of the two steps, a weight P goes to MᵀPM + p(1 − p)·DᵀPD. That decays
    /// if M is stable and P ↦ Σ (Mᵀ)ᵏ·p(1 − p)·DᵀPD·Mᵏ has a spectral radius below one, which a power iteration finds.
    fn decays_in_mean_square(
        &self,
        loss: f64,
        weight: &mut Matrix,
        least_rounds: usize,
        budget: &mut Budget,
    ) -> Option<bool> {
        budget.spend(SQUARINGS)?;
        let Some(series) = Series::new(&(&self.good * (1.0 - loss) + &self.held * loss)) else { return Some(false) };
        let difference = (&self.good - &self.held) * (loss * (1.0 - loss)).sqrt();
        let mut last_radius = f64::NAN;
        for round in 1..=MOST_ROUNDS {
            budget.spend(2 * series.doublings() + 2)?;
            let next = series.sum(&(difference.transpose() * &*weight * &difference));
            let radius = next.trace() / weight.trace();
            if !radius.is_normal() {
                return Some(radius == 0.0);
            }
            *weight = &next / next.trace();
            if round >= least_rounds && (radius - last_radius).abs() <= SETTLED * (radius - 1.0).abs() {
                return Some(radius < 1.0);
            }
            last_radius = radius;
        }
        None
    }
}

/// Tries each count from 1 until one is not borne, or `bears` cannot tell.
fn last_borne(most: usize, mut bears: impl FnMut(usize) -> Option<bool>) -> Borne {
    for count in 1..=most {
        let answer = bears(count);
        if answer != Some(true) {
            return Borne { count: count - 1, is_exact: answer.is_some() };
        }
    }
    Borne { count: most, is_exact: true }
}

/// A power of norm below one proves stability.
fn is_stable(matrix: &Matrix, budget: &mut Budget) -> Option<bool> {
    let mut power = matrix.clone();
    for _ in 0..SQUARINGS {
        budget.spend(1)?;
        if !is_finite(&power) {
            break;
        }
        if power.norm() < 0.5 {
            return Some(true);
        }
        power = &power * &power;
    }
    budget.spend(4 * SQUARINGS)?;
    Some(is_inside_circle(spectral_radius(&eigenvalues(matrix).ok()?)))
}
