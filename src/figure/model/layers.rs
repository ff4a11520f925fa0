//! What a figure is made of. All coordinates are in the data's own units, on log axes too.

use super::geometry::{Point, band_edges, clip_band, clip_interval, clip_line, place};
use crate::figure::{Axis, Ink, Rgb, Tick};

#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// Drawn in order.
    pub layers: Vec<Layer>,
    /// Whether a unit is as long on both axes. See [`Figure::axes_for`].
    pub equal_units: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    /// Its entry in the legend. Empty for none.
    pub name: String,
    pub ink: Ink,
    pub dash: Dash,
    /// The width of its lines, relative to an ordinary curve.
    pub weight: f32,
    pub geometry: Geometry,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Geometry {
    /// A point that its axis cannot show (NaN, or not positive on a log axis) breaks the line.
    Line(Vec<[f64; 2]>),
    /// (x, low, high), tinted between and outlined.
    Band(Vec<[f64; 3]>),
    /// `notes` is empty, or has one for each point.
    Marks {
        points: Vec<[f64; 2]>,
        marker: Marker,
        notes: Vec<MarkNote>,
    },
    /// A line across the frame at this x, with a text beside it.
    Vertical(f64, String),
    Horizontal(f64, String),
    /// The frame tinted between two values of x.
    Span(f64, f64),
    /// Filled boxes (x from, x to, y from, y to).
    Boxes(Vec<[f64; 4]>),
    /// A text centred at these fractions of the frame, from its lower left corner.
    Note([f64; 2], String),
    Picture(Picture),
    /// What a picture's colours stand for. It is drawn with the legend, under its layer's name.
    ColourBar(ColourBar),
}

/// What a mark says under the pointer.
#[derive(Clone, Debug, PartialEq)]
pub struct MarkNote {
    pub text: String,
    /// The place of what it stands for, such as a run, where a click can choose that.
    pub item: Option<usize>,
}

/// A grid of coloured cells, evenly spaced on the axes' scales.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    /// The outer edges.
    pub x: (f64, f64),
    pub y: (f64, f64),
    pub columns: usize,
    /// By row, from `y.0` to `y.1`.
    pub colours: Vec<Rgb>,
    /// What the colours stand for, in the same order. NaN where there is no value.
    pub values: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ColourBar {
    /// Evenly spaced, from one end of the bar to the other.
    pub colours: Vec<Rgb>,
    pub ticks: Vec<Tick>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Dot,
    Ring,
    Cross,
    Diamond,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dash {
    Solid,
    Long,
    Dotted,
    Chain,
    Short,
}

impl Dash {
    /// The pattern of the nth series, so that colour is never the only sign.
    pub fn nth(index: usize) -> Self {
        [Self::Solid, Self::Short, Self::Long, Self::Chain, Self::Dotted][(index + index / 5) % 5]
    }

    /// Lengths of ink and gap in turn, in units of an ordinary line's width. Empty for a solid line.
    pub fn pattern(self) -> &'static [f32] {
        match self {
            Self::Solid => &[],
            Self::Long => &[6.0, 2.5],
            Self::Dotted => &[1.0, 1.8],
            Self::Chain => &[6.0, 2.0, 1.2, 2.0],
            Self::Short => &[3.0, 2.0],
        }
    }
}

impl Layer {
    pub fn new(name: impl Into<String>, ink: Ink, geometry: Geometry) -> Self {
        Self { name: name.into(), ink, dash: Dash::Solid, weight: 1.0, geometry }
    }

    pub fn line(name: impl Into<String>, ink: Ink, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self::new(name, ink, Geometry::Line(points.into_iter().collect()))
    }

    pub fn marks(
        name: impl Into<String>,
        ink: Ink,
        marker: Marker,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) -> Self {
        Self::new(name, ink, Geometry::Marks { points: points.into_iter().collect(), marker, notes: Vec::new() })
    }

    pub fn note(ink: Ink, at: [f64; 2], text: impl Into<String>) -> Self {
        Self::new("", ink, Geometry::Note(at, text.into()))
    }

    pub fn vertical(ink: Ink, x: f64, text: impl Into<String>) -> Self {
        Self::new("", ink, Geometry::Vertical(x, text.into())).weighted(0.7)
    }

    pub fn horizontal(ink: Ink, y: f64, text: impl Into<String>) -> Self {
        Self::new("", ink, Geometry::Horizontal(y, text.into())).weighted(0.7)
    }

    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    pub fn dashed(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }

