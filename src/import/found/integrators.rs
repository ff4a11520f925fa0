//! Finds the integrators that a script has appended to its plant by hand, as in `[A 0; -C 0]`. They belong to the
//! controller: the rig has no such state.

use super::model::{Dynamics, Model, Part, Source, StateSpace};
use super::uses::{ControllerDesign, Law, SetPoints};
use crate::control::Matrix;
use crate::project::Time;

/// The places of the plant's states, and of the integrals, in the augmented state.
struct Layout {
    states: Vec<usize>,
    integrals: Vec<usize>,
}

fn block(matrix: &Matrix, rows: &[usize], columns: &[usize]) -> Matrix {
    matrix.select_rows(rows).select_columns(columns)
}

impl Layout {
    /// The integrals stand last or first.
    fn both(states: usize, order: usize) -> [Self; 2] {
        let integrals = order - states;
        [
            Self { states: (0..states).collect(), integrals: (states..order).collect() },
            Self { states: (integrals..order).collect(), integrals: (0..integrals).collect() },
        ]
    }

    /// The kind of time in which `augmented` is the plant `a` with pure integrators of its states, if it is that.
    fn time_of(&self, augmented: &StateSpace, a: &Matrix) -> Option<Time> {
        let Self { states, integrals } = self;
        let whole = &augmented.a.matrix;
        let is_measured = augmented.c.as_ref().is_some_and(|c| c.matrix.select_columns(integrals).amax() > 0.0);
        let fits = block(whole, states, states) == *a
            && block(whole, states, integrals).amax() == 0.0
            && augmented.b.matrix.select_rows(integrals).amax() == 0.0
            && block(whole, integrals, states).row_iter().all(|rate| rate.amax() > 0.0)
            && integrals.len() <= augmented.b.matrix.ncols()
            && !is_measured;
        let own = fits.then(|| block(whole, integrals, integrals))?;
        if own.amax() == 0.0 { Some(Time::Continuous) } else { own.is_identity(0.0).then_some(Time::Discrete) }
    }
}

/// Moves such integrators from the design's plant into its controller, and says whether there were any. The script must
/// hold the smaller A itself, since a plant may well have an integrator of its own.
pub fn split_off_integrators(design: &mut ControllerDesign, state_matrices: &[Part], built: &[Model]) -> bool {
    let is_plain_state_feedback = design.dynamic_controller().is_none() && design.set_points.is_none();
    let Some(plant) = design.plant.as_mut().filter(|_| is_plain_state_feedback) else { return false };
    let Some(augmented) = plant.state_space().filter(|own| own.e.is_none()) else { return false };
    let order = augmented.a.matrix.nrows();
    let known = state_matrices.iter().chain(built.iter().filter_map(|model| Some(&model.state_space()?.a)));
    let found = known.rev().filter(|a| a.matrix.nrows() < order).find_map(|a| {
        let with_time = |layout: Layout| Some((a, layout.time_of(augmented, &a.matrix)?, layout));
        let mut fitting = Layout::both(a.matrix.nrows(), order).into_iter().filter_map(with_time);
        fitting.find(|(_, time, _)| plant.time.is_none_or(|stated| stated == *time))
    });
    let Some((a, time, Layout { states, integrals })) = found else { return false };

    let rates = block(&augmented.a.matrix, &integrals, &states);
    let source = Source { text: format!("part of {}", augmented.b.source.text), ..augmented.b.source.clone() };
    let b = Part { matrix: augmented.b.matrix.select_rows(&states), source };
    // The script's own model of the plant has the same B under its proper name.
    let own_b = built.iter().filter_map(|model| Some(&model.state_space()?.b)).find(|own| own.matrix == b.matrix);
    plant.dynamics = Dynamics::StateSpace(Box::new(StateSpace::pair(a.clone(), own_b.cloned().unwrap_or(b))));
    plant.source = a.source.clone();
    plant.time = Some(time);
    plant.names.states.clear();
    if let Some(sampling) = &mut plant.sampling {
        sampling.held = None;
    }

    let reordered = [states, integrals].concat();
    match &mut design.law {
        Law::Lqr { q, .. } => q.matrix = block(&q.matrix, &reordered, &reordered),
        Law::Gain(gain) => gain.matrix = gain.matrix.select_columns(&reordered),
        Law::Poles(_) | Law::Dynamic { .. } => {}
    }
    design.set_points = Some(SetPoints::Integral { rates, per_sample: time == Time::Discrete });
    true
}
