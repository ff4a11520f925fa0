//! The verdict in words: each condition with its numbers.

use crate::control::is_inside_circle;
use crate::design::{Bounds, Certificate, Design, NoiseBound, Quantity, Quantized, Reliability};
use crate::notation::{in_bits, number, power_of_two, radius, significant, whole};

impl Certificate {
    /// What its verdict of "reliable" takes for granted.
    fn assumptions(self) -> &'static str {
        match self {
            Self::Lyapunov => {
                "The plant follows the model, the whole state is measured, nothing disturbs it, the input does not \
                 saturate, and γ₁ stays in its window."
            }
            Self::SmallGain => {
                "The plant follows the model, the input does not saturate, and γ₁ stays in its window. References, \
                 loads, kicks and noise are covered."
            }
        }
    }

    /// The spectral radius of the loop before rounding, as a symbol.
    pub fn radius_symbol(self) -> &'static str {
        match self {
            Self::Lyapunov => "ρ(A + BF)",
            Self::SmallGain => "ρ of the whole loop",
        }
    }

    /// The same after rounding.
    pub fn rounded_radius_symbol(self) -> &'static str {
        match self {
            Self::Lyapunov => "ρ(A + BF̄)",
            Self::SmallGain => "ρ(Ā)",
        }
    }

    /// F̌ or Ǩ.
    pub fn encoded_symbol(self) -> &'static str {
        match self {
            Self::Lyapunov => "F̌",
            Self::SmallGain => "Ǩ",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Holds,
    Fails,
    Unknown,
    /// Worth knowing, and no part of the verdict.
    Note,
}

impl Status {
    pub fn word(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Unknown => "unknown",
            Self::Note => "note",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub status: Status,
    pub title: &'static str,
    pub numbers: String,
    /// The bound that the condition is about.
    pub quantity: Quantity,
}

impl Design {
    /// The verdict in a few words.
    pub fn headline(&self) -> String {
        let Some((quantized, bounds)) = self.solved() else {
            let unstable = self.feedback.radius() >= 1.0;
            return format!("Not reliable · {}", if unstable { "the loop is unstable" } else { "no γ₀ fits" });
        };
        match (bounds.reliability, bounds.margin_bits()) {
            (Reliability::Reliable, Some(margin)) => format!("Reliable · {} of margin", in_bits(margin)),
            (Reliability::Reliable, None) => "Reliable".to_owned(),
            (Reliability::Unknown, _) => "Reliability unknown".to_owned(),
            _ if quantized.is_unstable() => "Not reliable · unstable loop".to_owned(),
            _ if !bounds.gain_fits => {
                format!("Not reliable · {} overflows", self.settings.certificate.encoded_symbol())
            }
            _ => format!("Not reliable · {} bits short", bits(bounds.shortfall_bits(quantized))),
        }
    }

    /// The assumptions behind the verdict, with the odds of a statistical error bound.
    pub fn assumptions(&self) -> String {
        let assumptions = self.settings.certificate.assumptions();
        match self.settings.noise {
            NoiseBound::WorstCase => assumptions.to_owned(),
            NoiseBound::Statistical { log2_failure } => {
                format!(
                    "{assumptions} The error bound fails with probability at most {} a step.",
                    power_of_two(log2_failure)
                )
            }
        }
    }

    pub fn conditions(&self) -> Vec<Condition> {
        let certificate = self.settings.certificate;
        let Some((quantized, bounds)) = self.solved() else {
            let (title, numbers) = match self.feedback.radius() {
                rho if rho >= 1.0 => (
                    "The loop is unstable before any rounding",
                    format!("{} = {}", certificate.radius_symbol(), radius(rho)),
                ),
                _ => ("No automatic γ₀ fits", "no power of two from 2⁻⁶⁴ to 2⁶⁴ keeps the loop within 1%".to_owned()),
            };
            return vec![Condition { status: Status::Fails, title, numbers, quantity: Quantity::Stability }];
        };
        let mut conditions = vec![stability(quantized, certificate), self.fit(quantized, bounds)];
        conditions.extend(window(quantized, bounds));
        if bounds.reliability == Reliability::Unknown {
            conditions.push(trust(quantized, bounds, certificate));
        }
        if let Some(lower) = self.gamma0_lower().filter(|lower| quantized.gamma0 <= *lower) {
            let numbers = format!("{}; stability was tested directly", number(lower));
            let title = "γ₀ is below the sufficient bound";
            conditions.push(Condition { status: Status::Note, title, numbers, quantity: Quantity::Gamma0Lower });
        }
        conditions
    }