    pub fn weighted(self, weight: f32) -> Self {
        Self { weight, ..self }
    }

    /// The points that an axis must cover to show this layer. A NaN asks nothing of its axis.
    pub fn extent(&self) -> Vec<[f64; 2]> {
        match &self.geometry {
            Geometry::Line(points) | Geometry::Marks { points, .. } => points.clone(),
            Geometry::Band(points) => points.iter().flat_map(|&[x, low, high]| [[x, low], [x, high]]).collect(),
            Geometry::Vertical(x, _) => vec![[*x, f64::NAN]],
            Geometry::Horizontal(y, _) => vec![[f64::NAN, *y]],
            Geometry::Boxes(boxes) => boxes.iter().flat_map(|&[x0, x1, y0, y1]| [[x0, y0], [x1, y1]]).collect(),
            Geometry::Picture(Picture { x, y, .. }) => vec![[x.0, y.0], [x.1, y.1]],
            Geometry::Span(..) | Geometry::Note(..) | Geometry::ColourBar(_) => Vec::new(),
        }
    }

    /// The visible pieces of its lines, in a frame with these axes.
    pub fn curves(&self, x: &Axis, y: &Axis) -> Vec<Vec<Point>> {
        match &self.geometry {
            Geometry::Line(points) => clip_line(points.iter().copied(), x, y),
            Geometry::Band(points) => band_edges(points, x, y),
            Geometry::Vertical(at, _) if x.contains(*at) => vec![vec![[x.fraction(*at), 0.0], [x.fraction(*at), 1.0]]],
            Geometry::Horizontal(at, _) if y.contains(*at) => {
                vec![vec![[0.0, y.fraction(*at)], [1.0, y.fraction(*at)]]]
            }
            _ => Vec::new(),
        }
    }

    /// Whether any of it lies in a frame with these axes. A key to a picture's colours always does.
    fn is_in_frame(&self, x: &Axis, y: &Axis) -> bool {
        let has_one_inside = |points: &[[f64; 2]]| points.iter().any(|point| place(*point, x, y).is_some());
        match &self.geometry {
            // A line can also cross the frame between two points.
            Geometry::Line(points) => has_one_inside(points) || !clip_line(points.iter().copied(), x, y).is_empty(),
            Geometry::Marks { points, .. } => has_one_inside(points),
            Geometry::Band(points) => {
                points.iter().any(|&[at, low, high]| has_one_inside(&[[at, low], [at, high]]))
                    || clip_band(points, x, y).iter().flatten().any(|[_, low, high]| low < high)
            }
            Geometry::Vertical(at, _) => x.contains(*at),
            Geometry::Horizontal(at, _) => y.contains(*at),
            Geometry::Span(from, to) => clip_interval(*from, *to, x).is_some(),
            Geometry::Boxes(_) | Geometry::Note(..) | Geometry::Picture(_) | Geometry::ColourBar(_) => true,
        }
    }
}

impl Figure {
    /// A figure whose axes cover its layers, where they have no range of their own.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis, layers: Vec<Layer>) -> Self {
        let points: Vec<[f64; 2]> = layers.iter().flat_map(Layer::extent).collect();
        let x = x.covering(points.iter().map(|point| point[0]));
        let visible = points.iter().filter(|point| point[0].is_nan() || x.contains(point[0]));
        let y = y.covering(visible.map(|point| point[1]));
        Self { title: title.into(), x, y, layers, equal_units: false }
    }

    /// The axes for a frame with this ratio of width to height: widened, if the units must be equal.
    pub fn axes_for(&self, aspect: f64) -> (Axis, Axis) {
        let stretch = aspect * self.y.length() / self.x.length();
        if !self.equal_units {
            (self.x.clone(), self.y.clone())
        } else if stretch > 1.0 {
            (self.x.part(0.5 - stretch / 2.0, 0.5 + stretch / 2.0), self.y.clone())
        } else {
            (self.x.clone(), self.y.part(0.5 - 0.5 / stretch, 0.5 + 0.5 / stretch))
        }
    }

    /// The layers that stand in the legend: one for each name that is on the plot.
    pub fn legend(&self) -> Vec<&Layer> {
        let mut entries: Vec<&Layer> = Vec::new();
        for layer in &self.layers {
            let is_new = entries.iter().all(|entry| entry.name != layer.name);
            if is_new && !layer.name.is_empty() && layer.is_in_frame(&self.x, &self.y) {
                entries.push(layer);
            }
        }
        entries
    }
}
