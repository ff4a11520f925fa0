//! A plant drawn as the machine that it is, or else as gauges. A drag pushes it, or moves a set point.

mod canvas;
mod gauges;
mod heater;
mod motor;
mod pendulum;
mod quadrotor;
mod tanks;

use super::buttons::Named;
use crate::notation::significant;
use crate::project::{Exhibit, Machine};
use crate::sim::Moment;
use canvas::Canvas;
use egui::{CursorIcon, Rect, Role, Sense, Ui, WidgetInfo};

/// A drag over this share of the picture's width is a full push.
const FULL_PUSH: f32 = 0.15;

/// What the pointer is doing to the machine.
#[derive(Default)]
pub struct Handling {
    /// From −1 to 1.
    pub push: Option<f64>,
    /// A reference's place, and its new value.
    pub set_point: Option<(usize, f64)>,
}

pub fn machine(ui: &Ui, rect: Rect, exhibit: &Exhibit, moment: &Moment) -> Handling {
    let response =
        ui.interact(rect, ui.scope_id().with("machine"), Sense::DRAG).on_hover_cursor(CursorIcon::ResizeHorizontal);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, in_words(exhibit, moment)));
    let mut canvas = Canvas::new(ui, rect, exhibit, moment);
    match exhibit.machine {
        Some(Machine::Pendulum) => pendulum::draw(&mut canvas),
        Some(Machine::Servo) => motor::draw(&mut canvas, moment.values[0], moment.shadow.first().copied()),
        Some(Machine::Motor) => motor::draw(&mut canvas, moment.travel, None),
        Some(Machine::Tanks) => tanks::draw(&mut canvas),
        Some(Machine::Heater) => heater::draw(&mut canvas),
        Some(Machine::Quadrotor) => quadrotor::draw(&mut canvas),
        None => gauges::draw(&mut canvas),
    }
    let drag = response.pointable("The machine").total_drag_delta();
    let push = drag.map(|drag| f64::from(drag.x / (FULL_PUSH * rect.width())).clamp(-1.0, 1.0));
    Handling { push, set_point: canvas.moved_set_point }
}

/// What a screen reader says in place of the picture.
fn in_words(exhibit: &Exhibit, moment: &Moment) -> String {
    let readings = exhibit.gauges.iter().zip(&moment.values);
    let readings: Vec<String> =
        readings.map(|(gauge, value)| format!("{} {}", gauge.label.with_unit(), significant(*value, 2))).collect();
    format!("The machine: {}", readings.join(", "))
}
