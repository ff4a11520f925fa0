//! What the report says under the small-gain certificate.

use super::citations::Work;
use super::draft::Draft;
use super::matrices::entry;
use super::passages::{Passages, encoded_gain, optional};
use crate::control::Measures;
use crate::notation::{count, power_of_two};
use crate::project::Label;

pub struct SmallGain;

impl Passages for SmallGain {
    fn product(&self) -> &'static str {
        "The whole controller is one product w = Kv. Here v lists the measurements, the controller's memory and the \
         references, and w the inputs and the next memory. The plant side keeps the memory between steps, so noise \
         does not build up in a ciphertext. So that small signals keep their precision, each entry of v and w is first \
         divided by a power of two, called its unit. Only integers can be encrypted, so K is scaled by γ₀ once, v by \
         γ₁ at each step, and both are rounded."
    }

    fn argument(&self, draft: &mut Draft) -> &'static str {
        let zames = draft.cite(Work::Zames);
        draft.flow.paragraph(&format!(
            "Rounding and noise add an error to w, which shrinks as γ₁ grows; too large a γ₁ overflows the plaintext \
         range. The loop with the rounded gain passes that error back to v with a gain of at most H, its H∞ norm. By the \
         small-gain theorem {zames} the loop is stable, and nothing overflows, while γ₁ is in the window"
        ));
        draft.flow.keep();
        draft.flow.formula(r"\frac{h_1}{\|v\|}<\gamma_1<\frac{h_2}{\|v\|_\infty}");
        "A run that holds γ₁‖v‖ at a level inside it stays within a distance ε of the original loop's v°, under any \
         references, loads and noise: over every span from step 0, rms‖v − v°‖ ≤ ε·rms‖v°‖."
    }

    fn evidence(&self, draft: &mut Draft) -> String {
        let caption = "How strongly the loop passes an error in w back to v. H is a proved bound on the peak.";
        format!("The floor rests on H{}.", draft.see("error-gain", caption))
    }

    fn matrices(&self, draft: &mut Draft) {
        let design = draft.design;
        let wiring = &design.feedback.wiring;
        let scaled = design.feedback.scaled(design.settings.certificate);
        draft.flow.matrix("C", &wiring.sensing.c);
        let with_units = |labels: Vec<Label>, units: &[f64]| -> Vec<String> {
            let item = |(label, unit): (&Label, &f64)| format!("{}: {}", label.name, power_of_two(unit.log2() as i64));
            labels.iter().zip(units).map(item).collect()
        };
        draft.flow.numbered(
            "The entries of v, with their units s",
            &with_units(draft.project.signal_labels(wiring), &scaled.units.signals),
        );
        draft.flow.numbered(
            "The entries of w, with their units o",
            &with_units(draft.project.result_labels(wiring), &scaled.units.results),
        );
        draft.flow.matrix("K, in the user's units", &design.feedback.gain);
        let Some(quantized) = &design.quantized else { return };
        encoded_gain(draft, quantized);
        augmented_plant(draft);
        if let Some(proof) = quantized.small_gain() {
            draft.flow.paragraph(&format!(
                "H = {} is proved by the bounded-real lemma: with V = ξᵀPξ, the loop ξ(k+1) = Āξ + ℬw obeys \
             V(k+1) − V(k) ≤ H²‖w‖² − ‖v‖². Any routine for the H∞ norm of T will find a value up to 3% lower.",
                entry(proof.peak.gain)
            ));
            optional(draft, "P", "peak_p", &proof.peak.p());
        }
    }
}

/// How 𝒜, ℬ and 𝒞 follow from the matrices that have been listed.
fn augmented_plant(draft: &mut Draft) {
    let wiring = &draft.design.feedback.wiring;
    let sensor = if wiring.measures == Measures::State { "I" } else { "C" };
    let mut text =
        "The loop's state ξ lists x and then any memory. A block for a part that this loop lacks is empty.".to_owned();
    if wiring.sensing.delay > 0 {
        text += &format!(
            " The delay makes the {} of waiting inputs part of x, the oldest first: A then also feeds the oldest to the \
             plant and moves the others up, B puts u last in that queue, and no waiting input is measured.",
            count(wiring.sensing.delay, "step")
        );
    }
    draft.flow.paragraph(&text);
    draft.flow.keep();
    draft.flow.formula(&format!(
        r"\mathcal A=\begin{{bmatrix}}A&0\\0&0\end{{bmatrix}},\qquad\mathcal B=\begin{{bmatrix}}B&0\\0&I\end{{bmatrix}}\mathrm{{diag}}(o),\qquad\mathcal C=\mathrm{{diag}}(s)^{{-1}}\begin{{bmatrix}}{sensor}&0\\0&I\\0&0\end{{bmatrix}}"
    ));
}
