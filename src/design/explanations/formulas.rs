//! Each bound as a formula, and as that formula with a design's numbers put in.

use super::error_formula;
use crate::design::{Certificate, Design, Gamma1Rule, Settings};
use crate::notation::latex;

/// What the formulas of the paper's certificate take as known.
const SYMBOLS: &str = "The plant has nₚ states and nᵤ inputs. The subscript c marks a closed loop, A + BF, or \
    with a bar A + BF̄. P and P̄ solve the Lyapunov equations of those two loops, whose weights Q and Q̄ are not those \
    of the LQR, and V = xᵀP̄x. Here R is the largest row sum of |F̌|, p the failure probability, and the e marked “worst” \
    the noise bound that always holds.";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    Stability,
    Gamma0Lower,
    Gamma0Upper,
    ErrorBound,
    H1,
    H2,
    Margin,
    DecayRate,
    Units,
    PeakGain,
    Distance,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Explanation {
    pub title: &'static str,
    pub meaning: &'static str,
    /// Lines of LaTeX: the definition.
    pub formula: Vec<String>,
    /// Lines of LaTeX: the definition worked through. Empty where the bound has no value.
    pub worked: Vec<String>,
}

impl Certificate {
    /// The bounds that it rests on, in the order in which they are worked out.
    pub fn quantities(self) -> &'static [Quantity] {
        use Quantity::*;
        match self {
            Self::Lyapunov => &[Stability, Gamma0Lower, Gamma0Upper, ErrorBound, H1, H2, Margin, DecayRate],
            Self::SmallGain => &[Units, Stability, Gamma0Upper, PeakGain, ErrorBound, H1, H2, Margin, Distance],
        }
    }

    /// What its formulas take as known.
    pub fn symbols(self) -> &'static str {
        match self {
            Self::Lyapunov => SYMBOLS,
            Self::SmallGain => super::small_gain_formulas::SYMBOLS,
        }
    }
}

impl Quantity {
    pub fn title(self) -> &'static str {
        match self {
            Self::Stability => "Stability",
            Self::Gamma0Lower => "Sufficient γ₀",
            Self::Gamma0Upper => "Largest γ₀",
            Self::ErrorBound => "Error bound ē",
            Self::H1 => "Floor h₁",
            Self::H2 => "Ceiling h₂",
            Self::Margin => "Margin",
            Self::DecayRate => "Decay rate",
            Self::Units => "Units",
            Self::PeakGain => "Peak gain H",
            Self::Distance => "Distance ε",
        }
    }

    pub(super) fn meaning(self) -> &'static str {
        match self {
            Self::Stability => "The server applies the rounded gain, so it is that loop which must be stable.",
            Self::Gamma0Lower => "Above this γ₀, rounding cannot destabilise the loop. Smaller values often work too.",
            Self::Gamma0Upper => "Below this γ₀, every entry of the encoded gain fits the plaintext space.",
            Self::ErrorBound => "How far a decrypted integer can be from the exact product F̌x̌.",
            Self::H1 => "While γ₁‖x‖ is above h₁, the loop's decay outweighs rounding and noise, so V falls.",
            Self::H2 => "While γ₁‖x‖∞ is below h₂, neither the state nor the noisy product reaches t/2.",
            Self::Margin => "Both edges scale with the state, so one comparison opens the window for every state.",
            Self::DecayRate => "With γ₁‖x‖ held at g, here the middle of the window, V shrinks at least this fast.",
            Self::Units => {
                "Each signal is scaled by a power of two, so that none is lost in rounding beside the others."
            }
            Self::PeakGain => "The most that the loop magnifies an error in w on its way back to v, at any frequency.",
            Self::Distance => {
                "With γ₁‖v‖ held at g, here the middle of the window, the run stays this near the original loop."
            }
        }
    }

    pub fn formula(self, settings: &Settings) -> Vec<&'static str> {
        match self {
            Self::Stability => vec![r"\rho(A+B\bar F)<1,\qquad \bar F=\lceil\gamma_0F\rfloor/\gamma_0"],
            Self::Gamma0Lower => vec![
                r"\gamma_0>\frac{\sqrt{n_pn_u}}{2h_0}",
                r"h_0=\frac{\sqrt{\|A_c^\top PB\|^2+\lambda_{\min}(Q)\|B^\top PB\|}-\|A_c^\top PB\|}{\|B^\top PB\|}",
            ],
            Self::Gamma0Upper => vec![r"\gamma_0<\frac{t-1}{2\|F\|_{\max}}"],
            Self::ErrorBound => error_formula::formula(settings.parameters.kind, settings.noise),
            Self::H1 => vec![
                r"h_1=\frac{b+\sqrt{b^2+\lambda c}}{\lambda},\qquad\lambda=\lambda_{\min}(\bar Q),\quad D_x=\frac{\sqrt{n_p}}2,\quad D_u=\frac{\sqrt{n_u}\,\bar e}{\gamma_0}",
                r"b=D_x\|\bar A_c^\top\bar PB\bar F\|+D_u\|\bar A_c^\top\bar PB\|",
                r"c=D_x^2\|\bar F^\top B^\top\bar PB\bar F\|+D_u^2\|B^\top\bar PB\|+2D_xD_u\|B^\top\bar PB\bar F\|",
            ],
            Self::H2 => {
                vec![r"h_2=\frac{t/2-\bar e}{\max(R,1)}-\frac12,\qquad R=\max_i\textstyle\sum_j|\check F_{ij}|"]
            }
            Self::Margin => {
                vec![r"\frac{h_1}{\|x\|}<\gamma_1<\frac{h_2}{\|x\|_\infty},\qquad\text{margin}=\log_2\frac{h_2}{h_1}"]
            }
            Self::DecayRate => vec![
                r"\frac{V(k+1)}{V(k)}\le1-\frac{\mu}{\lambda_{\max}(\bar P)},\qquad\mu=\lambda-\frac{2b}g-\frac c{g^2}",
            ],
            Self::Units => vec![r"v_j\to v_j/s_j,\qquad w_i\to w_i/o_i,\qquad K_{ij}\to K_{ij}\,s_j/o_i"],
            Self::PeakGain => vec![
                r"H\ge\max_{|z|=1}\|T(z)\|,\qquad T(z)=\mathcal C\,(zI-\bar A)^{-1}\mathcal B",
                r"\eta=H\,\|\bar K-K\|",
            ],
            Self::Distance => vec![
                r"\mathrm{rms}\,\|v-v^\circ\|\le\varepsilon\cdot\mathrm{rms}\,\|v^\circ\|,\qquad\varepsilon=\frac{h_1/g+\eta}{1-h_1/g}",
            ],
        }
    }
}

