//! The design map: margin as colour, with the edge of reliability and the contours of security.

use super::security::LEVELS;
use crate::design::{Design, DesignMap, MapAxis, MapCell, Reliability};
use crate::figure::model::palette::gradient;
use crate::figure::{Axis, ColourBar, Figure, Geometry, Ink, Layer, Marker, Picture, Rgb, Tick};
use crate::lwe::Security;

const OPEN: [u32; 3] = [0xd9f0e6, 0x6cc7a8, 0x1c9a76];
const CLOSED: [u32; 2] = [0xfbe3d2, 0xe08a50];
const NO_MARGIN: Rgb = [0xb9, 0xbe, 0xc7];
/// Lines lie on the picture, whose colours are the same in both themes.
const ON_PICTURE: Ink = Ink::Fixed([0x1b, 0x22, 0x30]);
/// Both ends, and a break.
const POINTS_PER_WALL: usize = 3;
/// The width and the height of a contour's label, as fractions of the smallest frame.
const LABEL_SIZE: [f64; 2] = [0.22, 0.13];

pub fn design_map(design: &Design, map: &DesignMap) -> Figure {
    let x = cell_axis(map.axes[0], map.logarithmic[0], &map.values[0]);
    let y = cell_axis(map.axes[1], map.logarithmic[1], &map.values[1]);
    let margins = || map.cells.iter().filter_map(|cell| cell.margin_bits);
    let most = margins().fold(1.0, f64::max).ceil();
    let least = margins().fold(-1.0, f64::min).floor();
    let colour = |cell: &MapCell| match (cell.reliability, cell.margin_bits) {
        (Reliability::Reliable, margin) => gradient(&OPEN, margin.map_or(1.0, |margin| margin / most)),
        (Reliability::NotReliable, Some(margin)) if margin <= 0.0 => gradient(&CLOSED, margin / least),
        _ => NO_MARGIN,
    };
    let picture = Picture {
        x: x.range(),
        y: y.range(),
        columns: map.values[0].len(),
        colours: map.cells.iter().map(colour).collect(),
        values: map.cells.iter().map(|cell| cell.margin_bits.unwrap_or(f64::NAN)).collect(),
    };
    let has_grey = picture.colours.contains(&NO_MARGIN);
    let mut layers = vec![
        Layer::new("", Ink::Text, Geometry::Picture(picture)),
        Layer::new("margin (bits)", Ink::Text, Geometry::ColourBar(colour_bar(least, most))),
        Layer::line("", ON_PICTURE, border(map, &x, &y, |cell| Some(cell.reliability == Reliability::Reliable))),
    ];
    if has_grey {
        layers.push(Layer::new("no margin", Ink::Fixed(NO_MARGIN), Geometry::Boxes(Vec::new())));
    }
    // A teaching size lies left of the first column, and is drawn on the edge.
    let present = [(&x, map.axes[0]), (&y, map.axes[1])]
        .map(|(axis, which)| which.value_of(design).map_or(f64::NAN, |value| axis.fraction(value).clamp(0.0, 1.0)));
    layers.extend(security_contours(map, [&x, &y], present));
    layers.push(Layer::marks("", ON_PICTURE, Marker::Ring, [[x.value(present[0]), y.value(present[1])]]));
    Figure::new("Design map", x, y, layers)
}

/// The contours, with labels that keep clear of each other and of the design's `mark`, which is in fractions of the axes.
fn security_contours(map: &DesignMap, [x, y]: [&Axis; 2], mark: [f64; 2]) -> Vec<Layer> {
    let mut levels: Vec<_> = LEVELS.into_iter().enumerate().collect();
    // The usual target has the first choice of a place.
    levels.sort_by_key(|(_, level)| *level != 128.0);
    let mut taken = vec![mark];
    let mut layers = Vec::new();
    for (rank, level) in levels {
        let contour = border(map, x, y, |cell| is_above_level(cell.security, level));
        let is_clear = |at: &[f64; 2]| !taken.iter().any(|other| overlap(*at, *other));
        let place = label_places(map, [x, y], &contour, rank).into_iter().find(is_clear);
        layers.push(Layer::line("", Ink::Fixed([0x12, 0x4f, 0xa8]), contour).weighted(0.6));
        if let Some(at) = place {
            taken.push(at);
            layers.push(Layer::note(Ink::Text, at, format!("{level} bits")));
        }
    }
    layers
}

