//! A clock face with hands, on a sketch.

use crate::figure::toys::Clock;
use crate::ui::widgets::Sketch;
use egui::{Color32, CursorIcon, Rect, Sense, Stroke, Ui, Vec2};
use std::f32::consts::TAU;

/// The width of the rim, as a share of the radius.
const RIM: f32 = 0.14;

pub struct Dial<'a> {
    pub sketch: &'a Sketch<'a>,
    pub clock: Clock,
    pub centre: [f32; 2],
    pub radius: f32,
}

impl Dial<'_> {
    /// The point in the direction of a place, at this share of the radius.
    pub fn at(&self, place: f32, share: f32) -> [f32; 2] {
        let (sine, cosine) = (place / self.clock.places as f32 * TAU).sin_cos();
        [self.centre[0] + self.radius * share * sine, self.centre[1] - self.radius * share * cosine]
    }

    fn arc(&self, from: f32, to: f32, share: f32) -> Vec<[f32; 2]> {
        let parts = ((to - from).abs() / self.clock.places as f32 * 128.0).ceil().max(2.0);
        (0..=parts as usize).map(|part| self.at(from + (to - from) * part as f32 / parts, share)).collect()
    }

    /// The rim, in one sector for each message. `colour_of` picks out some of them.
    pub fn rim(&self, colour_of: impl Fn(usize) -> Option<Color32>) {
        let Self { sketch, clock, .. } = *self;
        let tokens = sketch.tokens;
        let half = 0.5 * clock.stretch() as f32 - 0.002 * clock.places as f32;
        for message in 0..clock.messages {
            let middle = clock.place_of(message) as f32;
            let fill = colour_of(message).map_or(tokens.grid, |colour| tokens.card.lerp_to_gamma(colour, 0.3));
            let points = self.arc(middle - half, middle + half, 1.0 - RIM / 2.0);
            let stroke = Stroke::new(sketch.length(RIM * self.radius), fill);
            sketch.painter().line(points.into_iter().map(|point| sketch.at(point)).collect(), stroke);
        }
    }

    pub fn tick(&self, place: usize, length: f32) {
        let ends = [1.0, 1.0 - length].map(|share| self.sketch.at(self.at(place as f32, share)));
        self.sketch.painter().line_segment(ends, Stroke::new(1.3, self.sketch.tokens.muted));
    }

    pub fn hand(&self, place: usize, colour: Color32) {
        let [centre, tip] = [self.centre, self.at(place as f32, 1.0 - RIM / 2.0)].map(|point| self.sketch.at(point));
        self.sketch.painter().line_segment([centre, tip], Stroke::new(4.0, colour));
        self.sketch.painter().circle_filled(centre, 7.0, self.sketch.tokens.text);
    }

    /// An arrow that goes round from a place by this many more.
    pub fn sweep(&self, from: usize, by: usize, colour: Color32) {
        if by > 0 {
            self.sketch.arrow(&self.arc(from as f32, (from + by) as f32, 0.55), colour);
        }
    }

    /// A hand with a knob. Gives the place that it is being dragged to.
    pub fn movable_hand(&self, ui: &Ui, place: usize, colour: Color32) -> Option<usize> {
        let sketch = self.sketch;
        self.hand(place, colour);
        let knob = sketch.at(self.at(place as f32, 1.0 - RIM / 2.0));
        sketch.painter().circle(knob, 12.0, sketch.tokens.card, Stroke::new(3.5, colour));

        let centre = sketch.at(self.centre);
        let face = Rect::from_center_size(centre, Vec2::splat(sketch.length(2.2 * self.radius)));
        let response = ui.interact(face, ui.scope_id().with("dial"), Sense::DRAG).on_hover_cursor(CursorIcon::Grab);
        let arm = response.interact_pointer_pos()? - centre;
        let turn = (arm.x.atan2(-arm.y) / TAU).rem_euclid(1.0);
        Some(self.clock.wrap((turn * self.clock.places as f32).round() as usize))
    }
}
