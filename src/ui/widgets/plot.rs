//! The one widget that shows a figure: its frame, legend, zoom, values on hover and menu.

use super::plot_paint::{Canvas, legend};
use super::theme::Tokens;
use super::{Named, card, dim, header, hint, icon_menu, placeholder};
use crate::export::{Drawing, Format};
use crate::figure::{Axis, Figure, Geometry, Layer, Sheet};
use crate::notation::compact;
use crate::ui::state::Scene;
use crate::ui::words::{Action, Output};
use egui::{Id, Pos2, Rect, Response, RichText, Sense, Ui, vec2};
use egui_plot::PlotBounds;

/// How near the pointer must be to a mark to mean it.
const REACH: f32 = 10.0;

/// The ranges of x and y that are in view.
type Zoom = [(f64, f64); 2];

pub struct Plot<'a> {
    figure: &'a Figure,
    /// The stem of its exported file, which also tells plots apart.
    name: String,
    salt: usize,
    /// The x range of plots that move together. These fit y by themselves.
    shared_x: Option<(f64, f64)>,
    cursor: Option<f64>,
    pans: bool,
    /// Which layers the legend lists.
    legend: fn(&Layer) -> bool,
}

/// What happened in a plot.
pub struct Plotted {
    pub response: Response,
    /// Where the pointer is, or was pressed, in the data's units.
    pub pointer: Option<[f64; 2]>,
    /// The mark under the pointer, and the item that it stands for.
    pub mark: Option<([f64; 2], Option<usize>)>,
    /// The part in view, where that is not the whole figure.
    pub zoom: Option<Zoom>,
    /// Whether `zoom` has just changed.
    pub moved: bool,
    frame: Rect,
    axes: (Axis, Axis),
}

impl Plotted {
    pub fn screen(&self, [x, y]: [f64; 2]) -> Pos2 {
        self.frame.lerp_inside(vec2(self.axes.0.fraction(x) as f32, 1.0 - self.axes.1.fraction(y) as f32))
    }
}

pub fn forget_zooms(ctx: &egui::Context) {
    ctx.data_mut(|data| data.remove_by_type::<Option<Zoom>>());
}

/// The items of a menu that copy or export a drawing.
pub fn drawing_items(ui: &mut Ui, scene: &mut Scene, drawing: impl Fn(&Ui) -> Drawing) {
    if ui.button("Copy as an image").clicked() {
        scene.act(Action::CopyImage(drawing(ui)));
    }
    for format in Format::ALL {
        if ui.button(format!("Export as {}…", format.name())).clicked() {
            scene.act(Action::Export(Output::Drawing(drawing(ui), format)));
        }
    }
}

/// How to zoom, with this system's name for the key.
pub fn wheel_zoom(ui: &Ui) -> String {
    format!("{} and the wheel zooms", ui.format_modifiers(egui::Modifiers::COMMAND))
}

fn nothing_yet(ui: &mut Ui, scene: &Scene) {
    if !scene.live.problems().is_empty() {
        placeholder(ui, "Nothing to show until the input is mended.");
    }
}

/// What stands in `area` while a page has no result.
pub fn empty_page(ui: &mut Ui, scene: &Scene, area: Rect) {
    card(ui, area, "none", |ui| nothing_yet(ui, scene));
}

/// A card with one plot in it, or with a word on why there is none.
pub fn plot_card(
    ui: &mut Ui,
    scene: &mut Scene,
    plot: Option<Plot>,
    fresh: bool,
    controls: impl FnOnce(&mut Ui),
) -> Option<Plotted> {
    let Some(plot) = plot else {
        nothing_yet(ui, scene);
        return None;
    };
    header(ui, &plot.figure.title, |ui| {
        icon_menu(ui, &format!("Actions for the plot “{}”", plot.figure.title), |ui| plot.menu(ui, scene));
        controls(ui);
    });
    dim(ui, fresh);
    Some(plot.show(ui))
}

impl<'a> Plot<'a> {
    pub fn new(name: impl Into<String>, figure: &'a Figure) -> Self {
        Self { figure, name: name.into(), salt: 0, shared_x: None, cursor: None, pans: true, legend: |_| true }
    }

