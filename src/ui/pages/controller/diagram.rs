//! The loop as it stands, as blocks and wires. A click on a block leads to its inputs.

use super::part::Part;
use crate::control::Action;
use crate::design::Symbols;
use crate::notation::count;
use crate::project::{Field, Observer, Project};
use crate::ui::state::Scene;
use crate::ui::widgets::theme::{RADIUS, SMALL, Tokens, bold, regular};
use crate::ui::widgets::{Named, one_line};
use crate::ui::words::{self, Command, Page};
use egui::{Align2, Color32, Pos2, Rect, Sense, Shape, Stroke, StrokeKind, Ui, pos2, vec2};

pub const HEIGHT: f32 = 102.0;
const BLOCK_TOP: f32 = 20.0;
const BLOCK_HEIGHT: f32 = 40.0;
/// Between two blocks inside the server.
const INNER_GAP: f32 = 5.0;

/// What gives way in a narrow card, so that the blocks keep their names.
struct Spacing {
    wire: f32,
    right_margin: f32,
    /// The relative width of a control law that has the server to itself.
    lone_law: f32,
    server_caption: &'static str,
    memory_remark: &'static str,
}

impl Spacing {
    fn for_width(width: f32) -> Self {
        if width < 520.0 {
            return Self { wire: 16.0, right_margin: 0.0, lone_law: 1.25, server_caption: "Server", memory_remark: "" };
        }
        Self {
            wire: 26.0,
            right_margin: 14.0,
            lone_law: 1.8,
            server_caption: "Server: ciphertexts only",
            memory_remark: ", kept for a step",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Leads {
    Part(Part),
    Page(Page),
    Input(Field),
}

struct Block {
    title: &'static str,
    detail: String,
    leads: Leads,
    /// A part that could be added is drawn as an outline.
    is_present: bool,
    /// Relative to the others.
    width: f32,
}

impl Block {
    fn new(title: &'static str, detail: impl Into<String>, leads: Leads, width: f32) -> Self {
        Self { title, detail: detail.into(), leads, is_present: true, width }
    }

    fn optional(title: &'static str, detail: Option<&str>, part: Part) -> Self {
        let block = Self::new(title, detail.unwrap_or("add…"), Leads::Part(part), 1.05);
        Self { is_present: detail.is_some(), ..block }
    }
}

fn set_point(project: &Project) -> Block {
    let detail = project.tracking.as_ref().map(|tracking| match tracking.action {
        Some(Action::Feedforward) => "feedforward",
        Some(Action::Integral) => "integral",
        None => "by the error",
    });
    Block::optional("Set point", detail, Part::SetPoint)
}

fn server_blocks(project: &Project, spacing: &Spacing) -> Vec<Block> {
    let mut blocks = Vec::new();
    if project.controller.is_state_feedback() {
        let detail = project.observer.as_ref().map(|observer| match observer {
            Observer::Kalman { .. } => "Kalman",
            Observer::Poles(_) | Observer::ContinuousPoles(_) => "placed poles",
            Observer::Gain(_) => "given gain",
        });
        blocks.push(Block::optional("Observer", detail, Part::Observer));
    }
    let width = if blocks.is_empty() { spacing.lone_law } else { 1.25 };
    blocks.push(Block::new("Control law", project.controller.name(), Leads::Part(Part::Controller), width));
    blocks
}

/// Hands out the places of blocks from left to right.
struct Line {
    left: f32,
    top: f32,
    unit: f32,
}

impl Line {
    fn place(&mut self, block: &Block, gap_after: f32) -> Rect {
        let rect = Rect::from_min_size(pos2(self.left, self.top), vec2(self.unit * block.width, BLOCK_HEIGHT));
        self.left = rect.right() + gap_after;
        rect
    }
}

pub fn show(ui: &mut Ui, scene: &mut Scene, part: &mut Part) {
    let project = scene.project;
    let tokens = Tokens::of(ui);
    let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
    let spacing = Spacing::for_width(area.width());
    let reference = set_point(project);
    let sensor = Block::new("Sensor", "encrypts", Leads::Page(Page::Encryption), 0.9);
    let server = server_blocks(project, &spacing);
    let actuator = match project.limits() {
        [] => Block::new("Actuator", "decrypts", Leads::Page(Page::Bounds), 0.95),
        _ => Block::new("Actuator", "has limits", Leads::Input(Field::Limits), 0.95),
    };
    let detail = match project.plant.delay {
        0 => count(project.states(), "state"),
        delay => format!("{} late", count(delay, "step")),
    };
    let plant = Block::new("Plant", detail, Leads::Page(Page::Plant), 0.95);

    let widths = [&reference, &sensor, &actuator, &plant].into_iter().chain(&server).map(|block| block.width);
    let gaps = 4.0 * spacing.wire + spacing.right_margin + (server.len() + 1) as f32 * INNER_GAP;
    let unit = ((area.width() - gaps) / widths.sum::<f32>()).clamp(10.0, 130.0);
    let mut line = Line { left: area.left(), top: area.top() + BLOCK_TOP, unit };
    let reference_at = line.place(&reference, spacing.wire);
    let sensor_at = line.place(&sensor, spacing.wire + INNER_GAP);
    let server_at: Vec<Rect> = server.iter().map(|block| line.place(block, INNER_GAP)).collect();
    line.left += spacing.wire;
    let actuator_at = line.place(&actuator, spacing.wire);
    let plant_at = line.place(&plant, 0.0);

    let zone = server_at.iter().fold(server_at[0], |zone, rect| zone.union(*rect)).expand(INNER_GAP);
    let zone = zone.with_min_y(area.top());
    ui.painter().rect(zone, RADIUS, tokens.tint(tokens.good), Stroke::new(1.0, tokens.good), StrokeKind::Inside);
    let caption = one_line(ui, spacing.server_caption, regular(SMALL), tokens.good, zone.width() - 6.0);
    ui.painter().galley(pos2(zone.center().x - caption.size().x / 2.0, zone.top() + 3.0), caption, tokens.good);

    let level = sensor_at.center().y;
    let across = |from: Rect, to: Rect| [pos2(from.right(), level), pos2(to.left(), level)];
    let Symbols { signal: sent, result: received, .. } = project.default_certificate().symbols();
    if reference.is_present {
        wire(ui, &across(reference_at, sensor_at), "r", tokens.muted);
    }
    wire(ui, &across(sensor_at, zone), sent, tokens.good);
    wire(ui, &across(zone, actuator_at), received, tokens.good);
    wire(ui, &across(actuator_at, plant_at), "u", tokens.muted);
    if project.simulation.load.iter().any(|terms| !terms.is_empty()) {
        let top = pos2(plant_at.center().x, area.top() + 2.0);
        wire(ui, &[top, plant_at.center_top()], "", tokens.muted);
        ui.painter().text(top + vec2(6.0, 0.0), Align2::LEFT_TOP, "load", regular(SMALL), tokens.muted);
    }
    let back = |from: Pos2, to: Pos2, depth: f32| [from, pos2(from.x, from.y + depth), pos2(to.x, from.y + depth), to];
    let measured = if project.measures_outputs() { "outputs y" } else { "state x" };
    wire(
        ui,
        &back(plant_at.center_bottom(), sensor_at.center_bottom() - vec2(10.0, 0.0), 40.0),
        measured,
        tokens.muted,
    );
    let memory = scene.live.controller().map_or(0, |known| known.value.feedback.wiring.memory.len());
    if memory > 0 {
        let path = back(actuator_at.center_bottom(), sensor_at.center_bottom() + vec2(10.0, 0.0), 23.0);
        wire(ui, &path, &format!("memory z: {}{}", count(memory, "number"), spacing.memory_remark), tokens.muted);
    }

    let mut blocks = vec![(&reference, reference_at), (&sensor, sensor_at)];
    blocks.extend(server.iter().zip(server_at));
    blocks.extend([(&actuator, actuator_at), (&plant, plant_at)]);
    for (block, rect) in blocks {
        if draw_block(ui, block, rect, block.leads == Leads::Part(*part)) {
            match block.leads {
                Leads::Part(picked) => *part = picked,
                Leads::Input(field) => scene.act(words::Action::Reveal(field)),
                Leads::Page(page) => scene.command(Command::Go(page)),
            }
        }
    }
}

/// A path that ends in an arrow, named above its middle stretch.
fn wire(ui: &Ui, path: &[Pos2], name: &str, colour: Color32) {
    let [.., before, tip] = *path else { return };
    let along = (tip - before).normalized();
    let barb = |side: f32| tip - along * 6.0 + along.rot90() * 3.5 * side;
    ui.painter().line(path.to_vec(), Stroke::new(1.2, colour));
    ui.painter().add(Shape::convex_polygon(vec![tip, barb(1.0), barb(-1.0)], colour, Stroke::NONE));
    let middle = path[path.len() / 2 - 1].lerp(path[path.len() / 2], 0.5);
    ui.painter().text(middle - vec2(1.0, 1.0), Align2::CENTER_BOTTOM, name, regular(SMALL), colour);
}

/// Says whether it was clicked.
fn draw_block(ui: &Ui, block: &Block, rect: Rect, is_in_hand: bool) -> bool {
    let tokens = Tokens::of(ui);
    let name = format!("Block: {}", block.title);
    let response = ui.interact(rect, ui.scope_id().with(block.title), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &name));
    let response = response.pointable(&name).on_hover_cursor(egui::CursorIcon::PointingHand);
    let outline = if is_in_hand { Stroke::new(2.0, tokens.accent) } else { Stroke::new(1.0, tokens.muted) };
    let fill = if response.hovered() { tokens.hover } else { tokens.card };
    if block.is_present || is_in_hand {
        ui.painter().rect(rect, RADIUS, fill, outline, StrokeKind::Inside);
    } else {
        let corners = [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom(), rect.left_top()];
        ui.painter().rect_filled(rect, 0, fill);
        ui.painter().extend(Shape::dashed_line(&corners, outline, 3.0, 3.0));
    }
    if response.has_focus() {
        ui.painter().rect_stroke(rect.expand(2.0), RADIUS, Stroke::new(1.5, tokens.text), StrokeKind::Outside);
    }
    let (title_colour, detail_colour) =
        if block.is_present { (tokens.text, tokens.muted) } else { (tokens.muted, tokens.accent) };
    for (text, font, colour, down) in
        [(block.title, bold(SMALL), title_colour, 6.0), (&block.detail, regular(SMALL), detail_colour, 21.0)]
    {
        let line = one_line(ui, text, font, colour, rect.width() - 4.0);
        ui.painter().galley(pos2(rect.center().x - line.size().x / 2.0, rect.top() + down), line, colour);
    }
    response.on_hover_text(format!("{}: {}", block.title, block.detail)).clicked()
}
