//! The small-gain certificate. Rounding and noise add an error to w, and the loop passes it back to v with a gain of at
//! most H. While γ₁‖v‖ is large enough, the error is less than ‖v‖/H, so the gain around the cycle is below one.

use super::description::{Description, LatexSymbols, Symbols};
use crate::control::{AugmentedPlant, Matrix, PeakBound, Pole, StateSpace, spectral_norm};

pub const DESCRIPTION: Description = Description {
    name: "SmallGain",
    title: "Small gain",
    summary: "Covers every loop, with references, loads and noise, and bounds each run's distance from the original. \
         It normalises each signal automatically, and by default also chooses γ₀.",
    assumptions: "The plant follows the model, no input reaches a limit, no step is held, and γ₁ stays in its \
                  window. References, loads, kicks and noise are covered.",
    advice: "Damp the loop's sharpest resonance, speed up its slowest pole, or sample less often: each lowers H, and \
             h₁ with it.",
    needs_plain_loop: false,
    covers_disturbances: true,
    symbols: Symbols {
        signal: "v",
        result: "w",
        gain: "K",
        encoded: "v̌",
        decrypted: "w̌",
        encoded_gain: "Ǩ",
        request: "c",
        reply: "c′",
        rounding_error: "Rounding error",
        encryption_error: "Encryption error",
        radius: "ρ of the whole loop",
        rounded_radius: "ρ(Ā)",
        signal_noun: "signal",
        result_noun: "result",
        latex: LatexSymbols {
            request: "c",
            reply: "c'",
            signal_count: "n_v",
            result_count: "n_w",
            rounded_loop: r"\bar A",
        },
    },
};

#[derive(Clone, Debug)]
pub struct SmallGain {
    /// H: the peak over frequency of T = 𝒞(zI − Ā)⁻¹ℬ.
    pub peak: PeakBound,
    /// η = H·‖K̄ − K‖: how far the rounding of K alone can move the loop.
    pub rounding_share: f64,
}

/// T for this gain.
pub(super) fn error_path(augmented: &AugmentedPlant, gain: &Matrix) -> StateSpace {
    StateSpace::strictly_proper(augmented.closed(gain), augmented.b.clone(), augmented.c.clone())
}

/// A proved bound on the gain from an error in w to `outputs` times the loop's state.
pub(super) fn prove_peak(
    augmented: &AugmentedPlant,
    rounded: &Matrix,
    poles: &[Pole],
    outputs: Matrix,
) -> Option<PeakBound> {
    let sizes = augmented.a.abs() + augmented.b.abs() * (rounded.abs() * augmented.c.abs());
    PeakBound::prove(
        &StateSpace::strictly_proper(augmented.closed(rounded), augmented.b.clone(), outputs),
        poles,
        &sizes,
    )
}

impl SmallGain {
    /// For the rounded gain K̄, whose closed loop has these poles, all inside the unit circle.
    pub fn new(augmented: &AugmentedPlant, exact: &Matrix, rounded: &Matrix, poles: &[Pole]) -> Option<Self> {
        let peak = prove_peak(augmented, rounded, poles, augmented.c.clone())?;
        Some(Self { rounding_share: peak.gain * spectral_norm(&(rounded - exact)), peak })
    }

    /// h₁, where each of this many results is off by at most `error`/γ₁.
    pub fn floor(&self, results: usize, error: f64) -> f64 {
        (results as f64).sqrt() * error * self.peak.gain
    }

    /// ε, for a run that holds γ₁‖v‖ at `level`, above the floor h₁.
    pub fn distance(&self, h1: f64, level: f64) -> f64 {
        let share = h1 / level;
        (share + self.rounding_share) / (1.0 - share)
    }
}
