//! The formulas that both certificates have, in the symbols of either.

use super::error_formula;
use super::words::Explanation;
use crate::design::{Design, Quantity, Symbols};
use crate::notation::latex;

pub fn explain(design: &Design, quantity: Quantity) -> Option<Explanation> {
    let symbols = design.symbols();
    let Symbols { signal: v, gain: k, signal_noun, .. } = symbols;
    let (meaning, formula) = match quantity {
        Quantity::Stability => (
            "The server applies the rounded gain, so it is that loop which must be stable.".to_owned(),
            vec![format!(r"\rho({})<1,\qquad \bar {k}=\lceil\gamma_0{k}\rfloor/\gamma_0", symbols.latex.rounded_loop)],
        ),
        Quantity::Gamma0Upper => (
            "Below this γ₀, every entry of the encoded gain fits the plaintext range.".to_owned(),
            vec![format!(r"\gamma_0<\frac{{t-1}}{{2\|{k}\|_{{\max}}}}")],
        ),
        Quantity::ErrorBound => (
            format!("How far a decrypted integer can be from the exact product {}.", symbols.product()),
            error_formula::formula(design.scheme.kind, design.settings.noise, symbols),
        ),
        Quantity::H2 => (
            format!("While γ₁‖{v}‖∞ is below h₂, neither a {signal_noun} nor the noisy product reaches t/2."),
            vec![format!(r"h_2=\frac{{t/2-\bar e}}{{\max(R,1)}}-\frac12,\qquad {}", error_formula::row_sum(k))],
        ),
        Quantity::Margin => (
            format!("Both edges of the window scale as 1/‖{v}‖, so h₁ < h₂ guarantees a safe γ₁ at every step."),
            vec![format!(
                r"\frac{{h_1}}{{\|{v}\|}}<\gamma_1<\frac{{h_2}}{{\|{v}\|_\infty}},\qquad\text{{margin}}=\log_2\frac{{h_2}}{{h_1}}"
            )],
        ),
        _ => return None,
    };
    Some(Explanation::new(quantity, &meaning, &formula, worked(design, quantity).map(|line| vec![line])))
}

fn worked(design: &Design, quantity: Quantity) -> Option<String> {
    let (quantized, bounds) = design.solved()?;
    let t = format!("2^{{{}}}", design.scheme.log2_t);
    Some(match quantity {
        Quantity::Stability => {
            let radius = quantized.radius?;
            let radius = if radius < 10.0 { format!("{radius:.6}") } else { latex(radius) };
            format!(
                r"\gamma_0={}:\qquad\rho({})={radius}",
                latex(quantized.gamma0),
                design.symbols().latex.rounded_loop
            )
        }
        Quantity::Gamma0Upper => {
            let [largest, upper] = [design.largest_gain(), design.gamma0_upper()?].map(latex);
            format!(r"\gamma_0<\frac{{{t}-1}}{{2\cdot{largest}}}={upper}")
        }
        Quantity::ErrorBound => error_formula::worked(&design.scheme, design.settings.noise, quantized, bounds),
        Quantity::H2 => {
            let [error, row_sum, h2] = [bounds.error_bound, quantized.row_sum, bounds.h2].map(latex);
            format!(r"h_2=\frac{{{t}/2-{error}}}{{\max({row_sum},1)}}-\frac12={h2}")
        }
        Quantity::Margin => {
            let [h1, h2] = [bounds.h1?, bounds.h2].map(latex);
            format!(r"\text{{margin}}=\log_2\frac{{{h2}}}{{{h1}}}={:.2}\text{{ bits}}", bounds.margin_bits()?)
        }
        _ => return None,
    })
}
