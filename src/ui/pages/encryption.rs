//! The Encryption page.

use crate::design::{Design, Preset};
use crate::figure::security::against_dimension;
use crate::lwe::{KeyMode, MAX_DIMENSION, MAX_LOG2_BASE, MAX_LOG2_MODULUS, Parameter};
use crate::notation::{bytes, count, integer, seconds, sentence, significant};
use crate::project::{Encryption, Field};
use crate::sim::{Stage, time_step};
use crate::ui::state::{RunStatus, Scene, memo};
use crate::ui::widgets::theme::{Tokens, bold};
use crate::ui::widgets::*;
use crate::ui::words::Command;
use egui::{RichText, Ui};
use std::time::Duration;

/// Up to this size of gain ciphertexts, a step is timed without being asked.
const TIMED_UNASKED: u64 = 100_000_000;

#[derive(Default)]
pub struct View {
    /// The size at which the user asked for a timing.
    timing_asked: Option<u64>,
}

impl View {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let area = with_inputs(ui, 300.0, scene.presenting, |ui| inputs(ui, scene));
        let Some(known) = scene.live.design() else {
            empty_page(ui, scene, area);
            return;
        };
        let design = &*known.value;
        let scheme = design.scheme;
        let keys = known.project.encryption.keys;
        let figure = memo(ui, "security figure", scheme, move |_| Some(against_dimension(&scheme)));

        let mut board = Board::new(self);
        board.row(Row::at_least(284.0).stretch(0.0));
        board.card("security and size", 1.0, |_, ui, _| {
            scrolled(ui, "Security and size", known.fresh, |ui| estimate(ui, design));
        });
        board.card("the timing", 1.0, |view, ui, scene| {
            scrolled(ui, "A step on this computer", known.fresh, |ui| view.timing(ui, scene));
        });
        board.row(Row::at_least(300.0).roomy());
        board.card("who learns what", 1.0, |_, ui, _| {
            let title = format!("Who learns what, with {} keys", keys.name());
            scrolled(ui, &title, known.fresh, |ui| who_learns_what(ui, design, keys));
        });
        board.card("security against n", 1.0, |_, ui, scene| {
            let plot = figure.value.as_deref().map(|figure| Plot::new("security", figure));
            plot_card(ui, scene, plot, known.fresh && figure.fresh, |_| {});
        });
        board.show(ui, scene, area);
    }

    fn timing(&mut self, ui: &mut Ui, scene: &Scene) {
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
            Some(Ok(timing)) => {
                let tokens = Tokens::of(ui);
                let share = significant(100.0 * timing.step / sample_time, 2);
                let (sign, colour) =
                    if timing.step <= sample_time { ("✓", tokens.good) } else { ("⚠", tokens.bad) };
                signed_line(ui, sign, colour, |ui| {
                    ui.label(RichText::new(format!("{} a step", seconds(timing.step))).font(bold(14.0)).color(colour));
                    hint(ui, format!("{share}% of the sample time of {}", seconds(sample_time)));
                    if timing.step > sample_time {
                        hint(
                            ui,
                            "A step reads every gain ciphertext. Sample more slowly, ask for less margin, \
                             or use a server with faster memory.",
                        );
                    }
                });
                for (stage, time) in Stage::ALL.into_iter().zip(timing.stages) {
                    number_fact(ui, &sentence(stage.name()), Some(time), Some(seconds));
                }
                number_fact(ui, "A plain read", Some(timing.read), Some(seconds));
                hint(ui, format!("Medians, with {} kernels on {}.", timing.kernel, count(timing.threads, "thread")));
            }
        }
    }
}

