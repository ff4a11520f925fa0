//! The runs of a project: adding, removing and setting them up.

use crate::design::{Gamma0, Gamma1Rule};
use crate::lwe::KeyMode;
use crate::notation::on_one_line;
use crate::project::limits::MAX_RUNS;
use crate::project::{Field, Project, RunInput};
use crate::sim::{Kick, Loop};
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use crate::ui::words::Command;
use egui::{Button, Ui, vec2};

/// The list, and the settings of the run that is `selected`.
pub fn run_list(ui: &mut Ui, scene: &mut Scene, selected: &mut usize) {
    let project = scene.project;
    let has_room = project.runs.len() < MAX_RUNS;
    let count = project.runs.len();
    let mut added = None;
    section(ui, "Runs", |ui| {
        if has_room && link(ui, &Command::AddRun.label()).clicked() {
            scene.command(Command::AddRun);
        }
    });
    for (index, run) in project.runs.iter().enumerate() {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            let mut shown = !run.hidden;
            if ui.checkbox(&mut shown, "").named(&format!("Show {}", run.name)).changed() {
                change(scene, index, "show or hide a run", Some(!shown), |run, hidden| run.hidden = hidden);
            }
            super::comparison::sample_of(ui, Loop::Run(index), vec2(26.0, 14.0));
            let name = ui.allocate_ui(vec2(ui.available_width() - 28.0, 22.0), |ui| {
                ui.add(
                    Button::selectable(*selected == index, on_one_line(&run.name))
                        .right_text("")
                        .truncate()
                        .min_size(ui.available_size()),
                )
            });
            if name.inner.named(&format!("Run {}", run.name)).clicked() {
                *selected = index;
            }
            icon_menu(ui, &format!("Actions for {}", run.name), |ui| {
                if ui.add_enabled(has_room, Button::new("Duplicate")).clicked() {
                    added = Some(run.clone());
                }
                if ui.button("Remove").clicked() {
                    scene.edit("remove a run", move |project| {
                        if index < project.runs.len() {
                            project.runs.remove(index);
                        }
                    });
                }
            });
        });
        complaint(ui, scene.live.problem(Field::Run(index)));
    }
    if project.runs.iter().any(|run| matches!(run.gamma1, Gamma1Rule::Static(_) | Gamma1Rule::NoiseBlind(_))) {
        hint(
            ui,
            "The static and noise-blind rules show what can go wrong. Their γ₁ ignores the encryption noise, which \
             is far larger with secure parameters.",
        );
    }
    if project.runs.iter().any(|run| matches!(run.gamma1, Gamma1Rule::Published(_))) {
        hint(ui, "The published rule uses h₁ as printed, which can lie below the corrected window.");
    }
    *selected = if added.is_some() { count } else { (*selected).min(count.saturating_sub(1)) };
    scene.set("duplicate a run", added, Project::add_run);
}

fn change<T: 'static>(
    scene: &mut Scene,
    index: usize,
    name: &'static str,
    value: Option<T>,
    put: impl FnOnce(&mut RunInput, T) + 'static,
) {
    scene.set(name, value, move |project, value| {
        if let Some(run) = project.runs.get_mut(index) {
            put(run, value);
        }
    });
}

/// A tick box for a setting that a run may leave out. Gives the new setting.
fn optional<T: Copy + PartialEq + Send + 'static>(
    ui: &mut Ui,
    (scene, run): (&Scene, &RunInput),
    label: &str,
    present: Option<T>,
    start: T,
    editor: impl FnOnce(&mut Ui, T) -> Option<T>,
) -> Option<Option<T>> {
    let mut ticked = present.is_some();
    if ui.checkbox(&mut ticked, label).named(label).changed() {
        return Some(scene.choices.switch((label, &run.name), &present, ticked.then_some(start)));
    }
    editor(ui, present?).map(Some)
}

