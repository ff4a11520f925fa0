//! The four rules that choose γ₁ at each step.

use super::bounds::CLEARANCE;
use crate::design::{Bounds, Certificate, Design, Quantized, Symbols};
use crate::notation::number;
use serde::{Deserialize, Serialize};

/// 2⁸⁰⁰. A step at this γ₁ is settled: the state is as small as floats allow.
pub const GAMMA1_CAP: f64 = f64::from_bits((1023 + 800) << 52);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Gamma1Rule {
    /// A fixed place in the window, from 0 at its floor to 1 at its ceiling on a log scale.
    Window(f64),
    /// The paper's rule, with this bias.
    Published(f64),
    /// A constant.
    Static(f64),
    /// Teranishi, Shimada and Kogiso's rule, which counts rounding but no encryption noise, with this bias.
    NoiseBlind(f64),
}

/// A rule with a design's numbers put in: γ₁ = min(level/‖x‖ + bias, ceiling/‖x‖∞, cap).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gamma1Law {
    pub level: f64,
    pub bias: f64,
    pub ceiling: Option<f64>,
}

impl Gamma1Law {
    /// γ₁ for a state with this 2-norm and this largest entry.
    pub fn gamma1(&self, norm: f64, peak: f64) -> f64 {
        let wanted = if self.level == 0.0 { self.bias } else { self.level / norm + self.bias };
        wanted.min(self.ceiling.map_or(f64::INFINITY, |ceiling| ceiling / peak)).clamp(f64::MIN_POSITIVE, GAMMA1_CAP)
    }
}

/// h: where `Window` starts. Below 1 a state would round to nothing, so a tiny h₁ is lifted.
fn window_floor(bounds: &Bounds) -> Option<f64> {
    bounds.h1.filter(|h1| *h1 < bounds.h2).map(|h1| h1.max((bounds.h2 / 2.0).min(1.0)))
}

impl Bounds {
    /// g at a place in the window, strictly inside however near 0 or 1 the place is. Without a window it is h₂/2, and
    /// without a positive h₂ there is none.
    pub fn level_at(&self, place: f64) -> Option<f64> {
        let ceiling = Some(self.h2).filter(|h2| *h2 > 0.0)?;
        let Some(floor) = window_floor(self) else { return Some(ceiling / 2.0) };
        let level = floor.powf(1.0 - place) * ceiling.powf(place);
        Some(level.max(floor * (1.0 + CLEARANCE)).min(ceiling * (1.0 - CLEARANCE)))
    }

    /// ε for the `Window` rule at this place.
    pub fn distance_at(&self, quantized: &Quantized, place: f64) -> Option<f64> {
        self.distance(quantized, self.level_at(place)?)
    }
}

impl Gamma1Rule {
    /// The middle of the window: the rule wherever none has been chosen.
    pub const MIDDLE: Self = Self::Window(0.5);

