//! From what was found to a project, with notes on everything that was taken, assumed or left out.

mod by_name;
mod choices;
mod controller;
mod limits;
mod notes;
mod plant;
mod timing;
mod tracking;
mod witness;

pub use choices::{Choices, Role};
pub use notes::{Note, NoteKind};
pub use plant::time_word;

use super::found::Found;

use crate::design::{Feedback, Gamma0};
use crate::notation::{count, radius};
use crate::project::{Controller, EXAMPLES, Evaluation, Project, Rows};
use std::sync::Arc;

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
        let keeps_controller = choices.controller.is_none() && draft.suits_output_feedback_of(base);
        let is_fresh =
            draft.is_new && !keeps_controller && !(is_own_work && has_same_size && choices.controller.is_none());

        project.resize(draft.plant.states(), draft.plant.inputs());
        if draft.is_new && is_example {
            project.rename("Imported plant");
            // An example's counter-examples are sized for its own plant, and each costs a whole simulation.
            project.runs = Project::untitled().runs;
        }
        let is_other_plant = is_fresh || (keeps_controller && !(is_own_work && has_same_size));
        if is_other_plant {
            forget_plant(&mut project);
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
        if keeps_controller && project.controller == base.controller {
            notes.assumed(format!("Your {} is kept.", controller_noun(base)));
        }
        let observer = controller::observer(&reading, &mut project, &mut notes)?;
        timing::sample_time(&reading, observer.as_ref(), &mut project, &mut notes)?;
        tracking::rescale_integrals(&reading, &mut project);
        if let Some(observer) = observer {
            project.observer = Some(observer.sampled(project.plant.sample_time, &mut notes));
        }
        if is_fresh && choices.controller.is_none() && project.plant.delay > 0 {
            controller::calm_unit_weights(&mut project, &mut notes);
        }
        timing::start(&reading, &mut project, &mut notes)?;
        project.drop_stale_output_sizes();
        // This holds the project to every limit of a file.
        Project::from_ron(&project.to_ron()).map_err(|error| format!("no project can hold this: {error}"))?;

        let feedback = solve(&project, &mut notes);
        if let Some(feedback) = feedback.as_ref().filter(|_| draft.is_new) {
            witness::check(&reading, &project, feedback, &mut notes);
        }
        timing::steps(&reading, feedback.map(|feedback| feedback.radius()), &mut project, &mut notes);
        limits::take(found, &mut project, &mut notes);
        notes.list_unused(found, choices);
        if !found.is_explicit {
            notes.advise();
        }

        // What follows concerns the open project, and does not make the import partial.
        if is_other_plant && !base.limits().is_empty() && project.limits().is_empty() {
            notes.warn("The limits of the old plant's inputs are dropped.".to_owned());
        }
        let had_own_controller =
            base.controller != Project::untitled().controller && !(is_example && base.controller.is_state_feedback());
        if is_fresh && had_own_controller && project.controller != base.controller {
            notes.warn(format!("Your {} is replaced. Undo brings it back.", controller_noun(base)));
        }
        if project.states() != base.states() && is_own_work {
            let states = count(project.states(), "state");
            notes.assumed(format!(
                "This replaces the whole plant: it will have {states} in place of {}.",
                base.states()
            ));
        }
        Ok(Self { project, notes: notes.into_sorted() })
    }

    /// For a file that is read again. The encryption and the runs stay in any import; this keeps γ₀ and the certificate too.
    #[cfg(any(feature = "gui", test))]
    pub fn keeping_encryption_of(mut self, base: &Project) -> Self {
        self.project.quantizer.gamma0 = base.quantizer.gamma0;
        self.project.drawing = base.drawing.clone().filter(|_| self.project.states() == base.states());
        // The paper's certificate covers only the paper's loop.
        if self.project.is_plain() || !base.is_plain() {
            self.project.quantizer.certificate = base.quantizer.certificate;
        }
        if self.project.tracking == base.tracking {
            self.project.quantizer.output_sizes.clone_from(&base.quantizer.output_sizes);
        }
        self
    }

    /// `base` with a typed transfer function as its plant, behind a dead time in seconds.
    #[cfg(any(feature = "gui", test))]
    pub fn of_transfer_function(ratio: Ratio, time: Time, dead_time: f64, base: &Project) -> Result<Self, String> {
        let mut model = Model::new(Source { text: "G".into(), line: None }, Dynamics::Ratio(ratio), None);
        // A discrete model counts its delay in samples.
        if time == Time::Discrete {
            model.time = Some(Time::Discrete);
        }
        model.delays.input = if time == Time::Discrete { dead_time / base.plant.sample_time } else { dead_time };
        let mut found = Found::default();
        found.uses.models.push(model);
        // It is typed whole, so no exporter could bring more of it.
        found.is_explicit = true;
        let delay = (dead_time == 0.0).then_some(0);
        Self::new(&found, &Choices { plant: Some(0), time: Some(time), delay, ..Choices::default() }, base)
    }
}

fn controller_noun(project: &Project) -> &'static str {
    if matches!(project.controller, Controller::Pid(_)) { "PID" } else { "controller" }
}

/// Resets what described another plant.
fn forget_plant(project: &mut Project) {
    project.description.clear();
    project.source.clear();
    project.drawing = None;
    project.plant.delay = 0;
    project.set_limits(Vec::new(), None);
    project.plant.states.clear();
    project.plant.inputs.clear();
    project.plant.outputs.clear();
    project.simulation.x0.fill(0.0);
    project.quantizer.q = None;
    project.quantizer.q_bar = None;
    project.quantizer.output_sizes.clear();
}

/// Resets what was designed for another plant.
fn forget_design(project: &mut Project) {
    project.controller = Controller::Lqr { q: Rows::identity(project.states()), r: Rows::identity(project.inputs()) };
    project.observer = None;
    project.tracking = None;
    project.plant.c = None;
    project.quantizer.certificate = None;
    project.simulation.reference.clear();
    project.simulation.load.clear();
}

/// The closed loop. What is wrong with the loop goes into the notes.
fn solve(project: &Project, notes: &mut Notes) -> Option<Arc<Feedback>> {
    let evaluation = Evaluation::new(Arc::new(project.clone()), None);
    let Some(controller) = &evaluation.controller else {
        let cause = evaluation.problems.first().map(ToString::to_string).unwrap_or_default();
        notes.warn(format!("The controller cannot be solved as it stands: {cause}."));
        return None;
    };
    let decay = controller.feedback.radius();
    if decay >= 1.0 {
        notes.warn(format!("At this sample time, the loop is not stable: its spectral radius is {}.", radius(decay)));
    }
    Some(controller.feedback.clone())
}
