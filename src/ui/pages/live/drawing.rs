//! Choosing the machine that is drawn, and the states that move it.

use crate::notation::sentence;
use crate::project::{Drawing, Machine};
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;

pub fn menu(ui: &mut Ui, scene: &mut Scene) {
    let project = scene.project.clone();
    icon_menu(ui, "Choose the drawing", |ui| {
        let present = project.drawing.as_ref().map(|drawing| drawing.machine);
        let fitting = Machine::ALL.into_iter().filter(|machine| *machine.sizes().start() <= project.states());
        for machine in [None].into_iter().chain(fitting.map(Some)) {
            if ui.selectable_label(machine == present, machine.map_or("Gauges", Machine::name)).clicked()
                && machine != present
            {
                let drawing = |machine: Machine| Drawing {
                    machine,
                    states: (1..=project.states()).take(machine.roles().len()).collect(),
                };
                scene.set("change the drawing", Some(machine.map(drawing)), |project, drawing| {
                    project.drawing = drawing;
                });
            }
        }
        let Some(drawing) = &project.drawing else { return };
        ui.separator();
        for (place, (role, number)) in drawing.machine.roles().iter().zip(&drawing.states).enumerate() {
            ui.menu_button(format!("{}: {}", sentence(role), project.state_label(number - 1).name), |ui| {
                egui::ScrollArea::vertical().max_height(320.0).show(ui, |ui| {
                    for state in 1..=project.states() {
                        if ui.selectable_label(state == *number, project.state_label(state - 1).name).clicked() {
                            let mut changed = drawing.clone();
                            changed.states[place] = state;
                            scene.edit("change the drawing", |project| project.drawing = Some(changed));
                        }
                    }
                });
            });
        }
    });
}
