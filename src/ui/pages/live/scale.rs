//! γ₁ on a ruler, to drag out of its window on either side.

use super::Frame;
use crate::design::{Place, Ruler};
use crate::sim::Steering;
use crate::ui::widgets::theme::{BODY, SMALL, Tokens, bold, regular};
use crate::ui::widgets::*;
use egui::{Align2, Color32, Rect, Slider, Stroke, Ui, pos2, vec2};

pub const HEIGHT: f32 = 100.0;
const NAME: &str = "The state scale γ₁";
const HANDLE_HEIGHT: f32 = 28.0;
/// It leaves room for the ring that a lesson draws around the ruler.
const CAPTION_GAP: f32 = 11.0;

/// What is written under the parts of the ruler that lie outside the window.
#[derive(Clone, Copy)]
pub enum Captions {
    Consequences,
    /// For a learner who is about to predict the consequences.
    NamesOnly,
}

pub fn scale_card(ui: &mut Ui, frame: &Frame, steering: &mut Steering, captions: Captions) {
    let setup = &frame.showing.exhibit.staging.setup;
    header(ui, NAME, |ui| {
        if steering.level.is_some() && link(ui, "Put it back").clicked() {
            steering.level = None;
        }
        hint(ui, "Drag it out of the window, and watch the plant");
    });
    let Some(ruler) = Ruler::of(&setup.bounds) else {
        hint(ui, "This design has no window for γ₁. The Gain bounds page says why.");
        return;
    };
    let mut place = ruler.place_of(steering.level.unwrap_or(setup.law.level.max(f64::MIN_POSITIVE)));
    let rect = Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), HANDLE_HEIGHT));
    // A slider keeps its handle inside, so the ruler is that much shorter.
    band(ui, rect.shrink2(vec2(HANDLE_HEIGHT / 2.5, 5.0)), ruler, Ruler::part_at(place), captions);

    let tokens = Tokens::of(ui);
    let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(rect));
    ui.spacing_mut().slider_width = rect.width();
    ui.spacing_mut().slider_rail_height = 0.0;
    ui.spacing_mut().interact_size.y = HANDLE_HEIGHT;
    let widgets = &mut ui.visuals_mut().widgets;
    for (look, width) in [(&mut widgets.inactive, 3.0), (&mut widgets.hovered, 4.0), (&mut widgets.active, 5.0)] {
        look.bg_fill = tokens.card;
        look.fg_stroke = Stroke::new(width, tokens.accent);
    }
    let slider =
        Slider::new(&mut place, 0.0..=1.0).show_value(false).step_by(0.02).clamping(egui::SliderClamping::Edits);
    if ui.add(slider.handle_shape(egui::style::HandleShape::Circle)).named("Drag γ₁").changed() {
        steering.level = Some(ruler.level_at(place));
    }
}

fn band(ui: &Ui, rect: Rect, ruler: Ruler, present: Place, captions: Captions) {
    let tokens = Tokens::of(ui);
    let [floor, ceiling] = Ruler::EDGES;
    let inside = if ruler.is_open {
        ("Certified: stable, no overflow", tokens.good)
    } else {
        ("Not certified: no value is safe", tokens.bad)
    };
    let (below, above) = match captions {
        Captions::Consequences => ("Too small: noise takes over", "Too large: overflow"),
        Captions::NamesOnly => ("Below the floor", "Above the ceiling"),
    };
    let parts: [(Place, [f64; 2], (&str, Color32)); 3] = [
        (Place::Below, [0.0, floor], (below, tokens.bad)),
        (Place::Inside, [floor, ceiling], inside),
        (Place::Above, [ceiling, 1.0], (above, tokens.bad)),
    ];
    let across = |place: f64| rect.left() + place as f32 * rect.width();
    for (part, [from, to], (text, colour)) in parts {
        let span = Rect::from_x_y_ranges(across(from)..=across(to), rect.y_range());
        ui.painter().rect_filled(span, 0, tokens.card.lerp_to_gamma(colour, 0.22));
        let font = if part == present { bold(BODY - 0.5) } else { regular(BODY - 0.5) };
        let galley = one_line(ui, text, font, colour, span.width() - 20.0);
        ui.painter().galley(pos2(span.center().x - galley.size().x / 2.0, rect.bottom() + CAPTION_GAP), galley, colour);
    }
    let names = if ruler.is_open { ["h₁", "h₂"] } else { ["", ""] };
    for (edge, name) in Ruler::EDGES.into_iter().zip(names) {
        ui.painter().text(
            pos2(across(edge), rect.bottom() + CAPTION_GAP),
            Align2::CENTER_TOP,
            name,
            regular(SMALL + 1.0),
            tokens.muted,
        );
    }
}
