//! Checks the project against the closed loop that the script builds itself. Whatever went wrong on the way, such as a
//! wrong role, a lost gain or a dropped reference, shows there as other poles or another response.

use super::controller::listed;
use super::notes::Notes;
use super::plant::Reading;
use crate::control::{FrequencyResponse, Pole, eigenvalues, take_near};
use crate::design::Feedback;
use crate::import::found::{ClosedLoop, Dynamics};
use crate::import::polynomial::roots;
use crate::notation::{number, percent, rounded_up, seconds};
use crate::project::{ControllerFacts, PlantFacts, Project, Time};
use std::sync::Arc;

/// Two loops agree if they differ by no more than this share.
const TOLERANCE: f64 = 0.1;
/// A continuous pole that turns by more than this in a sample, in radians, is not expected to survive sampling.
const FASTEST_POLE: f64 = 0.5;
/// Responses are compared up to this angle. Above it the hold's lag of half a sample starts to count.
const FASTEST_RESPONSE: f64 = 0.05;
/// Sampling this many times faster shows whether the sample time alone makes a difference.
const OVERSAMPLING: f64 = 100.0;

/// One of the script's loops beside the project's. Poles and frequencies are in the project's z-plane.
struct Comparison<'a> {
    closed: &'a ClosedLoop,
    feedback: Arc<Feedback>,
    sample_time: f64,
    is_continuous: bool,
    /// How many of the script's units of time, or of its samples, one of the project's samples lasts.
    step: f64,
    /// The script's poles that are compared, slowest first.
    poles: Vec<Pole>,
}

/// The angle by which a pole turns or decays in one sample.
fn speed(pole: &Pole) -> f64 {
    pole.ln().norm().min(1.0)
}

fn slowest_first(mut poles: Vec<Pole>) -> Vec<Pole> {
    poles.sort_by(|one, other| speed(one).total_cmp(&speed(other)).then(other.im.total_cmp(&one.im)));
    poles
}

/// The poles of a closed loop, apart from those that a zero cancels.
fn own_poles(closed: &ClosedLoop) -> Option<Vec<Pole>> {
    match &closed.model.dynamics {
        Dynamics::StateSpace(matrices) if matrices.e.is_none() => eigenvalues(&matrices.a.matrix).ok(),
        Dynamics::Ratio(ratio) => {
            let mut poles = roots(&ratio.denominator)?;
            for zero in roots(&ratio.numerator)? {
                take_near(&mut poles, zero, 1e-6);
            }
            Some(poles)
        }
        _ => None,
    }
}

impl<'a> Comparison<'a> {
    fn new(closed: &'a ClosedLoop, reading: &Reading, project: &Project, feedback: &Arc<Feedback>) -> Option<Self> {
        let is_continuous = reading.draft.time == Time::Continuous && closed.model.time != Some(Time::Discrete);
        let in_units = project.plant.sample_time / reading.draft.seconds_per_unit;
        let step = if is_continuous { in_units } else { closed.model.sample_time.map_or(1.0, |own| in_units / own) };
        let sampled = |pole: Pole| if is_continuous { (pole * step).exp() } else { pole.powf(step) };
        let mut poles =
            slowest_first(own_poles(closed)?.into_iter().map(sampled).filter(|pole| pole.is_finite()).collect());
        if is_continuous && speed(poles.first()?) <= FASTEST_POLE {
            poles.retain(|pole| speed(pole) <= FASTEST_POLE);
        }
        let sample_time = project.plant.sample_time;
        (!poles.is_empty()).then(|| Self {
            closed,
            feedback: feedback.clone(),
            sample_time,
            is_continuous,
            step,
            poles,
        })
    }

    /// How far the characteristic polynomials differ, as a share. Single poles would say too much: a small change of gain
    /// moves a repeated pole far. The project may have more poles, such as an observer's.
    fn pole_gap(&self) -> f64 {
        let mut unmatched = self.feedback.poles.clone();
        let mut pairs = Vec::new();
        for pole in &self.poles {
            let distance = |index: &usize| (unmatched[*index] - pole).norm();
            let nearest = (0..unmatched.len()).min_by(|one, other| distance(one).total_cmp(&distance(other)));
            let Some(nearest) = nearest else { return f64::INFINITY };
            pairs.push((pole, unmatched.swap_remove(nearest)));
        }
        // A little outside the unit circle, where a lightly damped pole does not dominate.
        let points = self.poles.iter().map(speed).filter(|speed| *speed > 1e-9);
        let points = points.flat_map(|speed| [Pole::new(0.3 * speed, 0.0).exp(), Pole::new(0.3 * speed, speed).exp()]);
        let gap_at =
            |z: Pole| (pairs.iter().map(|(own, other)| (z - other) / (z - *own)).product::<Pole>() - 1.0).norm();
        points.map(gap_at).fold(0.0, f64::max)
    }

    /// The script's response to its first input, for each output, at this angle.
    fn own_response(&self, angle: f64) -> Option<Vec<Pole>> {
        let point = if self.is_continuous { Pole::new(0.0, angle / self.step) } else { Pole::cis(angle / self.step) };
        Some(self.closed.model.response_at(point)?.column(0).iter().copied().collect())
    }

    /// An angle so low that the response has its steady value.
    fn steady_angle(&self) -> f64 {
        1e-4 * speed(&self.poles[0]).max(1e-6)
    }

