//! The loop as a diagram of its eight stages.

use crate::design::Design;
use crate::figure::stage::StepStage;
use crate::lwe::KeyMode;
use crate::ui::widgets::theme::{RADIUS, SMALL, Tokens, bold, regular};
use crate::ui::widgets::{Named, one_line};
use egui::{Align2, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2};

const ARROW: f32 = 16.0;
const PADDING: f32 = 8.0;

/// Room under the parties for the memory's way back.
const RETURN: f32 = 16.0;

fn return_room(design: &Design) -> f32 {
    if design.feedback.wiring.memory.is_empty() { 0.0 } else { RETURN }
}

/// The least height of its card.
pub fn height(design: &Design) -> f32 {
    132.0 + return_room(design)
}

/// Gives the stage that was clicked.
pub fn diagram(ui: &mut Ui, current: StepStage, design: &Design, mode: Option<KeyMode>) -> Option<StepStage> {
    let tokens = Tokens::of(ui);
    let whole = ui.max_rect();
    let (parties, last) = whole.split_top_bottom_at_y(whole.bottom() - 0.27 * (whole.height() - return_room(design)));
    let parties = parties.with_max_y(parties.bottom() - 6.0 - return_room(design));
    let groups = [
        ("SENSOR · holds the key", 0..3, 1.0),
        ("SERVER · no key", 3..4, 1.45),
        ("ACTUATOR · holds the key", 4..7, 1.0),
    ];
    let unit = (whole.width() - 6.0 * ARROW - 6.0 * PADDING) / 7.45;
    let mut left = whole.left();
    let mut clicked = None;
    for (name, stages, stretch) in groups {
        let width = stages.len() as f32 * (unit * stretch + ARROW) - ARROW + 2.0 * PADDING;
        let group = Rect::from_min_size(pos2(left, parties.top()), vec2(width, parties.height()));
        ui.painter().rect_filled(group, RADIUS, tokens.page);
        ui.painter().text(group.min + vec2(PADDING, 5.0), Align2::LEFT_TOP, name, regular(SMALL - 0.5), tokens.muted);
        for (place, index) in stages.clone().enumerate() {
            let stage = StepStage::ALL[index];
            let corner = group.min + vec2(PADDING + place as f32 * (unit + ARROW), 22.0);
            let rect = Rect::from_min_size(corner, vec2(unit * stretch, group.height() - 22.0 - 7.0));
            clicked = clicked.or(stage_box(ui, rect, stage, current, [&stage.title(), &stage.product(design)]));
            let gap = if index + 1 == stages.end { PADDING } else { 0.0 };
            if index < 6 {
                ui.painter().text(
                    rect.right_center() + vec2(gap + ARROW / 2.0, 0.0),
                    Align2::CENTER_CENTER,
                    "→",
                    regular(13.0),
                    tokens.muted,
                );
            }
        }
        left = group.right() + ARROW;
    }
    if return_room(design) > 0.0 {
        let inset = PADDING + unit / 2.0;
        memory_arrow(ui, whole.right() - inset, whole.left() + inset, parties.bottom());
    }
    let detail = match mode {
        Some(KeyMode::Static) => "a static key stays as it is".to_owned(),
        Some(KeyMode::Update) => {
            format!("{}, and the server updates the top row of C", StepStage::Shift.product(design))
        }
        _ => format!("{}, and the server adds s(k) to S", StepStage::Shift.product(design)),
    };
    let rect = last.shrink2(vec2(((last.width() - 720.0) / 2.0).max(0.0), 0.0));
    clicked.or(stage_box(
        ui,
        rect,
        StepStage::Shift,
        current,
        [&format!("{}:  {detail}", StepStage::Shift.title()), ""],
    ))
}

/// From the last stage back to the first, under the parties.
fn memory_arrow(ui: &Ui, from: f32, to: f32, bottom: f32) {
    let tokens = Tokens::of(ui);
    let stroke = Stroke::new(1.5, tokens.accent);
    let tip = pos2(to, bottom - 6.0);
    let level = bottom + RETURN / 2.0 + 3.0;
    ui.painter().line(vec![pos2(from, tip.y), pos2(from, level), pos2(to, level), tip], stroke);
    ui.painter().line(vec![tip + vec2(-4.0, 6.0), tip, tip + vec2(4.0, 6.0)], stroke);
    let words = "the memory z(k+1) stays on the plant side, and joins v in the next step";
    let galley = one_line(ui, words, regular(SMALL), tokens.accent, from - to - 24.0);
    let label = Rect::from_center_size(pos2(from.midpoint(to), level), galley.size());
    ui.painter().rect_filled(label.expand2(vec2(6.0, 0.0)), 0, tokens.card);
    ui.painter().galley(label.min, galley, tokens.accent);
}

fn stage_box(
    ui: &mut Ui,
    rect: Rect,
    stage: StepStage,
    current: StepStage,
    [title, detail]: [&str; 2],
) -> Option<StepStage> {
    let tokens = Tokens::of(ui);
    let response = ui.interact(rect, ui.scope_id().with(stage as usize), Sense::click());
    let selected = stage == current;
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, selected, stage.title()));
    let edge =
        if response.hovered() || response.has_focus() { Stroke::new(1.5, tokens.text) } else { tokens.outline() };
    ui.painter().rect(rect, RADIUS, if selected { tokens.accent } else { tokens.card }, edge, StrokeKind::Inside);
    let (strong, weak) = if selected { (tokens.card, tokens.card) } else { (tokens.text, tokens.muted) };
    let size = if rect.width() < 100.0 { 11.0 } else { 13.0 };
    let lines = if detail.is_empty() {
        vec![(title, regular(12.5), strong, 0.0)]
    } else {
        vec![(title, bold(size), strong, -9.0), (detail, regular(size - 1.0), weak, 10.0)]
    };
    for (text, font, colour, offset) in lines {
        let galley = one_line(ui, text, font, colour, rect.width() - 4.0);
        ui.painter().galley(rect.center() + vec2(0.0, offset) - galley.size() / 2.0, galley, colour);
    }
    response.named(&stage.title()).on_hover_cursor(egui::CursorIcon::PointingHand).clicked().then_some(stage)
}
