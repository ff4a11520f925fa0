//! Applying the choices of a parameter set in RON to another project.

use super::ron_set::VERSION;
use crate::design::{GAMMA0_RANGE, Gamma0};
use crate::project::limits::{MAX_FILE_BYTES, MAX_RUNS};
use crate::project::{Encryption, Project, Quantizer, RunInput};
use serde::de::{Error, IgnoredAny};
use serde::{Deserialize, Deserializer};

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

/// `project` with the encryption, key mode, γ₀, error bound, certificate and rule for γ₁ of an exported RON set.
pub fn apply_parameter_set(text: &str, project: &Project) -> Result<Project, String> {
    let Choices { encryption, quantizer, run, .. } = read(text.trim_start_matches('\u{feff}'))?;
    let mut project = project.clone();
    project.encryption = encryption;
    project.quantizer.gamma0 = quantizer.gamma0;
    project.quantizer.noise = quantizer.noise;
    project.quantizer.certificate = quantizer.certificate;
    project.quantizer.output_sizes = quantizer.output_sizes;
    project.drop_stale_output_sizes();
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
