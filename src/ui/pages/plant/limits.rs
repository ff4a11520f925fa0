//! The range of each actuator.

use crate::control::Limit;
use crate::project::Field;
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;

const END_WIDTH: f32 = 66.0;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let project = scene.project;
    section(ui, "Actuator limits", |_| {});
    let mut limits = project.plant.limits.clone();
    limits.resize(project.inputs(), Limit::default());
    let before = limits.clone();
    for (input, limit) in limits.iter_mut().enumerate() {
        let [lower, upper] = ["Lower", "Upper"].map(|end| format!("{end} limit of input {}", input + 1));
        let width = 2.0 * END_WIDTH + ui.spacing().item_spacing.x;
        fields_row(ui, &project.input_label(input).with_unit(), width, |ui| {
            limit.min = optional_number_field(ui, &lower, END_WIDTH, limit.min).unwrap_or(limit.min);
            limit.max = optional_number_field(ui, &upper, END_WIDTH, limit.max).unwrap_or(limit.max);
        });
        refusal_of(ui, &lower);
        refusal_of(ui, &upper);
    }
    complaint(ui, scene.live.problem(Field::Limits));
    hint(ui, "The lowest and the highest input. Leave an end empty for no limit.");
    let solved = scene.live.controller();
    scene.set("change the limits", (limits != before).then_some(limits), move |project, limits| {
        project.set_limits(limits, solved.as_ref().map(|known| &*known.value.feedback));
    });
}
