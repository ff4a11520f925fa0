//! Fewer points for a long run, with every spike kept.

use std::ops::Range;

/// Groups of steps across the part in view, and across each part outside it, which only shows during a pan.
const FINE: usize = 1200;
const COARSE: usize = 200;

/// (step, value) for both ends of 0..`steps`, and for the least and the greatest value in each group of steps.
pub(super) fn decimate(steps: usize, view: &Range<usize>, value: impl Fn(usize) -> f64) -> Vec<(usize, f64)> {
    let (start, end) = (view.start.min(steps), view.end.min(steps));
    let mut kept = Vec::new();
    for (part, groups) in [(0..start, COARSE), (start..end, FINE), (end..steps, COARSE)] {
        let size = part.len().div_ceil(groups).max(1);
        for first in part.clone().step_by(size) {
            let last = (first + size).min(part.end) - 1;
            let (mut least, mut most) = ((first, value(first)), (first, value(first)));
            let ends = [(first == part.start).then_some(least), (last + 1 == part.end).then(|| (last, value(last)))];
            for point in (first + 1..=last).map(|step| (step, value(step))) {
                least = if point.1 < least.1 || least.1.is_nan() { point } else { least };
                most = if point.1 > most.1 || most.1.is_nan() { point } else { most };
            }
            let (earlier, later) = if least.0 <= most.0 { (least, most) } else { (most, least) };
            kept.extend([ends[0], Some(earlier), Some(later), ends[1]].into_iter().flatten());
        }
    }
    kept.dedup_by_key(|point| point.0);
    kept
}
