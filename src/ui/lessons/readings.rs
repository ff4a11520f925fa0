//! The few numbers of the lesson's design that a step shows, large, above its stage.

use crate::control::Matrix;
use crate::design::Design;
use crate::notation::{bytes, in_bits, significant, whole};
use crate::project::Project;
use crate::ui::widgets::theme::{GAP, Tokens, bold};
use crate::ui::widgets::*;
use egui::{Label, Rect, RichText, Ui, vec2};

pub const HEIGHT: f32 = 72.0;

#[derive(Clone, Copy, serde::Deserialize)]
pub enum Reading {
    Gain,
    EncodedGain,
    QuantizedGain,
    Digits,
    GainBytes,
    ErrorBound,
    Floor,
    Margin,
    Security,
    GainHidden,
}

fn first_row(gain: &Matrix) -> String {
    let entries: Vec<String> =
        gain.row(0).iter().map(|entry| significant((entry * 100.0).round() / 100.0, 3)).collect();
    format!("[{}]", entries.join(", "))
}

impl Reading {
    fn name(self) -> &'static str {
        match self {
            Self::Gain => "The gain F",
            Self::EncodedGain => "Times γ₀, and rounded: F̌",
            Self::QuantizedGain => "Divided by γ₀ again",
            Self::Digits => "Digits in a number",
            Self::GainBytes => "Size of C",
            Self::ErrorBound => "Error bound ē",
            Self::Floor => "Floor h₁",
            Self::Margin => "Margin",
            Self::Security => "Security",
            Self::GainHidden => "The gain",
        }
    }

    /// `None` where the design has no such number.
    fn value(self, project: &Project, design: &Design) -> Option<String> {
        Some(match self {
            Self::Gain => first_row(&design.feedback.gain),
            Self::EncodedGain => first_row(&design.quantized.as_ref()?.encoded_gain),
            Self::QuantizedGain => first_row(&design.quantized.as_ref()?.gain),
            Self::Digits => design.scheme.digits().to_string(),
            Self::GainBytes => bytes(design.gain_bytes() as f64),
            Self::ErrorBound => significant_if_long(design.bounds?.error_bound),
            Self::Floor => significant(design.bounds?.h1?, 2),
            Self::Margin => in_bits(design.margin_bits().filter(|_| design.is_reliable())?),
            Self::Security => format!("{} bits", design.security.claimed_bits()?.floor()),
            Self::GainHidden if project.gain_hidden() => "is hidden from the server".to_owned(),
            Self::GainHidden => "can be read by the server".to_owned(),
        })
    }
}

fn significant_if_long(value: f64) -> String {
    if value < 1e9 { whole(value) } else { significant(value, 2) }
}

pub fn show(ui: &mut Ui, row: Rect, readings: &[Reading], project: &Project, design: &Design) {
    let tokens = Tokens::of(ui);
    let pitch = (row.width() + GAP) / readings.len() as f32;
    for (place, reading) in readings.iter().enumerate() {
        let rect = Rect::from_min_size(row.min + vec2(pitch * place as f32, 0.0), vec2(pitch - GAP, row.height()));
        let value = reading.value(project, design);
        let colour = if value.is_some() { tokens.text } else { tokens.bad };
        let value = value.unwrap_or_else(|| "none".to_owned());
        card(ui, rect, reading.name(), |ui| {
            ui.add(Label::new(RichText::new(reading.name()).small().color(tokens.muted)).truncate());
            ui.add(Label::new(RichText::new(value).font(bold(18.0)).color(colour)).truncate());
        });
    }
}
