//! What every machine is drawn with: scales with their set points, arrows and readings.

use crate::figure::{Axis, Ink};
use crate::notation::significant;
use crate::project::{Exhibit, Label};
use crate::sim::Moment;
use crate::ui::widgets::readouts::one_line;
use crate::ui::widgets::theme::{BODY, SMALL, Tokens, regular};
use egui::{Align2, Color32, CursorIcon, Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, Vec2, vec2};

const LONGEST_ARROW: f32 = 70.0;

pub struct Canvas<'a> {
    ui: &'a Ui,
    pub painter: Painter,
    pub rect: Rect,
    pub tokens: Tokens,
    pub exhibit: &'a Exhibit,
    pub moment: &'a Moment,
    pub moved_set_point: Option<(usize, f64)>,
}

/// Where a signal's values lie on screen. The middle is zero.
#[derive(Clone, Copy)]
pub struct Scale {
    pub from: Pos2,
    pub to: Pos2,
    /// The value at `to`.
    pub reach: f64,
}

impl Scale {
    pub fn at(self, value: f64) -> Pos2 {
        let share = 0.5 + 0.5 * value / self.reach;
        self.from.lerp(self.to, if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) as f32 })
    }

    fn value_at(self, point: Pos2) -> f64 {
        let along = self.to - self.from;
        f64::from(2.0 * (point - self.from).dot(along) / along.length_sq() - 1.0) * self.reach
    }

    fn is_level(self) -> bool {
        self.from.y == self.to.y
    }
}

/// A value with its unit. One that is tiny beside its range reads as zero, so that the text does not flicker.
pub fn reading(value: f64, range: f64, label: &Label) -> String {
    let resolution = 10_f64.powf(range.log10().floor() - 2.0);
    format!("{} {}", significant((value / resolution).round() * resolution, 3), label.unit).trim_end().to_owned()
}

impl<'a> Canvas<'a> {
    pub fn new(ui: &'a Ui, rect: Rect, exhibit: &'a Exhibit, moment: &'a Moment) -> Self {
        Self { ui, painter: ui.painter_at(rect), rect, tokens: Tokens::of(ui), exhibit, moment, moved_set_point: None }
    }

    /// The colour of the loop without encryption.
    pub fn grey(&self) -> Color32 {
        self.tokens.ink(Ink::Reference).gamma_multiply(0.7)
    }

    pub fn text(&self, at: Pos2, anchor: Align2, text: &str, colour: Color32) {
        self.text_within(at, anchor, text, colour, 220.0);
    }

    pub fn text_within(&self, at: Pos2, anchor: Align2, text: &str, colour: Color32, width: f32) {
        let galley = one_line(self.ui, text, regular(BODY), colour, width);
        self.painter.galley(anchor.anchor_size(at, galley.size()).min, galley, colour);
    }

    /// A scale for one signal. It stretches to keep a signal in sight that has left its usual range.
    pub fn scale(&self, signal: usize, from: Pos2, to: Pos2) -> Scale {
        let reach = self.exhibit.gauges[signal].range.max(1.05 * self.moment.values[signal].abs());
        Scale { from, to, reach: reach.min(1e200) }
    }

    /// Ticks below a level scale, or to the left of an upright one.
    pub fn ticks(&self, scale: Scale, unit: &str) {
        let (outward, anchor, room) = if scale.is_level() {
            (Vec2::DOWN, Align2::CENTER_TOP, 95.0)
        } else {
            (Vec2::LEFT, Align2::RIGHT_CENTER, 34.0)
        };
        let most = ((scale.from.distance(scale.to) / room) as usize).max(3);
        for tick in Axis::linear("ticks")
            .between(-scale.reach, scale.reach)
            .ticks(most)
            .iter()
            .filter(|tick| !tick.label.is_empty())
        {
            let at = scale.from.lerp(scale.to, tick.fraction as f32);
            self.painter.line_segment([at, at + 6.0 * outward], Stroke::new(1.0, self.tokens.muted));
            let label = format!("{} {unit}", tick.label);
            self.painter.text(at + 9.0 * outward, anchor, label.trim_end(), regular(SMALL), self.tokens.muted);
        }
    }

