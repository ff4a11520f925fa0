//! The words, formulas and numbers of each stage. The scheme's layout adds what depends on it.

use super::layout::Layout;
use super::words::{Focus, StepStage};
use crate::design::{Place, Symbols};
use crate::lwe::KeyMode;
use crate::notation::{integer, latex, number, power_of_two, sentence};
use crate::sim::{ResultView, SignalView, StepView};

#[derive(Default)]
pub struct Caption {
    pub sentence: String,
    pub formula: String,
    pub worked: String,
    pub facts: Vec<(String, String)>,
}

/// A step, with one signal and one result in focus.
#[derive(Clone, Copy)]
pub struct Captioner<'a> {
    view: &'a StepView,
    layout: &'a dyn Layout,
    focus: Focus,
    symbols: Symbols,
    signal: &'a SignalView,
    result: &'a ResultView,
}

fn fact(name: impl Into<String>, value: impl Into<String>) -> (String, String) {
    (name.into(), value.into())
}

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

fn vector(values: impl ExactSizeIterator<Item = f64>) -> String {
    format!("[{}]", leading(values.map(latex), 4, r",\;"))
}

impl<'a> Captioner<'a> {
    pub fn new(view: &'a StepView, layout: &'a dyn Layout, focus: Focus) -> Self {
        Self {
            view,
            layout,
            focus,
            symbols: view.setup.design.symbols(),
            signal: &view.signals[focus.signal],
            result: &view.results[focus.result],
        }
    }

    pub fn caption(self, stage: StepStage) -> Caption {
        let mut caption = match stage {
            StepStage::Measure => self.measure(),
            StepStage::Encode => self.encode(),
            StepStage::Encrypt => self.encrypt(),
            StepStage::Multiply => self.multiply(),
            StepStage::Decrypt => self.decrypt(),
            StepStage::Decode => self.decode(),
            StepStage::Apply => self.apply(),
            StepStage::Shift => self.shift(),
        };
        let wording = self.layout.wording(self.view, stage, self.focus);
        caption.sentence += &wording.sentence;
        caption.formula += &wording.formula;
        caption
    }

    fn has_units(self) -> bool {
        self.view.signals.iter().any(|signal| signal.unit != 1.0)
    }

    fn remembered(self) -> usize {
        self.view.setup.design.feedback.wiring.memory.len()
    }

    fn exact_product(self) -> (String, String) {
        fact(format!("Exact product {}", self.symbols.product()), integer(self.result.exact))
    }

    fn measure(self) -> Caption {
        let view = self.view;
        let v = self.symbols.signal;
        let (floor, ceiling) = view.window;
        let place = match view.place {
            _ if view.settled => "at its cap",
            Place::Below => "below the window",
            Place::Inside => "inside the window",
            Place::Above => "above the window",
        };
        let wiring = &view.setup.design.feedback.wiring;
        let gathers = match (self.remembered(), wiring.references()) {
            _ if wiring.is_plain() => "reads the state",
            (0, 0) => "reads its measurements m",
            (0, _) => "lists its measurements m and the references r",
            (_, 0) => "lists its measurements m and the memory z from the step before",
            _ => "lists its measurements m, the memory z from the step before and the references r",
        };
        let excess = if wiring.excess > 0 { ", adds the excess e that the limits cut from the last input" } else { "" };
        let scales = if self.has_units() { ", divides each by a power of two (its unit)" } else { "" };
        let values = vector(view.signals.iter().map(|signal| signal.value));
        Caption {
            sentence: format!(
                "The sensor {gathers}{excess}{scales}, and picks the scale γ₁ from the size of {v}. γ₁ never \
                 leaves the plant side."
            ),
            formula: format!(r"\frac{{h_1}}{{\|{v}\|}}<\gamma_1<\frac{{h_2}}{{\|{v}\|_\infty}}"),
            worked: format!(r"{v}({})={values},\quad\gamma_1={}", view.step, latex(view.gamma1)),
            facts: vec![
                fact("Window's floor", number(floor)),
                fact("Window's ceiling", number(ceiling)),
                fact("γ₁ is", place),
            ],
        }
    }

