//! The inputs' limits, where a source has variables that plainly name them.

use super::notes::Notes;
use crate::control::Limit;
use crate::import::found::{Found, Part};
use crate::notation::{count, seconds};
use crate::project::{ControllerFacts, PlantFacts, Project};

/// Names without their case and underscores.
const UPPER: [&str; 4] = ["umax", "maxu", "uupper", "inputmax"];
const LOWER: [&str; 4] = ["umin", "minu", "ulower", "inputmin"];
/// One size for both ends, or a pair [lower, upper].
const BOTH: [&str; 5] = ["ulim", "ulimit", "ulimits", "usat", "outputlimits"];

fn plain(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

fn named(found: &Found, names: &[&str]) -> Option<Part> {
    found.part(found.matrices.iter().position(|matrix| names.contains(&plain(&matrix.name).as_str()))?)
}

/// One number for each input. A single number serves them all.
fn for_each_input(part: &Part, inputs: usize) -> Result<Vec<f64>, String> {
    match part.matrix.len() {
        1 => Ok(vec![part.matrix[0]; inputs]),
        length if length == inputs => Ok(part.matrix.as_slice().to_vec()),
        length => Err(format!("{} has {length} entries for {}", part.source, count(inputs, "input"))),
    }
}

/// The limits and where they came from, or why they cannot be used. `None` where the source names none.
fn read(found: &Found, inputs: usize) -> Option<Result<(Vec<Limit>, String), String>> {
    let limits = |lower: Vec<f64>, upper: Vec<f64>| -> Vec<Limit> {
        lower.into_iter().zip(upper).map(|(min, max)| Limit { min: Some(min), max: Some(max) }).collect()
    };
    if !found.uses.limits.is_empty() {
        return Some(Ok((found.uses.limits.clone(), "those in the file".to_owned())));
    }
    Some(match (named(found, &LOWER), named(found, &UPPER), named(found, &BOTH)) {
        (Some(lower), Some(upper), _) => for_each_input(&lower, inputs).and_then(|min| {
            Ok((limits(min, for_each_input(&upper, inputs)?), format!("{} and {}", lower.source, upper.source)))
        }),
        (_, _, Some(pair)) if pair.matrix.len() == 2 && pair.matrix[0] <= 0.0 => {
            Ok((limits(vec![pair.matrix[0]; inputs], vec![pair.matrix[1]; inputs]), pair.source.to_string()))
        }
        (_, _, Some(size)) => for_each_input(&size, inputs)
            .map(|max| (limits(max.iter().map(|max| -max).collect(), max), format!("±{}", size.source))),
        // Alone, such a number may be a limit on one side, on both, or only a scale for Bryson's rule.
        (Some(end), None, None) | (None, Some(end), None) => Err(format!("{} gives only one end", end.source)),
        (None, None, None) => return None,
    })
}

pub fn take(found: &Found, project: &mut Project, notes: &mut Notes) {
    let checked = |(limits, origin): (Vec<Limit>, String)| {
        limits.iter().try_for_each(|limit| limit.validate()).map_err(|cause| format!("for {origin}, {cause}"))?;
        Ok((limits, origin))
    };
    match read(found, project.inputs()).map(|read| read.and_then(checked)) {
        Some(Ok((limits, origin))) => {
            let controller =
                PlantFacts::new(&project.plant).and_then(|plant| ControllerFacts::new(project, &plant)).ok();
            let had_anti_windup = project.tracking_time().is_some();
            project.set_limits(limits, controller.as_ref().map(|facts| &*facts.feedback));
            notes.taken(format!("The limits of the inputs are {origin}."));
            let has_memory = controller.is_some_and(|facts| !facts.feedback.wiring.memory.is_empty());
            if let Some(time) = project.anti_windup.filter(|_| has_memory && !had_anti_windup) {
                notes.assumed(format!("Anti-windup is on, with a tracking time of {}.", seconds(time)));
            }
        }
        Some(Err(cause)) => notes.assumed(format!("No limits are taken: {cause}. Enter them on the Plant page.")),
        None => {}
    }
}
