//! A step's errors against their bounds, and the plaintext range as a clock.

use crate::figure::stage::Focus;
use crate::notation::{integer, significant};
use crate::sim::{ResultView, StepView};
use crate::ui::widgets::theme::{SMALL, Tokens, regular};
use crate::ui::widgets::{fact, hint};
use egui::{Align2, Color32, Sense, Stroke, Ui, Vec2, vec2};
use std::f32::consts::TAU;

fn bar(ui: &mut Ui, parts: &[(f64, Color32)]) -> egui::Rect {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 10.0), Sense::hover());
    for (share, colour) in [(1.0, Tokens::of(ui).grid)].iter().chain(parts) {
        ui.painter().rect_filled(
            rect.with_max_x(rect.left() + (share.clamp(0.0, 1.0) as f32 * rect.width()).max(2.0)),
            3,
            *colour,
        );
    }
    rect
}

/// The decryption error, its bound and t/2, on a scale of bits.
pub fn error_bar(ui: &mut Ui, view: &StepView, result: &ResultView) {
    let tokens = Tokens::of(ui);
    let bound = view.setup.bounds.error_bound;
    let half = view.setup.design.scheme.t().size() / 2.0;
    let error = result.decrypted.saturating_sub(result.exact);
    let share = |value: f64| (1.0 + value.abs()).ln() / (1.0 + half).ln();
    ui.add_space(4.0);
    hint(
        ui,
        format!(
            "The error {} against its bound ē = {} and t/2 = {}, on a log scale",
            integer(error),
            significant(bound, 5),
            significant(half, 3)
        ),
    );
    bar(ui, &[(share(bound), tokens.spotlight.gamma_multiply(0.4)), (share(error as f64), tokens.spotlight)]);
}

pub fn errors(ui: &mut Ui, view: &StepView, focus: Focus) {
    let tokens = Tokens::of(ui);
    let symbols = view.setup.design.symbols();
    let signal_limit = view.setup.rounding_limit(view.gamma1);
    let result_limit = view.setup.noise_limit(view.gamma1);
    let result = &view.results[focus.result];
    let signal = &view.signals[focus.signal];
    ui.spacing_mut().item_spacing.y = 3.0;
    for (name, error, limit) in
        [(symbols.rounding_error, signal.error, signal_limit), (symbols.encryption_error, result.error, result_limit)]
    {
        fact(ui, name, &format!("{} of ±{}", significant(error, 3), significant(limit, 3)));
        let share = if error == 0.0 { 0.0 } else { error.abs() / limit };
        let colour = if error.abs() <= limit { tokens.good } else { tokens.bad };
        bar(ui, &[(share, colour)]);
    }
    fact(ui, &format!("Noise from the {}s", symbols.signal_noun), &integer(result.noise.from_signals));
    fact(ui, "Noise from the gain", &integer(result.noise.from_gain));
    clock(ui, view, result);
}

/// Z_t as a clock face with 0 on top. The product winds round from there, and past the bottom it has wrapped.
fn clock(ui: &mut Ui, view: &StepView, result: &ResultView) {
    let tokens = Tokens::of(ui);
    let rect = ui.available_rect_before_wrap();
    let t = view.setup.design.scheme.t().size();
    let radius = ((rect.height() - 46.0) / 2.0).min(rect.width() / 4.0).max(12.0);
    let centre = egui::pos2(rect.left() + radius.max(28.0) + 8.0, rect.center().y);
    let at = |turns: f64, radius: f32| centre + Vec2::angled((turns as f32 - 0.25) * TAU) * radius;
    let painter = ui.painter();
    let turns = (result.exact as f64 / t).clamp(-3.0, 3.0);
    let landed = result.decrypted as f64 / t;
    let wrapped = turns.abs() >= 0.5;
    let text = |at, anchor, text: &str, colour| painter.text(at, anchor, text, regular(SMALL), colour);
    let colour = if wrapped { tokens.bad } else { tokens.accent };
    painter.circle_stroke(centre, radius, Stroke::new(7.0, tokens.grid));
    // The arc spirals inwards a little, so that whole turns stay apart.
    let arc = (0..=120)
        .map(|part| turns * f64::from(part) / 120.0)
        .map(|turn| at(turn, radius - 6.0 * (turn.abs() as f32 - 0.5).max(0.0)));
    painter.line(arc.collect(), Stroke::new(3.5, colour));
    painter.line_segment([at(0.5, radius - 7.0), at(0.5, radius + 5.0)], Stroke::new(2.0, tokens.bad));
    painter.circle_filled(at(landed, radius), 5.0, colour);
    text(at(0.0, radius + 7.0), Align2::CENTER_BOTTOM, "0", tokens.muted);
    text(at(0.5, radius + 9.0), Align2::CENTER_TOP, "±t/2", tokens.bad);
    let share = significant(200.0 * (result.exact as f64 / t).abs(), 3);
    let verdict = if wrapped { "so it wraps round to" } else { "and opens as" };
    let product = view.setup.design.symbols().product();
    let story = format!("The plaintext range\n{product} is {share}% of t/2,\n{verdict}\n{}", integer(result.decrypted));
    text(centre + vec2(radius + 22.0, 0.0), Align2::LEFT_CENTER, &story, tokens.text);
}
