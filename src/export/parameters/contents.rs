//! What every parameter set holds, whatever its language.

use crate::control::{Matrix, to_rows};
use crate::design::{GAMMA1_CAP, Gamma1Rule, Verdict};
use crate::export::STUDIO;
use crate::notation::exact;
use crate::project::{Label, RunInput, Study};

pub const SIGN_CONVENTION: &str = "u = Fx (MATLAB's K is −F)";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Real,
    /// A whole number held in a float. It is written with every digit.
    Whole,
}

impl Kind {
    /// A literal that every language here reads as this kind, and as this very number.
    pub fn literal(self, value: f64) -> String {
        match (self, exact(value)) {
            // Adding zero turns −0 into 0.
            (Self::Whole, _) => format!("{:.0}", value + 0.0),
            (Self::Real, text) if text.contains(['.', 'e']) => text,
            (Self::Real, text) => text + ".0",
        }
    }

    pub fn row(self, values: &[f64]) -> String {
        values.iter().map(|value| self.literal(*value)).collect::<Vec<_>>().join(", ")
    }
}

/// Every number in one is finite.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Missing,
    /// `None` for unknown.
    Flag(Option<bool>),
    Number(Kind, f64),
    Rows(Kind, Vec<Vec<f64>>),
    Text(String),
    Texts(Vec<String>),
}

impl Value {
    fn number(kind: Kind, value: Option<f64>) -> Self {
        value.filter(|value| value.is_finite()).map_or(Self::Missing, |value| Self::Number(kind, value))
    }

    fn matrix(kind: Kind, matrix: Option<&Matrix>) -> Self {
        let finite = matrix.filter(|matrix| matrix.iter().all(|entry| entry.is_finite()));
        finite.map_or(Self::Missing, |matrix| Self::Rows(kind, to_rows(matrix)))
    }
}

fn real(value: impl Into<Option<f64>>) -> Value {
    Value::number(Kind::Real, value.into())
}

fn whole(value: impl Into<Option<f64>>) -> Value {
    Value::number(Kind::Whole, value.into())
}

fn text(text: impl Into<String>) -> Value {
    Value::Text(text.into())
}

/// (name, meaning, value). A name that `check --json` has too means the same there.
pub type Entry = (&'static str, &'static str, Value);

