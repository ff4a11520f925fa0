//! What every parameter set holds, whatever its language.

use super::value::{Kind, Value};
use crate::design::{GAMMA1_CAP, Gamma1Rule};

use crate::notation::STUDIO;
use crate::project::{Label, RunInput, Study};

fn real(value: impl Into<Option<f64>>) -> Value {
    Value::number(Kind::Real, value.into())
}

fn whole(value: impl Into<Option<f64>>) -> Value {
    Value::number(Kind::Whole, value.into())
}

fn size(count: usize) -> Value {
    whole(count as f64)
}

fn names(labels: &[Label]) -> Value {
    Value::Texts(labels.iter().map(|label| label.name.clone()).collect())
}

fn units(labels: &[Label]) -> Value {
    Value::Texts(labels.iter().map(|label| label.unit.clone()).collect())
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
    pub sections: [(&'static str, Vec<Entry>); 7],
}

impl Contents {
    pub fn new(study: &Study) -> Self {
        let run = study.project.exported_run();
        let sections = [
            ("Verdicts", verdicts(study)),
            ("Plant", [plant(study), limits(study)].concat()),
            ("Controller", controller(study)),
            ("Signals", signals(study)),
            ("Scale of the signals", signal_scale(study, &run)),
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
    let mut warnings = study.failures();
    if let Err(reason) = rule.law(&study.design) {
        warnings.push(format!("The rule for γ₁ cannot be evaluated: {reason}"));
    } else if !matches!(rule, Gamma1Rule::Window(_)) {
        warnings.push(format!("The {} rule for γ₁ can leave the window, where nothing is certified", rule.name()));
    }
    warnings
}

fn verdicts(study: &Study) -> Vec<Entry> {
    let design = &study.design;
    let project = &study.project;
    let keys = project.encryption.keys;
    vec![
        ("reliable", "Reliable", Value::Flag(design.reliability().as_bool())),
        ("verdict", "Reliability", text(design.headline())),
        ("certificate", "Certificate", text(design.settings.certificate.description().name)),
        ("assumptions", "It assumes", text(design.assumptions())),
        ("security_verdict", "Security", text(study.security().headline)),
        ("security_basis", "It rests on", text(design.security.detail())),
        ("gain_hidden", "Gain hidden from the server", Value::Flag(Some(project.gain_hidden()))),
        ("server_learns", "The server", text(keys.server_learns())),
        ("decrypted_values", "Decrypted values", text(design.logs_explained())),
        ("tamperer_can", "Altered traffic", text(project.tampering(design))),
    ]
}

fn plant(study: &Study) -> Vec<Entry> {
    let project = &study.project;
    let plant = &study.design.feedback.plant;
    let sensing = &study.design.feedback.wiring.sensing;
    let states: Vec<_> = (0..project.states()).map(|index| project.state_label(index)).collect();
    let inputs: Vec<_> = (0..project.inputs()).map(|index| project.input_label(index)).collect();
    let outputs: Vec<_> = (0..project.outputs()).map(|index| project.output_label(index)).collect();
    vec![
        ("states", "Number of states", size(states.len())),
        ("inputs", "Number of inputs", size(inputs.len())),
        ("outputs", "Number of outputs", size(outputs.len())),
        ("sample_time", "Sample time (s)", real(study.plant.sample_time)),
        ("delay", "Steps that an input takes to reach the plant", size(sensing.delay)),
        ("state_names", "Names of the states", names(&states)),
        ("state_units", "Units of the states", units(&states)),
        ("input_names", "Names of the inputs", names(&inputs)),
        ("input_units", "Units of the inputs", units(&inputs)),
        ("output_names", "Names of the outputs", names(&outputs)),
        ("output_units", "Units of the outputs", units(&outputs)),
        ("a", "A, in x(k+1) = Ax(k) + Bu(k − delay)", Value::matrix(Kind::Real, Some(&plant.a))),
        ("b", "B, in x(k+1) = Ax(k) + Bu(k − delay)", Value::matrix(Kind::Real, Some(&plant.b))),
        ("c", "C, in y = Cx", Value::matrix(Kind::Real, Some(&sensing.c))),
    ]
}

/// A project without limits has none of these.
fn limits(study: &Study) -> Vec<Entry> {
    let limits = study.project.limits();
    if limits.is_empty() {
        return Vec::new();
    }
    let excess = study.design.feedback.wiring.excess;
    let step = if excess > 0 {
        "Clamp each u to its limits, and apply that. The excess is the applied input minus u. Keep it with the memory, \
         and put it at the end of the next v. It starts at zero."
    } else {
        "Clamp each u to its limits, and apply that."
    };
    let lower = limits.iter().map(|limit| limit.min.unwrap_or(f64::MIN)).collect();
    let upper = limits.iter().map(|limit| limit.max.unwrap_or(f64::MAX)).collect();
    vec![
        ("input_min", "Lower limits of the inputs; an open end is the lowest float", Value::List(lower)),
        ("input_max", "Upper limits of the inputs; an open end is the highest float", Value::List(upper)),
        ("limiting", "At each step", text(step)),
        ("excess", "Excess signals, which come last in v", size(excess)),
        (
            "tracking_time",
            "Tracking time of the anti-windup (s)",
            real(study.project.anti_windup.filter(|_| excess > 0)),
        ),
    ]
}

fn controller(study: &Study) -> Vec<Entry> {
    let design = &study.design;
    let quantized = design.quantized.as_deref();
    let law = if design.feedback.wiring.is_plain() {
        "u = Fx (MATLAB's K is −F)"
    } else if design.feedback.wiring.excess > 0 {
        "w = Kv, with v = [m; z; r; excess], w = [u; z(k+1)] and z(0) = 0"
    } else {
        "w = Kv, with v = [m; z; r], w = [u; z(k+1)] and z(0) = 0"
    };
    vec![
        ("sign_convention", "Sign convention", text(law)),
        ("rounding", "Rounding", text("to the nearest integer, halves away from zero")),
        ("gain", "Gain, in the user's units", Value::matrix(Kind::Real, Some(&design.feedback.gain))),
        ("gamma0", "Gain scale γ₀", real(quantized.map(|quantized| quantized.gamma0))),
        (
            "encoded_gain",
            "Encoded gain: entry (i, j) of the gain times γ₀sⱼ/oᵢ, rounded",
            Value::matrix(Kind::Whole, quantized.map(|quantized| &quantized.encoded_gain)),
        ),
        (
            "quantized_spectral_radius",
            "Spectral radius of the loop with the rounded gain",
            real(quantized.and_then(|quantized| quantized.radius)),
        ),
    ]
}

/// The order and the units of v and w.
fn signals(study: &Study) -> Vec<Entry> {
    let design = &study.design;
    let wiring = &design.feedback.wiring;
    let signals = study.project.signal_labels(wiring);
    let results = study.project.result_labels(wiring);
    let scaled = design.feedback.scaled(design.settings.certificate);
    let step = if design.settings.certificate.description().needs_plain_loop {
        "v is the state x, and w is the input u. Choose γ₁, and encrypt round(γ₁v). The server multiplies it by F̌. \
         Decrypt, and divide by γ₀γ₁."
    } else {
        "List the measurements, the memory and the references as v, and divide each vⱼ by sⱼ. Choose γ₁ for that v, and \
         encrypt round(γ₁v). The server multiplies it by Ǩ. Decrypt, divide by γ₀γ₁, and multiply each wᵢ by oᵢ. Apply \
         the inputs, which come first in w, and keep the rest as the next memory."
    };
    vec![
        ("each_step", "Each step", text(step)),
        ("measured", "Measurements, which come first in v", size(wiring.measured())),
        (
            "memory",
            "Controller states: after the measurements in v, and after the inputs in w",
            size(wiring.memory.len()),
        ),
        ("references", "References, which follow the memory in v", size(wiring.references())),
        ("signal_names", "Names of the entries of v", names(&signals)),
        ("signal_physical_units", "Physical units of the entries of v", units(&signals)),
        ("result_names", "Names of the entries of w", names(&results)),
        ("result_physical_units", "Physical units of the entries of w", units(&results)),
        (
            "signal_units",
            "Scale factors s: divide v by these before encoding",
            Value::List(scaled.units.signals.clone()),
        ),
        (
            "result_units",
            "Scale factors o: multiply w by these after decoding",
            Value::List(scaled.units.results.clone()),
        ),
    ]
}

fn signal_scale(study: &Study, run: &RunInput) -> Vec<Entry> {
    let design = &study.design;
    let law = run.gamma1.law(design).ok();
    let h1 = design.bounds.and_then(|bounds| bounds.h1);
    let h2 = design.bounds.filter(|_| h1.is_some()).map(|bounds| bounds.h2);
    let small_gain = design.quantized.as_deref().and_then(|quantized| quantized.small_gain());
    let v = design.symbols().signal;
    let formula = match law {
        Some(law) if law.ceiling.is_some() => format!("γ₁ = min(level/‖{v}‖ + bias, ceiling/‖{v}‖∞, cap)"),
        Some(law) if law.level == 0.0 => "γ₁ = min(bias, cap)".to_owned(),
        _ => format!("γ₁ = min(level/‖{v}‖ + bias, cap)"),
    };
    vec![
        ("error_bound", "Error bound ē", whole(design.bounds.map(|bounds| bounds.error_bound))),
        ("error_bound_kind", "Kind of error bound", text(design.settings.noise.describe())),
        (
            "row_sum",
            "Largest absolute row sum R of the encoded gain",
            whole(design.quantized.as_ref().map(|quantized| quantized.row_sum)),
        ),
        ("h1", "Floor h₁, for γ₁ > h₁/‖v‖", real(h1)),
        ("h2", "Ceiling h₂, for γ₁ < h₂/‖v‖∞", real(h2)),
        ("margin_bits", "Margin (bits)", real(design.margin_bits())),
        ("peak_gain", "Peak gain H, under the small-gain certificate", real(small_gain.map(|proof| proof.peak.gain))),
        (
            "rounding_share",
            "Relative error η from rounding the gain",
            real(small_gain.map(|proof| proof.rounding_share)),
        ),
        (
            "distance",
            "Certified relative rms error ε against the original loop, with this rule for γ₁",
            real(run.gamma1.certified_distance(design)),
        ),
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
        ("scheme", "Scheme", text(scheme.kind.name())),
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
        ("packing", "Packing, on the ring", packing(study)),
        ("key_mode", "Key mode", text(study.project.encryption.keys.name())),
    ]
}

/// Where the ring scheme puts each number.
fn packing(study: &Study) -> Value {
    let shape = study.design.shape();
    if study.design.scheme.packing(shape).is_none() {
        return Value::Missing;
    }
    let signals = shape.signals;
    let last = signals - 1;
    text(format!(
        "Polynomials are taken modulo Xⁿ + 1, and indices count from 0. Entry j of the encoded v is coefficient j. The \
         encoded gain is split into blocks of up to {} rows. Entry (i, j) of a block is coefficient {signals}i + {last} − j, \
         and its result i is coefficient {signals}i + {last} of the product. No other coefficient may be decrypted.",
        study.design.scheme.n / signals
    ))
}
