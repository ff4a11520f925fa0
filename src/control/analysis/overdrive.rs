//! The overdrive margin: how far past its limits the demand may go, by the circle criterion.
//!
//! A limited actuator acts as a gain that varies between 1/f and 1, while no demand passes f times its limit.

use crate::control::algebra::matrix::{beside, stacked};
use crate::control::algebra::roots::bisect;
use crate::control::{FrequencyResponse, Law, Limit, Matrix, Plant, StateSpace, eigenvalues, spectral_radius};

/// The margin is not followed past this.
pub const MOST_OVERDRIVE: f64 = 100.0;
const BISECTIONS: usize = 14;
/// Each bisection takes the eigenvalues and the peak gain of the whole loop.
const LARGEST_ORDER: usize = 300;
/// An integrator without anti-windup meets the criterion's bound exactly, and must not pass by rounding.
const SLACK: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Overdrive {
    /// The loop stays bounded while no demand passes this many times its limit.
    UpTo(f64),
    AnyDemand,
}

impl Overdrive {
    /// For a stable loop. `units` weigh the inputs that have an open end. `None` if the loop is too large.
    pub fn new(plant: &Plant, law: &Law, limits: &[Limit], units: &[f64]) -> Option<Self> {
        let path = clipping_path(plant, law, limits, units);
        if path.order() > LARGEST_ORDER {
            return None;
        }
        if bears(&path, 1.0) {
            return Some(Self::AnyDemand);
        }
        let unsafe_share = 1.0 - MOST_OVERDRIVE.recip();
        if bears(&path, unsafe_share) {
            return Some(Self::UpTo(MOST_OVERDRIVE));
        }
        let safe = bisect(0.0..unsafe_share, BISECTIONS, |share| !bears(&path, share)).start;
        Some(Self::UpTo((1.0 - safe).recip()))
    }

    pub fn factor(self) -> f64 {
        match self {
            Self::UpTo(factor) => factor,
            Self::AnyDemand => MOST_OVERDRIVE,
        }
    }

    pub fn covers(self, overdrive: f64) -> bool {
        self == Self::AnyDemand || overdrive <= self.factor()
    }
}

/// The loop from the amount that is clipped to the demand, for the inputs that have a limit, each in its own range.
/// Its state is ξ, and then the excess.
fn clipping_path(plant: &Plant, Law { gain, wiring }: &Law, limits: &[Limit], units: &[f64]) -> StateSpace {
    let inputs = plant.inputs();
    let augmented = wiring.augmented(plant);
    let on_excess = gain.columns(gain.ncols() - wiring.excess, wiring.excess).into_owned();
    let next_state = beside(&[&augmented.closed(gain), &(&augmented.b * &on_excess)]);
    let a = stacked(&[&next_state, &Matrix::zeros(wiring.excess, next_state.ncols())]);
    let b = -stacked(&[&augmented.b.columns(0, inputs).into_owned(), &Matrix::identity(wiring.excess, inputs)]);
    let c = beside(&[&(gain * &augmented.c), &on_excess]);

    let limited: Vec<usize> = (0..inputs).filter(|input| !limits[*input].is_open()).collect();
    let range = |place: usize| limits[limited[place]].width().unwrap_or(units[limited[place]]);
    StateSpace::strictly_proper(
        a,
        b.select_columns(&limited).map_with_location(|_, j, entry| entry * range(j)),
        c.select_rows(&limited).map_with_location(|i, _, entry| entry / range(i)),
    )
}

/// Whether the loop is stable however much of the demand is clipped, up to this share of it.
fn bears(path: &StateSpace, share: f64) -> bool {
    let middle = share / 2.0;
    let closed = StateSpace { a: &path.a + &path.b * &path.c * middle, ..path.clone() };
    let Some(poles) = eigenvalues(&closed.a).ok().filter(|poles| spectral_radius(poles) < 1.0) else { return false };
    FrequencyResponse::with_poles(&closed, poles).peak().gain * middle < 1.0 - SLACK
}
