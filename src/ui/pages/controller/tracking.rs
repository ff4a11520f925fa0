//! Which outputs follow a set point, and how.

use crate::control::{Action, ActsOn};
use crate::project::{Controller, Field, Project, Tracking};
use crate::sim::Term;
use crate::ui::pages::restructure::restructure;
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use crate::ui::words;
use egui::Ui;

/// All that changes with the way of tracking. Integral action has weights or poles of its own.
#[derive(Clone, PartialEq)]
struct Following {
    controller: Controller,
    tracking: Option<Tracking>,
    references: Vec<Vec<Term>>,
}

impl Following {
    fn of(project: &Project) -> Self {
        Self {
            controller: project.controller.clone(),
            tracking: project.tracking.clone(),
            references: project.simulation.reference.clone(),
        }
    }

    /// `None` where nothing is tracked, and no action for a controller that acts on the error.
    fn kind(&self) -> Option<Option<Action>> {
        self.tracking.as_ref().map(|tracking| tracking.action)
    }
}

/// Starts, stops or changes the tracking, and keeps what was typed under the way that is left.
pub fn change(scene: &mut Scene, kind: Option<Option<Action>>, also: impl FnOnce(&mut Project)) {
    let project = scene.project;
    let mut start = Project::clone(project);
    let count = if project.controller.is_state_feedback() { project.tracked().len().max(1) } else { project.inputs() };
    match kind {
        Some(action) => start.track(project.outputs_to_track(count), action),
        None => start.set_tracking(None),
    }
    let controller = std::mem::discriminant(&project.controller);
    let slot = ("tracking", controller, project.states(), project.inputs(), project.outputs());
    let next = scene.choices.switch_by(slot, Following::kind, &Following::of(project), Following::of(&start));
    restructure(scene, "change the tracking", |project| {
        project.controller = next.controller;
        project.tracking = next.tracking;
        project.simulation.reference = next.references;
        also(project);
    });
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let project = scene.project;
    let kind = project.tracking.as_ref().map(|tracking| tracking.action);
    let picked = if project.controller.is_state_feedback() {
        let [feedforward, integral] = [Action::Feedforward, Action::Integral].map(|action| Some(Some(action)));
        segments(ui, kind, &[(None, "None"), (feedforward, "Feedforward"), (integral, "Integral")])
    } else {
        segments(ui, kind, &[(None, "None"), (Some(None), "Follow references")])
    };
    if let Some(picked) = picked {
        change(scene, picked, |project| {
            if picked.is_some() {
                project.controller.set_acts_on(ActsOn::Error);
            }
        });
    }
    hint(
        ui,
        match kind {
            None => "The loop drives the plant to zero.",
            Some(Some(Action::Feedforward)) => {
                "The term N·r is added to the input, which brings the model to its set point. A load leaves a \
                 steady-state error."
            }
            Some(Some(Action::Integral)) => {
                "Integral action removes the steady-state error of a constant load. In Q and in F, the integrators \
                 come after the plant's states, and each needs a pole too."
            }
            Some(None) => "The controller acts on the tracking error r − y.",
        },
    );
    complaint(ui, scene.live.problem(Field::Tracking));
    let Some(action) = kind else { return };

    section(ui, "Tracked outputs", |_| {});
    let tracked = project.tracked();
    let options: Vec<_> = (0..project.outputs()).map(|index| (index, project.output_label(index).name)).collect();
    let mut changed = None;
    for (place, output) in tracked.iter().enumerate() {
        let label = match project.controller {
            Controller::Pid(_) => format!("Controlled by {}", project.input_label(place).name),
            _ => format!("Reference {}", place + 1),
        };
        if let Some(picked) = choice_row(ui, &label, output, &options) {
            // An output that is tracked already changes places with this one.
            let swapped = |other: &usize| if *other == picked { *output } else { *other };
            let mut outputs: Vec<usize> = tracked.iter().map(swapped).collect();
            outputs[place] = picked;
            changed = Some(outputs);
        }
    }
    ui.horizontal(|ui| {
        if tracked.len() < project.inputs().min(project.outputs()) && link(ui, "Track one more").clicked() {
            changed = Some(project.outputs_to_track(tracked.len() + 1));
        }
        if tracked.len() > 1 && link(ui, "Track one fewer").clicked() {
            changed = Some(tracked[..tracked.len() - 1].to_vec());
        }
    });
    scene.set("change the tracked outputs", changed, move |project, outputs| project.retrack(outputs, action));
    if link(ui, "Shape the references on the Simulation page").clicked() {
        scene.act(words::Action::Reveal(Field::Reference));
    }
}
