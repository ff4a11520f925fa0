//! Figures, data, parameter sets and the report, as files.

/// Numbers as text for other programs.
mod tables {
    #[cfg(any(feature = "gui", test))]
    pub mod matrix_text;
    pub mod runs_csv;
    pub mod trace;
    pub mod trial_csv;
}

/// Figures as SVG, PNG and PDF, and the numbers behind them.
mod pictures {
    pub mod canvas;
    pub mod drawing;
    pub mod figure_csv;
    pub mod font;
    pub mod legend;
    pub mod panel;
    pub mod png;
    pub mod render;
    pub mod sheet;
    #[cfg(any(feature = "gui", test))]
    pub mod stage;
}

mod bundle;
mod kit;
mod parameters;
mod report;

#[cfg(test)]
mod tests;

pub use bundle::{bundle_names, write_bundle};
pub use kit::{CSource, KIT_FILES, kit_paths, write_kit};
#[cfg(any(feature = "gui", feature = "internals", test))]
pub use parameters::apply_parameter_set;
pub use parameters::{Language, parameter_set};
pub use pictures::drawing::{Drawing, Format, PageSize, Style};
pub use pictures::render::Raster;
pub use report::Report;
pub use tables::runs_csv::write_runs_csv;
pub use tables::trace::write_trace;
pub use tables::trial_csv::write_trial_step;
#[cfg(any(feature = "gui", test))]
pub use {
    kit::{KitLimit, kit_limits},
    tables::matrix_text::MatrixFormat,
};
