//! What surrounds the page: the menus, the verdicts, the rail and the notices.

use crate::control::is_inside_circle;
use crate::design::Verdict;
use crate::notation::{count, power_of_two, radius, sentence};
use crate::project::Comparison;
use crate::ui::pages::Views;
use crate::ui::state::{MenuState, RunStatus, Scene};
use crate::ui::widgets::theme::{BODY, GAP, RADIUS, SMALL, Tokens, bold, regular};
use crate::ui::widgets::{Named, link, primary};
use crate::ui::words::{Action, Command, Departure, Notice, Page};
use egui::{
    Align, Align2, Button, Color32, Frame, Layout, Margin, Panel, RichText, Role, Sense, Stroke, Ui, WidgetInfo, vec2,
};

const NOTICE_SECONDS: f64 = 4.0;

pub fn top_bar(ui: &mut Ui, scene: &mut Scene, state: &MenuState) {
    let frame = Frame::new().fill(Tokens::of(ui).card).inner_margin(Margin::symmetric(GAP as i8, 9));
    Panel::top("top bar").frame(frame).exact_size(50.0).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 31.0;
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 8.0;
            ui.spacing_mut().item_spacing.x = 0.0;
            for (title, groups) in Command::menus() {
                let button = ui.menu_button(title, |ui| menu(ui, scene, state, groups)).response;
                if ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::F10)) {
                    button.request_focus();
                }
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().button_padding.x = 12.0;
                ui.spacing_mut().item_spacing.x = 8.0;
                verdicts(ui, scene);
                let name = format!(
                    "{}{}",
                    scene.project.name.replace(char::is_control, " "),
                    if state.document.is_unsaved() { " •" } else { "" }
                );
                ui.centered_and_justified(|ui| {
                    ui.add(egui::Label::new(RichText::new(name).font(bold(BODY + 0.5))).truncate())
                });
            });
        });
    });
}

fn menu(ui: &mut Ui, scene: &mut Scene, state: &MenuState, groups: Vec<Vec<Command>>) {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    ui.spacing_mut().button_padding.x = 8.0;
    for (index, group) in groups.into_iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for command in group {
            let is_on =
                command == Command::Theme(scene.preferences.theme) || (command == Command::Present && scene.presenting);
            let keys = if is_on {
                "✓".to_owned()
            } else {
                command.shortcut().map(|keys| ui.format_shortcut(&keys)).unwrap_or_default()
            };
            let item =
                ui.add_enabled(state.offers(command, scene), Button::new(state.label(command)).shortcut_text(keys));
            if command
                .tooltip()
                .into_iter()
                .fold(item.named(&state.label(command)), egui::Response::on_hover_text)
                .clicked()
            {
                scene.command(command);
            }
            if command == Command::Open && !scene.preferences.recent.is_empty() {
                ui.menu_button("Open recent", |ui| {
                    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                    for path in &scene.preferences.recent {
                        if ui.button(path.display().to_string()).clicked() {
                            scene.act(Action::Leave(Departure::Open(path.clone())));
                        }
                    }
                });
            }
        }
    }
}

/// The two verdicts, from right to left. A click on one leads to its cause.
fn verdicts(ui: &mut Ui, scene: &mut Scene) {
    let tokens = Tokens::of(ui);
    let roomy = ui.available_width() > 800.0;
    if !scene.presenting
        && primary(ui, if roomy { "Find secure parameters…" } else { "Secure…" })
            .named(&Command::Tune.label())
            .clicked()
    {
        scene.command(Command::Tune);
    }
    let pill = |ui: &mut Ui, good: bool, text: &str, fresh: bool| {
        let colour = if !fresh {
            tokens.muted
        } else if good {
            tokens.good
        } else {
            tokens.bad
        };
        let text = RichText::new(format!("{} {text}", if good { "✓" } else { "⚠" })).color(colour);
        ui.add(Button::new(text).fill(tokens.tint(colour)).stroke(Stroke::NONE).corner_radius(RADIUS))
    };
    let problem = scene.live.problems().first();
    // A result that is one frame old would only flicker if it were greyed at once.
    let current =
        ui.ctx().animate_bool_with_time(ui.scope_id().with("evaluated"), scene.live.is_evaluated(), 0.2) > 0.5;
    let design = scene.live.design().filter(|design| design.fresh || problem.is_none());
    if let Some(design) = design.as_ref().map(|known| &known.value) {
        let headline = design.security.headline(design.scheme.n);
        let short = headline.split(':').next().filter(|_| !roomy).unwrap_or(&headline);
        if pill(ui, design.security.is_strong(), short, current).on_hover_text(design.security.detail()).clicked() {
            scene.command(Command::Go(Page::Encryption));
        }
    }
    if let Some(problem) = problem {
        let page = Page::holding(problem.field);
        if pill(ui, false, &format!("Input to mend · {}", page.name()), current)
            .on_hover_text(sentence(&problem.message))
            .clicked()
        {
            scene.command(Command::Go(page));
        }
    } else if let Some(design) = design.map(|known| known.value) {
        let reliable = design.verdict() == Verdict::Reliable;
        let tip = if reliable {
            design.assumptions()
        } else {
            "Click to see which condition fails, and what would mend it".to_owned()
        };
        if pill(ui, reliable, &design.headline(), current).on_hover_text(tip).clicked() {
            scene.command(Command::Go(if !reliable && design.feedback.radius() >= 1.0 {
                Page::Controller
            } else {
                Page::Bounds
            }));
        }
    }
}

