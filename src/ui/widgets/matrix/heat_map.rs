//! A whole matrix as coloured cells, with each value under the pointer.

use super::cursor::Cell;
use crate::control::Matrix;
use crate::notation::{exact, number};
use crate::ui::widgets::readouts::hint;
use crate::ui::widgets::texture::cached_texture;
use crate::ui::widgets::theme::Tokens;
use egui::{Color32, ColorImage, Id, Rect, Sense, StrokeKind, Ui, Vec2, vec2};

const LARGEST_CELL: Vec2 = vec2(30.0, 17.0);
/// Smaller cells have no room for lines between them, or for a sign.
const ROOMY_CELL: f32 = 8.0;
/// An entry this many powers of ten below the largest is the faintest.
const MOST_DECADES: f64 = 6.0;

/// The colours of entries: the hue gives the sign, and the strength the size, on a log scale.
pub struct Shading {
    largest: f64,
    decades: f64,
    tokens: Tokens,
}

impl Shading {
    pub fn new(ui: &Ui, matrix: &Matrix) -> Self {
        let largest = matrix.amax();
        let smallest = matrix.iter().map(|value| value.abs()).filter(|size| *size > 0.0).fold(largest, f64::min);
        Self { largest, decades: (largest / smallest).log10().clamp(1.0, MOST_DECADES), tokens: Tokens::of(ui) }
    }

    /// `most` is the strength of the largest entry, from 0 to 1.
    pub fn colour(&self, value: f64, most: f32) -> Color32 {
        if value.abs() <= noise_floor(self.largest) || !value.is_finite() {
            return self.tokens.field;
        }
        let size = (1.0 + (value.abs() / self.largest).log10() / self.decades).max(0.0) as f32;
        let hue = if value < 0.0 { self.tokens.spotlight } else { self.tokens.accent };
        self.tokens.field.lerp_to_gamma(hue, most * (0.14 + 0.86 * size * size))
    }
}

/// Entries below this are rounding error, in a matrix with this largest entry.
pub fn noise_floor(largest: f64) -> f64 {
    1e-14 * largest
}

pub struct HeatMap<'a> {
    pub id: Id,
    pub name: &'a str,
    pub matrix: &'a Matrix,
    pub room: Vec2,
    /// Says where a cell is, and what a click on it does.
    pub describe: &'a dyn Fn(Cell) -> String,
}

impl HeatMap<'_> {
    /// Gives the cell that was clicked.
    pub fn show(&self, ui: &mut Ui) -> Option<Cell> {
        let tokens = Tokens::of(ui);
        let (rows, columns) = self.matrix.shape();
        let counts = vec2(columns as f32, rows as f32);
        let pitch = (self.room / counts).min(LARGEST_CELL);
        let (rect, response) = ui.allocate_exact_size(pitch * counts, Sense::CLICK);
        response
            .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Table, true, format!("Entries of {}", self.name)));
        if ui.is_rect_visible(rect) {
            let whole = Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0));
            let texture = cached_texture(ui, self.id.with(ui.visuals().dark_mode), self.matrix, || self.image(ui));
            ui.painter().image(texture, rect, whole, Color32::WHITE);
            if pitch.min_elem() >= ROOMY_CELL {
                self.paint_lines_and_signs(ui, rect, pitch);
            }
            ui.painter().rect_stroke(rect, 0, tokens.outline(), StrokeKind::Outside);
        }
        let range = format!("{} to {}", number(self.matrix.min()), number(self.matrix.max()));
        hint(ui, format!("{rows} × {columns}, from {range}. Orange is negative."));

        let place = (response.hover_pos()? - rect.min) / pitch;
        let cell = ((place.y as usize).min(rows - 1), (place.x as usize).min(columns - 1));
        let outline = Rect::from_min_size(rect.min + vec2(cell.1 as f32, cell.0 as f32) * pitch, pitch);
        ui.painter().rect_stroke(outline, 0, (1.5, tokens.text), StrokeKind::Outside);
        let response = response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_ui_at_pointer(|ui| {
            ui.set_min_width(190.0);
            ui.label(exact(self.matrix[cell]));
            hint(ui, (self.describe)(cell));
        });
        response.clicked().then_some(cell)
    }

    fn paint_lines_and_signs(&self, ui: &Ui, rect: Rect, pitch: Vec2) {
        let tokens = Tokens::of(ui);
        let (rows, columns) = self.matrix.shape();
        for row in 1..rows {
            ui.painter().hline(rect.x_range(), rect.top() + row as f32 * pitch.y, (1.0, tokens.card));
        }
        for column in 1..columns {
            ui.painter().vline(rect.left() + column as f32 * pitch.x, rect.y_range(), (1.0, tokens.card));
        }
        let noise_floor = noise_floor(self.matrix.amax());
        for (index, _) in self.matrix.iter().enumerate().filter(|(_, value)| **value < -noise_floor) {
            let centre = rect.min + vec2((index / rows) as f32 + 0.5, (index % rows) as f32 + 0.5) * pitch;
            ui.painter().hline(centre.x - 2.0..=centre.x + 2.0, centre.y, (1.0, tokens.text));
        }
    }

    fn image(&self, ui: &Ui) -> ColorImage {
        let shading = Shading::new(ui, self.matrix);
        let colours = self.matrix.transpose().iter().map(|value| shading.colour(*value, 1.0)).collect();
        ColorImage::new([self.matrix.ncols(), self.matrix.nrows()], colours)
    }
}
