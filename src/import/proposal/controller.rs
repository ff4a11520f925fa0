//! The chosen controller and observer in the forms that a project holds.

use super::choices::Role;
use super::notes::Notes;
use super::plant::{Reading, set_outputs, shaped};
use super::tracking;
use crate::control::{ActsOn, Matrix, Pid, Pole, eigenvalues};
use crate::import::found::{ControllerDesign, Dynamics, Estimator, Law, Model, Ratio, SetPoints, ZerosPoles};
use crate::import::polynomial::{coefficient, trimmed};
use crate::notation::{complex, number};
use crate::project::{Controller, ControllerFacts, Observer, PlantFacts, Project, Roots, Rows, Time};

pub fn take(reading: &Reading, project: &mut Project, notes: &mut Notes) -> Result<(), String> {
    let Reading { found, choices, .. } = reading;
    if let Some(design) = choices.design(found) {
        project.observer = None;
        project.tracking = None;
        project.simulation.reference.clear();
        take_design(design, reading, project, notes)?;
        notes.left_out(&design.source, &design.left_out);
        let is_for_another = |own: &Model| choices.model(found).is_none_or(|plant| plant.dynamics != own.dynamics);
        if let Some(own) = design.plant.as_ref().filter(|own| is_for_another(own)) {
            notes.warn(format!("{} was designed for another plant, {}.", design.source, own.source));
        }
    }
    let is_picked = take_picks(reading, project, notes)?;
    if reading.is_fresh && choices.controller.is_none() && !is_picked {
        notes.assumed("No controller was taken from the source, so it is LQR with unit weights.".into());
    }
    Ok(())
}

/// LQR is designed without the delay, so unit weights may be too bold for it. This raises R until the loop is stable.
pub fn calm_unit_weights(project: &mut Project, notes: &mut Notes) {
    let states = project.states();
    let with_weight = |weight: f64| Controller::Lqr {
        q: Rows::identity(states),
        r: (Matrix::identity(project.inputs(), project.inputs()) * weight).into(),
    };
    let Ok(plant) = PlantFacts::new(&project.plant) else { return };
    let is_stable = |weight: &f64| {
        let trial = Project { controller: with_weight(*weight), ..project.clone() };
        ControllerFacts::new(&trial, &plant).is_ok_and(|facts| facts.feedback.radius() < 1.0)
    };
    if project.controller == with_weight(1.0)
        && !is_stable(&1.0)
        && let Some(weight) = (1..=6).map(|power| 100f64.powi(power)).find(is_stable)
    {
        notes.assumed(format!(
            "The LQR weight R is increased to {}, since the delay makes the loop unstable with unit weights.",
            number(weight)
        ));
        project.controller = with_weight(weight);
    }
}

/// Puts in the weights or the gain that were picked, and says whether there were any.
fn take_picks(reading: &Reading, project: &mut Project, notes: &mut Notes) -> Result<bool, String> {
    let picked = |role| reading.choices.picked(reading.found, role);
    let [q, r, gain] = [Role::Q, Role::R, Role::Gain].map(picked);
    if q.is_none() && r.is_none() && gain.is_none() {
        return Ok(false);
    }
    if !project.controller.is_state_feedback() {
        project.tracking = None;
        project.simulation.reference.clear();
    }
    let size = project.states() + project.integrators();
    let inputs = project.inputs();
    if let Some(gain) = gain {
        notes.taken(format!("The gain K is {}, for u = −Kx.", gain.source));
        project.controller = Controller::Gain((-shaped(gain, Role::Gain, (inputs, size))?).into());
        return Ok(true);
    }
    let is_given = !reading.is_fresh || reading.choices.controller.is_some();
    let (old_q, old_r) = match &project.controller {
        Controller::Lqr { q, r } if is_given => (Some(q.clone()), Some(r.clone())),
        _ => (None, None),
    };
    let mut weight = |role: Role, old: Option<Rows>, size: usize| match (picked(role), old) {
        (Some(part), _) => {
            notes.taken(format!("The LQR weight {} is {}.", role.name(), part.source));
            shaped(part, role, (size, size)).map(Rows::from)
        }
        (None, Some(old)) => Ok(old),
        (None, None) => {
            notes.assumed(format!("The LQR weight {} is the identity.", role.name()));
            Ok(Rows::identity(size))
        }
    };
    project.controller = Controller::Lqr { q: weight(Role::Q, old_q, size)?, r: weight(Role::R, old_r, inputs)? };
    Ok(true)
}

