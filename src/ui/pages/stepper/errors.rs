//! A step's errors against their bounds, and the plaintext range as a ring.

use crate::notation::{compact, integer};
use crate::sim::{InputView, StepView};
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
pub fn error_bar(ui: &mut Ui, view: &StepView, input: &InputView) {
    let tokens = Tokens::of(ui);
    let bound = view.setup.bounds.error_bound;
    let half = view.setup.design.scheme.t().size() / 2.0;
    let error = input.decrypted.saturating_sub(input.exact);
    let share = |value: f64| (1.0 + value.abs()).ln() / (1.0 + half).ln();
    ui.add_space(4.0);
    hint(
        ui,
        format!(
            "The error {} against its bound ē = {} and t/2 = {}, on a log scale",
            integer(error),
            compact(bound, 5),
            compact(half, 3)
        ),
    );
    bar(ui, &[(share(bound), tokens.spotlight.gamma_multiply(0.4)), (share(error as f64), tokens.spotlight)]);
}

pub fn errors(ui: &mut Ui, view: &StepView, (input, state): (usize, usize)) {
    let tokens = Tokens::of(ui);
    let (state_limit, input_limit) = view.setup.error_limits(view.gamma1);
    let input = &view.inputs[input];
    let state = &view.states[state];
    ui.spacing_mut().item_spacing.y = 3.0;
    for (name, error, limit) in [("Rounding δₓ", state.error, state_limit), ("Encryption δᵤ", input.error, input_limit)]
    {
        fact(ui, name, &format!("{} of ±{}", compact(error, 3), compact(limit, 3)));
        bar(
            ui,
            &[(
                if error == 0.0 { 0.0 } else { error.abs() / limit },
                if error.abs() <= limit { tokens.good } else { tokens.bad },
            )],
        );
    }
    fact(ui, "Noise from the states", &integer(input.noise_from_states));
    fact(ui, "Noise from the gain", &integer(input.noise_from_gain));
    ring(ui, view, input);
}

/// Z_t as a clock face with 0 on top. The product winds round from there, and past the bottom it has wrapped.
fn ring(ui: &mut Ui, view: &StepView, input: &InputView) {
    let tokens = Tokens::of(ui);
    let rect = ui.available_rect_before_wrap();
    let t = view.setup.design.scheme.t().size();
    let radius = ((rect.height() - 34.0) / 2.0).min(rect.width() / 4.0).max(12.0);
    let centre = egui::pos2(rect.left() + radius.max(28.0) + 8.0, rect.center().y);
    let at = |turns: f64, radius: f32| centre + Vec2::angled((turns as f32 - 0.25) * TAU) * radius;
    let painter = ui.painter();
    let turns = (input.exact as f64 / t).clamp(-3.0, 3.0);
    let landed = input.decrypted as f64 / t;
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
    text(at(0.0, radius + 5.0), Align2::CENTER_BOTTOM, "0", tokens.muted);
    text(at(0.5, radius + 5.0), Align2::CENTER_TOP, "±t/2", tokens.bad);
    let share = compact(200.0 * (input.exact as f64 / t).abs(), 3);
    let verdict = if wrapped { "so it wraps round to" } else { "and opens as" };
    let story = format!("The plaintext range\nF̌x̌ is {share}% of t/2,\n{verdict}\n{}", integer(input.decrypted));
    text(centre + vec2(radius + 22.0, 0.0), Align2::LEFT_CENTER, &story, tokens.text);
}
