//! Counting modulo 16.

use crate::notation::integer;
use crate::ui::widgets::Sketch;
use egui::{Rect, Stroke, Ui};
use std::f32::consts::TAU;

const HOURS: usize = 16;
const CENTRE: [f32; 2] = [220.0, 190.0];
const RADIUS: f32 = 150.0;

pub struct Clock {
    pub start: usize,
    pub added: usize,
    /// Whether the left half is read as negative.
    pub signed: bool,
}

fn at(hour: f32, radius: f32) -> [f32; 2] {
    let (sine, cosine) = (hour / HOURS as f32 * TAU).sin_cos();
    [CENTRE[0] + radius * sine, CENTRE[1] - radius * cosine]
}

impl Clock {
    fn reading(&self, hour: usize) -> String {
        let hour = hour % HOURS;
        integer(hour as i128 - if self.signed && hour > HOURS / 2 { HOURS as i128 } else { 0 })
    }

    pub fn show(&self, ui: &Ui, room: Rect) {
        let end = self.start + self.added;
        let sum = match self.added {
            0 => format!("The hand is at {}", self.reading(self.start)),
            added => format!("{} + {added} ≡ {}", self.start, self.reading(end)),
        };
        let sketch = Sketch::new(ui, room, [440.0, 420.0], &format!("A clock of {HOURS} hours. {sum}"));
        let tokens = sketch.tokens;
        sketch.painter().circle_stroke(sketch.at(CENTRE), sketch.length(RADIUS), Stroke::new(2.0, tokens.border));
        for hour in 0..HOURS {
            let is_now = hour == end % HOURS;
            let is_negative = self.signed && hour > HOURS / 2;
            let colour = if is_negative { tokens.spotlight } else { tokens.accent };
            let fill = if is_now { tokens.accent } else { tokens.tint(colour) };
            let place = at(hour as f32, RADIUS);
            sketch.painter().circle_filled(sketch.at(place), sketch.length(18.0), fill);
            sketch.title(place, &self.reading(hour), if is_now { tokens.card } else { tokens.text });
        }
        if self.added > 0 {
            let way = (0..=8 * self.added).map(|part| at(self.start as f32 + part as f32 / 8.0, RADIUS - 34.0));
            sketch.arrow(&way.collect::<Vec<_>>(), tokens.good);
        }
        sketch.arrow(&[CENTRE, at(end as f32, RADIUS - 46.0)], tokens.text);
        sketch.painter().circle_filled(sketch.at(CENTRE), sketch.length(5.0), tokens.text);
        if self.signed {
            sketch.text(at(HOURS as f32 / 2.0, RADIUS + 30.0), "t/2", tokens.bad);
        }
        sketch.title([CENTRE[0], 404.0], &sum, tokens.text);
    }
}