    /// A flag at the signal's set point, if it follows one, on a pole of this length. It can be dragged along the scale.
    pub fn flag(&mut self, signal: usize, scale: Scale, length: f32) {
        let gauge = &self.exhibit.gauges[signal];
        let Some((follows, reference)) =
            gauge.follows.and_then(|follows| Some((follows, self.moment.references.get(follows.reference)?)))
        else {
            return;
        };
        let (outward, sideways) = if scale.is_level() { (Vec2::UP, Vec2::RIGHT) } else { (Vec2::RIGHT, Vec2::UP) };
        let foot = scale.at(reference / follows.factor);
        let tip = foot + length * outward;
        let cloth = vec![tip, tip - 8.0 * outward + 20.0 * sideways, tip - 16.0 * outward];
        let handle = Rect::from_points(&cloth).expand(9.0);
        self.painter.line_segment([foot, tip], Stroke::new(1.8, self.tokens.good));
        self.painter.add(Shape::convex_polygon(cloth, self.tokens.good, Stroke::NONE));

        let response = self.ui.interact(handle, self.ui.scope_id().with(("flag", signal)), Sense::DRAG);
        let response = response.on_hover_cursor(CursorIcon::Grab).on_hover_text("The set point. Drag it");
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            let value = scale.value_at(pointer - 7.0 * sideways).clamp(-gauge.range, gauge.range);
            self.moved_set_point = Some((follows.reference, value * follows.factor));
        }
    }

    pub fn arrow(&self, from: Pos2, to: Pos2, colour: Color32) {
        let length = from.distance(to);
        if length > 3.0 {
            let back = (from - to) / length * length.min(12.0);
            self.painter.line_segment([from, to + back], Stroke::new(3.0, colour));
            let head = vec![to, to + back + back.rot90() * 0.5, to + back - back.rot90() * 0.5];
            self.painter.add(Shape::convex_polygon(head, colour, Stroke::NONE));
        }
    }

    /// An input as a share of its usual range, from −1 to 1.
    pub fn input_share(&self, input: usize) -> f32 {
        let share = self.moment.inputs[input] / self.exhibit.staging.input_range;
        if share.is_nan() { 0.0 } else { share.clamp(-1.0, 1.0) as f32 }
    }

    pub fn input_reading(&self, input: usize) -> String {
        let label = &self.exhibit.inputs[input];
        format!("{} {}", label.name, reading(self.moment.inputs[input], self.exhibit.staging.input_range, label))
    }

    pub fn signal_reading(&self, signal: usize) -> String {
        let gauge = &self.exhibit.gauges[signal];
        reading(self.moment.values[signal], gauge.range, &gauge.label)
    }

    /// The user's push, as an arrow against one side of `body`.
    pub fn push_on(&self, body: Rect) {
        let push = self.moment.push as f32;
        if push == 0.0 {
            return;
        }
        let (tip, anchor) = if push > 0.0 {
            (body.left_center(), Align2::RIGHT_CENTER)
        } else {
            (body.right_center(), Align2::LEFT_CENTER)
        };
        let tip = tip - vec2(6.0 * push.signum(), 0.0);
        let tail = tip - vec2(push * LONGEST_ARROW, 0.0);
        self.arrow(tail, tip, self.tokens.bad);
        self.text(tail - vec2(6.0 * push.signum(), 0.0), anchor, "your push", self.tokens.bad);
    }

    /// The same for a plant that has nothing to lean on.
    pub fn push_in_words(&self, at: Pos2) {
        if self.moment.push != 0.0 {
            let input = &self.exhibit.inputs[self.exhibit.staging.pushed_input].name;
            self.text_within(
                at,
                Align2::CENTER_CENTER,
                &format!("your push: a load on {input}"),
                self.tokens.bad,
                320.0,
            );
        }
    }

    /// A level bar for one signal, filled from zero, with its shadow and its set point.
    pub fn bar(&mut self, signal: usize, rect: Rect) -> Scale {
        let scale = self.scale(signal, rect.left_bottom(), rect.right_bottom());
        let up_to = |value: f64| Rect::from_two_pos(scale.at(0.0), scale.at(value) - vec2(0.0, rect.height()));
        self.painter.rect_filled(rect, 3, self.tokens.grid);
        if let Some(shadow) = self.moment.shadow.get(signal) {
            self.painter.rect_filled(up_to(*shadow).expand2(vec2(0.0, 3.0)), 0, self.grey());
        }
        self.painter.rect_filled(up_to(self.moment.values[signal]), 0, self.tokens.accent);
        self.painter.vline(scale.at(0.0).x, rect.y_range().expand(3.0), Stroke::new(1.0, self.tokens.muted));
        self.flag(signal, scale, rect.height() + 18.0);
        scale
    }
}
