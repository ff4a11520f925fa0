//! What a lesson's file holds.

use crate::design::{Gamma0, Gamma1Rule};
use crate::figure::stage::StepStage;
use crate::lwe::KeyMode;
use crate::project::{EXAMPLES, Encryption, Project, RunInput};
use crate::sim::Tamper;
use crate::ui::pages::Views;
use crate::ui::pages::bounds::WindowPlot;
use crate::ui::pages::stepper::{Notation, Party, Side};
use crate::ui::state::Scene;
use crate::ui::widgets::{maximise, maximised_card};
use crate::ui::words::{Command, LESSON_SOURCES, Page, SimulationTab};
use egui::Context;
use serde::Deserialize;
use std::sync::LazyLock;

const NORM_CARD: &str = "Size of the state";

pub static LESSONS: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
    let options = ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
    let mut lessons = Vec::new();
    for source in LESSON_SOURCES {
        let lesson = options.from_str(source.script).expect("a test takes every lesson");
        lessons.push(Lesson { title: source.title, ..lesson });
    }
    lessons
});

/// A lesson works on the paper's plant, with its own encryption and runs.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    #[serde(skip)]
    pub title: &'static str,
    encryption: Encryption,
    runs: Vec<RunInput>,
    length: usize,
    pub steps: Vec<Step>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Step {
    /// Made true when the step opens.
    pub arrange: Vec<Fact>,
    pub text: String,
    pub question: Option<Question>,
    /// What to try, the name of the control to try it with, and how to tell that it was done.
    pub task: String,
    pub control: String,
    pub goal: Vec<Fact>,
    /// Shown once the question is answered and the task is done.
    pub outcome: String,
    /// The name of what the outcome is about, where that may be out of sight.
    pub look: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Question {
    pub ask: String,
    pub options: Vec<String>,
    /// The place of the right option.
    pub right: usize,
}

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
    Rule(usize, Gamma1Rule),
    Decimal,
    /// The quantized-only loop is shown in place of the original.
    OverQuantized,
    /// At least 128 bits. Arranging it takes the settings of the tuned example.
    Secure,
}

impl Lesson {
    pub fn project(&self) -> Project {
        let mut project = Project { encryption: self.encryption, runs: self.runs.clone(), ..Project::paper_example() };
        project.name = self.title.to_owned();
        project.simulation.steps = self.length;
        project
    }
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
            Self::Rule(run, rule) => project.runs.get(run).is_some_and(|run| run.gamma1 == rule),
            Self::OverQuantized => views.simulation.show_quantized,
            Self::Decimal => stepper.cells.notation == Notation::Decimal,
            Self::Secure => scene.live.design().is_some_and(|design| design.fresh && design.value.security.is_strong()),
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
            Self::OverQuantized => (views.simulation.hide_original, views.simulation.show_quantized) = (true, true),
            Self::Decimal => stepper.cells.notation = Notation::Decimal,
            _ => scene.edit("set up the lesson", move |project| match self {
                Self::Gamma0(gamma0) => project.quantizer.gamma0 = gamma0,
                Self::Keys(keys) => project.encryption.keys = keys,
                Self::Dimension(n) => project.encryption.n = n,
                Self::Base(bits) => project.encryption.log2_base = bits,
                Self::Shown(run) => {
                    if let Some(run) = project.runs.get_mut(run) {
                        run.hidden = false;
                    }
                }
                Self::Rule(run, rule) => {
                    if let Some(run) = project.runs.get_mut(run) {
                        run.gamma1 = rule;
                    }
                }
                Self::Secure => *project = project.tuned(EXAMPLES[1].settings()).0,
                _ => {}
            }),
        }
    }
}
