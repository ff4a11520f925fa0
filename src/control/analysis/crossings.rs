//! Every frequency at which a stable system's response crosses a line, however close together they are.
//!
//! A grid can step over two crossings that lie side by side. But between its poles a response is smooth, so on a short
//! enough span of angles a polynomial matches it to rounding. The roots of that polynomial are eigenvalues, which are
//! found all at once. They separate the crossings, and bisection on the response itself then finds each one.

use crate::control::algebra::roots::bisect;
use crate::control::{Matrix, Pole, eigenvalues};
use rayon::prelude::*;
use std::f64::consts::PI;

const DEGREE: usize = 12;
/// A span is this share of the distance to the nearest pole. The polynomial's error is then about 10⁻⁹.
const SPAN_SHARE: f64 = 0.5;
const SHORTEST_SPAN: f64 = 1e-13;
/// A span is halved while its last coefficients are larger than this share of the response, as under many poles at once.
const TOLERANCE: f64 = 1e-8;
const MOST_HALVINGS: usize = 5;
const BISECTIONS: usize = 50;

/// The response on one span of angles, as a sum of Chebyshev polynomials.
struct Piece {
    start: f64,
    end: f64,
    coefficients: Vec<Pole>,
}

pub struct Crossings<Response> {
    response: Response,
    pieces: Vec<Piece>,
}

impl<Response: Fn(f64) -> Pole + Sync> Crossings<Response> {
    /// `response` gives the value at an angle ωT, and has these poles.
    pub fn new(response: Response, poles: &[Pole]) -> Self {
        let mut edges = vec![0.0];
        let mut angle = 0.0;
        while angle < PI {
            let distance = poles.iter().map(|pole| (Pole::cis(angle) - pole).norm()).fold(1.0, f64::min);
            angle = (angle + (SPAN_SHARE * distance).max(SHORTEST_SPAN)).min(PI);
            edges.push(angle);
        }
        let pieces = edges.par_windows(2).flat_map(|span| fit(&response, span[0], span[1], MOST_HALVINGS)).collect();
        Self { response, pieces }
    }

    /// The angles at which the real part of `direction` times the response passes `level`.
    pub fn of_line(&self, direction: Pole, level: f64) -> Vec<f64> {
        let is_above = |angle: f64| (direction * (self.response)(angle)).re > level;
        let mut separators = Vec::new();
        for piece in &self.pieces {
            let mut coefficients: Vec<f64> = piece.coefficients.iter().map(|value| (direction * value).re).collect();
            coefficients[0] -= level;
            let roots = roots_in_span(&coefficients);
            let between = roots.windows(2).map(|pair| pair[0].midpoint(pair[1]));
            separators.extend(between.chain([1.0]).map(|place| angle_at(piece.start, piece.end, place)));
        }
        // At 0 and π a response is real, so its imaginary part has no sign there.
        separators.pop();
        separators.insert(0, self.pieces[0].end * 1e-6);
        separators.push(PI - 1e-6 * (PI - self.pieces[self.pieces.len() - 1].start));
        let sides: Vec<bool> = separators.par_iter().map(|angle| is_above(*angle)).collect();
        let changes = (1..separators.len()).into_par_iter().filter(|index| sides[index - 1] != sides[*index]);
        let crossing = |index: usize| {
            bisect(separators[index - 1]..separators[index], BISECTIONS, |angle| is_above(angle) == sides[index]).end
        };
        changes.map(crossing).collect()
    }
}

/// The angle at a place from −1 to 1 in a span.
fn angle_at(start: f64, end: f64, place: f64) -> f64 {
    start + (end - start) * (place + 1.0) / 2.0
}

fn fit(response: &impl Fn(f64) -> Pole, start: f64, end: f64, halvings_left: usize) -> Vec<Piece> {
    let count = DEGREE + 1;
    let phase = |node: usize| PI * (node as f64 + 0.5) / count as f64;
    let values: Vec<Pole> = (0..count).map(|node| response(angle_at(start, end, phase(node).cos()))).collect();
    let coefficient = |order: usize| {
        let sum: Pole = values.iter().enumerate().map(|(node, value)| value * (order as f64 * phase(node)).cos()).sum();
        sum * if order == 0 { 1.0 } else { 2.0 } / count as f64
    };
    let coefficients: Vec<Pole> = (0..count).map(coefficient).collect();
    let size = values.iter().map(|value| value.norm()).fold(0.0, f64::max);
    let tail = coefficients[DEGREE].norm() + coefficients[DEGREE - 1].norm();
    if halvings_left > 0 && tail > TOLERANCE * size.max(1e-4) {
        let middle = start.midpoint(end);
        let mut pieces = fit(response, start, middle, halvings_left - 1);
        pieces.extend(fit(response, middle, end, halvings_left - 1));
        return pieces;
    }
    vec![Piece { start, end, coefficients }]
}

/// The real parts of a Chebyshev sum's roots that lie between −1 and 1, in order. They are the eigenvalues of its
/// colleague matrix. Complex roots count too, since rounding can turn two close real ones into a pair.
fn roots_in_span(coefficients: &[f64]) -> Vec<f64> {
    let varying: f64 = coefficients[1..].iter().map(|coefficient| coefficient.abs()).sum();
    let degree = coefficients.iter().rposition(|coefficient| coefficient.abs() > 1e-13 * varying).unwrap_or(0);
    if coefficients[0].abs() > varying || degree < 2 {
        return Vec::new();
    }
    let mut colleague = Matrix::from_fn(degree, degree, |i, j| if i.abs_diff(j) == 1 { 0.5 } else { 0.0 });
    colleague[(0, 1)] = 1.0;
    for order in 0..degree {
        colleague[(degree - 1, order)] -= coefficients[order] / coefficients[degree] / 2.0;
    }
    let roots = eigenvalues(&colleague).unwrap_or_default();
    let mut places: Vec<f64> = roots.iter().map(|root| root.re).filter(|place| place.abs() < 1.0).collect();
    places.sort_by(f64::total_cmp);
    places
}
