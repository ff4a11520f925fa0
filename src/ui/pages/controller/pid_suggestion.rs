//! Suggested PID gains, for the terms, the phase margin and the crossover frequency that the user chooses.

use super::sliders::gain_slider;
use crate::control::{Pid, PidStyle, Terms, suggest_crossover, suggest_pid};
use crate::project::{Controller, PlantInput};
use crate::ui::state::{Scene, memo, same};
use crate::ui::widgets::*;
use egui::Ui;

#[derive(Default)]
pub struct Suggester {
    style: PidStyle,
    /// The crossover frequency, once the user has chosen one, and the plant that it was chosen for.
    crossover: Option<(f64, PlantInput)>,
}

struct Suggestion {
    crossover: f64,
    pids: Result<Vec<Pid>, String>,
}

impl Suggester {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        section(ui, "Tune automatically", |ui| {
            let options = Terms::ALL.map(|terms| (terms, terms.name()));
            self.style.terms = choice(ui, "Terms", 64.0, &self.style.terms, &options).unwrap_or(self.style.terms);
        });
        let margin = number_row(ui, "Phase margin (°)", self.style.phase_margin, 20.0..=90.0);
        self.style.phase_margin = margin.unwrap_or(self.style.phase_margin);

        let project = scene.project;
        let Some(known) = scene.live.plant() else { return };
        let facts = known.value.clone();
        let sensing = known.project.sensing(&facts);
        if sensing.tracked.iter().any(|output| *output >= sensing.c.nrows()) {
            return;
        }
        self.crossover.take_if(|(_, plant)| !plant.has_dynamics_of(&project.plant));
        let (style, chosen) = (self.style, self.crossover.as_ref().map(|(crossover, _)| *crossover));
        let found = memo(ui, "PID suggestion", (same(&facts), sensing.tracked.clone(), style, chosen), move |_| {
            let natural = || suggest_crossover(&facts.plant, &sensing, facts.sample_time, style);
            let crossover = chosen.or_else(natural).unwrap_or(0.05 / facts.sample_time);
            Some(Suggestion {
                crossover,
                pids: suggest_pid(&facts.plant, &sensing, facts.sample_time, style, crossover),
            })
        });
        let Some(suggestion) = found.value.as_deref() else { return };
        let crossover = chosen.unwrap_or(suggestion.crossover);
        let typed = number_row(ui, "Crossover (rad/s)", crossover, 0.0..=f64::MAX);
        let moved = typed.or(gain_slider(ui, "the crossover frequency", crossover, 1.0));
        if let Some(crossover) = moved {
            self.crossover = Some((crossover, project.plant.clone()));
        }
        let is_current = found.fresh && known.project.plant.has_dynamics_of(&project.plant) && moved.is_none();
        let button = ui.add_enabled_ui(is_current && suggestion.pids.is_ok(), |ui| {
            let meaning = "Places the crossover at this frequency, with about this phase margin or more";
            primary(ui, "Suggest gains").on_hover_text(meaning).clicked()
        });
        complaint(ui, suggestion.pids.as_ref().err().map(String::as_str));
        let taken = suggestion.pids.as_ref().ok().filter(|_| button.inner).cloned();
        scene.set("suggest gains", taken, |project, mut pids| {
            if let Controller::Pid(old) = &project.controller {
                for (pid, old) in pids.iter_mut().zip(old) {
                    (pid.b, pid.c) = (old.b, old.c);
                }
            }
            project.controller = Controller::Pid(pids);
        });
    }
}
