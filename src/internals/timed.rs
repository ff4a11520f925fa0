//! Work for the benchmarks to time.

use crate::control::{Matrix, Weight, solve_lqr, solve_lyapunov};
use crate::design::{DesignMap, Goal, MapAxis, tune};
use crate::lwe::kernel::Kernel;
use crate::lwe::{Parameters, Purpose, Security, stream};
use crate::project::{Observer, Project, Rows, Study, Time};
use crate::sim::StepView;
use rand::RngExt;

pub use crate::lwe::kernel::Word;
#[cfg(feature = "gui")]
pub use crate::ui::bench::Headless;

/// A random, slightly unstable discrete plant with this many states and two inputs, under LQR.
pub fn random_project(states: usize) -> Project {
    let mut generator = stream(1, Purpose::StressTrial, 0);
    let mut random =
        |columns, size: f64| Matrix::from_fn(states, columns, |_, _| size * generator.random_range(-1.0..1.0)).into();
    let mut project = Project::untitled();
    project.resize(states, 2);
    project.plant.time = Time::Discrete;
    project.plant.a = random(states, 1.8 / (states as f64).sqrt());
    project.plant.b = random(2, 1.0);
    project
}

/// The same loop seen through these states alone, with a Kalman filter.
pub fn with_observer(mut project: Project, measured: &[usize]) -> Project {
    let states = project.states();
    project.set_output_matrix(Some(Matrix::identity(states, states).select_rows(measured).into()));
    project.observer =
        Some(Observer::Kalman { process: Rows::identity(states), sensor: Rows::identity(measured.len()) });
    project
}

pub fn with_steps(mut project: Project, steps: usize) -> Project {
    project.simulation.steps = steps;
    project
}

pub fn riccati(study: &Study) -> bool {
    let plant = &study.plant.plant;
    solve_lqr(plant, &Weight::identity(plant.states()), &Weight::identity(plant.inputs())).is_ok()
}

pub fn lyapunov(study: &Study) -> bool {
    let feedback = &study.design.feedback;
    solve_lyapunov(&feedback.plant.closed_loop(&feedback.gain), &feedback.q_bar).is_some()
}

pub fn security_bits(n: usize) -> Option<f64> {
    Security::of(&Parameters { n, ..Parameters::PAPER }.setup().ok()?).claimed_bits()
}

pub fn tuner(study: &Study) -> usize {
    tune(&study.design, Goal::default(), &[]).front.len()
}

/// A map of 128 × 128 cells.
pub fn design_map(study: &Study) -> bool {
    DesignMap::new(&study.design, [MapAxis::Gamma0, MapAxis::Dimension], &|| false).is_some()
}

pub fn jump(study: &Study, step: usize) -> bool {
    study.plan.runs.iter().flatten().next().and_then(|setup| StepView::new(setup, step, &setup.start)).is_some()
}

/// The product kernel and the update kernel on 4096 columns of as many rows as `rows` holds.
pub fn kernels<W: Word>(vectorised: bool, update: bool, rows: &[W], vector: &mut [W], residues: &mut [u64]) {
    let log2_q = 8 * size_of::<W>() as u32;
    let Ok(scheme) = (Parameters { log2_t: log2_q, log2_q, log2_base: 10, ..Parameters::PAPER }).setup() else {
        return;
    };
    let kernel = if vectorised { Kernel::best(&scheme) } else { Kernel::plain(&scheme) };
    if update {
        kernel.subtract_combination(vector, rows, residues);
    } else {
        kernel.multiply_digits(rows, vector, residues);
    }
}