    fn encode(self) -> Caption {
        let Self { view, signal, .. } = self;
        let Symbols { signal: v, signal_noun, encoded, .. } = self.symbols;
        let limit = view.setup.rounding_limit(view.gamma1);
        let relation = if view.overflow { r"\equiv" } else { "=" };
        Caption {
            sentence: format!(
                "Only whole numbers can be encrypted, so each {signal_noun} is scaled up by γ₁ and rounded."
            ),
            formula: format!(r"\check {v}_j=\lceil\gamma_1{v}_j\rfloor"),
            worked: format!(
                r"\check {v}_{{{}}}=\lceil{}\times ({})\rfloor{relation}{}",
                self.focus.signal + 1,
                latex(view.gamma1),
                latex(signal.value),
                signal.encoded
            ),
            facts: vec![
                fact(format!("Encoded {signal_noun} {encoded}"), integer(signal.encoded)),
                fact(self.symbols.rounding_error, number(signal.error)),
                fact("Its bound 1/(2γ₁)", number(limit)),
            ],
        }
    }

    fn encrypt(self) -> Caption {
        let signal = self.signal;
        let sum = format!(r"{}+{}+{}\equiv{}", signal.pad, term(signal.message), term(signal.noise), signal.body);
        let facts = vec![
            fact(self.layout.mask_name(), integer(signal.pad.into())),
            fact(format!("Stretched message (q/t)·{}", self.symbols.encoded), integer(signal.message)),
            fact("Noise ε", integer(signal.noise.into())),
        ];
        Caption { worked: self.layout.place(StepStage::Encrypt, self.focus) + &sum, facts, ..Caption::default() }
    }

    fn multiply(self) -> Caption {
        let Self { view, result, .. } = self;
        let Symbols { signal_noun, encoded_gain, .. } = self.symbols;
        let row = view.plain_gain[self.focus.result].iter().zip(&view.signals);
        let mut factors: Vec<_> = row.map(|(entry, signal)| (*entry, signal.encoded)).collect();
        if factors.len() > 3 {
            // Only the first terms of a long sum are shown, so the zeros go last.
            factors.sort_by_key(|(entry, signal)| *entry == 0 || *signal == 0);
        }
        let terms = factors.into_iter().map(|(entry, signal)| format!(r"{}\times {}", term(entry), term(signal)));
        let most_terms = if view.signals.len() > 3 { 2 } else { 3 };
        let sum = format!("{}={}", leading(terms, most_terms, "+"), result.exact);
        let facts = vec![
            fact(self.layout.digits_name(self.symbols), integer(view.gain.scheme().gain_columns() as i128)),
            fact(format!("Noise: {encoded_gain} × {signal_noun} noise"), integer(result.noise.from_signals)),
            fact("Noise: gain noise × digits", integer(result.noise.from_gain)),
        ];
        Caption { worked: self.layout.place(StepStage::Multiply, self.focus) + &sum, facts, ..Caption::default() }
    }

    fn decrypt(self) -> Caption {
        let result = self.result;
        let scheme = self.view.gain.scheme();
        let Symbols { result: w, decrypted, .. } = self.symbols;
        Caption {
            worked: format!(
                r"\check {w}=\left\lceil\tfrac{{2^{{{}}}}}{{2^{{{}}}}}\times {}\right\rfloor={}",
                scheme.log2_t,
                scheme.log2_q,
                term(result.phase),
                result.decrypted
            ),
            facts: vec![
                self.exact_product(),
                fact(format!("Decrypted {decrypted}"), integer(result.decrypted)),
                fact("Difference", integer(result.decrypted.saturating_sub(result.exact))),
            ],
            ..Caption::default()
        }
    }

    fn decode(self) -> Caption {
        let Self { view, result, .. } = self;
        let Symbols { result: w, result_noun, .. } = self.symbols;
        let limit = view.setup.noise_limit(view.gamma1);
        let mut words =
            format!("Dividing by both scales gives a real {result_noun} again, and shrinks the noise by as much.");
        let mut facts = vec![
            fact(format!("{} {w}", sentence(result_noun)), number(result.value)),
            fact(self.symbols.encryption_error, number(result.error)),
            fact("Its bound ē/(γ₀γ₁)", number(limit)),
        ];
        if result.unit != 1.0 {
            words += " Multiplying by its unit, a power of two, undoes the normalisation.";
            let unit = power_of_two(result.unit.log2() as i64);
            facts.push(fact(format!("{w} × its unit {unit}"), number(result.value * result.unit)));
        }
        Caption {
            sentence: words,
            formula: format!(r"{w}=\frac{{\check {w}}}{{\gamma_0\gamma_1}}"),
            worked: format!(
                r"{w}=\frac{{{}}}{{{}\times {}}}={}",
                result.decrypted,
                latex(view.setup.quantized.gamma0),
                latex(view.gamma1),
                latex(result.value)
            ),
            facts,
        }
    }

