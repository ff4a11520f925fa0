//! Changes that turn a failed design into a reliable one. Each is tried before it is offered.

use crate::design::{Certificate, DEFAULT_MARGIN_BITS, Design, Gamma0, Gamma1Rule, NoiseBound, Settings};
use crate::lwe::{MAX_LOG2_MODULUS, Parameters, Security};
use crate::notation::{in_bits, number, percent, power_of_two};

#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    /// An instruction, such as "raise t and q to 2⁴⁷".
    pub action: String,
    pub settings: Settings,
    /// What it leads to: the margin, and any loss of security.
    pub outcome: String,
}

type Attempt = (String, Settings);

impl Design {
    /// Checked fixes. There are none for a reliable design, and may be none for one that fails.
    pub fn fixes(&self) -> Vec<Fix> {
        if self.is_reliable() {
            return Vec::new();
        }
        let now = self.settings;
        let gains = self.gamma0_attempts();
        let statistical =
            ("use the statistical error bound".to_owned(), Settings { noise: NoiseBound::STATISTICAL, ..now });
        let single = [
            small_gain(now),
            larger_moduli(now),
            gains.clone(),
            vec![statistical.clone()],
            smaller_bases(now),
            larger_plaintexts(now),
        ];
        let mut fixes: Vec<Fix> = single.into_iter().filter_map(|attempts| self.mildest(attempts)).collect();
        if fixes.is_empty() {
            let mut starts = gains;
            starts.push(statistical);
            starts.extend(smaller_bases(now).pop());
            starts.extend(small_gain(now));
            fixes.extend(starts.into_iter().find_map(|(first, start)| {
                let both = larger_moduli(start).into_iter().map(|(then, both)| (format!("{first}, and {then}"), both));
                self.mildest(both.collect())
            }));
        }
        fixes
    }

    /// What to try when no change of parameters is enough.
    pub fn advice(&self) -> &'static str {
        if self.feedback.radius() >= 1.0 {
            "Change the controller: no choice of γ₀ or of the encryption makes up for an unstable loop."
        } else {
            self.settings.certificate.description().advice
        }
    }

    fn gamma0_attempts(&self) -> Vec<Attempt> {
        let with = |gamma0| Settings { gamma0, ..self.settings };
        let mut attempts = vec![("choose γ₀ automatically".to_owned(), with(Gamma0::Auto))];
        let sufficient = self.gamma0_lower().map(|lower| (lower.log2().floor() + 1.0).exp2());
        let sufficient = sufficient.filter(|gamma0| crate::design::GAMMA0_RANGE.contains(gamma0));
        attempts
            .extend(sufficient.map(|gamma0| (format!("set γ₀ to {}", number(gamma0)), with(Gamma0::Fixed(gamma0)))));
        attempts.retain(|(_, settings)| *settings != self.settings);
        attempts
    }

    /// The first attempt that leaves a comfortable margin, or else the reliable one that leaves most.
    fn mildest(&self, attempts: Vec<Attempt>) -> Option<Fix> {
        let mut best: Option<(f64, Fix)> = None;
        for (action, settings) in attempts {
            let Ok(design) = Design::new(&self.feedback, settings) else { continue };
            let Some(margin) = design.bounds.and_then(|bounds| bounds.reliable_margin()) else { continue };
            if best.as_ref().is_none_or(|(most, _)| margin > *most) {
                best = Some((margin, Fix { action, settings, outcome: self.outcome(&design) }));
            }
            if margin >= DEFAULT_MARGIN_BITS {
                break;
            }
        }
        best.map(|(_, fix)| fix)
    }

    fn outcome(&self, fixed: &Design) -> String {
        let margin = fixed.margin_bits().map_or("reliable".to_owned(), |bits| format!("{} of margin", in_bits(bits)));
        // A reliable design can still stray far from the original loop, so a fix says how far.
        let margin = match Gamma1Rule::MIDDLE.certified_distance(fixed) {
            Some(distance) => format!("{margin}, and within {} at the middle of the window", percent(distance)),
            None => margin,
        };
        let bits = |security: Security| security.claimed_bits().map(f64::floor);
        match (bits(self.security), bits(fixed.security)) {
            (Some(before), Some(after)) if after < before => format!("{margin}; security falls to {after} bits"),
            (Some(_), None) => format!("{margin}; no security is left"),
            _ => margin,
        }
    }
}

fn small_gain(from: Settings) -> Vec<Attempt> {
    let action = match (from.certificate, from.gamma0) {
        (Certificate::SmallGain, _) => return Vec::new(),
        (Certificate::Lyapunov, Gamma0::Auto) => "use the small-gain certificate",
        (Certificate::Lyapunov, Gamma0::Fixed(_)) => "use the small-gain certificate, with an automatic γ₀",
    };
    vec![(action.to_owned(), Settings { certificate: Certificate::SmallGain, gamma0: Gamma0::Auto, ..from })]
}

fn larger_moduli(from: Settings) -> Vec<Attempt> {
    let old = from.parameters;
    let raise = |bits| {
        let new = Parameters { log2_t: old.log2_t + bits, log2_q: old.log2_q + bits, ..old };
        let [t, q] = [new.log2_t, new.log2_q].map(power_of_two);
        let action = if t == q { format!("raise t and q to {q}") } else { format!("raise t to {t} and q to {q}") };
        (action, Settings { parameters: new, ..from })
    };
    (1..=MAX_LOG2_MODULUS - old.log2_q).map(raise).collect()
}

fn larger_plaintexts(from: Settings) -> Vec<Attempt> {
    let old = from.parameters;
    let raise = |log2_t| {
        (format!("raise t to {}", power_of_two(log2_t)), Settings { parameters: Parameters { log2_t, ..old }, ..from })
    };
    (old.log2_t + 1..=old.log2_q).map(raise).collect()
}

fn smaller_bases(from: Settings) -> Vec<Attempt> {
    let old = from.parameters;
    let lower = |log2_base| {
        let action = format!("lower ν to {}", power_of_two(log2_base));
        (action, Settings { parameters: Parameters { log2_base, ..old }, ..from })
    };
    (1..old.log2_base).rev().map(lower).collect()
}
