//! A parameter set as RON: the choices, which can be applied to another project, and then what follows from them.

use super::contents::Contents;
use super::scripts::{Words, bracketed};
use super::value::Value;
use crate::design::{Certificate, GAMMA0_RANGE, Gamma0};
use crate::project::limits::{MAX_FILE_BYTES, MAX_RUNS};
use crate::project::{Encryption, Project, Quantizer, RunInput, Study};
use serde::de::{Error, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize};

const VERSION: u32 = 1;

/// The choices have the types of a project file's, and so its limits.
#[derive(Deserialize)]
#[serde(rename = "ParameterSet", deny_unknown_fields)]
struct Choices {
    #[serde(rename = "parameter_set", deserialize_with = "known_version")]
    _version: (),
    #[serde(deserialize_with = "valid_encryption")]
    encryption: Encryption,
    #[serde(deserialize_with = "valid_quantizer")]
    quantizer: Quantizer,
    #[serde(deserialize_with = "valid_run")]
    run: RunInput,
    #[serde(rename = "design", default)]
    _design: IgnoredAny,
}

fn one_line(value: &impl Serialize) -> String {
    let layout = ron::ser::PrettyConfig::new().depth_limit(0);
    ron::ser::to_string_pretty(value, layout).unwrap_or_default()
}

pub fn write(study: &Study, contents: &Contents) -> String {
    const INDENT: &str = "        ";
    let project = &study.project;
    let mut quantizer = Quantizer { q: None, q_bar: None, ..project.quantizer.clone() };
    // γ₀ is in the certificate's units, and another project may not have this certificate by default.
    if study.design.settings.certificate == Certificate::SmallGain {
        quantizer.certificate = Some(Certificate::SmallGain);
    }
    let literal = |value: &Value| {
        bracketed(value, INDENT, Words { nothing: "None", no: "false", yes: "true" }, |text| one_line(&text))
    };
    let design = contents
        .listing(|text| format!("{INDENT}// {text}"), |name, value| format!("{INDENT}{name}: {},", literal(value)));
    format!(
        "{}(
    parameter_set: {VERSION},
    // Applying this set to a project copies these three.
    encryption: {},
    quantizer: {},
    run: {},
    // What they give with the plant and controller that they were chosen for.
    design: ({design}    ),
)
",
        contents.preamble("//"),
        one_line(&project.encryption),
        one_line(&quantizer),
        one_line(&project.exported_run()),
    )
}

/// `project` with the encryption, key mode, γ₀, error bound, certificate and rule for γ₁ of an exported RON set.
pub fn apply_parameter_set(text: &str, project: &Project) -> Result<Project, String> {
    let Choices { encryption, quantizer, run, .. } = read(text.trim_start_matches('\u{feff}'))?;
    let mut project = project.clone();
    project.encryption = encryption;
    project.quantizer.gamma0 = quantizer.gamma0;
    project.quantizer.noise = quantizer.noise;
    project.quantizer.certificate = quantizer.certificate;
    let is_full = project.runs.len() >= MAX_RUNS;
    match project.runs.iter_mut().find(|own| own.name == run.name) {
        Some(own) => {
            own.gamma1 = run.gamma1;
            // A γ₀ or key mode of the run's own would hide the set's.
            own.gamma0 = None;
            own.keys = None;
        }
        None if is_full => {
            return Err(format!(
                "the set needs a run “{}”, and the project has the limit of {MAX_RUNS} runs",
                run.name
            ));
        }
        None => project.runs.push(run),
    }
    Ok(project)
}

fn read(text: &str) -> Result<Choices, String> {
    if text.len() as u64 > MAX_FILE_BYTES {
        return Err(format!("the file is over the limit of {} MiB", MAX_FILE_BYTES >> 20));
    }
    ron::Options::default().with_recursion_limit(32).from_str(text).map_err(|error| {
        if text.trim().is_empty() {
            "the file is empty".to_owned()
        } else if Project::from_ron(text).is_ok() {
            "this is a project, not a parameter set; open it, and export its parameters as RON".to_owned()
        } else {
            let cause: String = error.code.to_string().chars().take(400).collect();
            format!("line {}, column {}: {cause}", error.span.end.line, error.span.end.col)
        }
    })
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<(), D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(()),
        other => Err(Error::custom(format!(
            "this set has format version {other}, and this Cipherloop reads version {VERSION}"
        ))),
    }
}

fn valid_encryption<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Encryption, D::Error> {
    let encryption = Encryption::deserialize(deserializer)?;
    encryption.parameters().setup().map(|_| encryption).map_err(Error::custom)
}

fn valid_quantizer<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Quantizer, D::Error> {
    let quantizer = Quantizer::deserialize(deserializer)?;
    let (least, most) = GAMMA0_RANGE.into_inner();
    match quantizer.gamma0 {
        Gamma0::Fixed(gamma0) if !GAMMA0_RANGE.contains(&gamma0) => {
            Err(Error::custom(format!("gamma0 is {gamma0:e}; the limit is from {least:e} to {most:e}")))
        }
        _ if quantizer.q.is_some() || quantizer.q_bar.is_some() => {
            Err(Error::custom("a parameter set's quantizer has only gamma0, noise and certificate"))
        }
        _ => Ok(quantizer),
    }
}

fn valid_run<'de, D: Deserializer<'de>>(deserializer: D) -> Result<RunInput, D::Error> {
    let run = RunInput::deserialize(deserializer)?;
    run.gamma1.validate().map_err(Error::custom)?;
    if run != RunInput::new(&run.name, run.gamma1) {
        return Err(Error::custom("a parameter set's run has only a name and gamma1"));
    }
    Ok(run)
}
