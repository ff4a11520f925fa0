//! The gains of a PID for each input, by hand, by slider or by suggestion.

use super::sliders::gain_slider;
use crate::control::{Pid, suggest_pid, suggest_speed};
use crate::notation::number;
use crate::project::{Controller, Field};
use crate::ui::state::{Scene, memo, same};
use crate::ui::widgets::*;
use egui::Ui;

#[derive(Default)]
pub struct Editor {
    /// The input whose PID is in hand.
    input: usize,
    /// The crossover frequency to suggest gains for, once the user has chosen one.
    speed: Option<f64>,
}

struct Suggestion {
    speed: f64,
    pids: Result<Vec<Pid>, String>,
}

impl Editor {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let project = scene.project;
        let Controller::Pid(pids) = &project.controller else { return };
        hint(ui, "Kp + Ki/s + Kd·s/(Tf·s + 1) on the error, sampled by the backward Euler rule.");
        self.input = self.input.min(pids.len().saturating_sub(1));
        if pids.len() > 1 {
            let options: Vec<_> = (0..pids.len()).map(|index| (index, project.input_label(index).name)).collect();
            self.input = choice_row(ui, "The PID for", &self.input, &options).unwrap_or(self.input);
        }
        if let Some(pid) = pids.get(self.input) {
            let input = self.input;
            scene.set("change a PID's gain", gains(ui, *pid, project.plant.sample_time), move |project, pid| {
                if let Controller::Pid(pids) = &mut project.controller
                    && let Some(old) = pids.get_mut(input)
                {
                    *old = pid;
                }
            });
        }
        complaint(ui, scene.live.problem(Field::Controller));
        self.suggest(ui, scene);
    }

    fn suggest(&mut self, ui: &mut Ui, scene: &mut Scene) {
        section(ui, "Gains for a speed", |_| {});
        let project = scene.project;
        let Some(known) = scene.live.plant() else { return };
        let facts = known.value.clone();
        let sensing = known.project.sensing(&facts);
        if sensing.tracked.iter().any(|output| *output >= sensing.c.nrows()) {
            return;
        }
        let chosen = self.speed;
        let found = memo(ui, "PID suggestion", (same(&facts), sensing.tracked.clone(), chosen), move |_| {
            let natural = || suggest_speed(&facts.plant, &sensing, facts.sample_time);
            let speed = chosen.or_else(natural).unwrap_or(0.05 / facts.sample_time);
            Some(Suggestion { speed, pids: suggest_pid(&facts.plant, &sensing, facts.sample_time, speed) })
        });
        let Some(suggestion) = found.value.as_deref() else { return };
        let speed = chosen.unwrap_or(suggestion.speed);
        let typed = number_row(ui, "Speed (rad/s)", speed, 0.0..=f64::MAX);
        self.speed = typed.or(gain_slider(ui, "the speed", speed, 1.0)).or(chosen);
        let is_current = found.fresh && known.project.plant.has_dynamics_of(&project.plant) && self.speed == chosen;
        let clicked =
            ui.add_enabled_ui(is_current && suggestion.pids.is_ok(), |ui| primary(ui, "Suggest gains").clicked());
        match &suggestion.pids {
            Ok(pids) => {
                hint(
                    ui,
                    format!(
                        "The loop gain will cross 1 at {} rad/s, with about 60° of phase margin.",
                        number(suggestion.speed)
                    ),
                );
                let pids = clicked.inner.then(|| pids.clone());
                scene.set("suggest gains", pids, |project, pids| project.controller = Controller::Pid(pids));
            }
            Err(reason) => complaint(ui, Some(reason)),
        }
    }
}

/// The PID with a gain that was newly typed or dragged.
fn gains(ui: &mut Ui, pid: Pid, sample_time: f64) -> Option<Pid> {
    let mut edited = pid;
    let size = if pid.kp == 0.0 { 1.0 } else { pid.kp };
    let rows = [
        ("Proportional Kp", &mut edited.kp, 1.0, f64::MIN),
        ("Integral Ki", &mut edited.ki, size, f64::MIN),
        ("Derivative Kd", &mut edited.kd, size * 10.0 * sample_time, f64::MIN),
        ("Filter time Tf (s)", &mut edited.tf, sample_time, 0.0),
    ];
    for (label, value, typical, least) in rows {
        let typed = number_row(ui, label, *value, least..=f64::MAX);
        let dragged = gain_slider(ui, label, *value, typical);
        *value = typed.or(dragged).unwrap_or(*value);
    }
    (edited != pid).then_some(edited)
}
