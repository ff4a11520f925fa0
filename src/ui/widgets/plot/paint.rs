//! How each kind of layer is painted.

use crate::figure::geometry::{Point, clip_band, clip_interval, is_rough, place, thin};
use crate::figure::{Axis, Dash, Figure, Geometry, Ink, Marker};
use crate::ui::widgets::curve::{LINE_WIDTH, add_curve};
use crate::ui::widgets::readouts::one_line;
use crate::ui::widgets::texture::cached_texture;
use crate::ui::widgets::theme::{SMALL, Tokens, colour, regular};
use egui::epaint::TextShape;
use egui::{Align2, Color32, ColorImage, Id, Mesh, Painter, Pos2, Rect, Shape, Stroke, Ui, pos2, vec2};

pub(super) const TINT: f32 = 0.16;
const TICK_HEIGHT: f32 = 25.0;

/// A figure's frame on screen, with the axes as they are now.
pub(super) struct Canvas<'a> {
    pub ui: &'a Ui,
    pub frame: Rect,
    pub x: &'a Axis,
    pub y: &'a Axis,
    pub id: Id,
}

pub(super) fn paint_marker(painter: &Painter, at: Pos2, marker: Marker, colour: Color32, weight: f32) {
    let size = 4.0 * weight;
    let stroke = Stroke::new(1.7, colour);
    let corners = |offsets: [[f32; 2]; 4]| offsets.map(|[dx, dy]| at + vec2(dx, dy) * size);
    match marker {
        Marker::Dot => {
            painter.circle_filled(at, 0.85 * size, colour);
        }
        Marker::Ring => {
            painter.circle_stroke(at, 1.4 * size, stroke);
        }
        Marker::Cross => {
            painter.line_segment([at - vec2(size, size), at + vec2(size, size)], stroke);
            painter.line_segment([at - vec2(size, -size), at + vec2(size, -size)], stroke);
        }
        Marker::Diamond => {
            painter.add(Shape::closed_line(corners([[0.0, -1.4], [1.4, 0.0], [0.0, 1.4], [-1.4, 0.0]]).into(), stroke));
        }
    }
}

