//! The pages, and what each remembers of how it is being looked at. None of this is saved with a project.

mod bode;
pub mod bounds;
mod certificate;
mod controller;
pub mod deploy;
mod encryption;
pub mod export;
mod matrices;
mod plant;
mod restructure;
mod run_state;
pub mod simulation;
mod small_gain;
pub mod stepper;

use crate::ui::state::Scene;
use crate::ui::widgets::{forget_matrices, forget_zooms};
use crate::ui::words::Page;

#[derive(Default)]
pub struct Views {
    plant: plant::View,
    controller: controller::View,
    encryption: encryption::View,
    pub bounds: bounds::View,
    pub simulation: simulation::View,
    pub stepper: stepper::View,
    pub export: export::View,
    pub deploy: deploy::View,
    /// The frame that first showed these views. It gives each project scroll positions of its own.
    since: Option<u64>,
}

impl Views {
    /// `has_keyboard` is false under a dialog.
    pub fn show(&mut self, ui: &mut egui::Ui, scene: &mut Scene, has_keyboard: bool) {
        let since = *self.since.get_or_insert_with(|| {
            forget_zooms(ui);
            forget_matrices(ui);
            ui.cumulative_frame_nr()
        });
        ui.push_id((scene.preferences.page, since), |ui| match scene.preferences.page {
            Page::Plant => self.plant.show(ui, scene),
            Page::Controller => self.controller.show(ui, scene),
            Page::Encryption => self.encryption.show(ui, scene),
            Page::Bounds => self.bounds.show(ui, scene),
            Page::Simulation => self.simulation.show(ui, scene),
            Page::Stepper => self.stepper.show(ui, scene, has_keyboard),
            Page::Export => self.export.show(ui, scene, &self.simulation),
            Page::Deploy => self.deploy.show(ui, scene),
        });
    }
}
