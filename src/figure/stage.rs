//! The eight stages of a step, each told as a sentence, a formula, and that formula with the step's real numbers.

use crate::design::Place;
use crate::lwe::{KeyMode, Residue};
use crate::notation::{integer, latex, number, subscript};
use crate::sim::{InputView, StateView, StepView};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
pub enum StepStage {
    Measure,
    Encode,
    Encrypt,
    Multiply,
    Decrypt,
    Decode,
    Apply,
    Shift,
}

impl StepStage {
    pub const ALL: [Self; 8] = [
        Self::Measure,
        Self::Encode,
        Self::Encrypt,
        Self::Multiply,
        Self::Decrypt,
        Self::Decode,
        Self::Apply,
        Self::Shift,
    ];

    /// "5 Decrypt".
    pub fn title(self) -> String {
        let name =
            ["Measure", "Encode", "Encrypt", "Multiply", "Decrypt", "Decode", "Apply", "Shift the key"][self as usize];
        format!("{} {name}", self as usize + 1)
    }

    /// What the stage makes, in a few symbols.
    pub fn product(self) -> &'static str {
        ["x(k)", "x̌ = ⌈γ₁x⌋", "cₓ", "cᵤ = Σ C·G⁻¹(cₓ)", "ǔ", "ǔ/(γ₀γ₁)", "x(k+1)", "sk(k+1) = sk(k) + s(k)"]
            [self as usize]
    }
}

/// A row of residues, drawn as coloured cells.
#[derive(Clone, Debug, PartialEq)]
pub struct Strip {
    pub label: String,
    pub cells: Vec<Residue>,
    /// The leading cells that this stage changed.
    pub changed: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct StageCard {
    pub title: String,
    pub sentence: &'static str,
    /// LaTeX.
    pub formula: &'static str,
    /// LaTeX, with this step's numbers.
    pub worked: String,
    /// (name, value).
    pub facts: Vec<(String, String)>,
    pub strips: Vec<Strip>,
    /// log₂q, which sets the cells' colours.
    pub modulus_bits: u32,
}

/// Tells a stage for one state and one input, given as (input, state).
pub fn stage_card(view: &StepView, stage: StepStage, (input, state): (usize, usize)) -> StageCard {
    let (input, state) = (input.min(view.inputs.len() - 1), state.min(view.states.len() - 1));
    let teller = Teller { view, x: &view.states[state], u: &view.inputs[input], entry: (input, state) };
    let (sentence, formula, worked, facts) = teller.tell(stage);
    let facts = facts.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
    let (strips, modulus_bits) = (teller.strips(stage), view.setup.design.scheme.log2_q);
    StageCard { title: stage.title(), sentence, formula, worked, facts, strips, modulus_bits }
}

struct Teller<'a> {
    view: &'a StepView,
    x: &'a StateView,
    u: &'a InputView,
    entry: (usize, usize),
}

