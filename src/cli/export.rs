//! `export`.

use super::arguments::{Export, SizeChoice};
use super::simulate::run_with_progress;
use super::{Answer, Outcome, tell};
use crate::export::{PageSize, Style, bundle_names, write_bundle};
use crate::figure::catalogue;
use crate::figure::runs::Showing;
use crate::notation::count;
use crate::project::Study;
use indicatif::ProgressBar;
use std::io::Write;

pub fn export(study: &Study, options: &Export, out: &mut impl Write) -> Outcome {
    let size = match options.size {
        SizeChoice::OneColumn => PageSize::OneColumn,
        SizeChoice::TwoColumns => PageSize::TwoColumns,
        SizeChoice::Slide => PageSize::Slide,
    };
    let results = run_with_progress(&study.plan, options.memory.budget())?;
    if !study.design.is_reliable() {
        tell("warning", study.design.headline());
    }
    for (run, track) in study.project.runs.iter().zip(&results.runs) {
        if let Err(reason) = track {
            tell("warning", format!("the run “{}” was skipped: {reason}", run.name));
        }
    }
    let sheets = catalogue(study, &results, &Showing::visible(&study.project));
    let files = bundle_names(&sheets).len();
    let style = Style { size, dpi: options.dpi };
    let bar = ProgressBar::new(files as u64);
    let written = write_bundle(&options.out, study, &results, &sheets, style, &|done, _| bar.set_position(done as u64));
    bar.finish_and_clear();
    written?;
    writeln!(out, "Wrote {} to {}", count(files, "file"), options.out.display())?;
    Ok(Answer::Yes)
}
