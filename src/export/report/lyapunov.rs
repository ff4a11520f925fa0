//! What the report says under the paper's certificate.

use super::citations::Work;
use super::draft::Draft;
use super::passages::{Passages, encoded_gain, optional};
use crate::control::Matrix;

pub struct Lyapunov;

impl Passages for Lyapunov {
    fn product(&self) -> &'static str {
        "Only integers can be encrypted, so the gain is scaled by γ₀ once, the state by γ₁ at each step, and both are \
         rounded."
    }

    fn argument(&self, draft: &mut Draft) -> &'static str {
        let source = draft.cite(Work::ParkKogiso);
        let earlier = draft.cite(Work::TeranishiShimadaKogiso);
        draft.flow.paragraph(&format!(
            "A large γ₁ makes rounding and noise small beside the state, but too large a one overflows the plaintext \
         range. The certificate of {source} extends the proof of {earlier} to cover encryption noise. It uses the \
         Lyapunov function V = xᵀP̄x of the loop with the rounded gain. V falls at each step, and nothing overflows, \
         while γ₁ is in the window"
        ));
        draft.flow.keep();
        draft.flow.formula(r"\frac{h_1}{\|x\|}<\gamma_1<\frac{h_2}{\|x\|_\infty}");
        "The state then converges to zero."
    }

    fn evidence(&self, draft: &mut Draft) -> String {
        let caption = "The largest pole of the rounded loop against γ₀. The upright line is this design's γ₀.";
        format!("Stability is tested on the rounded gain itself{}.", draft.see("stability", caption))
    }

    fn matrices(&self, draft: &mut Draft) {
        let feedback = &draft.design.feedback;
        let quantizer = &draft.project.quantizer;
        let identity = Matrix::identity(feedback.order(), feedback.order());
        draft.flow.matrix("F", &feedback.gain);
        draft.flow.formula(r"A_c^\top PA_c-P=-Q,\qquad\bar A_c^\top\bar P\bar A_c-\bar P=-\bar Q");
        draft.flow.matrix("Q", quantizer.q.as_deref().unwrap_or(&identity));
        if let Some(lyapunov) = &feedback.lyapunov {
            optional(draft, "P", "p", &lyapunov.p());
        }
        let Some(quantized) = &draft.design.quantized else { return };
        encoded_gain(draft, quantized);
        draft.flow.matrix("Q̄", quantizer.q_bar.as_deref().unwrap_or(&identity));
        if let Some(decay) = quantized.decay() {
            draft.flow.matrix("P̄", &decay.lyapunov.p());
        }
    }
}
