//! Fewer points for a long run, with every spike kept.

use std::ops::{Range, RangeInclusive};

/// Groups of steps across the part in view, and across each part outside it, which only shows during a pan.
const FINE: usize = 1200;
const COARSE: usize = 200;

/// (step, value) for both ends of 0..`steps`, and for the least and the greatest value in each group of steps.
pub fn decimate(steps: usize, view: &Range<usize>, value: impl Fn(usize) -> f64) -> Vec<(usize, f64)> {
    let (start, end) = (view.start.min(steps), view.end.min(steps));
    let mut kept = Vec::new();
    for (part, groups) in [(0..start, COARSE), (start..end, FINE), (end..steps, COARSE)] {
        let size = part.len().div_ceil(groups).max(1);
        for first in part.clone().step_by(size) {
            let last = (first + size).min(part.end) - 1;
            if first == part.start {
                kept.push((first, value(first)));
            }
            kept.extend(extremes(first..=last, &value));
            if last + 1 == part.end {
                kept.push((last, value(last)));
            }
        }
    }
    kept.dedup_by_key(|(step, _)| *step);
    kept
}

/// (step, value) for the least and the greatest value of a group, the earlier first.
fn extremes(group: RangeInclusive<usize>, value: impl Fn(usize) -> f64) -> [(usize, f64); 2] {
    let (first, last) = group.into_inner();
    let (mut least_step, mut least) = (first, value(first));
    let (mut most_step, mut most) = (first, least);
    for step in first + 1..=last {
        let value = value(step);
        if value < least || least.is_nan() {
            (least_step, least) = (step, value);
        }
        if value > most || most.is_nan() {
            (most_step, most) = (step, value);
        }
    }
    let mut both = [(least_step, least), (most_step, most)];
    both.sort_by_key(|(step, _)| *step);
    both
}
