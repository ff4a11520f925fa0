//! The sample time, the delay, the starting state and the length of the run: from the source, or to suit the plant.

use super::choices::Role;
use super::controller::PendingObserver;
use super::notes::Notes;
use super::plant::{Reading, shaped};
use crate::control::{FrequencyResponse, Matrix, Plant, Pole, StateSpace, eigenvalues, max_abs, spectral_radius};
use crate::import::found::{Ratio, Source};
use crate::notation::{count, number, rounded, rounded_up, seconds};

use crate::project::{Controller, Observer, Project, Roots, Time, delay_in_steps, to_poles};

/// The default. It is used if ωT, for the speed ω of the loop, lies in [`FITTING_ANGLES`].
const USUAL_SAMPLE_TIME: f64 = 0.01;
/// The values of ωT that suit a loop, in radians.
const FITTING_ANGLES: std::ops::RangeInclusive<f64> = 0.002..=0.5;
/// The ωT to aim for where the default does not suit.
const CHOSEN_ANGLE: f64 = 0.1;
/// Each step of a delay is a state of the loop, and no loop is much faster than its dead time.
const MOST_CHOSEN_DELAY: f64 = 20.0;
/// A run lasts until its slowest mode has shrunk to this share.
const SETTLED: f64 = 1e-3;
const FEWEST_STEPS: f64 = 50.0;
const MOST_STEPS: f64 = 10_000.0;
const STEPS_UNSETTLED: usize = 200;

pub fn sample_time(
    reading: &Reading,
    observer: Option<&PendingObserver>,
    project: &mut Project,
    notes: &mut Notes,
) -> Result<(), String> {
    let Reading { found, choices, draft, .. } = reading;
    let model = choices.model(found);
    let delay = model.map_or(0.0, |model| model.delays.total());
    let delay_seconds =
        model.filter(|model| model.time != Some(Time::Discrete)).map(|_| delay * draft.seconds_per_unit);
    let given = given_sample_time(reading)?;
    match (choices.sample_time, &given) {
        (Some(asked), _) => {
            project.plant.sample_time = asked;
            notes.taken(format!("The sample time is {}, as you asked.", seconds(asked)));
            if let Some((period, source)) = given.as_ref().filter(|(period, _)| *period != asked) {
                notes.warn(format!("The source has a sample time of {}, from {source}.", seconds(*period)));
            }
        }
        (None, Some((period, source))) => {
            project.plant.sample_time = *period;
            notes.taken(format!("The sample time is {}, from {source}.", seconds(*period)));
        }
        (None, None) if reading.is_fresh => {
            let speed = if draft.time == Time::Continuous { loop_speed(project, observer) } else { None };
            project.plant.sample_time = fitted_to_delay(delay_seconds.unwrap_or(0.0), suited_to(speed));
            let reason = speed.map(|speed| format!(", to suit a loop of about {} rad/s", number(rounded_up(speed))));
            let period = seconds(project.plant.sample_time);
            notes.assumed(format!(
                "No sample time was taken from the source; {period} was chosen{}.",
                reason.unwrap_or_default()
            ));
        }
        (None, None) if draft.is_new => {
            notes.assumed(format!("The sample time stays at {}.", seconds(project.plant.sample_time)));
        }
        (None, None) => {}
    }
    let samples = delay_seconds.map_or(delay, |delay| delay / project.plant.sample_time);
    set_delay(samples, reading, project, notes)
}

/// In seconds, with where it comes from.
fn given_sample_time(reading: &Reading) -> Result<Option<(f64, Source)>, String> {
    let Reading { found, choices, draft, .. } = reading;
    let mut models = choices.model(found).into_iter().chain(choices.dynamic_controller(found));
    let given = match choices.picked(found, Role::SampleTime) {
        Some(part) => Some((shaped(part.clone(), Role::SampleTime, (1, 1))?[0], part.source)),
        None => models.find_map(|model| Some((model.sample_time?, model.source.clone()))),
    };
    match given {
        Some((period, source)) if period <= 0.0 => Err(format!("the sample time {source} is not positive")),
        _ => Ok(given.map(|(period, source)| (period * draft.seconds_per_unit, source))),
    }
}

