//! Errors in a project that could be read, each with the input that caused it.

use crate::control::Matrix;
use crate::lwe::Parameter;

/// An input of a project.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    A,
    B,
    C,
    Delay,
    Limits,
    SampleTime,
    Start,
    /// The LQR weights.
    StateWeight,
    InputWeight,
    /// The gain, the poles, or a controller that reads the outputs.
    Controller,
    Observer,
    ProcessNoise,
    SensorNoise,
    Tracking,
    AntiWindup,
    Certificate,
    OutputSizes,
    Reference,
    Load,
    Network,
    /// The weights of the two Lyapunov equations.
    Q,
    QBar,
    Encryption(Parameter),
    Keys,
    Gamma0,
    Run(usize),
}

impl Field {
    /// Where the field is in the project file.
    fn path(self) -> String {
        let path = match self {
            Self::A => "plant.a",
            Self::B => "plant.b",
            Self::C => "plant.c",
            Self::Delay => "plant.delay",
            Self::Limits => "plant.limits",
            Self::AntiWindup => "anti_windup",
            Self::Network => "simulation.network",
            Self::SampleTime => "plant.sample_time",
            Self::Start => "simulation.x0",
            Self::StateWeight => "controller.q",
            Self::InputWeight => "controller.r",
            Self::Controller => "controller",
            Self::Observer => "observer",
            Self::ProcessNoise => "observer.process",
            Self::SensorNoise => "observer.sensor",
            Self::Tracking => "tracking",
            Self::Certificate => "quantizer.certificate",
            Self::OutputSizes => "quantizer.output_sizes",
            Self::Reference => "simulation.reference",
            Self::Load => "simulation.load",
            Self::Q => "quantizer.q",
            Self::QBar => "quantizer.q_bar",
            Self::Encryption(Parameter::Dimension) => "encryption.n",
            Self::Encryption(Parameter::PlaintextModulus) => "encryption.log2_t",
            Self::Encryption(Parameter::CiphertextModulus) => "encryption.log2_q",
            Self::Encryption(Parameter::Sigma) => "encryption.sigma",
            Self::Encryption(Parameter::Base) => "encryption.log2_base",
            Self::Encryption(Parameter::Kappa) => "encryption.kappa",
            Self::Keys => "encryption.keys",
            Self::Gamma0 => "quantizer.gamma0",
            Self::Run(index) => return format!("run {}", index + 1),
        };
        path.to_owned()
    }
}

/// Why a project has no design or cannot be run. The message names the input and the cause.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}: {message}", field.path())]
pub struct Problem {
    pub(crate) field: Field,
    pub(crate) message: String,
}

impl Problem {
    pub(crate) fn new(field: Field, message: impl ToString) -> Self {
        Self { field, message: message.to_string() }
    }
}

pub fn check_shape(matrix: &Matrix, (rows, columns): (usize, usize), name: &str, field: Field) -> Result<(), Problem> {
    let fault = || format!("{name} is {}×{}, but this plant needs {rows}×{columns}", matrix.nrows(), matrix.ncols());
    if matrix.shape() == (rows, columns) { Ok(()) } else { Err(Problem::new(field, fault())) }
}
