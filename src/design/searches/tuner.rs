//! The search for the cheapest parameters that are reliable, secure and, if asked, near the original loop.
//!
//! A longer key only adds noise and cost, so each q has one n worth trying: the smallest secure one. What remains,
//! every (q, ν, t), is few enough to try in full. A distance also makes γ₀ a choice: a larger one rounds the gain less,
//! and leaves less room in the plaintext.

use crate::design::{
    Bounds, Certificate, Design, GAMMA0_RANGE, Gamma0, NoiseBound, Quantized, Reliability, Settings, SignalSizes,
};
use crate::lwe::{
    KeyMode, MAX_DIMENSION, MAX_LOG2_BASE, MAX_LOG2_MODULUS, Parameters, Scheme, SchemeKind, Security, Shape,
    smallest_secure_dimension,
};
use crate::notation::{bits_short, in_bits, number, percent, power_of_two, rounded};
use rayon::prelude::*;
use std::sync::Arc;

pub const DEFAULT_MARGIN_BITS: f64 = 4.0;
const SIGMA: f64 = 3.2;
const KAPPA: f64 = 6.0;
/// A `Window` run is moved no higher than this many hundredths to meet a distance.
const HIGHEST_PLACE: u32 = 99;

/// Whether a set must round all the noise away, so that ē = 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decryption {
    Any,
    /// Exact if such a set is in time, and otherwise any. A study's recommendations see to this.
    #[cfg(any(feature = "gui", test))]
    ExactIfInTime,
    Exact,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Goal {
    /// Where to search.
    pub scheme: SchemeKind,
    pub security_bits: f64,
    pub margin_bits: f64,
    /// Use the worst-case error bound instead of the statistical one.
    pub worst_case: bool,
    /// The largest certified distance ε from the original loop, and the largest relative error of each output that
    /// follows a reference. It takes the small-gain certificate.
    pub distance: Option<f64>,
    /// Sets whose estimated step takes more seconds than this are left out of the front.
    pub longest_step: f64,
    pub decryption: Decryption,
}

impl Default for Goal {
    fn default() -> Self {
        Self {
            scheme: SchemeKind::default(),
            security_bits: 128.0,
            margin_bits: DEFAULT_MARGIN_BITS,
            worst_case: false,
            distance: None,
            longest_step: f64::INFINITY,
            decryption: Decryption::Any,
        }
    }
}

/// A reliable and secure set, within the goal's distance.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub settings: Settings,
    pub scheme: Scheme,
    /// What the units were chosen for, as in the design's `Feedback`.
    pub output_sizes: Vec<f64>,
    pub gain_bytes: u64,
    /// A rough time for one deployed step, with `Translate` keys.
    pub step_seconds: f64,
    /// Infinite where h₁ = 0.
    pub margin_bits: f64,
    pub security: Security,
    pub is_exact: bool,
    /// Where the goal has a distance: the lowest place in the window at which a run keeps it.
    pub lowest_place: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tuning {
    /// The Pareto front of cost against margin, cheapest first.
    pub front: Vec<Candidate>,
    /// The place in `front` of the cheapest set that meets the goal, or which constraint fails and what would help.
    pub best: Result<usize, String>,
}

impl Tuning {
    /// The cheapest set that meets the goal.
    pub fn cheapest(&self) -> Result<&Candidate, &str> {
        self.best.as_ref().map(|place| &self.front[*place]).map_err(String::as_str)
    }
}

/// One γ₀ to try.
struct Rounding {
    gamma0: Gamma0,
    quantized: Arc<Quantized>,
    /// From the distance ε to the largest relative error.
    error_factor: f64,
}

/// One set, judged.
struct Trial<'a> {
    rounding: &'a Rounding,
    parameters: Parameters,
    bounds: Bounds,
    gain_bytes: u64,
}

impl Trial<'_> {
    /// Orders sets by margin, with every reliable one above every other.
    fn merit(&self) -> f64 {
        self.bounds.reliable_margin().unwrap_or_else(|| self.bounds.margin_bits().unwrap_or(-1e6) - 1e6)
    }

    fn distance_at(&self, hundredths: u32) -> f64 {
        let distance = self.bounds.distance_at(&self.rounding.quantized, f64::from(hundredths) / 100.0);
        distance.map_or(f64::INFINITY, |distance| distance * self.rounding.error_factor)
    }

    fn lowest_place(&self, distance: f64) -> Option<f64> {
        let keeps = |hundredths: &u32| self.distance_at(*hundredths) <= distance;
        (1..=HIGHEST_PLACE).rev().take_while(keeps).last().map(|hundredths| f64::from(hundredths) / 100.0)
    }
}