fn set_delay(samples: f64, reading: &Reading, project: &mut Project, notes: &mut Notes) -> Result<(), String> {
    let model = reading.choices.model(reading.found).filter(|_| samples > 0.0);
    if let Some(asked) = reading.choices.delay {
        project.plant.delay = asked;
        notes.taken(format!("The delay is {}, as you asked.", count(asked, "step")));
    } else if let Some(model) = model {
        let source = &model.source;
        let period = project.plant.sample_time;
        project.plant.delay = delay_in_steps(samples * period, period)
            .map_err(|cause| format!("in {source}, {cause}, or set the delay"))?;
        let steps_shown = count(project.plant.delay, "step");
        if (samples - project.plant.delay as f64).abs() > 1e-6 {
            notes.warn(format!(
                "The delay of {source} is a fractional {} samples, and is rounded up to {steps_shown}.",
                number(samples)
            ));
        } else {
            notes.taken(format!("The delay of {source} is {steps_shown}."));
        }
        if model.delays.input != model.delays.total() {
            notes.assumed("All of the delay is put at the plant's input, which leaves the loop the same.".into());
        }
    }
    Ok(())
}

/// The usual sample time where it fits, and else a round one.
fn suited_to(speed: Option<f64>) -> f64 {
    let Some(speed) = speed.filter(|speed| !FITTING_ANGLES.contains(&(speed * USUAL_SAMPLE_TIME))) else {
        return USUAL_SAMPLE_TIME;
    };
    let longest = (CHOSEN_ANGLE / speed).clamp(1e-12, 1e12);
    let exponent = longest.log10().floor();
    let mut round = [5, 2, 1].iter().filter_map(|digit| format!("{digit}e{exponent}").parse::<f64>().ok());
    round.find(|period| *period <= longest).unwrap_or(longest)
}

/// A sample time near `period` that makes the delay a whole number of samples, and not many.
fn fitted_to_delay(delay: f64, period: f64) -> f64 {
    let samples = delay / period;
    let fits = (samples - samples.round()).abs() < 1e-6 && samples.round() <= MOST_CHOSEN_DELAY;
    if fits { period } else { delay / samples.ceil().min(MOST_CHOSEN_DELAY) }
}

/// The frequency that sampling must keep up with, in rad/s: that of an unstable mode, of a pole that the design asks for,
/// or twice that at which the loop's gain falls below one. A fast stable mode that the loop leaves alone does not count.
fn loop_speed(project: &Project, observer: Option<&PendingObserver>) -> Option<f64> {
    let own = eigenvalues(&project.plant.a).ok()?;
    let mut demanding: Vec<Pole> = own.iter().copied().filter(|pole| pole.re > 0.0).collect();
    if let Controller::ContinuousPoles(roots) = &project.controller {
        demanding.extend(to_poles(roots));
    }
    if let Some(PendingObserver::Ready(Observer::ContinuousPoles(roots))) = observer {
        demanding.extend(to_poles(roots));
    }
    let identity = Matrix::identity(project.states(), project.states());
    let to_states =
        StateSpace::strictly_proper(Matrix::clone(&project.plant.a), Matrix::clone(&project.plant.b), identity);
    let plant = FrequencyResponse::with_poles(&to_states, own.clone());
    let mut frequencies = (-18..=21).rev().map(|third| 10_f64.powf(f64::from(third) / 3.0));
    let crossover =
        frequencies.find(|frequency| loop_gain(project, &plant, *frequency).is_some_and(|gain| gain >= 1.0));
    let speed = spectral_radius(&demanding).max(2.0 * crossover.unwrap_or(0.0));
    let slowest = own.iter().map(|pole| pole.norm()).filter(|speed| *speed > 1e-9).reduce(f64::min);
    Some(speed.max(slowest.unwrap_or(0.0))).filter(|speed| *speed > 0.0 && speed.is_finite())
}

/// The size of the continuous loop's gain at one frequency. For LQR it is that of the weighted response, which crosses
/// one where the optimal loop does. `plant` is the response from the inputs to the states.
fn loop_gain(project: &Project, plant: &FrequencyResponse, frequency: f64) -> Option<f64> {
    let s = Pole::new(0.0, frequency);
    let complex = |matrix: &Matrix| matrix.map(Pole::from);
    let states = plant.matrix_at(s);
    let first_output = match &project.plant.c {
        Some(c) => (complex(c).row(0) * &states).norm(),
        None => states.row(0).norm(),
    };

    match &project.controller {
        Controller::Lqr { q, r } => {
            let mut weighted = states;
            if let Some(c) = project.plant.c.as_deref().filter(|_| q.nrows() > project.states()) {
                let integrals = complex(c) * &weighted / -s;
                weighted = weighted.resize_vertically(q.nrows(), Pole::from(0.0));
                weighted.rows_mut(project.states(), integrals.nrows()).copy_from(&integrals);
            }
            let cost = (weighted.nrows() == q.nrows()).then(|| weighted.adjoint() * complex(q) * &weighted)?;
            Some(complex(r).lu().solve(&cost)?.trace().norm().sqrt())
        }
        Controller::Gain(gain) if gain.ncols() >= project.states() => {
            Some((complex(gain).columns(0, project.states()) * states).norm())
        }
        Controller::Pid(pids) => {
            let pid = pids.first()?;
            Some((s.inv() * pid.ki + pid.kp + s * pid.kd / (s * pid.tf + 1.0)).norm() * first_output)
        }
        Controller::TransferFunction { time: Time::Continuous, numerator, denominator, .. } => {
            let ratio = Ratio { numerator: numerator.clone(), denominator: denominator.clone(), roots: None };
            Some(ratio.at(s).norm() * first_output)
        }
        Controller::ZerosPoles { time: Time::Continuous, zeros, poles, gain, .. } => {
            let size = |roots: &Roots| to_poles(roots).iter().map(|root| (s - root).norm()).product::<f64>();
            Some(gain.abs() * size(zeros) / size(poles) * first_output)
        }
        Controller::System { time: Time::Continuous, a: Some(a), b: Some(b), c: Some(c), d, .. } => {
            let [a, b, c, d] = [a, b, c, d].map(|part| Matrix::clone(part));
            let controller = FrequencyResponse::with_poles(&StateSpace { a, b, c, d }, Vec::new());
            Some(controller.matrix_at(s).norm() * first_output)
        }
        _ => None,
    }
}

