//! Stability and margin as γ₀ varies.

use crate::design::{Bounds, Certificate, Design, GAMMA0_RANGE, Gamma0};
use rayon::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gamma0Sample {
    pub gamma0: f64,
    /// The spectral radius of the loop with the rounded gain.
    pub radius: Option<f64>,
    pub margin_bits: Option<f64>,
}

/// Whole decades that hold everything of interest: from where F̌ is all zeros to well past where rounding matters.
/// They change with the present γ₀ only when it lies outside, so that an axis holds still under a drag.
pub fn gamma0_range(design: &Design) -> (f64, f64) {
    let automatic = design.feedback.resolve(design.settings.certificate, Gamma0::Auto);
    let marks = [Some(0.5 / design.largest_gain()), design.gamma0_lower(), automatic];
    let marks = marks.into_iter().flatten().filter(|mark| GAMMA0_RANGE.contains(mark));
    let (low, high) = marks.map(|mark| (mark, mark)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((1.0, 1.0));
    let present = design.quantized.as_ref().map_or(low, |quantized| quantized.gamma0);
    let decade = |exponent: f64| 10f64.powf(exponent).clamp(*GAMMA0_RANGE.start(), *GAMMA0_RANGE.end());
    (decade((low / 2.0).min(present).log10().floor()), decade((high * 10.0).max(present).log10().ceil()))
}

/// `count` numbers from `low` to `high`, evenly spaced on a log scale.
pub(super) fn log_spaced((low, high): (f64, f64), count: usize) -> Vec<f64> {
    (0..count).map(|i| low * (high / low).powf(i as f64 / (count - 1) as f64)).collect()
}

/// Samples a range of γ₀, less finely for large plants. Gives `None` once `cancelled` says so.
pub fn sweep_gamma0(
    design: &Design,
    range: (f64, f64),
    cancelled: &(dyn Fn() -> bool + Sync),
) -> Option<Vec<Gamma0Sample>> {
    let certificate = design.settings.certificate;
    // A proof of the peak gain takes about ten times as long as a Lyapunov equation.
    let count = match certificate {
        Certificate::Lyapunov => (12_000 / design.feedback.order()).clamp(60, 700),
        Certificate::SmallGain => (1_200 / design.feedback.order()).clamp(12, 200),
    };
    let sample = |gamma0| {
        let quantized = (!cancelled()).then(|| design.feedback.quantize(certificate, gamma0))?;
        let margin_bits = Bounds::new(&quantized, &design.scheme, design.settings.noise).margin_bits();
        Some(Gamma0Sample { gamma0, radius: quantized.radius, margin_bits })
    };
    log_spaced(range, count).into_par_iter().map(sample).collect()
}
