//! The formulas and conditions of the small-gain certificate.

use super::words::{Condition, Explainer, Explanation, Quantity, Status};
use crate::design::{Design, Gamma1Rule, Quantized};
use crate::notation::latex;

/// The most units that a worked line lists.
const UNITS_SHOWN: usize = 10;

pub struct SmallGain;

impl Explainer for SmallGain {
    fn quantities(&self) -> &'static [Quantity] {
        use Quantity::*;
        &[Units, Stability, Gamma0Upper, PeakGain, ErrorBound, H1, H2, Margin, Distance]
    }

    fn notation(&self) -> &'static str {
        "The server computes w = Kv. v lists what is measured, the controller's memory and the references; w lists the \
         inputs and the next memory. The calligraphic A, B and C are the augmented plant, which includes the delay and \
         the memory. Ā is its closed-loop matrix with the rounded gain. R is the largest row sum of |Ǩ|. p is the \
         probability that the noise exceeds the statistical bound in one step. v° is v in the original loop, with no \
         rounding and no encryption."
    }

    fn explain(&self, design: &Design, quantity: Quantity) -> Option<Explanation> {
        let (meaning, formula): (_, &[&str]) = match quantity {
            Quantity::Units => (
                "Each signal is scaled by a power of two, so that none is lost in rounding beside the others.",
                &[r"v_j\to v_j/s_j,\qquad w_i\to w_i/o_i,\qquad K_{ij}\to K_{ij}\,s_j/o_i"],
            ),
            Quantity::PeakGain => (
                "The most that the loop magnifies an error in w on its way back to v, at any frequency.",
                &[
                    r"H\ge\max_{|z|=1}\|T(z)\|,\qquad T(z)=\mathcal C\,(zI-\bar A)^{-1}\mathcal B",
                    r"\bar A=\mathcal A+\mathcal B\,\bar K\,\mathcal C,\qquad\eta=H\,\|\bar K-K\|",
                ],
            ),
            Quantity::H1 => (
                "While γ₁‖v‖ is above h₁, rounding and noise are under ‖v‖/H, so the loop cannot make them grow.",
                &[r"h_1=\sqrt{n_w}\,\left(\bar e+\frac R2\right)\frac H{\gamma_0}"],
            ),
            Quantity::Distance => (
                "With γ₁‖v‖ held at g, here the middle of the window, the run stays this near the original loop.",
                &[
                    r"\mathrm{rms}\,\|v-v^\circ\|\le\varepsilon\cdot\mathrm{rms}\,\|v^\circ\|,\qquad\varepsilon=\frac{h_1/g+\eta}{1-h_1/g}",
                ],
            ),
            _ => return None,
        };
        Some(Explanation::new(quantity, meaning, formula, worked(design, quantity)))
    }

    fn unproved(&self, _: &Quantized) -> Condition {
        let cause = "no bound passed its check in double precision; damp the loop, or speed up its slowest pole";
        Condition::new(Status::Unknown, "The peak gain H could not be proved", cause, Quantity::PeakGain)
    }
}

fn worked(design: &Design, quantity: Quantity) -> Option<Vec<String>> {
    let (quantized, bounds) = design.solved()?;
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
            let level = Gamma1Rule::MIDDLE.level(design)?;
            let rounding = quantized.small_gain()?.rounding_share;
            let [g, share, rounding, distance] =
                [level, bounds.h1? / level, rounding, bounds.distance(quantized, level)?].map(latex);
            vec![format!(r"g={g}:\qquad\varepsilon=\frac{{{share}+{rounding}}}{{1-{share}}}={distance}")]
        }
        _ => return None,
    })
}

fn powers(units: &[f64]) -> String {
    let mut shown: Vec<String> = units.iter().take(UNITS_SHOWN).map(|unit| format!("2^{{{}}}", unit.log2())).collect();
    if units.len() > UNITS_SHOWN {
        shown.push(r"\dots".to_owned());
    }
    shown.join(r",\,")
}
