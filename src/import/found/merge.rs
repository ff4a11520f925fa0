//! Joins what different lines of a source say of one design, once all of them are read.

use super::integrators::split_off_integrators;
use super::model::{Dynamics, Model, SignalNames};
use super::uses::{ClosedLoop, ControllerDesign, SetPoints, Uses, is_same_gain};
use crate::control::{Matrix, Pole};
use crate::project::Time;

/// A closed loop follows a set point if its steady gain is this close to 1. Typed reference gains have few digits.
const UNIT_GAIN_TOLERANCE: f64 = 0.02;

impl Uses {
    /// Completes each design, and lists its plant among the models.
    pub fn merge_models(&mut self) {
        let built = self.models.clone();
        for model in &mut self.models {
            take_sampling(model, &built);
        }
        for design in &mut self.controllers {
            complete_plant(design, &built);
            if split_off_integrators(design, &self.state_matrices, &built) {
                // A design on the sampled model stays one in the z-plane.
                let time = design.time;
                complete_plant(design, &built);
                design.time = time.or(design.time);
            }
            let own_loops: Vec<&ClosedLoop> = self.closed_loops.iter().filter(|closed| design.closes(closed)).collect();
            for closed in own_loops.into_iter().rev() {
                learn_from(closed, design);
            }
            if let Some(plant) = design.plant.as_ref().filter(|plant| !self.models.contains(plant)) {
                self.models.push(plant.clone());
            }
        }
        for controller in built.iter().rev().filter(|model| matches!(model.dynamics, Dynamics::Pid(_))) {
            if !self.controllers.iter().any(|design| design.uses(controller)) {
                // It comes first, so that a design which is seen in a loop is preferred.
                self.controllers.insert(0, ControllerDesign::outside_any_loop(controller));
            }
        }
        self.models.retain(|model| !matches!(model.dynamics, Dynamics::Pid(_)));

        let has_outputs = |model: &&Model| model.state_space().is_none_or(|own| own.c.is_some());
        self.models_as_controllers =
            self.models.iter().filter(has_outputs).map(ControllerDesign::outside_any_loop).collect();
        if self.closed_loops.is_empty() {
            let written_out = built.into_iter().filter(Model::is_named_like_closed_loop);
            self.closed_loops.extend(written_out.map(|model| ClosedLoop { model, gain: None, is_driven: false }));
        }
    }
}

fn complete_plant(design: &mut ControllerDesign, built: &[Model]) {
    let Some(plant) = &mut design.plant else { return };
    design.time = complete(plant, built).or(design.time);
    take_sampling(plant, built);
    let is_labelled_twin = |other: &&Model| other.dynamics == plant.dynamics && other.names != SignalNames::default();
    if let Some(twin) = built.iter().rfind(is_labelled_twin).filter(|_| plant.names == SignalNames::default()) {
        plant.names = twin.names.clone();
    }
}

/// Takes from a design's own closed loop what its call does not say: the plant's C, and any reference gain.
fn learn_from(closed: &ClosedLoop, design: &mut ControllerDesign) {
    let Some(Model { dynamics: Dynamics::StateSpace(plant), time, .. }) = &mut design.plant else { return };
    let Some((own, c)) = closed.model.state_space().and_then(|own| Some((own, own.c.as_ref()?))) else { return };
    let states = plant.a.matrix.nrows();
    let is_variable = !c.source.text.contains(['[', '(', '-', '*', '@']);
    let shows_input = design.gain.as_ref().is_some_and(|gain| is_same_gain(&gain.abs(), &c.matrix.abs()));
    if plant.c.is_none() && c.matrix.ncols() == states && is_variable && !shows_input {
        plant.c = Some(c.clone());
    }

    let has_reference = closed.is_driven || own.b.matrix != plant.b.matrix;
    let is_discrete = [*time, closed.model.time].contains(&Some(Time::Discrete));
    let Some(steady) = closed.model.response_at(Pole::from(f64::from(is_discrete))) else { return };
    let follows = |output: usize, reference: usize| {
        let miss = |column: usize| (steady[(output, column)] - f64::from(column == reference)).norm();
        (0..steady.ncols()).all(|column| miss(column) < UNIT_GAIN_TOLERANCE)
    };
    let follower = |reference: usize| (0..steady.nrows()).find(|output| follows(*output, reference));
    let outputs: Option<Vec<usize>> = (0..steady.ncols()).map(follower).collect();
    if let Some(outputs) = outputs.filter(|outputs| outputs.len() <= plant.b.matrix.ncols())
        && has_reference
        && !shows_input
        && design.set_points.is_none()
        && c.matrix.ncols() >= states
    {
        let rows: Matrix = c.matrix.select_rows(&outputs).columns(0, states).into_owned();
        design.set_points = Some(SetPoints::Feedforward(rows));
    }
}

/// A continuous model that is sampled on another line has that line's sample time.
fn take_sampling(model: &mut Model, built: &[Model]) {
    let is_sampled_twin = |other: &&Model| {
        let same_a =
            other.state_space().zip(model.state_space()).is_some_and(|(one, two)| one.a.matrix == two.a.matrix);
        other.sampling.is_some() && (same_a || other.dynamics == model.dynamics)
    };
    if let Some(twin) = built.iter().rfind(is_sampled_twin).filter(|_| model.sample_time.is_none()) {
        model.sample_time = twin.sample_time;
    }
}

/// Gives a bare pair A, B all that is known of a model with the same A. Returns the kind of time that the pair then
/// proves to have.
fn complete(plant: &mut Model, built: &[Model]) -> Option<Time> {
    let pair = plant.state_space().filter(|matrices| matrices.c.is_none())?.clone();
    let has_a =
        |model: &&Model| model.state_space().is_some_and(|own| own.a.matrix == pair.a.matrix && own.e.is_none());
    let has_held_a = |model: &&Model| model.held().is_some_and(|held| held.a == pair.a.matrix);
    // A bare pair knows less than a model with outputs, so it is the last resort.
    let has_outputs = |model: &&Model| model.state_space().is_some_and(|own| own.c.is_some());
    let sampled = built.iter().rfind(has_held_a);
    if let Some(whole) = sampled.filter(|model| model.held().is_some_and(|held| held.b == pair.b.matrix)) {
        *plant = whole.clone();
        return Some(Time::Discrete);
    }
    let related = sampled.or(built.iter().filter(has_outputs).rfind(has_a)).or(built.iter().rfind(has_a))?;
    let mut matrices = related.state_space()?.clone();
    let mut completed = Model { sampling: None, ..related.clone() };
    if sampled.is_some() {
        completed.time = Some(Time::Discrete);
        completed.delays.input = related.delays.total() / related.sample_time?;
        completed.delays.output = 0.0;
        completed.delays.inner = 0.0;
    } else if plant.time == Some(Time::Discrete) || related.time.is_none() {
        // `ss(Ad, Bd, C, D)` without a sample time is a common slip, and `dlqr` is not.
        completed.time = plant.time;
    }
    if matrices.b.matrix != pair.b.matrix {
        completed.source = plant.source.clone();
        completed.names.inputs.clear();
        completed.left_out.push(format!("The design uses {} in place of the B of {}.", pair.b.source, related.source));
        matrices.d = matrices.d.filter(|d| d.iter().any(|entry| *entry != 0.0));
    }
    matrices.a = pair.a;
    matrices.b = pair.b;
    completed.dynamics = Dynamics::StateSpace(Box::new(matrices));
    *plant = completed;
    plant.time
}
