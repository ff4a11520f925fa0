//! Zooming and panning, by pointer and by keyboard.

use egui::{Id, Key, Modifiers, Rect, Response, Sense, Ui, vec2};
use egui_plot::PlotBounds;

/// What one press of an arrow pans by, as a share of what is in view.
const PAN: f64 = 0.2;
const WHOLE: (f64, f64) = (0.0, 1.0);

pub const KEYS: &str = "+ and − zoom, arrows pan, 0 shows all";

/// A change of what is in view.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Move {
    /// To these parts of the present x and y axes, as fractions of them.
    To([(f64, f64); 2]),
    #[default]
    ShowAll,
}

impl Move {
    pub const ZOOM_IN: Self = Self::To([(0.25, 0.75); 2]);
    pub const ZOOM_OUT: Self = Self::To([(-0.5, 1.5); 2]);
}

pub struct Gestures {
    pub id: Id,
    pub frame: Rect,
    /// Whether y can be moved as well as x.
    pub moves_y: bool,
    pub pans: bool,
}

impl Gestures {
    pub fn listen(&self, ui: &mut Ui) -> (Response, Option<Move>) {
        // egui_plot handles the pointer on a unit square, since it has no log axes and cannot take the numbers of
        // a diverged run. What it makes of the square is read back as a move.
        let free = [true, self.moves_y];
        let plot = egui_plot::Plot::new(self.id)
            .show_axes(false)
            .show_grid(false)
            .show_background(false)
            .show_x(false)
            .show_y(false)
            .min_size(vec2(1.0, 1.0))
            .allow_scroll(false)
            .allow_double_click_reset(false)
            .allow_zoom(free)
            .allow_drag(free.map(|free| free && self.pans))
            .sense(Sense::click_and_drag());
        let shown = plot.show(&mut ui.new_child(egui::UiBuilder::new().max_rect(self.frame)), |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max([0.0; 2], [1.0; 2]));
        });
        let seen = shown.transform.bounds();
        let parts = [0, 1].map(|axis| (seen.min()[axis], seen.max()[axis]));
        let moved = if shown.response.double_clicked() {
            Some(Move::ShowAll)
        } else if parts != [WHOLE; 2] {
            Some(Move::To(parts))
        } else {
            by_keys(ui, &shown.response)
        };
        (shown.response, moved)
    }
}

fn by_keys(ui: &Ui, plot: &Response) -> Option<Move> {
    if !plot.has_focus() {
        return None;
    }
    let keeps_arrows = egui::EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(plot.id, keeps_arrows));
    let bindings = [
        (Key::Plus, Move::ZOOM_IN),
        (Key::Equals, Move::ZOOM_IN),
        (Key::Minus, Move::ZOOM_OUT),
        (Key::Num0, Move::ShowAll),
        (Key::Home, Move::ShowAll),
        (Key::ArrowLeft, Move::To([(-PAN, 1.0 - PAN), WHOLE])),
        (Key::ArrowRight, Move::To([(PAN, 1.0 + PAN), WHOLE])),
        (Key::ArrowDown, Move::To([WHOLE, (-PAN, 1.0 - PAN)])),
        (Key::ArrowUp, Move::To([WHOLE, (PAN, 1.0 + PAN)])),
    ];
    let pressed = bindings.into_iter().find(|(key, _)| ui.input_mut(|input| input.consume_key(Modifiers::NONE, *key)));
    pressed.map(|(_, moved)| moved)
}
