//! Boxes and arrows, for pictures that explain.

use super::theme::{BODY, RADIUS, Tokens, bold, regular};
use egui::{Align, Align2, Color32, FontId, Pos2, Rect, Shape, Stroke, StrokeKind, Ui, pos2, vec2};

/// Draws on a sheet with units of its own, scaled to fit and centred.
pub struct Sketch<'a> {
    ui: &'a Ui,
    origin: Pos2,
    scale: f32,
    pub tokens: Tokens,
}

impl<'a> Sketch<'a> {
    /// `description` is what a screen reader says in its place.
    pub fn new(ui: &'a Ui, room: Rect, [width, height]: [f32; 2], description: &str) -> Self {
        let size = vec2(width, height);
        let scale = (room.size() / size).min_elem().clamp(0.3, 1.5);
        let rect = Rect::from_center_size(room.center(), size * scale);
        let response = ui.interact(rect, ui.scope_id().with(description), egui::Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, description));
        Self { ui, origin: rect.min, scale, tokens: Tokens::of(ui) }
    }

    pub fn at(&self, [x, y]: [f32; 2]) -> Pos2 {
        self.origin + vec2(x, y) * self.scale
    }

    pub fn length(&self, length: f32) -> f32 {
        length * self.scale
    }

    fn write(&self, centre: [f32; 2], text: &str, font: FontId, colour: Color32) {
        let font = FontId { size: (font.size * self.scale).round(), ..font };
        let mut job = egui::text::LayoutJob::simple(text.to_owned(), font, colour, f32::INFINITY);
        job.halign = Align::Center;
        let galley = self.ui.painter().layout_job(job);
        let top = Align2::CENTER_CENTER.anchor_size(self.at(centre), galley.size()).top();
        self.ui.painter().galley(pos2(self.at(centre).x, top), galley, colour);
    }

    pub fn text(&self, centre: [f32; 2], text: &str, colour: Color32) {
        self.write(centre, text, regular(BODY), colour);
    }

    /// A text that begins at `start`, and is not centred.
    pub fn label(&self, start: [f32; 2], text: &str, colour: Color32) {
        self.ui.painter().text(self.at(start), Align2::LEFT_CENTER, text, regular((BODY * self.scale).round()), colour);
    }

    pub fn painter(&self) -> &egui::Painter {
        self.ui.painter()
    }

    pub fn title(&self, centre: [f32; 2], text: &str, colour: Color32) {
        self.write(centre, text, bold(BODY + 1.0), colour);
    }

    /// A box tinted in `colour`.
    pub fn panel(&self, centre: [f32; 2], [width, height]: [f32; 2], colour: Color32) {
        let rect = Rect::from_center_size(self.at(centre), vec2(width, height) * self.scale);
        let edge = Stroke::new(1.0, colour.gamma_multiply(0.6));
        self.ui.painter().rect(rect, RADIUS, self.tokens.tint(colour), edge, StrokeKind::Inside);
    }

    /// A line or two of text in a box.
    pub fn caption(&self, centre: [f32; 2], width: f32, text: &str, colour: Color32) {
        self.panel(centre, [width, 18.0 + 16.0 * text.lines().count() as f32], colour);
        self.text(centre, text, self.tokens.text);
    }

    /// A box with a title, and a line or two below that.
    pub fn party(&self, [x, y]: [f32; 2], size: [f32; 2], title: &str, detail: &str, colour: Color32) {
        self.panel([x, y], size, colour);
        let lines = detail.lines().count() as f32;
        self.title([x, y - 8.0 * lines - 1.0], title, colour);
        self.text([x, y + 10.0], detail, self.tokens.text);
    }

    /// A line through `path`, with a head at its end.
    pub fn arrow(&self, path: &[[f32; 2]], colour: Color32) {
        let mut points: Vec<_> = path.iter().map(|point| self.at(*point)).collect();
        let [.., from, tip] = points.as_mut_slice() else { return };
        let back = (*from - *tip).normalized() * self.length(9.0);
        let head = vec![*tip, *tip + back + back.rot90() * 0.5, *tip + back - back.rot90() * 0.5];
        *tip += back;
        self.ui.painter().line(points, Stroke::new(1.8, colour));
        self.ui.painter().add(Shape::convex_polygon(head, colour, Stroke::NONE));
    }
}

/// What goes to and from the server.
#[derive(Clone, Copy, PartialEq)]
pub enum Traffic {
    Plain,
    Encrypted,
}

/// The loop with its three parties: sensor, server and actuator.
pub fn three_parties(ui: &Ui, room: Rect, traffic: Traffic) {
    let description = "A loop: the sensor sends the state to the server, which sends the input to the actuator";
    let sketch = Sketch::new(ui, room, [560.0, 220.0], description);
    let Tokens { accent, good, bad, muted, text, .. } = sketch.tokens;
    let is_encrypted = traffic == Traffic::Encrypted;
    let wire = if is_encrypted { good } else { bad };
    let words = |plain, encrypted| if is_encrypted { encrypted } else { plain };
    sketch.party(
        [280.0, 42.0],
        [210.0, 76.0],
        "Server",
        words("computes u = Fx\nin the ordinary way", "computes u = Fx unseen,\nwith no key"),
        wire,
    );
    sketch.party([80.0, 176.0], [150.0, 76.0], "Sensor", words("measures x", "encrypts x\nwith the key"), accent);
    sketch.party([480.0, 176.0], [150.0, 76.0], "Actuator", words("applies u", "decrypts u\nwith the key"), accent);
    sketch.party([280.0, 176.0], [110.0, 50.0], "Plant", "", muted);
    sketch.arrow(&[[80.0, 138.0], [80.0, 42.0], [175.0, 42.0]], wire);
    sketch.arrow(&[[385.0, 42.0], [480.0, 42.0], [480.0, 138.0]], wire);
    sketch.arrow(&[[405.0, 176.0], [335.0, 176.0]], muted);
    sketch.arrow(&[[225.0, 176.0], [155.0, 176.0]], muted);
    sketch.text([118.0, 28.0], words("x", "x, encrypted"), wire);
    sketch.text([442.0, 28.0], words("u", "u, encrypted"), wire);
    sketch.text([190.0, 164.0], "x", text);
    sketch.text([372.0, 164.0], "u", text);
}
