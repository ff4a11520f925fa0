//! From data to the unit square of a frame. Whatever leaves here is finite and inside the frame, so no zero, huge
//! value or deep zoom can break a drawing.

use crate::figure::Axis;

/// Fractions of the frame, from its lower left corner.
pub type Point = [f64; 2];

/// The visible pieces of a line.
pub fn clip_line(points: impl IntoIterator<Item = [f64; 2]>, x: &Axis, y: &Axis) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    let mut previous = [f64::NAN; 2];
    for point in points.into_iter().map(|[a, b]| [x.fraction(a), y.fraction(b)]) {
        if let Some((from, to)) = clip_segment(previous, point) {
            match pieces.last_mut().filter(|piece| piece.last() == Some(&from)) {
                Some(piece) => piece.push(to),
                None => pieces.push(vec![from, to]),
            }
        }
        previous = point;
    }
    pieces
}

/// Liang and Barsky's clipping.
fn clip_segment(from: Point, to: Point) -> Option<(Point, Point)> {
    if from.iter().chain(&to).any(|value| value.is_nan()) {
        return None;
    }
    let (mut enter, mut leave) = (0f64, 1f64);
    for axis in 0..2 {
        let change = to[axis] - from[axis];
        if change != 0.0 {
            let (low, high) = (-from[axis] / change, (1.0 - from[axis]) / change);
            enter = enter.max(low.min(high));
            leave = leave.min(low.max(high));
        } else if !(0.0..=1.0).contains(&from[axis]) {
            return None;
        }
    }
    let at = |share: f64| match share {
        1.0 => to,
        _ => [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])),
    };
    (enter <= leave).then(|| (at(enter).map(|v| v.clamp(0.0, 1.0)), at(leave).map(|v| v.clamp(0.0, 1.0))))
}

/// The visible pieces of a band's tint, as (x, low, high). There is none where the band is closed.
pub fn clip_band(points: &[[f64; 3]], x: &Axis, y: &Axis) -> Vec<Vec<[f64; 3]>> {
    let placed: Vec<_> =
        points.iter().map(|&[at, low, high]| [x.fraction(at), y.fraction(low), y.fraction(high)]).collect();
    let trim = |outer: [f64; 3], inner: [f64; 3]| {
        let share =
            if outer[0] == inner[0] { 0.0 } else { (outer[0].clamp(0.0, 1.0) - outer[0]) / (inner[0] - outer[0]) };
        [0, 1, 2].map(|part| (outer[part] + share * (inner[part] - outer[part])).clamp(0.0, 1.0))
    };
    let open = placed.split(|point| point.iter().any(|value| value.is_nan()) || point[1] > point[2]);
    let visible = |piece: &[[f64; 3]]| {
        let pairs =
            piece.windows(2).filter(|pair| pair[0][0].max(pair[1][0]) >= 0.0 && pair[0][0].min(pair[1][0]) <= 1.0);
        let mut points: Vec<_> = pairs.flat_map(|pair| [trim(pair[0], pair[1]), trim(pair[1], pair[0])]).collect();
        points.dedup();
        points
    };
    open.map(visible).filter(|piece| !piece.is_empty()).collect()
}

/// The visible pieces of a band's two edges.
pub fn band_edges(points: &[[f64; 3]], x: &Axis, y: &Axis) -> Vec<Vec<Point>> {
    [1, 2].into_iter().flat_map(|edge| clip_line(points.iter().map(|point| [point[0], point[edge]]), x, y)).collect()
}

/// A point's place, if it is inside the frame.
pub fn place([a, b]: [f64; 2], x: &Axis, y: &Axis) -> Option<Point> {
    (x.contains(a) && y.contains(b)).then(|| [x.fraction(a), y.fraction(b)])
}

/// The visible part of the interval between two values, lower fraction first.
pub fn clip_interval(from: f64, to: f64, axis: &Axis) -> Option<(f64, f64)> {
    let (from, to) = (axis.fraction(from).clamp(0.0, 1.0), axis.fraction(to).clamp(0.0, 1.0));
    ((from - to).abs() > 0.0).then(|| (from.min(to), from.max(to)))
}

/// Whether a line is so long and jagged that dashes would not be seen in it, and would only cost shapes.
pub fn is_rough(pieces: &[Vec<Point>]) -> bool {
    let length =
        |piece: &Vec<Point>| piece.windows(2).map(|p| (p[1][0] - p[0][0]).hypot(p[1][1] - p[0][1])).sum::<f64>();
    pieces.iter().map(length).sum::<f64>() > 12.0
}

/// Keeps the ends and the extremes of each run of points in one of `columns` columns. The line looks the same.
pub fn thin(piece: &[Point], columns: f64) -> Vec<Point> {
    let column = |point: &Point| (point[0] * columns) as i64;
    let mut kept = Vec::new();
    for run in piece.chunk_by(|a, b| column(a) == column(b)) {
        let by_height = |a: &usize, b: &usize| run[*a][1].total_cmp(&run[*b][1]);
        let mut picks =
            [Some(0), (0..run.len()).min_by(by_height), (0..run.len()).max_by(by_height), Some(run.len() - 1)];
        picks.sort_unstable();
        kept.extend(picks.into_iter().flatten().map(|index| run[index]));
    }
    kept.dedup();
    kept
}
