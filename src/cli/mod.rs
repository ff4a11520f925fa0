//! The command line: a thin front end over the calls that the window makes too.

mod arguments;
mod bench;
mod check;
#[cfg(feature = "gui")]
mod console;
mod deploy;
mod export;
mod import;
mod log;
pub(crate) mod simulate;
mod tune;

use crate::notation::on_one_line;
use crate::project::{FileError, Project, Study};
use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

/// What a command found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Answer {
    Yes,
    /// Not reliable, unknown, or no such parameters.
    No,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("{0}")]
    BadInput(String),
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{0}; use smaller parameters or fewer steps, or raise the budget with --memory")]
    Memory(#[from] crate::sim::TooLarge),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

type Outcome = Result<Answer, Failure>;

/// Runs the `cipherloop` program on this process's arguments, and returns its exit status.
pub fn main() -> ExitCode {
    match run_and_flush(Arguments::parse()) {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            tell("error", failure);
            ExitCode::from(2)
        }
    }
}

fn run_and_flush(arguments: Arguments) -> Outcome {
    let mut out = io::BufWriter::new(io::stdout());
    let answer = run(arguments, &mut out)?;
    unless_closed(out.flush())?;
    Ok(answer)
}

fn run(arguments: Arguments, out: &mut impl Write) -> Outcome {
    let Some(command) = arguments.command else { return open_window(arguments.project.as_deref()) };
    match command {
        Command::Check { project, json } => check::check(&study(&project)?, json, out),
        Command::Simulate { project, run, csv, references, memory } => {
            simulate::simulate(&study(&project)?, run.as_deref(), csv.as_deref(), references, memory.budget(), out)
        }
        Command::Trace { project, run, step, memory } => {
            simulate::trace(&study(&project)?, &run, step, memory.budget(), out)
        }
        Command::Import(options) => import::import(&options, out),
        Command::Exporters { folder } => import::exporters(&folder, out),
        Command::Tune(options) => tune::tune(&study(&options.project)?, &options, out),
        Command::Export(options) => export::export(&study(&options.project)?, &options, out),
        Command::Bench { project, json, memory } => bench::bench(&study(&project)?, json, memory.budget(), out),
        Command::Deploy(options) => deploy::deploy(&options, out),
        Command::Serve(options) => deploy::serve(&options, out),
        Command::Plant(options) => deploy::plant(&options, out),
        Command::Completions { shell } => {
            // The generator panics on a closed pipe, so it writes to memory first.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "cipherloop", &mut script);
            out.write_all(&script)?;
            Ok(Answer::Yes)
        }
    }
}

/// A reader that has stopped reading is no failure, and must not turn a "no" into a "yes".
fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

fn study(path: &Path) -> Result<Study, Failure> {
    Ok(Project::open(path)?.evaluate().map_err(|problem| FileError::at(path, problem))?)
}

fn open_window(project: Option<&Path>) -> Outcome {
    const COMMANDS: &str = "These commands need no display: check, simulate, trace, import, tune, export, bench, deploy, serve and plant. \
         See --help.";
    show_window(project).map_err(|cause| Failure::BadInput(format!("{cause}.\n{COMMANDS}")))?;
    Ok(Answer::Yes)
}

#[cfg(feature = "gui")]
fn show_window(project: Option<&Path>) -> Result<(), String> {
    if console::hand_over(project) {
        return Ok(());
    }
    let shown = crate::ui::run(project);
    if let Err(cause) = &shown
        && console::is_detached()
    {
        crate::ui::alert(cause);
    }
    shown
}

#[cfg(not(feature = "gui"))]
fn show_window(project: Option<&Path>) -> Result<(), String> {
    Err(format!("this build has no window to open {} in", project.unwrap_or(Path::new("a project")).display()))
}

/// Writes to standard error. If that is closed there is nobody left to tell.
fn tell(kind: &str, message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// Prints rows in columns, the first aligned left and the rest as `right` says.
fn print_table(out: &mut impl Write, rows: &[Vec<String>], right: impl Fn(usize) -> bool) -> io::Result<()> {
    let printable = |cell: &String| on_one_line(cell);
    // Accents such as the one on F̌ take no column of their own.
    let width = |cell: &String| cell.chars().filter(|c| !('\u{300}'..='\u{36f}').contains(c)).count();
    let widest = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(width).max().unwrap_or(0);
    for row in rows {
        let cells = row.iter().enumerate().map(|(column, cell)| {
            let gap = " ".repeat(widest(column) - width(cell));
            if right(column) { gap + &printable(cell) } else { printable(cell) + &gap }
        });
        writeln!(out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}
