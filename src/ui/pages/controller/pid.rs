//! The gains of a PID for each input, by hand or by slider.

use super::pid_suggestion::Suggester;
use super::sliders::gain_slider;
use crate::control::Pid;
use crate::notation::rounded;
use crate::project::{Controller, Field};
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;

#[derive(Default)]
pub struct Editor {
    /// The input whose PID is in hand.
    input: usize,
    /// Whether the gains are entered as Kp, Ti and Td.
    is_standard: bool,
    suggester: Suggester,
}

impl Editor {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let project = scene.project;
        let Controller::Pid(pids) = &project.controller else { return };
        self.input = self.input.min(pids.len().saturating_sub(1));
        if pids.len() > 1 {
            let options: Vec<_> = (0..pids.len()).map(|index| (index, project.input_label(index).name)).collect();
            self.input = choice_row(ui, "The PID for", &self.input, &options).unwrap_or(self.input);
        }
        let forms = [(false, "Kp, Ki, Kd"), (true, "Kp, Ti, Td")];
        self.is_standard = choice_row(ui, "Form", &self.is_standard, &forms).unwrap_or(self.is_standard);
        if let Some(&pid) = pids.get(self.input) {
            let input = self.input;
            let edited = self.gains(ui, pid, project.plant.sample_time, project.tracking.is_some());
            scene.set("change a PID's gain", (edited != pid).then_some(edited), move |project, pid| {
                if let Controller::Pid(pids) = &mut project.controller
                    && let Some(old) = pids.get_mut(input)
                {
                    *old = pid;
                }
            });
        }
        complaint(ui, scene.live.problem(Field::Controller));
        self.suggester.show(ui, scene);
    }

    /// The PID with whatever was newly typed or dragged.
    fn gains(&self, ui: &mut Ui, pid: Pid, sample_time: f64, has_reference: bool) -> Pid {
        let mut pid = match pid.standard_times().filter(|_| self.is_standard) {
            Some((ti, td)) => standard_gains(ui, pid, ti, td, sample_time),
            None => {
                complaint(ui, self.is_standard.then_some("without Kp there is no Ti or Td"));
                parallel_gains(ui, pid, sample_time)
            }
        };
        pid.tf = gain_row(ui, "Filter time Tf (s)", pid.tf, sample_time, 0.0);
        if has_reference {
            let names = ["Weight b", "Weight c"];
            fields_row(ui, "Set-point weights b, c", FIELD_WIDTH, |ui| {
                let width = (FIELD_WIDTH - ui.spacing().item_spacing.x) / 2.0;
                for (name, weight) in names.into_iter().zip([&mut pid.b, &mut pid.c]) {
                    *weight = number_field(ui, name, width, *weight).unwrap_or(*weight);
                }
            });
            for name in names {
                refusal_of(ui, name);
            }
            hint(ui, "P acts on b·r − y, and D on c·r − y. With c = 0 a step in r gives no derivative kick.");
        }
        pid
    }
}

fn parallel_gains(ui: &mut Ui, pid: Pid, sample_time: f64) -> Pid {
    hint(ui, "Kp + Ki/s + Kd·s/(Tf·s + 1), by backward Euler.");
    let size = if pid.kp == 0.0 { 1.0 } else { pid.kp };
    Pid {
        kp: gain_row(ui, "Proportional Kp", pid.kp, 1.0, f64::MIN),
        ki: gain_row(ui, "Integral Ki", pid.ki, size, f64::MIN),
        kd: gain_row(ui, "Derivative Kd", pid.kd, size * 10.0 * sample_time, f64::MIN),
        ..pid
    }
}

fn standard_gains(ui: &mut Ui, pid: Pid, ti: Option<f64>, td: f64, sample_time: f64) -> Pid {
    hint(ui, "Kp·(1 + 1/(Ti·s) + Td·s/(Tf·s + 1)). Ti = 0 means none.");
    let before = [pid.kp, rounded(ti.unwrap_or(0.0), 12), rounded(td, 12)];
    let after @ [kp, ti, td] = [
        gain_row(ui, "Proportional Kp", before[0], 1.0, f64::MIN),
        gain_row(ui, "Integral time Ti (s)", before[1], 100.0 * sample_time, 0.0),
        gain_row(ui, "Derivative time Td (s)", before[2], 10.0 * sample_time, 0.0),
    ];
    if after == before {
        pid
    } else if kp == 0.0 {
        // This form would take the other two terms away with it.
        Pid { kp, ..pid }
    } else {
        pid.with_standard_form(kp, (ti != 0.0).then_some(ti), td)
    }
}

/// A field over a slider. A gain of zero slides from `typical`.
fn gain_row(ui: &mut Ui, label: &str, value: f64, typical: f64, least: f64) -> f64 {
    let typed = number_row(ui, label, value, least..=f64::MAX);
    let dragged = gain_slider(ui, label, value, typical);
    typed.or(dragged).unwrap_or(value)
}
