//! The two programs, and the link between them, as a picture.

use crate::deploy::{Lengths, Transport};
use crate::notation::bytes;
use crate::ui::widgets::one_line;
use crate::ui::widgets::theme::{BODY, RADIUS, SMALL, Tokens, bold, regular};
use egui::{Align2, Color32, FontId, Pos2, Rect, Sense, Shape, Stroke, StrokeKind, Ui, pos2, vec2};

pub const HEIGHT: f32 = 104.0;

pub struct LinkPicture<'a> {
    pub traffic: Option<Lengths>,
    pub transport: Transport,
    /// Whether the plant side checks every reply.
    pub is_checked: bool,
    /// The last line in the server's box.
    pub server: &'a str,
    pub is_down: bool,
}

impl LinkPicture<'_> {
    pub fn show(&self, ui: &mut Ui) {
        let tokens = Tokens::of(ui);
        let (whole, _) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
        let width = (0.32 * whole.width()).min(290.0);
        let plant = whole.with_max_x(whole.left() + width);
        let server = whole.with_min_x(whole.right() - width);
        party(
            ui,
            plant,
            tokens.good,
            ["Plant side", "plant.key", "Has the key, and not the gain", "Sensors and actuators"],
        );
        party(ui, server, tokens.accent, ["Server", "server.gain", "Has no key", self.server]);

        let between = Rect::from_x_y_ranges(plant.right() + 10.0..=server.left() - 10.0, whole.y_range());
        let size = |count: Option<usize>| count.map_or(String::new(), |count| format!(", {}", bytes(count as f64)));
        let request = format!("encrypted signals{}", size(self.traffic.map(|traffic| traffic.request)));
        let results = if self.is_checked { "results and their tag" } else { "encrypted results" };
        let reply = format!("{results}{}", size(self.traffic.map(|traffic| traffic.reply)));
        let [out, back] = [0.3, 0.7].map(|share| whole.top() + share * HEIGHT);
        self.arrow(ui, pos2(between.left(), out), pos2(between.right(), out));
        self.arrow(ui, pos2(between.right(), back), pos2(between.left(), back));
        let middle = between.center().x;
        centred(ui, pos2(middle, out - 13.0), &request, regular(SMALL), tokens.text, between.width());
        centred(ui, pos2(middle, back + 13.0), &reply, regular(SMALL), tokens.text, between.width());
        if self.is_down {
            centred(ui, between.center(), "✕ down", bold(BODY), tokens.bad, between.width());
        } else {
            let name = match self.transport {
                Transport::Tcp => "authenticated TCP",
                Transport::Udp => "authenticated UDP",
            };
            centred(ui, between.center(), name, regular(SMALL), tokens.muted, between.width());
        }
    }

    fn arrow(&self, ui: &Ui, from: Pos2, to: Pos2) {
        let tokens = Tokens::of(ui);
        let stroke = Stroke::new(1.6, if self.is_down { tokens.bad } else { tokens.muted });
        if self.is_down {
            ui.painter().extend(Shape::dashed_line(&[from, to], stroke, 4.0, 6.0));
        } else {
            ui.painter().line_segment([from, to], stroke);
        }
        let back = (from - to).normalized() * 8.0;
        ui.painter().line(vec![to + back + vec2(0.0, 5.0), to, to + back - vec2(0.0, 5.0)], stroke);
    }
}

fn party(ui: &Ui, rect: Rect, colour: Color32, [title, file, holds, place]: [&str; 4]) {
    let tokens = Tokens::of(ui);
    ui.painter().rect(rect, RADIUS, tokens.tint(colour), Stroke::new(1.0, colour), StrokeKind::Inside);
    let lines = [
        (title, bold(BODY), colour),
        (file, regular(BODY), tokens.text),
        (holds, regular(SMALL), tokens.muted),
        (place, regular(SMALL), tokens.muted),
    ];
    for (index, (text, font, colour)) in lines.into_iter().enumerate() {
        let at = pos2(rect.center().x, rect.top() + 20.0 + 21.5 * index as f32);
        centred(ui, at, text, font, colour, rect.width() - 12.0);
    }
}

fn centred(ui: &Ui, at: Pos2, text: &str, font: FontId, colour: Color32, width: f32) {
    let galley = one_line(ui, text, font, colour, width);
    ui.painter().galley(Align2::CENTER_CENTER.anchor_size(at, galley.size()).min, galley, colour);
}