fn overlap(label: [f64; 2], other: [f64; 2]) -> bool {
    (0..2).all(|axis| (label[axis] - other[axis]).abs() <= LABEL_SIZE[axis])
}

/// `None` where the estimate is not valid, since the edge of that region is no contour.
fn is_above_level(security: Security, level: f64) -> Option<bool> {
    match security {
        _ if security.is_past_model() => Some(true),
        Security::Unknown(_) => None,
        _ => Some(security.meets(level)),
    }
}

/// Where the contour of this rank may be named, the best first, as fractions of the axes.
fn label_places(map: &DesignMap, axes: [&Axis; 2], contour: &[[f64; 2]], rank: usize) -> Vec<[f64; 2]> {
    let walls = contour.as_chunks::<POINTS_PER_WALL>().0;
    // Where n doubles from cell to cell, contours share the walls between two n. A wall within one n is a level's own.
    let doubling = (0..2).find(|axis| map.axes[*axis] == MapAxis::Dimension && map.logarithmic[*axis]);
    let own: Vec<_> =
        walls.iter().filter(|[from, to, _]| doubling.is_some_and(|axis| from[axis] != to[axis])).collect();
    // The last of those is often where a tuned design stands. Otherwise each label has a height of its own.
    let best = own.iter().rev().nth(1).copied().or(walls.get(walls.len() * (12 - rank) / 15));
    let middle = |[from, to, _]: &[[f64; 2]; POINTS_PER_WALL]| {
        [0, 1].map(|axis| axes[axis].fraction(from[axis]).midpoint(axes[axis].fraction(to[axis])).clamp(0.07, 0.93))
    };
    best.into_iter().chain(own.iter().copied()).chain(walls.iter().rev()).map(middle).collect()
}

/// From the lowest margin to the highest. Each sign has half of the bar, as it has a gradient of its own.
fn colour_bar(least: f64, most: f64) -> ColourBar {
    let shares = || (0..32).map(|step| f64::from(step) / 31.0);
    let closed = shares().map(|share| gradient(&CLOSED, 1.0 - share));
    let open = shares().map(|share| gradient(&OPEN, share));
    let labels = [(0.0, format!("−{}", -least)), (0.5, "0".to_owned()), (1.0, format!("+{most}"))];
    ColourBar {
        colours: closed.chain(open).collect(),
        ticks: labels.map(|(fraction, label)| Tick { fraction, label }).into(),
    }
}

/// An axis with a cell centred on each value.
fn cell_axis(which: MapAxis, logarithmic: bool, values: &[f64]) -> Axis {
    let axis = if logarithmic { Axis::log(which.symbol()) } else { Axis::counting(which.symbol()) };
    let (first, last) = (values[0], values[values.len() - 1]);
    if values.len() == 1 {
        return axis.between(first - 0.5, last + 0.5);
    }
    let half_cell = 0.5 / (values.len() as f64 - 1.0);
    axis.between(first, last).part(-half_cell, 1.0 + half_cell)
}

/// The cell walls between those where `inside` is true and those where it is false, as segments with a break after each.
fn border(map: &DesignMap, x: &Axis, y: &Axis, inside: impl Fn(&MapCell) -> Option<bool>) -> Vec<[f64; 2]> {
    let (columns, rows) = (map.values[0].len(), map.values[1].len());
    let corner =
        |column: usize, row: usize| [x.value(column as f64 / columns as f64), y.value(row as f64 / rows as f64)];
    let mut walls = Vec::new();
    for (index, cell) in map.cells.iter().enumerate() {
        let (column, row) = (index % columns, index / columns);
        let differs =
            |other: usize| inside(cell).zip(inside(&map.cells[other])).is_some_and(|(own, other)| own != other);
        if column > 0 && differs(index - 1) {
            walls.extend([corner(column, row), corner(column, row + 1), [f64::NAN; 2]]);
        }
        if row > 0 && differs(index - columns) {
            walls.extend([corner(column, row), corner(column + 1, row), [f64::NAN; 2]]);
        }
    }
    walls
}
