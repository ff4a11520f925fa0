//! What must hold of any input. Each function panics where it does not.

use crate::export::apply_parameter_set;
use crate::import::{Choices, Proposal, evaluate_scalar, number_list, read_bytes, root_list};
use crate::project::{Project, Time};
use crate::sim::{MemoryBudget, Plan, Simulation};

/// Larger projects take so long to solve that a fuzzer would try few.
const MOST_STATES_SOLVED: usize = 6;
const MOST_ENTRIES_SOLVED: usize = 300;
const STEPS: usize = 3;

/// A project or a parameter set is refused, or gives a project that can be saved, judged and run.
pub fn project(bytes: &[u8]) {
    let applied = || apply_parameter_set(str::from_utf8(bytes).ok()?, &Project::untitled()).ok();
    let Some(project) = Project::from_bytes(bytes).ok().or_else(applied) else { return };
    reopens(&project);
    let Some(Ok(study)) = (project.states() <= MOST_STATES_SOLVED).then(|| project.evaluate()) else { return };
    study.to_json();
    let budget = MemoryBudget { gibibytes: 0.001 };
    let Ok(results) = Simulation::run(&Plan { steps: STEPS, ..study.plan }, budget, |_| {}) else { return };
    assert!(results.runs.iter().flatten().all(|track| track.tally.breaches == 0), "the certificate was breached");
}

/// A file is refused, or gives sound matrices, and any project made of them can be saved.
pub fn import(bytes: &[u8], file_name: &str) {
    let Ok(found) = read_bytes(bytes, Some(file_name)) else { return };
    assert!(found.is_sound(), "{found:?}");
    let base = Project::untitled();
    let has_large_model = found.uses.models.iter().any(|model| model.size() > MOST_ENTRIES_SOLVED);
    if has_large_model || found.matrices.iter().any(|matrix| matrix.rows.len() > MOST_STATES_SOLVED) {
        return;
    }
    let mut choices = Choices::guess(&found, base.states());
    choices.time = choices.asks_for_time(&found).then_some(Time::Continuous);
    if let Ok(proposal) = Proposal::new(&found, &choices, &base) {
        reopens(&proposal.project);
    }
}

/// What is typed into a cell or a list is refused, or is finite.
pub fn typed(text: &str) {
    let roots = root_list(text).into_iter().flatten().flat_map(|root| [root.re, root.im]);
    let numbers = evaluate_scalar(text).into_iter().chain(number_list(text).into_iter().flatten());
    assert!(numbers.chain(roots).all(f64::is_finite));
}

fn reopens(project: &Project) {
    assert_eq!(Project::from_ron(&project.to_ron()).as_ref(), Ok(project));
}
