//! Why polynomials are small: one row serves as many, and one product holds a whole sum.

use crate::control::polynomial_product;
use crate::figure::by_hand::turned;
use crate::notation::integer;
use crate::ui::widgets::Sketch;
use egui::{Rect, Ui};

const ROW: [i128; 4] = [31, 8, 57, 20];
const STATES: [i128; 3] = [3, 1, 2];
const GAIN_BACKWARDS: [i128; 3] = [1, -1, -2];
const POWERS: [&str; 5] = ["", "X", "X²", "X³", "X⁴"];

pub fn turning(ui: &Ui, room: Rect, turns: usize) {
    let sketch = Sketch::new(ui, room, [560.0, 270.0], &format!("A row of four numbers, turned {turns} times"));
    let tokens = sketch.tokens;
    let across = |place: usize| 170.0 + 64.0 * place as f32;
    let mut row = ROW;
    for turn in 0..ROW.len() {
        let y = 30.0 + 64.0 * turn as f32;
        let is_shown = turn <= turns;
        for (place, value) in row.into_iter().enumerate() {
            let colour = if !is_shown {
                tokens.border
            } else if place < turn {
                tokens.spotlight
            } else {
                tokens.accent
            };
            sketch.panel([across(place), y], [56.0, 38.0], colour);
            if is_shown {
                sketch.title([across(place), y], &integer(value), tokens.text);
            }
            if is_shown && turn > 0 && place > 0 {
                sketch.arrow(&[[across(place - 1) + 16.0, y - 43.0], [across(place) - 16.0, y - 21.0]], tokens.muted);
            }
        }
        if is_shown {
            sketch.label([0.0, y], if turn == 0 { "Random row" } else { "Turned" }, tokens.muted);
            sketch.label([410.0, y], &format!("makes mask {}", turn + 1), tokens.text);
        }
        row = turned(row);
    }
}

pub fn packing(ui: &Ui, room: Rect, is_collected: bool) {
    let sketch = Sketch::new(ui, room, [560.0, 330.0], "Each term of the states times each term of the gain");
    let tokens = sketch.tokens;
    let term = |value: i128, power: usize| format!("{}{}", integer(value), POWERS[power]);
    let wanted = STATES.len() - 1;
    let across = |place: usize| 240.0 + 90.0 * place as f32;
    let down = |place: usize| 90.0 + 50.0 * place as f32;
    sketch.text([across(1), 14.0], "The gain, backwards", tokens.muted);
    sketch.text([60.0, down(1)], "The states", tokens.muted);
    for (j, gain) in GAIN_BACKWARDS.into_iter().enumerate() {
        sketch.title([across(j), 46.0], &term(gain, j), tokens.accent);
    }
    for (i, state) in STATES.into_iter().enumerate() {
        sketch.title([155.0, down(i)], &term(state, i), tokens.accent);
        for (j, gain) in GAIN_BACKWARDS.into_iter().enumerate() {
            let colour = if is_collected && i + j == wanted { tokens.good } else { tokens.border };
            sketch.panel([across(j), down(i)], [82.0, 42.0], colour);
            sketch.text([across(j), down(i)], &term(state * gain, i + j), tokens.text);
        }
    }
    if is_collected {
        sketch.text([60.0, 265.0], "The product", tokens.muted);
        for (power, value) in polynomial_product(&STATES, &GAIN_BACKWARDS).into_iter().enumerate() {
            let centre = [across(1) + 80.0 * (power as f32 - 2.0), 265.0];
            sketch.panel(centre, [72.0, 42.0], if power == wanted { tokens.good } else { tokens.border });
            sketch.title(centre, &term(value, power), tokens.text);
        }
        sketch.text([across(1), 308.0], "the gain times the state", tokens.good);
    }
}