    pub fn name(self) -> &'static str {
        match self {
            Self::Window(_) => "Window",
            Self::Published(_) => "Published",
            Self::Static(_) => "Static",
            Self::NoiseBlind(_) => "Noise-blind",
        }
    }

    pub fn value(self) -> f64 {
        let (Self::Window(value) | Self::Published(value) | Self::Static(value) | Self::NoiseBlind(value)) = self;
        value
    }

    #[cfg(any(feature = "gui", test))]
    pub fn with_value(self, value: f64) -> Self {
        match self {
            Self::Window(_) => Self::Window(value),
            Self::Published(_) => Self::Published(value),
            Self::Static(_) => Self::Static(value),
            Self::NoiseBlind(_) => Self::NoiseBlind(value),
        }
    }

    pub fn describe(self) -> String {
        format!("{} {}", self.name(), number(self.value()))
    }

    /// What the rule does, and what to expect of it.
    pub fn summary(self, symbols: Symbols) -> String {
        let v = symbols.signal;
        match self {
            Self::Window(_) => {
                "Keeps γ₁ at a fixed position in its window, so the certificate covers every step.".to_owned()
            }
            Self::Published(_) => {
                "The paper's rule: γ₁ = h₁/‖x‖ + bias, with h₁ as printed. That can lie outside the window.".to_owned()
            }
            Self::Static(_) => format!(
                "Shows what can go wrong. A constant γ₁ does not grow as the state shrinks, so noise takes over once \
                 ‖{v}‖ is below h₁/γ₁. Secure parameters have far more noise, and it may fail from the start."
            ),
            Self::NoiseBlind(_) => {
                "Shows what can go wrong. It makes γ₁ large enough for the rounding error, but ignores the encryption \
                 noise. Secure parameters add more noise, and the loop then diverges."
                    .to_owned()
            }
        }
    }

    /// Whether the rule's own number is in range.
    pub fn validate(self) -> Result<(), &'static str> {
        match self {
            Self::Window(place) if !(place > 0.0 && place < 1.0) => {
                Err("the position in the window must be between 0 and 1")
            }
            Self::Static(gamma1) if gamma1 <= 0.0 => Err("a static γ₁ must be positive"),
            Self::Published(bias) | Self::NoiseBlind(bias) if bias < 0.0 => Err("the bias must not be negative"),
            _ => Ok(()),
        }
    }

    /// The rule for this design, or why it cannot be evaluated.
    pub fn law(self, design: &Design) -> Result<Gamma1Law, &'static str> {
        let (quantized, bounds) = design.solved().ok_or("there is no γ₀")?;
        let no_h1 = if quantized.is_unstable() {
            "the quantized loop is not stable, so there is no h₁"
        } else {
            "h₁ could not be computed"
        };
        let law = |level, bias, ceiling| {
            if level > 0.0 || bias > 0.0 {
                Ok(Gamma1Law { level, bias, ceiling })
            } else {
                Err("h₁ and the bias are both zero, so γ₁ would be zero")
            }
        };
        match self {
            Self::Static(gamma1) => law(0.0, gamma1, None),
            Self::Window(place) => {
                let level = bounds.level_at(place);
                law(level.ok_or("the noise alone fills the plaintext range, so h₂ is not positive")?, 0.0, None)
            }
            Self::Published(_) if design.settings.certificate != Certificate::Lyapunov => {
                Err("its rule belongs to the paper's certificate")
            }
            Self::Published(bias) => {
                let published = design.published().ok_or("its rule is for one input")?;
                law(published.h1.ok_or(no_h1)?, bias, published.h2)
            }
            Self::NoiseBlind(bias) => law(quantized.floor(0.0).ok_or(no_h1)?, bias, None),
        }
    }

    /// The `Window` rule that holds γ₁‖x‖ at `level`, kept inside the window.
    #[cfg(any(feature = "gui", test))]
    pub fn window_through(bounds: &Bounds, level: f64) -> Option<Self> {
        let floor = window_floor(bounds)?;
        let place = (level / floor).ln() / (bounds.h2 / floor).ln();
        place.is_finite().then(|| Self::Window((place.clamp(0.01, 0.99) * 100.0).round() / 100.0))
    }

    /// g: the γ₁‖v‖ that this rule holds, if it holds one.
    pub fn level(self, design: &Design) -> Option<f64> {
        let Self::Window(place) = self else { return None };
        design.bounds?.level_at(place)
    }

    /// The factor by which V is sure to shrink each step under this rule, by the paper's certificate.
    pub fn certified_rate(self, design: &Design) -> Option<f64> {
        let (quantized, bounds) = design.solved()?;
        bounds.decay_rate(quantized, self.level(design)?)
    }

    /// ε under this rule, by the small-gain certificate.
    pub fn certified_distance(self, design: &Design) -> Option<f64> {
        let (quantized, bounds) = design.solved()?;
        bounds.distance(quantized, self.level(design)?)
    }
}
