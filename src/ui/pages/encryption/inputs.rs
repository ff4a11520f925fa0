//! The scheme, its parameters and its keys, each with what is wrong with it and the fix.

use crate::design::Preset;
use crate::lwe::{KeyMode, MAX_DIMENSION, MAX_LOG2_BASE, MAX_LOG2_MODULUS, Parameter, Parameters, SchemeKind};
use crate::project::{Encryption, Field};
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use crate::ui::words::Command;
use egui::Ui;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let signals = scene.live.controller().map_or(1, |known| known.value.feedback.shape().signals);
    presets(ui, scene);
    section(ui, "Parameters", |_| {});
    scheme(ui, scene, signals);
    key_length(ui, scene, signals);
    moduli_and_noise(ui, scene);
    keys(ui, scene);
}

fn scheme(ui: &mut Ui, scene: &mut Scene, signals: usize) {
    let now = scene.project.encryption;
    let chosen = choice_row(ui, "Scheme", &now.scheme, &SchemeKind::ALL.map(|kind| (kind, kind.title())));
    hint(ui, now.scheme.summary());
    if let Some(kind) = chosen.filter(|kind| *kind != now.scheme) {
        let nearest = now.with(Parameters { kind, n: kind.dimension_for(now.n, signals), ..now.parameters() });
        let next = scene.choices.switch_by(("scheme", signals), |encryption| encryption.scheme, &now, nearest);
        scene.edit("change the scheme", move |project| project.encryption = next);
    }
}

fn presets(ui: &mut Ui, scene: &mut Scene) {
    section(ui, "Presets", |ui| {
        if ui.button("128 bits…").on_hover_text("Tuned for this plant").clicked() {
            scene.command(Command::Tune);
        }
    });
    ui.horizontal_wrapped(|ui| {
        for (name, preset, tip) in [
            ("Tiny", Preset::Tiny, "Numbers small enough to follow by hand"),
            ("Tiny ring", Preset::TinyRing, "The ring scheme with N = 8 coefficients, small enough to follow by hand"),
            ("The paper's", Preset::Paper, "n = 7, t = q = 2⁴⁰, ν = 2"),
        ] {
            if ui.button(name).on_hover_text(tip).clicked() {
                scene.edit("apply a preset", move |project| {
                    project.encryption = project.encryption.with(preset.parameters());
                });
            }
        }
    });
}

fn key_length(ui: &mut Ui, scene: &mut Scene, signals: usize) {
    let Encryption { scheme, n, .. } = scene.project.encryption;
    let typed = whole_row(ui, "Key length n", n, 1..=MAX_DIMENSION);
    let slid = slider(ui, "Slider for n", n, 1..=MAX_DIMENSION, true).map(|n| scheme.dimension_for(n, signals));
    let mut fixed = None;
    if let Some(problem) = scene.live.problem(Field::Encryption(Parameter::Dimension)) {
        complaint(ui, Some(problem));
        let usable = scheme.dimension_for(n, signals);
        fixed = primary(ui, &format!("Set n to {usable}")).clicked().then_some(usable);
    }
    scene.set("change n", typed.or(slid).or(fixed), |project, n| project.encryption.n = n);
}

fn moduli_and_noise(ui: &mut Ui, scene: &mut Scene) {
    let now = scene.project.encryption;
    let live = scene.live;
    let fault = |ui: &mut Ui, parameter| complaint(ui, live.problem(Field::Encryption(parameter)));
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
}

fn keys(ui: &mut Ui, scene: &mut Scene) {
    let now = scene.project.encryption.keys;
    section(ui, "Keys", |_| {});
    let mut chosen = choice_row(ui, "Key mode", &now, &KeyMode::ALL.map(|mode| (mode, mode.name())));
    if let Some(problem) = scene.live.problem(Field::Keys) {
        complaint(ui, Some(problem));
        if primary(ui, "Use Translate keys").clicked() {
            chosen = Some(KeyMode::Translate);
        }
    } else {
        hint(ui, now.summary());
        complaint(ui, scene.project.gain_exposure().as_deref());
    }
    scene.set("change the key mode", chosen, |project, keys| project.encryption.keys = keys);
}

/// A slider that moves q, and t with it.
pub fn both_moduli(ui: &mut Ui, scene: &mut Scene) {
    let Encryption { log2_t, log2_q, .. } = scene.project.encryption;
    let gap = log2_q.saturating_sub(log2_t);
    let range = gap as usize + 1..=MAX_LOG2_MODULUS as usize;
    let moved = slider(ui, "Slider for t and q together", log2_q as usize, range, false);
    scene.set("change t and q", moved, move |project, bits| {
        project.encryption.log2_q = bits as u32;
        project.encryption.log2_t = bits as u32 - gap;
    });
}
