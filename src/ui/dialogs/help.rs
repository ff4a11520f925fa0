//! The dialogs that only show things. Each says whether it stays open.

use super::{answer, first_field};
use crate::design::{DIFFERENCES, Quantity};
use crate::notation::{count, unbreakable};
use crate::project::EXAMPLES;
use crate::ui::state::Scene;
use crate::ui::widgets::theme::{Tokens, bold};
use crate::ui::widgets::*;
use crate::ui::words::glossary::{Entry, GLOSSARY};
use crate::ui::words::{Action, Command, Departure};
use egui::{RichText, Ui};

fn stays(ui: &mut Ui) -> bool {
    answer(ui, &["Close"], true).is_none()
}

pub fn examples(ui: &mut Ui, scene: &mut Scene) -> bool {
    let mut chosen = None;
    for pair in EXAMPLES.chunks(2) {
        ui.columns(2, |columns| {
            for (ui, project) in columns.iter_mut().zip(pair) {
                egui::Frame::group(ui.style()).inner_margin(10.0).show(ui, |ui| {
                    ui.set_min_height(94.0);
                    header(ui, &project.name, |ui| {
                        if ui.button("Open").named(&format!("Open {}", project.name)).clicked() {
                            chosen = Some(project);
                        }
                    });
                    ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
                        ui.label(&project.description);
                        let source = format!(
                            "{}, {}. Source: {}",
                            count(project.states(), "state"),
                            count(project.inputs(), "input"),
                            project.source
                        );
                        hint(ui, source);
                    });
                });
            }
        });
    }
    if let Some(project) = chosen {
        scene.act(Action::Leave(Departure::To(Box::new(project.clone()))));
    }
    stays(ui) && chosen.is_none()
}

pub fn formulas(ui: &mut Ui, scene: &Scene, quantity: Quantity) -> Option<Quantity> {
    let certificate = scene.project.settings().certificate;
    let options: Vec<_> =
        certificate.explainer().quantities().iter().map(|quantity| (*quantity, quantity.title())).collect();
    let picked = choice(ui, "Bound", 200.0, &quantity, &options);
    if let Some(known) = scene.live.design() {
        let explanation = known.value.explain(quantity);
        ui.label(explanation.meaning);
        for (line, latex) in explanation.formula.iter().enumerate() {
            formula(ui, ("definition", line), latex, 18.0);
        }
        section(ui, "With this project's numbers", |_| {});
        for (line, latex) in explanation.worked.iter().enumerate() {
            formula(ui, ("worked", line), latex, 18.0);
        }
        complaint(
            ui,
            explanation.worked.is_empty().then_some("this bound has no value here; the certificate says why"),
        );
    }
    hint(ui, certificate.explainer().notation());
    stays(ui).then_some(picked.unwrap_or(quantity))
}

pub fn differences(ui: &mut Ui) -> bool {
    ui.label(
        "The paper's method and its qualitative results hold. A few printed bounds needed correcting, and the \
         verdict rests on the corrected ones.",
    );
    for (subject, reason) in DIFFERENCES {
        section(ui, subject, |_| {});
        ui.label(unbreakable(reason));
    }
    stays(ui)
}

pub fn glossary(ui: &mut Ui, search: &mut String) -> bool {
    first_field(ui, "Search the terms and symbols", search);
    // No keyboard has these letters, so their names find them.
    let greek = [
        ("gamma", "γ"),
        ("sigma", "σ"),
        ("kappa", "κ"),
        ("delta", "δ"),
        ("lambda", "λ"),
        ("rho", "ρ"),
        ("tau", "τ"),
        ("nu", "ν"),
        ("mu", "μ"),
    ];
    let plain = search.trim().to_lowercase();
    let wanted = greek
        .iter()
        .find(|(name, _)| plain.trim_end_matches(['0', '1']) == *name)
        .map_or(plain.as_str(), |(_, letter)| letter);
    // A match in the symbol comes before one in the name, and that before one in the meaning.
    let rank = |entry: &Entry| {
        [&entry.symbol, &entry.name, &entry.terms.join(" "), &entry.meaning]
            .iter()
            .position(|text| text.to_lowercase().contains(wanted))
    };
    let mut found: Vec<_> = GLOSSARY.iter().filter_map(|entry| Some((rank(entry)?, entry))).collect();
    found.sort_by_key(|(rank, _)| *rank);
    // The list is low enough that the dialog around it need not scroll too.
    let height = (ui.content_rect().height() - 250.0).min(460.0);
    egui::ScrollArea::vertical()
        .id_salt("entries")
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink(false)
        .show(ui, |ui| {
            for (_, entry) in found {
                ui.horizontal_top(|ui| {
                    ui.add_sized(
                        [64.0, 18.0],
                        egui::Label::new(RichText::new(&entry.symbol).font(bold(14.0)).color(Tokens::of(ui).accent)),
                    );
                    ui.vertical(|ui| {
                        ui.spacing_mut().item_spacing.y = 1.0;
                        ui.label(&entry.name);
                        hint(ui, &entry.meaning);
                    });
                });
            }
            page_keys(ui);
        });
    stays(ui)
}

pub fn shortcuts(ui: &mut Ui) -> bool {
    let bound: Vec<_> = Command::all()
        .filter_map(|command| Some((command.label(), ui.format_shortcut(&command.shortcut()?))))
        .collect();
    let corners = [egui::Key::Home, egui::Key::End]
        .map(|key| ui.format_shortcut(&egui::KeyboardShortcut::new(egui::Modifiers::COMMAND, key)))
        .join(", ");
    let others = [
        ("The menus", "F10"),
        ("Scroll the page", "Page Up, Page Down"),
        ("Lesson: go to the control to use", "Escape, then Tab"),
        ("Step through: stage", "← →"),
        ("Step through: step", "↑ on, ↓ back"),
        ("Step through: play or pause", "Space"),
        ("Plot: zoom, pan, show all", "+ −, arrows, 0"),
        ("Restore a maximised card", "Escape"),
        ("Matrix: move", "arrows, Tab, Enter"),
        ("Matrix: first or last cell", &corners),
        ("Matrix: select a block", "Shift and arrows"),
    ];
    ui.spacing_mut().item_spacing.y = 3.0;
    for (name, keys) in bound.iter().map(|(name, keys)| (name.as_str(), keys.as_str())).chain(others) {
        fact(ui, name, keys);
    }
    stays(ui)
}

pub fn about(ui: &mut Ui) -> bool {
    ui.label(format!("Version {}. A design studio for LWE-encrypted control.", env!("CARGO_PKG_VERSION")));
    ui.label(
        "The scheme and the method are those of Jungjin Park and Kiminao Kogiso, “Analysis of Dynamic-Key LWE-Based \
         Encrypted Control Systems for Asymptotic Stability and Numerical Safety”. The security estimate follows the \
         lattice estimator of Albrecht, Player and Scott.",
    );
    hint(
        ui,
        "Licensed under MIT or Apache-2.0. Text is set in DejaVu and formulas in the KaTeX fonts, each under \
         its own free licence.",
    );
    // An installed binary has no files beside it, and these notices must go wherever the fonts go.
    let notices = [
        ("The DejaVu notice", include_str!("../../../assets/font-licenses/DejaVu.txt")),
        ("The KaTeX fonts' notice", include_str!("../../../assets/font-licenses/KaTeX.txt")),
    ];
    for (title, text) in notices {
        ui.collapsing(title, |ui| hint(ui, text));
    }
    stays(ui)
}
