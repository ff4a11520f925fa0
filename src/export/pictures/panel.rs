//! One figure in its frame: grid, layers, ticks and labels. Every size is a multiple of `em`, the size of the text.

use super::canvas::{Area, Canvas, HAIRLINE, Lettering, Pen, Position, WHITE};
use super::font::Font;
use crate::figure::geometry::{Point, clip_band, clip_interval, is_rough, place, thin};
use crate::figure::{Axis, Dash, Figure, Geometry, Ink, Layer, Marker, Picture, Tick};

/// The ems below a frame that its tick labels and its axis label take.
pub const ROOM_BELOW: f64 = 3.2;
/// The opacity of bands and spans.
pub const TINT: f64 = 0.14;
const LINE_WIDTH: f64 = 0.125;
const TICK_TEXT: f64 = 0.92;
/// Finer than a printer shows.
const COLUMNS_PER_POINT: f64 = 3.0;
/// Some PDF readers smooth every image, so a coarse picture repeats its cells up to this many pixels.
const PICTURE_PIXELS: f64 = 512.0;

pub fn pen(layer: &Layer, dash: Dash, em: f64) -> Pen {
    let dashes = dash.pattern().iter().map(|length| f64::from(*length) * LINE_WIDTH * em).collect();
    Pen { ink: layer.ink, width: f64::from(layer.weight) * LINE_WIDTH * em, dashes }
}

pub fn mark(canvas: &mut Canvas, [x, y]: Position, marker: Marker, layer: &Layer, em: f64) {
    let radius = 0.33 * em * f64::from(layer.weight);
    let line = LINE_WIDTH * em;
    let around = |corners: &[Position], size: f64| -> Vec<Position> {
        corners.iter().map(|[across, down]| [x + across * size, y + down * size]).collect()
    };
    let mut solid = |corners: &[Position]| {
        canvas.fill(&around(corners, radius + line), WHITE, 1.0);
        canvas.fill(&around(corners, radius), layer.ink, 1.0);
    };
    match marker {
        Marker::Diamond => solid(&[[-1.2, 0.0], [0.0, -1.2], [1.2, 0.0], [0.0, 1.2]]),
        Marker::Dot => canvas.circle([x, y], 0.7 * radius, layer.ink, None),
        Marker::Ring => canvas.circle([x, y], 1.15 * radius, layer.ink, Some(line)),
        Marker::Cross => {
            let strokes = [0.9, -0.9].map(|slope| around(&[[-0.9, -slope], [0.9, slope]], radius));
            canvas.lines(&strokes, &Pen::solid(layer.ink, line));
        }
    }
}

fn labelled(ticks: &[Tick]) -> impl Iterator<Item = &Tick> {
    ticks.iter().filter(|tick| !tick.label.is_empty())
}

fn widest_label(ticks: &[Tick], em: f64) -> f64 {
    ticks.iter().map(|tick| Font::regular(TICK_TEXT * em).width(&tick.label)).fold(0.0, f64::max)
}

/// As many ticks as leave `needed` points between their labels, on an axis of this length.
fn fitting_ticks(axis: &Axis, length: f64, most: f64, needed: impl Fn(&[Tick]) -> f64) -> Vec<Tick> {
    let fits = |ticks: &Vec<Tick>| {
        let places: Vec<_> = labelled(ticks).map(|tick| tick.fraction * length).collect();
        places.len() >= 2 && places.windows(2).all(|pair| (pair[1] - pair[0]).abs() >= needed(ticks))
    };
    // A crowded axis takes fewer ticks, and one that would be left with a single label takes more.
    let most = (most as usize).max(2);
    let counts = (2..=most).rev().chain(most + 1..most + 5);
    counts.map(|count| axis.ticks(count)).find(fits).unwrap_or_else(|| axis.ticks(2))
}

fn upright_ticks(axis: &Axis, height: f64, em: f64) -> Vec<Tick> {
    fitting_ticks(axis, height, (height / (1.7 * em)).min(9.0), |_| 1.3 * em)
}

/// The width left of a frame that the y axis's labels take.
pub fn room_left(figure: &Figure, width: f64, height: f64, em: f64) -> f64 {
    let (_, y) = figure.axes_for(width / height);
    if y.label.is_empty() { 1.4 * em } else { 2.3 * em + widest_label(&upright_ticks(&y, height, em), em) }
}

