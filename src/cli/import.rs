//! `import`.

use super::arguments::{Import, TimeChoice};
use super::{Answer, Failure, Outcome, print_table, tell};
use crate::import::{
    Choices, EXPORTER_CALLS, Found, Note, NoteKind, Proposal, Role, Source, exporter_advice, read_bytes, time_word,
    write_exporters,
};
use crate::notation::{count, exact};
use crate::project::{FileError, Project, Time, read_limited};
use serde_json::{Map, json};
use std::io::Write;
use std::path::Path;

/// A larger matrix is listed by its size alone.
const MOST_PRINTED: usize = 400;

pub fn import(options: &Import, out: &mut impl Write) -> Outcome {
    let path = &options.file;
    let name = path.file_name().and_then(|name| name.to_str());
    let found = read_bytes(&read_limited(path)?, name).map_err(|error| refusal(path, &error.to_string(), ""))?;
    let proposal = options.out.as_ref().map(|_| propose(&found, options)).transpose();
    let notes = proposal.iter().flatten().flat_map(|proposal| &proposal.notes);
    let (taken, others): (Vec<&Note>, Vec<&Note>) =
        notes.clone().partition(|note| matches!(note.kind, NoteKind::Agrees | NoteKind::Taken));
    let texts = |notes: Vec<&Note>| notes.into_iter().map(|note| note.text.clone()).collect::<Vec<_>>();
    let taken = texts(taken);
    let (first, rest): (Vec<&Note>, Vec<&Note>) = others.into_iter().partition(|note| note.kind == NoteKind::Differs);
    let warnings = [texts(first), found.warnings.clone(), texts(rest)].concat();

    for Note { kind, text } in notes {
        tell(prefix(*kind), text);
    }
    tell_warnings(&found, options.all_warnings || !matches!(proposal, Ok(Some(_))));
    if let (Some(proposal), Some(target)) = (proposal?, &options.out) {
        proposal.project.save(target)?;
    }
    if options.json {
        let matrices: Map<_, _> =
            found.matrices.iter().map(|matrix| (matrix.name.clone(), json!(matrix.rows))).collect();
        writeln!(out, "{}", json!({ "matrices": matrices, "warnings": warnings, "taken": taken }))?;
    } else {
        list(&found, out)?;
    }
    Ok(Answer::Yes)
}

pub fn exporters(folder: &Path, out: &mut impl Write) -> Outcome {
    write_exporters(folder)?;
    writeln!(
        out,
        "Wrote the exporters into {}. Put one beside your script, and end the script with:",
        folder.display()
    )?;
    print_table(out, &EXPORTER_CALLS.map(|(language, call)| vec![format!("  {language}"), call.to_owned()]), |_| {
        false
    })?;
    Ok(Answer::Yes)
}

fn prefix(kind: NoteKind) -> &'static str {
    match kind {
        NoteKind::Differs | NoteKind::Warning => "warning",
        NoteKind::Advice => "advice",
        NoteKind::Agrees => "checked",
        NoteKind::Taken => "taken",
        NoteKind::Assumed => "assumed",
        NoteKind::Unused => "not chosen",
    }
}

fn tell_warnings(found: &Found, shows_all: bool) {
    let (bearing, others) = found.warnings_by_bearing();
    let folded = if shows_all { 0 } else { others.len() };
    for warning in bearing.iter().chain(&others[folded..]) {
        tell("warning", warning);
    }
    if folded > 0 {
        tell(
            "skipped",
            format!("{} that the project does not use; --all-warnings lists them.", count(folded, "variable")),
        );
    }
}

/// The exporters are the first advice, and `other_advice` the second.
fn refusal(path: &Path, cause: &str, other_advice: &str) -> Failure {
    let advice = exporter_advice(cause).map(|advice| format!("\nadvice: {advice}")).unwrap_or_default();
    FileError::at(path, format!("{cause}{advice}{other_advice}")).into()
}

