//! What a real rig adds to the plots of a run: the limits, the demand, and the held steps.

use crate::figure::runs::{Look, RunsView};
use crate::figure::{Axis, Dash, Figure, Geometry, Ink, Layer};
use crate::sim::Event;

pub const DEMAND: &str = "demand";
/// The axis follows the demand, and reaches out for a limit, by up to this share of the input's own range.
const HEADROOM: f64 = 0.6;
/// Held steps that are closer together than this share of the view are drawn as one span.
const SPANS_IN_VIEW: usize = 400;

impl RunsView<'_> {
    /// The plot of an input, with its limits and with the demand of each run that reaches them.
    pub(super) fn with_limits(self, mut figure: Figure, input: usize) -> Figure {
        let Some(limit) = self.project.limits().get(input) else { return figure };
        let ends = limit.min.into_iter().chain(limit.max);
        let mut layers: Vec<Layer> =
            ends.map(|end| Layer::horizontal(Ink::Bad, end, "").named("limit").dashed(Dash::Long)).collect();
        for run in self.runs().iter().filter(|run| run.track.tally.overdrive > 1.0) {
            let demand = self.series(run.track, |_, sample| sample.demand.get(input).copied().unwrap_or(f64::NAN));
            layers.push(Layer::line(DEMAND, Look::of(run.subject).ink, demand).dashed(Dash::Dotted).weighted(0.8));
        }
        let (low, high) = figure.y.range();
        let room = HEADROOM * (high - low);
        let heights = layers.iter().flat_map(Layer::extent).map(|[_, height]| height);
        let near = heights.filter(|height| (low - room..=high + room).contains(height));
        figure.y = Axis::linear(figure.y.label.clone()).covering(near.chain([low, high]));
        figure.layers.splice(0..0, layers);
        figure
    }

    /// A tint over the held steps, which are the same in every loop.
    pub(super) fn held_spans(self) -> Vec<Layer> {
        let Some(shown) = self.loops().into_iter().max_by_key(|shown| shown.track.signals.len()) else {
            return Vec::new();
        };
        let signals = &shown.track.signals;
        let view = self.steps_in_view();
        let first = shown.track.tally.first_held.and_then(|_| signals.next_event(Event::Held, view.start));
        let held = std::iter::successors(first, |step| signals.next_event(Event::Held, step + 1));
        let mut spans: Vec<(usize, usize)> = Vec::new();
        for step in held.take_while(|step| *step < view.end) {
            match spans.last_mut() {
                Some((_, end)) if step <= *end + view.len() / SPANS_IN_VIEW / 2 => *end = step + 1,
                _ => spans.push((step, step + 1)),
            }
        }
        let time = |step: usize| step as f64 * self.step_length();
        let layer = |(start, end)| Layer::new("held", Ink::Muted, Geometry::Span(time(start), time(end)));
        spans.into_iter().map(layer).collect()
    }
}
