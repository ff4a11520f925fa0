//! Tampering with a run at one step, beside the same run left alone.

use super::interference::Interference;
use crate::control::norm;
use crate::design::{GAMMA1_CAP, Gamma1Law, odds_of_passing};
use crate::lwe::Plaintext;
use crate::notation::{count, integer, significant};
use crate::party::Safeguards;
use crate::sim::engine::closed_loop::ClosedLoop;
use crate::sim::engine::link::SharedGain;
use crate::sim::{Event, Setup, Track};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tamper {
    /// Send the actuator the c_u of this many steps earlier.
    Replay { age: usize },
    /// The same, in this step and in every one after it.
    KeepReplaying { age: usize },
    /// Add this to the plaintext of the first input, through its b.
    Add { amount: i64 },
    /// The server lets this step's key shift go by.
    MissShift,
    /// From here on, hold γ₁ this many bits under the window's floor.
    BelowWindow { bits: u32 },
    /// From here on, hold γ₁ this many bits over the window's ceiling.
    AboveWindow { bits: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Experiment {
    pub step: usize,
    pub tamper: Tamper,
    /// Whether the plant side has a deployed one's safeguards, and so holds a step whose reply is too large to be honest.
    pub replay_check: bool,
    /// Whether the loop runs as a kit does: with those safeguards, and with a tag that shows each reply to be right.
    pub server_check: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub experiment: Experiment,
    /// ‖x‖ from the experiment's step on, left alone and tampered with.
    pub undisturbed: Vec<f64>,
    pub disturbed: Vec<f64>,
    /// The first input's decryption at the first step affected, left alone and tampered with.
    pub honest: Plaintext,
    pub received: Plaintext,
    /// The largest honest decryption M at that step.
    pub limit: f64,
    /// The chance that a reply of uniform values passes the check.
    pub odds: f64,
    pub rejected: usize,
    pub overflows: usize,
    pub diverged: bool,
}

impl Outcome {
    /// What happened, in a few sentences.
    pub fn describe(&self) -> String {
        let limit = significant(self.limit, 3);
        let opened = format!("It opens to {} in place of {}.", integer(self.received), integer(self.honest));
        let check = match (self.experiment.replay_check, self.rejected) {
            (false, _) => "The replay check is off.".to_owned(),
            (true, 0) => format!("An honest result can be as large as {limit}, so the check lets it pass."),
            (true, refused) => {
                format!(
                    "The check refused {}. A random value would be under its limit of {limit} with probability {}.",
                    count(refused, "step"),
                    significant(self.odds, 2)
                )
            }
        };
        let growth = self.disturbed.last().zip(self.disturbed.first()).map_or(1.0, |(last, first)| last / first);
        let end = if self.diverged {
            "The loop diverges.".to_owned()
        } else {
            format!(
                "Over the next {}, ‖x‖ is multiplied by {}.",
                count(self.disturbed.len(), "step"),
                significant(growth, 2)
            )
        };
        match self.experiment.tamper {
            Tamper::BelowWindow { .. } | Tamper::AboveWindow { .. } => {
                format!(
                    "This causes {} and {}. {end}",
                    count(self.overflows, "overflow"),
                    count(self.rejected, "held step")
                )
            }
            _ if self.experiment.server_check && self.rejected == 0 => format!("Every reply is still right. {end}"),
            _ if self.experiment.server_check => format!(
                "The reply no longer matches its tag, so the plant side refuses it without decrypting it, and holds {}. {end}",
                count(self.rejected, "step")
            ),
            _ => format!("{opened} {check} {end}"),
        }
    }
}

/// What one of the two loops did.
#[derive(Default)]
struct Course {
    norms: Vec<f64>,
    decrypted: Plaintext,
    limit: f64,
    rejected: usize,
    overflows: usize,
    diverged: bool,
}

impl Experiment {
    /// Follows both loops for up to 300 steps, and fewer where steps are slow. `Ok(None)` once cancelled.
    pub fn run(self, track: &Track, cancelled: &dyn Fn() -> bool) -> Result<Option<Outcome>, &'static str> {
        let setup = &track.setup;
        let gain = SharedGain::for_run(setup);
        let start = |setup: &Arc<Setup>, step: usize, is_checked: bool| {
            let state = track.signals.get(step).ok_or("the run has not reached that step")?.whole;
            Ok::<_, &'static str>(if is_checked {
                ClosedLoop::checked(setup, step, state)
            } else {
                ClosedLoop::at(setup, Some(gain.clone()), step, state)
            })
        };
        let scheme = setup.design.scheme;
        let bounds = setup.bounds;
        let mut forced = Setup::clone(setup);
        let interference = match self.tamper {
            Tamper::Replay { age } | Tamper::KeepReplaying { age } => {
                let step = self.step.checked_sub(age).ok_or("nothing that old has been sent yet")?;
                let mut earlier = start(setup, step, self.server_check)?;
                earlier.control(&mut ());
                Interference::replay_of(&earlier).ok_or("this loop is not encrypted")?
            }
            Tamper::Add { amount } => Interference::Add(scheme, amount.into()),
            Tamper::MissShift => Interference::MissShift,
            Tamper::BelowWindow { bits } => {
                let floor = bounds.h1.filter(|h1| *h1 > 0.0).ok_or("this design's window has no floor")?;
                forced.law = Gamma1Law { level: floor / f64::from(bits).exp2(), bias: 0.0, ceiling: None };
                Interference::Idle
            }
            Tamper::AboveWindow { bits } => {
                let ceiling = Some(bounds.h2).filter(|h2| *h2 > 0.0).ok_or("this design's window has no ceiling")?;
                forced.law =
                    Gamma1Law { level: 0.0, bias: GAMMA1_CAP, ceiling: Some(ceiling * f64::from(bits).exp2()) };
                Interference::Idle
            }
        };
        let steps = ((0.5 / setup.seconds_per_step()) as usize).clamp(20, 300);
        if self.replay_check {
            forced.safeguards = Safeguards::On;
        }
        let tampered = start(&Arc::new(forced), self.step, self.server_check)?;
        let clean = self.follow(start(setup, self.step, false)?, Interference::Idle, steps, cancelled);
        let courses = clean.zip(self.follow(tampered, interference, steps, cancelled));
        Ok(courses.map(|(clean, tampered)| Outcome {
            experiment: self,
            undisturbed: clean.norms,
            disturbed: tampered.norms,
            honest: clean.decrypted,
            received: tampered.decrypted,
            limit: tampered.limit,
            odds: odds_of_passing(tampered.limit, scheme.t(), setup.results()),
            rejected: tampered.rejected,
            overflows: tampered.overflows,
            diverged: tampered.diverged,
        }))
    }

    fn follow(
        self,
        mut run: ClosedLoop,
        mut interference: Interference,
        steps: usize,
        cancelled: &dyn Fn() -> bool,
    ) -> Option<Course> {
        // A missed shift first shows in the step after it.
        let first_affected = self.step + usize::from(self.tamper == Tamper::MissShift);
        let mut course = Course::default();
        while course.norms.len() < steps && !course.diverged {
            run.control(&mut interference);
            let sample = run.sample();
            if let Some(link) = run.link().filter(|_| run.step == first_affected) {
                let plant_side = &link.plant_side;
                course.limit = plant_side.largest_honest_result();
                course.decrypted = plant_side.decrypted()[0];
            }
            course.norms.push(norm(sample.state));
            course.rejected += usize::from(sample.has(Event::Held));
            course.overflows += usize::from(sample.has(Event::Overflow));
            run.finish(&mut interference);
            if !matches!(self.tamper, Tamper::KeepReplaying { .. }) {
                interference = Interference::Idle;
            }
            course.diverged = run.has_diverged();
            if cancelled() {
                return None;
            }
        }
        Some(course)
    }
}