/// Whether poles or covariances with this stated kind of time belong to the s-plane.
fn is_continuous(stated: Option<Time>, reading: &Reading) -> bool {
    let draft = reading.draft;
    draft.time == Time::Continuous && (draft.is_overruled || stated != Some(Time::Discrete))
}

fn roots(poles: &[Pole], scale: f64) -> Roots {
    poles.iter().map(|pole| (pole.re * scale, pole.im * scale + 0.0)).collect()
}

pub fn listed(poles: &[Pole]) -> String {
    let first: Vec<String> = poles.iter().take(6).map(|pole| complex(pole.re, pole.im)).collect();
    first.join(", ") + if poles.len() > first.len() { ", …" } else { "" }
}

fn take_design(
    design: &ControllerDesign,
    reading: &Reading,
    project: &mut Project,
    notes: &mut Notes,
) -> Result<(), String> {
    let source = &design.source;
    let in_s_plane = is_continuous(design.time, reading);
    let (states, inputs) = reading.draft.plant.b.shape();
    let integrals = tracking::take(design, reading, project, notes)?;
    let order = states + integrals;
    let misfit = || format!("{source} does not fit the size of this plant; choose another controller");
    project.controller = match &design.law {
        Law::Lqr { q, r } => {
            if q.matrix.nrows() != order || r.matrix.nrows() != inputs {
                return Err(misfit());
            }
            let kind = if integrals > 0 { "LQR with integral action" } else { "LQR" };
            notes.taken(format!("The controller is the {kind} of {source}: Q is {}, R is {}.", q.source, r.source));
            if in_s_plane {
                notes.assumed("The continuous LQR becomes the discrete one for the same weights.".into());
            }
            Controller::Lqr { q: q.matrix.clone().into(), r: r.matrix.clone().into() }
        }
        Law::Poles(list) if list.poles.len() == order => {
            let plane = if in_s_plane { "s" } else { "z" };
            notes.taken(format!(
                "The controller places the {plane}-plane poles {} of {source}: {}.",
                list.source,
                listed(&list.poles)
            ));
            if in_s_plane {
                Controller::ContinuousPoles(roots(&list.poles, reading.draft.seconds_per_unit.recip()))
            } else {
                Controller::Poles(roots(&list.poles, 1.0))
            }
        }
        Law::Gain(gain) if gain.matrix.shape() == (inputs, order) => {
            let sign =
                if gain.source == *source { String::new() } else { format!(", with the sign that {source} gives it") };
            notes.taken(format!("The controller is the gain {}{sign}.", gain.source));
            Controller::Gain(gain.matrix.clone().into())
        }
        Law::Poles(_) | Law::Gain(_) => return Err(misfit()),
        Law::Dynamic { controller, follows_reference } => {
            let taken = dynamic(controller, reading.draft.seconds_per_unit, notes)?;
            let (driven, served) = if let Controller::System { d, .. } = &taken { d.shape() } else { (1, 1) };
            if driven != inputs || served > project.outputs() {
                return Err(misfit());
            }
            if design.plant.is_none() {
                notes.assumed(format!(
                    "The source closes no loop with {source}; it is taken to act on the error r − y."
                ));
            } else if !reading.found.is_explicit {
                notes.taken(format!("The loop is that of {source}."));
            }
            let outputs: Vec<usize> = match &design.set_points {
                Some(SetPoints::Errors(outputs)) => outputs.clone(),
                _ => (0..served).collect(),
            };
            if served < project.outputs() && design.set_points.is_none() {
                notes.assumed(format!(
                    "The controller reads the first {served} of the plant's {} outputs.",
                    project.outputs()
                ));
            }
            tracking::follow_steps(&outputs, None, project);
            if *follows_reference {
                notes.assumed(tracking::UNIT_STEP.into());
            } else {
                project.simulation.reference.clear();
                notes.assumed("The whole controller acts on −y, and the reference is zero.".into());
            }
            taken
        }
    };
    Ok(())
}

