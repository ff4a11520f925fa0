//! From inputs to a design, in stages. A stage whose inputs did not change is taken from the evaluation before.

use super::{Controller, Field, PlantInput, Problem, Project, Rows, Study, Time};
use crate::control::{
    ControlError, Definiteness, Matrix, Plant, Pole, Weight, eigenvalues, is_inside_circle, longest_sample_time,
    place_poles, placement_error, solve_lqr, spectral_radius, uncontrollable_modes,
};
use crate::design::{Design, Feedback, GAMMA0_RANGE, Gamma0};
use crate::notation::{number, seconds};
use std::sync::Arc;

/// The discrete plant, and what can be said of it before there is a controller.
#[derive(Debug)]
pub struct PlantFacts {
    pub plant: Plant,
    pub sample_time: f64,
    pub poles: Vec<Pole>,
    /// The modes that no input reaches.
    pub uncontrollable: Vec<Pole>,
    /// Present when the sample time is too slow for the fastest mode.
    pub slow_sampling: Option<String>,
}

#[derive(Debug)]
pub struct ControllerFacts {
    pub feedback: Arc<Feedback>,
    /// The relative residual of the Riccati equation, for an LQR gain.
    pub riccati_residual: Option<f64>,
    /// How far the poles that were reached are from those asked for, for a placed gain.
    pub placement_error: Option<f64>,
}

/// As much as follows from a project. Each stage is missing only where `problems` says why.
#[derive(Clone, Debug)]
pub struct Evaluation {
    pub project: Arc<Project>,
    pub plant: Option<Arc<PlantFacts>>,
    pub controller: Option<Arc<ControllerFacts>>,
    pub design: Option<Arc<Design>>,
    pub study: Option<Arc<Study>>,
    pub problems: Vec<Problem>,
}

impl Evaluation {
    pub fn new(project: Arc<Project>, before: Option<&Self>) -> Self {
        let mut problems = Vec::new();
        let before = before.filter(|before| before.project.plant.has_dynamics_of(&project.plant));
        let plant = before.and_then(|before| before.plant.clone());
        let plant = plant.or_else(|| keep(&mut problems, PlantFacts::new(&project.plant)));

        let weights = |project: &'_ Project| (project.quantizer.q.clone(), project.quantizer.q_bar.clone());
        let before =
            before.filter(|b| b.project.controller == project.controller && weights(&b.project) == weights(&project));
        let controller = before.and_then(|before| before.controller.clone());
        let controller =
            controller.or_else(|| keep(&mut problems, ControllerFacts::new(&project, &plant.as_ref()?.plant)));

        let settings = project.settings();
        let scheme =
            settings.parameters.setup().map_err(|error| Problem::new(Field::Encryption(error.parameter), error));
        let valid = keep(&mut problems, scheme).and(keep(&mut problems, check_gamma0(settings.gamma0, Field::Gamma0)));
        let design = valid.and(controller.as_ref()).and_then(|facts| Design::new(&facts.feedback, settings).ok());
        let design = design.map(Arc::new);

        problems.extend(run_problems(&project));
        let study = plant.clone().zip(controller.clone()).zip(design.clone()).filter(|_| problems.is_empty());
        let study =
            study.map(|((plant, controller), design)| Arc::new(Study::new(project.clone(), plant, controller, design)));
        Self { project, plant, controller, design, study, problems }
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

fn check_shape(matrix: &Matrix, (rows, columns): (usize, usize), name: &str, field: Field) -> Result<(), Problem> {
    let fault = || format!("{name} is {}×{}, but this plant needs {rows}×{columns}", matrix.nrows(), matrix.ncols());
    if matrix.shape() == (rows, columns) { Ok(()) } else { Err(Problem::new(field, fault())) }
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
    let (states, start) = (project.states(), &project.simulation.x0);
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
        problems.extend(run.gamma1.validate().err().map(|message| Problem::new(field, message)));
        problems.extend(run.what_if.validate(states).err().map(|message| Problem::new(field, message)));
        problems.extend(run.gamma0.and_then(|gamma0| check_gamma0(gamma0, field).err()));
    }
    problems
}

impl PlantFacts {
    fn new(input: &PlantInput) -> Result<Self, Problem> {
        let (states, sample_time, in_a) = (input.a.nrows(), input.sample_time, |error| Problem::new(Field::A, error));
        check_shape(&input.a, (states, states), "A", Field::A)?;
        check_shape(&input.b, (states, input.b.ncols()), "B", Field::B)?;
        if !(1e-15..=1e15).contains(&sample_time) {
            return Err(Problem::new(Field::SampleTime, "the sample time must be positive, from 10⁻¹⁵ to 10¹⁵ s"));
        }
        let (plant, slow_sampling) = match input.time {
            Time::Discrete => (Plant { a: Matrix::clone(&input.a), b: Matrix::clone(&input.b) }, None),
            Time::Continuous => {
                let held = Plant::zero_order_hold(&input.a, &input.b, sample_time).map_err(in_a)?;
                let limit = longest_sample_time(&eigenvalues(&input.a).map_err(in_a)?);
                let warning = limit.filter(|(longest, _)| sample_time > *longest).map(|(longest, speed)| {
                    format!(
                        "The sample time is too slow for the fastest mode, at {} rad/s. Sample faster than every {} \
                         if that mode matters.",
                        number(speed),
                        seconds(longest)
                    )
                });
                (held, warning)
            }
        };
        let (poles, uncontrollable) =
            (eigenvalues(&plant.a).map_err(in_a)?, uncontrollable_modes(&plant).map_err(in_a)?);
        Ok(Self { plant, sample_time, poles, uncontrollable, slow_sampling })
    }

