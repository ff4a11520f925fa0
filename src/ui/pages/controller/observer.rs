//! The observer's inputs.

use super::poles::Poles;
use crate::project::{Field, Method, Observer, Time};
use crate::ui::pages::matrices::{Along, ProjectMatrix};
use crate::ui::pages::restructure::restructure;
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use crate::ui::words::Action;
use egui::Ui;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let project = scene.project;
    let method = |observer: &Option<Observer>| observer.as_ref().map(Observer::method);
    let options = [
        (None, "None"),
        (Some(Method::Optimal), "Kalman"),
        (Some(Method::Poles), "Poles"),
        (Some(Method::Gain), "Gain L"),
    ];
    if let Some(picked) = segments(ui, method(&project.observer), &options) {
        let facts = scene.live.controller();
        let start = picked.map(|method| project.starting_observer(method, facts.as_ref().map(|known| &*known.value)));
        let next = scene.choices.switch_by(
            ("observer", project.states(), project.outputs()),
            method,
            &project.observer,
            start,
        );
        restructure(scene, "change the observer", |project| project.observer = next);
    }
    let Some(observer) = &project.observer else {
        hint(
            ui,
            "Without an observer, every state is measured. With one, the server estimates the state from the outputs.",
        );
        outputs_hint(ui, scene);
        return;
    };
    hint(ui, "The gain acts on an estimate of the state:\nx̂(k+1) = Ax̂ + Bu + L(y − Cx̂).");
    let place = |ui: &mut Ui, scene: &mut Scene, poles: Poles| {
        poles.edit(ui, scene, "Poles of A − LC", Field::Observer, |project, poles| {
            project.observer = Some(Observer::placing(poles.plane, poles.roots));
        });
    };
    match observer {
        Observer::Kalman { process, sensor } => {
            let editor = ProjectMatrix::new("Process noise", "Process noise", process, [Along::States; 2]);
            editor.blamed_for(Field::ProcessNoise).edit(ui, scene, "edit the process noise", |project, covariance| {
                if let Some(Observer::Kalman { process, .. }) = &mut project.observer {
                    *process = covariance.into();
                }
            });
            let editor = ProjectMatrix::new("Sensor noise", "Sensor noise", sensor, [Along::Outputs; 2]);
            editor.blamed_for(Field::SensorNoise).edit(ui, scene, "edit the sensor noise", |project, covariance| {
                if let Some(Observer::Kalman { sensor, .. }) = &mut project.observer {
                    *sensor = covariance.into();
                }
            });
            hint(
                ui,
                "Both are covariances for one step of the sampled plant. More process noise gives a faster observer.",
            );
            complaint(ui, scene.live.problem(Field::Observer));
        }
        Observer::Poles(roots) => place(ui, scene, Poles { plane: Time::Discrete, roots: roots.clone() }),
        Observer::ContinuousPoles(roots) => place(ui, scene, Poles { plane: Time::Continuous, roots: roots.clone() }),
        Observer::Gain(gain) => {
            let editor = ProjectMatrix::new("Observer gain L", "L", gain, [Along::States, Along::Outputs]);
            editor.blamed_for(Field::Observer).edit(ui, scene, "edit L", |project, gain| {
                project.observer = Some(Observer::Gain(gain.into()));
            });
        }
    }
    outputs_hint(ui, scene);
}

fn outputs_hint(ui: &mut Ui, scene: &mut Scene) {
    if scene.project.plant.c.is_none() {
        hint(ui, "This plant has no C yet, so its outputs are all of its states.");
        if link(ui, "Choose outputs on the Plant page").clicked() {
            scene.act(Action::Reveal(Field::C));
        }
    }
}
