//! The pages, and what each remembers of how it is being looked at. None of this is saved with a project.

mod bode;
mod bounds;
mod certificate;
mod controller;
pub mod deploy;
mod encryption;
pub mod export;
pub mod live;
mod matrices;
mod plant;
mod restructure;
mod run_state;
pub mod simulation;
mod small_gain;
pub mod stepper;

use crate::project::Field;
use crate::ui::state::Scene;
use crate::ui::widgets::{forget_matrices, forget_zooms, point_at, stop_pointing};
use crate::ui::words::Page;

/// How long a ring marks the control that a link has led to.
const RING_SECONDS: f64 = 1.5;

#[derive(Default)]
pub struct Views {
    plant: plant::View,
    controller: controller::View,
    encryption: encryption::View,
    bounds: bounds::View,
    pub simulation: simulation::View,
    pub live: live::View,
    /// The pendulum of the welcome.
    pub welcome: live::View,
    pub stepper: stepper::View,
    pub export: export::View,
    pub deploy: deploy::View,
    /// The frame that first showed these views. It gives each project scroll positions of its own.
    since: Option<u64>,
    /// The control that a link has led to, and when.
    revealed: Option<(&'static str, f64)>,
}

/// The name of an input's control, where that may be out of sight on its page.
fn control_of(field: Field) -> Option<&'static str> {
    match field {
        Field::C => Some("Outputs y"),
        Field::Delay => Some("Dead time (s)"),
        Field::SampleTime => Some("Sample time (s)"),
        Field::Limits => Some("Actuator limits"),
        Field::AntiWindup => Some("Anti-windup"),
        Field::Reference | Field::Load => Some("Scenario"),
        Field::Network => Some("Network"),
        _ => None,
    }
}

impl Views {
    pub fn reveal(&mut self, field: Field, now: f64) {
        self.plant.open(field);
        self.controller.open(field);
        self.simulation.open(field);
        self.revealed = control_of(field).map(|name| (name, now));
    }

    fn ring_revealed(&mut self, ui: &egui::Ui) {
        let Some((name, since)) = self.revealed else { return };
        let left = since + RING_SECONDS - ui.time();
        if left > 0.0 {
            point_at(ui, name, false);
            ui.request_repaint_after_secs(left as f32);
        } else {
            stop_pointing(ui);
            self.revealed = None;
        }
    }

    /// `has_keyboard` is false under a dialog.
    pub fn show(&mut self, ui: &mut egui::Ui, scene: &mut Scene, has_keyboard: bool) {
        let since = *self.since.get_or_insert_with(|| {
            forget_zooms(ui);
            forget_matrices(ui);
            ui.cumulative_frame_nr()
        });
        self.ring_revealed(ui);
        ui.push_id((scene.preferences.page, since), |ui| match scene.preferences.page {
            Page::Plant => self.plant.show(ui, scene),
            Page::Controller => self.controller.show(ui, scene),
            Page::Encryption => self.encryption.show(ui, scene),
            Page::Bounds => self.bounds.show(ui, scene),
            Page::Simulation => self.simulation.show(ui, scene),
            Page::Live => self.live.show(ui, scene, has_keyboard),
            Page::Stepper => self.stepper.show(ui, scene, has_keyboard),
            Page::Export => self.export.show(ui, scene, &self.simulation),
            Page::Deploy => self.deploy.show(ui, scene),
        });
    }
}
