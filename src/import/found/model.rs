//! A linear system as its source gives it, with where each part came from.

use crate::control::{self, FrequencyResponse, Matrix, Pid, Plant, Pole};
use crate::project::Time;
use nalgebra::DMatrix;
use std::fmt;

/// A variable or an expression, and the line that gave it its value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    pub text: String,
    pub line: Option<usize>,
}

impl Source {
    pub fn at(line: usize, text: impl Into<String>) -> Self {
        Self { text: text.into(), line: Some(line) }
    }

    /// `A` of `plant.A`.
    pub fn last_name(&self) -> &str {
        self.text.rsplit('.').next().unwrap_or_default()
    }
}

impl fmt::Display for Source {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "`{}`", self.text)?;
        match self.line {
            Some(line) => write!(out, " (line {line})"),
            None => Ok(()),
        }
    }
}

/// A matrix as it stood when it was used.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub matrix: Matrix,
    pub source: Source,
}

/// Eẋ = Ax + Bu, y = Cx + Du, or its discrete twin.
#[derive(Clone, Debug, PartialEq)]
pub struct StateSpace {
    pub a: Part,
    pub b: Part,
    pub c: Option<Part>,
    pub d: Option<Matrix>,
    pub e: Option<Part>,
}

/// A transfer function with one input and one output. The coefficients are in descending powers, and never empty.
#[derive(Clone, Debug)]
pub struct Ratio {
    pub numerator: Vec<f64>,
    pub denominator: Vec<f64>,
    /// Where the source gives them. Near z = 1 the coefficients cannot hold them accurately.
    pub roots: Option<ZerosPoles>,
}

#[derive(Clone, Debug)]
pub struct ZerosPoles {
    pub zeros: Vec<Pole>,
    pub poles: Vec<Pole>,
    pub gain: f64,
}

impl PartialEq for Ratio {
    fn eq(&self, other: &Self) -> bool {
        self.numerator == other.numerator && self.denominator == other.denominator
    }
}

impl Ratio {
    pub fn at(&self, point: Pole) -> Pole {
        let value =
            |polynomial: &[f64]| polynomial.iter().fold(Pole::from(0.0), |sum, coefficient| sum * point + coefficient);
        value(&self.numerator) / value(&self.denominator)
    }

    pub fn constant(gain: f64) -> Self {
        Self { numerator: vec![gain], denominator: vec![1.0], roots: None }
    }

    /// How many more poles than zeros it has.
    pub fn relative_degree(&self) -> isize {
        let length = |all: &[f64]| all.iter().skip_while(|coefficient| **coefficient == 0.0).count().cast_signed();
        length(&self.denominator) - length(&self.numerator)
    }
}

impl StateSpace {
    /// A and B alone.
    pub fn pair(a: Part, b: Part) -> Self {
        Self { a, b, c: None, d: None, e: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Dynamics {
    StateSpace(Box<StateSpace>),
    Ratio(Ratio),
    Pid(Pid),
}

/// How a script sampled a continuous model.
#[derive(Clone, Debug, PartialEq)]
pub struct Sampling {
    pub is_zero_order_hold: bool,
    /// The sampled A and B, where they are the same in every toolbox.
    pub held: Option<Plant>,
}

/// In the model's unit of time if it is continuous, and in samples if it is discrete.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Delays {
    pub input: f64,
    pub output: f64,
    pub inner: f64,
}

impl Delays {
    pub fn total(self) -> f64 {
        self.input + self.output + self.inner
    }
}

/// Each list is empty if the source gives none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SignalNames {
    pub states: Vec<String>,
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub source: Source,
    pub dynamics: Dynamics,
    /// The time domain of `dynamics`. A sampled model keeps its continuous dynamics, and has a `sampling`.
    pub time: Option<Time>,
    /// In the model's unit of time.
    pub sample_time: Option<f64>,
    pub sampling: Option<Sampling>,
    pub delays: Delays,
    pub seconds_per_unit: f64,
    pub names: SignalNames,
    /// What the source says of the model that is not carried over.
    pub left_out: Vec<String>,
}

impl Model {
    pub fn new(source: Source, dynamics: Dynamics, time: Option<Time>) -> Self {
        Self {
            source,
            dynamics,
            time,
            sample_time: None,
            sampling: None,
            delays: Delays::default(),
            seconds_per_unit: 1.0,
            names: SignalNames::default(),
            left_out: Vec::new(),
        }
    }

    /// A static gain, which suits either kind of time.
    pub fn gain(gain: f64, source: &Source) -> Self {
        Self::new(source.clone(), Dynamics::Ratio(Ratio::constant(gain)), None)
    }

    pub fn state_space(&self) -> Option<&StateSpace> {
        match &self.dynamics {
            Dynamics::StateSpace(matrices) => Some(matrices),
            _ => None,
        }
    }

    pub fn of_matrices(source: Source, matrices: StateSpace, time: Option<Time>) -> Self {
        Self::new(source, Dynamics::StateSpace(Box::new(matrices)), time)
    }

    /// The response from every input to every output, at a point of the s-plane or the z-plane.
    pub fn response_at(&self, point: Pole) -> Option<DMatrix<Pole>> {
        match &self.dynamics {
            Dynamics::Ratio(ratio) => Some(DMatrix::from_element(1, 1, ratio.at(point))),
            Dynamics::StateSpace(matrices) => {
                let StateSpace { a, b, c: Some(c), d, e: None } = &**matrices else { return None };
                let mut system =
                    control::StateSpace::strictly_proper(a.matrix.clone(), b.matrix.clone(), c.matrix.clone());
                if let Some(d) = d.as_ref().filter(|d| d.shape() == system.d.shape()) {
                    system.d = d.clone();
                }
                Some(FrequencyResponse::with_poles(&system, Vec::new()).matrix_at(point))
            }
            Dynamics::Pid(_) => None,
        }
    }