impl Design {
    pub fn explain(&self, quantity: Quantity) -> Explanation {
        if self.settings.certificate == Certificate::SmallGain {
            return self.explain_small_gain(quantity);
        }
        Explanation {
            title: quantity.title(),
            meaning: quantity.meaning(),
            formula: quantity.formula(&self.settings).into_iter().map(String::from).collect(),
            worked: self.work(quantity).unwrap_or_default(),
        }
    }

    /// The lines of the paper's certificate. Those of ē, h₂ and the margin serve the other too.
    pub fn work(&self, quantity: Quantity) -> Option<Vec<String>> {
        let (quantized, bounds) = self.solved()?;
        let scheme = &self.scheme;
        let (inputs, states) = quantized.gain.shape();
        let t = format!("2^{{{}}}", scheme.log2_t);
        let error = latex(bounds.error_bound);
        let row_sum = latex(quantized.row_sum);
        let quadratic = quantized.quadratic(bounds.error_bound);
        let scale = self.feedback.q_bar.scale();
        let at_scale = |value: f64| latex(value * scale);
        let [lambda, b, c] = quadratic.map(|q| [q.lambda, q.b, q.root_of_c.powi(2)].map(at_scale)).unwrap_or_default();
        Some(match quantity {
            Quantity::Stability => {
                let gamma0 = latex(quantized.gamma0);
                let radius = quantized.radius?;
                let radius = if radius < 10.0 { format!("{radius:.6}") } else { latex(radius) };
                vec![format!(r"\gamma_0={gamma0}:\qquad\rho(A+B\bar F)={radius}")]
            }
            Quantity::Gamma0Lower => {
                let [h0, lower] = [self.feedback.h0?, self.gamma0_lower()?].map(latex);
                vec![format!(r"\gamma_0>\frac{{\sqrt{{{states}\cdot{inputs}}}}}{{2\cdot{h0}}}={lower}")]
            }
            Quantity::Gamma0Upper => {
                let [largest, upper] = [self.largest_gain(), self.gamma0_upper()?].map(latex);
                vec![format!(r"\gamma_0<\frac{{{t}-1}}{{2\cdot{largest}}}={upper}")]
            }
            Quantity::ErrorBound => vec![error_formula::worked(scheme, self.settings.noise, quantized, bounds)],
            Quantity::H1 => {
                let h1 = latex(bounds.h1?);
                let sizes = quantized.error_sizes(bounds.error_bound);
                vec![
                    format!(r"D_x={},\quad D_u={},\quad b={b},\quad c={c}", latex(sizes.state), latex(sizes.input)),
                    format!(r"h_1=\frac{{{b}+\sqrt{{({b})^2+{lambda}\cdot{c}}}}}{{{lambda}}}={h1}"),
                ]
            }
            Quantity::H2 => {
                vec![format!(r"h_2=\frac{{{t}/2-{error}}}{{\max({row_sum},1)}}-\frac12={}", latex(bounds.h2))]
            }
            Quantity::Margin => {
                let [h1, h2] = [bounds.h1?, bounds.h2].map(latex);
                let margin = bounds.margin_bits()?;
                vec![format!(r"\text{{margin}}=\log_2\frac{{{h2}}}{{{h1}}}={margin:.2}\text{{ bits}}")]
            }
            Quantity::DecayRate => {
                let rule = Gamma1Rule::MIDDLE;
                let level = rule.level(self)?;
                let rate = rule.certified_rate(self)?;
                let g = latex(level);
                let fall = at_scale(quadratic?.fall(level));
                let largest = at_scale(quantized.decay()?.lyapunov.largest);
                vec![format!(r"g={g}:\qquad\frac{{V(k+1)}}{{V(k)}}\le1-\frac{{{fall}}}{{{largest}}}={rate:.6}")]
            }
            Quantity::Units | Quantity::PeakGain | Quantity::Distance => return None,
        })
    }
}
