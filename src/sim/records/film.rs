//! The last few seconds of a loop that someone is watching.

use std::collections::VecDeque;
use std::sync::Arc;

/// A film that spans more steps than this keeps only every so many.
const MOST_MOMENTS: usize = 1000;

/// One step, in the user's units.
#[derive(Clone, Debug, Default)]
pub struct Moment {
    pub step: usize,
    /// The signals that are shown.
    pub values: Vec<f64>,
    /// The same for the loop without encryption. It is empty where there is none.
    pub shadow: Vec<f64>,
    pub references: Vec<f64>,
    pub inputs: Vec<f64>,
    /// The user's push, from −1 to 1.
    pub push: f64,
    pub is_held: bool,
    pub overflows: bool,
    /// The integral of the first value over time, by which a shaft has turned. The film fills it in.
    pub travel: f64,
}

/// The first numbers of a request, each as a share of the modulus q.
#[derive(Debug)]
pub struct SeenRequest {
    pub shares: Vec<f64>,
    /// Whether a push began since the request before.
    pub follows_push: bool,
}

#[derive(Clone, Debug)]
pub struct Film {
    pub sample_time: f64,
    /// How many steps it spans.
    pub span: usize,
    /// The oldest first. The last is always the latest step.
    pub moments: VecDeque<Arc<Moment>>,
    /// The newest first.
    pub requests: VecDeque<Arc<SeenRequest>>,
    /// The latest steps that were held, and that overflowed.
    pub last_held: Option<usize>,
    pub last_overflow: Option<usize>,
    has_new_push: bool,
}

impl Film {
    /// How many requests are kept. They are spread over a third of the film.
    pub const REQUESTS: usize = 24;

    pub fn new(sample_time: f64, span: usize) -> Self {
        Self {
            sample_time,
            span,
            moments: VecDeque::new(),
            requests: VecDeque::new(),
            last_held: None,
            last_overflow: None,
            has_new_push: false,
        }
    }

    pub fn latest(&self) -> Option<&Moment> {
        self.moments.back().map(Arc::as_ref)
    }

    fn steps_per_request(&self) -> usize {
        self.span.div_ceil(3 * Self::REQUESTS)
    }

    /// `request` is asked for only at the steps whose request is kept.
    pub fn push(&mut self, mut moment: Moment, request: impl FnOnce() -> Vec<f64>) {
        let step = moment.step;
        let before = self.latest();
        moment.travel = before.map_or(0.0, |before| before.travel + before.values[0] * self.sample_time);
        self.has_new_push |= moment.push != 0.0 && before.is_none_or(|before| before.push == 0.0);
        self.last_held = moment.is_held.then_some(step).or(self.last_held);
        self.last_overflow = moment.overflows.then_some(step).or(self.last_overflow);

        let stride = self.span.div_ceil(MOST_MOMENTS);
        self.moments.pop_back_if(|last| !last.step.is_multiple_of(stride));
        self.moments.push_back(Arc::new(moment));
        while self.moments.pop_front_if(|first| first.step + self.span < step).is_some() {}
        if step.is_multiple_of(self.steps_per_request()) {
            let follows_push = std::mem::take(&mut self.has_new_push);
            self.requests.push_front(Arc::new(SeenRequest { shares: request(), follows_push }));
            self.requests.truncate(Self::REQUESTS);
        }
    }

    /// The motion at a time between two steps, so that a slowly sampled plant moves smoothly. `clock` counts steps.
    pub fn at(&self, clock: f64) -> Option<Moment> {
        let next = self.moments.partition_point(|moment| moment.step as f64 <= clock);
        let before = self.moments.get(next.saturating_sub(1))?;
        let Some(after) = self.moments.get(next).filter(|_| next > 0) else { return Some(Moment::clone(before)) };
        let share = (clock - before.step as f64) / (after.step - before.step) as f64;
        let between = |from: f64, to: f64| from + share * (to - from);
        let all_between =
            |from: &[f64], to: &[f64]| from.iter().zip(to).map(|(from, to)| between(*from, *to)).collect();
        Some(Moment {
            values: all_between(&before.values, &after.values),
            shadow: all_between(&before.shadow, &after.shadow),
            travel: between(before.travel, after.travel),
            ..Moment::clone(before)
        })
    }
}
