//! Where the user can be: a page, a part of one, or a dialog.

use crate::design::Quantity;
use crate::project::Field;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Page {
    Plant,
    Controller,
    Encryption,
    Bounds,
    Simulation,
    Live,
    Stepper,
    Export,
    Deploy,
}

impl Page {
    pub const ALL: [Self; 9] = [
        Self::Plant,
        Self::Controller,
        Self::Encryption,
        Self::Bounds,
        Self::Simulation,
        Self::Live,
        Self::Stepper,
        Self::Export,
        Self::Deploy,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Plant => "Plant",
            Self::Controller => "Controller",
            Self::Encryption => "Encryption",
            Self::Bounds => "Gain bounds",
            Self::Simulation => "Simulation",
            Self::Live => "Live",
            Self::Stepper => "Step through",
            Self::Export => "Export",
            Self::Deploy => "Deploy",
        }
    }

    /// The page on which an input is edited.
    pub fn holding(field: Field) -> Self {
        match field {
            Field::A | Field::B | Field::C | Field::Delay | Field::Limits | Field::SampleTime | Field::Start => {
                Self::Plant
            }
            Field::Observer
            | Field::ProcessNoise
            | Field::SensorNoise
            | Field::Tracking
            | Field::AntiWindup
            | Field::StateWeight
            | Field::InputWeight
            | Field::Controller
            | Field::Q
            | Field::QBar => Self::Controller,
            Field::Encryption(_) | Field::Keys => Self::Encryption,
            Field::Gamma0 | Field::Certificate | Field::OutputSizes => Self::Bounds,
            Field::Reference | Field::Load | Field::Network | Field::Run(_) => Self::Simulation,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum SimulationTab {
    /// The paper's plots, for all runs and all states.
    #[default]
    Overview,
    Signals,
    Diagnostics,
    /// The paper's two result figures, each with its own runs.
    Paper,
    Stress,
}

impl SimulationTab {
    pub const ALL: [Self; 5] = [Self::Overview, Self::Signals, Self::Diagnostics, Self::Paper, Self::Stress];

    pub fn name(self) -> &'static str {
        match self {
            Self::Overview => "Overview",
            Self::Signals => "Signals",
            Self::Diagnostics => "Diagnostics",
            Self::Paper => "Paper's figures",
            Self::Stress => "Stress test",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ExportKind {
    #[default]
    Figure,
    Parameters,
    Runs,
    Report,
    Everything,
}

impl ExportKind {
    pub const ALL: [Self; 5] = [Self::Figure, Self::Parameters, Self::Runs, Self::Report, Self::Everything];

    /// Its name, and a line about it.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Figure => ("A figure", "A vector or bitmap image for print, or the plotted data."),
            Self::Parameters => ("The parameter set", "All that an implementation needs, and no key or seed."),
            Self::Runs => ("The runs, as CSV", "Every step of every run."),
            Self::Report => ("The report, as PDF", "Design, certificate, security, figures and runs."),
            Self::Everything => ("Everything", "All of these, into one folder."),
        }
    }
}

/// A dialog that a page can ask for.
pub enum Dialog {
    /// The import of a pasted text.
    Paste(String),
    Formula(Quantity),
    Differences,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum ThemeChoice {
    Light,
    Dark,
    System,
}
