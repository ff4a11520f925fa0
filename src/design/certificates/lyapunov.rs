//! The paper's certificate: how V = xᵀP̄x falls, and how strongly each error works against that.
//!
//! Every product here is taken on matrices of size one, and their scales are put back at the end. The square of a very
//! small weight or plant would otherwise vanish, and h₁ with it.

use super::description::{Description, LatexSymbols, Symbols};
use crate::control::{Lyapunov, Matrix, Plant, Weight, normalised, solve_lyapunov, spectral_norm};

pub const DESCRIPTION: Description = Description {
    name: "Lyapunov",
    title: "Lyapunov",
    summary: "The paper's certificate: a Lyapunov function falls at each step. It needs the whole state measured, with \
              no memory, reference or delay, and it depends on the units of the states.",
    assumptions: "The plant follows the model, the whole state is measured, nothing disturbs it, the input does not \
                  saturate, and γ₁ stays in its window.",
    advice: "Scale the states to similar sizes, speed up the slowest closed-loop pole, or sample less often: each \
             shrinks P̄, and h₁ with it.",
    needs_plain_loop: true,
    covers_disturbances: false,
    symbols: Symbols {
        signal: "x",
        result: "u",
        gain: "F",
        encoded: "x̌",
        decrypted: "ǔ",
        encoded_gain: "F̌",
        request: "cₓ",
        reply: "cᵤ",
        rounding_error: "Rounding error δₓ",
        encryption_error: "Encryption error δᵤ",
        radius: "ρ(A + BF)",
        rounded_radius: "ρ(A + BF̄)",
        signal_noun: "state",
        result_noun: "input",
        latex: LatexSymbols {
            request: "c_x",
            reply: "c_u",
            signal_count: "n_p",
            result_count: "n_u",
            rounded_loop: r"A+B\bar F",
        },
    },
};

/// The share of λ that P̄'s residual may take before the certificate is no longer trusted.
const LARGEST_UNCERTAINTY: f64 = 1e-3;

/// All of these are for Q̄ divided by `lyapunov.scale`.
#[derive(Clone, Debug)]
pub struct Decay {
    /// The solution P̄ of the rounded loop's Lyapunov equation.
    pub lyapunov: Lyapunov,
    /// The smallest eigenvalue λ of Q̄.
    pub lambda: f64,
    /// How much of λ may be lost to P̄'s residual and to the rounding in computing it.
    pub uncertainty: f64,
    /// How strongly an error in the state works against the decay: ‖Ā_cᵀP̄BF̄‖.
    pub state_cross: f64,
    /// The same for an error in the input: ‖Ā_cᵀP̄B‖.
    pub input_cross: f64,
    /// The most that a unit error in the state adds to √V: √‖F̄ᵀBᵀP̄BF̄‖.
    state_root: f64,
    /// The same for a unit error in the input: √‖BᵀP̄B‖.
    input_root: f64,
    /// ‖BᵀP̄BF̄‖ over the product of those two roots, from 0 to 1.
    alignment: f64,
}

/// The largest ‖δ_x‖ and ‖δ_u‖ at γ₁ = 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ErrorSizes {
    /// From rounding the state, D_x.
    pub state: f64,
    /// From the encryption noise, D_u.
    pub input: f64,
}

/// With g = γ₁‖x‖, V(k+1) − V(k) ≤ −(λ − 2b/g − c/g²)‖x‖².
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quadratic {
    pub lambda: f64,
    pub b: f64,
    /// The square root of c, which stays in range where c would not.
    pub root_of_c: f64,
}

impl Quadratic {
    /// h₁: the g above which V falls.
    pub fn root(&self) -> f64 {
        (self.b + self.b.hypot(self.lambda.sqrt() * self.root_of_c)) / self.lambda
    }

    /// The least by which V falls in a step, as a multiple μ of ‖x‖².
    pub fn fall(&self, g: f64) -> f64 {
        self.lambda - 2.0 * self.b / g - (self.root_of_c / g).powi(2)
    }
}

impl Decay {
    /// For the rounded gain F̄, whose closed loop Ā_c must be Schur.
    pub fn new(plant: &Plant, gain: &Matrix, q_bar: &Weight) -> Option<Self> {
        let closed = plant.closed_loop(gain);
        let lyapunov = solve_lyapunov(&closed, q_bar)?;
        let p = &lyapunov.shape;
        let form = |left: &Matrix, right: &Matrix| spectral_norm(&(left.transpose() * p * right));

        // An error in the input reaches the next state through B, and one in the state through BF̄.
        let (input_path, input_scale) = normalised(&plant.b);
        let (state_path, state_scale) = normalised(&(&plant.b * gain));
        let input_root = form(&input_path, &input_path).sqrt();
        let state_root = form(&state_path, &state_path).sqrt();
        let both = input_root * state_root;

        // The computed residual is itself rounded, as is Ā_c. This is the usual entrywise bound on both.
        let sizes = plant.a.abs() + plant.b.abs() * gain.abs();
        let terms = sizes.transpose() * p.abs() * closed.abs() + p.abs() + q_bar.shape().abs();
        let rounding = (plant.states() + plant.inputs() + 4) as f64 * f64::EPSILON * spectral_norm(&terms);
        Some(Self {
            lambda: q_bar.smallest(),
            uncertainty: lyapunov.residual + rounding,
            state_cross: form(&closed, &state_path) * state_scale,
            input_cross: form(&closed, &input_path) * input_scale,
            state_root: state_root * state_scale,
            input_root: input_root * input_scale,
            alignment: if both > 0.0 { form(&input_path, &state_path) / both } else { 0.0 },
            lyapunov,
        })
    }

    /// Whether P̄ is exact enough to prove anything.
    pub(super) fn is_trusted(&self) -> bool {
        self.uncertainty <= LARGEST_UNCERTAINTY * self.lambda && self.lyapunov.smallest > 0.0
    }

    /// The bound on V's change under errors of these sizes, unless its root is past the range of floats.
    pub fn quadratic(&self, errors: ErrorSizes) -> Option<Quadratic> {
        let from_state = errors.state * self.state_root;
        let from_input = errors.input * self.input_root;
        let mixed = (2.0 * self.alignment * from_state).sqrt() * from_input.sqrt();
        let quadratic = Quadratic {
            lambda: self.lambda,
            b: errors.state * self.state_cross + errors.input * self.input_cross,
            root_of_c: from_state.hypot(from_input).hypot(mixed),
        };
        quadratic.root().is_finite().then_some(quadratic)
    }
}
