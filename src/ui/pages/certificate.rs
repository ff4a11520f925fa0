//! The certificate, condition by condition, with its fixes; and the paper's values beside ours.

use super::restructure::restructure;
use crate::design::{Certificate, Design, Quantity, Reliability, Settings, Status};
use crate::notation::{exact, in_bits, number, radius, sentence};
use crate::ui::state::{Known, Scene, memo, same};
use crate::ui::widgets::theme::Tokens;
use crate::ui::widgets::*;
use crate::ui::words::{Action, Dialog};
use egui::{Align, Button, Layout, RichText, Ui};

pub fn certificate(ui: &mut Ui, scene: &mut Scene, known: &Known<Design>) {
    let tokens = Tokens::of(ui);
    let design = &*known.value;
    section(ui, "Certificate", |ui| {
        if link(ui, "Formulas…").clicked() {
            scene.act(Action::Show(Dialog::Formula(Quantity::H1)));
        }
    });
    both_certificates(ui, scene, known);
    if design.is_reliable() && design.covers_disturbances() {
        super::small_gain::accuracies(ui, scene);
    }
    for condition in design.conditions() {
        let (sign, colour) = match condition.status {
            Status::Holds => ("✓", tokens.good),
            Status::Fails => ("✗", tokens.bad),
            Status::Unknown => ("?", tokens.bad),
            Status::Note => ("i", tokens.muted),
        };
        signed_line(ui, sign, colour, |ui| {
            let title = ui
                .add(Button::new(condition.title).frame(false).wrap())
                .on_hover_text("Click for the formula, with these numbers");
            if title.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
                scene.act(Action::Show(Dialog::Formula(condition.quantity)));
            }
            hint(ui, condition.numbers);
        });
    }
    if design.is_reliable() {
        let runs = scene.live.runs().filter(|(runs, _)| runs.fresh).map(|(runs, _)| runs.value);
        if let Some(track) =
            runs.as_ref().and_then(|runs| runs.runs.iter().flatten().find(|track| track.certified_rate.is_some()))
        {
            number_fact(ui, "V per step, certified", track.certified_rate, Some(|rate| format!("× {}", radius(rate))));
            number_fact(
                ui,
                "V per step, simulated",
                track.tally.decay_rate(),
                Some(|rate| format!("× {}", radius(rate))),
            );
        }

        hint(ui, format!("Assumed: {}", design.assumptions()));
    } else {
        fixes(ui, scene, known);
    }
}

/// The choice of certificate, with the margin that each would leave.
fn both_certificates(ui: &mut Ui, scene: &mut Scene, known: &Known<Design>) {
    let design = known.value.clone();
    let margins = memo(ui, "both margins", same(&design), move |_| {
        Some(Certificate::ALL.map(|certificate| margin_in_words(design.under(certificate).as_ref())))
    });
    let present = known.value.settings.certificate;
    let mut picked = None;
    ui.columns(Certificate::ALL.len(), |columns| {
        for (place, (ui, certificate)) in columns.iter_mut().zip(Certificate::ALL).enumerate() {
            let margin = margins.value.as_deref().map_or("…", |margins| &margins[place]);
            let applies = certificate.applies_to(&known.value.feedback.wiring);
            let button =
                Button::selectable(certificate == present, format!("{}\n{margin}", certificate.description().title));
            let button = button.frame_when_inactive(true).min_size(egui::vec2(ui.available_width(), 0.0));
            let response = ui.add_enabled(applies, button).named(certificate.description().title);
            let response = response
                .on_hover_text(certificate.description().summary)
                .on_disabled_hover_text(certificate.description().summary);
            if response.clicked() && certificate != present {
                picked = Some(certificate);
            }
        }
    });
    if let Some(certificate) = picked {
        restructure(scene, "change the certificate", |project| {
            project.apply_settings(Settings { certificate, ..project.settings() });
        });
    }
}

fn margin_in_words(design: Option<&Design>) -> String {
    let Some(design) = design else { return "does not apply".to_owned() };
    match (design.reliability(), design.margin_bits()) {
        (Reliability::Unknown, _) => "unknown".to_owned(),
        (_, Some(margin)) => in_bits(margin),
        (Reliability::Reliable, None) => "reliable".to_owned(),
        (Reliability::NotReliable, None) => "no window".to_owned(),
    }
}

fn fixes(ui: &mut Ui, scene: &mut Scene, known: &Known<Design>) {
    let design = known.value.clone();
    let found = memo(ui, "fixes", same(&design), move |_| Some(design.fixes()));
    let Some(fixes) = found.value.as_deref() else { return };
    // A fix of an older design must not be applied to this one.
    ui.add_enabled_ui(found.fresh && known.fresh, |ui| {
        for fix in fixes {
            let settings = primary(ui, &sentence(&fix.action)).clicked().then_some(fix.settings);
            scene.set("fix the design", settings, |project, settings| project.apply_settings(settings));
            hint(ui, format!("Checked: {}", fix.outcome));
        }
    });
    complaint(ui, fixes.is_empty().then(|| known.value.advice()));
}

pub fn beside_the_paper(ui: &mut Ui, scene: &mut Scene, design: &Design) {
    section(ui, "Beside the paper", |ui| {
        if link(ui, "Why?").named("Why they differ").clicked() {
            scene.act(Action::Show(Dialog::Differences));
        }
    });
    let Some(rows) = design.beside_the_paper() else {
        hint(ui, "The paper's bounds are for one input.");
        return;
    };
    let muted = Tokens::of(ui).muted;
    let line = |ui: &mut Ui, name: &str, cells: [(RichText, String); 2]| {
        ui.spacing_mut().interact_size.y = 16.0;
        ui.columns(3, |columns| {
            columns[0].label(RichText::new(name).color(muted));
            for (column, (shown, full)) in columns[1..].iter_mut().zip(cells) {
                column.with_layout(Layout::top_down(Align::Max), |ui| copyable(ui, shown, &full));
            }
        });
    };
    line(
        ui,
        "",
        ["Studio", "As published"].map(|heading| (RichText::new(heading).small().color(muted), heading.to_owned())),
    );
    for (name, ours, printed) in rows {
        line(
            ui,
            name,
            [ours, printed].map(|value| {
                value.map_or(("none".into(), String::new()), |value| (number(value).into(), exact(value)))
            }),
        );
    }
}