pub fn start(reading: &Reading, project: &mut Project, notes: &mut Notes) -> Result<(), String> {
    let states = project.states();
    let Reading { found, choices, .. } = reading;
    let has_source_states = choices.model(found).is_none_or(|model| model.state_space().is_some());
    let simulated = found.uses.start.as_ref().filter(|_| has_source_states);
    // A simulation with an observer or with integrals lists the plant's state first.
    let sizes = [states, if project.observer.is_some() { 2 * states } else { states } + project.integrators()];
    let is_driven = !project.simulation.reference.is_empty();
    if let Some(part) = choices.picked(found, Role::Start) {
        notes.taken(format!("The starting state is {}.", part.source));
        project.simulation.x0 = shaped(part, Role::Start, (states, 1))?.as_slice().to_vec();
    } else if let Some(part) =
        simulated.filter(|part| sizes.contains(&part.matrix.len()) && (is_driven || part.matrix.amax() > 0.0))
    {
        notes.taken(format!("The starting state is {}, as in the source's simulation.", part.source));
        project.simulation.x0 = part.matrix.as_slice()[..states].to_vec();
    } else if reading.is_fresh {
        project.simulation.x0.fill(0.0);
    }
    if reading.is_fresh && !is_driven && max_abs(&project.simulation.x0) == 0.0 {
        project.simulation.x0 = natural_start(project);
        notes.assumed(
            "The run needs a starting state other than zero, so each state starts in proportion to its response to a \
             step on the inputs."
                .into(),
        );
    }
    Ok(())
}

/// How far a step on the inputs moves each state in the loop's own time, with the largest scaled to one. This keeps the
/// proportions of states whose units differ.
fn natural_start(project: &Project) -> Vec<f64> {
    let states = project.states();
    let plant = match project.plant.time {
        Time::Continuous => Plant::zero_order_hold(&project.plant.a, &project.plant.b, project.plant.sample_time).ok(),
        Time::Discrete => Some(Plant { a: Matrix::clone(&project.plant.a), b: Matrix::clone(&project.plant.b) }),
    };
    let Some(plant) = plant else { return vec![1.0; states] };
    let mut response = plant.b.clone();
    let mut peaks = vec![0.0_f64; states];
    for _ in 0..50 {
        for (peak, row) in peaks.iter_mut().zip(response.row_iter()) {
            *peak = peak.max(row.amax());
        }
        response = &plant.a * response + &plant.b;
    }
    let largest = max_abs(&peaks);
    if !largest.is_normal() {
        return vec![1.0; states];
    }
    peaks.iter().map(|peak| rounded(peak / largest, 1)).collect()
}

/// `decay` is the closed loop's spectral radius, if it is known.
pub fn steps(reading: &Reading, decay: Option<f64>, project: &mut Project, notes: &mut Notes) {
    if let Some(asked) = reading.choices.steps {
        project.simulation.steps = asked;
        notes.taken(format!("The run has {}, as you asked.", count(asked, "step")));
    } else if reading.is_fresh {
        let needed =
            decay.filter(|decay| *decay < 1.0).map(|decay| SETTLED.ln() / decay.ln() + project.states() as f64);
        project.simulation.steps =
            needed.map_or(STEPS_UNSETTLED, |steps| rounded_up(steps.clamp(FEWEST_STEPS, MOST_STEPS)) as usize);
        let reason = if needed.is_some_and(|steps| steps <= MOST_STEPS) { ", in which the loop settles" } else { "" };
        notes.assumed(format!("The run has {}{reason}.", count(project.simulation.steps, "step")));
    }
}
