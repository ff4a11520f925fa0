//! Reading and writing the project file.

use super::disk::FileError;
use super::encoding;
use crate::control::Pid;
use crate::lwe::SchemeKind;
use crate::project::limits::{self, VERSION};
use crate::project::{
    Controller, Drawing, Encryption, Observer, PlantInput, Project, Quantizer, RunInput, SimulationInput, Tracking,
    read_limited, write_atomically,
};
use ron::extensions::Extensions;
use serde::{Deserialize, Serialize};

use std::path::Path;

/// The file's own shape, kept apart so that the format can change without [`Project`] doing so.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Project", deny_unknown_fields)]
struct Saved {
    #[serde(deserialize_with = "limits::version")]
    version: u32,
    #[serde(deserialize_with = "limits::name")]
    name: String,
    #[serde(default, deserialize_with = "limits::note", skip_serializing_if = "String::is_empty")]
    description: String,
    #[serde(default, deserialize_with = "limits::note", skip_serializing_if = "String::is_empty")]
    source: String,
    plant: PlantInput,
    controller: Controller,
    #[serde(default, serialize_with = "crate::project::data::rows::present", skip_serializing_if = "Option::is_none")]
    observer: Option<Observer>,
    #[serde(default, serialize_with = "crate::project::data::rows::present", skip_serializing_if = "Option::is_none")]
    tracking: Option<Tracking>,
    #[serde(default, deserialize_with = "limits::finite", skip_serializing_if = "Option::is_none")]
    anti_windup: Option<f64>,
    encryption: Encryption,
    quantizer: Quantizer,
    simulation: SimulationInput,
    #[serde(deserialize_with = "limits::runs")]
    runs: Vec<RunInput>,
    #[serde(default, serialize_with = "crate::project::data::rows::present", skip_serializing_if = "Option::is_none")]
    drawing: Option<Drawing>,
}

/// Why a plant may not have feedthrough.
pub const FEEDTHROUGH: &str = "with feedthrough, the output depends on the input of the same step, which the server has \
    yet to compute from that output; add the sensor's or the actuator's lag as a state";

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).with_recursion_limit(32)
}

impl Project {
    /// Reads the text of a project file.
    pub fn from_ron(text: &str) -> Result<Self, FileError> {
        let text = text.trim_start_matches('\u{feff}');
        let saved: Saved = options().from_str(text).map_err(|error| explain(text, &error))?;
        if let Some(drawing) = &saved.drawing {
            drawing.validate(saved.plant.a.nrows()).map_err(FileError)?;
        }
        Ok(Self {
            name: saved.name,
            description: saved.description,
            source: saved.source,
            plant: saved.plant,
            controller: saved.controller,
            observer: saved.observer,
            tracking: saved.tracking,
            anti_windup: saved.anti_windup,
            encryption: saved.encryption,
            quantizer: saved.quantizer,
            simulation: saved.simulation,
            runs: saved.runs,
            drawing: saved.drawing,
        })
    }

    /// The lowest version of the format that holds this project, so that older releases open what they can.
    fn format_version(&self) -> u32 {
        let needs_2 = [
            self.plant.c.is_some() || !self.plant.outputs.is_empty() || self.plant.delay > 0,
            !matches!(self.controller, Controller::Lqr { .. } | Controller::Gain(_) | Controller::Poles(_)),
            self.observer.is_some() || self.tracking.is_some(),
            self.encryption.scheme != SchemeKind::Lwe,
            self.quantizer.certificate.is_some(),
            !self.simulation.reference.is_empty() || !self.simulation.load.is_empty(),
        ];
        let needs_3 = [
            self.plant.delay > limits::MAX_DELAY_BEFORE_VERSION_3,
            !self.quantizer.output_sizes.is_empty(),
            !self.plant.limits.is_empty() || self.anti_windup.is_some(),
            matches!(&self.controller, Controller::Pid(pids) if pids.iter().any(Pid::has_weights)),
            !self.simulation.network.is_ideal(),
            self.drawing.is_some(),
        ];
        if needs_3.contains(&true) {
            3
        } else if needs_2.contains(&true) {
            2
        } else {
            1
        }
    }

    /// The text of this project's file. Reading it and writing it again gives the same bytes.
    pub fn to_ron(&self) -> String {
        let project = self.clone();
        let saved = Saved {
            version: self.format_version(),
            name: project.name,
            description: project.description,
            source: project.source,
            plant: project.plant,
            controller: project.controller,
            observer: project.observer,
            tracking: project.tracking,
            anti_windup: project.anti_windup,
            encryption: project.encryption,
            quantizer: project.quantizer,
            simulation: project.simulation,
            runs: project.runs,
            drawing: project.drawing,
        };
        let layout = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
        options().to_string_pretty(&saved, layout).expect("every project can be written") + "\n"
    }

    /// Reads a project file in UTF-8 or UTF-16.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Self::from_bytes(&read_limited(path.as_ref())?).map_err(|error| FileError::at(path.as_ref(), error))
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        let decoded = encoding::decode(bytes).map_err(FileError)?;
        // A guessed code page could garble a name, and saving would make that permanent.
        if decoded.guessed.is_some()
            && let Err(error) = std::str::from_utf8(bytes)
        {
            let line = 1 + bytes[..error.valid_up_to()].iter().filter(|byte| **byte == b'\n').count();
            return Err(FileError(format!("line {line}: this text is not UTF-8 or UTF-16; save the file as UTF-8")));
        }
        Self::from_ron(&decoded.text)
    }

    /// Writes the project file. If that fails at any point, an existing file stays whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        write_atomically(path.as_ref(), |file| file.write_all(self.to_ron().as_bytes()))
    }
}

fn explain(text: &str, error: &ron::error::SpannedError) -> FileError {
    // A newer file may trip on a new field before its version is reached.
    let stated =
        text.lines().find_map(|line| line.trim().strip_prefix("version:")?.split(',').next()?.trim().parse().ok());
    if let Some(version) = stated.filter(|version| *version > VERSION) {
        return FileError(limits::newer_version(version));
    }
    let ron::error::Position { line, col: column } = error.span.end;
    let at_end = line >= text.lines().count() && !text.trim_end().ends_with(')');
    let cause = match &error.code {
        ron::Error::Message(message) => message.clone(),
        ron::Error::NoSuchStructField { expected, found, .. } if found == "d" && expected.contains(&"sample_time") => {
            format!("a plant has no field `d`: {FEEDTHROUGH}")
        }
        _ if text.trim().is_empty() => "the file is empty".to_owned(),
        code if at_end => format!("{code}; the file may be cut short"),
        code => code.to_string(),
    };
    FileError(format!("line {line}, column {column}: {}", cause.chars().take(400).collect::<String>()))
}
