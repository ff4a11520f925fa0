//! Parameter sets: what an implementation of a design needs, in six languages.
//!
//! A user's text is only ever written as an escaped value, never in a comment or a name.

mod c_header;
mod contents;
mod latex;
mod latex_text;
#[cfg(any(feature = "gui", feature = "internals", test))]
mod ron_reader;
mod ron_set;
mod scripts;
mod value;

use crate::project::Study;
use contents::Contents;
use serde::{Deserialize, Serialize};

#[cfg(any(feature = "gui", feature = "internals", test))]
pub use ron_reader::apply_parameter_set;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Language {
    Ron,
    Json,
    Matlab,
    Python,
    C,
    Latex,
}

impl Language {
    pub const ALL: [Self; 6] = [Self::Ron, Self::Json, Self::Matlab, Self::Python, Self::C, Self::Latex];

    #[cfg(any(feature = "gui", test))]
    pub fn name(self) -> &'static str {
        match self {
            Self::Ron => "RON",
            Self::Json => "JSON",
            Self::Matlab => "MATLAB",
            Self::Python => "Python",
            Self::C => "C header",
            Self::Latex => "LaTeX",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Ron => "ron",
            Self::Json => "json",
            Self::Matlab => "m",
            Self::Python => "py",
            Self::C => "h",
            Self::Latex => "tex",
        }
    }
}

pub fn parameter_set(study: &Study, language: Language) -> String {
    let contents = Contents::new(study);
    match language {
        Language::Ron => ron_set::write(study, &contents),
        Language::Json => scripts::json(study, &contents),
        Language::Matlab => scripts::matlab(&contents),
        Language::Python => scripts::python(&contents),
        Language::C => c_header::write(&study.design.scheme, &contents),
        Language::Latex => latex::write(&contents),
    }
}
