//! The network of the scenario: random loss, outages and a round trip.

use super::scenario::half_run;
use crate::notation::rounded;
use crate::project::Field;
use crate::project::limits::MAX_TERMS;
use crate::sim::Outage;
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;

/// A new outage holds this many steps.
const NEW_OUTAGE_STEPS: f64 = 5.0;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let project = scene.project;
    let mut network = project.simulation.network.clone();
    section(ui, "Network", |ui| {
        if network.outages.len() < MAX_TERMS && link(ui, "Add an outage").clicked() {
            let length = rounded(NEW_OUTAGE_STEPS * project.plant.sample_time, 6);
            network.outages.push(Outage { at: half_run(project), length });
        }
    });
    if let Some(percent) = number_row(ui, "Lost steps (%)", rounded(100.0 * network.loss, 12), 0.0..=99.9) {
        network.loss = rounded(percent / 100.0, 12);
    }
    network.round_trip =
        number_row(ui, "Round trip (s)", network.round_trip, 0.0..=f64::MAX).unwrap_or(network.round_trip);
    let mut numbers = 1..;
    network.outages.retain_mut(|outage| outage_row(ui, numbers.next().unwrap_or_default(), outage));
    complaint(ui, scene.live.problem(Field::Network));
    let edited = (network != project.simulation.network).then_some(network);
    scene.set("change the network", edited, |project, network| project.simulation.network = network);
}

/// Says whether the outage stays.
fn outage_row(ui: &mut Ui, number: usize, outage: &mut Outage) -> bool {
    let [start, length, remove] = ["Start of", "Length of", "Remove"].map(|part| format!("{part} outage {number}"));
    let line = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.weak("Outage at");
        outage.at = number_field(ui, &start, 50.0, outage.at).unwrap_or(outage.at);
        ui.weak("s for");
        outage.length = number_field(ui, &length, 50.0, outage.length).unwrap_or(outage.length);
        ui.weak("s");
        !link(ui, "×").named(&remove).on_hover_text("Remove this outage").clicked()
    });
    refusal_of(ui, &start);
    refusal_of(ui, &length);
    line.inner
}