    fn apply(self) -> Caption {
        let view = self.view;
        let mut facts = Vec::new();
        // V says nothing of a loop that is being led to a reference.
        let is_led = view.setup.design.feedback.wiring.references() > 0;
        if let Some((now, next)) = view.lyapunov.filter(|_| !is_led) {
            let change = if next > now { "rises" } else { "falls" };
            facts = vec![fact("V now", number(now)), fact("V next", number(next)), fact("V", change)];
        }
        let next = view.step + 1;
        if view.is_held {
            return Caption {
                sentence:
                    "The network loses this reply, so the step is held: the input and the memory stay as they were."
                        .to_owned(),
                formula: "u(k)=u(k-1)".to_owned(),
                worked: format!("u({})=u({})", view.step, view.step as i64 - 1),
                facts,
            };
        }
        if let Some(applied) = view.applied_instead.iter().flatten().next() {
            facts.push(fact("A limit cuts u to", number(*applied)));
        }
        if self.remembered() > 0 {
            let memory = &view.results[view.setup.inputs()..];
            return Caption {
                sentence:
                    "The actuator applies u and keeps z(k+1), which the sensor encrypts afresh in the next step. \
                           That is why noise never builds up in the memory."
                        .to_owned(),
                formula: r"w=[\,u(k);\;z(k+1)\,]".to_owned(),
                worked: format!("z({next})={}", vector(memory.iter().map(|result| result.value * result.unit))),
                facts,
            };
        }
        let wiring = &view.setup.design.feedback.wiring;
        let measured = vector(view.signals[..wiring.measured()].iter().map(|signal| signal.next * signal.unit));
        let (must, symbol) = if wiring.is_plain() {
            ("inside the window it must fall", "x")
        } else {
            ("inside the window it falls while there is no reference or load", "m")
        };
        let delay = match wiring.sensing.delay {
            0 => String::new(),
            steps => format!("-{steps}"),
        };
        Caption {
            sentence: format!(
                "The actuator applies the input and the plant moves. V is the Lyapunov function; {must}."
            ),
            formula: format!("x(k+1)=Ax(k)+Bu(k{delay})"),
            worked: format!("{symbol}({next})={measured}"),
            facts,
        }
    }

    fn shift(self) -> Caption {
        let view = self.view;
        let words = match view.mode {
            KeyMode::Static => "With a static key nothing changes: the next step uses the same key.",
            KeyMode::Update => {
                "Both sides derive the same random shift. The plant adds it to the key, and the server updates the \
                 top row of C to match."
            }
            KeyMode::Translate => {
                "Both sides derive the same random shift. The plant adds it to the key, and the server to its total S. \
                 C stays as it is."
            }
        };
        let mut facts = Vec::new();
        if let Some(proof) = self.result.proof {
            let reply = self.symbols.reply;
            let (new, old) = if view.mode == KeyMode::Update {
                ("Updated, under sk(k+1)".to_owned(), "Updated, under sk(k)".to_owned())
            } else {
                (format!("{reply} under sk(k)"), format!("{reply} under sk(0)"))
            };
            facts = vec![
                self.exact_product(),
                fact(new, integer(proof.under_new_key)),
                fact(old, integer(proof.under_old_key)),
            ];
        }
        let next = view.step + 1;
        Caption {
            sentence: words.to_owned(),
            formula: r"\mathsf{sk}(k+1)=\mathsf{sk}(k)+s(k)\pmod q".to_owned(),
            worked: format!(r"\mathsf{{sk}}_1({next})={}+{}\equiv{}", view.key[0], view.shift[0], view.next_key[0]),
            facts,
        }
    }
}
