//! How the loop is encrypted, and how it is judged.

use super::citations::Work;
use super::draft::Draft;
use crate::lwe::KeyMode;
use crate::notation::count;

pub fn write(draft: &mut Draft) {
    draft.flow.section("Method");
    product(draft);
    cipher(draft);
    draft.flow.subheading("The certificate");
    if draft.is_lyapunov() {
        lyapunov(draft);
    } else {
        small_gain(draft);
    }
}

fn product(draft: &mut Draft) {
    let origin = draft.cite(Work::KogisoFujita);
    draft.flow.subheading("One encrypted product");
    let roles = format!(
        "In encrypted control {origin} the plant side, which is the sensor and the actuator, holds a secret key. The \
         server holds the gain only as ciphertexts."
    );
    if draft.is_lyapunov() {
        draft.flow.paragraph(&format!(
            "{roles} Only integers can be encrypted, so the gain is scaled by γ₀ once, the state by γ₁ at each step, and \
             both are rounded. The decrypted product ǔ carries the cipher's noise e, which is at most ē in each entry:"
        ));
        draft.flow.keep();
        draft.flow.formula(
            r"\check F=\lceil\gamma_0F\rfloor,\qquad\check x=\lceil\gamma_1x\rfloor,\qquad\check u=\check F\check x+e,\qquad u=\frac{\check u}{\gamma_0\gamma_1}",
        );
        return;
    }
    draft.flow.paragraph(&format!(
        "{roles} The whole controller is one product w = Kv. Here v lists the measurements, the controller's memory and \
         the references, and w the inputs and the next memory. The plant side keeps the memory between steps, so noise \
         does not build up in a ciphertext. Each entry of v and w is first put in a unit of its own, a power of two."
    ));
    draft.flow.paragraph(
        "Only integers can be encrypted, so K is scaled by γ₀ once, v by γ₁ at each step, and both are rounded. The \
         decrypted product carries the cipher's noise e, which is at most ē in each entry:",
    );
    draft.flow.keep();
    draft.flow.formula(
        r"\check K=\lceil\gamma_0K\rfloor,\qquad\check v=\lceil\gamma_1v\rfloor,\qquad\check w=\check K\check v+e,\qquad w=\frac{\check w}{\gamma_0\gamma_1}",
    );
}

fn cipher(draft: &mut Draft) {
    let regev = draft.cite(Work::Regev);
    draft.flow.subheading("The cipher");
    draft.flow.paragraph(&format!(
        "Learning with errors {regev} is the problem of finding a secret from linear equations modulo q to which a \
         little noise has been added. An integer m modulo t is encrypted under the key sk, of length n, as a uniform \
         mask a and a body b. The noise ϵ is a discrete Gaussian of width σ, cut off at κσ:"
    ));
    draft.flow.keep();
    draft.flow.formula(r"b=-\mathsf{sk}\cdot a+\tfrac qt\,m+\epsilon\pmod q");

    let gsw = draft.cite(Work::GentrySahaiWaters);
    let mut text = format!(
        "The gain is encrypted after Gentry, Sahai and Waters {gsw}. The server cuts each ciphertext into d digits of \
         base ν, and multiplies those by the encrypted gain; small digits keep the noise small."
    );
    let source = draft.cite(Work::ParkKogiso);
    text += &match draft.project.encryption.keys {
        KeyMode::Static => " One key serves the whole run.".to_owned(),
        KeyMode::Update => format!(
            " As in {source}, both sides shift the key at each step, and the server updates the encrypted gain to match."
        ),
        KeyMode::Translate => format!(
            " As in {source}, both sides shift the key at each step. Unlike there, the gain stays under the first key: \
             the server takes the shifts off each request, and puts them back on its reply."
        ),
    };
    draft.flow.paragraph(&text);

    if let Some(packing) = draft.design.scheme.packing(draft.design.shape()) {
        let ring = draft.cite(Work::RingLwe);
        draft.flow.paragraph(&format!(
            "This design uses the ring form of both {ring}. The key, a and b are polynomials of N = n coefficients, multiplied \
             modulo Xⁿ + 1. The signals are the first coefficients of one message. The gain fills {}, with each row \
             written backwards, so that one coefficient of the product is one result. The server returns only those \
             coefficients of b.",
            count(packing.blocks(), "block")
        ));
    }
}

fn lyapunov(draft: &mut Draft) {
    let source = draft.cite(Work::ParkKogiso);
    let earlier = draft.cite(Work::TeranishiShimadaKogiso);
    draft.flow.paragraph(&format!(
        "A large γ₁ makes rounding and noise small beside the state, but too large a one overflows the plaintext space. \
         The certificate of {source}, which adds the noise to that of {earlier}, takes V = xᵀP̄x from the Lyapunov \
         equation of the loop with the rounded gain. V falls at each step, and nothing overflows, while γ₁ is in the window"
    ));
    draft.flow.keep();
    draft.flow.formula(r"\frac{h_1}{\|x\|}<\gamma_1<\frac{h_2}{\|x\|_\infty}");
    verdict(draft, "The state then converges to zero.");
}

fn small_gain(draft: &mut Draft) {
    let zames = draft.cite(Work::Zames);
    draft.flow.paragraph(&format!(
        "Rounding and noise add an error to w, which shrinks as γ₁ grows; too large a γ₁ overflows the plaintext space. \
         The loop with the rounded gain passes that error back to v with a gain of at most H, its H∞ norm. By the \
         small-gain theorem {zames} the loop is stable, and nothing overflows, while γ₁ is in the window"
    ));
    draft.flow.keep();
    draft.flow.formula(r"\frac{h_1}{\|v\|}<\gamma_1<\frac{h_2}{\|v\|_\infty}");
    verdict(
        draft,
        "A run that holds γ₁‖v‖ at a level inside it stays within a distance ε of the original loop's v°, under any \
         references, loads and noise: over every span from step 0, rms‖v − v°‖ ≤ ε·rms‖v°‖.",
    );
}

fn verdict(draft: &mut Draft, promise: &str) {
    draft.flow.paragraph(&format!(
        "{promise} Both edges scale with the signals, so the window is open at every step exactly when h₁ < h₂. The \
         design is called reliable when it is, the rounded loop is stable, and the encoded gain fits. Its margin is \
         log₂(h₂/h₁) bits. The rule Window p holds γ₁ at the share p of the way up the window, on a logarithmic scale. \
         Appendix A works out ē, h₁ and h₂."
    ));
}
