//! A new arrangement of signals, and lists and matrices brought into it.

use crate::control::Matrix;
use crate::project::{Roots, Rows, Time};
use crate::sim::Term;

/// For each new place, the old place that it keeps, if any.
pub(super) type Order = Vec<Option<usize>>;

pub(super) fn first(count: usize) -> Order {
    (0..count).map(Some).collect()
}

/// The new number of what had this one, both counted from 1.
pub(super) fn renumbered(number: usize, order: &Order) -> Option<usize> {
    order.iter().position(|old| old.map(|old| old + 1) == Some(number)).map(|place| place + 1)
}

pub(super) fn picked<T: Clone + Default>(old: &[T], order: &Order) -> Vec<T> {
    order.iter().map(|place| place.and_then(|place| old.get(place).cloned()).unwrap_or_default()).collect()
}

/// References or loads. No list at all stays no list.
pub(super) fn pick_signals(signals: &mut Vec<Vec<Term>>, order: &Order) {
    if !signals.is_empty() {
        *signals = picked(signals, order);
    }
}

/// A new pole is real, and a little faster than the fastest. One that loses its conjugate becomes real.
pub(super) fn pick_poles(poles: &mut Roots, order: &Order, time: Time) {
    let new = match time {
        Time::Continuous => 1.25 * poles.iter().map(|(re, _)| *re).fold(-0.8, f64::min),
        Time::Discrete => poles.iter().map(|(re, im)| re.hypot(*im)).fold(0.9, f64::min).powf(1.25),
    };
    let kept: Roots =
        order.iter().map(|place| place.and_then(|old| poles.get(old).copied()).unwrap_or((new, 0.0))).collect();
    let lost_its_pair = |(re, im): (f64, f64)| poles.contains(&(re, -im)) && !kept.contains(&(re, -im));
    *poles = kept.iter().map(|&(re, im)| if lost_its_pair((re, im)) { (re, 0.0) } else { (re, im) }).collect();
}

pub(super) fn pick(matrix: &mut Rows, rows: &Order, columns: &Order, new_diagonal: f64) {
    *matrix = rearranged(matrix, rows, columns, new_diagonal).into();
}

pub(super) fn rearranged(matrix: &Matrix, rows: &Order, columns: &Order, new_diagonal: f64) -> Matrix {
    let old = |i: usize, j: usize| matrix.get((rows[i]?, columns[j]?)).copied();
    Matrix::from_fn(rows.len(), columns.len(), |i, j| old(i, j).unwrap_or(if i == j { new_diagonal } else { 0.0 }))
}
