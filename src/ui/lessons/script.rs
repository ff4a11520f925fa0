//! What a lesson's file holds. In its texts, stars mark a *term* where it is explained.

use super::facts::Fact;
use super::pictures::Picture;
use super::projects::Base;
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
    runs: Option<Vec<RunInput>>,
    length: Option<usize>,
    pub steps: Vec<Step>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Step {
    /// Made true when the step opens.
    pub arrange: Vec<Fact>,
    /// Shown in place of the page. Its button is named `control`.
    pub picture: Option<Picture>,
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
    pub options: Vec<Answer>,
}

#[derive(Deserialize)]
pub enum Answer {
    Right(String),
    /// With what is wrong with it, said so that the question can be asked again.
    Wrong(String, String),
}

impl Answer {
    pub fn text(&self) -> &str {
        match self {
            Self::Right(text) | Self::Wrong(text, _) => text,
        }
    }
}

impl Lesson {
    pub fn project(&self) -> Project {
        let mut project = self.base.project();
        project.name = self.title.to_owned();
        project.encryption = self.encryption.unwrap_or(project.encryption);
        project.simulation.steps = self.length.unwrap_or(project.simulation.steps);
        if let Some(runs) = &self.runs {
            project.runs.clone_from(runs);
        }
        project
    }
}
