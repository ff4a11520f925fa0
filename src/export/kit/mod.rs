//! A deployment kit as a folder: its two halves, a README, clients for Python and MATLAB, and perhaps the plant side in C.

mod c_source;

pub use c_source::CSource;

use crate::deploy::{Blueprint, DEFAULT_ADDRESS, Kit, Lengths, PlantKit, ServerKit};
use crate::export::pictures::font::printable;
use crate::lwe::Exchange;
use crate::notation::{count, seconds};
use crate::project::{FileError, FileSet, Label, Readers, Study};
use std::path::{Path, PathBuf};

const README: &str = include_str!("../../../assets/kit/README.md");
const PYTHON_CLIENT: &str = include_str!("../../../assets/kit/client.py");
const MATLAB_CLIENT: &str = include_str!("../../../assets/kit/client.m");
const README_NAME: &str = "README.md";
const PYTHON_CLIENT_NAME: &str = "client.py";
const MATLAB_CLIENT_NAME: &str = "client.m";

#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub struct KitFile {
    pub name: &'static str,
    pub is_secret: bool,
    /// A few words, for a list.
    pub purpose: &'static str,
    pub holds: &'static str,
    pub who_may_have_it: &'static str,
}

pub const KIT_FILES: [KitFile; 5] = [
    KitFile {
        name: PlantKit::FILE_NAME,
        is_secret: true,
        purpose: "Secret. Keep it at the rig",
        holds: "The encryption key, the secrets that authenticate the link and verify replies, and the scale factors. \
             It does not hold the gain.",
        who_may_have_it: "The plant side only. Anyone who has it can decrypt recorded traffic, and can learn the \
            gain from the server.",
    },
    KitFile {
        name: ServerKit::FILE_NAME,
        is_secret: true,
        purpose: "Secret. Give it to the server only",
        holds: "The encrypted gain and the link's secret. No key, unit, model or name.",
        who_may_have_it: "The server. Anyone else who has it can pose as the server.",
    },
    KitFile {
        name: README_NAME,
        is_secret: false,
        purpose: "How to run the kit",
        holds: "The two commands, and the names and order of the signals.",
        who_may_have_it: "Anyone who may know what the plant is.",
    },
    KitFile {
        name: PYTHON_CLIENT_NAME,
        is_secret: false,
        purpose: "Drives the plant side from Python",
        holds: "A Python class that drives the plant side.",
        who_may_have_it: "Anyone.",
    },
    KitFile {
        name: MATLAB_CLIENT_NAME,
        is_secret: false,
        purpose: "The same from MATLAB or Octave",
        holds: "The same for MATLAB and Octave.",
        who_may_have_it: "Anyone.",
    },
];

pub struct KitLimit {
    pub headline: &'static str,
    pub detail: String,
}

/// What a real loop of this design does not protect.
pub fn kit_limits(study: &Study) -> [KitLimit; 5] {
    let limit = |headline, detail: &str| KitLimit { headline, detail: detail.to_owned() };
    let server = match Exchange::for_keys(study.project.encryption.keys) {
        Exchange::Short => {
            limit("The server can stall the loop", "It cannot change an input, since every reply is checked.")
        }
        Exchange::Full => limit(
            "The server must be honest",
            "With Update keys no reply can be checked. The server can stall the loop, or shift an input by an amount \
             that passes the size check.",
        ),
    };
    let (logs, secrets) = if study.design.decrypts_exactly() {
        ("A full log shows the gain", "plant.key or server.gain")
    } else {
        ("A log gives the key away", "plant.key, server.gain or a log")
    };
    [
        server,
        limit(logs, &study.design.logs_explained()),
        limit(
            "A leak calls for a new kit",
            &format!("Make one if someone else may have read {secrets}, and whenever the design changes."),
        ),
        limit(
            "Outages are not certified",
            "The certificate does not cover steps in which an input saturates or no usable reply arrives. The margins \
             against saturation and packet loss say how much of each the loop tolerates. In a longer outage, your own \
             safety system must protect the plant.",
        ),
        limit("It is for laboratories", "The arithmetic is neither audited nor constant-time."),
    ]
}

/// The files that writing a kit into this folder would replace or remove, if they are there.
pub fn kit_paths(folder: &Path, has_c: bool) -> Vec<PathBuf> {
    let mut in_c = vec![c_source::SECRETS_NAME];
    if has_c {
        in_c.extend([c_source::HEADER_NAME, README_NAME]);
        in_c.extend(c_source::COMMON_FILES.map(|(name, _)| name));
    }
    let in_c = in_c.into_iter().map(|name| folder.join(c_source::FOLDER).join(name));
    KIT_FILES.iter().map(|file| folder.join(file.name)).chain(in_c).collect()
}