pub struct Contents {
    /// What is wrong with the design, if anything.
    pub warnings: Vec<String>,
    /// Each with its heading.
    pub sections: [(&'static str, Vec<Entry>); 6],
}

impl Contents {
    pub fn new(study: &Study) -> Self {
        let run = study.project.exported_run();
        let sections = [
            ("Verdicts", verdicts(study)),
            ("Plant", plant(study)),
            ("Controller", controller(study)),
            ("Scale of the state", state_scale(study, &run)),
            ("Encryption", encryption(study)),
            ("Origin", vec![("name", "Project", text(&study.project.name)), ("studio", "Written by", text(STUDIO))]),
        ];
        Self { warnings: warnings(study, run.gamma1), sections }
    }

    /// The first lines of a file, each behind a comment's mark.
    pub fn preamble(&self, mark: &str) -> String {
        let warnings = self.warnings.iter().map(|warning| format!("WARNING: {warning}."));
        let about = format!("Parameters of an encrypted controller, written by {STUDIO}.");
        warnings.chain([about]).map(|line| format!("{mark} {line}\n")).collect()
    }

    /// Every section under its heading, and every entry under its meaning.
    pub fn listing(&self, comment: impl Fn(&str) -> String, statement: impl Fn(&str, &Value) -> String) -> String {
        let mut listing = String::new();
        for (heading, entries) in &self.sections {
            listing += &format!("\n{}\n", comment(&format!("---- {heading} ----")));
            for (name, meaning, value) in entries {
                listing += &format!("{}\n{}\n", comment(meaning), statement(name, value));
            }
        }
        listing
    }
}

fn warnings(study: &Study, rule: Gamma1Rule) -> Vec<String> {
    let design = &study.design;
    let unreliable = (design.verdict() != Verdict::Reliable).then(|| design.headline());
    let insecure = (!design.security.is_strong()).then(|| design.security.headline(design.scheme.n));
    let uncovered = match rule.law(design) {
        Err(reason) => Some(format!("The rule for γ₁ cannot be evaluated: {reason}")),
        Ok(_) if matches!(rule, Gamma1Rule::Window(_)) => None,
        Ok(_) => Some(format!("The {} rule for γ₁ can leave the window, where nothing is certified", rule.name())),
    };
    [unreliable, insecure, uncovered].into_iter().flatten().collect()
}

fn verdicts(study: &Study) -> Vec<Entry> {
    let design = &study.design;
    let keys = study.project.encryption.keys;
    vec![
        ("reliable", "Reliable", Value::Flag(design.verdict().as_bool())),
        ("verdict", "Reliability", text(design.headline())),
        ("assumptions", "It assumes", text(design.assumptions())),
        ("security_verdict", "Security", text(design.security.headline(design.scheme.n))),
        ("security_basis", "It rests on", text(design.security.detail())),
        ("server_learns", "The server", text(keys.server_learns())),
        ("tamperer_can", "Altered traffic", text(keys.tamperer_can())),
    ]
}

fn plant(study: &Study) -> Vec<Entry> {
    let project = &study.project;
    let plant = &study.design.feedback.plant;
    let states: Vec<_> = (0..project.states()).map(|index| project.state_label(index)).collect();
    let inputs: Vec<_> = (0..project.inputs()).map(|index| project.input_label(index)).collect();
    let names = |labels: &[Label]| Value::Texts(labels.iter().map(|label| label.name.clone()).collect());
    let units = |labels: &[Label]| Value::Texts(labels.iter().map(|label| label.unit.clone()).collect());
    vec![
        ("states", "Number of states", whole(states.len() as f64)),
        ("inputs", "Number of inputs", whole(inputs.len() as f64)),
        ("sample_time", "Sample time (s)", real(study.plant.sample_time)),
        ("state_names", "Names of the states", names(&states)),
        ("state_units", "Units of the states", units(&states)),
        ("input_names", "Names of the inputs", names(&inputs)),
        ("input_units", "Units of the inputs", units(&inputs)),
        ("a", "A, in x(k+1) = Ax(k) + Bu(k)", Value::matrix(Kind::Real, Some(&plant.a))),
        ("b", "B, in x(k+1) = Ax(k) + Bu(k)", Value::matrix(Kind::Real, Some(&plant.b))),
    ]
}

fn controller(study: &Study) -> Vec<Entry> {
    let design = &study.design;
    let quantized = design.quantized.as_deref();
    let encoded = Value::matrix(Kind::Whole, quantized.map(|quantized| &quantized.encoded_gain));
    vec![
        ("sign_convention", "Sign convention", text(SIGN_CONVENTION)),
        ("rounding", "Rounding", text("to the nearest integer, halves away from zero")),
        ("gain", "Gain F", Value::matrix(Kind::Real, Some(&design.feedback.gain))),
        ("gamma0", "Gain scale γ₀", real(quantized.map(|quantized| quantized.gamma0))),
        ("encoded_gain", "Encoded gain F̌ = round(γ₀F)", encoded),
        (
            "quantized_spectral_radius",
            "ρ(A + BF̄), with F̄ = F̌/γ₀",
            real(quantized.and_then(|quantized| quantized.radius)),
        ),
    ]
}

fn state_scale(study: &Study, run: &RunInput) -> Vec<Entry> {
    let design = &study.design;
    let law = run.gamma1.law(design).ok();
    let h1 = design.bounds.and_then(|bounds| bounds.h1);
    let h2 = design.bounds.filter(|_| h1.is_some()).map(|bounds| bounds.h2);
    let formula = match law {
        Some(law) if law.ceiling.is_some() => "γ₁ = min(level/‖x‖ + bias, ceiling/‖x‖∞, cap)",
        Some(law) if law.level == 0.0 => "γ₁ = min(bias, cap)",
        _ => "γ₁ = min(level/‖x‖ + bias, cap)",
    };
    vec![
        ("error_bound", "Error bound ē", whole(design.bounds.map(|bounds| bounds.error_bound))),
        ("error_bound_kind", "Kind of error bound", text(design.settings.noise.describe())),
        ("h1", "Floor h₁, for γ₁ > h₁/‖x‖", real(h1)),
        ("h2", "Ceiling h₂, for γ₁ < h₂/‖x‖∞", real(h2)),
        ("margin_bits", "Margin (bits)", real(design.margin_bits())),
        ("gamma1_rule", "Rule for γ₁", text(run.gamma1.name())),
        ("gamma1_setting", "The rule's setting", real(run.gamma1.value())),
        ("gamma1_formula", "The rule at each step", law.map_or(Value::Missing, |_| text(formula))),
        ("gamma1_level", "Its level", real(law.map(|law| law.level))),
        ("gamma1_bias", "Its bias", real(law.map(|law| law.bias))),
        ("gamma1_ceiling", "Its own ceiling, where the rule has one", real(law.and_then(|law| law.ceiling))),
        ("gamma1_cap", "Its cap", real(GAMMA1_CAP)),
    ]
}

fn encryption(study: &Study) -> Vec<Entry> {
    let scheme = &study.design.scheme;
    vec![
        ("n", "Key length n", whole(scheme.n as f64)),
        ("t", "Plaintext modulus t", whole(scheme.t().size())),
        ("log2_t", "log₂t", whole(f64::from(scheme.log2_t))),
        ("q", "Ciphertext modulus q", whole(scheme.q().size())),
        ("log2_q", "log₂q", whole(f64::from(scheme.log2_q))),
        ("sigma", "Noise width σ", real(scheme.sigma)),
        ("base", "Digit base ν", whole(scheme.base())),
        ("log2_base", "log₂ν", whole(f64::from(scheme.log2_base))),
        ("digits", "Number of digits d", whole(scheme.digits() as f64)),
        ("kappa", "Noise tail κ", real(scheme.kappa)),
        ("key_mode", "Key mode", text(study.project.encryption.keys.name())),
    ]
}
