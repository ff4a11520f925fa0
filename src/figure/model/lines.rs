//! A line for each of many signals, in one plot.

use crate::figure::{Dash, Ink, Layer};
use crate::project::Label;

/// More lines than this would make a legend longer than its plot.
pub const MOST_NAMED_LINES: usize = 12;
/// More lines than this could not be told apart, and would slow the window.
const MOST_LINES: usize = 24;

pub fn signal_lines(
    count: usize,
    label: impl Fn(usize) -> Label,
    series: impl Fn(usize) -> Vec<[f64; 2]>,
) -> Vec<Layer> {
    let mut layers = Vec::new();
    for index in 0..count.min(MOST_LINES) {
        let name = if count <= MOST_NAMED_LINES { label(index).with_unit() } else { String::new() };
        layers.push(Layer::line(name, Ink::Series(index), series(index)).dashed(Dash::nth(index)));
    }
    if count > MOST_LINES {
        layers.push(Layer::note(Ink::Muted, [0.85, 0.95], format!("the first {MOST_LINES} of {count}")));
    }
    layers
}
