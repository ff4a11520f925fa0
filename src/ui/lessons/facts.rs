//! What a lesson can arrange, and what it can wait for.

use crate::design::{Gamma0, Place, Ruler};
use crate::lwe::{KeyMode, SchemeKind};
use crate::project::{Controller, Project};
use crate::sim::{Attack, Defence, Method};
use crate::ui::pages::Views;
use crate::ui::pages::live::Frame;
use crate::ui::state::Scene;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, Deserialize)]
pub enum Fact {
    // The lesson's project.
    Gamma0(f64),
    Keys(KeyMode),
    Dimension(usize),
    /// The bits of the digit base.
    Base(u32),
    /// The bits of the ciphertext modulus.
    Modulus(u32),
    Scheme(SchemeKind),
    /// Ki of the first PID.
    IntegralGain(f64),
    /// This many runs are shown, counted from the first.
    RunsShown(usize),

    // What is done to the live loop.
    Attack(Option<Attack>),
    Defence(Defence),

    // The attack on the key.
    Method(Method),
    AttackLength(usize),

    // These can only be waited for.
    Pushed,
    BelowFloor,
    Falls,
    Overflows,
    /// The live plant is plainly somewhere else than it would be without encryption.
    Strays,
    /// The live loop is refusing replies.
    Refuses,
    /// The last attack found a key of this length.
    KeyFalls(usize),
    KeyHolds,
}

impl Fact {
    pub fn holds(self, scene: &Scene, views: &Views) -> bool {
        let project = scene.project;
        let steering = &views.live.hands.steering;
        let live = |test: &dyn Fn(&Frame) -> bool| views.live.latest().is_some_and(|frame| test(&frame));
        let attack = &views.stepper.attack;
        match self {
            Self::Gamma0(gamma0) => project.quantizer.gamma0 == Gamma0::Fixed(gamma0),
            Self::Keys(keys) => project.encryption.keys == keys,
            Self::Dimension(n) => project.encryption.n == n,
            Self::Base(bits) => project.encryption.log2_base == bits,
            Self::Modulus(bits) => project.encryption.log2_q == bits,
            Self::Scheme(kind) => project.encryption.scheme == kind,
            Self::IntegralGain(ki) => {
                matches!(&project.controller, Controller::Pid(pids) if pids.first().is_some_and(|pid| pid.ki == ki))
            }
            Self::RunsShown(count) => project.runs.iter().filter(|run| !run.hidden).count() == count,
            Self::Attack(attack) => steering.attack == attack,
            Self::Defence(defence) => steering.defence == defence,
            Self::Method(method) => attack.method == method,
            Self::AttackLength(n) => attack.n == Some(n),
            Self::Pushed => steering.push != 0.0,
            Self::BelowFloor => live(&|frame| {
                let ruler = Ruler::of(&frame.showing.exhibit.staging.setup.bounds);
                ruler
                    .zip(steering.level)
                    .is_some_and(|(ruler, level)| Ruler::part_at(ruler.place_of(level)) == Place::Below)
            }),
            Self::Falls => live(&|frame| frame.showing.ending.is_some()),
            Self::Overflows => live(&Frame::overflows),
            Self::Strays => live(&|frame| frame.showing.exhibit.has_strayed(&frame.moment)),
            Self::Refuses => live(&Frame::holds_steps),
            Self::KeyFalls(n) => attack.last_attempt().is_some_and(|last| last.result.is_ok() && last.attack.n == n),
            Self::KeyHolds => attack.last_attempt().is_some_and(|last| last.result.is_err()),
        }
    }

    pub fn arrange(self, scene: &mut Scene, views: &mut Views) {
        match self {
            Self::Gamma0(gamma0) => edit(scene, move |project| project.quantizer.gamma0 = Gamma0::Fixed(gamma0)),
            Self::Keys(keys) => edit(scene, move |project| project.encryption.keys = keys),
            Self::Dimension(n) => edit(scene, move |project| project.encryption.n = n),
            Self::Base(bits) => edit(scene, move |project| project.encryption.log2_base = bits),
            Self::Modulus(bits) => edit(scene, move |project| project.encryption.log2_q = bits),
            Self::Scheme(kind) => edit(scene, move |project| {
                project.encryption.scheme = kind;
                project.encryption.n = kind.dimension_for(project.encryption.n, project.states());
            }),
            Self::IntegralGain(ki) => edit(scene, move |project| {
                if let Controller::Pid(pids) = &mut project.controller
                    && let Some(pid) = pids.first_mut()
                {
                    pid.ki = ki;
                }
            }),
            Self::RunsShown(count) => edit(scene, move |project| {
                for (place, run) in project.runs.iter_mut().enumerate() {
                    run.hidden = place >= count;
                }
            }),
            Self::Attack(attack) => views.live.hands.steering.attack = attack,
            Self::Defence(defence) => views.live.hands.steering.defence = defence,
            Self::Method(method) => views.stepper.attack.method = method,
            Self::AttackLength(n) => views.stepper.attack.n = Some(n),
            Self::Pushed
            | Self::BelowFloor
            | Self::Falls
            | Self::Overflows
            | Self::Strays
            | Self::Refuses
            | Self::KeyFalls(_)
            | Self::KeyHolds => {}
        }
    }
}

fn edit(scene: &mut Scene, change: impl FnOnce(&mut Project) + 'static) {
    scene.edit("change the lesson's loop", change);
}