/// A static gain, or a polynomial over s such as `Kp + Ki/s + Kd*s`, which no other form can hold.
fn as_pid(ratio: &Ratio, time: Option<Time>) -> Option<Pid> {
    let numerator = trimmed(&ratio.numerator);
    let over = |divisor: f64, power: usize| coefficient(&numerator, power) / divisor;
    let is_continuous = time != Some(Time::Discrete);
    match (numerator.len(), &trimmed(&ratio.denominator)[..]) {
        (1, &[divisor]) => Some(Pid { kp: over(divisor, 0), ..Pid::default() }),
        (2, &[divisor]) if is_continuous => Some(Pid { kp: over(divisor, 0), kd: over(divisor, 1), ..Pid::default() }),
        (3, &[divisor, 0.0]) if is_continuous => {
            Some(Pid { ki: over(divisor, 0), kp: over(divisor, 1), kd: over(divisor, 2), ..Pid::default() })
        }
        _ => None,
    }
}

fn dynamic(model: &Model, seconds_per_unit: f64, notes: &mut Notes) -> Result<Controller, String> {
    let source = &model.source;
    let time = model.time.unwrap_or(Time::Continuous);
    notes.left_out(source, &model.left_out);
    if model.delays.total() > 0.0 {
        notes.warn(format!("The controller {source} has a delay, which is left out."));
    }
    let mut pid = |gains @ Pid { kp, ki, kd, tf, .. }: Pid| {
        let [shown_kp, shown_ki, shown_kd, shown_tf] = [kp, ki, kd, tf].map(number);
        notes.taken(format!(
            "The controller {source} is a PID: Kp = {shown_kp}, Ki = {shown_ki}, Kd = {shown_kd}, Tf = {shown_tf}."
        ));
        if ki != 0.0 || kd != 0.0 {
            notes.assumed("The PID is sampled by the backward Euler rule, whatever rule the source uses.".into());
        }
        let unit = seconds_per_unit;
        Controller::Pid(vec![Pid { ki: ki / unit, kd: kd * unit, tf: tf * unit, ..gains }])
    };
    let unit = if time == Time::Continuous { seconds_per_unit } else { 1.0 };
    let controller = match &model.dynamics {
        Dynamics::Pid(gains) => return Ok(pid(*gains)),
        Dynamics::Ratio(ratio) => {
            if let Some(gains) = as_pid(ratio, model.time) {
                return Ok(pid(gains));
            }
            if ratio.relative_degree() < 0 {
                return Err(format!(
                    "the controller {source} has more zeros than poles; give it a filter, or choose none"
                ));
            }
            notes.taken(format!("The controller is the transfer function {source}."));
            let in_seconds = |all: &[f64]| {
                let powers = (0..all.len() as i32).rev();
                let scaled: Vec<f64> = all.iter().zip(powers).map(|(value, power)| value * unit.powi(power)).collect();
                trimmed(&scaled)
            };
            if let Some(ZerosPoles { zeros, poles, gain }) = &ratio.roots {
                let gain = gain / unit.powi(ratio.relative_degree() as i32);
                let [zeros, poles] = [zeros, poles].map(|all| roots(all, unit.recip()));
                Controller::ZerosPoles { time, acts_on: ActsOn::Error, zeros, poles, gain }
            } else {
                let numerator = in_seconds(&ratio.numerator);
                let denominator = in_seconds(&ratio.denominator);
                Controller::TransferFunction { time, acts_on: ActsOn::Error, numerator, denominator }
            }
        }
        Dynamics::StateSpace(matrices) => {
            let Some(c) = matrices.c.as_ref().filter(|_| matrices.e.is_none()) else {
                return Err(format!("the controller {source} needs a C, and no E"));
            };
            let (outputs, inputs) = (c.matrix.nrows(), matrices.b.matrix.ncols());
            let d = match &matrices.d {
                Some(d) if d.shape() == (outputs, inputs) => d.clone(),
                Some(d) if d.len() != 1 => {
                    return Err(format!("the D of the controller {source} is not {outputs}×{inputs}"));
                }
                d => Matrix::from_element(outputs, inputs, d.as_ref().map_or(0.0, |d| d[0])),
            };
            notes.taken(format!("The controller is the state-space system {source}."));
            let [a, b, c] = [&matrices.a.matrix / unit, &matrices.b.matrix / unit, c.matrix.clone()]
                .map(|part| (!part.is_empty()).then(|| part.into()));
            Controller::System { time, acts_on: ActsOn::Error, a, b, c, d: d.into() }
        }
    };
    if time == Time::Continuous {
        notes.assumed("The continuous controller is sampled by Tustin's rule, whatever rule the source uses.".into());
    }
    Ok(controller)
}

