//! Plants, solvers and norms, and each kind of controller turned into the one matrix K. Knows no cryptography.

mod balance;
mod bounded_real;
mod compensator;
mod error;
mod frequency;
mod lyapunov;
mod margins;
mod matrix;
mod modes;
mod observer;
mod placement;
mod plant;
mod realisation;
mod riccati;
mod settling;
mod spectrum;
mod staircase;
mod state_feedback;
#[cfg(any(feature = "gui", test))]
mod suggestion;
mod system;
mod transient;
mod weight;
mod whole_loop;
mod wiring;

#[cfg(test)]
mod loop_tests;
#[cfg(test)]
mod tests;

pub use bounded_real::PeakBound;
pub use compensator::{ActsOn, Pid, compensator_law, pid_bank};
pub use error::ControlError;
pub use frequency::{Bode, FrequencyResponse};
pub use lyapunov::{Lyapunov, solve_lyapunov};
pub use margins::{LoopGain, Margins};
pub use matrix::{
    Matrix, Pole, add_product, binary_scale, from_rows, max_abs, norm, normalised, quadratic_root, to_rows,
};
pub use modes::{Mode, longest_sample_time, to_s_plane, to_z_plane};
pub use observer::{kalman_gain, place_observer, unobservable_modes};
pub use placement::{place_poles, placement_error};
pub use plant::Plant;
pub use realisation::{Realisation, polynomial_from_roots, realise};
pub use riccati::solve_lqr;
pub use settling::Settling;
pub use spectrum::{eigenvalues, is_inside_circle, spectral_norm, spectral_radius};
pub use staircase::uncontrollable_modes;
pub use state_feedback::{Action, StateFeedback, feedforward_gain, has_zero_at_one, with_integrators};
#[cfg(any(feature = "gui", test))]
pub use suggestion::{suggest_pid, suggest_speed};
pub use system::StateSpace;
pub use transient::{StepFigures, Stimulus, Transient};
pub use weight::{Definiteness, Weight, bryson_weight};
pub use whole_loop::WholeLoop;
pub use wiring::{Law, Measures, Memory, SeenLoop, Sensing, Wiring};
