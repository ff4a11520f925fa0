//! The bounds exactly as Park and Kogiso print them, for comparison. No verdict rests on these.

use crate::design::{Certificate, Design, NoiseBound};

/// Where the studio's bounds depart from the printed ones, as (subject, reason).
pub const DIFFERENCES: [(&str, &str); 4] = [
    (
        "γ₀",
        "The paper prints γ₀ > 2/(√nₚ·h₀). Rounding changes the gain by up to √nₚ/(2γ₀), so the factor belongs the \
         other way up. The printed bound is cautious up to three states, and unsafe from five on.",
    ),
    (
        "h₁",
        "The printed h₁ omits the encryption error from the term before the square root. Where that term appears again \
         under the root, it omits a factor 1/γ₀. The studio takes the root of the paper's own quadratic. The printed \
         value can be too low: V may then increase although γ₁‖x‖ is slightly above it. At a large γ₀ it can instead \
         be higher than necessary.",
    ),
    (
        "h₂",
        "The printed overflow bound does not count the rounding of the state or the noise, and either can tip the \
         product over t/2. The studio counts both, and uses the row sum of F̌ in place of nₚ times its largest entry.",
    ),
    (
        "P and ē",
        "The paper's example prints P and P̄ for the transposed Lyapunov equation, and ē = 92\u{202f}736 where its formula \
         gives 46\u{202f}224. Both columns here use the equations as the paper states them.",
    ),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Published {
    pub gamma0_lower: Option<f64>,
    pub h1: Option<f64>,
    pub h2: Option<f64>,
}

/// A bound's name, the studio's value, and the published value.
pub type SideBySide = (&'static str, Option<f64>, Option<f64>);

impl Design {
    /// The paper has one input, so there are no published values for several, nor under another certificate.
    pub fn published(&self) -> Option<Published> {
        let states = self.feedback.plant.states() as f64;
        let quantized = self.quantized.as_deref();
        let h1 = quantized.and_then(|quantized| {
            let error_bound = NoiseBound::WorstCase.error_bound(&self.scheme, &quantized.sizes);
            let decay = quantized.decay()?;
            let root_of_c = quantized.quadratic(error_bound)?.root_of_c;
            let rounding = quantized.error_sizes(error_bound).state * decay.state_cross;
            let root = (rounding + error_bound * decay.input_cross).hypot(decay.lambda.sqrt() * root_of_c);
            Some((rounding + root) / decay.lambda)
        });
        let h2 = quantized.map(|quantized| (self.scheme.t().size() - 1.0) / (2.0 * states * quantized.largest_entry));
        let applies = self.feedback.plant.inputs() == 1 && self.settings.certificate == Certificate::Lyapunov;
        applies.then(|| Published {
            gamma0_lower: self.feedback.h0.map(|h0| 2.0 / (states.sqrt() * h0)),
            h1,
            h2: h2.filter(|h2| h2.is_finite()),
        })
    }

    /// Which way the printed h₁ errs for this design.
    pub fn published_h1_remark(&self) -> Option<&'static str> {
        let ratio = self.published()?.h1? / self.bounds?.h1?;
        Some(if (ratio - 1.0).abs() < 1e-4 {
            "For this design the two values of h₁ agree."
        } else if ratio < 1.0 {
            "For this design the printed h₁ is the lower, so the proof does not cover a γ₁‖x‖ between the two."
        } else {
            "For this design the printed h₁, which always takes the worst-case ē, is the higher: it is safe, but gives \
             away part of the window."
        })
    }

    pub fn beside_the_paper(&self) -> Option<[SideBySide; 3]> {
        self.published().map(|published| {
            [
                ("Sufficient γ₀", self.feedback.gamma0_lower(), published.gamma0_lower),
                ("h₁", self.bounds.and_then(|bounds| bounds.h1), published.h1),
                ("h₂", self.bounds.map(|bounds| bounds.h2), published.h2),
            ]
        })
    }
}
