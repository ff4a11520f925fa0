//! A design that is kept for comparison, and the way back to it.

use crate::project::{ControllerFacts, Project};
use crate::ui::state::{Known, Scene};
use crate::ui::widgets::{Named, link};
use egui::Ui;

#[derive(Default)]
pub struct Pin(Option<Known<ControllerFacts>>);

impl Pin {
    /// The pinned design, while it fits this project's plant.
    pub fn design(&self, project: &Project) -> Option<&Known<ControllerFacts>> {
        let sizes = |project: &Project| (project.states(), project.inputs(), project.outputs());
        self.0.as_ref().filter(|pinned| sizes(&pinned.project) == sizes(project))
    }

    /// Laid out from right to left.
    pub fn controls(&mut self, ui: &mut Ui, scene: &mut Scene) {
        ui.spacing_mut().item_spacing.x = 14.0;
        let pinned = self.design(scene.project).map(|pinned| pinned.project.clone());
        if pinned.is_some() && link(ui, "Unpin").clicked() {
            self.0 = None;
        }
        if pinned.as_ref().is_some_and(|pinned| pinned.has_controller_of(scene.project)) {
            return;
        }
        let pin = link(ui, if pinned.is_some() { "Pin this" } else { "Pin" }).named("Pin this design");
        if pin
            .on_hover_text("Keep this design for comparison. It stays in every plot and table while you edit")
            .clicked()
        {
            self.0 = scene.live.controller();
        }
        if let Some(pinned) = pinned.filter(|_| link(ui, "Restore pinned").clicked()) {
            scene.edit("go back to the pinned design", move |project| project.take_controller_of(&pinned));
        }
    }
}
