//! A pole on a cart.

use super::canvas::Canvas;
use crate::figure::Ink;
use egui::{Align2, Color32, Pos2, Rect, Stroke, Vec2, pos2, vec2};
use std::f64::consts::FRAC_PI_2;

const CART: Vec2 = vec2(104.0, 34.0);

struct Colours {
    cart: Color32,
    frame: Color32,
    bob: Color32,
}

pub fn draw(canvas: &mut Canvas) {
    let Canvas { rect, tokens, exhibit, moment, .. } = *canvas;
    let ground = rect.bottom() - 26.0;
    let size = ((rect.height() - 26.0) / 315.0).clamp(0.4, 1.5);
    // At either end of its scale, the cart is still whole.
    let margin = (CART.x / 2.0 * size).max(46.0);
    let scale = canvas.scale(0, pos2(rect.left() + margin, ground), pos2(rect.right() - margin, ground));
    canvas.painter.hline(rect.shrink(8.0).x_range(), ground, Stroke::new(2.5, tokens.muted));
    canvas.ticks(scale, &exhibit.gauges[0].label.unit);

    if let [position, angle] = moment.shadow[..] {
        let grey = canvas.grey();
        cart(canvas, scale.at(position), angle, size, &Colours { cart: grey, frame: grey, bob: grey });
    }
    canvas.flag(0, scale, 34.0 + 50.0 * size);
    let colours = Colours { cart: tokens.accent, frame: tokens.text, bob: tokens.ink(Ink::Series(2)) };
    let body = cart(canvas, scale.at(moment.values[0]), moment.values[1], size, &colours);

    // The controller's force acts along the cart's lower edge, and a push against its upper edge.
    let force = canvas.input_share(0);
    let side = if force > 0.0 { body.right_bottom() } else { body.left_bottom() } - vec2(0.0, 5.0);
    canvas.arrow(rect.clamp(side), rect.clamp(side + vec2(110.0 * size * force, 0.0)), tokens.good);
    canvas.text(rect.left_top() + vec2(2.0, 4.0), Align2::LEFT_TOP, &canvas.input_reading(0), tokens.good);
    canvas.push_on(body.with_max_y(body.center().y));
}

/// Gives the cart's body. `foot` is on the rail.
fn cart(canvas: &Canvas, foot: Pos2, angle: f64, size: f32, colours: &Colours) -> Rect {
    let body = Rect::from_center_size(foot - vec2(0.0, 30.0 * size), CART * size);
    canvas.painter.rect_filled(body, 5, colours.cart);
    for side in [-30.0, 30.0] {
        canvas.painter.circle_filled(foot + vec2(side, -10.0) * size, 10.0 * size, colours.frame);
    }
    let angle = if angle.is_nan() { 0.0 } else { (canvas.exhibit.clockwise * angle).clamp(-FRAC_PI_2, FRAC_PI_2) };
    let pivot = body.center_top() + vec2(0.0, 4.0 * size);
    let tip = pivot + Vec2::angled((angle - FRAC_PI_2) as f32) * 225.0 * size;
    canvas.painter.line_segment([pivot, tip], Stroke::new(7.0 * size, colours.frame));
    canvas.painter.circle_filled(pivot, 6.0 * size, colours.frame);
    canvas.painter.circle_filled(tip, 17.0 * size, colours.bob);
    body
}
