//! The one widget that shows a figure: its frame, legend, zoom, values on hover and menu.

mod gestures;
mod legend;
mod paint;

use super::buttons::{Named, icon_menu};
use super::layout::{card, dim, header};
use super::readouts::{hint, placeholder};
use super::theme::Tokens;
use crate::export::{Drawing, Format};
use crate::figure::{Axis, Figure, Geometry, Layer, MarkNote, Sheet};
use crate::notation::significant;
use crate::ui::state::Scene;
use crate::ui::words::{Action, Output};
use egui::{Id, Pos2, Rect, Response, RichText, Ui, vec2};
use gestures::{Gestures, Move};
use legend::legend;
use paint::Canvas;
use std::borrow::Cow;

/// How near the pointer must be to a mark to mean it.
const REACH: f32 = 10.0;
/// More lines than this would make a tooltip taller than its plot.
const MOST_VALUES: usize = 14;

/// The ranges of x and y that are in view.
pub type Zoom = [(f64, f64); 2];

/// The name of the one series that is shown.
#[derive(Clone)]
struct Isolated(String);

pub struct Plot<'a> {
    figure: &'a Figure,
    /// The stem of its exported file, which also tells plots apart.
    name: String,
    salt: usize,
    /// The x range of plots that move together. These fit y by themselves.
    shared_x: Option<(f64, f64)>,
    cursor: Option<f64>,
    pans: bool,
    /// The y axis of a plot above or below, whose frame begins where this one does.
    neighbour: Option<&'a Axis>,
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
    ctx.data_mut(|data| {
        data.remove_by_type::<Option<Zoom>>();
        data.remove_by_type::<Isolated>();
    });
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
    let is_blocked = !scene.live.problems().is_empty();
    placeholder(ui, if is_blocked { "Nothing to show until the error is fixed." } else { "Working it out…" });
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
        Self {
            figure,
            name: name.into(),
            salt: 0,
            shared_x: None,
            cursor: None,
            pans: true,
            neighbour: None,
            legend: |_| true,
        }
    }

    /// Tells apart plots that have the same name.
    pub fn salted(self, salt: usize) -> Self {
        Self { salt, ..self }
    }

    pub fn sharing_x(self, range: (f64, f64)) -> Self {
        Self { shared_x: Some(range), ..self }
    }

    pub fn lined_up_with(self, neighbour: &'a Figure) -> Self {
        Self { neighbour: Some(&neighbour.y), ..self }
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

    fn zoom(&self, ui: &Ui) -> Option<Zoom> {
        ui.data(|data| data.get_temp::<Option<Zoom>>(self.id())).flatten()
    }

    fn series(&self) -> impl Iterator<Item = &'a Layer> {
        self.figure.legend().into_iter().filter(|layer| layer.is_series())
    }

    fn isolated(&self, ui: &Ui) -> Option<String> {
        let Isolated(name) = ui.data(|data| data.get_temp(self.id()))?;
        self.series().any(|layer| layer.name == name).then_some(name)
    }

    /// Shows this series alone, or all again if it was alone.
    fn toggle_isolation(&self, ui: &Ui, name: &str) {
        if self.isolated(ui).as_deref() == Some(name) {
            ui.data_mut(|data| data.remove::<Isolated>(self.id()));
        } else {
            ui.data_mut(|data| data.insert_temp(self.id(), Isolated(name.to_owned())));
        }
        ui.request_repaint();
    }

    /// The figure as it is shown.
    fn shown(&self, ui: &Ui) -> Cow<'a, Figure> {
        match self.isolated(ui) {
            Some(name) => Cow::Owned(self.figure.isolated(&name)),
            None => Cow::Borrowed(self.figure),
        }
    }

    fn axes(&self, ui: &Ui, figure: &Figure, aspect: f32) -> (Axis, Axis) {
        let (x, y) = figure.axes_for(aspect.into());
        if let Some((from, to)) = self.shared_x {
            (x.between(from, to), y)
        } else if let Some([(left, right), (bottom, top)]) = self.zoom(ui) {
            (x.between(left, right), y.between(bottom, top))
        } else {
            (x, y)
        }
    }

    fn menu(&self, ui: &mut Ui, scene: &mut Scene) {
        drawing_items(ui, scene, |ui| {
            let mut figure = self.shown(ui).into_owned();
            if self.zoom(ui).is_some() || self.shared_x.is_some() {
                (figure.x, figure.y) = self.axes(ui, &figure, 1.0);
            }
            Drawing::Sheet(Sheet::single(&self.name, figure))
        });
        ui.separator();
        for (text, moved) in [("Zoom in", Move::ZOOM_IN), ("Zoom out", Move::ZOOM_OUT), ("Show all", Move::ShowAll)] {
            if ui.button(text).clicked() {
                ui.data_mut(|data| data.insert_temp(self.id(), moved));
            }
        }
        if self.series().count() > 1 {
            let isolated = self.isolated(ui);
            ui.menu_button("Show only", |ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                for layer in self.series() {
                    if ui.selectable_label(isolated.as_ref() == Some(&layer.name), &layer.name).clicked() {
                        self.toggle_isolation(ui, &layer.name);
                    }
                }
            });
        }
        let by_pointer = format!("Drag pans. {}, as does a right drag.\nA double click shows all.", wheel_zoom(ui));
        hint(ui, format!("{by_pointer}\nAfter Tab to the plot, {}.", gestures::KEYS));
    }

    fn show(self, ui: &mut Ui) -> Plotted {
        let isolated = self.isolated(ui);
        let is_listed = |layer: &&Layer| (self.legend)(layer) || isolated.as_ref() == Some(&layer.name);
        let listed: Vec<_> = self.figure.legend().into_iter().filter(is_listed).collect();
        if let Some(name) = legend(ui, &listed, isolated.as_deref()) {
            self.toggle_isolation(ui, name);
        }
        let figure = self.shown(ui);
        let whole = ui.available_rect_before_wrap();
        let (_, rough_y) = self.axes(ui, &figure, (whole.width() - 60.0).max(1.0) / (whole.height() - 40.0).max(1.0));
        let mut frame = Canvas::frame_within(ui, whole, &rough_y);
        if let Some(neighbour) = self.neighbour {
            frame = frame.intersect(Canvas::frame_within(ui, whole, neighbour));
        }
        let (x, y) = self.axes(ui, &figure, frame.aspect_ratio());
        let gestures = Gestures { id: self.id(), frame, moves_y: self.shared_x.is_none(), pans: self.pans };
        let canvas = Canvas { ui, frame, x: &x, y: &y, id: self.id() };
        canvas.paint_axes(whole);
        canvas.paint_fills(&figure);
        canvas.paint_curves(&figure);
        canvas.paint_marks_and_texts(&figure);
        if let Some(at) = self.cursor {
            canvas.paint_cursor(at);
        }

        let (response, gesture) = gestures.listen(ui);
        let name = format!("Plot: {}", figure.title);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, &name));
        let response = response.named(&name);
        if response.has_focus() {
            Canvas { ui, frame, x: &x, y: &y, id: self.id() }.paint_focus(gestures::KEYS);
        }
        let moved = gesture.or(ui.data_mut(|data| data.remove_temp::<Move>(self.id())));
        if let Some(moved) = moved {
            let zoom: Option<Zoom> = match moved {
                Move::To([(left, right), (bottom, top)]) => {
                    Some([x.part(left, right).range(), y.part(bottom, top).range()])
                }
                Move::ShowAll => None,
            };
            ui.data_mut(|data| data.insert_temp(self.id(), zoom));
            ui.request_repaint();
        }
        let pointer = response.interact_pointer_pos().or(response.hover_pos()).map(|pointer| {
            let place = (frame.clamp(pointer) - frame.min) / frame.size();
            [x.value(place.x.into()), y.value(1.0 - f64::from(place.y))]
        });
        let mut plotted =
            Plotted { response, pointer, mark: None, zoom: self.zoom(ui), moved: moved.is_some(), frame, axes: (x, y) };
        read_out(ui, &figure, &mut plotted);
        ui.advance_cursor_after_rect(whole);
        plotted
    }
}

