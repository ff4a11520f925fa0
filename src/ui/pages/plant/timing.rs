//! The sample time and the dead time. The project counts its delay in steps, so a change of one moves the other.

use crate::notation::{count, seconds};
use crate::project::{Field, Project, Time, delay_in_steps};
use crate::ui::pages::restructure::restructure;
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;

#[derive(Default)]
pub struct Timing {
    /// The dead time before it was rounded to whole steps, so that several sample times can be tried without drift.
    typed: Option<f64>,
    /// Why the latest entry was refused, and in which field.
    refusal: Option<(Field, String)>,
}

impl Timing {
    fn dead_time(&self, project: &Project) -> f64 {
        let still_applies = |typed: &f64| delay_in_steps(*typed, project.plant.sample_time) == Ok(project.plant.delay);
        self.typed.filter(still_applies).unwrap_or_else(|| project.dead_time())
    }

    pub fn sample_time_row(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let project = scene.project;
        if let Some(sample_time) = number_row(ui, "Sample time (s)", project.plant.sample_time, f64::MIN..=f64::MAX) {
            if project.plant.time == Time::Continuous && project.plant.sample_time > 0.0 {
                self.apply(scene, Field::SampleTime, sample_time, self.dead_time(project));
            } else {
                // A discrete plant's delay is part of its model in steps, like its matrices.
                scene.edit("change the sample time", move |project| project.plant.sample_time = sample_time);
            }
        }
        self.show_refusal(ui, Field::SampleTime);
    }

    pub fn dead_time_row(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let project = scene.project;
        let dead_time = self.dead_time(project);
        if let Some(entered) = number_row(ui, "Dead time (s)", dead_time, 0.0..=f64::MAX) {
            self.apply(scene, Field::Delay, project.plant.sample_time, entered);
        }
        self.show_refusal(ui, Field::Delay);
        let steps = count(project.plant.delay, "step");
        if (project.dead_time() - dead_time).abs() > 1e-6 * project.plant.sample_time {
            complaint(ui, Some(&format!("this is rounded up to {steps}, which is {}", seconds(project.dead_time()))));
        } else if project.plant.delay > 0 {
            hint(ui, format!("The input arrives {steps} late."));
        }
    }

    fn apply(&mut self, scene: &mut Scene, field: Field, sample_time: f64, dead_time: f64) {
        match scene.project.with_timing(sample_time, dead_time) {
            Ok(changed) => {
                *self = Self { typed: Some(dead_time), refusal: None };
                let name = if field == Field::Delay { "change the dead time" } else { "change the sample time" };
                restructure(scene, name, |project| *project = changed);
            }
            Err(cause) => self.refusal = Some((field, cause)),
        }
    }

    fn show_refusal(&self, ui: &mut Ui, field: Field) {
        complaint(ui, self.refusal.as_ref().filter(|(refused, _)| *refused == field).map(|(_, cause)| cause.as_str()));
    }
}