impl Canvas<'_> {
    /// The frame that leaves room in `whole` for the ticks and labels.
    pub fn frame_within(ui: &Ui, whole: Rect, y: &Axis) -> Rect {
        let width = |label: String| ui.painter().layout_no_wrap(label, regular(SMALL), Color32::PLACEHOLDER).size().x;
        let widest = y
            .ticks(((whole.height() - 36.0) / TICK_HEIGHT) as usize)
            .into_iter()
            .map(|tick| width(tick.label))
            .fold(0.0, f32::max);
        // In steps, so that the frame holds still while the labels change.
        let left = if y.label.is_empty() { 6.0 } else { 22.0 + (widest / 12.0).ceil() * 12.0 };
        let corner = whole.min + vec2(left, 4.0);
        Rect::from_min_max(corner, (whole.max - vec2(8.0, 33.0)).max(corner + vec2(8.0, 8.0)))
    }

    fn screen(&self, [x, y]: Point) -> Pos2 {
        self.frame.lerp_inside(vec2(x as f32, 1.0 - y as f32))
    }

    pub fn paint_axes(&self, whole: Rect) {
        let tokens = Tokens::of(self.ui);
        let painter = self.ui.painter();
        let frame = self.frame;
        let grid = Stroke::new(1.0, tokens.grid);
        let edge = tokens.outline();
        let text = |text: &str, width| one_line(self.ui, text, regular(SMALL), tokens.muted, width);
        let mut free_from = f32::MIN;
        for tick in self.x.ticks((frame.width() / 50.0) as usize) {
            let at = self.screen([tick.fraction, 0.0]);
            let label = text(&tick.label, 200.0);
            painter.vline(at.x, at.y..=at.y + if tick.label.is_empty() { 2.5 } else { 4.0 }, edge);
            if !tick.label.is_empty() {
                painter.vline(at.x, frame.y_range(), grid);
                let left = (at.x - label.size().x / 2.0).min(whole.right() + 10.0 - label.size().x);
                if left >= free_from {
                    free_from = left + label.size().x + 6.0;
                    painter.galley(pos2(left, at.y + 5.0), label, tokens.muted);
                }
            }
        }
        for tick in self.y.ticks((frame.height() / TICK_HEIGHT) as usize) {
            let at = self.screen([0.0, tick.fraction]);
            painter.hline(at.x - 3.0..=at.x, at.y, edge);
            if !tick.label.is_empty() {
                painter.hline(frame.x_range(), at.y, grid);
                painter.text(at - vec2(5.0, 0.0), Align2::RIGHT_CENTER, tick.label, regular(SMALL), tokens.muted);
            }
        }
        painter.line(vec![frame.left_top(), frame.left_bottom(), frame.right_bottom()], edge);
        let across = text(&self.x.label, whole.width());
        let up = text(&self.y.label, whole.height());
        painter.galley(pos2(frame.center().x - across.size().x / 2.0, frame.bottom() + 20.0), across, tokens.muted);
        let foot = pos2(whole.left() - 2.0, (frame.center().y + up.size().x / 2.0).max(whole.top() + up.size().x));
        painter.add(TextShape::new(foot.round(), up, tokens.muted).with_angle(-std::f32::consts::FRAC_PI_2));
    }

    /// The part of a filled rectangle that is in view.
    fn rectangle(&self, [x0, x1, y0, y1]: [f64; 4], colour: Color32) -> Option<Shape> {
        let across = clip_interval(x0, x1, self.x)?;
        let up = clip_interval(y0, y1, self.y)?;
        let rect = Rect::from_two_pos(self.screen([across.0, up.0]), self.screen([across.1, up.1]));
        Some(Shape::rect_filled(rect, 0, colour))
    }

    /// What lies under the curves.
    pub fn paint_fills(&self, figure: &Figure) {
        let tokens = Tokens::of(self.ui);
        let painter = self.ui.painter_at(self.frame);
        for layer in &figure.layers {
            let ink = tokens.ink(layer.ink);
            let tint = ink.gamma_multiply(TINT);
            let (bottom, top) = self.y.range();
            match &layer.geometry {
                Geometry::Span(from, to) => painter.extend(self.rectangle([*from, *to, bottom, top], tint)),
                Geometry::Boxes(boxes) => painter.extend(boxes.iter().filter_map(|edges| self.rectangle(*edges, ink))),
                Geometry::Band(points) => {
                    painter.extend(clip_band(points, self.x, self.y).iter().map(|piece| self.strip(piece, tint)));
                }
                Geometry::Picture(picture) => {
                    let corner = |x: f64, y: f64| {
                        self.screen([self.x.fraction(x), self.y.fraction(y)].map(|fraction| fraction.clamp(-1e3, 1e3)))
                    };
                    let rect = Rect { min: corner(picture.x.0, picture.y.0), max: corner(picture.x.1, picture.y.1) };
                    let texture = cached_texture(self.ui, self.id, &picture.colours, || {
                        let size = [picture.columns, picture.colours.len() / picture.columns];
                        ColorImage::new(size, picture.colours.iter().copied().map(colour).collect())
                    });
                    let mut mesh = Mesh::with_texture(texture);
                    mesh.add_rect_with_uv(rect, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);
                    painter.add(mesh);
                }
                _ => {}
            }
        }
    }

    fn strip(&self, piece: &[[f64; 3]], colour: Color32) -> Shape {
        let mut mesh = Mesh::default();
        for (index, &[at, low, high]) in (0u32..).zip(piece) {
            for edge in [low, high] {
                mesh.colored_vertex(self.screen([at, edge]), colour);
            }
            if let Some(before) = index.checked_sub(1).map(|before| 2 * before) {
                mesh.add_triangle(before, before + 1, before + 2);
                mesh.add_triangle(before + 1, before + 2, before + 3);
            }
        }
        mesh.into()
    }

    /// The curves, with no more points than the frame has pixels for.
    pub fn paint_curves(&self, figure: &Figure) {
        let tokens = Tokens::of(self.ui);
        let mut mesh = Mesh::default();
        for layer in &figure.layers {
            let pieces = layer.curves(self.x, self.y);
            let (weight, dash) =
                if is_rough(&pieces) { (layer.weight.min(0.6), Dash::Solid) } else { (layer.weight, layer.dash) };
            let stroke = Stroke::new(LINE_WIDTH * weight, tokens.ink(layer.ink));
            for piece in pieces {
                let piece = if piece.is_sorted_by(|a, b| a[0] <= b[0]) {
                    thin(&piece, self.frame.width().into())
                } else {
                    piece
                };
                let points: Vec<_> = piece.into_iter().map(|point| self.screen(point)).collect();
                add_curve(&mut mesh, &points, stroke, dash, self.ui.pixels_per_point());
            }
        }
        self.ui.painter().add(mesh);
    }

    /// What lies over the curves.
    pub fn paint_marks_and_texts(&self, figure: &Figure) {
        let tokens = Tokens::of(self.ui);
        for layer in &figure.layers {
            let text = |at: Pos2, anchor: Align2, text: &str| self.paint_text(at, anchor, text, layer.ink);
            match &layer.geometry {
                Geometry::Marks { points, marker, .. } => {
                    for at in points.iter().filter_map(|point| place(*point, self.x, self.y)) {
                        paint_marker(self.ui.painter(), self.screen(at), *marker, tokens.ink(layer.ink), layer.weight);
                    }
                }
                Geometry::Vertical(at, label) if self.x.contains(*at) => {
                    text(self.screen([self.x.fraction(*at), 1.0]) + vec2(4.0, 0.0), Align2::LEFT_TOP, label);
                }
                Geometry::Horizontal(at, label) if self.y.contains(*at) => {
                    text(self.screen([1.0, self.y.fraction(*at)]) - vec2(2.0, 2.0), Align2::RIGHT_BOTTOM, label);
                }
                Geometry::Note(at, label) => text(self.screen(*at), Align2::CENTER_CENTER, label),
                _ => {}
            }
        }
    }

    /// A text on a translucent background, kept inside the frame.
    fn paint_text(&self, at: Pos2, anchor: Align2, text: &str, ink: Ink) {
        let tokens = Tokens::of(self.ui);
        let galley = one_line(self.ui, text, regular(SMALL), tokens.ink(ink), self.frame.width());
        let corner = anchor.anchor_size(at, galley.size()).min.min(self.frame.max - galley.size()).max(self.frame.min);
        if !text.is_empty() {
            let backdrop = Rect::from_min_size(corner, galley.size()).expand2(vec2(2.0, 0.0));
            self.ui.painter().rect_filled(backdrop, 3, tokens.card.gamma_multiply(0.85));
            self.ui.painter().galley(corner, galley, tokens.text);
        }
    }

    /// The ring around a plot that has the keyboard, with a word on its keys.
    pub fn paint_focus(&self, keys: &str) {
        self.ui.painter().rect_stroke(self.frame, 2, (1.5, Tokens::of(self.ui).text), egui::StrokeKind::Outside);
        self.paint_text(self.frame.center_bottom(), Align2::CENTER_BOTTOM, keys, Ink::Muted);
    }

    pub fn paint_cursor(&self, at: f64) {
        if self.x.contains(at) {
            let stroke = Stroke::new(1.2, Tokens::of(self.ui).text.gamma_multiply(0.7));
            self.ui.painter().vline(self.screen([self.x.fraction(at), 0.0]).x, self.frame.y_range(), stroke);
        }
    }
}
