//! A suggested tracking time for anti-windup. No one rule suits every loop, so a range of them is tried on a step that
//! saturates, and on the way back from it.

use crate::control::{Law, Limit, Plant, add_product};
use crate::notation::rounded;
use std::collections::VecDeque;

const CANDIDATES: usize = 12;
/// The step is held for this many of the loop's slowest time constants.
const TIME_CONSTANTS: f64 = 8.0;
/// The multiplications of one trial, and the memory that its anti-windup gain is solved for. They keep a click quick.
const MOST_WORK: usize = 2_000_000;
const MOST_MEMORY: usize = 32;
/// The step needs at most this share of a limit once it has settled, and would pass the limit by one of these factors.
const STEADY_SHARE: f64 = 0.8;
const OVERDRIVES: [f64; 2] = [1.5, 3.0];

struct Trial<'a> {
    plant: &'a Plant,
    limits: &'a [Limit],
    /// The references in the first half. A loop without any starts from this state instead.
    step: Vec<f64>,
    half: usize,
}

/// In seconds, for a loop with this spectral radius. `direction` has the sizes of the references, or else x(0).
pub fn suggest_tracking_time(
    plant: &Plant,
    law: &Law,
    limits: &[Limit],
    radius: f64,
    direction: &[f64],
    sample_time: f64,
) -> f64 {
    let slowest = if radius < 1.0 { (-radius.ln()).recip().clamp(2.0, 1e9) } else { 100.0 };
    let candidate = |place: f64| rounded(sample_time * slowest.powf(place), 2);
    let middle = candidate(0.5);
    let half = (TIME_CONSTANTS * slowest) as usize + law.wiring.sensing.delay;
    let work = half.saturating_mul(2 * (plant.a.len() + law.gain.len()));
    if radius >= 1.0 || work > MOST_WORK || law.wiring.memory.len() > MOST_MEMORY {
        return middle;
    }
    let trial = Trial { plant, limits, step: direction.to_vec(), half }.saturating(law);
    let error = |time: f64| {
        let law = law.with_anti_windup(plant, time, sample_time).ok();
        law.map_or(f64::INFINITY, |law| trial.squared_error(&law, true, |_, _| {}))
    };
    let mut best = (middle, error(middle));
    for time in (0..CANDIDATES).map(|index| candidate(index as f64 / (CANDIDATES - 1) as f64)) {
        let error = error(time);
        // Where the time makes no difference, as for an observer alone, the middle one stays.
        if error < 0.999 * best.1 {
            best = (time, error);
        }
    }
    best.0
}

impl Trial<'_> {
    /// This trial at a size that passes a limit, and if possible can still be reached.
    fn saturating(self, law: &Law) -> Self {
        let size_along = |sign: f64| {
            let (mut peak, mut steady) = (0.0_f64, 0.0_f64);
            self.squared_error(law, false, |step, demand| {
                let overdrives = self.limits.iter().zip(demand).map(|(limit, demand)| limit.overdrive(sign * demand));
                if step + 1 == self.half {
                    steady = overdrives.clone().fold(0.0, f64::max);
                }
                peak = overdrives.filter(|overdrive| overdrive.is_finite()).fold(peak, f64::max);
            });
            let [least, most] = OVERDRIVES.map(|overdrive| overdrive / peak);
            let size = (STEADY_SHARE / steady).min(most).max(least);
            (steady.is_finite() && size.is_normal()).then_some(sign * size)
        };
        let size = size_along(1.0).or_else(|| size_along(-1.0)).unwrap_or(1.0);
        Self { step: self.step.iter().map(|entry| entry * size).collect(), ..self }
    }

    /// The summed square of the tracking error, or of the outputs where nothing is tracked. `watch` sees each demand.
    fn squared_error(&self, Law { gain, wiring }: &Law, is_limited: bool, mut watch: impl FnMut(usize, &[f64])) -> f64 {
        let (states, inputs) = self.plant.b.shape();
        let tracked = &wiring.sensing.tracked;
        let mut state = if tracked.is_empty() { self.step.clone() } else { vec![0.0; states] };
        let mut next = state.clone();
        let mut on_the_way = VecDeque::from(vec![vec![0.0; inputs]; wiring.sensing.delay]);
        let mut signals = vec![0.0; gain.ncols()];
        let mut results = vec![0.0; gain.nrows()];
        let mut error = 0.0;
        for step in 0..2 * self.half {
            let (fed_back, references) = signals.split_at_mut(wiring.fed_back());
            let measured = &mut fed_back[..wiring.measured()];
            wiring.measure(&state, measured);
            for ((reference, size), output) in references.iter_mut().zip(&self.step).zip(tracked) {
                *reference = if step < self.half { *size } else { 0.0 };
                error += (*reference - wiring.output(&state, *output)).powi(2);
            }
            if tracked.is_empty() {
                error += measured.iter().map(|value| value * value).sum::<f64>();
            }
            results.fill(0.0);
            add_product(gain, &signals, &mut results);
            let (demand, memory) = results.split_at(inputs);
            watch(step, demand);
            let apply = |(limit, demand): (&Limit, &f64)| if is_limited { limit.clamp(*demand) } else { *demand };
            let applied: Vec<f64> = self.limits.iter().zip(demand).map(apply).collect();
            signals[wiring.measured()..wiring.fed_back()].copy_from_slice(memory);
            for (input, excess) in signals[gain.ncols() - wiring.excess..].iter_mut().enumerate() {
                *excess = applied[input] - demand[input];
            }
            on_the_way.push_back(applied);
            self.plant.advance(&state, &on_the_way.pop_front().unwrap_or_default(), &mut next);
            std::mem::swap(&mut state, &mut next);
        }
        if error.is_nan() { f64::INFINITY } else { error }
    }
}
