//! `import`.

use super::arguments::{Import, TimeChoice};
use super::{Answer, Failure, Outcome, print_table, tell};
use crate::import::{Assignment, Found, Role, read_bytes};
use crate::notation::exact;
use crate::project::{FileError, Project, Time, read_limited};
use serde_json::{Map, json};
use std::io::Write;

pub fn import(options: &Import, out: &mut impl Write) -> Outcome {
    let (path, name) = (&options.file, options.file.file_name().and_then(|name| name.to_str()));
    let mut found = read_bytes(&read_limited(path)?, name).map_err(|error| FileError::at(path, error))?;
    found.warnings.iter().for_each(|warning| tell("warning", warning));
    if let Some(target) = &options.out {
        let (project, assumed) =
            project_around(&found, options).map_err(|cause| Failure::from(FileError::at(path, cause)))?;
        assumed.iter().for_each(|warning| tell("warning", warning));
        found.warnings.extend(assumed);
        project.save(target)?;
    }
    if options.json {
        let matrices: Map<_, _> =
            found.matrices.iter().map(|matrix| (matrix.name.clone(), json!(matrix.rows))).collect();
        writeln!(out, "{}", json!({ "matrices": matrices, "warnings": found.warnings }))?;
        return Ok(Answer::Yes);
    }
    for matrix in &found.matrices {
        writeln!(out, "{} ({}×{})", matrix.name.escape_debug(), matrix.rows.len(), matrix.rows[0].len())?;
        if matrix.rows.len() * matrix.rows[0].len() <= 400 {
            let rows = matrix
                .rows
                .iter()
                .map(|row| [String::new()].into_iter().chain(row.iter().map(|entry| exact(*entry))).collect());
            print_table(out, &rows.collect::<Vec<_>>(), |_| true)?;
        }
    }
    Ok(Answer::Yes)
}

/// The new project, and what had to be assumed for it.
fn project_around(found: &Found, options: &Import) -> Result<(Project, Vec<String>), String> {
    let (base, mut assumed) = (Project::untitled(), Vec::new());
    let mut assignment = Assignment::guess(found, base.states());
    if let Some(missing) = [Role::A, Role::B].into_iter().find(|role| assignment.pick(*role).is_none()) {
        return Err(format!("a project needs A and B, and no matrix here looks like {}", missing.name()));
    }
    let chosen =
        options.time.map(|time| if matches!(time, TimeChoice::Continuous) { Time::Continuous } else { Time::Discrete });
    assignment.time = chosen.or(assignment.time).or_else(|| {
        let likely = assignment.likely_time(found)?;
        let word = if likely == Time::Continuous { "continuous" } else { "discrete" };
        assumed.push(format!(
            "the file does not say whether the plant is continuous or discrete; A looks {word}, \
             and was taken so. Set it with --time"
        ));
        Some(likely)
    });
    let mut project = assignment.apply(found, &base)?;
    if options.sample_time.is_none() && assignment.pick(Role::SampleTime).is_none() {
        assumed.push(format!(
            "the file gives no sample time; {} s was taken. Set it with --sample-time",
            project.plant.sample_time
        ));
    }
    project.plant.sample_time = options.sample_time.unwrap_or(project.plant.sample_time);
    project.rename(&options.file.file_stem().unwrap_or_default().to_string_lossy());
    Ok((project, assumed))
}