    /// How far the project's response to its first reference is from the nearest output of the script's loop, as a share
    /// of its peak, and the value at which that output settles.
    fn response_gap(&self) -> Option<(f64, f64)> {
        let system =
            self.feedback.whole_loop().reference_response().channel(0, *self.feedback.wiring.sensing.tracked.first()?);
        let response = FrequencyResponse::with_poles(&system, Vec::new());
        let speeds = self.poles.iter().take(8).map(|pole| speed(pole).clamp(self.steady_angle(), FASTEST_RESPONSE));
        let angles: Vec<f64> = [self.steady_angle()].into_iter().chain(speeds).collect();
        let own = angles.iter().map(|angle| self.own_response(*angle)).collect::<Option<Vec<_>>>()?;
        let projects: Vec<Pole> = angles.iter().map(|angle| response.at(*angle)).collect();
        let peak = projects.iter().map(|value| value.norm()).fold(0.0, f64::max);
        let gap = |output: usize| {
            own.iter().zip(&projects).map(|(own, other)| (own[output] - other).norm()).fold(0.0, f64::max)
        };
        let gaps = (0..own[0].len()).map(|output| (gap(output) / peak, own[0][output].re));
        gaps.min_by(|(one, _), (other, _)| one.total_cmp(other))
    }

    /// The poles as the script's author would write them.
    fn shown(&self, poles: Vec<Pole>) -> String {
        let unsampled = |pole: Pole| if self.is_continuous { pole.ln() / self.step } else { pole };
        let slowest = slowest_first(poles).into_iter().take(self.poles.len());
        listed(&slowest.map(unsampled).filter(|pole| pole.is_finite()).collect::<Vec<_>>())
    }
}

fn within(gap: f64) -> String {
    percent(rounded_up(gap.max(1e-3)))
}

/// Says that the project agrees with the script's last closed loop, or how it differs.
pub fn check(reading: &Reading, project: &Project, feedback: &Arc<Feedback>, notes: &mut Notes) {
    let plant = reading.choices.model(reading.found);
    let loops = reading
        .found
        .uses
        .closed_loops
        .iter()
        .filter(|closed| plant.is_none_or(|plant| plant.dynamics != closed.model.dynamics));
    let all: Vec<Comparison> = loops.filter_map(|closed| Comparison::new(closed, reading, project, feedback)).collect();
    let Some(last) = all.last() else { return };
    let agreeing: Vec<&Comparison> = all.iter().filter(|comparison| comparison.pole_gap() <= TOLERANCE).collect();
    let source = &last.closed.model.source;
    if last.pole_gap() <= TOLERANCE {
        compare_responses(last, &agreeing, project, notes);
    } else if agrees_when_sampled_faster(last.closed, reading, project) {
        notes.differs(format!(
            "The design is that of the script's closed loop {source}, but sampling every {} moves its poles from {} to {}. \
             Sample faster to come closer.",
            seconds(last.sample_time),
            last.shown(last.poles.clone()),
            last.shown(feedback.poles.clone())
        ));
    } else {
        let earlier =
            agreeing.last().map(|earlier| format!(" It agrees with the earlier {}.", earlier.closed.model.source));
        notes.differs(format!(
            "The project differs from the script's closed loop {source}. The script's poles are {}, and the project's are {}.{}",
            last.shown(last.poles.clone()),
            last.shown(feedback.poles.clone()),
            earlier.unwrap_or_default()
        ));
    }
}

fn agrees_when_sampled_faster(closed: &ClosedLoop, reading: &Reading, project: &Project) -> bool {
    let mut faster = project.clone();
    faster.plant.sample_time /= OVERSAMPLING;
    let solved = PlantFacts::new(&faster.plant).and_then(|plant| ControllerFacts::new(&faster, &plant)).ok();
    let comparison = solved.and_then(|solved| Comparison::new(closed, reading, &faster, &solved.feedback));
    comparison.is_some_and(|comparison| comparison.is_continuous && comparison.pole_gap() <= TOLERANCE)
}

/// A script often shows one loop from several inputs, so any of those with the right poles may have the right response.
fn compare_responses(last: &Comparison, agreeing: &[&Comparison], project: &Project, notes: &mut Notes) {
    let source = &last.closed.model.source;
    if project.simulation.reference.is_empty() {
        if let Some(driven) = agreeing.iter().rfind(|comparison| comparison.closed.is_driven) {
            notes.differs(format!(
                "The script applies an input to its closed loop {}. The project has the same poles, but that signal \
                 was not imported. If it is a set point, turn on tracking on the Controller page, and give it a \
                 reference.",
                driven.closed.model.source
            ));
            return;
        }
    } else if let Some((comparison, (gap, settled))) = agreeing
        .iter()
        .filter_map(|comparison| Some((comparison, comparison.response_gap()?)))
        .min_by(|(_, (one, _)), (_, (other, _))| one.total_cmp(other))
    {
        let source = &comparison.closed.model.source;
        if gap <= TOLERANCE {
            let gap = within(gap.max(comparison.pole_gap()));
            notes.agrees(format!(
                "The project agrees with the script's closed loop {source}: poles and response are within {gap}."
            ));
        } else {
            notes.differs(format!(
                "The project has the poles of the script's closed loop {source}, but its response to a set point differs by {}. \
                 After a unit step the script's loop settles at {}.",
                within(gap),
                number((settled * 1e3).round() / 1e3 + 0.0)
            ));
        }
        return;
    }
    notes.agrees(format!(
        "The project agrees with the script's closed loop {source}: the poles are within {}.",
        within(last.pole_gap())
    ));
}