/// `scenarios` are those of the runs that must keep the goal's distance.
pub fn tune(design: &Design, goal: Goal, scenarios: &[SignalSizes]) -> Tuning {
    let fail = |reason: String| Tuning { front: Vec::new(), best: Err(reason) };
    let prepared = goal.distance.and_then(|_| for_distance(design, scenarios));
    let design = prepared.as_ref().unwrap_or(design);
    let Some(quantized) = design.quantized.clone().filter(|quantized| quantized.proof.is_some()) else {
        return fail(explain_lack_of_proof(design));
    };
    let secure = secure_dimensions(goal, design.shape());
    if secure.is_empty() {
        return fail(format!(
            "No key length n up to {MAX_DIMENSION} gives {} bits of security, within the range where the estimate is \
             valid. Ask for less security.",
            number(goal.security_bits)
        ));
    }
    let noise = if goal.worst_case { NoiseBound::WorstCase } else { NoiseBound::STATISTICAL };
    let roundings = roundings(design, quantized, goal.distance, scenarios);
    let mut trials: Vec<Trial> =
        roundings.par_iter().flat_map(|rounding| try_all(rounding, noise, goal.decryption, &secure)).collect();
    trials.sort_by(|a, b| a.gain_bytes.cmp(&b.gain_bytes).then(b.merit().total_cmp(&a.merit())));

    let mut front: Vec<Candidate> = Vec::new();
    for trial in &trials {
        let Some(margin_bits) = trial.bounds.reliable_margin() else { continue };
        let Ok(scheme) = trial.parameters.setup() else { continue };
        if front.last().is_some_and(|last| margin_bits <= last.margin_bits) {
            continue;
        }
        let step_seconds = scheme.seconds_per_deployed_step(design.shape(), KeyMode::Translate);
        if step_seconds > goal.longest_step {
            continue;
        }
        let lowest_place = goal.distance.and_then(|distance| trial.lowest_place(distance));
        if lowest_place.is_some() == goal.distance.is_some() {
            let gamma0 = trial.rounding.gamma0;
            front.push(Candidate {
                settings: Settings { parameters: trial.parameters, gamma0, noise, ..design.settings },
                scheme,
                gain_bytes: trial.gain_bytes,
                output_sizes: design.feedback.output_sizes.clone(),
                step_seconds,
                margin_bits,
                security: Security::of(&scheme),
                is_exact: trial.bounds.is_exact(),
                lowest_place,
            });
        }
    }
    let best = front.iter().position(|candidate| candidate.margin_bits >= goal.margin_bits);
    Tuning { best: best.ok_or_else(|| explain_failure(design, goal, &trials)), front }
}

/// The design under the small-gain certificate. Its units take the outputs' sizes into account if that helps.
fn for_distance(design: &Design, scenarios: &[SignalSizes]) -> Option<Design> {
    let settings = Settings { certificate: Certificate::SmallGain, gamma0: Gamma0::Auto, ..design.settings };
    let wiring = &design.feedback.wiring;
    let with_sizes = |sizes| Design::new(&Arc::new(design.feedback.with_output_sizes(sizes)), settings).ok();
    let plain = with_sizes(Vec::new())?;
    let Some(sizes) = scenarios.first().filter(|sizes| sizes.commanded.len() > 1) else { return Some(plain) };
    let size = |output: &usize| if sizes.commanded.contains(output) { rounded(sizes.outputs[*output], 2) } else { 0.0 };
    let sized = with_sizes(wiring.sensing.tracked.iter().map(size).collect())?;
    // Both the rounding and the noise reach an output in proportion to this.
    let cost = |design: &Design| {
        let quantized = design.quantized.as_ref()?;
        Some(quantized.error_factor(wiring, scenarios) * quantized.small_gain()?.peak.gain)
    };
    let helps = cost(&sized).is_some_and(|cost_sized| cost(&plain).is_none_or(|cost| cost_sized < cost / 2.0));
    Some(if helps { sized } else { plain })
}

/// The design's own γ₀, and for a distance the powers of two at which rounding takes about a half of it, or less.
fn roundings(design: &Design, own: Arc<Quantized>, distance: Option<f64>, scenarios: &[SignalSizes]) -> Vec<Rounding> {
    let rounding = |gamma0, quantized: Arc<Quantized>| Rounding {
        gamma0,
        error_factor: quantized.error_factor(&design.feedback.wiring, scenarios),
        quantized,
    };
    let mut roundings = vec![rounding(design.settings.gamma0, own.clone())];
    if let Some((distance, proof)) = distance.zip(own.small_gain()) {
        // η falls roughly as 1/γ₀. The gain is never rounded more coarsely than `Auto` would.
        let doublings =
            (roundings[0].error_factor * proof.rounding_share / distance).log2().floor().clamp(0.0, 128.0) as i32;
        let finer = (doublings..=doublings + 3).filter(|times| *times > 0).map(|times| own.gamma0 * 2f64.powi(times));
        for gamma0 in finer.filter(|gamma0| GAMMA0_RANGE.contains(gamma0)) {
            roundings.push(rounding(
                Gamma0::Fixed(gamma0),
                Arc::new(design.feedback.quantize(Certificate::SmallGain, gamma0)),
            ));
        }
    }
    roundings
}