type Telling = (&'static str, &'static str, String, Vec<(&'static str, String)>);

/// An integer in LaTeX, in brackets if it is negative.
fn term(value: impl Into<i128>) -> String {
    let value = value.into();
    if value < 0 { format!("({value})") } else { value.to_string() }
}

/// The first few of a list.
fn leading(items: impl ExactSizeIterator<Item = String>, most: usize, separator: &str) -> String {
    let more = (items.len() > most).then(|| r"\cdots".to_owned());
    items.take(most).chain(more).collect::<Vec<_>>().join(separator)
}

impl Teller<'_> {
    fn tell(&self, stage: StepStage) -> Telling {
        let Self { view, x, u, entry: (input, state) } = *self;
        let (setup, k, j) = (&view.setup, view.step, state + 1);
        let (log2_t, log2_q) = (setup.design.scheme.log2_t, setup.design.scheme.log2_q);
        let (state_limit, input_limit) = setup.error_limits(view.gamma1);
        let vector = |entry: fn(&StateView) -> f64| leading(view.states.iter().map(|s| latex(entry(s))), 4, r",\;");
        match stage {
            StepStage::Measure => (
                "The sensor reads the state, and picks the scale γ₁ from its size. γ₁ never leaves the plant side.",
                r"\frac{h_1}{\|x\|}<\gamma_1<\frac{h_2}{\|x\|_\infty}",
                format!(r"x({k})=[{}],\quad\gamma_1={}", vector(|s| s.measured), latex(view.gamma1)),
                vec![
                    ("Window's floor", number(view.window.0)),
                    ("Window's ceiling", number(view.window.1)),
                    ("γ₁ is", self.place().to_owned()),
                ],
            ),
            StepStage::Encode => (
                "Only whole numbers can be encrypted, so each state is scaled up by γ₁ and rounded.",
                r"\check x_j=\lceil\gamma_1x_j\rfloor",
                format!(
                    r"\check x_{{{j}}}=\lceil{}\cdot({})\rfloor{}{}",
                    latex(view.gamma1),
                    latex(x.measured),
                    if view.overflow { r"\equiv" } else { "=" },
                    x.encoded
                ),
                vec![
                    ("Encoded state x̌", integer(x.encoded)),
                    ("Rounding error δₓ", number(x.error)),
                    ("Its bound 1/(2γ₁)", number(state_limit)),
                ],
            ),
            StepStage::Encrypt => (
                "A random a and the key make a mask. It hides the message, and a little noise hides the key.",
                r"b=-\mathsf{sk}^\top a+\tfrac qt\check x_j+\epsilon\pmod q",
                format!(r"b={}+{}+{}\equiv{}", x.pad, term(x.message), term(x.noise), x.ciphertext.body()[0]),
                vec![
                    ("Mask −skᵀa", integer(x.pad.into())),
                    ("Stretched message (q/t)·x̌", integer(x.message)),
                    ("Noise ε", integer(x.noise.into())),
                ],
            ),
            StepStage::Multiply => {
                let gain = |j: usize| setup.quantized.encoded_gain[(input, j)] as i128;
                let terms =
                    view.states.iter().enumerate().map(|(j, s)| format!(r"{}\cdot{}", term(gain(j)), term(s.encoded)));
                (
                    match view.mode {
                        KeyMode::Translate => {
                            "The server moves each ciphertext back to the first key, multiplies its small digits \
                             by the encrypted gain, and moves the sum forward."
                        }
                        _ => {
                            "The server cuts each ciphertext into small digits and multiplies them by the \
                             encrypted gain, with no key."
                        }
                    },
                    r"c_u=\textstyle\sum_jC_j\,G^{-1}(c_{x_j})",
                    format!(
                        r"\text{{inside: }}{}={}",
                        leading(terms, if view.states.len() > 3 { 2 } else { 3 }, "+"),
                        u.exact
                    ),
                    vec![
                        ("Digits per state", integer(setup.design.scheme.gain_columns() as i128)),
                        ("Noise: F̌ × state noise", integer(u.noise_from_states)),
                        ("Noise: gain noise × digits", integer(u.noise_from_gain)),
                    ],
                )
            }
            StepStage::Decrypt => (
                "The key strips the mask from the result. What remains is the product, plus noise.",
                r"\check u=\left\lceil\tfrac tq\,\tau^\top c_u\right\rfloor",
                format!(
                    r"\check u=\left\lceil\tfrac{{2^{{{log2_t}}}}}{{2^{{{log2_q}}}}}\cdot{}\right\rfloor={}",
                    term(u.phase),
                    u.decrypted
                ),
                vec![
                    ("Exact product F̌x̌", integer(u.exact)),
                    ("Decrypted ǔ", integer(u.decrypted)),
                    ("Difference", integer(u.decrypted.saturating_sub(u.exact))),
                ],
            ),
            StepStage::Decode => (
                "Dividing by both scales gives a real input again, and shrinks the noise by as much.",
                r"u=\frac{\check u}{\gamma_0\gamma_1}",
                format!(
                    r"u=\frac{{{}}}{{{}\cdot{}}}={}",
                    u.decrypted,
                    latex(setup.quantized.gamma0),
                    latex(view.gamma1),
                    latex(u.value)
                ),
                vec![
                    ("Input u", number(u.value)),
                    ("Encryption error δᵤ", number(u.error)),
                    ("Its bound ē/(γ₀γ₁)", number(input_limit)),
                ],
            ),
            StepStage::Apply => (
                "The actuator applies the input and the plant moves. V measures the state; inside the window it \
                 must fall.",
                r"x(k+1)=Ax(k)+Bu(k)",
                format!(r"x({})=[{}]", k + 1, vector(|s| s.next)),
                view.lyapunov.map_or(Vec::new(), |(now, next)| {
                    vec![
                        ("V now", number(now)),
                        ("V next", number(next)),
                        ("V", if next > now { "rises" } else { "falls" }.to_owned()),
                    ]
                }),
            ),
            StepStage::Shift => (
                match view.mode {
                    KeyMode::Static => "With a static key nothing changes: the next step uses the same key.",
                    KeyMode::Update => {
                        "Both sides derive the same random shift. The plant adds it to the key, and the server \
                         mends the top row of C to match."
                    }
                    KeyMode::Translate => {
                        "Both sides derive the same random shift. The plant adds it to the key, and the server \
                         to its total S. C stays as it is."
                    }
                },
                r"\mathsf{sk}(k+1)=\mathsf{sk}(k)+s(k)\pmod q",
                format!(r"\mathsf{{sk}}_1({})={}+{}\equiv{}", k + 1, view.key[0], view.shift[0], view.next_key[0]),
                u.proof.map_or(Vec::new(), |proof| {
                    let [new, old] = match view.mode {
                        KeyMode::Update => ["Updated, under sk(k+1)", "Updated, under sk(k)"],
                        _ => ["cᵤ under sk(k)", "cᵤ under sk(0)"],
                    };
                    vec![
                        ("Exact product F̌x̌", integer(u.exact)),
                        (new, integer(proof.under_new_key)),
                        (old, integer(proof.under_old_key)),
                    ]
                }),
            ),
        }
    }

    fn place(&self) -> &'static str {
        match self.view.place {
            _ if self.view.settled => "at its cap",
            Place::Below => "below the window",
            Place::Inside => "inside the window",
            Place::Above => "above the window",
        }
    }

    fn strips(&self, stage: StepStage) -> Vec<Strip> {
        let Self { view, x, u, entry } = *self;
        let strip =
            |label: &str, cells: &[Residue], changed| Strip { label: label.to_owned(), cells: cells.to_vec(), changed };
        let state = strip(&format!("cₓ{}", subscript(entry.1 + 1)), x.ciphertext.entries(), 0);
        let result = |changed| strip("cᵤ", u.ciphertext.entries(), changed);
        let tau = strip("τ", &[&[1], &view.key[..]].concat(), 0);
        match (stage, view.mode) {
            (StepStage::Encrypt, _) => {
                // The state in focus, and the two after it.
                let states = view.states.iter().enumerate().skip(entry.1).take(3);
                states
                    .map(|(j, x)| strip(&format!("cₓ{}", subscript(j + 1)), x.ciphertext.entries(), 0))
                    .chain([tau])
                    .collect()
            }
            (StepStage::Multiply, KeyMode::Translate) => {
                vec![
                    state,
                    strip("moved back", x.operand.entries(), 1),
                    strip("product", u.product.entries(), 0),
                    result(1),
                ]
            }
            (StepStage::Multiply, _) => vec![state, result(0)],
            (StepStage::Decrypt, _) => vec![result(0), tau],
            (StepStage::Shift, mode) => {
                let mut strips = vec![
                    strip("sk(k)", &view.key, 0),
                    strip("s(k)", &view.shift, 0),
                    strip("sk(k+1)", &view.next_key, 0),
                ];
                if mode == KeyMode::Update {
                    let column = |gain: &crate::lwe::GainCiphertext| {
                        (0..=view.key.len()).map(|row| gain.entry(entry, row, 0)).collect::<Vec<_>>()
                    };
                    strips.extend([
                        strip("column of C", &column(&view.gain), 0),
                        strip("updated", &column(&view.next_gain), 1),
                    ]);
                }
                strips
            }
            _ => Vec::new(),
        }
    }
}
