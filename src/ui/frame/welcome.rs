//! The welcome: what the studio is for, the ways to begin, and a pendulum that is already running.

use crate::notation::on_one_line;
use crate::project::{EXAMPLES, Project};
use crate::ui::pages::live;
use crate::ui::state::{Scene, memo};
use crate::ui::widgets::theme::{Tokens, bold};
use crate::ui::widgets::*;
use crate::ui::words::{Action, Command, Departure, LESSON_SOURCES, Page, Preference};
use egui::{Align, Button, Id, Layout, RichText, Ui, UiBuilder};

const PURPOSE: &str = "A server can compute your control law on encrypted numbers. With the right parameters it learns \
    neither the plant's signals nor the gain. The studio finds those parameters, and proves that the loop stays stable.";
const PAPER_CAVEAT: &str = "The open project is the paper's example, and the verdicts at the top are its own. It is for \
    teaching: its key is short, and its server can read the gain.";
const MOST_LISTED: usize = 5;

pub fn welcome(ui: &mut Ui, scene: &mut Scene, view: &mut live::View) {
    let area = ui.max_rect();
    let mut board = Board::new(view);
    board.row(Row::at_least(350.0).roomy());
    board.card("the greeting", 1.0, |_, ui, scene| greeting(ui, scene));
    board.card("the pendulum", 1.1, pendulum);
    board.row(Row::at_least(226.0).stretch(0.1));
    board.card("learn", 1.0, |_, ui, scene| learn(ui, scene));
    board.card("bring a plant", 1.0, |_, ui, scene| bring(ui, scene));
    board.card("examples", 1.0, |_, ui, scene| examples(ui, scene));
    board.card("recent", 1.0, |_, ui, scene| recent(ui, scene));
    board.show(ui, scene, area);
}

fn greeting(ui: &mut Ui, scene: &mut Scene) {
    ui.add_space(4.0);
    ui.label(RichText::new("Welcome to Cipherloop").font(bold(22.0)));
    ui.label(PURPOSE);
    if scene.project.encryption == EXAMPLES[0].encryption && scene.project.name == EXAMPLES[0].name {
        hint(ui, PAPER_CAVEAT);
    }
    let (_, picture) = ui.allocate_space(ui.available_size() - egui::vec2(0.0, 36.0));
    three_parties(ui, picture, Traffic::Encrypted);
    ui.horizontal(|ui| {
        let escaped = ui.memory(|memory| memory.allows_interaction(ui.layer_id()))
            && !ui.any_popup_open()
            && ui.input(|input| input.key_pressed(egui::Key::Escape));
        if ui.button("Close the welcome").clicked() || escaped {
            scene.command(Command::Go(scene.preferences.page));
        }
        let mut shown = scene.preferences.welcome;
        if ui.checkbox(&mut shown, "Show it at every start").changed() {
            scene.prefer(Some(Preference::Welcome(shown)));
        }
    });
}

fn pendulum(view: &mut live::View, ui: &mut Ui, scene: &mut Scene) {
    let study = memo(ui, "welcome pendulum", (), |_| Project::pendulum_example().evaluate().ok()).value;
    let frame = match view.play(ui, scene, study) {
        Ok(frame) => frame,
        Err(text) => {
            placeholder(ui, &text);
            return;
        }
    };
    let room = ui.max_rect();
    let (picture, foot) = room.split_top_bottom_at_y(room.bottom() - 30.0);
    view.plant_with_pause(&mut ui.new_child(UiBuilder::new().max_rect(picture)), &frame);
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(foot).layout(Layout::left_to_right(Align::Center)));

    if ui.button("Open it on the Live page").clicked() {
        scene.act(Action::Leave(Departure::To(Box::new(Project::pendulum_example()))));
        scene.command(Command::Go(Page::Live));
    }
    ui.add(egui::Label::new(RichText::new("Encrypted right now, at 128 bits").color(Tokens::of(ui).good)).truncate());
}

fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(2.0);
    ui.label(RichText::new(text).heading());
}

/// A link that is cut short where the card is narrow.
fn item(ui: &mut Ui, text: &str) -> egui::Response {
    let label = RichText::new(on_one_line(text)).color(Tokens::of(ui).accent);
    ui.add(Button::new(label).frame_when_inactive(false).truncate()).named(text)
}

fn learn(ui: &mut Ui, scene: &mut Scene) {
    heading(ui, "New to encrypted control?");
    ui.label(format!(
        "{} short lessons, with no cryptography assumed. You predict, try it, and in the end break a key.",
        LESSON_SOURCES.len()
    ));
    if primary(ui, "Take the first lesson").clicked() {
        scene.command(Command::Lesson(0));
    }
    hint(ui, "The Lessons menu has them all, and F1 opens the glossary.");
}

fn bring(ui: &mut Ui, scene: &mut Scene) {
    heading(ui, "Bring your plant");
    ui.label("Copy it from MATLAB, Python, Julia, LaTeX or a spreadsheet:");
    ui.label(RichText::new("A = [0 1; -9 -0.2]\nB = [0; 1]").monospace().color(Tokens::of(ui).muted));
    let asked = Id::unique("asked for a paste");
    if primary(ui, "Paste a plant").clicked() {
        ui.send_viewport_cmd(egui::ViewportCommand::RequestPaste);
        ui.data_mut(|data| data.insert_temp(asked, ()));
    }
    if ui.input(|input| input.events.iter().any(|event| matches!(event, egui::Event::Paste(_)))) {
        ui.data_mut(|data| data.remove::<()>(asked));
    }
    ui.horizontal(|ui| {
        if link(ui, "Import a file…").clicked() {
            scene.command(Command::Import);
        }
        if link(ui, "Type one in").clicked() {
            scene.command(Command::New);
            scene.command(Command::Go(Page::Plant));
        }
    });
    // An empty clipboard sends no event.
    let is_unanswered = ui.data(|data| data.get_temp::<()>(asked)).is_some();
    if ui.ctx().animate_bool_with_time(asked, is_unanswered, 0.3) == 1.0 {
        complaint(ui, Some("the clipboard holds no text"));
    }
}

fn examples(ui: &mut Ui, scene: &mut Scene) {
    heading(ui, "Open an example");
    ui.spacing_mut().item_spacing.y = 1.0;
    for project in EXAMPLES.iter().skip(1).take(MOST_LISTED) {
        if item(ui, &project.name).on_hover_text(&project.description).clicked() {
            scene.act(Action::Leave(Departure::To(Box::new(project.clone()))));
        }
    }
    if item(ui, &format!("All {} examples…", EXAMPLES.len())).clicked() {
        scene.command(Command::Examples);
    }
}

fn recent(ui: &mut Ui, scene: &mut Scene) {
    heading(ui, "Recent projects");
    if scene.preferences.recent.is_empty() {
        hint(ui, "Projects that you open or save are listed here.");
    }
    ui.spacing_mut().item_spacing.y = 1.0;
    for path in scene.preferences.recent.iter().take(MOST_LISTED) {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        if item(ui, &name).on_hover_text(path.display().to_string()).clicked() {
            scene.act(Action::Leave(Departure::Open(path.clone())));
        }
    }
    if item(ui, "Open a project…").clicked() {
        scene.command(Command::Open);
    }
}
