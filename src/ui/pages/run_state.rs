//! How far the simulation is, with the button that starts or cancels it.

use crate::notation::seconds;
use crate::ui::state::{RunStatus, Scene};
use crate::ui::widgets::{complaint, hint, link, primary};
use crate::ui::words::Command;
use egui::Ui;

/// False for a simulation that is done, or will be in a moment.
pub fn has_run_state(scene: &Scene) -> bool {
    match scene.live.run_status() {
        RunStatus::Refused(_) | RunStatus::Waiting(_) => true,
        RunStatus::Running { .. } => scene.live.study().is_some_and(|study| study.value.plan.seconds() > 1.0),
        RunStatus::Blocked | RunStatus::Done => false,
    }
}

pub fn run_state(ui: &mut Ui, scene: &mut Scene) {
    match scene.live.run_status() {
        RunStatus::Refused(refusal) => complaint(
            ui,
            Some(&format!(
                "not simulated: {refusal}. Lower n or the steps, or raise the budget on the Simulation page"
            )),
        ),
        RunStatus::Waiting(time) => {
            ui.horizontal(|ui| {
                if primary(ui, &Command::StartRuns.label()).clicked() {
                    scene.command(Command::StartRuns);
                }
                hint(ui, format!("roughly {}", seconds(time.ceil())));
            });
        }
        RunStatus::Running { fraction, seconds_left } if has_run_state(scene) => {
            ui.horizontal(|ui| {
                if link(ui, "Cancel").clicked() {
                    scene.command(Command::CancelRuns);
                }
                let text = seconds_left.map_or("encrypting the gain".to_owned(), |left| {
                    format!("simulating, {} left", seconds(left.ceil()))
                });
                ui.add(
                    egui::ProgressBar::new(fraction as f32).text(text).desired_width(ui.available_width().min(260.0)),
                );
            });
        }
        _ => {}
    }
}
