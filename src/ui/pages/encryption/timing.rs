//! The time of a step against the sample time, and what would fix a miss.

use crate::notation::{bytes, count, seconds, sentence};
use crate::project::{Deadline, Source};
use crate::sim::{Stage, Timing};
use crate::ui::state::{Scene, StepTime, memo, same};
use crate::ui::widgets::theme::{Tokens, bold};
use crate::ui::widgets::*;
use crate::ui::words::Command;
use egui::{RichText, Ui};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let Some(study) = scene.live.study() else { return };
    let deadline = scene.live.stopwatch.deadline();
    if let Some(deadline) = deadline {
        verdict(ui, deadline);
        if !deadline.is_met() {
            fixes(ui, scene, deadline);
        }
    }
    match scene.live.stopwatch.step_time() {
        StepTime::NotAsked => {
            if ui.button(Command::TimeStep.label()).clicked() {
                scene.command(Command::TimeStep);
            }
            hint(ui, format!("That builds {} of ciphertexts.", bytes(study.value.design.gain_bytes() as f64)));
        }
        StepTime::Pending => hint(ui, "Timing, as soon as nothing else is running…"),
        StepTime::Failed(cause) => complaint(ui, Some(&cause)),
        StepTime::Measured(timing) => stages(ui, &timing),
    }
}

fn verdict(ui: &mut Ui, deadline: Deadline) {
    let tokens = Tokens::of(ui);
    let (sign, colour) = tokens.mark(deadline.is_met());
    let caveat = if deadline.source == Source::Estimated { ", estimated" } else { "" };
    signed_line(ui, sign, colour, |ui| {
        ui.label(
            RichText::new(format!("{} a deployed step{caveat}", seconds(deadline.step))).font(bold(14.0)).color(colour),
        );
        let share = format!("{} of the sample time of {}", deadline.percentage(), seconds(deadline.sample_time));
        let round_trip = Some(deadline.round_trip).filter(|time| *time > 0.0).map(seconds);
        hint(ui, round_trip.map_or(share.clone(), |time| format!("With a round trip of {time}, {share}")));
    });
}

fn fixes(ui: &mut Ui, scene: &mut Scene, missed: Deadline) {
    let Some(known) = scene.live.study() else { return };
    let study = known.value;
    let found = memo(ui, "timing fixes", (same(&study), missed), move |_| Some(study.timing_fixes(missed)));
    if primary(ui, "Find faster parameters…").clicked() {
        scene.command(Command::Tune);
    }
    // A fix of an older project must not be applied to this one.
    ui.add_enabled_ui(found.fresh && known.fresh, |ui| {
        for fix in found.value.as_deref().into_iter().flatten() {
            if ui.button(sentence(&fix.action)).clicked() {
                let fixed = fix.project.clone();
                scene.edit("bring the step in time", |project| *project = fixed);
            }
            hint(ui, format!("Checked: {}", fix.outcome));
        }
    });
}

fn stages(ui: &mut Ui, timing: &Timing) {
    if let Some(after_reading) = timing.after_reading {
        number_fact(ui, "Before the measurement", Some(timing.deployed_step - after_reading), Some(seconds));
        number_fact(ui, "After the measurement", Some(after_reading), Some(seconds));
        hint(ui, "A simulation computes full ciphertexts, which takes longer:");
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 16.0;
    }
    for (stage, time) in Stage::ALL.into_iter().zip(timing.stages) {
        number_fact(ui, &sentence(stage.name()), Some(time), Some(seconds));
    }
    number_fact(ui, "Loading C from memory", Some(timing.read), Some(seconds));
    hint(ui, format!("Medians, with {} kernels on {}.", timing.kernel, count(timing.threads, "thread")));
}
