//! Least squares on the equations for a key, without a clock and on one.

use crate::figure::plane_lattice::{Fit, MODULUS};
use crate::notation::significant;
use crate::ui::widgets::Sketch;
use egui::{Rect, Stroke, Ui};

pub fn show(ui: &Ui, room: Rect, is_wrapped: bool) {
    let description = if is_wrapped { "Modulo 101, the points form a cloud" } else { "The points lie along a line" };
    let sketch = Sketch::new(ui, room, [680.0, 400.0], description);
    chart(&sketch, 50.0, "With ordinary numbers", Some(&Fit::without_clock()), 600);
    let wrapped = Fit::on_clock();
    chart(&sketch, 400.0, &format!("Modulo {MODULUS}"), is_wrapped.then_some(&wrapped), 100);
}

/// `top` is the largest b on its axis.
fn chart(sketch: &Sketch, left: f32, title: &str, fit: Option<&Fit>, top: i64) {
    const LAST_A: f64 = 25.0;
    let tokens = sketch.tokens;
    let at = |a: f64, b: f64| [left + 260.0 * (a / LAST_A) as f32, 300.0 - 250.0 * (b / top as f64) as f32];
    let middle = left + 130.0;
    sketch.title([middle, 14.0], title, tokens.text);
    sketch.arrow(&[at(0.0, 0.0), at(LAST_A + 1.0, 0.0)], tokens.muted);
    sketch.arrow(&[at(0.0, 0.0), at(0.0, 1.07 * top as f64)], tokens.muted);
    sketch.text([left + 266.0, 316.0], "a", tokens.text);
    sketch.text([left - 14.0, 28.0], "b", tokens.text);
    for part in 0..=2 {
        let b = top * part / 2;
        sketch.text([left - 20.0, at(0.0, b as f64)[1]], &b.to_string(), tokens.muted);
        sketch.text([at(10.0 * part as f64, 0.0)[0], 316.0], &(10 * part).to_string(), tokens.muted);
    }
    let Some(fit) = fit else {
        sketch.title([middle, 175.0], "?", tokens.muted);
        return;
    };
    let colour = if top > MODULUS { tokens.good } else { tokens.bad };
    let ends = [0.0, LAST_A].map(|a| sketch.at(at(a, fit.line_at(a))));
    sketch.painter().line_segment(ends, Stroke::new(2.5, colour));
    for [a, b] in &fit.points {
        sketch.painter().circle_filled(sketch.at(at(*a as f64, *b as f64)), 4.5, tokens.accent);
    }
    sketch.caption(
        [middle, 366.0],
        280.0,
        &format!("The best line has the slope {}", significant(fit.slope, 2)),
        colour,
    );
}
