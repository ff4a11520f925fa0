//! Counting modulo 16.

use super::dial::Dial;
use crate::figure::toys::Clock;
use crate::notation::integer;
use crate::ui::widgets::Sketch;
use egui::{Rect, Ui};

pub const CLOCK: Clock = Clock { places: 16, messages: 16 };

pub struct Sum {
    pub start: usize,
    pub added: usize,
    /// Whether the left half is read as negative.
    pub signed: bool,
}

impl Sum {
    fn reading(&self, place: usize) -> String {
        integer(if self.signed { CLOCK.signed(place) } else { CLOCK.wrap(place) as i128 })
    }

    /// Gives how much is added, while the hand is being dragged.
    pub fn show(&self, ui: &Ui, room: Rect) -> Option<usize> {
        let Self { start, added, signed } = *self;
        let end = CLOCK.wrap(start + added);
        let sum = match (start, added) {
            (_, 0) => format!("The hand is at {}", self.reading(start)),
            (0, _) => format!("{added} ≡ {}", self.reading(end)),
            _ => format!("{start} + {added} ≡ {}", self.reading(end)),
        };
        let sketch = &Sketch::new(ui, room, [440.0, 440.0], &format!("A clock of {} places. {sum}", CLOCK.places));
        let tokens = sketch.tokens;
        let dial = Dial { sketch, clock: CLOCK, centre: [220.0, 196.0], radius: 164.0 };
        dial.rim(|place| {
            let is_negative = signed && CLOCK.signed(place) < 0;
            if place == end { Some(tokens.accent) } else { is_negative.then_some(tokens.spotlight) }
        });
        for place in 0..CLOCK.places {
            let colour = if place == end { tokens.accent } else { tokens.text };
            sketch.title(dial.at(place as f32, 1.11), &self.reading(place), colour);
        }
        dial.sweep(start, added, tokens.good);
        sketch.caption([220.0, 418.0], 260.0, &sum, tokens.accent);
        dial.movable_hand(ui, end, tokens.accent).map(|place| CLOCK.distance(start, place))
    }
}
