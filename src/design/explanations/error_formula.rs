//! ē as a formula, and as that formula with a design's numbers put in, for each scheme.

use crate::design::{Bounds, NoiseBound, Quantized, Symbols};
use crate::lwe::{Scheme, SchemeKind};
use crate::notation::latex;

/// The definition of R, for the gain with this letter.
pub(super) fn row_sum(k: &str) -> String {
    format!(r"R=\max_i\textstyle\sum_j|\check {k}_{{ij}}|")
}

pub(super) fn formula(kind: SchemeKind, noise: NoiseBound, symbols: Symbols) -> Vec<String> {
    let k = symbols.gain;
    let signals = symbols.latex.signal_count;
    let rounded = |size: &str| format!(r"\bar e=\left\lceil\frac tq{size}\right\rfloor");
    let smaller = |likely: String| rounded(&format!(r"\min\left\{{e_{{\text{{worst}}}},\;{likely}\right\}}"));
    let deviations = format!(r"z=\sqrt{{2\ln(2{}/p)}}", symbols.latex.result_count);
    let ring_worst = r"\kappa\sigma\left(S_1+N\,d\,\nu\right)";
    let block_sum = format!(r"S_1=\textstyle\sum|\check {k}_{{ij}}|");
    match (kind, noise) {
        (SchemeKind::Lwe, NoiseBound::WorstCase) => {
            vec![rounded(&format!(r"\,{signals}\,\kappa\sigma\left(\|\check {k}\|_{{\max}}+(n+1)\,d\,\nu\right)"))]
        }
        (SchemeKind::Lwe, NoiseBound::Statistical { .. }) => vec![
            smaller(format!(
                r"\kappa\sigma\left(R+\frac{{{signals}d\nu}}2\right)+z\sigma\frac\nu2\sqrt{{{signals}nd}}"
            )),
            format!(r"{deviations},\qquad {}", row_sum(k)),
        ],
        (SchemeKind::Ring, NoiseBound::WorstCase) => {
            vec![rounded(&format!(r"\,{ring_worst}")), block_sum + r"\quad\text{over one block, at its largest}"]
        }
        (SchemeKind::Ring, NoiseBound::Statistical { .. }) => vec![
            smaller(format!(r"\kappa\sigma\frac{{{signals}d\nu}}2+z\sigma\sqrt{{S_2+\frac{{Nd\nu^2}}2}}")),
            format!(r"e_{{\text{{worst}}}}={ring_worst},\qquad {deviations}"),
            format!(r"{block_sum},\quad S_2=\sum\check {k}_{{ij}}^2\quad\text{{over one block, at their largest}}"),
        ],
    }
}

pub(super) fn worked(scheme: &Scheme, noise: NoiseBound, quantized: &Quantized, bounds: &Bounds) -> String {
    let shape = quantized.sizes.shape();
    let signals = shape.signals;
    let n = scheme.n;
    let d = scheme.digits();
    let [kappa, sigma] = [scheme.kappa, scheme.sigma].map(latex);
    let base = if scheme.log2_base > 10 { format!("2^{{{}}}", scheme.log2_base) } else { latex(scheme.base()) };
    let worst = latex(NoiseBound::WorstCase.noise_bound(scheme, &quantized.sizes));
    let smaller = |likely: String| format!(r"\min\left\{{{worst},\;{likely}\right\}}");
    let certain_digits = format!(r"\frac{{{signals}\cdot{d}\cdot{base}}}2");
    let blocks = scheme.packing(shape).map(|packing| quantized.sizes.of_blocks(packing.rows_per_block()));
    let size = match (blocks, noise.deviations(shape.results).map(latex)) {
        (None, None) => {
            let largest = latex(quantized.largest_entry);
            format!(r"\cdot{signals}\cdot{kappa}\cdot{sigma}\,({largest}+{}\cdot{d}\cdot{base})", n + 1)
        }
        (None, Some(z)) => {
            let row_sum = latex(quantized.row_sum);
            let likely = format!(r"{z}\cdot{sigma}\cdot\frac{{{base}}}2\sqrt{{{signals}\cdot{n}\cdot{d}}}");
            smaller(format!(r"{kappa}\cdot{sigma}\left({row_sum}+{certain_digits}\right)+{likely}"))
        }
        (Some(blocks), None) => format!(r"\cdot{kappa}\cdot{sigma}\,({}+{n}\cdot{d}\cdot{base})", latex(blocks.sum)),
        (Some(blocks), Some(z)) => {
            let variance = format!(r"{}+\frac{{{n}\cdot{d}\cdot({base})^2}}2", latex(blocks.squares));
            smaller(format!(r"{kappa}\cdot{sigma}\cdot{certain_digits}+{z}\cdot{sigma}\sqrt{{{variance}}}"))
        }
    };
    let bound = if bounds.error_bound < 1e12 { bounds.error_bound.to_string() } else { latex(bounds.error_bound) };
    format!(r"\bar e=\left\lceil\frac{{2^{{{}}}}}{{2^{{{}}}}}{size}\right\rfloor={bound}", scheme.log2_t, scheme.log2_q)
}