    /// Tells apart plots that have the same name.
    pub fn salted(self, salt: usize) -> Self {
        Self { salt, ..self }
    }

    pub fn sharing_x(self, range: (f64, f64)) -> Self {
        Self { shared_x: Some(range), ..self }
    }

    pub fn cursor(self, cursor: Option<f64>) -> Self {
        Self { cursor, ..self }
    }

    /// Whether a drag pans. Where it does not, the caller gives it a meaning.
    pub fn pans(self, pans: bool) -> Self {
        Self { pans, ..self }
    }

    pub fn legend(self, legend: fn(&Layer) -> bool) -> Self {
        Self { legend, ..self }
    }

    /// A zoom is forgotten when the axes come to mean something else.
    fn id(&self) -> Id {
        Id::unique(("plot", &self.name, self.salt, &self.figure.x.label, &self.figure.y.label))
    }

    fn axes(&self, ui: &Ui, aspect: f32) -> (Axis, Axis) {
        let (x, y) = self.figure.axes_for(aspect.into());
        match (self.shared_x, ui.data(|data| data.get_temp::<Option<Zoom>>(self.id())).flatten()) {
            (Some((from, to)), _) => (x.between(from, to), y),
            (None, Some([across, up])) => (x.between(across.0, across.1), y.between(up.0, up.1)),
            (None, None) => (x, y),
        }
    }

    fn menu(&self, ui: &mut Ui, scene: &mut Scene) {
        let zoom = ui.data(|data| data.get_temp::<Option<Zoom>>(self.id())).flatten();
        let drawing = |ui: &Ui| {
            let (x, y) = if zoom.is_some() || self.shared_x.is_some() {
                self.axes(ui, 1.0)
            } else {
                (self.figure.x.clone(), self.figure.y.clone())
            };
            Drawing::Sheet(Sheet::single(&self.name, Figure { x, y, ..self.figure.clone() }))
        };
        drawing_items(ui, scene, drawing);
        ui.separator();
        for (text, part) in [("Zoom in", Some((0.25, 0.75))), ("Zoom out", Some((-0.5, 1.5))), ("Show all", None)] {
            if ui.button(text).clicked() {
                ui.data_mut(|data| data.insert_temp(self.id().with("asked"), part));
            }
        }
        hint(ui, format!("Drag pans. {}, as does a right drag.\nA double click shows all.", wheel_zoom(ui)));
    }

