//! How the loop is encrypted, and how it is judged.

use super::citations::Work;
use super::draft::Draft;
use super::passages::Passages;
use crate::design::Symbols;
use crate::lwe::KeyMode;
use crate::notation::count;

pub fn write(draft: &mut Draft, passages: &dyn Passages) {
    draft.flow.section("Method");
    product(draft, passages.product());
    cipher(draft);
    draft.flow.subheading("The certificate");
    let promise = passages.argument(draft);
    verdict(draft, promise);
}

fn product(draft: &mut Draft, scaling: &str) {
    let origin = draft.cite(Work::KogisoFujita);
    let Symbols { gain: k, signal: v, result: w, .. } = draft.design.symbols();
    draft.flow.subheading("One encrypted product");
    draft.flow.paragraph(&format!(
        "In encrypted control {origin} the plant side, which is the sensor and the actuator, holds a secret key. The \
         server holds the gain only as ciphertexts. {scaling} The decrypted product carries the cipher's noise e, \
         which is at most ē in each entry:"
    ));
    draft.flow.keep();
    draft.flow.formula(&format!(
        r"\check {k}=\lceil\gamma_0{k}\rfloor,\qquad\check {v}=\lceil\gamma_1{v}\rfloor,\qquad\check {w}=\check {k}\check {v}+e,\qquad {w}=\frac{{\check {w}}}{{\gamma_0\gamma_1}}"
    ));
}

fn cipher(draft: &mut Draft) {
    let regev = draft.cite(Work::Regev);
    draft.flow.subheading("The cipher");
    draft.flow.paragraph(&format!(
        "Learning with errors {regev} is the problem of finding a secret from linear equations modulo q to which a \
         little noise has been added. An integer m modulo t is encrypted under the key sk, of length n, as a \
         uniformly random a and a body b. The noise ϵ is a discrete Gaussian of width σ, cut off at κσ:"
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

fn verdict(draft: &mut Draft, promise: &str) {
    draft.flow.paragraph(&format!(
        "{promise} Both edges scale with the signals, so a safe γ₁ exists at every step exactly when h₁ < h₂. The \
         design is called reliable when h₁ < h₂, the rounded loop is stable, and the encoded gain fits the plaintext \
         range. Its margin is \
         log₂(h₂/h₁) bits. The rule Window p holds γ₁ at the share p of the way up the window, on a logarithmic scale. \
         Appendix A works out ē, h₁ and h₂."
    ));
}
