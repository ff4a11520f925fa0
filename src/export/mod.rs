//! Figures, data, parameter sets and the report, as files.

mod bundle;
mod canvas;
mod drawing;
mod figure_csv;
mod font;
mod kit;
mod legend;
#[cfg(any(feature = "gui", test))]
mod matrix_text;
mod panel;
mod parameters;
mod png;
mod render;
mod report;
mod runs_csv;
mod sheet;
mod stage;
mod trace;
mod trial_csv;

#[cfg(test)]
mod tests;

pub use bundle::{bundle_names, write_bundle};
pub use drawing::{Drawing, Format, PageSize, Style};
pub use kit::{KIT_FILES, KIT_LIMITS, existing_kit_file, write_kit};
#[cfg(any(feature = "gui", test))]
pub use matrix_text::MatrixFormat;
pub use parameters::{Language, apply_parameter_set, parameter_set};
pub use render::Raster;
pub use report::Report;
pub use runs_csv::write_runs_csv;
pub use trace::write_trace;
pub use trial_csv::write_moment;

/// The program that wrote a file.
const STUDIO: &str = concat!("Cipherloop ", env!("CARGO_PKG_VERSION"));