    fn show(self, ui: &mut Ui) -> Plotted {
        legend(ui, &self.figure.legend().into_iter().filter(|layer| (self.legend)(layer)).collect::<Vec<_>>());
        let whole = ui.available_rect_before_wrap();
        let rough = self.axes(ui, (whole.width() - 60.0).max(1.0) / (whole.height() - 40.0).max(1.0));
        let frame = Canvas::frame_within(ui, whole, &rough.1);
        let (x, y) = self.axes(ui, frame.aspect_ratio());
        let canvas = Canvas { ui, frame, x: &x, y: &y, id: self.id() };
        canvas.paint_axes(whole);
        canvas.paint_fills(self.figure);
        canvas.paint_curves(self.figure);
        canvas.paint_marks_and_texts(self.figure);
        if let Some(at) = self.cursor {
            canvas.paint_cursor(at);
        }

        // egui_plot handles the gestures on a unit square, since it has no log axes and cannot take the numbers of
        // a diverged run. What it makes of the square is read back as a zoom.
        let free = [true, self.shared_x.is_none()];
        let plot = egui_plot::Plot::new(self.id())
            .show_axes(false)
            .show_grid(false)
            .show_background(false)
            .show_x(false)
            .show_y(false);
        let plot = plot.min_size(vec2(1.0, 1.0)).allow_scroll(false).allow_double_click_reset(false).allow_zoom(free);
        let plot = plot.allow_drag(free.map(|free| free && self.pans)).sense(Sense::CLICK | Sense::DRAG);
        let shown = plot.show(&mut ui.new_child(egui::UiBuilder::new().max_rect(frame)), |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max([0.0; 2], [1.0; 2]));
        });
        let name = format!("Plot: {}", self.figure.title);
        shown.response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, &name));
        let response = shown.response.named(&name);
        let seen = *shown.transform.bounds();
        let asked = ui.data_mut(|data| data.remove_temp::<Option<(f64, f64)>>(self.id().with("asked")));
        let gesture = (seen.min() != [0.0; 2] || seen.max() != [1.0; 2])
            .then(|| [0, 1].map(|axis| (seen.min()[axis], seen.max()[axis])));
        let parts = gesture.or(asked.flatten().map(|part| [part; 2]));
        let reset = response.double_clicked() || asked == Some(None);
        let new_zoom = parts
            .filter(|_| !reset)
            .map(|[across, up]| [x.part(across.0, across.1).range(), y.part(up.0, up.1).range()]);
        let moved = reset || new_zoom.is_some();
        if moved {
            ui.data_mut(|data| data.insert_temp(self.id(), new_zoom));
            ui.request_repaint();
        }
        let place = response
            .interact_pointer_pos()
            .or(response.hover_pos())
            .map(|pointer| (pointer - frame.min) / frame.size());
        let pointer = place
            .map(|place| [x.value(place.x.clamp(0.0, 1.0).into()), y.value(1.0 - f64::from(place.y.clamp(0.0, 1.0)))]);
        let zoom = ui.data(|data| data.get_temp::<Option<Zoom>>(self.id())).flatten();
        let mut plotted = Plotted { response, pointer, mark: None, zoom, moved, frame, axes: (x, y) };
        self.read_out(ui, &mut plotted);
        ui.advance_cursor_after_rect(whole);
        plotted
    }

    /// The tooltip: the note of the mark under the pointer, or else each curve's value there.
    fn read_out(&self, ui: &Ui, plotted: &mut Plotted) {
        let Some((hover, pointer)) =
            plotted.response.hover_pos().zip(plotted.pointer).filter(|_| !plotted.response.dragged())
        else {
            return;
        };
        let tokens = Tokens::of(ui);
        let mut nearest = (REACH, None);
        let mut values = Vec::new();
        for layer in &self.figure.layers {
            match &layer.geometry {
                Geometry::Marks { points, notes, .. } => {
                    for (point, note) in points.iter().zip(notes) {
                        let distance = plotted.screen(*point).distance(hover);
                        nearest = if distance <= nearest.0 { (distance, Some((*point, note))) } else { nearest };
                    }
                }
                Geometry::Line(points) if points.is_sorted_by(|a, b| a[0] <= b[0]) && values.len() < 14 => {
                    let after = points.partition_point(|point| point[0] < pointer[0]);
                    let around = points[after.saturating_sub(1)..(after + 1).min(points.len())].iter();
                    let point = around.min_by(|a, b| (a[0] - pointer[0]).abs().total_cmp(&(b[0] - pointer[0]).abs()));
                    values.extend(
                        point.filter(|point| !point[1].is_nan() && after < points.len()).map(|point| (layer, *point)),
                    );
                }
                _ => {}
            }
        }
        plotted.mark = nearest.1.map(|(point, note)| (point, note.item));
        if nearest.1.is_none() && values.is_empty() {
            return;
        }
        plotted.response.clone().on_hover_ui_at_pointer(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            ui.spacing_mut().item_spacing.y = 2.0;
            if let Some((_, note)) = nearest.1 {
                ui.label(&note.text);
                return;
            }
            ui.label(
                RichText::new(format!("{} = {}", self.figure.x.label, compact(values[0].1[0], 7))).color(tokens.muted),
            );
            for (layer, point) in &values {
                let name = if layer.name.is_empty() { &self.figure.y.label } else { &layer.name };
                ui.label(
                    RichText::new(format!("{name}: {}", compact(point[1], 5)))
                        .color(tokens.ink(layer.ink).lerp_to_gamma(tokens.text, 0.25)),
                );
            }
        });
    }
}
