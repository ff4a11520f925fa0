//! Plants, solvers and norms, and each kind of controller turned into the one matrix K. Knows no cryptography.

/// Matrices, their spectra, and the Lyapunov equation.
mod algebra {
    pub mod balance;
    pub mod error;
    pub mod lyapunov;
    pub mod matrix;
    pub mod roots;
    pub mod spectrum;
    pub mod weight;
}

/// Plants and systems, and a controller as one matrix.
mod models {
    pub mod controllability;
    pub mod frequency;
    pub mod limit;
    pub mod modes;
    pub mod plant;
    pub mod realisation;
    pub mod system;
    pub mod wiring;
}

/// Each kind of controller and observer.
mod synthesis {
    pub mod anti_windup;
    pub mod compensator;
    pub mod observer;
    pub mod optimal_cost;
    pub mod placement;
    pub mod riccati;
    pub mod state_feedback;
    pub mod tracking_time;
}

/// How a closed loop behaves, in time and in frequency.
mod analysis {
    pub mod bounded_real;
    pub mod crossings;
    pub mod held_steps;
    pub mod margins;
    pub mod overdrive;
    #[cfg(any(feature = "gui", test))]
    pub mod root_locus;
    pub mod settling;
    pub mod transient;
    pub mod whole_loop;
}

#[cfg(any(feature = "gui", test))]
mod pid_tuning;

#[cfg(test)]
mod loop_tests;
#[cfg(test)]
mod tests;

pub use algebra::error::ControlError;
pub use algebra::lyapunov::{Lyapunov, solve_lyapunov};
pub use algebra::matrix::{
    Matrix, Pole, add_product, binary_scale, from_rows, max_abs, multiple, norm, normalised, quadratic_root, to_rows,
};
pub use algebra::roots::{polynomial_product, take_near};
pub use algebra::spectrum::{eigenvalues, is_inside_circle, spectral_norm, spectral_radius};
pub use algebra::weight::{Definiteness, Weight};
pub use analysis::bounded_real::PeakBound;
pub use analysis::held_steps::{Borne, StepMatrices};
pub use analysis::margins::{LoopGain, Margins};
pub use analysis::overdrive::{MOST_OVERDRIVE, Overdrive};
pub use analysis::settling::Settling;
pub use analysis::transient::{StepFigures, Stimulus, Transient};
pub use analysis::whole_loop::WholeLoop;
pub use models::controllability::uncontrollable_modes;
pub use models::frequency::{Bode, FrequencyResponse};
pub use models::limit::Limit;
pub use models::modes::{Mode, longest_sample_time, to_z_plane};
pub use models::plant::Plant;
pub use models::realisation::polynomial_from_roots;
pub use models::system::StateSpace;
pub use models::wiring::{AugmentedPlant, Law, Measures, Memory, Sensing, Wiring};
pub use synthesis::compensator::{ActsOn, Pid, compensator_law, pid_law};
pub use synthesis::observer::{kalman_gain, place_observer, unobservable_modes};
pub use synthesis::optimal_cost::OptimalCost;
pub use synthesis::placement::{place_poles, placement_error};
pub use synthesis::riccati::solve_lqr;
pub use synthesis::state_feedback::{Action, StateFeedback, feedforward_gain, has_zero_at_one, with_integrators};
pub use synthesis::tracking_time::suggest_tracking_time;
#[cfg(any(feature = "gui", test))]
pub use {
    algebra::weight::bryson_weight,
    analysis::root_locus::root_locus,
    models::modes::to_s_plane,
    pid_tuning::{PidStyle, Terms, suggest_crossover, suggest_pid},
};