/// Makes a new kit and writes it, over any that is there. After a failure the old kit is whole.
pub fn write_kit(folder: &Path, study: &Study, blueprint: &Blueprint, c: Option<&CSource>) -> Result<(), FileError> {
    make_folder(folder)?;
    let kit = Kit::generate(blueprint).map_err(|error| FileError::at(folder, error))?;
    let mut files = FileSet::default();
    add_text(&mut files, folder.join(README_NAME), &readme(study, &kit.plant))?;
    add_text(&mut files, folder.join(PYTHON_CLIENT_NAME), PYTHON_CLIENT)?;
    add_text(&mut files, folder.join(MATLAB_CLIENT_NAME), MATLAB_CLIENT)?;
    files.add(folder.join(ServerKit::FILE_NAME), Readers::OwnerAlone, |file| kit.server.write(file))?;
    files.add(folder.join(PlantKit::FILE_NAME), Readers::OwnerAlone, |file| kit.plant.write(file))?;
    let c_folder = folder.join(c_source::FOLDER);
    let c_secrets = c_folder.join(c_source::SECRETS_NAME);
    if let Some(c) = c {
        make_folder(&c_folder)?;
        for (name, text) in c_source::COMMON_FILES {
            add_text(&mut files, c_folder.join(name), text)?;
        }
        add_text(&mut files, c_folder.join(README_NAME), &c.readme())?;
        add_text(&mut files, c_folder.join(c_source::HEADER_NAME), &c.header(&kit.plant))?;
        files.add(c_secrets.clone(), Readers::OwnerAlone, |file| c.write_secrets(&kit.plant, file))?;
    }
    files.publish()?;
    // The old kit's key must not outlive it.
    if c.is_none() && c_secrets.is_file() {
        let left = |error| {
            FileError::at(&c_secrets, format!("the new kit is written, but this old key could not be removed: {error}"))
        };
        std::fs::remove_file(&c_secrets).map_err(left)?;
    }
    Ok(())
}

fn make_folder(folder: &Path) -> Result<(), FileError> {
    std::fs::create_dir_all(folder).map_err(|error| FileError::at(folder, format!("cannot make this folder: {error}")))
}

fn add_text(files: &mut FileSet, path: PathBuf, text: &str) -> Result<(), FileError> {
    files.add(path, Readers::AsAnyNewFile, |file| file.write_all(text.as_bytes()))
}

fn readme(study: &Study, kit: &PlantKit) -> String {
    let interface = &kit.interface;
    let warnings: String =
        study.deployment_warnings().iter().map(|warning| format!("**Warning: {warning}.**\n\n")).collect();
    let limits: String =
        kit_limits(study).iter().map(|limit| format!("- **{}.** {}\n", limit.headline, limit.detail)).collect();
    let mut files = "| File | Holds | For |\n|---|---|---|\n".to_owned();
    for KitFile { name, holds, who_may_have_it, .. } in KIT_FILES {
        files += &format!("| `{name}` | {holds} | {who_may_have_it} |\n");
    }
    let mut example = vec!["0"; interface.readings()];
    example[0] = "0.1";
    let order = listing("A line holds, in this order", &study.reading_labels())
        + "\n"
        + &listing("An answer holds", &study.answer_labels())
        + &limits_listing(study);
    let udp = match Lengths::over_udp(&kit.header.scheme, kit.header.shape, kit.header.exchange()) {
        Ok(_) => "On a network that loses packets, add `--udp` to `plant`.".to_owned(),
        Err(reason) => format!("This kit runs over TCP alone: {reason}."),
    };
    README
        .replace("{identity}", &kit.header.identity.to_string())
        .replace("{warnings}", &warnings)
        .replace("{address}", &DEFAULT_ADDRESS.to_string())
        .replace("{port}", &DEFAULT_ADDRESS.port().to_string())
        .replace("{readings}", &count(interface.readings(), "number"))
        .replace("{example}", &example.join(" "))
        .replace("{inputs}", &count(interface.inputs, "input"))
        .replace("{sample_time}", &seconds(interface.sample_time))
        .replace("{udp}", &udp)
        .replace("{files}", &files)
        .replace("{limits}", &limits)
        // A user's names go in last, so that none is taken for a gap.
        .replace("{order}", &order)
}

fn limits_listing(study: &Study) -> String {
    let ranges: String =
        study.project.limits_in_words().iter().map(|range| format!("    {}\n", printable(range))).collect();
    if ranges.is_empty() { ranges } else { format!("\nThe inputs are clamped to these limits:\n\n{ranges}") }
}

/// An indented block, in which Markdown leaves a name as it is.
fn listing(title: &str, labels: &[Label]) -> String {
    let mut text = format!("{title}:\n\n");
    for (index, label) in labels.iter().enumerate() {
        text += &format!("    {}. {}\n", index + 1, printable(&label.with_unit()));
    }
    text
}
