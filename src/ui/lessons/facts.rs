//! What a lesson can arrange, and what it can wait for.

use crate::design::Gamma0;
use crate::figure::stage::StepStage;
use crate::lwe::{KeyMode, SchemeKind};
use crate::project::{Controller, Project};
use crate::sim::{Method, Tamper};
use crate::ui::pages::Views;
use crate::ui::pages::bounds::WindowPlot;
use crate::ui::pages::stepper::{Notation, Party, Side};
use crate::ui::state::Scene;
use crate::ui::widgets::{maximise, maximised_card};
use crate::ui::words::{Command, Page, SimulationTab};
use egui::Context;
use serde::Deserialize;

const NORM_CARD: &str = "Size of the state";

/// Something about the window or the project that a lesson can arrange, or wait for.
#[derive(Clone, Copy, Debug, Deserialize)]
pub enum Fact {
    Page(Page),
    Stage(StepStage),
    Step(usize),
    Side(Side),
    Party(Party),
    Tamper(Option<Tamper>),
    ReplayCheck(bool),
    Layout(SimulationTab),
    /// The plot of ‖x‖ fills the page.
    NormMaximised,
    Window(WindowPlot),
    Gamma0(Gamma0),
    Keys(KeyMode),
    Dimension(usize),
    Base(u32),
    Shown(usize),
    /// The bits of the ciphertext modulus.
    Modulus(u32),
    Scheme(SchemeKind),
    /// Ki of the first PID.
    IntegralGain(f64),
    Decimal,
    Method(Method),
    AttackLength(usize),
    /// The last attack found a key of this length.
    KeyFalls(usize),
    /// The last attack failed.
    KeyHolds,
    /// The quantized-only loop is shown in place of the original.
    OverQuantized,
}

impl Fact {
    pub fn holds(self, ctx: &Context, scene: &Scene, views: &Views) -> bool {
        let project = scene.project;
        let stepper = &views.stepper;
        match self {
            Self::Page(page) => scene.preferences.page == page,
            Self::Stage(stage) => stepper.stage == stage,
            Self::Step(step) => stepper.step >= step,
            Self::Side(side) => stepper.side == side,
            Self::Party(party) => stepper.party == party,
            Self::Tamper(tamper) => stepper.tamper == tamper,
            Self::ReplayCheck(on) => stepper.replay_check == on,
            Self::Layout(layout) => views.simulation.layout == layout,
            Self::NormMaximised => maximised_card(ctx).as_deref() == Some(NORM_CARD),
            Self::Window(plot) => views.bounds.window == Some(plot),
            Self::Gamma0(gamma0) => project.quantizer.gamma0 == gamma0,
            Self::Keys(keys) => project.encryption.keys == keys,
            Self::Dimension(n) => project.encryption.n == n,
            Self::Base(bits) => project.encryption.log2_base == bits,
            Self::Shown(run) => project.runs.get(run).is_some_and(|run| !run.hidden),
            Self::Modulus(bits) => project.encryption.log2_q == bits,
            Self::Method(method) => stepper.attack.method == method,
            Self::AttackLength(n) => stepper.attack.n == Some(n),
            Self::KeyFalls(n) => {
                stepper.attack.last_attempt().is_some_and(|last| last.result.is_ok() && last.attack.n == n)
            }
            Self::KeyHolds => stepper.attack.last_attempt().is_some_and(|last| last.result.is_err()),
            Self::Scheme(kind) => project.encryption.scheme == kind,
            Self::IntegralGain(ki) => {
                matches!(&project.controller, Controller::Pid(pids) if pids.first().is_some_and(|pid| pid.ki == ki))
            }
            Self::OverQuantized => views.simulation.show_quantized,
            Self::Decimal => stepper.cells.notation == Notation::Decimal,
        }
    }

    pub fn arrange(self, ctx: &Context, scene: &mut Scene, views: &mut Views) {
        let stepper = &mut views.stepper;
        match self {
            Self::Page(page) => scene.command(Command::Go(page)),
            Self::Stage(stage) => stepper.stage = stage,
            Self::Step(step) => stepper.step = step,
            Self::Side(side) => stepper.side = side,
            Self::Party(party) => stepper.party = party,
            Self::Tamper(tamper) => stepper.tamper = tamper,
            Self::ReplayCheck(on) => stepper.replay_check = on,
            Self::Layout(layout) => views.simulation.lay_out(layout),
            Self::NormMaximised => maximise(ctx, Some(NORM_CARD)),
            Self::Window(plot) => views.bounds.window = Some(plot),
            Self::OverQuantized => {
                views.simulation.hide_original = true;
                views.simulation.show_quantized = true;
            }
            Self::Decimal => stepper.cells.notation = Notation::Decimal,
            Self::Method(method) => stepper.attack.method = method,
            Self::AttackLength(n) => stepper.attack.n = Some(n),
            // No later step builds on an attack.
            Self::KeyFalls(_) | Self::KeyHolds => {}
            _ => scene.edit("set up the lesson", move |project| self.put_into(project)),
        }
    }

    fn put_into(self, project: &mut Project) {
        match self {
            Self::Gamma0(gamma0) => project.quantizer.gamma0 = gamma0,
            Self::Keys(keys) => project.encryption.keys = keys,
            Self::Dimension(n) => project.encryption.n = n,
            Self::Base(bits) => project.encryption.log2_base = bits,
            Self::Modulus(bits) => project.encryption.log2_q = bits,
            Self::Scheme(kind) => {
                project.encryption.scheme = kind;
                project.encryption.n = kind.dimension_for(project.encryption.n, project.states());
            }
            Self::Shown(run) => {
                if let Some(run) = project.runs.get_mut(run) {
                    run.hidden = false;
                }
            }
            Self::IntegralGain(ki) => {
                if let Controller::Pid(pids) = &mut project.controller
                    && let Some(pid) = pids.first_mut()
                {
                    pid.ki = ki;
                }
            }
            _ => {}
        }
    }
}
