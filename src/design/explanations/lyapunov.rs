//! The formulas and conditions of the paper's certificate.

use super::words::{Condition, Explainer, Explanation, Quantity, Status};
use crate::design::{Design, Gamma1Rule, Quantized};
use crate::notation::{latex, number, significant};

pub struct Lyapunov;

impl Explainer for Lyapunov {
    fn quantities(&self) -> &'static [Quantity] {
        use Quantity::*;
        &[Stability, Gamma0Lower, Gamma0Upper, ErrorBound, H1, H2, Margin, DecayRate]
    }

    fn notation(&self) -> &'static str {
        "The plant has nₚ states and nᵤ inputs. The subscript c marks a closed loop, A + BF, or with a bar A + BF̄. P \
         and P̄ solve the Lyapunov equations of those two loops, whose weights Q and Q̄ are not those of the LQR, and \
         V = xᵀP̄x. R is the largest row sum of |F̌|. The e with the subscript “worst” is the worst-case bound on the \
         noise. p is the probability that the noise exceeds the statistical bound in one step."
    }

    fn explain(&self, design: &Design, quantity: Quantity) -> Option<Explanation> {
        let (meaning, formula): (_, &[&str]) = match quantity {
            Quantity::Gamma0Lower => (
                "Above this γ₀, rounding cannot destabilise the loop. Smaller values often work too.",
                &[
                    r"\gamma_0>\frac{\sqrt{n_pn_u}}{2h_0}",
                    r"h_0=\frac{\sqrt{\|A_c^\top PB\|^2+\lambda_{\min}(Q)\|B^\top PB\|}-\|A_c^\top PB\|}{\|B^\top PB\|}",
                ],
            ),
            Quantity::H1 => (
                "While γ₁‖x‖ is above h₁, the loop's decay outweighs rounding and noise, so V falls.",
                &[
                    r"h_1=\frac{b+\sqrt{b^2+\lambda c}}{\lambda},\qquad\lambda=\lambda_{\min}(\bar Q),\quad D_x=\frac{\sqrt{n_p}}2,\quad D_u=\frac{\sqrt{n_u}\,\bar e}{\gamma_0}",
                    r"b=D_x\|\bar A_c^\top\bar PB\bar F\|+D_u\|\bar A_c^\top\bar PB\|",
                    r"c=D_x^2\|\bar F^\top B^\top\bar PB\bar F\|+D_u^2\|B^\top\bar PB\|+2D_xD_u\|B^\top\bar PB\bar F\|",
                ],
            ),
            Quantity::DecayRate => (
                "With γ₁‖x‖ held at g, here the middle of the window, V shrinks at least this fast.",
                &[
                    r"\frac{V(k+1)}{V(k)}\le1-\frac{\mu}{\lambda_{\max}(\bar P)},\qquad\mu=\lambda-\frac{2b}g-\frac c{g^2}",
                ],
            ),
            _ => return None,
        };
        Some(Explanation::new(quantity, meaning, formula, worked(design, quantity)))
    }

    fn unproved(&self, quantized: &Quantized) -> Condition {
        let numbers = match quantized.decay() {
            Some(decay) => format!(
                "its residual may be {} against λ = {}; rescale the states or speed up the slowest pole",
                significant(decay.uncertainty * decay.lyapunov.scale, 2),
                number(decay.lambda * decay.lyapunov.scale)
            ),
            None => "its equation has no solution in double precision; rescale the states".to_owned(),
        };
        Condition::new(Status::Unknown, "P̄ is too inexact to certify", &numbers, Quantity::H1)
    }
}

fn worked(design: &Design, quantity: Quantity) -> Option<Vec<String>> {
    let (quantized, bounds) = design.solved()?;
    let (inputs, states) = quantized.gain.shape();
    let quadratic = quantized.quadratic(bounds.error_bound);
    let scale = design.feedback.q_bar.scale();
    let at_scale = |value: f64| latex(value * scale);
    let [lambda, b, c] = quadratic.map(|q| [q.lambda, q.b, q.root_of_c.powi(2)].map(at_scale)).unwrap_or_default();
    Some(match quantity {
        Quantity::Gamma0Lower => {
            let [h0, lower] = [design.feedback.h0?, design.gamma0_lower()?].map(latex);
            vec![format!(r"\gamma_0>\frac{{\sqrt{{{states}\cdot{inputs}}}}}{{2\cdot{h0}}}={lower}")]
        }
        Quantity::H1 => {
            let h1 = latex(bounds.h1?);
            let sizes = quantized.error_sizes(bounds.error_bound);
            vec![
                format!(r"D_x={},\quad D_u={},\quad b={b},\quad c={c}", latex(sizes.state), latex(sizes.input)),
                format!(r"h_1=\frac{{{b}+\sqrt{{({b})^2+{lambda}\cdot{c}}}}}{{{lambda}}}={h1}"),
            ]
        }
        Quantity::DecayRate => {
            let rule = Gamma1Rule::MIDDLE;
            let level = rule.level(design)?;
            let rate = rule.certified_rate(design)?;
            let g = latex(level);
            let fall = at_scale(quadratic?.fall(level));
            let largest = at_scale(quantized.decay()?.lyapunov.largest);
            vec![format!(r"g={g}:\qquad\frac{{V(k+1)}}{{V(k)}}\le1-\frac{{{fall}}}{{{largest}}}={rate:.6}")]
        }
        _ => return None,
    })
}
