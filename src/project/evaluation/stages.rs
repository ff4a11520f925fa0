//! From inputs to a design, in stages. A stage whose inputs did not change is taken from the evaluation before.

use crate::design::{Design, GAMMA0_RANGE, Gamma0};
use crate::lwe::ParameterError;
use crate::notation::count;
use crate::project::{ControllerFacts, Field, PlantFacts, Problem, Project, Study, Warning};
use crate::sim::Term;
use std::sync::Arc;

/// As much as follows from a project. Each stage is missing only where `problems` says why.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub struct Evaluation {
    pub project: Arc<Project>,
    pub plant: Option<Arc<PlantFacts>>,
    pub controller: Option<Arc<ControllerFacts>>,
    pub design: Option<Arc<Design>>,
    pub study: Option<Arc<Study>>,
    pub problems: Vec<Problem>,
    pub warnings: Vec<Warning>,
}

impl Evaluation {
    pub fn new(project: Arc<Project>, before: Option<&Self>) -> Self {
        let mut problems = Vec::new();
        let before = before.filter(|before| before.project.plant.has_dynamics_of(&project.plant));
        let plant = before.and_then(|before| before.plant.clone());
        let plant = plant.or_else(|| keep(&mut problems, PlantFacts::new(&project.plant)));

        let weights = |Project { quantizer, .. }: &Project| {
            (quantizer.q.clone(), quantizer.q_bar.clone(), quantizer.output_sizes.clone())
        };
        let before = before
            .filter(|before| before.project.has_loop_of(&project) && weights(&before.project) == weights(&project));
        let controller = before.and_then(|before| before.controller.clone());
        let controller = controller.or_else(|| keep(&mut problems, ControllerFacts::new(&project, plant.as_ref()?)));

        let settings = project.settings();
        let checks = [
            check_parameters(&project, controller.as_deref()),
            check_keys(&project),
            check_gamma0(settings.gamma0, Field::Gamma0),
            check_certificate(&project),
        ];
        let valid = checks.iter().all(Result::is_ok);
        problems.extend(checks.into_iter().filter_map(Result::err));
        let design =
            controller.as_ref().filter(|_| valid).and_then(|facts| Design::new(&facts.feedback, settings).ok());
        let design = design.map(Arc::new);

        problems.extend(check_limits(&project).err());
        let network = project.simulation.network.validate(project.plant.sample_time);
        problems.extend(network.err().map(|message| Problem::new(Field::Network, message)));
        problems.extend(scenario_problems(&project));
        problems.extend(run_problems(&project));
        let study = plant.clone().zip(controller.clone()).zip(design.clone()).filter(|_| problems.is_empty());
        let study =
            study.map(|((plant, controller), design)| Arc::new(Study::new(project.clone(), plant, controller, design)));
        let warnings = project.warnings(controller.as_deref());
        Self { project, plant, controller, design, study, problems, warnings }
    }
}

impl Project {
    /// Solves the controller and judges the design. This builds no ciphertext, so it is quick at any size.
    pub fn evaluate(&self) -> Result<Study, Problem> {
        let Evaluation { study, mut problems, .. } = Evaluation::new(Arc::new(self.clone()), None);
        study.map(Arc::unwrap_or_clone).ok_or_else(|| problems.swap_remove(0))
    }
}

fn keep<T>(problems: &mut Vec<Problem>, result: Result<T, Problem>) -> Option<Arc<T>> {
    result.map(Arc::new).map_err(|problem| problems.push(problem)).ok()
}

fn check_parameters(project: &Project, controller: Option<&ControllerFacts>) -> Result<(), Problem> {
    let blame = |error: ParameterError| Problem::new(Field::Encryption(error.parameter), error);
    let shape = controller.map(|facts| facts.feedback.shape());
    let parameters = project.encryption.parameters();
    // Too few coefficients are told first, since that fix also gives a power of two.
    if let Some(shape) = shape {
        parameters.check_shape(shape).map_err(blame)?;
    }
    parameters.setup().map(drop).map_err(blame)
}

fn check_keys(project: &Project) -> Result<(), Problem> {
    project.encryption.scheme.check_keys(project.encryption.keys).map_err(|message| Problem::new(Field::Keys, message))
}

fn check_certificate(project: &Project) -> Result<(), Problem> {
    if project.settings().certificate.description().needs_plain_loop && !project.is_plain() {
        let message = "the paper's certificate needs the whole state measured, with no memory, reference or delay; use \
                       the small-gain certificate";
        return Err(Problem::new(Field::Certificate, message));
    }
    Ok(())
}

fn check_limits(project: &Project) -> Result<(), Problem> {
    let limits = &project.plant.limits;
    if !limits.is_empty() && limits.len() != project.inputs() {
        let [limits, inputs] = [count(limits.len(), "limit"), count(project.inputs(), "input")];
        return Err(Problem::new(Field::Limits, format!("{limits} for {inputs}; give one for each")));
    }
    for (input, limit) in limits.iter().enumerate() {
        let blame = |cause| Problem::new(Field::Limits, format!("for {}, {cause}", project.input_label(input).name));
        limit.validate().map_err(blame)?;
    }
    Ok(())
}

fn scenario_problems(project: &Project) -> impl Iterator<Item = Problem> {
    let check = |signals: &[Vec<Term>], wanted: usize, each: &str, field| {
        if !signals.is_empty() && signals.len() != wanted {
            let message = format!("{} for {}; give one for each", count(signals.len(), "list"), count(wanted, each));
            return Some(Problem::new(field, message));
        }
        signals.iter().flatten().find_map(|term| term.validate().err()).map(|message| Problem::new(field, message))
    };
    let references = check(&project.simulation.reference, project.tracked().len(), "tracked output", Field::Reference);
    references.into_iter().chain(check(&project.simulation.load, project.inputs(), "input", Field::Load))
}

fn check_gamma0(gamma0: Gamma0, field: Field) -> Result<(), Problem> {
    match gamma0 {
        Gamma0::Fixed(value) if !GAMMA0_RANGE.contains(&value) => {
            Err(Problem::new(field, "γ₀ must be positive, from 10⁻³⁰ to 10³⁰"))
        }
        _ => Ok(()),
    }
}

fn run_problems(project: &Project) -> Vec<Problem> {
    let states = project.states();
    let start = &project.simulation.x0;
    let mut problems = Vec::new();
    if start.len() != states {
        problems
            .push(Problem::new(Field::Start, format!("x(0) has {} entries, but A has {states} states", start.len())));
    } else if crate::control::norm(start) > 1e100 {
        problems.push(Problem::new(Field::Start, "‖x(0)‖ is past 10¹⁰⁰, where a run counts as diverged"));
    }
    for (index, run) in project.runs.iter().enumerate() {
        let field = Field::Run(index);
        if project.runs[..index].iter().any(|earlier| earlier.name == run.name) {
            problems.push(Problem::new(field, format!("two runs are named “{}”; rename one", run.name)));
        }
        let keys = run.keys.and_then(|keys| project.encryption.scheme.check_keys(keys).err());
        problems.extend(keys.map(|message| Problem::new(field, message)));
        problems.extend(run.gamma1.validate().err().map(|message| Problem::new(field, message)));
        problems.extend(run.what_if.validate(states).err().map(|message| Problem::new(field, message)));
        problems.extend(run.gamma0.and_then(|gamma0| check_gamma0(gamma0, field).err()));
    }
    problems
}
