//! How large the signals of a loop without rounding or encryption get over its scenario.

use crate::control::max_abs;
use crate::design::SignalSizes;
use crate::sim::engine::closed_loop::ClosedLoop;
use crate::sim::{Setup, Tally};
use std::sync::Arc;

/// A longer scenario is not run for its sizes alone.
const MOST_SECONDS: f64 = 10.0;

/// Without limits or lost steps. The error says why there are none.
pub fn signal_sizes(setup: &Setup, steps: usize) -> Result<SignalSizes, &'static str> {
    let original = Arc::new(setup.ideal());
    if is_too_long(&original, steps) {
        return Err("the scenario is too long to work out the outputs' sizes; simulate fewer steps");
    }
    let wiring = &setup.design.feedback.wiring;
    let mut signals = vec![0.0_f64; setup.signals()];
    let mut outputs = vec![0.0_f64; wiring.sensing.c.nrows()];
    let mut peak_input: f64 = 0.0;
    let mut run = ClosedLoop::at(&original, None, 0, &setup.start);
    for _ in 0..steps {
        run.step(&mut (), |sample| {
            peak_input = peak_input.max(max_abs(sample.input));
            for (output, sum) in outputs.iter_mut().enumerate() {
                *sum = sum.hypot(wiring.output(sample.state, output));
            }
        });
        for (sum, signal) in signals.iter_mut().zip(run.chain().signals()) {
            *sum = sum.hypot(*signal);
        }
        if run.has_diverged() {
            return Err("the loop diverges");
        }
    }
    let root = (steps as f64).sqrt();
    let signals: Vec<f64> =
        signals.iter().zip(&setup.quantized.units().signals).map(|(sum, unit)| sum / root * unit).collect();
    let references = &signals[wiring.fed_back()..];
    let commanded = wiring
        .sensing
        .tracked
        .iter()
        .zip(references)
        .filter(|(_, size)| **size > 0.0)
        .map(|(output, _)| *output)
        .collect();
    Ok(SignalSizes { outputs: outputs.iter().map(|sum| sum / root).collect(), signals, commanded, peak_input })
}

/// The figures of the original loop with its limits and lost steps. `None` if the scenario is too long for that.
pub fn original_tally(setup: &Setup, steps: usize) -> Option<Tally> {
    let original = Arc::new(setup.original());
    if is_too_long(&original, steps) {
        return None;
    }
    let mut tally = Tally::default();
    let mut run = ClosedLoop::at(&original, None, 0, &setup.start);
    while run.step < steps && !tally.diverged {
        run.step(&mut (), |sample| tally.add(&original, sample));
        tally.diverged = run.has_diverged();
    }
    Some(tally)
}

fn is_too_long(setup: &Setup, steps: usize) -> bool {
    steps as f64 * setup.seconds_per_step() > MOST_SECONDS
}
