//! The time of a step on this computer.

use crate::lwe::{Exchange, kernel};
use crate::sim::engine::closed_loop::ClosedLoop;
use crate::sim::engine::link::{Probe, SharedGain};
use crate::sim::{MemoryBudget, Setup, Stage, TooLarge};
use std::hint::black_box;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Medians, in seconds.
#[derive(Clone, Debug, PartialEq)]
pub struct Timing {
    /// All the work of a step as a kit runs it, on both sides.
    pub deployed_step: f64,
    /// The part of that which must wait for the reading. It is known where the kit has the short exchange.
    pub after_reading: Option<f64>,
    /// A whole simulated step: the seven stages, the plant and the checks.
    pub step: f64,
    /// In the order of [`Stage::ALL`].
    pub stages: [f64; 7],
    /// A plain read of as many bytes as the gain ciphertexts hold, on as many threads.
    pub read: f64,
    pub threads: usize,
    pub kernel: &'static str,
}

struct Stopwatch {
    last: Instant,
    laps: [Vec<f64>; 7],
}

impl Probe for Stopwatch {
    fn finished(&mut self, stage: Stage) {
        self.laps[stage as usize].push(self.last.elapsed().as_secs_f64());
        self.last = Instant::now();
    }

    fn resumed(&mut self) {
        self.last = Instant::now();
    }
}

/// Times steps for about `duration`. Simulated steps, deployed steps and plain reads take turns, so that all meet the same load. The stages
/// are timed inside the same steps, so that none can come out longer than the whole.
pub fn time_step(setup: &Arc<Setup>, budget: MemoryBudget, duration: Duration) -> Result<Timing, TooLarge> {
    let bytes = setup.design.gain_bytes();
    budget.allow(setup.memory().saturating_add(bytes))?;
    let threads = setup.design.scheme.threads(setup.design.shape());
    let gain = SharedGain::for_run(setup);
    let plain: Vec<u64> = (0..bytes.div_ceil(8)).collect();
    let turn = ((0.01 / setup.seconds_per_step()) as usize).clamp(3, 200);
    let mut steps = Vec::new();
    let mut reads = Vec::new();
    let is_short = setup.key_mode().map(Exchange::for_keys) == Some(Exchange::Short);
    let mut deployed = is_short.then(|| ClosedLoop::checked(setup, 0, &setup.start));
    let mut preparations = Vec::new();
    let mut exchanges = Vec::new();
    let mut stopwatch = Stopwatch { last: Instant::now(), laps: Default::default() };
    // Runs execute inside the thread pool, where handing out work costs least, so the timing does too.
    rayon::scope(|_| {
        let began = Instant::now();
        while steps.is_empty() || began.elapsed() < duration {
            let mut closed_loop = ClosedLoop::at(setup, Some(gain.clone()), 0, &setup.start);
            for _ in 0..turn {
                steps.push(timed(|| {
                    stopwatch.last = Instant::now();
                    closed_loop.step(&mut stopwatch, |_| {});
                }));
            }
            if let Some(deployed) = &mut deployed {
                for _ in 0..turn {
                    exchanges.push(timed(|| deployed.control(&mut ())));
                    preparations.push(timed(|| deployed.finish(&mut ())));
                }
            }
            reads.extend((0..turn).map(|_| {
                timed(|| {
                    black_box(kernel::read(black_box(&plain), threads));
                })
            }));
        }
    });
    let step = median(steps);
    let after_reading = is_short.then(|| median(exchanges));
    Ok(Timing {
        deployed_step: after_reading.map_or(step, |after| after + median(preparations)),
        after_reading,
        step,
        stages: stopwatch.laps.map(median),
        read: median(reads),
        threads,
        kernel: setup.design.scheme.kernel_name(),
    })
}

fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}
