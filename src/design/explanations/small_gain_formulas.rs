//! The small-gain certificate's formulas, and those formulas with a design's numbers put in.

use super::formulas::Explanation;
use crate::design::{Design, Gamma1Rule, Quantity};
use crate::notation::latex;

pub(super) const SYMBOLS: &str = "The server computes w = Kv. v lists what is measured, the controller's memory and the \
    references; w lists the inputs and the next memory. Seen from the server, the plant, its delay and the memory are one \
    system with the matrices A, B and C in script, and Ā is that system closed by the rounded gain. R is the largest row \
    sum of |Ǩ|, p the failure probability, and v° is v in the original loop, with no rounding and no encryption.";

/// The most units that a worked line lists.
const UNITS_SHOWN: usize = 10;

/// A line that both certificates share, in this one's letters.
fn in_general_letters(line: &str) -> String {
    let letters = [
        (r"A+B\bar F", r"\bar A"),
        (r"\bar F", r"\bar K"),
        (r"\check F", r"\check K"),
        (r"\gamma_0F", r"\gamma_0K"),
        (r"\|F\|", r"\|K\|"),
        (r"\|x\|", r"\|v\|"),
        ("n_p", "n_v"),
        ("n_u", "n_w"),
    ];
    letters.iter().fold(line.to_owned(), |line, (paper, general)| line.replace(paper, general))
}

fn powers(units: &[f64]) -> String {
    let mut shown: Vec<String> = units.iter().take(UNITS_SHOWN).map(|unit| format!("2^{{{}}}", unit.log2())).collect();
    if units.len() > UNITS_SHOWN {
        shown.push(r"\dots".to_owned());
    }
    shown.join(r",\,")
}

impl Design {
    pub(super) fn explain_small_gain(&self, quantity: Quantity) -> Explanation {
        let meaning = match quantity {
            Quantity::ErrorBound => "How far a decrypted integer can be from the exact product Ǩv̌.",
            Quantity::H1 => {
                "While γ₁‖v‖ is above h₁, rounding and noise come back round the loop smaller than they were."
            }
            Quantity::H2 => "While γ₁‖v‖∞ is below h₂, neither a signal nor the noisy product reaches t/2.",
            Quantity::Margin => "Both edges scale with the signals, so one comparison opens the window at every step.",
            _ => quantity.meaning(),
        };
        let mut formula = quantity.formula(&self.settings);
        match quantity {
            Quantity::Stability => formula.push(r"\bar A=\mathcal A+\mathcal B\,\bar K\,\mathcal C"),
            Quantity::H1 => formula = vec![r"h_1=\sqrt{n_w}\,\left(\bar e+\frac R2\right)\frac H{\gamma_0}"],
            _ => {}
        }
        Explanation {
            title: quantity.title(),
            meaning,
            formula: formula.into_iter().map(in_general_letters).collect(),
            worked: self.work_small_gain(quantity).unwrap_or_default(),
        }
    }

    fn work_small_gain(&self, quantity: Quantity) -> Option<Vec<String>> {
        let (quantized, bounds) = self.solved()?;
        Some(match quantity {
            Quantity::Units => {
                let units = quantized.units();
                vec![format!("s=({})", powers(&units.signals)), format!("o=({})", powers(&units.results))]
            }
            Quantity::PeakGain => {
                let proof = quantized.small_gain()?;
                let [peak, share] = [proof.peak.gain, proof.rounding_share].map(latex);
                vec![format!(r"H={peak},\qquad\eta={share}")]
            }
            Quantity::H1 => {
                let results = quantized.gain.nrows();
                let peak = quantized.small_gain()?.peak.gain;
                let [error, row_sum, peak, gamma0, h1] =
                    [bounds.error_bound, quantized.row_sum, peak, quantized.gamma0, bounds.h1?].map(latex);
                vec![format!(
                    r"h_1=\sqrt{{{results}}}\,\left({error}+\frac{{{row_sum}}}2\right)\frac{{{peak}}}{{{gamma0}}}={h1}"
                )]
            }
            Quantity::Distance => {
                let level = Gamma1Rule::MIDDLE.level(self)?;
                let rounding = quantized.small_gain()?.rounding_share;
                let [g, share, rounding, distance] =
                    [level, bounds.h1? / level, rounding, bounds.distance(quantized, level)?].map(latex);
                vec![format!(r"g={g}:\qquad\varepsilon=\frac{{{share}+{rounding}}}{{1-{share}}}={distance}")]
            }
            _ => self.work(quantity)?.iter().map(|line| in_general_letters(line)).collect(),
        })
    }
}
