//! What a project holds: inputs only, never results or keys. docs/project-file.md describes each field.

use super::{Rows, limits, rows};
use crate::control::from_rows;
use crate::design::{Gamma0, Gamma1Rule, NoiseBound, Settings};
use crate::lwe::{KeyMode, Parameters};
use crate::sim::WhatIf;
use serde::{Deserialize, Serialize};

/// A plant, its controller, the encryption, and the runs to simulate.
#[derive(Clone, Debug, PartialEq)]
pub struct Project {
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) source: String,
    pub(crate) plant: PlantInput,
    pub(crate) controller: Controller,
    pub(crate) encryption: Encryption,
    pub(crate) quantizer: Quantizer,
    pub(crate) simulation: SimulationInput,
    pub(crate) runs: Vec<RunInput>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Time {
    Continuous,
    Discrete,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PlantInput {
    pub time: Time,
    /// In seconds.
    #[serde(deserialize_with = "limits::finite")]
    pub sample_time: f64,
    pub a: Rows,
    #[serde(deserialize_with = "rows::input_matrix")]
    pub b: Rows,
    #[serde(default, deserialize_with = "limits::labels", skip_serializing_if = "Vec::is_empty")]
    pub states: Vec<Label>,
    #[serde(default, deserialize_with = "limits::labels", skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Label>,
}

/// The name and unit of a state or an input. Either may be empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Label {
    #[serde(deserialize_with = "limits::name")]
    pub name: String,
    #[serde(deserialize_with = "limits::name", skip_serializing_if = "String::is_empty")]
    pub unit: String,
}

impl Label {
    /// "angle (rad)".
    pub fn with_unit(&self) -> String {
        if self.unit.is_empty() { self.name.clone() } else { format!("{} ({})", self.name, self.unit) }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Controller {
    Lqr {
        q: Rows,
        r: Rows,
    },
    /// F, for u = Fx.
    Gain(Rows),
    /// (real, imaginary) in the z-plane.
    Poles(#[serde(deserialize_with = "limits::poles")] Vec<(f64, f64)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Encryption {
    #[serde(deserialize_with = "limits::n")]
    pub n: usize,
    #[serde(deserialize_with = "limits::log2_t")]
    pub log2_t: u32,
    #[serde(deserialize_with = "limits::log2_q")]
    pub log2_q: u32,
    #[serde(deserialize_with = "limits::finite")]
    pub sigma: f64,
    #[serde(deserialize_with = "limits::log2_base")]
    pub log2_base: u32,
    #[serde(deserialize_with = "limits::kappa")]
    pub kappa: f64,
    pub keys: KeyMode,
}

impl Encryption {
    pub fn new(Parameters { n, log2_t, log2_q, sigma, log2_base, kappa }: Parameters, keys: KeyMode) -> Self {
        Self { n, log2_t, log2_q, sigma, log2_base, kappa, keys }
    }

    pub fn parameters(&self) -> Parameters {
        let Self { n, log2_t, log2_q, sigma, log2_base, kappa, keys: _ } = *self;
        Parameters { n, log2_t, log2_q, sigma, log2_base, kappa }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Quantizer {
    #[serde(deserialize_with = "limits::finite")]
    pub gamma0: Gamma0,
    pub noise: NoiseBound,
    /// The weight of P's Lyapunov equation, where it is not the identity.
    #[serde(default, serialize_with = "rows::present", skip_serializing_if = "Option::is_none")]
    pub q: Option<Rows>,
    /// The same for P̄.
    #[serde(default, serialize_with = "rows::present", skip_serializing_if = "Option::is_none")]
    pub q_bar: Option<Rows>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SimulationInput {
    #[serde(deserialize_with = "limits::vector")]
    pub x0: Vec<f64>,
    #[serde(deserialize_with = "limits::steps")]
    pub steps: usize,
    pub seed: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RunInput {
    #[serde(deserialize_with = "limits::name")]
    pub name: String,
    #[serde(deserialize_with = "limits::finite")]
    pub gamma1: Gamma1Rule,
    #[serde(default, deserialize_with = "limits::finite", skip_serializing_if = "Option::is_none")]
    pub gamma0: Option<Gamma0>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub keys: Option<KeyMode>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    #[serde(default, deserialize_with = "limits::finite", skip_serializing_if = "WhatIf::is_none")]
    pub what_if: WhatIf,
    /// Left out of plots, and still simulated.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub hidden: bool,
}

impl RunInput {
    pub fn new(name: &str, gamma1: Gamma1Rule) -> Self {
        Self {
            name: name.to_owned(),
            gamma1,
            gamma0: None,
            keys: None,
            seed: None,
            what_if: WhatIf::default(),
            hidden: false,
        }
    }
}

impl Project {
    /// What File > New gives, and what an import starts from: a mass on a spring.
    pub(crate) fn untitled() -> Self {
        let (a, b) = (from_rows(&[[0.0, 1.0], [-1.0, -0.1]]).into(), from_rows(&[[0.0], [1.0]]).into());
        Self {
            name: "Untitled".to_owned(),
            description: String::new(),
            source: String::new(),
            plant: PlantInput {
                time: Time::Continuous,
                sample_time: 0.01,
                a,
                b,
                states: Vec::new(),
                inputs: Vec::new(),
            },
            controller: Controller::Lqr { q: Rows::identity(2), r: Rows::identity(1) },
            encryption: Encryption::new(Parameters::PAPER, KeyMode::default()),
            quantizer: Quantizer { gamma0: Gamma0::Auto, noise: NoiseBound::WorstCase, q: None, q_bar: None },
            simulation: SimulationInput { x0: vec![1.0; 2], steps: 1000, seed: 1 },
            runs: vec![RunInput::new("Certified", Gamma1Rule::MIDDLE)],
        }
    }

    pub(crate) fn states(&self) -> usize {
        self.plant.a.nrows()
    }

    pub(crate) fn inputs(&self) -> usize {
        self.plant.b.ncols()
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings {
            parameters: self.encryption.parameters(),
            gamma0: self.quantizer.gamma0,
            noise: self.quantizer.noise,
        }
    }

    /// Whether both give the same signals: they differ at most in names, and in what is hidden.
    pub(crate) fn simulates_like(&self, other: &Self) -> bool {
        let essence = |run: &RunInput| RunInput { name: String::new(), hidden: false, ..run.clone() };
        self.plant.has_dynamics_of(&other.plant)
            && (&self.controller, &self.encryption, &self.quantizer, &self.simulation)
                == (&other.controller, &other.encryption, &other.quantizer, &other.simulation)
            && self.runs.iter().map(essence).eq(other.runs.iter().map(essence))
    }
}

impl PlantInput {
    pub fn has_dynamics_of(&self, other: &Self) -> bool {
        (self.time, self.sample_time, &self.a, &self.b) == (other.time, other.sample_time, &other.a, &other.b)
    }
}