/// An observer that may still wait for the sample time.
pub enum PendingObserver {
    Ready(Observer),
    /// The intensities of continuous noise, per second.
    Intensities {
        process: Matrix,
        sensor: Matrix,
    },
}

impl PendingObserver {
    pub fn sampled(self, sample_time: f64, notes: &mut Notes) -> Observer {
        match self {
            Self::Ready(observer) => observer,
            Self::Intensities { process, sensor } => {
                notes.assumed(
                    "The continuous Kalman filter becomes the discrete one with covariances Q·T and R/T.".into(),
                );
                Observer::Kalman { process: (process * sample_time).into(), sensor: (sensor / sample_time).into() }
            }
        }
    }
}

/// The chosen observer. Its C becomes the project's.
pub fn observer(
    reading: &Reading,
    project: &mut Project,
    notes: &mut Notes,
) -> Result<Option<PendingObserver>, String> {
    let Reading { found, choices, draft, .. } = reading;
    let Some(design) = choices.observer.and_then(|index| found.uses.observers.get(index)) else { return Ok(None) };
    let source = &design.source;
    if design.a.nrows() != project.states() || !project.controller.is_state_feedback() {
        return Err(format!("{source} needs state feedback on a plant of its size; choose another observer, or none"));
    }
    if tracking::output_matrix(project) != design.c.matrix {
        if project.tracking.is_some() || choices.picks.contains_key(&Role::C) {
            return Err(format!("{source} measures other outputs than the plant's; choose another observer, or none"));
        }
        project.plant.outputs.clear();
        set_outputs(project, &design.c.matrix);
    }
    notes.left_out(source, &design.left_out);
    let in_s_plane = is_continuous(design.time, reading) && !choices.is_sampled_a(&design.a, found);
    let unit = draft.seconds_per_unit;
    let measures = format!("It measures {}.", design.c.source);
    let observer = match &design.estimator {
        Estimator::Kalman { process, sensor } => {
            notes.taken(format!(
                "The observer is the Kalman filter of {source}, with process noise {} and sensor noise {}. {measures}",
                process.source, sensor.source
            ));
            if in_s_plane {
                return Ok(Some(PendingObserver::Intensities {
                    process: &process.matrix / unit,
                    sensor: &sensor.matrix * unit,
                }));
            }
            notes.assumed("The Kalman filter is the predictor, which uses the measurement of the step before.".into());
            Observer::Kalman { process: process.matrix.clone().into(), sensor: sensor.matrix.clone().into() }
        }
        Estimator::Poles(list) => {
            let plane = if in_s_plane { "s" } else { "z" };
            let poles = listed(&list.poles);
            notes.taken(format!(
                "The observer has the {plane}-plane poles {} of {source}: {poles}. {measures}",
                list.source
            ));
            if in_s_plane {
                Observer::ContinuousPoles(roots(&list.poles, unit.recip()))
            } else {
                Observer::Poles(roots(&list.poles, 1.0))
            }
        }
        Estimator::Gain(gain) => {
            notes.taken(format!("The observer has the gain {} of {source}. {measures}", gain.source));
            if in_s_plane {
                let poles =
                    eigenvalues(&(&design.a - &gain.matrix * &design.c.matrix)).map_err(|error| error.to_string())?;
                notes.assumed("The continuous observer becomes the discrete one with the same poles.".into());
                Observer::ContinuousPoles(roots(&poles, unit.recip()))
            } else {
                Observer::Gain(gain.matrix.clone().into())
            }
        }
    };
    Ok(Some(PendingObserver::Ready(observer)))
}