fn list(found: &Found, out: &mut impl Write) -> Result<(), Failure> {
    for matrix in &found.matrices {
        let (rows, columns) = matrix.shape();
        writeln!(out, "{} ({rows}×{columns})", matrix.name.escape_debug())?;
        if rows * columns <= MOST_PRINTED {
            let indented = |row: &Vec<f64>| [String::new()].into_iter().chain(row.iter().copied().map(exact)).collect();
            print_table(out, &matrix.rows.iter().map(indented).collect::<Vec<_>>(), |_| true)?;
        }
    }
    for (kind, sources) in [
        ("plant", plants(found)),
        ("controller", controllers(found)[..found.uses.controllers.len()].to_vec()),
        ("observer", observers(found)),
    ] {
        for (source, number) in sources.iter().zip(1..) {
            writeln!(out, "{kind} {number}: {source}")?;
        }
    }
    Ok(())
}

fn plants(found: &Found) -> Vec<&Source> {
    found.uses.models.iter().map(|model| &model.source).collect()
}

fn controllers(found: &Found) -> Vec<&Source> {
    found.uses.designs().map(|design| &design.source).collect()
}

fn observers(found: &Found) -> Vec<&Source> {
    found.uses.observers.iter().map(|design| &design.source).collect()
}

/// The place of what a flag names by its number or its text, or `None` for `none`.
fn place(flag: &str, wanted: &str, sources: &[&Source]) -> Result<Option<usize>, String> {
    if wanted == "none" {
        return Ok(None);
    }
    let numbered = wanted.parse::<usize>().ok().filter(|number| (1..=sources.len()).contains(number));
    let index = numbered.map(|number| number - 1).or_else(|| sources.iter().rposition(|source| source.text == wanted));
    let listed: String = sources.iter().zip(1..).map(|(source, number)| format!("{number} for {source}, ")).collect();
    index.map(Some).ok_or_else(|| format!("--{flag} “{wanted}” names nothing in this file; give {listed}or none"))
}

fn choose(found: &Found, options: &Import, states: usize) -> Result<Choices, String> {
    let plant = options.plant.as_ref().map(|wanted| place("plant", wanted, &plants(found))).transpose()?;
    let controller =
        options.controller.as_ref().map(|wanted| place("controller", wanted, &controllers(found))).transpose()?;
    let mut choices = match (plant, controller) {
        (Some(plant), Some(controller)) => Choices::for_plant(found, plant, states).on_same_plant(found, controller),
        (Some(plant), None) => Choices::for_plant(found, plant, states),
        (None, Some(controller)) => Choices::guess(found, states).with_controller(found, controller, states),
        (None, None) => Choices::guess(found, states),
    };
    if let Some(wanted) = &options.observer {
        choices.observer = place("observer", wanted, &observers(found))?;
    }
    for (role, name) in &options.take {
        let index = found.matrices.iter().position(|matrix| matrix.name == *name);
        if index.is_none() && name != "none" {
            return Err(format!("--take {}={name}: no matrix of that name was read", role.name()));
        }
        choices.pick(*role, index);
    }
    choices.time = options.time.map(|time| match time {
        TimeChoice::Continuous => Time::Continuous,
        TimeChoice::Discrete => Time::Discrete,
    });
    choices.sample_time = options.sample_time;
    choices.delay = options.delay.map(usize::from);
    choices.steps = options.steps.map(|steps| steps as usize);
    Ok(choices)
}

fn propose(found: &Found, options: &Import) -> Result<Proposal, Failure> {
    let base = Project::untitled();
    let mut choices = choose(found, options, base.states()).map_err(|cause| FileError::at(&options.file, cause))?;
    if let Some(missing) = choices.missing(found).map(Role::name) {
        let missed = found
            .uses
            .missed
            .first()
            .map(|missed| format!(" {} could not be imported: {}.", missed.source, missed.reason));
        let cause =
            format!("a project needs A and B, and no matrix here looks like {missing}.{}", missed.unwrap_or_default());
        return Err(refusal(&options.file, &cause, &format!(" Or name a matrix with --take {missing}=VARIABLE.")));
    }
    let likely = (choices.time.is_none() && choices.asks_for_time(found)).then(|| choices.likely_time(found));
    choices.time = choices.time.or(likely);
    let mut proposal = Proposal::new(found, &choices, &base).map_err(|cause| refusal(&options.file, &cause, ""))?;
    if let Some(word) = likely.map(time_word) {
        let text = format!(
            "The file does not say whether the plant is continuous or discrete; A looks {word}, and was taken so. Set it with --time."
        );
        proposal.notes.push(Note { kind: NoteKind::Assumed, text });
    }
    proposal.project.rename(&options.file.file_stem().unwrap_or_default().to_string_lossy());
    Ok(proposal)
}