/// The tooltip: the note of the mark under the pointer, or else each curve's value there.
fn read_out(ui: &Ui, figure: &Figure, plotted: &mut Plotted) {
    let (Some(hover), Some([across, _])) = (plotted.response.hover_pos(), plotted.pointer) else { return };
    if plotted.response.dragged() {
        return;
    }
    if let Some((point, note)) = nearest_mark(figure, |point| plotted.screen(point).distance(hover)) {
        plotted.mark = Some((point, note.item));
        plotted.response.clone().on_hover_ui_at_pointer(|ui| {
            ui.add(egui::Label::new(&note.text).extend());
        });
        return;
    }
    let values = figure.layers.iter().filter_map(|layer| Some((layer, point_near(layer, across)?)));
    let values: Vec<_> = values.take(MOST_VALUES).collect();
    let Some((_, [at, _])) = values.first() else { return };
    let tokens = Tokens::of(ui);
    plotted.response.clone().on_hover_ui_at_pointer(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(RichText::new(format!("{} = {}", figure.x.label, significant(*at, 7))).color(tokens.muted));
        for (layer, [_, value]) in &values {
            let name = if layer.name.is_empty() { &figure.y.label } else { &layer.name };
            let colour = tokens.ink(layer.ink).lerp_to_gamma(tokens.text, 0.25);
            ui.label(RichText::new(format!("{name}: {}", significant(*value, 5))).color(colour));
        }
    });
}

fn nearest_mark(figure: &Figure, distance: impl Fn([f64; 2]) -> f32) -> Option<([f64; 2], &MarkNote)> {
    let mut nearest = None;
    let mut least = REACH;
    for layer in &figure.layers {
        let Geometry::Marks { points, notes, .. } = &layer.geometry else { continue };
        for (point, note) in points.iter().zip(notes) {
            if distance(*point) <= least {
                least = distance(*point);
                nearest = Some((*point, note));
            }
        }
    }
    nearest
}

/// The point of a curve that is nearest to `across`, if it is a function that reaches that far.
fn point_near(layer: &Layer, across: f64) -> Option<[f64; 2]> {
    let Geometry::Line(points) = &layer.geometry else { return None };
    if !points.is_sorted_by(|a, b| a[0] <= b[0]) {
        return None;
    }
    let after = points.partition_point(|[x, _]| *x < across);
    let right = *points.get(after)?;
    let left = points[after.saturating_sub(1)];
    let nearer = if across - left[0] <= right[0] - across { left } else { right };
    (!nearer[1].is_nan()).then_some(nearer)
}
