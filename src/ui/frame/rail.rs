//! The list of pages, each with its status.

use crate::control::is_inside_circle;
use crate::design::Reliability;
use crate::notation::{count, power_of_two, radius};
use crate::project::{Comparison, Source, Verdict};
use crate::ui::pages::Views;
use crate::ui::state::{RunStatus, Scene};
use crate::ui::widgets::theme::{BODY, GAP, RADIUS, SMALL, Tokens, bold, regular};
use crate::ui::widgets::{Named, one_line};
use crate::ui::words::{Command, Page};
use egui::{Align2, Color32, Frame, Margin, Panel, Role, Sense, Stroke, Ui, WidgetInfo, vec2};

/// A page's line on the rail, and whether all is well there.
fn status(page: Page, scene: &Scene, views: &Views) -> (String, Option<bool>) {
    let project = scene.project;
    let live = scene.live;
    if live.problems().iter().any(|problem| Page::holding(problem.field) == page) {
        return ("needs fixing".to_owned(), Some(false));
    }
    let design = live.design().filter(|design| design.fresh || live.problems().is_empty()).map(|design| design.value);
    match (page, design) {
        (Page::Plant, _) => {
            (format!("{}, {}", count(project.states(), "state"), count(project.inputs(), "input")), Some(true))
        }
        (Page::Controller, Some(design)) => {
            let rho = design.feedback.radius();
            let weaknesses = live.robustness().map(|robustness| robustness.weaknesses(project));
            match weaknesses.as_deref() {
                _ if !is_inside_circle(rho) => (format!("ρ = {}", radius(rho)), Some(false)),
                Some([first, ..]) => (format!("fragile: {}", first.figure), Some(false)),
                known => (format!("ρ = {}", radius(rho)), known.map(|_| true)),
            }
        }
        (Page::Encryption, design) => match live.stopwatch.deadline().filter(|deadline| !deadline.is_met()) {
            Some(missed) => {
                let caveat = if missed.source == Source::Estimated { " (est.)" } else { "" };
                (format!("too slow: {}{caveat}", missed.percentage()), Some(false))
            }
            None => {
                let sizes = format!("n = {}, q = {}", project.encryption.n, power_of_two(project.encryption.log2_q));
                (sizes, design.map(|design| Verdict::security(project, &design).passes))
            }
        },
        (Page::Bounds, Some(design)) => match design.reliability() {
            Reliability::Reliable => match live.accuracy(&project.exported_run().name) {
                Some(accuracy) if design.covers_disturbances() && !accuracy.value.is_close() => {
                    ("large error".to_owned(), Some(false))
                }
                _ => ("certified".to_owned(), Some(true)),
            },
            Reliability::NotReliable => ("not reliable".to_owned(), Some(false)),
            Reliability::Unknown => ("unknown".to_owned(), Some(false)),
        },
        (Page::Simulation, Some(_)) if let Some(rig) = live.rig_verdict().filter(|rig| !rig.passes) => {
            (rig.short_headline.to_lowercase(), Some(false))
        }
        (Page::Simulation, _) => match live.run_status() {
            RunStatus::Done => (
                format!("{}, {}", count(project.runs.len(), "run"), count(project.simulation.steps, "step")),
                live.runs().map(|(runs, _)| Comparison::certifies_any(&runs.value)),
            ),
            RunStatus::Running { fraction, .. } => (format!("running, {:.0}%", 100.0 * fraction), None),
            RunStatus::Waiting(_) => ("ready to start".to_owned(), None),
            RunStatus::Refused(_) => ("too large to run".to_owned(), Some(false)),
            RunStatus::Blocked => ("waiting".to_owned(), None),
        },
        (Page::Live, _) => ("see it move".to_owned(), None),
        (Page::Stepper, _) => (format!("k = {}", views.stepper.step), None),
        (Page::Deploy, _) if views.deploy.is_running() => ("running".to_owned(), None),
        (Page::Deploy, _) => ("two programs".to_owned(), None),
        (Page::Export, _) => ("figures, report".to_owned(), None),
        _ => ("waiting".to_owned(), None),
    }
}

/// `shown` is the page in front, if one is.
pub fn rail(ui: &mut Ui, scene: &mut Scene, views: &Views, shown: Option<Page>) {
    let tokens = Tokens::of(ui);
    let roomy = ui.available_width() > 1150.0;
    let frame = Frame::new().fill(tokens.card).inner_margin(Margin::symmetric(7, GAP as i8));
    Panel::left("rail").frame(frame).resizable(false).exact_size(if roomy { 176.0 } else { 136.0 }).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        for page in Page::ALL {
            let selected = shown == Some(page);
            let (line, is_well) = status(page, scene, views);
            let (rect, response) =
                ui.allocate_exact_size(vec2(ui.available_width(), if roomy { 50.0 } else { 36.0 }), Sense::click());
            response.widget_info(|| WidgetInfo::selected(Role::Tab, true, selected, page.name()));
            let fill = if selected {
                tokens.tint(tokens.accent)
            } else if response.hovered() {
                tokens.field
            } else {
                Color32::TRANSPARENT
            };
            let ring = if response.has_focus() { Stroke::new(1.5, tokens.accent) } else { Stroke::NONE };
            ui.painter().rect(rect, RADIUS, fill, ring, egui::StrokeKind::Inside);
            let (font, colour) =
                if selected { (bold(BODY), tokens.accent) } else { (regular(BODY + 0.5), tokens.text) };
            let indent = if roomy { 12.0 } else { 7.0 };
            let top = if roomy { 16.0 } else { 18.0 };
            ui.painter().text(rect.left_top() + vec2(indent, top), Align2::LEFT_CENTER, page.name(), font, colour);
            if roomy {
                let line = one_line(ui, &line, regular(SMALL), tokens.muted, rect.width() - 14.0);
                ui.painter().galley(rect.left_top() + vec2(indent, 28.0), line, tokens.muted);
            }
            if let Some(is_well) = is_well {
                let (sign, colour) = tokens.mark(is_well);
                ui.painter().text(
                    rect.right_top() + vec2(3.0 - indent, top),
                    Align2::RIGHT_CENTER,
                    sign,
                    regular(BODY + 1.0),
                    colour,
                );
            }
            let response = response.named(page.name());
            if response.clicked() {
                // The next Tab then enters the page.
                response.surrender_focus();
                scene.command(Command::Go(page));
            }
        }
    });
}
