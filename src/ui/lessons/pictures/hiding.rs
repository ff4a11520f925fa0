//! Stretching, noise and the mask, one at a time, on a clock of 64 places.

use super::dial::Dial;
use crate::figure::toys::Clock;
use crate::notation::integer;
use crate::ui::widgets::Sketch;
use egui::{Color32, Rect, Ui};
use std::ops::RangeInclusive;

const STRETCHED: Clock = Clock { places: 64, messages: 8 };
const UNSTRETCHED: Clock = Clock { places: 64, messages: 64 };
const MESSAGE: usize = 3;
/// The place of the message on the stretched clock.
const SENT: usize = 24;
/// The same with a noise of 2.
const NOISY: usize = SENT + 2;

#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
pub enum Hiding {
    /// Its position is the message.
    Stretch,
    /// Its position is the place of the message plus the noise.
    Noise,
    /// Its position is the mask.
    Mask,
    /// As `Noise`, where every place is a message.
    Unstretched,
}

impl Hiding {
    fn clock(self) -> Clock {
        if self == Self::Unstretched { UNSTRETCHED } else { STRETCHED }
    }

    pub fn range(self) -> RangeInclusive<usize> {
        let positions = if self == Self::Stretch { STRETCHED.messages } else { STRETCHED.places };
        0..=positions - 1
    }

    pub fn start(self) -> usize {
        match self {
            Self::Stretch | Self::Mask => 0,
            Self::Noise | Self::Unstretched => SENT,
        }
    }

    pub fn is_done(self, position: usize) -> bool {
        match self {
            Self::Stretch => position == MESSAGE,
            Self::Noise => STRETCHED.nearest_message(position) != MESSAGE,
            Self::Mask => position >= 2 * STRETCHED.stretch(),
            Self::Unstretched => position.abs_diff(SENT) >= 2,
        }
    }

    /// The place of the hand that can be dragged.
    fn hand(self, position: usize) -> usize {
        match self {
            Self::Stretch => STRETCHED.place_of(position),
            Self::Noise | Self::Unstretched => position,
            Self::Mask => STRETCHED.wrap(NOISY + position),
        }
    }

    fn caption(self, position: usize) -> String {
        let hand = self.hand(position);
        let read = self.clock().nearest_message(hand);
        let noise = integer(STRETCHED.signed(STRETCHED.distance(SENT, hand)));
        match self {
            Self::Stretch => {
                format!("The message {position} goes to place {position} × {} = {hand}.", STRETCHED.stretch())
            }
            Self::Noise => format!(
                "Sent: {MESSAGE}, at place {SENT}. The noise is {noise}.\nThe actuator gets {hand}, and rounds it to the message {read}."
            ),
            Self::Mask => format!(
                "The server sees {NOISY} + {position} ≡ {hand}, which looks like {read}.\nThe actuator takes {position} off, gets {NOISY}, and reads {MESSAGE}."
            ),
            Self::Unstretched => format!("Sent: {SENT}. The noise is {noise}.\nThe actuator reads {read}."),
        }
    }

    /// Gives the position that the hand is being dragged to.
    pub fn show(self, ui: &Ui, room: Rect, position: usize) -> Option<usize> {
        let clock = self.clock();
        let caption = self.caption(position);
        let sketch = &Sketch::new(ui, room, [520.0, 450.0], &format!("A clock of {} places. {caption}", clock.places));
        let tokens = sketch.tokens;
        let dial = Dial { sketch, clock, centre: [260.0, 192.0], radius: 162.0 };
        let hand = self.hand(position);
        let fixed_hand = match self {
            Self::Stretch => None,
            Self::Noise | Self::Unstretched => Some(SENT),
            Self::Mask => Some(NOISY),
        };
        let moving = if fixed_hand.is_some() { tokens.bad } else { tokens.good };
        let colour_of = |message: usize| {
            let holds = |place: usize| clock.nearest_message(place) == message;
            if fixed_hand.is_some_and(holds) { Some(tokens.good) } else { holds(hand).then_some(moving) }
        };
        face(&dial, colour_of);
        if let Some(place) = fixed_hand {
            dial.hand(place, tokens.good);
        }
        if self == Self::Mask {
            dial.sweep(NOISY, position, moving);
        }
        sketch.caption([260.0, 420.0], 460.0, &caption, colour_of(clock.nearest_message(hand)).unwrap_or(moving));
        let dragged_to = dial.movable_hand(ui, hand, moving);
        place_numbers(&dial);
        dragged_to.map(|place| match self {
            Self::Stretch => clock.nearest_message(place),
            Self::Noise | Self::Unstretched => place,
            Self::Mask => clock.distance(NOISY, place),
        })
    }
}

/// The rim and its ticks, with the messages outside it.
fn face(dial: &Dial, colour_of: impl Fn(usize) -> Option<Color32>) {
    let Dial { sketch, clock, .. } = *dial;
    dial.rim(&colour_of);
    for place in 0..clock.places {
        let is_mark = place % STRETCHED.stretch() == 0;
        dial.tick(place, if is_mark { 0.08 } else { 0.03 });
        if is_mark {
            let message = clock.nearest_message(place);

            sketch.title(
                dial.at(place as f32, 1.11),
                &message.to_string(),
                colour_of(message).unwrap_or(sketch.tokens.text),
            );
        }
    }
    sketch.label([0.0, 12.0], "Outside: messages", sketch.tokens.text);
    sketch.label([0.0, 32.0], "Inside: places", sketch.tokens.muted);
}

/// The places are numbered inside the rim. Each number is on a disc, so that a hand does not strike it through.
fn place_numbers(dial: &Dial) {
    let sketch = dial.sketch;
    for place in (0..dial.clock.places).step_by(STRETCHED.stretch()) {
        let centre = dial.at(place as f32, 0.76);
        sketch.painter().circle_filled(sketch.at(centre), sketch.length(11.0), sketch.tokens.card);
        sketch.text(centre, &place.to_string(), sketch.tokens.muted);
    }
}