/// Draws a figure in `frame`. Its labels stay inside `cell`.
pub fn draw(canvas: &mut Canvas, figure: &Figure, frame: Area, cell: Area, em: f64) {
    let (x, y) = figure.axes_for(frame.width / frame.height);
    let most_across = (frame.width / (3.0 * em)).min(10.0);
    let ticks = [
        fitting_ticks(&x, frame.width, most_across, |ticks| widest_label(ticks, em) + 1.2 * em),
        upright_ticks(&y, frame.height, em),
    ];
    let mut panel = Panel { canvas, frame, x, y, em, taken: Vec::new() };
    panel.grid(&ticks);
    for layer in &figure.layers {
        panel.layer(layer);
    }
    panel.axes(&ticks, cell);
    for layer in &figure.layers {
        panel.words(layer);
    }
}

struct Panel<'a> {
    canvas: &'a mut Canvas,
    frame: Area,
    x: Axis,
    y: Axis,
    em: f64,
    /// Where there is text inside the frame already.
    taken: Vec<Area>,
}

impl Panel<'_> {
    fn grid(&mut self, [across, up]: &[Vec<Tick>; 2]) {
        let vertical = labelled(across).map(|tick| [[tick.fraction, 0.0], [tick.fraction, 1.0]]);
        let horizontal = labelled(up).map(|tick| [[0.0, tick.fraction], [1.0, tick.fraction]]);
        let lines: Vec<_> = vertical.chain(horizontal).map(|ends| ends.map(|end| self.frame.at(end)).into()).collect();
        self.canvas.lines(&lines, &Pen::solid(HAIRLINE, 0.05 * self.em));
    }

    fn axes(&mut self, [across, up]: &[Vec<Tick>; 2], cell: Area) {
        let Self { frame, em, .. } = *self;
        let pen = Pen::solid(Ink::Text, 0.06 * em);
        let numbers = Lettering::new(Font::regular(TICK_TEXT * em), Ink::Text);
        let length = |tick: &Tick| if tick.label.is_empty() { 0.2 * em } else { 0.38 * em };
        let mut strokes = Vec::new();
        for tick in across {
            let [x, y] = frame.at([tick.fraction, 0.0]);
            strokes.push(vec![[x, y], [x, y + length(tick)]]);
            let half = numbers.font.width(&tick.label) / 2.0;
            self.canvas.text([x.min(cell.right() - half), y + 1.4 * em], &tick.label, numbers.anchored(0.5));
        }
        for tick in up {
            let [x, y] = frame.at([0.0, tick.fraction]);
            strokes.push(vec![[x, y], [x - length(tick), y]]);
            self.canvas.text([x - 0.6 * em, y + 0.33 * em], &tick.label, numbers.anchored(1.0));
        }
        self.canvas.lines(&strokes, &pen);
        self.canvas.border(frame, &pen);

        let label = Lettering::new(Font::regular(em), Ink::Text).anchored(0.5);
        let [middle_x, middle_y] = frame.at([0.5; 2]);
        self.canvas.text([middle_x, frame.bottom() + 2.75 * em], &label.font.elide(&self.x.label, frame.width), label);
        // A long name is set smaller before it is cut, since its unit comes last.
        let room = frame.height + 3.0 * em;
        let font = Font::regular(em * (room / label.font.width(&self.y.label).max(1.0)).clamp(0.75, 1.0));
        let upward = Lettering { font, upward: true, ..label };
        self.canvas.text([cell.left + 1.05 * em, middle_y], &font.elide(&self.y.label, room), upward);
    }

    fn on_page(&self, piece: &[Point]) -> Vec<Position> {
        thin(piece, COLUMNS_PER_POINT * self.frame.width).into_iter().map(|point| self.frame.at(point)).collect()
    }

    fn curves(&mut self, layer: &Layer) {
        let pieces = layer.curves(&self.x, &self.y);
        let mut pen = pen(layer, layer.dash, self.em);
        if is_rough(&pieces) {
            // At full width a jagged line would be one blot.
            pen = Pen::solid(layer.ink, pen.width.min(0.6 * LINE_WIDTH * self.em));
        }
        let pieces: Vec<_> = pieces.iter().map(|piece| self.on_page(piece)).collect();
        self.canvas.lines(&pieces, &pen);
    }

    fn layer(&mut self, layer: &Layer) {
        let frame = self.frame;
        let (x, y) = (&self.x, &self.y);
        match &layer.geometry {
            Geometry::Band(points) => {
                for piece in clip_band(points, x, y) {
                    let edge = |side: usize| self.on_page(&piece.iter().map(|p| [p[0], p[side]]).collect::<Vec<_>>());
                    let corners: Vec<_> = edge(1).into_iter().chain(edge(2).into_iter().rev()).collect();
                    self.canvas.fill(&corners, layer.ink, TINT);
                }
                self.curves(layer);
            }
            Geometry::Marks { points, marker, .. } => {
                for point in points.iter().filter_map(|point| place(*point, x, y)) {
                    mark(self.canvas, frame.at(point), *marker, layer, self.em);
                }
            }
            Geometry::Line(_) | Geometry::Vertical(..) | Geometry::Horizontal(..) => self.curves(layer),
            Geometry::Span(from, to) => {
                if let Some(across) = clip_interval(*from, *to, x) {
                    self.canvas.fill(&frame.part(across, (0.0, 1.0)).corners(), layer.ink, TINT);
                }
            }
            Geometry::Boxes(boxes) => {
                let visible = |b: &[f64; 4]| clip_interval(b[0], b[1], x).zip(clip_interval(b[2], b[3], y));
                for area in boxes.iter().filter_map(visible).map(|(across, up)| frame.part(across, up)) {
                    self.canvas.fill(&area.corners(), layer.ink, 1.0);
                    // Neighbours may print as the same grey.
                    self.canvas.border(area, &Pen::solid(WHITE, LINE_WIDTH * self.em));
                }
            }
            Geometry::Picture(picture) => self.picture(picture),
            Geometry::Note(..) | Geometry::ColourBar(_) => {}
        }
    }

    fn picture(&mut self, picture: &Picture) {
        let rows = picture.colours.len().checked_div(picture.columns).unwrap_or(0);
        let Some((across, columns)) = cells_in_view(picture.x, picture.columns, &self.x) else { return };
        let Some((up, rows)) = cells_in_view(picture.y, rows, &self.y) else { return };
        let mut pixels = Vec::new();
        for row in rows.iter().rev() {
            pixels.extend(columns.iter().map(|column| picture.colours[row * picture.columns + column]));
        }
        self.canvas.image(self.frame.part(across, up), columns.len(), &pixels);
    }

    /// A layer's text. It goes over every layer, so that no line crosses it.
    fn words(&mut self, layer: &Layer) {
        let frame = self.frame;
        let gap = 0.3 * self.em;
        let font = Font::regular(0.88 * self.em);
        let (Geometry::Note(_, text) | Geometry::Vertical(_, text) | Geometry::Horizontal(_, text)) = &layer.geometry
        else {
            return;
        };
        let room = frame.width - 2.0 * gap;
        let text = font.elide(text, 1.7 * room);
        let lines = font.wrap(&text, room);
        let width = lines.iter().map(|line| font.width(line)).fold(0.0, f64::max);
        let height = lines.len() as f64 * font.line_height();
        if lines.is_empty() {
            return;
        }
        let [left, top] = match layer.geometry {
            Geometry::Note(at, _) => [frame.at(at)[0] - width / 2.0, frame.at(at)[1] - height / 2.0],
            Geometry::Vertical(at, _) if self.x.contains(at) => {
                let [x, top] = frame.at([self.x.fraction(at), 1.0]);
                [if x + width + 2.0 * gap <= frame.right() { x + gap } else { x - gap - width }, top]
            }
            Geometry::Horizontal(at, _) if self.y.contains(at) => {
                let [right, y] = frame.at([1.0, self.y.fraction(at)]);
                [right - width, if y - height - gap >= frame.top { y - height } else { y }]
            }
            _ => return,
        };
        let inside = |shift: f64| Area {
            left: left.min(frame.right() - gap - width).max(frame.left + gap),
            top: (top + shift * font.line_height()).min(frame.bottom() - gap - height).max(frame.top + gap),
            width,
            height,
        };
        let mut places = (0..12).flat_map(|lines| [lines, -lines]).map(|shift| inside(f64::from(shift) * 1.01));
        let area = places.find(|area| !self.taken.iter().any(|other| other.overlaps(*area))).unwrap_or(inside(0.0));
        self.taken.push(area);
        // Some of the runs' colours are too pale for small text in print.
        let ink = if matches!(layer.ink, Ink::Series(_)) { Ink::Text } else { layer.ink };
        let lettering = Lettering { halo: true, ..Lettering::new(font, ink).anchored(0.5) };
        self.canvas.paragraph([area.left, area.top], width + 0.01, &text, lettering);
    }
}

/// The part of an axis that a picture's cells cover, and the cell that each pixel along that part shows.
fn cells_in_view((from, to): (f64, f64), cells: usize, axis: &Axis) -> Option<((f64, f64), Vec<usize>)> {
    let last = cells.checked_sub(1)?;
    let (low, high) = clip_interval(from, to, axis)?;
    let start = axis.fraction(from);
    let length = axis.fraction(to) - start;
    let in_view = (cells as f64 * (high - low) / length.abs()).round().max(1.0);
    let pixels = in_view * (PICTURE_PIXELS / in_view).floor().max(1.0);
    let cell = |pixel: usize| {
        let fraction = low + (pixel as f64 + 0.5) / pixels * (high - low);
        (((fraction - start) / length * cells as f64) as usize).min(last)
    };
    Some(((low, high), (0..pixels as usize).map(cell).collect()))
}
