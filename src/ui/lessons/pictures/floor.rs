//! Where the floor comes from: feedback removes a share of the state, and the errors add a fixed amount.

use crate::figure::toys::ScalarLoop;
use crate::ui::widgets::Sketch;
use egui::{Rect, Stroke, Ui};
use std::ops::RangeInclusive;

const LOOP: ScalarLoop = ScalarLoop { parts: 10, error: 50 };
/// The scaled state at each position is this much larger.
const STRIDE: usize = 50;
pub const POSITIONS: RangeInclusive<usize> = 2..=20;
const LARGEST: usize = *POSITIONS.end() * STRIDE;

pub fn is_reached(position: usize) -> bool {
    position * STRIDE <= LOOP.floor()
}

/// The point for a scaled state, and an amount that is removed from it or added to it.
fn at(size: usize, amount: usize) -> [f32; 2] {
    [70.0 + 480.0 * size as f32 / LARGEST as f32, 290.0 - 250.0 * amount as f32 / LOOP.removed(LARGEST) as f32]
}

pub fn show(ui: &Ui, room: Rect, position: usize) {
    let size = position * STRIDE;
    let removed = LOOP.removed(size);
    let next = LOOP.worst_next(size);
    let verdict = match next.cmp(&size) {
        std::cmp::Ordering::Less => "The state is sure to shrink.",
        std::cmp::Ordering::Equal => "The state may stay as it is. This is the floor.",
        std::cmp::Ordering::Greater => "The state may grow.",
    };
    let caption = format!("At worst, the next size is {size} − {removed} + {} = {next}.\n{verdict}", LOOP.error);
    let sketch = Sketch::new(ui, room, [620.0, 420.0], &caption);
    let tokens = sketch.tokens;

    sketch.arrow(&[at(0, 0), at(LARGEST + STRIDE, 0)], tokens.muted);
    sketch.arrow(&[at(0, 0), at(0, LOOP.removed(LARGEST + STRIDE))], tokens.muted);
    sketch.text([310.0, 332.0], "size of the scaled state, γ₁ × x", tokens.muted);
    sketch.label([20.0, 12.0], "change in one step", tokens.muted);
    for tick in (0..=LARGEST).step_by(4 * STRIDE) {
        sketch.text([at(tick, 0)[0], 306.0], &tick.to_string(), tokens.muted);
        sketch.text([48.0, at(0, LOOP.removed(tick))[1]], &LOOP.removed(tick).to_string(), tokens.muted);
    }
    // The two lines are drawn only as far as the learner has come, so that they do not give the floor away.
    let line = |ends: [[f32; 2]; 2], width, colour| {
        sketch.painter().line_segment(ends.map(|end| sketch.at(end)), Stroke::new(width, colour));
    };
    line([at(size, 0), at(size, removed.max(LOOP.error))], 1.0, tokens.muted);
    for (amount, end, colour) in [(removed, LOOP.removed(LARGEST), tokens.good), (LOOP.error, LOOP.error, tokens.bad)] {
        line([at(size, amount), at(LARGEST, end)], 3.0, colour);
        sketch.painter().circle_filled(sketch.at(at(size, amount)), 7.0, colour);
    }
    sketch.text([440.0, 34.0], "feedback removes a tenth", tokens.good);
    sketch.text([462.0, at(0, LOOP.error)[1] + 18.0], &format!("errors add at most {}", LOOP.error), tokens.bad);
    if is_reached(position) {
        let [across, up] = at(LOOP.floor(), LOOP.error);
        sketch.title([across - 40.0, up - 24.0], &format!("h₁ = {}", LOOP.floor()), tokens.text);
    }
    sketch.caption([310.0, 386.0], 480.0, &caption, if next < size { tokens.good } else { tokens.bad });
}