    fn fit(&self, quantized: &Quantized, bounds: &Bounds) -> Condition {
        let (status, title) = match (self.settings.certificate, bounds.gain_fits) {
            (Certificate::Lyapunov, true) => (Status::Holds, "F̌ fits the plaintext space"),
            (Certificate::Lyapunov, false) => (Status::Fails, "F̌ overflows the plaintext space"),
            (Certificate::SmallGain, true) => (Status::Holds, "Ǩ fits the plaintext space"),
            (Certificate::SmallGain, false) => (Status::Fails, "Ǩ overflows the plaintext space"),
        };
        let numbers = format!(
            "largest entry {}, t/2 = {}",
            whole(quantized.largest_entry),
            significant(self.scheme.t().size() / 2.0, 3)
        );
        Condition { status, title, numbers, quantity: Quantity::Gamma0Upper }
    }
}

/// A shortfall is rounded up, so that it never reads as zero.
pub fn bits(shortfall: f64) -> String {
    format!("{:.1}", (shortfall * 10.0).ceil().max(1.0) / 10.0)
}

fn stability(quantized: &Quantized, certificate: Certificate) -> Condition {
    let is_proved = quantized.cautious_floor(0.0).is_some();
    let (status, title) = match quantized.radius {
        Some(rho) if is_inside_circle(rho) || is_proved => (Status::Holds, "Quantized loop is stable"),
        Some(rho) if rho < 1.0 => (Status::Unknown, "Quantized loop is on the edge of stability"),
        Some(_) => (Status::Fails, "Quantized loop is unstable"),
        None => (Status::Unknown, "Quantized loop's poles are unknown"),
    };
    let numbers =
        format!("{} = {}", certificate.rounded_radius_symbol(), quantized.radius.map_or("unknown".to_owned(), radius));
    Condition { status, title, numbers, quantity: Quantity::Stability }
}

fn window(quantized: &Quantized, bounds: &Bounds) -> Option<Condition> {
    let shortfall = bits(bounds.shortfall_bits(quantized));
    let (status, title, numbers, quantity) = match bounds.h1 {
        _ if bounds.h2 <= 0.0 => {
            let numbers = format!("ē = {} leaves h₂ ≤ 0; {shortfall} bits short", whole(bounds.error_bound));
            (Status::Fails, "No room is left for the state", numbers, Quantity::H2)
        }
        None => return None,
        Some(h1) if h1 < bounds.h2 => {
            let numbers = format!("h₁ = {} < h₂ = {}", number(h1), number(bounds.h2));
            (Status::Holds, "Window is open for every state", numbers, Quantity::Margin)
        }
        Some(h1) => {
            let numbers = format!("h₁ = {} ≥ h₂ = {}; {shortfall} bits short", number(h1), number(bounds.h2));
            (Status::Fails, "Window for γ₁ is closed", numbers, Quantity::Margin)
        }
    };
    Some(Condition { status, title, numbers, quantity })
}

/// Why the verdict is unknown.
fn trust(quantized: &Quantized, bounds: &Bounds, certificate: Certificate) -> Condition {
    let unknown = |title, numbers: &str, quantity| Condition {
        status: Status::Unknown,
        title,
        numbers: numbers.to_owned(),
        quantity,
    };
    if quantized.cautious_floor(bounds.error_bound).is_some() {
        return unknown("Window is too narrow to trust", "h₁ and h₂ differ by no more than rounding", Quantity::Margin);
    }
    if certificate == Certificate::SmallGain {
        let cause = "no bound passed its check in double precision; damp the loop, or speed up its slowest pole";
        return unknown("The peak gain H could not be proved", cause, Quantity::PeakGain);
    }
    let numbers = match quantized.decay() {
        Some(decay) => format!(
            "its residual may be {} against λ = {}; rescale the states or speed up the slowest pole",
            significant(decay.uncertainty * decay.lyapunov.scale, 2),
            number(decay.lambda * decay.lyapunov.scale)
        ),
        None => "its equation has no solution in double precision; rescale the states".to_owned(),
    };
    unknown("P̄ is too inexact to certify", &numbers, Quantity::H1)
}