    pub fn held(&self) -> Option<&Plant> {
        self.sampling.as_ref()?.held.as_ref()
    }

    /// The kind of time that the model has for the script that uses it.
    pub fn effective_time(&self) -> Option<Time> {
        if self.sampling.is_some() { Some(Time::Discrete) } else { self.time }
    }

    /// The number of entries that it holds, and so the cost of a copy.
    pub fn size(&self) -> usize {
        let names = self.names.states.len() + self.names.inputs.len() + self.names.outputs.len();
        let entries = match &self.dynamics {
            Dynamics::StateSpace(matrices) => {
                let outputs = matrices.c.as_ref().map_or(0, |c| c.matrix.nrows());
                2 * (matrices.a.matrix.nrows() + outputs) * (matrices.a.matrix.ncols() + matrices.b.matrix.ncols())
            }
            Dynamics::Ratio(ratio) => ratio.numerator.len() + ratio.denominator.len(),
            Dynamics::Pid(_) => 4,
        };
        64 + entries + 16 * (names + self.left_out.len())
    }

    /// Its matrices and numbers, under the names that the toolboxes give them.
    pub fn parts(&self) -> Vec<(&'static str, Matrix)> {
        let row = |entries: &[f64]| Matrix::from_row_slice(1, entries.len(), entries);
        let mut parts = Vec::new();
        match (&self.dynamics, self.held()) {
            (Dynamics::StateSpace(matrices), held) if held.is_some() || self.sampling.is_none() => {
                parts.push(("A", held.map_or(&matrices.a.matrix, |held| &held.a).clone()));
                parts.push(("B", held.map_or(&matrices.b.matrix, |held| &held.b).clone()));
                parts.extend(matrices.c.as_ref().map(|c| ("C", c.matrix.clone())));
                parts.extend(matrices.d.as_ref().map(|d| ("D", d.clone())));
                parts.extend(matrices.e.as_ref().map(|e| ("E", e.matrix.clone())));
            }
            _ if self.sampling.is_some() => {}
            (Dynamics::Ratio(Ratio { numerator, denominator, .. }), _) => {
                let length = numerator.len().max(denominator.len());
                let padded = |all: &[f64]| row(&[vec![0.0; length - all.len()], all.to_vec()].concat());
                parts.extend([("num", padded(numerator)), ("den", padded(denominator))]);
            }
            (Dynamics::Pid(Pid { kp, ki, kd, tf, .. }), _) => {
                parts.extend([("Kp", row(&[*kp])), ("Ki", row(&[*ki])), ("Kd", row(&[*kd])), ("Tf", row(&[*tf]))]);
            }
            (Dynamics::StateSpace(_), _) => {}
        }
        parts.extend(self.sample_time.map(|period| ("Ts", row(&[period]))));
        parts
    }

    /// The one delay that stands for those of all channels. A project has no other kind.
    pub fn common_delay(&mut self, property: &str, delays: &Matrix) -> f64 {
        let longest = delays.iter().copied().fold(0.0, f64::max);
        if delays.iter().any(|delay| *delay != longest) {
            self.left_out.push(format!("Its {property} differs between channels; the longest is used for all."));
        }
        longest
    }

    /// Whether its name or its form marks it as a controller.
    pub fn looks_like_controller(&self) -> bool {
        const NAMES: &[&str] = &["c", "k", "d", "r", "gc", "cz", "cs", "cd", "dz", "ds", "kz", "pi", "pd"];
        const STEMS: &[&str] = &["c_", "k_", "gc", "contr", "ctrl", "comp", "lead", "lag", "pid", "reg"];
        let name = self.source.last_name().to_lowercase();
        let name = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_named_so = NAMES.contains(&name) || STEMS.iter().any(|stem| name.starts_with(stem));
        match &self.dynamics {
            Dynamics::Pid(_) => true,
            _ if is_named_so => true,
            // A pure delay belongs to the plant.
            Dynamics::Ratio(ratio) => {
                ratio.relative_degree() <= 0 && self.delays.total() == 0.0 && !self.is_named_like_plant()
            }
            Dynamics::StateSpace(_) => false,
        }
    }

    pub fn is_named_like_closed_loop(&self) -> bool {
        let name = self.source.last_name().to_lowercase();
        name.ends_with("cl") || name.starts_with("cl_") || name.contains("closed")
    }

    pub fn is_named_like_plant(&self) -> bool {
        is_plant_name(self.source.last_name())
    }
}

/// Whether a model of this name is usually the plant.
pub fn is_plant_name(name: &str) -> bool {
    const NAMES: &[&str] = &["g", "p", "gp", "gs", "gz", "gd", "sys", "sysd", "sysc"];
    let name = name.to_lowercase();
    NAMES.contains(&name.as_str()) || ["p_", "plant", "process"].iter().any(|stem| name.starts_with(stem))
}

/// The length of a unit of time in seconds. Months and years have none.
pub fn seconds_in(unit: &str) -> Option<f64> {
    let unit = unit.to_lowercase();
    Some(match unit.trim_end_matches('s') {
        _ if unit == "ms" => 1e-3,
        "nanosecond" => 1e-9,
        "microsecond" => 1e-6,
        "millisecond" => 1e-3,
        "" | "sec" | "second" => 1.0,
        "minute" => 60.0,
        "hour" => 3600.0,
        "day" => 86_400.0,
        "week" => 604_800.0,
        _ => return None,
    })
}
