//! The commands and their flags.

use crate::deploy::DEFAULT_ADDRESS;
use crate::design::DEFAULT_MARGIN_BITS;
use crate::export::Style;
use crate::import::Role;
use crate::project::limits::{MAX_DELAY, MAX_STEPS};
use crate::sim::MemoryBudget;
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  cipherloop                                     Open the window on the paper's example
  cipherloop import plant.m --out plant.ron      Make a project around a MATLAB script's A and B
  cipherloop check plant.ron                     Is it reliable? Is it secure?
  cipherloop tune plant.ron --security 128 --out secure.ron
  cipherloop simulate secure.ron --csv runs.csv
  cipherloop export secure.ron --out results
  cipherloop deploy secure.ron --out kit         Then follow kit/README.md

Exit status: 0 for success, 1 for a design that is not reliable or a goal that cannot be met, 2 for bad input.";

/// A design studio for LWE-encrypted control. With no command, it opens the window.
#[derive(Parser)]
#[command(name = "cipherloop", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    /// A project file to open in the window
    pub project: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the design, its bounds, the three verdicts and their reasons
    Check {
        /// The project file
        project: PathBuf,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Run the encrypted loops and compare them
    Simulate {
        /// The project file
        project: PathBuf,
        /// Only the run with this name
        #[arg(long, value_name = "NAME")]
        run: Option<String>,
        /// Write every step to this file; with "-", to standard output in place of the table
        #[arg(long, value_name = "PATH")]
        csv: Option<PathBuf>,
        /// Add the original and quantized-only loops to the CSV
        #[arg(long, requires = "csv", conflicts_with = "run")]
        references: bool,
        #[command(flatten)]
        memory: Memory,
    },
    /// Print one step's keys and ciphertexts as JSON, as a test vector
    Trace {
        /// The project file
        project: PathBuf,
        /// The run's name
        #[arg(long, value_name = "NAME")]
        run: String,
        /// The step, counted from 0
        #[arg(long, value_name = "K")]
        step: usize,
        #[command(flatten)]
        memory: Memory,
    },
    /// List the matrices in a file, or make a project around them
    Import(Import),
    /// Write the MATLAB, Octave and Python functions that save a design for `import`
    Exporters {
        /// The folder to write them into
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Find the cheapest reliable parameters at a security level
    Tune(Tune),
    /// Write the figures, their data, the parameter sets and the report
    Export(Export),
    /// Time a step on this computer, stage by stage
    Bench {
        /// The project file
        project: PathBuf,
        /// Print JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        memory: Memory,
    },
    /// Write a kit that runs the design as two programs
    Deploy(Deploy),
    /// Run a kit's controller, which has no key
    Serve(Serve),
    /// Run a kit's sensor and actuator: a line of measurements and references in, a line of inputs out
    Plant(Plant),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Import {
    /// MATLAB, Octave, NumPy, Julia, LaTeX, CSV or JSON text, an exporter's file, a notebook, or a .mlx, .mat, .npy or .npz file
    pub file: PathBuf,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Also name each skipped variable that the project does not use
    #[arg(long)]
    pub all_warnings: bool,
    /// Write a new project around the matrices
    #[arg(long, value_name = "PROJECT")]
    pub out: Option<PathBuf>,
    /// Whether A and B are continuous or discrete, where the file does not say
    #[arg(long, requires = "out")]
    pub time: Option<TimeChoice>,
    /// The sample time, in place of the file's
    #[arg(long, value_name = "SECONDS", value_parser = positive, requires = "out")]
    pub sample_time: Option<f64>,
    /// The model to take, by its name or its number in the listing; `none` takes single matrices
    #[arg(long, value_name = "NAME", requires = "out")]
    pub plant: Option<String>,
    /// The design to take, by its number in the listing, or any listed model by its name, or `none`
    #[arg(long, value_name = "NAME", requires = "out")]
    pub controller: Option<String>,
    /// The observer to take, by its number in the listing, or `none`
    #[arg(long, value_name = "NUMBER", requires = "out")]
    pub observer: Option<String>,
    /// Take a variable as A, B, C, Q, R, K (for u = −Kx), x0 or Ts, as in `--take B=Bu`; `Q=none` takes no Q
    #[arg(long, value_name = "ROLE=VARIABLE", value_parser = Role::assigned, requires = "out")]
    pub take: Vec<(Role, String)>,
    /// The input's delay, in place of the file's
    #[arg(long, value_name = "STEPS", value_parser = clap::value_parser!(u8).range(..=MAX_DELAY as i64), requires = "out")]
    pub delay: Option<u8>,
    /// The length of the run
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=MAX_STEPS as i64), requires = "out")]
    pub steps: Option<u32>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TimeChoice {
    Continuous,
    Discrete,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Schemes {
    /// The paper's scheme
    Lwe,
    /// The ring scheme
    Ring,
    /// Try both, and take the smaller one that fits the sample time
    Any,
}

#[derive(Args)]
pub struct Tune {
    /// The project file
    pub project: PathBuf,
    /// The security to reach
    #[arg(long, value_name = "BITS", value_parser = positive)]
    pub security: f64,
    /// The least width of the safe range for γ₁, log₂(h₂/h₁)
    #[arg(long, value_name = "BITS", value_parser = not_negative, default_value_t = DEFAULT_MARGIN_BITS)]
    pub margin: f64,
    /// The largest certified distance from the original loop, such as 0.01 for 1%. This uses the small-gain certificate
    #[arg(long, value_name = "SHARE", value_parser = positive)]
    pub distance: Option<f64>,
    /// Where to search [default: the project's own scheme]
    #[arg(long, value_enum)]
    pub scheme: Option<Schemes>,
    /// Use the worst-case error bound instead of the statistical one
    #[arg(long)]
    pub worst_case: bool,
    /// Search only sets that decrypt exactly, so that a log of the inputs tells nothing about the key
    #[arg(long)]
    pub exact: bool,
    /// Where to write the tuned project
    #[arg(long, value_name = "PROJECT")]
    pub out: PathBuf,
    #[command(flatten)]
    pub memory: Memory,
}

#[derive(Args)]
pub struct Export {
    /// The project file
    pub project: PathBuf,
    /// The folder to write into; files of the same names are replaced
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// The size of the figures
    #[arg(long, default_value = "two-columns")]
    pub size: SizeChoice,
    /// The resolution of the PNG files
    #[arg(long, value_parser = resolution, default_value_t = Style::default().dpi)]
    pub dpi: u32,
    #[command(flatten)]
    pub memory: Memory,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SizeChoice {
    OneColumn,
    TwoColumns,
    Slide,
}

#[derive(Args)]
pub struct Deploy {
    /// The project file
    pub project: PathBuf,
    /// The folder to write the kit into
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Write the kit even if the design is not reliable, has under 128 bits of security, has no run with the Window
    /// rule for γ₁, or uses Update keys
    #[arg(long)]
    pub insecure: bool,
    /// Add the plant side in C, for a microcontroller, in a folder c
    #[arg(long)]
    pub c: bool,
    /// Replace a kit that is there. Its key is lost for good
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct Serve {
    /// A kit's server.gain
    pub gain: PathBuf,
    /// Where to listen, for both TCP and UDP; port 0 takes any free port
    #[arg(long, value_name = "ADDRESS", default_value_t = DEFAULT_ADDRESS.to_string())]
    pub listen: String,
    /// Exit when standard input closes, so that the server stops with its parent process
    #[arg(long)]
    pub until_input_ends: bool,
}

#[derive(Args)]
pub struct Plant {
    /// A kit's plant.key
    pub key: PathBuf,
    /// The server, as HOST:PORT
    #[arg(long, value_name = "ADDRESS")]
    pub connect: String,
    /// Use UDP in place of TCP. On a network that loses packets, far fewer steps then miss their deadline
    #[arg(long)]
    pub udp: bool,
    /// The longest wait for a reply; the sample time by default
    #[arg(long, value_name = "SECONDS", value_parser = positive)]
    pub deadline: Option<f64>,
    /// What to apply when a reply is late, lost or refused
    #[arg(long, default_value = "hold")]
    pub on_miss: MissChoice,
    /// Take the readings as UDP datagrams of doubles at this loopback address, in place of standard input and output
    #[arg(long, value_name = "ADDRESS", conflicts_with = "simulate")]
    pub listen: Option<String>,
    /// Run this project's model and scenario in real time, in place of standard input and output
    #[arg(long, value_name = "PROJECT")]
    pub simulate: Option<PathBuf>,
    /// Write every step to this file; with "-", to standard output in place of the summary
    #[arg(long, value_name = "PATH", requires = "simulate")]
    pub csv: Option<PathBuf>,
    /// How many steps to run, in place of the project's
    #[arg(long, value_name = "COUNT", requires = "simulate")]
    pub steps: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MissChoice {
    /// The last good inputs
    Hold,
    /// Zeros
    Zero,
}

#[derive(Args)]
pub struct Memory {
    /// The memory budget of a simulation
    #[arg(long = "memory", value_name = "GIB", value_parser = positive)]
    #[arg(default_value_t = MemoryBudget::default().gibibytes)]
    gibibytes: f64,
}

impl Memory {
    pub fn budget(&self) -> MemoryBudget {
        MemoryBudget { gibibytes: self.gibibytes }
    }
}

fn resolution(text: &str) -> Result<u32, String> {
    let (least, most) = Style::DPI_RANGE.into_inner();
    let dpi = text.parse().ok().filter(|dpi| Style::DPI_RANGE.contains(dpi));
    dpi.ok_or(format!("expected a whole number from {least} to {most}"))
}

fn not_negative(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value| (0.0..f64::INFINITY).contains(value)).ok_or("expected a number, zero or more")
}

fn positive(text: &str) -> Result<f64, &'static str> {
    not_negative(text).ok().filter(|value| *value > 0.0).ok_or("expected a positive number")
}
