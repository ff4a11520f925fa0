//! The search for the cheapest parameters that are both reliable and secure.
//!
//! A longer key only adds noise and cost, so each q has one n worth trying: the smallest secure one. What remains,
//! every (q, ν, t), is few enough to try in full.

use super::certificate::bits;
use super::{Bounds, Design, Gamma0, NoiseBound, Quantized, Settings, Verdict};
use crate::lwe::{MAX_DIMENSION, MAX_LOG2_BASE, MAX_LOG2_MODULUS, Parameters, Security, smallest_secure_dimension};
use crate::notation::{number, power_of_two};

pub const DEFAULT_MARGIN_BITS: f64 = 4.0;
const SIGMA: f64 = 3.2;
const KAPPA: f64 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Goal {
    pub security_bits: f64,
    pub margin_bits: f64,
    /// Keep the certain error bound instead of the statistical one.
    pub worst_case: bool,
}

impl Default for Goal {
    fn default() -> Self {
        Self { security_bits: 128.0, margin_bits: DEFAULT_MARGIN_BITS, worst_case: false }
    }
}

/// A reliable and secure set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate {
    pub settings: Settings,
    pub gain_bytes: u64,
    /// Infinite where h₁ = 0.
    pub margin_bits: f64,
    pub security: Security,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tuning {
    /// The sets that no cheaper one matches in margin, cheapest first.
    pub front: Vec<Candidate>,
    /// The place in `front` of the cheapest set that meets the goal, or which constraint fails and what would help.
    pub best: Result<usize, String>,
}

pub fn tune(design: &Design, goal: Goal) -> Tuning {
    let fail = |reason: String| Tuning { front: Vec::new(), best: Err(reason) };
    let Some(quantized) = design.quantized.as_deref().filter(|quantized| quantized.decay.is_some()) else {
        let failed = design.conditions().into_iter().find(|condition| condition.status != super::Status::Holds);
        let cause = failed.map(|condition| format!("{}: {}. ", condition.title, condition.numbers)).unwrap_or_default();
        let help = if design.feedback.radius() < 1.0 { "Change γ₀ first." } else { design.advice() };
        return fail(format!("{cause}No encryption parameters can mend that. {help}"));
    };
    let noise = if goal.worst_case { NoiseBound::WorstCase } else { NoiseBound::STATISTICAL };
    let mut tried = try_all(quantized, noise, goal.security_bits);
    if tried.is_empty() {
        return fail(format!(
            "No n up to {MAX_DIMENSION} gives {} bits of security inside the model's range. Ask for less security.",
            number(goal.security_bits)
        ));
    }
    let entries = quantized.gain.len();
    let bytes = |parameters: Parameters| parameters.setup().map_or(u64::MAX, |scheme| scheme.gain_bytes(entries));
    tried.sort_by(|a, b| bytes(a.0).cmp(&bytes(b.0)).then(merit(&b.1).total_cmp(&merit(&a.1))));

    let mut front: Vec<Candidate> = Vec::new();
    for (parameters, bounds) in &tried {
        if let (Some(margin_bits), Ok(scheme)) = (bounds.reliable_margin(), parameters.setup())
            && front.last().is_none_or(|last| margin_bits > last.margin_bits)
        {
            let settings = Settings { parameters: *parameters, gamma0: design.settings.gamma0, noise };
            front.push(Candidate {
                settings,
                gain_bytes: bytes(*parameters),
                margin_bits,
                security: Security::of(&scheme),
            });
        }
    }
    let best = front.iter().position(|candidate| candidate.margin_bits >= goal.margin_bits);
    Tuning { best: best.ok_or_else(|| explain_failure(design, goal, &tried)), front }
}

/// Orders sets by margin, with every reliable one above every other.
fn merit(bounds: &Bounds) -> f64 {
    bounds.reliable_margin().unwrap_or_else(|| bounds.margin_bits().unwrap_or(-1e6) - 1e6)
}

/// For each secure (n, q) and each ν, the t that leaves most margin.
fn try_all(quantized: &Quantized, noise: NoiseBound, security_bits: f64) -> Vec<(Parameters, Bounds)> {
    let mut tried = Vec::new();
    for log2_q in 2..=MAX_LOG2_MODULUS {
        let start = Parameters { n: 8, log2_t: log2_q, log2_q, sigma: SIGMA, log2_base: 1, kappa: KAPPA };
        let Some(n) = smallest_secure_dimension(start, security_bits) else { continue };
        for log2_base in 1..=MAX_LOG2_BASE.min(log2_q) {
            let schemes = (1..=log2_q).filter_map(|log2_t| Parameters { n, log2_t, log2_base, ..start }.setup().ok());
            let judged = schemes.map(|scheme| (*scheme, Bounds::new(quantized, &scheme, noise)));
            tried.extend(judged.max_by(|a, b| merit(&a.1).total_cmp(&merit(&b.1))));
        }
    }
    tried
}

fn explain_failure(design: &Design, goal: Goal, tried: &[(Parameters, Bounds)]) -> String {
    let closest = tried.iter().max_by(|a, b| merit(&a.1).total_cmp(&merit(&b.1)));
    let Some((parameters, bounds, margin)) = closest.and_then(|(p, b)| Some((p, b, b.margin_bits()?))) else {
        return "The noise or the encoded gain fills the plaintext range of every secure set. Lower γ₀.".to_owned();
    };
    if bounds.verdict == Verdict::Unknown {
        return format!("P̄ is too inexact to certify any set, so every verdict would be unknown. {}", design.advice());
    }
    let mut help = Vec::new();
    if margin > 0.1 {
        help.push(format!("Ask for a margin of {:.1} bits or less.", (margin * 10.0).floor() / 10.0));
    }
    if goal.worst_case {
        help.push("Allow the statistical error bound.".to_owned());
    }
    if design.settings.gamma0 != Gamma0::Auto {
        help.push("Try an automatic γ₀.".to_owned());
    }
    help.push(design.advice().to_owned());
    format!(
        "The margin fails by {} bits: the most that a secure set leaves is {} bits (n = {}, q = {}), against the {} \
         asked. {}",
        bits(goal.margin_bits - margin),
        crate::notation::significant(margin, 3),
        parameters.n,
        power_of_two(parameters.log2_q),
        number(goal.margin_bits),
        help.join(" ")
    )
}