fn inputs(ui: &mut Ui, scene: &mut Scene) {
    let now = scene.project.encryption;
    let live = scene.live;
    let fault = |ui: &mut Ui, parameter| complaint(ui, live.problem(Field::Encryption(parameter)));
    section(ui, "Presets", |_| {});
    ui.horizontal(|ui| {
        for (name, preset, tip) in [
            ("Tiny", Preset::Tiny, "Numbers small enough to follow by hand"),
            ("Tiny ring", Preset::TinyRing, "The ring scheme with eight coefficients"),
            ("The paper's", Preset::Paper, "n = 7, t = q = 2⁴⁰, ν = 2"),
        ] {
            let clicked = ui.button(name).on_hover_text(tip).clicked();
            scene.set("apply a preset", clicked.then_some(preset), |project, preset| {
                project.encryption = project.encryption.with(preset.parameters())
            });
        }
        if ui.button("128 bits…").on_hover_text("Tuned for this plant").clicked() {
            scene.command(Command::Tune);
        }
    });
    section(ui, "Parameters", |_| {});
    hint(ui, now.scheme.summary());
    let n = whole_row(ui, "Key length n", now.n, 1..=MAX_DIMENSION).or(slider(
        ui,
        "Slider for n",
        now.n,
        1..=MAX_DIMENSION,
        true,
    ));
    scene.set("change n", n, |project, n| project.encryption.n = n);
    let moduli = 1..=MAX_LOG2_MODULUS as i32;
    let log2_t = power_row(ui, "Plaintext modulus t", now.log2_t as i32, moduli.clone());
    scene.set("change t", log2_t, |project, bits| project.encryption.log2_t = bits as u32);
    fault(ui, Parameter::PlaintextModulus);
    let log2_q = power_row(ui, "Ciphertext modulus q", now.log2_q as i32, moduli);
    scene.set("change q", log2_q, |project, bits| project.encryption.log2_q = bits as u32);
    both_moduli(ui, scene);
    let log2_base = power_row(ui, "Digit base ν", now.log2_base as i32, 1..=MAX_LOG2_BASE as i32);
    scene.set("change ν", log2_base, |project, bits| project.encryption.log2_base = bits as u32);
    let sigma = number_row(ui, "Noise width σ", now.sigma, f64::MIN..=f64::MAX);
    scene.set("change σ", sigma, |project, sigma| project.encryption.sigma = sigma);
    fault(ui, Parameter::Sigma);
    let kappa = number_row(ui, "Noise tail κ", now.kappa, 1.0..=f64::MAX);
    scene.set("change κ", kappa, |project, kappa| project.encryption.kappa = kappa);
    section(ui, "Keys", |_| {});
    let keys = choice_row(ui, "Key mode", &now.keys, &KeyMode::ALL.map(|mode| (mode, mode.name())));
    scene.set("change the key mode", keys, |project, keys| project.encryption.keys = keys);
    hint(ui, now.keys.summary());
}

/// A slider that moves q, and t with it.
pub(super) fn both_moduli(ui: &mut Ui, scene: &mut Scene) {
    let Encryption { log2_t, log2_q, .. } = scene.project.encryption;
    let gap = log2_q.saturating_sub(log2_t);
    let moved =
        slider(ui, "Slider for t and q together", log2_q as usize, gap as usize + 1..=MAX_LOG2_MODULUS as usize, false);
    scene.set("change t and q", moved, move |project, bits| {
        (project.encryption.log2_t, project.encryption.log2_q) = (bits as u32 - gap, bits as u32)
    });
}

fn estimate(ui: &mut Ui, design: &Design) {
    let tokens = Tokens::of(ui);
    let scheme = &design.scheme;
    let (sign, colour) = if design.security.is_strong() { ("✓", tokens.good) } else { ("⚠", tokens.bad) };
    signed_line(ui, sign, colour, |ui| {
        ui.label(RichText::new(design.security.headline(scheme.n)).font(bold(14.0)).color(colour));
        ui.label(design.security.detail());
    });
    ui.separator();
    fact(ui, "Digits d", &integer(scheme.digits() as i128));
    fact(ui, "One gain entry C", &format!("{} × {}", scheme.n + 1, scheme.gain_columns()));
    let sizes = [
        ("Key", scheme.key_bytes()),
        ("One ciphertext", scheme.ciphertext_bytes()),
        ("Gain ciphertexts", design.gain_bytes()),
        ("Traffic in a step", design.traffic_bytes()),
    ];
    for (name, size) in sizes {
        number_fact(ui, name, Some(size as f64), Some(bytes));
    }
}

fn who_learns_what(ui: &mut Ui, design: &Design, keys: KeyMode) {
    let on_the_wire = keys.eavesdropper_learns(design.ciphertexts_per_step(), design.scheme.n);
    for (party, learns) in [
        ("The server", keys.server_learns()),
        ("An eavesdropper", &on_the_wire),
        ("Someone who alters traffic", keys.tamperer_can()),
    ] {
        ui.label(RichText::new(party).font(bold(12.5)));
        ui.label(learns);
        ui.add_space(4.0);
    }
    hint(
        ui,
        "γ₁ reveals ‖x‖, so it stays between sensor and actuator. The studio is a \
         simulator: its arithmetic is not audited.",
    );
}
