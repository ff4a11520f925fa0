//! A plot's legend. It lies above the frame, so that it never covers data.

use super::paint::{TINT, paint_marker};
use crate::figure::{ColourBar, Geometry, Layer};
use crate::ui::widgets::curve::{LINE_WIDTH, line_sample};
use crate::ui::widgets::readouts::one_line;
use crate::ui::widgets::theme::{SMALL, Tokens, colour, regular};
use egui::{Align2, Color32, Rect, Sense, Stroke, Ui, vec2};

const LINE_HEIGHT: f32 = 14.0;

/// Gives the name of the series that was clicked. While one is `isolated`, the others fade.
pub fn legend<'a>(ui: &mut Ui, layers: &[&'a Layer], isolated: Option<&str>) -> Option<&'a str> {
    if layers.is_empty() {
        return None;
    }
    let tokens = Tokens::of(ui);
    let has_choice = layers.iter().filter(|layer| layer.is_series()).count() > 1 || isolated.is_some();
    let mut clicked = None;
    let spacing = std::mem::replace(&mut ui.spacing_mut().interact_size.y, LINE_HEIGHT);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(10.0, 1.0);
        for layer in layers {
            if let Geometry::ColourBar(bar) = &layer.geometry {
                colour_bar(ui, &layer.name, bar);
                continue;
            }
            let is_alone = isolated == Some(&layer.name);
            let strength = if isolated.is_some() && layer.is_series() && !is_alone { 0.35 } else { 1.0 };
            let colour = if is_alone { tokens.text } else { tokens.muted.gamma_multiply(strength) };
            let text = one_line(ui, &layer.name, regular(SMALL), colour, 190.0);
            let is_line =
                matches!(layer.geometry, Geometry::Line(_) | Geometry::Vertical(..) | Geometry::Horizontal(..));
            let sample_width = if is_line { 26.0 } else { 12.0 };
            let can_isolate = has_choice && layer.is_series();
            // Not focusable: the plot's menu does the same for the keyboard.
            let sense = if can_isolate { Sense::CLICK } else { Sense::hover() };
            let (rect, response) = ui.allocate_exact_size(vec2(sample_width + 4.0 + text.size().x, LINE_HEIGHT), sense);
            let sample = rect.with_max_x(rect.left() + sample_width);
            paint_sample(ui, sample, layer, tokens.ink(layer.ink).gamma_multiply(strength));
            ui.painter().galley(sample.right_top() + vec2(4.0, 0.0), text, colour);
            if can_isolate {
                let name = format!("Legend: {}", layer.name);
                response.widget_info(|| egui::WidgetInfo::selected(egui::Role::Button, true, is_alone, &name));
                let tip = if is_alone { "Click to show all again" } else { "Click to show this alone" };
                if response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text(tip).clicked() {
                    clicked = Some(layer.name.as_str());
                }
            }
        }
    });
    ui.spacing_mut().interact_size.y = spacing;
    clicked
}

fn paint_sample(ui: &Ui, rect: Rect, layer: &Layer, ink: Color32) {
    let swatch = rect.shrink2(vec2(0.0, 1.0));
    match &layer.geometry {
        Geometry::Marks { marker, .. } => paint_marker(ui.painter(), rect.center(), *marker, ink, 0.9),
        Geometry::Boxes(_) => {
            ui.painter().rect_filled(swatch, 2, ink);
        }
        Geometry::Band(_) | Geometry::Span(..) => {
            ui.painter().rect_filled(swatch, 2, ink.gamma_multiply(2.0 * TINT));
        }
        _ => {
            let stroke = Stroke::new(LINE_WIDTH * layer.weight.max(1.0), ink);
            line_sample(ui.painter(), [rect.left_center(), rect.right_center()], stroke, layer.dash);
        }
    }
}

/// The bar's name, and then the bar with its ticks below it.
fn colour_bar(ui: &mut Ui, name: &str, bar: &ColourBar) {
    const LENGTH: f32 = 120.0;
    /// Room for half of the label at each end.
    const OVERHANG: f32 = 14.0;
    let muted = Tokens::of(ui).muted;
    let text = one_line(ui, name, regular(SMALL), muted, 190.0);
    let size = vec2(text.size().x + LENGTH + 2.0 * OVERHANG, LINE_HEIGHT + 9.0);
    let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
    let strip = Rect::from_min_size(rect.min + vec2(text.size().x + OVERHANG, 1.0), vec2(LENGTH, 8.0));
    ui.painter().galley(rect.min + vec2(0.0, 4.0), text, muted);
    for (index, rgb) in bar.colours.iter().enumerate() {
        // Each reaches to the end, under the next, so that no seam shows.
        let left = strip.left() + LENGTH * index as f32 / bar.colours.len() as f32;
        ui.painter().rect_filled(strip.with_min_x(left), 0, colour(*rgb));
    }
    for tick in &bar.ticks {
        let at = strip.lerp_inside(vec2(tick.fraction as f32, 1.0));
        ui.painter().text(at, Align2::CENTER_TOP, &tick.label, regular(SMALL), muted);
    }
}
