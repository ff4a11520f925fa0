//! Plants, discretisation, and the Riccati, Lyapunov and pole-placement solvers. Knows no cryptography.

mod balance;
mod lyapunov;
mod matrix;
mod modes;
mod placement;
mod plant;
mod realisation;
mod riccati;
mod spectrum;
mod staircase;
mod weight;

#[cfg(test)]
mod tests;

pub use lyapunov::{Lyapunov, solve_lyapunov};
pub use matrix::{Matrix, Pole, from_rows, max_abs, norm, normalised, quadratic_root, to_rows};
pub use modes::{Mode, longest_sample_time};
pub use placement::{place_poles, placement_error};
pub use plant::Plant;
pub use realisation::{Realisation, polynomial_from_roots, realise};
pub use riccati::solve_lqr;
pub use spectrum::{eigenvalues, is_inside_circle, spectral_norm, spectral_radius};
pub use staircase::uncontrollable_modes;
pub use weight::{Definiteness, Weight, bryson_weight};

use crate::notation;

/// Why a solver has no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ControlError {
    #[error("{0} is too large for double precision; rescale the model or shorten the sample time")]
    TooLarge(&'static str),
    #[error("the eigenvalues did not converge; rescale the model")]
    NoEigenvalues,
    #[error(
        "the plant cannot be stabilised: no input reaches its unstable mode at z = {}; change B so that one does",
        pole(.0)
    )]
    Unstabilisable(Pole),
    #[error(
        "there is no stabilising optimum: Q puts no cost on the mode at z = {}, which is on the unit circle; \
         give a weight to a state that it moves",
        pole(.0)
    )]
    UndetectedOnCircle(Pole),
    #[error(
        "no stabilising gain was found in double precision: the mode at z = {} is almost out of reach of the \
         inputs or the weights; rescale the states, or change B or Q",
        pole(.0)
    )]
    NearlyUnstabilisable(Pole),
    #[error("{states} states need {states} poles, not {poles}")]
    PoleCount { states: usize, poles: usize },
    #[error("{} has no conjugate; complex roots come in pairs", pole(.0))]
    UnpairedPole(Pole),
    #[error(
        "no input reaches the mode at z = {}, so it cannot be moved; keep it among the poles, or change B",
        pole(.0)
    )]
    FixedMode(Pole),
    #[error("{0}")]
    BadTransferFunction(&'static str),
}

fn pole(z: &Pole) -> String {
    notation::complex(z.re, z.im)
}
