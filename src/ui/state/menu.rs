//! Which commands are on offer now, and under what label.

use super::document::Document;
use super::live::RunStatus;
use super::scene::Scene;
use super::stopwatch::StepTime;
use crate::project::limits::MAX_RUNS;
use crate::ui::words::Command;

/// What decides whether a command is on offer.
pub struct MenuState<'a> {
    pub document: &'a Document,
    pub in_lesson: bool,
}

impl MenuState<'_> {
    pub fn offers(&self, command: Command, scene: &Scene) -> bool {
        match command {
            Command::Undo => self.document.undo_name().is_some(),
            Command::Redo => self.document.redo_name().is_some(),
            Command::LeaveLesson => self.in_lesson,
            Command::TimeStep => matches!(scene.live.stopwatch.step_time(), StepTime::NotAsked),
            Command::AddRun => scene.project.runs.len() < MAX_RUNS,
            Command::StartRuns => matches!(scene.live.run_status(), RunStatus::Waiting(_)),
            Command::CancelRuns => matches!(scene.live.run_status(), RunStatus::Running { .. }),
            _ => true,
        }
    }

    pub fn label(&self, command: Command) -> String {
        let step = match command {
            Command::Undo => self.document.undo_name(),
            Command::Redo => self.document.redo_name(),
            _ => None,
        };
        step.map_or(command.label(), |step| format!("{} {step}", command.label()))
    }
}
