//! ē as a formula, and as that formula with a design's numbers put in, for each scheme.

use crate::design::{Bounds, NoiseBound, Quantized};
use crate::lwe::{Scheme, SchemeKind};
use crate::notation::latex;

pub fn formula(kind: SchemeKind, noise: NoiseBound) -> Vec<&'static str> {
    const BLOCK_SUMS: &str =
        r"S_1=\textstyle\sum|\check F_{ij}|,\quad S_2=\sum\check F_{ij}^2\quad\text{over one block, at their largest}";
    match (kind, noise) {
        (SchemeKind::Lwe, NoiseBound::WorstCase) => {
            vec![
                r"\bar e=\left\lceil\frac tq\,n_p\,\kappa\sigma\left(\|\check F\|_{\max}+(n+1)\,d\,\nu\right)\right\rfloor",
            ]
        }
        (SchemeKind::Lwe, NoiseBound::Statistical { .. }) => vec![
            r"\bar e=\left\lceil\frac tq\min\left\{e_{\text{worst}},\;\kappa\sigma\left(R+\frac{n_pd\nu}2\right)+z\sigma\frac\nu2\sqrt{n_pnd}\right\}\right\rfloor",
            r"z=\sqrt{2\ln(2n_u/p)},\qquad R=\max_i\textstyle\sum_j|\check F_{ij}|",
        ],
        (SchemeKind::Ring, NoiseBound::WorstCase) => vec![
            r"\bar e=\left\lceil\frac tq\,\kappa\sigma\left(S_1+N\,d\,\nu\right)\right\rfloor",
            r"S_1=\textstyle\sum|\check F_{ij}|\quad\text{over one block, at its largest}",
        ],
        (SchemeKind::Ring, NoiseBound::Statistical { .. }) => vec![
            r"\bar e=\left\lceil\frac tq\min\left\{e_{\text{worst}},\;\kappa\sigma\frac{n_pd\nu}2+z\sigma\sqrt{S_2+\frac{Nd\nu^2}2}\right\}\right\rfloor",
            r"e_{\text{worst}}=\kappa\sigma\left(S_1+N\,d\,\nu\right),\qquad z=\sqrt{2\ln(2n_u/p)}",
            BLOCK_SUMS,
        ],
    }
}

pub fn worked(scheme: &Scheme, noise: NoiseBound, quantized: &Quantized, bounds: &Bounds) -> String {
    let shape = quantized.sizes.shape();
    let signals = shape.signals;
    let n = scheme.n;
    let d = scheme.digits();
    let [kappa, sigma] = [scheme.kappa, scheme.sigma].map(latex);
    let base = if scheme.log2_base > 10 { format!("2^{{{}}}", scheme.log2_base) } else { latex(scheme.base()) };
    let worst = latex(NoiseBound::WorstCase.noise_bound(scheme, quantized));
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
