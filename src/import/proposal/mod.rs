//! From what was found to a project, with notes on everything that was taken, assumed or left out.

mod by_name;
mod choices;
mod controller;
mod notes;
mod plant;
mod timing;

pub use choices::{Choices, Role};
pub use notes::{Note, NoteKind};
pub use plant::time_word;

use std::sync::Arc;

use super::found::Found;
use crate::control::spectral_radius;
use crate::design::Gamma0;
use crate::notation::{count, radius};
use crate::project::{Controller, EXAMPLES, Evaluation, Project, Rows};
use notes::Notes;
use plant::{Draft, Reading};
#[cfg(any(feature = "gui", test))]
use {
    super::found::{Dynamics, Model, Ratio, Source},
    crate::project::Time,
};

#[derive(Clone, Debug)]
pub struct Proposal {
    pub project: Project,
    pub notes: Vec<Note>,
}

impl Proposal {
    /// `base` with the chosen parts in it. A new plant of the same size keeps the user's own design, unless the source
    /// brings one. This solves the controller, so it may take a moment.
    pub fn new(found: &Found, choices: &Choices, base: &Project) -> Result<Self, String> {
        if choices.is_empty() {
            return Err("choose which matrix is which".to_owned());
        }
        let mut notes = Notes::default();
        let mut project = base.clone();
        let draft = Draft::new(found, choices, base, &mut notes)?;
        let is_example = EXAMPLES.iter().any(|example| example.name == base.name);
        let has_same_size = draft.plant.b.shape() == (base.states(), base.inputs());
        let is_own_work = !is_example && *base != Project::untitled();
        let is_fresh = draft.is_new && !(is_own_work && has_same_size && choices.controller.is_none());

        project.resize(draft.plant.states(), draft.plant.inputs());
        if draft.is_new && is_example {
            project.rename("Imported plant");
            // An example's counter-examples are sized for its own plant, and each costs a whole simulation.
            project.runs = Project::untitled().runs;
        }
        if is_fresh {
            forget_design(&mut project);
        }
        if draft.is_new {
            project.quantizer.gamma0 = Gamma0::Auto;
        }
        draft.write(&mut project);
        let reading = Reading { found, choices, draft: &draft, is_fresh };
        controller::take(&reading, &mut project, &mut notes)?;
        let observer = controller::observer(&reading, &mut project, &mut notes)?;
        timing::sample_time(&reading, observer.as_ref(), &mut project, &mut notes)?;
        if let Some(observer) = observer {
            project.observer = Some(observer.sampled(project.plant.sample_time, &mut notes));
        }
        timing::start(&reading, &mut project, &mut notes)?;
        // This holds the project to every limit of a file.
        Project::from_ron(&project.to_ron()).map_err(|error| format!("no project can hold this: {error}"))?;

        let decay = solve(&project, &mut notes);
        timing::steps(&reading, decay, &mut project, &mut notes);
        notes.list_unused(found, choices);
        if project.states() != base.states() && is_own_work {
            let states = count(project.states(), "state");
            notes.assumed(format!(
                "This replaces the whole plant: it will have {states} in place of {}.",
                base.states()
            ));
        }
        Ok(Self { project, notes: notes.into_sorted() })
    }

    /// `base` with a typed transfer function as its plant. The coefficients are in descending powers.
    #[cfg(any(feature = "gui", test))]
    pub fn of_transfer_function(
        numerator: Vec<f64>,
        denominator: Vec<f64>,
        time: Time,
        base: &Project,
    ) -> Result<Self, String> {
        let source = Source { text: "G".into(), line: None };
        let mut found = Found::default();
        found.uses.models.push(Model::new(source, Dynamics::Ratio(Ratio { numerator, denominator }), None));
        Self::new(&found, &Choices { plant: Some(0), time: Some(time), ..Choices::default() }, base)
    }
}

/// Resets what belonged to another plant.
fn forget_design(project: &mut Project) {
    project.description.clear();
    project.source.clear();
    project.controller = Controller::Lqr { q: Rows::identity(project.states()), r: Rows::identity(project.inputs()) };
    project.observer = None;
    project.tracking = None;
    project.plant.c = None;
    project.plant.delay = 0;
    project.plant.states.clear();
    project.plant.inputs.clear();
    project.plant.outputs.clear();
    project.quantizer.certificate = None;
    project.quantizer.q = None;
    project.quantizer.q_bar = None;
    project.simulation.reference.clear();
    project.simulation.load.clear();
}

/// The spectral radius of the closed loop. What is wrong with the loop goes into the notes.
fn solve(project: &Project, notes: &mut Notes) -> Option<f64> {
    let evaluation = Evaluation::new(Arc::new(project.clone()), None);
    let Some(controller) = &evaluation.controller else {
        let cause = evaluation.problems.first().map(ToString::to_string).unwrap_or_default();
        notes.warn(format!("The controller cannot be solved as it stands: {cause}."));
        return None;
    };
    let decay = spectral_radius(&controller.feedback.poles);
    if decay >= 1.0 {
        notes.warn(format!("Sampled so, the loop is not stable: its spectral radius is {}.", radius(decay)));
    }
    Some(decay)
}
