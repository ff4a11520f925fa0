//! The viewer's pushes and set points, from the pointer, the buttons and the keys.

use crate::project::Exhibit;
use crate::sim::{Moment, Steering};
use crate::ui::widgets::*;
use egui::{Key, Modifiers, Ui};

/// The places on the slider for a set point.
const SET_POINT_PLACES: usize = 40;

#[derive(Default)]
pub struct Hands {
    pub steering: Steering,
    /// The step at which a push by button or key ends.
    push_until: Option<usize>,
}

impl Hands {
    /// The steering at this time, which counts steps.
    pub fn settle(&mut self, clock: f64) -> &Steering {
        if self.push_until.is_some_and(|until| clock >= until as f64) {
            self.let_go();
        }
        &self.steering
    }

    pub fn let_go(&mut self) {
        self.steering.push = 0.0;
        self.push_until = None;
    }

    fn push(&mut self, strength: f64, until: Option<usize>) {
        self.steering.push = strength;
        self.push_until = until;
    }

    fn nudge(&mut self, direction: f64, exhibit: &Exhibit, moment: &Moment) {
        self.push(direction, Some(moment.step + exhibit.staging.push_steps()));
    }

    /// The picture, which can be dragged.
    pub fn picture(&mut self, ui: &Ui, rect: egui::Rect, exhibit: &Exhibit, moment: &Moment) {
        let handling = machine(ui, rect, exhibit, moment);
        match handling.push {
            Some(strength) => self.push(strength, None),
            None if self.push_until.is_none() => self.let_go(),
            None => {}
        }
        if let Some((reference, value)) = handling.set_point {
            self.steering.move_set_point(reference, value);
        }
    }

    /// Buttons and sliders that do what a drag in the picture does.
    pub fn controls(&mut self, ui: &mut Ui, exhibit: &Exhibit, moment: &Moment) {
        for (text, name, direction) in [("◀ Push", "Push left", -1.0), ("Push ▶", "Push right", 1.0)] {
            if ui.button(text).named(name).on_hover_text("The arrow keys ← and → push too").clicked() {
                self.nudge(direction, exhibit, moment);
            }
        }
        let followers: Vec<usize> =
            (0..exhibit.gauges.len()).filter(|signal| exhibit.gauges[*signal].follows.is_some()).take(2).collect();
        if !followers.is_empty() {
            hint(ui, if followers.len() == 1 { "Set point" } else { "Set points" });
        }
        for signal in followers {
            let name = format!("Set point of {}", exhibit.gauges[signal].label.name);
            let place = self.place_of_set_point(exhibit, moment, signal);
            let moved =
                ui.allocate_ui(egui::vec2(96.0, 22.0), |ui| slider(ui, &name, place, 0..=SET_POINT_PLACES, false));
            if let Some(place) = moved.inner {
                self.put_set_point(exhibit, signal, place);
            }
        }
    }

    /// ← and → push, and ↑ and ↓ move the first set point.
    pub fn listen(&mut self, ui: &Ui, exhibit: &Exhibit, moment: &Moment) {
        let pressed = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
        for (key, direction) in [(Key::ArrowLeft, -1.0), (Key::ArrowRight, 1.0)] {
            if pressed(key) > 0 {
                self.nudge(direction, exhibit, moment);
            }
        }
        let [up, down] = [Key::ArrowUp, Key::ArrowDown].map(pressed);
        if let Some(signal) = exhibit.gauges.iter().position(|gauge| gauge.follows.is_some()).filter(|_| up != down) {
            let place = (self.place_of_set_point(exhibit, moment, signal) + up).saturating_sub(down);
            self.put_set_point(exhibit, signal, place.min(SET_POINT_PLACES));
        }
    }

    fn place_of_set_point(&self, exhibit: &Exhibit, moment: &Moment, signal: usize) -> usize {
        let gauge = &exhibit.gauges[signal];
        let value = gauge.follows.and_then(|follows| {
            Some(
                self.steering.set_point(follows.reference).or(moment.references.get(follows.reference).copied())?
                    / follows.factor,
            )
        });
        let share = 0.5 + 0.5 * value.unwrap_or(0.0) / gauge.range;
        ((share * SET_POINT_PLACES as f64).round() as usize).min(SET_POINT_PLACES)
    }

    fn put_set_point(&mut self, exhibit: &Exhibit, signal: usize, place: usize) {
        let gauge = &exhibit.gauges[signal];
        if let Some(follows) = gauge.follows {
            let value = (2.0 * place as f64 / SET_POINT_PLACES as f64 - 1.0) * gauge.range;
            self.steering.move_set_point(follows.reference, value * follows.factor);
        }
    }
}