/// A page's line on the rail, and whether all is well there.
fn status(page: Page, scene: &Scene, views: &Views) -> (String, Option<bool>) {
    let project = scene.project;
    let live = scene.live;
    if live.problems().iter().any(|problem| Page::holding(problem.field) == page) {
        return ("needs mending".to_owned(), Some(false));
    }
    let design = live.design().filter(|design| design.fresh || live.problems().is_empty()).map(|design| design.value);
    match (page, design) {
        (Page::Plant, _) => {
            (format!("{}, {}", count(project.states(), "state"), count(project.inputs(), "input")), Some(true))
        }
        (Page::Controller, Some(design)) => {
            (format!("ρ = {}", radius(design.feedback.radius())), Some(is_inside_circle(design.feedback.radius())))
        }
        (Page::Encryption, design) => {
            let sizes = format!("n = {}, q = {}", project.encryption.n, power_of_two(project.encryption.log2_q));
            (sizes, design.map(|design| design.security.is_strong()))
        }
        (Page::Bounds, Some(design)) => match design.verdict() {
            Verdict::Reliable => ("window open".to_owned(), Some(true)),
            Verdict::NotReliable => ("not reliable".to_owned(), Some(false)),
            Verdict::Unknown => ("unknown".to_owned(), Some(false)),
        },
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
        (Page::Stepper, _) => (format!("k = {}", views.stepper.step), None),
        (Page::Deploy, _) if views.deploy.is_running() => ("running".to_owned(), None),
        (Page::Deploy, _) => ("two programs".to_owned(), None),
        (Page::Export, _) => ("figures, report".to_owned(), None),
        _ => ("waiting".to_owned(), None),
    }
}

pub fn rail(ui: &mut Ui, scene: &mut Scene, views: &Views) {
    let tokens = Tokens::of(ui);
    let roomy = ui.available_width() > 1150.0;
    let frame = Frame::new().fill(tokens.card).inner_margin(Margin::symmetric(7, GAP as i8));
    Panel::left("rail").frame(frame).resizable(false).exact_size(if roomy { 176.0 } else { 136.0 }).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        for page in Page::ALL {
            let selected = scene.preferences.page == page;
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
                let line = crate::ui::widgets::one_line(ui, &line, regular(SMALL), tokens.muted, rect.width() - 14.0);
                ui.painter().galley(rect.left_top() + vec2(indent, 28.0), line, tokens.muted);
            }
            if let Some(is_well) = is_well {
                let (sign, colour) = if is_well { ("✓", tokens.good) } else { ("⚠", tokens.bad) };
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

/// Shows a notice at the foot of the window, and says whether it stays.
pub fn notice(ui: &Ui, notice: &Notice, since: f64) -> bool {
    let tokens = Tokens::of(ui);
    let age = ui.time() - since;
    let (text, colour, mut stays) = match notice {
        Notice::Done(text) => (text, tokens.good, age < NOTICE_SECONDS),
        Notice::Failed(text) => (text, tokens.bad, true),
    };
    let area = egui::Area::new(egui::Id::unique("notice"))
        .order(egui::Order::Tooltip)
        .anchor(Align2::CENTER_BOTTOM, [0.0, -2.0 * GAP]);
    area.accessible_name("Notice").show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).stroke(Stroke::new(1.5, colour)).inner_margin(GAP).show(ui, |ui| {
            let galley = ui.painter().layout(text.clone(), regular(BODY), tokens.text, 640.0);
            ui.label(galley);
            match notice {
                Notice::Failed(_) => {
                    stays = !link(ui, "Dismiss").clicked() && !ui.input(|input| input.key_pressed(egui::Key::Escape))
                }
                Notice::Done(_) => ui.request_repaint_after_secs((NOTICE_SECONDS - age).max(0.0) as f32),
            }
        });
    });
    stays
}
