//! `simulate` and `trace`.

use super::{Answer, Failure, Outcome, print_table, tell};
use crate::export::{write_runs_csv, write_trace};
use crate::project::{Comparison, Study, write_atomically};
use crate::sim::{MemoryBudget, Plan, Results, Simulation, StepView};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::Write;
use std::path::Path;

/// Runs a plan, with a progress bar where standard error is a terminal.
pub fn run_with_progress(plan: &Plan, budget: MemoryBudget) -> Result<Results, Failure> {
    let style = ProgressStyle::with_template("{wide_bar} step {pos} of {len}, {eta} left");
    let bar = ProgressBar::new(plan.steps as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let results = Simulation::run(plan, budget, |done| bar.set_position(done as u64));
    bar.finish_and_clear();
    Ok(results?)
}

pub fn simulate(
    study: &Study,
    only: Option<&str>,
    csv: Option<&Path>,
    references: bool,
    budget: MemoryBudget,
    out: &mut impl Write,
) -> Outcome {
    let only = only.map(|name| study.find_run(name)).transpose().map_err(Failure::BadInput)?;
    let results = run_with_progress(&only.map_or_else(|| study.plan.clone(), |only| study.plan_for(only)), budget)?;
    let is_wanted = |index: usize| only.is_none_or(|only| only == index);
    for (index, (run, track)) in study.project.runs.iter().zip(&results.runs).enumerate() {
        if !is_wanted(index) {
            continue;
        }
        match track {
            Err(reason) => tell("warning", format!("the run “{}” was skipped: {reason}", run.name)),
            Ok(track) if track.tally.diverged => {
                tell("warning", format!("the run “{}” diverged at step {}", run.name, track.tally.steps));
            }
            Ok(_) => {}
        }
    }
    match csv {
        Some(path) if path == Path::new("-") => {
            return Ok(write_runs_csv(&study.project, &results, references, out).map(|()| Answer::Yes)?);
        }
        Some(path) => write_atomically(path, |file| write_runs_csv(&study.project, &results, references, file))?,
        None => {}
    }
    let comparison = Comparison::new(study, &results);
    let numeric = 1..=comparison.columns.len();
    let mut table = vec![comparison.header()];
    table.extend(comparison.rows_where(is_wanted).map(|row| row.texts()));
    print_table(out, &table, |column| numeric.contains(&column))?;
    Ok(Answer::Yes)
}

pub fn trace(study: &Study, name: &str, step: usize, budget: MemoryBudget, out: &mut impl Write) -> Outcome {
    let index = study.find_run(name).map_err(Failure::BadInput)?;
    let steps = study.plan.steps;
    if step >= steps {
        return Err(Failure::BadInput(format!("there is no step {step}; the run has steps 0 to {}", steps - 1)));
    }
    let results = run_with_progress(&Plan { steps: step + 1, original: None, ..study.plan_for(index) }, budget)?;
    let track = results.runs[index]
        .as_ref()
        .map_err(|reason| Failure::BadInput(format!("the run “{name}” was skipped: {reason}")))?;
    let view = track.signals.get(step).and_then(|sample| StepView::new(&track.setup, step, sample.whole));
    let diverged = || Failure::BadInput(format!("the run “{name}” diverged at step {}", track.tally.steps));
    write_trace(&view.ok_or_else(diverged)?, out)?;
    Ok(Answer::Yes)
}
