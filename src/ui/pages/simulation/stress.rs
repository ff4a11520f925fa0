//! The stress test of one run, from many random states.

use crate::figure::{Figure, trials};
use crate::notation::{count, percent};
use crate::sim::{Setup, StressReport, stress_test};
use crate::ui::state::{Same, Scene, Task, same};
use crate::ui::widgets::theme::Tokens;
use crate::ui::widgets::*;
use egui::Ui;

#[derive(Default)]
pub struct StressTest {
    task: Task<Same<Setup>, Result<(StressReport, Figure), String>>,
    /// The run that the report is about.
    tested: Option<Same<Setup>>,
}

impl StressTest {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, run: usize) {
        let Some(study) = scene.live.study().map(|known| known.value) else { return };
        let Some(Ok(setup)) = study.plan.runs.get(run).cloned() else {
            placeholder(ui, "Select a run that can be simulated.");
            return;
        };
        if self.tested.as_ref().is_some_and(|tested| *tested != same(&setup)) {
            *self = Self::default();
        }
        let latest = self.task.latest();
        let steps = study.plan.steps;
        let covers_disturbances = setup.covers_disturbances();
        let certified_distance = setup.certified_distance();
        let budget = scene.preferences.memory;
        let trials = ((4.0 / (steps.min(5000) as f64 * setup.seconds_per_step())) as usize).clamp(4, 200);
        ui.horizontal(|ui| {
            if latest.working && link(ui, "Stop").clicked() {
                self.task.cancel();
            } else if !latest.working && primary(ui, "Run the stress test").clicked() {
                self.task = Task::default();
                self.tested = Some(same(&setup));
                self.task.want(ui, same(&setup), move |work| {
                    let drawn = |report: &StressReport| (report.clone(), trials::stress_envelope(report));
                    let report = stress_test(&setup, (trials, steps), budget, &|| work.is_cancelled(), |report| {
                        work.publish(Ok(drawn(report)));
                    });
                    Some(report.map(|report| drawn(&report)).map_err(|error| error.to_string()))
                });
            }
            hint(
                ui,
                format!(
                    "“{}” from {trials} random states, each with its own seed, on real ciphertexts.",
                    study.project.runs[run].name
                ),
            );
        });
        match latest.value.as_deref() {
            None if latest.working => placeholder(ui, "Running the first trials…"),
            None if covers_disturbances => placeholder(
                ui,
                "The certificate promises that nothing overflows, and that the run stays within the certified \
                 distance of the original loop, under the same scenario, kicks and noise. This counts the steps that \
                 break the promise.",
            ),
            None => placeholder(
                ui,
                "The certificate promises that nothing overflows and V falls, at every step that it covers. \
                 This counts the steps that break the promise.",
            ),
            Some(Err(cause)) => complaint(ui, Some(cause)),
            Some(Ok((report, figure))) => {
                let (sign, colour) = Tokens::of(ui).mark(report.breaches == 0 && report.covered_steps > 0);
                let covered = count(report.covered_steps, "step");
                let done = format!("{} of {} trials", report.trials, report.trials_wanted);
                signed_line(ui, sign, colour, |ui| {
                    ui.label(format!(
                        "Violations: {} in the {covered} that the certificate covers. {done}, {} diverged.",
                        report.breaches, report.diverged
                    ));
                    if let Some((measured, certified)) = report.distance.zip(certified_distance) {
                        let [measured, certified] = [measured, certified].map(percent);
                        hint(
                            ui,
                            format!(
                                "The worst trial differed from the original loop by {measured}. The certified bound \
                                 is {certified}."
                            ),
                        );
                    }
                });
                plot_card(ui, scene, Some(Plot::new("stress-test", figure)), true, |_| {});
            }
        }
    }
}
