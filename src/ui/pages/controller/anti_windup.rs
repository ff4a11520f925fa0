//! Anti-windup, for a controller that has memory.

use crate::project::Field;
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use crate::ui::words::Action;
use egui::Ui;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let project = scene.project;
    let solved = scene.live.controller();
    let problem = scene.live.problem(Field::AntiWindup);
    if problem.is_none() && solved.as_ref().is_none_or(|known| known.value.feedback.wiring.memory.is_empty()) {
        return;
    }
    if project.limits().is_empty() {
        if link(ui, "Add limits and anti-windup…").clicked() {
            scene.act(Action::Reveal(Field::Limits));
        }
        return;
    }
    let mut is_on = project.anti_windup.is_some();
    let mut suggests = false;
    section(ui, "Anti-windup", |ui| {
        let is_toggled = ui.checkbox(&mut is_on, "on").named("Anti-windup is on").changed();
        suggests = is_on && (is_toggled || link(ui, "Suggest").named("Suggest a tracking time").clicked());
    });
    if suggests {
        scene.edit("suggest a tracking time", move |project| {
            project.anti_windup =
                Some(project.suggested_tracking_time(solved.as_ref().map(|known| &*known.value.feedback)));
        });
    }
    match project.anti_windup {
        Some(_) if !is_on => scene.edit("turn anti-windup off", |project| project.anti_windup = None),
        Some(time) => {
            let typed = number_row(ui, "Tracking time (s)", time, f64::MIN..=f64::MAX);
            scene.set("change the tracking time", typed, |project, time| project.anti_windup = Some(time));
            complaint(ui, problem);
            hint(
                ui,
                "While an input saturates, the controller's state is corrected so that the demand returns to the \
                 limit in about this time.",
            );
        }
        None => hint(ui, "The input is only clamped, so the controller winds up while the input saturates."),
    }
}
