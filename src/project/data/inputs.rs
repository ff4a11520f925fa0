//! What a project holds: inputs only, never results or keys. docs/project-file.md describes each field.

use super::{limits, rows};
use crate::control::{Action, Limit, Measures, from_rows};
use crate::design::{Certificate, Gamma0, Gamma1Rule, NoiseBound, Settings};
use crate::lwe::{KeyMode, Parameters, SchemeKind};
use crate::project::{Controller, Drawing, Observer, Rows, Time, Tracking};
use crate::sim::{Network, Term, WhatIf};
use serde::{Deserialize, Serialize};

/// A plant, its controller, the encryption, and the runs to simulate.
#[derive(Clone, Debug, PartialEq)]
pub struct Project {
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) source: String,
    pub(crate) plant: PlantInput,
    pub(crate) controller: Controller,
    pub(crate) observer: Option<Observer>,
    pub(crate) tracking: Option<Tracking>,
    /// The tracking time, in seconds. Without it a limited input is only clamped.
    pub(crate) anti_windup: Option<f64>,
    pub(crate) encryption: Encryption,
    pub(crate) quantizer: Quantizer,
    pub(crate) simulation: SimulationInput,
    pub(crate) runs: Vec<RunInput>,
    /// Without it, the Live page shows gauges.
    pub(crate) drawing: Option<Drawing>,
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
    /// Without it, the outputs are the states.
    #[serde(default, serialize_with = "rows::present", skip_serializing_if = "Option::is_none")]
    pub c: Option<Rows>,
    /// The whole steps that an input takes to reach the plant.
    #[serde(default, deserialize_with = "limits::delay", skip_serializing_if = "is_default")]
    pub delay: usize,
    /// One for each input, or none.
    #[serde(default, deserialize_with = "limits::input_limits", skip_serializing_if = "Vec::is_empty")]
    pub limits: Vec<Limit>,
    #[serde(default, deserialize_with = "limits::labels", skip_serializing_if = "Vec::is_empty")]
    pub states: Vec<Label>,
    #[serde(default, deserialize_with = "limits::labels", skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Label>,
    #[serde(default, deserialize_with = "limits::labels", skip_serializing_if = "Vec::is_empty")]
    pub outputs: Vec<Label>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The name and unit of a state, an input or an output. Either may be empty.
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

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Encryption {
    #[serde(default, skip_serializing_if = "is_default")]
    pub scheme: SchemeKind,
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
    pub fn new(Parameters { kind, n, log2_t, log2_q, sigma, log2_base, kappa }: Parameters, keys: KeyMode) -> Self {
        Self { scheme: kind, n, log2_t, log2_q, sigma, log2_base, kappa, keys }
    }

    pub fn parameters(&self) -> Parameters {
        let Self { scheme, n, log2_t, log2_q, sigma, log2_base, kappa, keys: _ } = *self;
        Parameters { kind: scheme, n, log2_t, log2_q, sigma, log2_base, kappa }
    }

    /// With other parameters, and the same keys unless their scheme has none such.
    #[cfg(any(feature = "gui", test))]
    pub fn with(self, parameters: Parameters) -> Self {
        let keys = if parameters.kind.check_keys(self.keys).is_ok() { self.keys } else { KeyMode::default() };
        Self::new(parameters, keys)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Quantizer {
    #[serde(deserialize_with = "limits::finite")]
    pub gamma0: Gamma0,
    pub noise: NoiseBound,
    /// Without it, the paper's certificate serves wherever it applies.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Certificate>,
    /// The weight of P's Lyapunov equation, where it is not the identity.
    #[serde(default, serialize_with = "rows::present", skip_serializing_if = "Option::is_none")]
    pub q: Option<Rows>,
    /// The same for P̄.
    #[serde(default, serialize_with = "rows::present", skip_serializing_if = "Option::is_none")]
    pub q_bar: Option<Rows>,
    /// The usual size of each tracked output, for the small-gain certificate's units. The tuner sets it.
    #[serde(default, deserialize_with = "limits::sizes", skip_serializing_if = "Vec::is_empty")]
    pub output_sizes: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SimulationInput {
    #[serde(deserialize_with = "limits::vector")]
    pub x0: Vec<f64>,
    #[serde(deserialize_with = "limits::steps")]
    pub steps: usize,
    pub seed: u64,
    /// For each tracked output, terms that are summed.
    #[serde(default, deserialize_with = "limits::signals", skip_serializing_if = "Vec::is_empty")]
    pub reference: Vec<Vec<Term>>,
    /// The same for a load on each input.
    #[serde(default, deserialize_with = "limits::signals", skip_serializing_if = "Vec::is_empty")]
    pub load: Vec<Vec<Term>>,
    #[serde(default, deserialize_with = "limits::network", skip_serializing_if = "Network::is_ideal")]
    pub network: Network,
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
        Self {
            name: "Untitled".to_owned(),
            description: String::new(),
            source: String::new(),
            plant: PlantInput {
                time: Time::Continuous,
                sample_time: 0.01,
                a: from_rows(&[[0.0, 1.0], [-1.0, -0.1]]).into(),
                b: from_rows(&[[0.0], [1.0]]).into(),
                c: None,
                delay: 0,
                limits: Vec::new(),
                states: Vec::new(),
                inputs: Vec::new(),
                outputs: Vec::new(),
            },
            controller: Controller::Lqr { q: Rows::identity(2), r: Rows::identity(1) },
            observer: None,
            tracking: None,
            anti_windup: None,
            encryption: Encryption::new(Parameters::PAPER, KeyMode::default()),
            quantizer: Quantizer {
                gamma0: Gamma0::Auto,
                noise: NoiseBound::WorstCase,
                certificate: None,
                q: None,
                q_bar: None,
                output_sizes: Vec::new(),
            },
            simulation: SimulationInput {
                x0: vec![1.0; 2],
                steps: 1000,
                seed: 1,
                reference: Vec::new(),
                load: Vec::new(),
                network: Network::default(),
            },
            runs: vec![RunInput::new("Certified", Gamma1Rule::MIDDLE)],
            drawing: None,
        }
    }

    pub(crate) fn states(&self) -> usize {
        self.plant.a.nrows()
    }

    pub(crate) fn inputs(&self) -> usize {
        self.plant.b.ncols()
    }

    pub(crate) fn outputs(&self) -> usize {
        self.plant.c.as_ref().map_or(self.states(), |c| c.nrows())
    }

    /// Whether the outputs mean more here than a second name for the states.
    pub(crate) fn has_outputs(&self) -> bool {
        self.plant.c.is_some() || self.tracking.is_some() || self.measures_outputs()
    }

    /// Whether the controller reads y, and not x.
    pub(crate) fn measures_outputs(&self) -> bool {
        self.observer.is_some() || !self.controller.is_state_feedback()
    }

    /// One for each input, or none where every end is open.
    pub(crate) fn limits(&self) -> &[Limit] {
        if self.plant.limits.iter().all(|limit| limit.is_open()) { &[] } else { &self.plant.limits }
    }

    /// The tracking time, where there is a limit for anti-windup to act on.
    pub(crate) fn tracking_time(&self) -> Option<f64> {
        self.anti_windup.filter(|_| !self.limits().is_empty())
    }

    pub(crate) fn starts_at_rest(&self) -> bool {
        self.simulation.x0.iter().all(|entry| *entry == 0.0)
    }

    /// The tracked outputs, counted from 0.
    pub(crate) fn tracked(&self) -> Vec<usize> {
        self.tracking.iter().flat_map(|tracking| &tracking.outputs).map(|number| number.saturating_sub(1)).collect()
    }

    /// The summed errors that state feedback adds to the state.
    pub(crate) fn integrators(&self) -> usize {
        let integrating = self.tracking.as_ref().filter(|tracking| tracking.action == Some(Action::Integral));
        integrating.map_or(0, |tracking| tracking.outputs.len())
    }

    /// Whether the loop is the paper's u = Fx.
    pub(crate) fn is_plain(&self) -> bool {
        let measures = if self.measures_outputs() { Measures::Outputs } else { Measures::State };
        measures.is_plain_loop(self.tracked().len(), self.plant.delay)
    }

    /// The paper's certificate, wherever it applies.
    pub(crate) fn default_certificate(&self) -> Certificate {
        if self.is_plain() { Certificate::Lyapunov } else { Certificate::SmallGain }
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings {
            parameters: self.encryption.parameters(),
            gamma0: self.quantizer.gamma0,
            noise: self.quantizer.noise,
            certificate: self.quantizer.certificate.unwrap_or(self.default_certificate()),
        }
    }

    /// Whether both have the same plant under the same controller.
    pub(crate) fn has_loop_of(&self, other: &Self) -> bool {
        self.plant.has_dynamics_of(&other.plant)
            && (&self.controller, &self.observer, &self.tracking)
                == (&other.controller, &other.observer, &other.tracking)
            && self.tracking_time() == other.tracking_time()
    }

    /// Whether both have the same drawing, and the same names for their signals.
    #[cfg(feature = "gui")]
    pub(crate) fn looks_like(&self, other: &Self) -> bool {
        self.drawing == other.drawing && self.plant == other.plant
    }

    /// Whether both give the same signals: they differ at most in names, and in what is hidden.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn simulates_like(&self, other: &Self) -> bool {
        let essence = |run: &RunInput| RunInput { name: String::new(), hidden: false, ..run.clone() };
        self.has_loop_of(other)
            && self.limits() == other.limits()
            && (&self.encryption, &self.quantizer, &self.simulation)
                == (&other.encryption, &other.quantizer, &other.simulation)
            && self.runs.iter().map(essence).eq(other.runs.iter().map(essence))
    }
}

impl PlantInput {
    pub fn has_dynamics_of(&self, other: &Self) -> bool {
        (self.time, self.sample_time, self.delay) == (other.time, other.sample_time, other.delay)
            && (&self.a, &self.b, &self.c) == (&other.a, &other.b, &other.c)
    }
}
