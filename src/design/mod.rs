//! The encoder, the error bound, the units, both certificates, the rules for γ₁, the verdict and the tuner.

/// From real numbers to integers and back, and the error that this leaves.
mod encoding {
    pub mod encoder;
    pub mod error_bound;
    pub mod units;
}

/// Both certificates behind one interface, and the design that they judge.
mod certificates {
    pub mod bounds;
    pub mod description;
    pub mod evaluated;
    pub mod feedback;
    pub mod lyapunov;
    pub mod output_error;
    pub mod published;
    pub mod quantized;
    pub mod replay;
    pub mod rule;
    #[cfg(feature = "gui")]
    pub mod ruler;
    pub mod settings;
    pub mod small_gain;
}

/// A verdict in words and in formulas.
mod explanations {
    pub mod conditions;
    pub mod error_formula;
    pub mod logs;
    pub mod lyapunov;
    pub mod shared;
    pub mod small_gain;
    pub mod words;
}

/// Many designs at once: sweeps, the map, fixes and the tuner.
mod searches {
    pub mod fixes;
    pub mod map;
    pub mod sweep;
    pub mod tuner;
}

#[cfg(test)]
mod tests;

pub use certificates::bounds::{BitBudget, Bounds, Place, Reliability};
pub use certificates::description::Symbols;
pub use certificates::evaluated::Design;
pub use certificates::feedback::Feedback;
pub use certificates::output_error::SignalSizes;
pub use certificates::published::DIFFERENCES;
pub use certificates::quantized::{Quantized, largest_decryption};
pub use certificates::rule::{GAMMA1_CAP, Gamma1Law, Gamma1Rule};
#[cfg(feature = "gui")]
pub use certificates::ruler::Ruler;
pub use certificates::settings::{Certificate, Change, GAMMA0_RANGE, Gamma0, Settings};
pub use encoding::encoder;
pub use encoding::error_bound::NoiseBound;
pub use encoding::units::Units;
pub use explanations::logs::note_on_logs;
pub use explanations::words::{Quantity, Status};
pub use searches::map::{DesignMap, MapAxis, MapCell};
pub use searches::sweep::{Gamma0Sample, gamma0_range, sweep_gamma0};
pub use searches::tuner::{Candidate, DEFAULT_MARGIN_BITS, Decryption, Goal, Tuning, tune};
#[cfg(any(feature = "gui", test))]
pub use {
    certificates::replay::odds_of_passing, certificates::settings::Preset, encoding::error_bound::MAX_LOG2_FAILURE,
};
