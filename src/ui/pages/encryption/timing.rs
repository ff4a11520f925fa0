//! The measured time of a step.

use crate::notation::{bytes, count, percent, seconds, sentence};
use crate::sim::{Stage, Timing, time_step};
use crate::ui::state::{RunStatus, Scene, memo};
use crate::ui::widgets::theme::{Tokens, bold};
use crate::ui::widgets::*;
use egui::{RichText, Ui};
use std::time::Duration;

/// Up to this size of gain ciphertexts, a step is timed without being asked.
const TIMED_UNASKED: u64 = 100_000_000;

#[derive(Default)]
pub struct Stopwatch {
    /// The size at which the user asked for a timing.
    timing_asked: Option<u64>,
}

impl Stopwatch {
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene) {
        let Some(study) = scene.live.study().map(|known| known.value) else { return };
        let size = study.design.gain_bytes();
        let budget = scene.preferences.memory;
        let sample_time = study.plant.sample_time;
        if size > TIMED_UNASKED && self.timing_asked != Some(size) {
            hint(ui, format!("Timing a step builds {} of ciphertexts.", bytes(size as f64)));
            if ui.button("Time a step").clicked() {
                self.timing_asked = Some(size);
            }
            return;
        }
        // A simulation would take the processor from the timing, and a drag would start one timing after another.
        let is_quiet = !matches!(scene.live.run_status(), RunStatus::Running { .. }) && ui.dragged_id().is_none();
        let key = is_quiet.then_some((study.design.scheme, study.project.encryption.keys, size, budget));
        let timed = memo(ui, "timing", key, move |_| {
            let setup = is_quiet.then(|| study.timing_setup().map_err(str::to_owned))?;
            Some(setup.and_then(|setup| {
                time_step(&setup, budget, Duration::from_millis(150)).map_err(|error| error.to_string())
            }))
        });
        dim(ui, timed.fresh);
        if !timed.fresh && timed.value.is_some() {
            hint(ui, "Timing again. These are the figures from before.");
        }
        match timed.value.as_deref() {
            None => hint(ui, "Timing…"),
            Some(Err(cause)) => complaint(ui, Some(cause)),
            Some(Ok(timing)) => figures(ui, timing, sample_time),
        }
    }
}

fn figures(ui: &mut Ui, timing: &Timing, sample_time: f64) {
    let tokens = Tokens::of(ui);
    let in_time = timing.step <= sample_time;
    let (sign, colour) = if in_time { ("✓", tokens.good) } else { ("⚠", tokens.bad) };
    signed_line(ui, sign, colour, |ui| {
        ui.label(RichText::new(format!("{} a step", seconds(timing.step))).font(bold(14.0)).color(colour));
        hint(ui, format!("{} of the sample time of {}", percent(timing.step / sample_time), seconds(sample_time)));
    });
    for (stage, time) in Stage::ALL.into_iter().zip(timing.stages) {
        number_fact(ui, &sentence(stage.name()), Some(time), Some(seconds));
    }
    number_fact(ui, "A plain read", Some(timing.read), Some(seconds));
    hint(ui, format!("Medians, with {} kernels on {}.", timing.kernel, count(timing.threads, "thread")));
}
