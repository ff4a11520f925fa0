//! Why a solver has no answer.

use crate::control::Pole;
use crate::notation;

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
         give a weight to a state that takes part in that mode",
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
    #[error(
        "the plant is not detectable: no output sees its unstable mode at z = {}; measure a state that takes part in \
         that mode",
        pole(.0)
    )]
    Undetectable(Pole),
    #[error(
        "no stable observer was found in double precision: the outputs barely see the mode at z = {}; \
         rescale the states, or change C or the covariances",
        pole(.0)
    )]
    NearlyUndetectable(Pole),
    #[error(
        "there is no steady-state Kalman gain: the process noise does not excite the mode at z = {}, which is on the \
         unit circle; add noise to a state that takes part in that mode",
        pole(.0)
    )]
    QuietOnCircle(Pole),
    #[error(
        "no output sees the mode at z = {}, so the observer cannot move it; keep it among the poles, or change C",
        pole(.0)
    )]
    UnseenMode(Pole),
    #[error(
        "the plant has a zero at z = 1: no steady input holds the tracked outputs at every set point; \
         track other outputs, or fewer"
    )]
    ZeroAtOne,
    #[error(
        "the loop has a pole at z = 1, so it has no finite DC gain for the feedforward to invert; stabilise it first"
    )]
    PoleAtOne,
    #[error("the controller has a pole at s = 2/T, where Tustin's rule has no value; change the sample time")]
    TustinPole,
    #[error(
        "there is no anti-windup with this tracking time: the controller has a slow mode that is nearly \
         unobservable; remove that mode, or choose a longer time"
    )]
    NoAntiWindup,
}

impl ControlError {
    /// The same failure in an observer's words, for a solver that was given (Aᵀ, Cᵀ).
    pub fn dual(self) -> Self {
        match self {
            Self::Unstabilisable(mode) => Self::Undetectable(mode),
            Self::NearlyUnstabilisable(mode) => Self::NearlyUndetectable(mode),
            Self::UndetectedOnCircle(mode) => Self::QuietOnCircle(mode),
            Self::FixedMode(mode) => Self::UnseenMode(mode),
            other => other,
        }
    }
}

fn pole(z: &Pole) -> String {
    notation::complex(z.re, z.im)
}