/// For each q that has one, a set with the smallest secure n that holds the signals.
fn secure_dimensions(goal: Goal, shape: Shape) -> Vec<Parameters> {
    let mut sets = Vec::new();
    for log2_q in 2..=MAX_LOG2_MODULUS {
        let kind = goal.scheme;
        let start = Parameters { kind, log2_t: log2_q, log2_q, sigma: SIGMA, kappa: KAPPA, ..Parameters::PAPER };
        let Some(secure) = smallest_secure_dimension(start, goal.security_bits) else { continue };
        let n = kind.dimension_for(secure, shape.signals);
        let Ok(shortest) = (Parameters { n, ..start }).setup() else { continue };
        // A longer polynomial can be the cheaper one, where whole rows leave much of each block empty.
        let doubled = Parameters { n: 2 * n, ..start }.setup().ok();
        let doubled = doubled.filter(|doubled| doubled.gain_bytes(shape) < shortest.gain_bytes(shape));
        let schemes = [shortest].into_iter().chain(doubled);
        sets.extend(schemes.filter(|scheme| Security::of(scheme).meets(goal.security_bits)).map(|scheme| *scheme));
    }
    sets
}

/// For each secure (n, q) and each ν, the t that leaves most margin.
fn try_all<'a>(
    rounding: &'a Rounding,
    noise: NoiseBound,
    decryption: Decryption,
    secure: &[Parameters],
) -> Vec<Trial<'a>> {
    let judge = |parameters: Parameters| {
        let scheme = parameters.setup().ok()?;
        let bounds = Bounds::new(&rounding.quantized, &scheme, noise);
        if decryption == Decryption::Exact && !bounds.is_exact() {
            return None;
        }
        Some(Trial { rounding, parameters, bounds, gain_bytes: scheme.gain_bytes(rounding.quantized.sizes.shape()) })
    };
    let mut trials = Vec::new();
    for start in secure {
        for log2_base in 1..=MAX_LOG2_BASE.min(start.log2_q) {
            let judged = (1..=start.log2_q).filter_map(|log2_t| judge(Parameters { log2_t, log2_base, ..*start }));
            trials.extend(judged.max_by(|a, b| a.merit().total_cmp(&b.merit())));
        }
    }
    trials
}

fn explain_lack_of_proof(design: &Design) -> String {
    let failed = design.conditions().into_iter().find(|condition| condition.status != crate::design::Status::Holds);
    let cause = failed.map(|condition| format!("{}: {}. ", condition.title, condition.numbers)).unwrap_or_default();
    let rounding_is_at_fault = design.feedback.radius() < 1.0 && design.settings.gamma0 != Gamma0::Auto;
    let help = if rounding_is_at_fault { "Change γ₀ first." } else { design.advice() };
    format!("{cause}No encryption parameters can fix that. {help}")
}

fn explain_failure(design: &Design, goal: Goal, trials: &[Trial]) -> String {
    let widest = trials.iter().max_by(|a, b| a.merit().total_cmp(&b.merit()));
    let Some((widest, margin)) = widest.and_then(|trial| Some((trial, trial.bounds.margin_bits()?))) else {
        let help = if goal.decryption == Decryption::Exact {
            "Lower γ₀, or do without exact decryption."
        } else {
            "Lower γ₀."
        };
        return format!(
            "With every secure choice of parameters, the noise or the encoded gain alone could overflow. \
             {help}"
        );
    };
    if widest.bounds.reliability == Reliability::Unknown {
        return format!(
            "The Lyapunov equation for P̄ cannot be solved accurately enough, so no parameters can be \
             certified. {}",
            design.advice()
        );
    }
    let mut help = Vec::new();
    let cause = if let Some(distance) = goal.distance.filter(|_| margin >= goal.margin_bits) {
        let wide_enough = trials.iter().filter(|trial| trial.merit() >= goal.margin_bits);
        let nearest = wide_enough.map(|trial| trial.distance_at(HIGHEST_PLACE)).fold(f64::INFINITY, f64::min);
        help.push("Allow a larger distance from the original loop.");
        format!(
            "The distance cannot be met: the best parameters that were tried allow an error of {} against the original \
             loop, and you asked for {}.",
            percent(nearest),
            percent(distance)
        )
    } else {
        let smaller = format!(" Ask for a margin of {} or less.", in_bits((margin * 10.0).floor() / 10.0));
        format!(
            "The margin is short by {}: secure parameters give at most {} (n = {}, q = {}), and you asked for {}.{}",
            bits_short(goal.margin_bits - margin),
            in_bits(margin),
            widest.parameters.n,
            power_of_two(widest.parameters.log2_q),
            number(goal.margin_bits),
            if margin > 0.1 { &smaller } else { "" }
        )
    };
    if goal.decryption == Decryption::Exact {
        help.push("Do without exact decryption.");
    }
    if goal.worst_case {
        help.push("Allow the statistical error bound.");
    }
    if design.settings.gamma0 != Gamma0::Auto {
        help.push("Try an automatic γ₀.");
    }
    if design.settings.certificate == Certificate::Lyapunov {
        help.push("Try the small-gain certificate, which does not depend on the units of the states.");
    }
    help.push(design.advice());
    format!("{cause} {}", help.join(" "))
}