pub fn run_settings(ui: &mut Ui, scene: &mut Scene, index: usize) {
    let project = scene.project;
    let any = || f64::MIN..=f64::MAX;
    let Some(run) = project.runs.get(index) else { return };
    section(ui, "The selected run", |_| {});
    let name = row(ui, "Name", |ui| text_field(ui, "Name", 124.0, &run.name, ""));
    change(scene, index, "rename a run", name, |run, name| run.name = name);
    let rules =
        [Gamma1Rule::MIDDLE, Gamma1Rule::Published(0.01), Gamma1Rule::Static(1e5), Gamma1Rule::NoiseBlind(0.01)];
    let rules = rules.map(|rule| (if rule.name() == run.gamma1.name() { run.gamma1 } else { rule }, rule.name()));
    let rule = choice_row(ui, "Rule for γ₁", &run.gamma1, &rules);
    let rule = rule.map(|start| scene.choices.switch(("rule", &run.name), &run.gamma1, start));
    let label = match run.gamma1 {
        Gamma1Rule::Window(_) => "Position, 0 to 1",
        Gamma1Rule::Static(_) => "Constant γ₁",
        _ => "Bias",
    };
    let rule = rule.or(number_row(ui, label, run.gamma1.value(), any()).map(|value| run.gamma1.with_value(value)));
    change(scene, index, "change a run's rule", rule, |run, rule| run.gamma1 = rule);
    hint(ui, run.gamma1.summary(scene.project.settings().certificate.symbols()));

    let in_use = scene.live.design().and_then(|known| Some(known.value.quantized.as_ref()?.gamma0)).unwrap_or(1.0);
    let gamma0 =
        optional(ui, (scene, run), "Its own γ₀", run.gamma0, Gamma0::Fixed(in_use), |ui, gamma0| match gamma0 {
            Gamma0::Fixed(value) => number_row(ui, "This run's γ₀", value, any()).map(Gamma0::Fixed),
            Gamma0::Auto => row(ui, "Automatic γ₀", |ui| link(ui, "Fix it").clicked()).then_some(Gamma0::Fixed(in_use)),
        });
    change(scene, index, "change a run's γ₀", gamma0, |run, gamma0| run.gamma0 = gamma0);
    let modes = KeyMode::ALL.map(|mode| (mode, mode.name()));
    let keys = optional(ui, (scene, run), "Its own key mode", run.keys, project.encryption.keys, |ui, keys| {
        choice_row(ui, "This run's keys", &keys, &modes)
    });
    change(scene, index, "change a run's key mode", keys, |run, keys| run.keys = keys);
    let seed =
        optional(ui, (scene, run), "Its own seed", run.seed, project.simulation.seed.wrapping_add(1), |ui, seed| {
            whole_row(ui, "This run's seed", seed, 0..=u64::MAX)
        });
    change(scene, index, "change a run's seed", seed, |run, seed| run.seed = seed);

    section(ui, "What if", |_| {});
    let what_if = run.what_if;
    let first_kick = Kick { step: (project.simulation.steps / 2).max(1), state: 1, size: 1.0 };
    let kick = optional(ui, (scene, run), "A kick", what_if.kick, first_kick, |ui, kick| {
        let step = whole_row(ui, "At step", kick.step, 1..=project.simulation.steps).map(|step| Kick { step, ..kick });
        let state =
            whole_row(ui, "To state number", kick.state, 1..=project.states()).map(|state| Kick { state, ..kick });
        step.or(state).or(number_row(ui, "Of size", kick.size, any()).map(|size| Kick { size, ..kick }))
    });
    change(scene, index, "change a kick", kick, |run, kick| run.what_if.kick = kick);
    let limit = optional(ui, (scene, run), "Input saturation", what_if.saturation, 1.0, |ui, limit| {
        number_row(ui, "Largest |u|", limit, any())
    });
    change(scene, index, "change the saturation", limit, |run, limit| run.what_if.saturation = limit);
    let noise = number_row(ui, "Process noise", what_if.process_noise, 0.0..=f64::MAX);
    change(scene, index, "change the process noise", noise, |run, noise| run.what_if.process_noise = noise);
    let noise = number_row(ui, "Sensor noise", what_if.sensor_noise, 0.0..=f64::MAX);
    change(scene, index, "change the sensor noise", noise, |run, noise| run.what_if.sensor_noise = noise);
    let coverage = if project.settings().certificate.description().covers_disturbances {
        "The certificate covers kicks and noise, but not saturation."
    } else {
        "The paper's certificate covers none of these."
    };
    hint(ui, format!("Noise levels are standard deviations. {coverage}"));
}
