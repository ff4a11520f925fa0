//! A plot's legend. It lies above the frame, so that it never covers data.

use super::paint::{TINT, paint_marker};
use crate::figure::{Geometry, Layer};
use crate::ui::widgets::curve::{LINE_WIDTH, line_sample};
use crate::ui::widgets::readouts::one_line;
use crate::ui::widgets::theme::{SMALL, Tokens, regular};
use egui::{Color32, Rect, Sense, Stroke, Ui, vec2};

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
