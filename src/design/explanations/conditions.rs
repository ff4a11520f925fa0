//! The verdict in words: each condition with its numbers.

use super::lyapunov::Lyapunov;
use super::shared;
use super::small_gain::SmallGain;
use super::words::{Condition, Explainer, Explanation};
use crate::control::is_inside_circle;
use crate::design::{Bounds, Certificate, Design, NoiseBound, Quantity, Quantized, Reliability, Status};
use crate::notation::{bits_short, in_bits, number, power_of_two, radius, significant, whole};

impl Certificate {
    pub fn explainer(self) -> &'static dyn Explainer {
        match self {
            Self::Lyapunov => &Lyapunov,
            Self::SmallGain => &SmallGain,
        }
    }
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
                format!("Not reliable · {} overflows", self.symbols().encoded_gain)
            }
            _ => format!("Not reliable · {} short", bits_short(bounds.shortfall_bits(quantized))),
        }
    }

    /// The assumptions behind the verdict, with the odds of a statistical error bound.
    pub fn assumptions(&self) -> String {
        let assumptions = self.settings.certificate.description().assumptions;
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

    /// A bound as a formula, and as that formula with this design's numbers.
    pub fn explain(&self, quantity: Quantity) -> Explanation {
        // A bound of the other certificate still has a definition, though no numbers.
        let certificates = [self.settings.certificate].into_iter().chain(Certificate::ALL);
        let mut own = certificates.filter_map(|certificate| certificate.explainer().explain(self, quantity));
        shared::explain(self, quantity).or_else(|| own.next()).expect("every bound belongs to a certificate")
    }

    pub fn conditions(&self) -> Vec<Condition> {
        let certificate = self.settings.certificate;
        let Some((quantized, bounds)) = self.solved() else {
            let (title, numbers) = match self.feedback.radius() {
                rho if rho >= 1.0 => (
                    "The loop is unstable before any rounding",
                    format!("{} = {}", certificate.symbols().radius, radius(rho)),
                ),
                _ => (
                    "No automatic γ₀ fits",
                    "no power of two from 2⁻⁶⁴ to 2⁶⁴, used as γ₀, keeps the loop within 1% of the original".to_owned(),
                ),
            };
            return vec![Condition::new(Status::Fails, title, &numbers, Quantity::Stability)];
        };
        let mut conditions = vec![stability(quantized, certificate), self.fit(quantized, bounds)];
        conditions.extend(window(quantized, bounds));
        if bounds.reliability == Reliability::Unknown {
            conditions.push(if quantized.cautious_floor(bounds.error_bound).is_some() {
                let numbers = "h₁ and h₂ differ by no more than rounding";
                Condition::new(Status::Unknown, "Window is too narrow to trust", numbers, Quantity::Margin)
            } else {
                certificate.explainer().unproved(quantized)
            });
        }
        if let Some(lower) = self.gamma0_lower().filter(|lower| quantized.gamma0 <= *lower) {
            let numbers = format!("{}; stability was tested directly", number(lower));
            let title = "γ₀ is below the sufficient bound";
            conditions.push(Condition::new(Status::Note, title, &numbers, Quantity::Gamma0Lower));
        }
        conditions
    }

    fn fit(&self, quantized: &Quantized, bounds: &Bounds) -> Condition {
        let (status, verb) = if bounds.gain_fits { (Status::Holds, "fits") } else { (Status::Fails, "overflows") };
        let title = &format!("{} {verb} the plaintext range", self.symbols().encoded_gain);
        let numbers = format!(
            "largest entry {}, t/2 = {}",
            whole(quantized.largest_entry),
            significant(self.scheme.t().size() / 2.0, 3)
        );
        Condition::new(status, title, &numbers, Quantity::Gamma0Upper)
    }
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
        format!("{} = {}", certificate.symbols().rounded_radius, quantized.radius.map_or("unknown".to_owned(), radius));
    Condition::new(status, title, &numbers, Quantity::Stability)
}

fn window(quantized: &Quantized, bounds: &Bounds) -> Option<Condition> {
    let shortfall = bits_short(bounds.shortfall_bits(quantized));
    let (status, title, numbers, quantity) = match bounds.h1 {
        _ if bounds.h2 <= 0.0 => {
            let numbers = format!("ē = {} leaves h₂ ≤ 0; {shortfall} short", whole(bounds.error_bound));
            (Status::Fails, "Errors alone can overflow", numbers, Quantity::H2)
        }
        None => return None,
        Some(h1) if h1 < bounds.h2 => {
            let numbers = format!("h₁ = {} < h₂ = {}", number(h1), number(bounds.h2));
            (Status::Holds, "A safe γ₁ exists at every step", numbers, Quantity::Margin)
        }
        Some(h1) => {
            let numbers = format!("h₁ = {} ≥ h₂ = {}; {shortfall} short", number(h1), number(bounds.h2));
            (Status::Fails, "Window for γ₁ is closed", numbers, Quantity::Margin)
        }
    };
    Some(Condition::new(status, title, &numbers, quantity))
}
