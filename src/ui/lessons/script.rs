//! What a lesson's file holds. In its texts, stars mark a *term* where it is explained.

use super::facts::Fact;
use super::pictures::{Handle, Picture};
use super::projects::Base;
use super::readings::Reading;
use crate::design::Gamma0;
use crate::figure::lesson_plots::LessonPlot;
use crate::project::{Encryption, Project, RunInput};
use crate::ui::words::LESSON_SOURCES;
use serde::Deserialize;
use std::sync::LazyLock;

pub static LESSONS: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
    let options = ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
    let mut lessons = Vec::new();
    for source in LESSON_SOURCES {
        let lesson = options.from_str(source.script).expect("a test takes every lesson");
        lessons.push(Lesson { title: source.title, ..lesson });
    }
    lessons
});

/// A lesson works on a project of its own: `base`, with whatever it gives in place of that project's.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    #[serde(skip)]
    pub title: &'static str,
    base: Base,
    encryption: Option<Encryption>,
    gamma0: Option<f64>,
    runs: Option<Vec<RunInput>>,
    length: Option<usize>,
    pub steps: Vec<Step>,
    /// What to remember. It is shown after the last step.
    pub recap: Vec<String>,
    /// The question that the next lesson answers.
    pub onward: String,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Step {
    pub heading: String,
    /// Made true when the step opens, so that it does not depend on the steps before.
    pub arrange: Vec<Fact>,
    pub stage: Stage,
    /// Whether the stage would give the answer away, and so stays covered until the prediction is made.
    pub covered: bool,
    /// The numbers shown above the stage.
    pub readings: Vec<Reading>,
    pub switch: Option<Switch>,
    pub text: String,
    pub question: Option<Question>,
    /// What to try, the name of the control to try it with, and how to tell that it was done.
    pub task: String,
    pub control: String,
    pub goal: Vec<Fact>,
    /// Shown once the prediction is made and the task is done.
    pub outcome: String,
}

/// The one thing that a step is about.
#[derive(Clone, Copy, Default, Deserialize)]
pub enum Stage {
    /// The live plant, alone or with one more card of the Live page.
    #[default]
    Plant,
    PlantAndServer,
    PlantAndScale,
    Picture(Picture),
    Plot(LessonPlot),
    Security,
    Attack,
    /// The project's own numbers, cut into digits.
    Digits,
    /// The size of the project's gain ciphertext.
    GainSize,
}

impl Stage {
    pub fn has_slider(self) -> bool {
        match self {
            Self::Picture(picture) => matches!(picture.handle(), Handle::Slider(_)),
            _ => matches!(self, Self::PlantAndScale),
        }
    }

    pub fn is_live(self) -> bool {
        matches!(self, Self::Plant | Self::PlantAndServer | Self::PlantAndScale)
    }
}

/// A row of buttons under the stage, each of which makes one fact true.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Switch {
    pub name: String,
    pub options: Vec<(String, Fact)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Question {
    pub ask: String,
    pub options: Vec<Answer>,
}

#[derive(Deserialize)]
pub enum Answer {
    Right(String),
    /// With what is wrong with it, which is said once the learner has seen the result.
    Wrong(String, String),
    /// A wrong answer that is put on the stage, so that the learner sees where it leads.
    Tried(String, String, Fact),
}

impl Answer {
    pub fn text(&self) -> &str {
        match self {
            Self::Right(text) | Self::Wrong(text, _) | Self::Tried(text, ..) => text,
        }
    }

    /// `None` for the right answer.
    pub fn correction(&self) -> Option<&str> {
        match self {
            Self::Right(_) => None,
            Self::Wrong(_, why) | Self::Tried(_, why, _) => Some(why),
        }
    }
}

impl Lesson {
    pub fn project(&self) -> Project {
        let mut project = self.base.project();
        project.name = self.title.to_owned();
        project.encryption = self.encryption.unwrap_or(project.encryption);
        project.quantizer.gamma0 = self.gamma0.map_or(project.quantizer.gamma0, Gamma0::Fixed);
        project.simulation.steps = self.length.unwrap_or(project.simulation.steps);
        if let Some(runs) = &self.runs {
            project.runs.clone_from(runs);
        }
        project
    }
}