    pub fn is_stabilisable(&self) -> bool {
        is_inside_circle(spectral_radius(&self.uncontrollable))
    }
}

impl ControllerFacts {
    fn new(project: &Project, plant: &Plant) -> Result<Self, Problem> {
        let (states, inputs) = plant.b.shape();
        let weight = |rows: &Rows, size, name: &str, field, needed| {
            check_shape(rows, (size, size), name, field)?;
            Weight::new(rows, needed).map_err(|fault| Problem::new(field, format!("{name} {fault}")))
        };
        let blame = |error: ControlError| match error {
            ControlError::Unstabilisable(_) => Problem::new(Field::B, error),
            ControlError::UndetectedOnCircle(_) => Problem::new(Field::StateWeight, error),
            _ => Problem::new(Field::Controller, error),
        };
        let (mut riccati_residual, mut asked) = (None, None);
        let gain = match &project.controller {
            Controller::Lqr { q, r } => {
                let q = weight(q, states, "Q", Field::StateWeight, Definiteness::Semidefinite)?;
                let r = weight(r, inputs, "R", Field::InputWeight, Definiteness::Definite)?;
                let lqr = solve_lqr(plant, &q, &r).map_err(blame)?;
                riccati_residual = Some(lqr.residual);
                lqr.gain
            }
            Controller::Gain(gain) => {
                check_shape(gain, (inputs, states), "F", Field::Controller).map(|()| Matrix::clone(gain))?
            }
            Controller::Poles(poles) => {
                let poles = asked.insert(poles.iter().map(|&(re, im)| Pole::new(re, im)).collect::<Vec<_>>());
                place_poles(plant, poles).map_err(blame)?
            }
        };
        let lyapunov_weight = |rows: &Option<Rows>, name, field| match rows {
            Some(rows) => weight(rows, states, name, field, Definiteness::Definite),
            None => Ok(Weight::identity(states)),
        };
        let q = lyapunov_weight(&project.quantizer.q, "Q", Field::Q)?;
        let q_bar = lyapunov_weight(&project.quantizer.q_bar, "Q̄", Field::QBar)?;
        let feedback = Arc::new(Feedback::new(plant.clone(), gain, &q, q_bar).map_err(blame)?);
        let placement_error = asked.map(|asked| placement_error(&asked, &feedback.poles));
        Ok(Self { feedback, riccati_residual, placement_error })
    }
}
