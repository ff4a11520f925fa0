//! How the chosen state feedback follows its set points, in the form that a project holds.

use super::notes::Notes;
use super::plant::{Reading, set_outputs};
use crate::control::{Action, Matrix, multiple};
use crate::import::found::{ControllerDesign, SetPoints};
use crate::notation::count;
use crate::project::{Controller, Project, Tracking};
use crate::sim::Term;

pub const UNIT_STEP: &str = "The reference is a unit step.";

/// `outputs` are counted from 0.
pub fn follow_steps(outputs: &[usize], action: Option<Action>, project: &mut Project) {
    project.tracking = Some(Tracking { outputs: outputs.iter().map(|output| output + 1).collect(), action });
    project.simulation.reference = vec![vec![Term::Step { at: 0.0, size: 1.0 }]; outputs.len()];
}

pub fn output_matrix(project: &Project) -> Matrix {
    project.plant.c.as_deref().cloned().unwrap_or_else(|| Matrix::identity(project.states(), project.states()))
}

fn row_of(matrix: &Matrix, index: usize) -> Matrix {
    matrix.rows(index, 1).into_owned()
}

/// Sets the project's tracking, and gives the number of integrals that the design's law acts on.
pub fn take(
    design: &ControllerDesign,
    reading: &Reading,
    project: &mut Project,
    notes: &mut Notes,
) -> Result<usize, String> {
    let (rows, action) = match &design.set_points {
        Some(SetPoints::Feedforward(rows)) => (rows.clone(), Action::Feedforward),
        // The integral of r − y grows at −y.
        Some(SetPoints::Integral { rates, .. }) => (-rates.add_scalar(0.0), Action::Integral),
        Some(SetPoints::Errors(_)) | None => return Ok(0),
    };
    if rows.ncols() != project.states() {
        return Err(format!("{} does not fit the size of this plant; choose another controller", design.source));
    }
    let observer = reading.choices.observer.and_then(|index| reading.found.uses.observers.get(index));
    if let Some(observer) =
        observer.filter(|observer| project.plant.c.is_none() && observer.a.nrows() == project.states())
    {
        set_outputs(project, &observer.c.matrix);
    }
    let mut c = output_matrix(project);
    let mut outputs = Vec::new();
    for row in (0..rows.nrows()).map(|index| row_of(&rows, index)) {
        // An integrator may scale its output, but a reference gain is for one output exactly.
        let fits = |factor: f64| action == Action::Integral || (factor - 1.0).abs() < 1e-9;
        let known = (0..c.nrows()).find(|output| multiple(&row, &row_of(&c, *output)).is_some_and(fits));
        outputs.push(known.unwrap_or(c.nrows()));
        if known.is_none() {
            let last = c.nrows();
            c = c.insert_row(last, 0.0);
            c.rows_mut(last, 1).copy_from(&row.add_scalar(0.0));
            notes.assumed(format!("Output {} is added to the plant, since the controller follows it.", last + 1));
        }
    }
    set_outputs(project, &c);
    follow_steps(&outputs, Some(action), project);
    notes.assumed(UNIT_STEP.into());
    if action == Action::Feedforward {
        notes.taken("A reference gain makes the output settle at its set point, as in the source.".into());
        return Ok(0);
    }
    notes.taken(format!(
        "The controller integrates the error of {}. The integrators belong to the controller, and not to the plant.",
        count(outputs.len(), "output")
    ));
    Ok(outputs.len())
}

/// Rewrites weights or a gain for the project's integrals, which are of r − y over seconds. The script's may have the
/// other sign or another scale, which can depend on the sample time.
pub fn rescale_integrals(reading: &Reading, project: &mut Project) {
    let set_points = reading.choices.design(reading.found).and_then(|design| design.set_points.as_ref());
    let Some(SetPoints::Integral { rates, per_sample }) = set_points else { return };
    let unit = if *per_sample { project.plant.sample_time } else { reading.draft.seconds_per_unit };
    let c = output_matrix(project);
    let mut scales = vec![1.0; project.states()];
    for (index, output) in project.tracked().into_iter().enumerate() {
        scales.push(-multiple(&row_of(rates, index), &row_of(&c, output)).unwrap_or(-1.0) / unit);
    }
    match &mut project.controller {
        Controller::Lqr { q, .. } if q.nrows() == scales.len() => {
            *q = q.map_with_location(|row, column, weight| weight * scales[row] * scales[column] + 0.0).into();
        }
        Controller::Gain(gain) if gain.ncols() == scales.len() => {
            *gain = gain.map_with_location(|_, column, entry| entry * scales[column]).into();
        }
        _ => {}
    }
}
