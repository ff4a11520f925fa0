//! What a run keeps: its signals, and no ciphertext.

use crate::sim::Setup;
use std::sync::Arc;

/// Steps to a block. Copies of a growing run share all its full blocks.
const BLOCK_STEPS: usize = 1024;
/// The numbers of a [`Sample`] that are not lists.
const SCALARS: usize = 6;

/// Something that can be true of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Overflow,
    /// γ₁ is outside its window.
    Outside,
    /// V is larger at the next step.
    Rise,
    /// γ₁ is at its cap.
    Settled,
    /// A reference, a load, a kick, noise, a limit or a hold acts on this step.
    Disturbed,
    /// The plant side had no reply to apply, or refused it.
    Held,
    /// The actuator cut the input to its limit.
    Saturated,
    /// The run is further from the original loop than its certified distance.
    Strayed,
}

/// The events of one step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Events(u8);

impl Events {
    pub fn mark(&mut self, event: Event, happened: bool) {
        self.0 |= u8::from(happened) << event as u8;
    }

    pub fn has(self, event: Event) -> bool {
        self.0 >> event as u8 & 1 == 1
    }
}

/// One step of a run.
#[derive(Clone, Copy, Debug)]
pub struct Sample<'a> {
    /// The loop's whole state, ξ and then the last demand, from which the step can be recomputed.
    pub whole: &'a [f64],
    /// The plant's state x, the first part of ξ.
    pub state: &'a [f64],
    /// The controller's memory z, the last part of ξ.
    pub memory: &'a [f64],
    /// What the controller asked for. It is empty in a loop without limits.
    pub demand: &'a [f64],
    /// u, as it leaves the actuator and before any delay.
    pub input: &'a [f64],
    /// The error of each entry of w, in the certificate's units. In the paper's loop this is δ_u.
    pub result_error: &'a [f64],
    pub gamma1: f64,
    /// ‖v‖ and ‖v‖∞, in the certificate's units.
    pub signal_norm: f64,
    pub signal_peak: f64,
    /// The largest plaintext of the step, as a share of t/2.
    pub range_used: f64,
    /// √V, or NaN where the loop has no V.
    pub lyapunov_root: f64,
    /// rms‖v − v°‖/rms‖v°‖ over the steps so far, or NaN where it is not measured.
    pub distance: f64,
    pub events: Events,
}

impl Sample<'_> {
    pub fn has(&self, event: Event) -> bool {
        self.events.has(event)
    }

    /// δ_u of one input, in the user's units.
    pub fn input_error(&self, setup: &Setup, input: usize) -> f64 {
        self.result_error[input] * setup.quantized.units().results[input]
    }

    /// Whether the certificate speaks for this step.
    pub fn is_covered(&self, setup: &Setup) -> bool {
        let is_linear = !self.has(Event::Saturated) && !self.has(Event::Held);
        self.is_in_window(setup) && is_linear && (setup.covers_disturbances() || !self.has(Event::Disturbed))
    }

    /// Inside the window nothing overflows, whatever else happens to the loop.
    fn is_in_window(&self, setup: &Setup) -> bool {
        setup.is_reliable() && !self.has(Event::Outside) && !self.has(Event::Settled)
    }

    /// Whether this step contradicts the certificate.
    pub fn is_breach(&self, setup: &Setup) -> bool {
        let rose_by_itself = self.has(Event::Rise) && !self.has(Event::Disturbed);
        let overflowed = self.is_in_window(setup) && self.has(Event::Overflow);
        overflowed || (self.is_covered(setup) && (self.has(Event::Strayed) || rose_by_itself))
    }
}

#[derive(Clone, Debug, Default)]
struct Block {
    values: Vec<f64>,
    events: Vec<Events>,
}

/// The lengths of a sample's lists.
#[derive(Clone, Copy, Debug)]
struct Sizes {
    whole: usize,
    states: usize,
    demand: usize,
    inputs: usize,
    results: usize,
}

impl Sizes {
    fn of(setup: &Setup) -> Self {
        Self {
            whole: setup.whole_size(),
            states: setup.states(),
            demand: setup.limits.len(),
            inputs: setup.inputs(),
            results: setup.results(),
        }
    }

    fn width(self) -> usize {
        self.whole + self.demand + self.inputs + self.results + SCALARS
    }
}

#[derive(Clone, Debug)]
pub struct Signals {
    sizes: Sizes,
    len: usize,
    blocks: Vec<Arc<Block>>,
}

impl Signals {
    pub fn new(setup: &Setup) -> Self {
        Self { sizes: Sizes::of(setup), len: 0, blocks: Vec::new() }
    }

    pub fn bytes(setup: &Setup, steps: usize) -> u64 {
        steps as u64 * (Sizes::of(setup).width() as u64 * 8 + 1)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn push(&mut self, sample: &Sample) {
        if self.len.is_multiple_of(BLOCK_STEPS) {
            let values = Vec::with_capacity(BLOCK_STEPS * self.sizes.width());
            self.blocks.push(Arc::new(Block { values, events: Vec::with_capacity(BLOCK_STEPS) }));
        }
        let block = Arc::make_mut(&mut self.blocks[self.len / BLOCK_STEPS]);
        let scalars: [f64; SCALARS] = [
            sample.gamma1,
            sample.signal_norm,
            sample.signal_peak,
            sample.range_used,
            sample.lyapunov_root,
            sample.distance,
        ];
        for part in [sample.whole, sample.demand, sample.input, sample.result_error, &scalars] {
            block.values.extend_from_slice(part);
        }
        block.events.push(sample.events);
        self.len += 1;
    }

    pub fn get(&self, step: usize) -> Option<Sample<'_>> {
        let block = self.blocks.get(step / BLOCK_STEPS)?;
        let row = step % BLOCK_STEPS;
        let events = *block.events.get(row)?;
        let sizes = self.sizes;
        let (whole, rest) = block.values[row * sizes.width()..].split_at(sizes.whole);
        let (demand, rest) = rest.split_at(sizes.demand);
        let (input, rest) = rest.split_at(sizes.inputs);
        let (result_error, rest) = rest.split_at(sizes.results);
        let [gamma1, signal_norm, signal_peak, range_used, lyapunov_root, distance] = *rest.first_chunk()?;
        Some(Sample {
            whole,
            state: &whole[..sizes.states],
            memory: &whole[sizes.whole - sizes.results..sizes.whole - sizes.inputs],
            demand,
            input,
            result_error,
            gamma1,
            signal_norm,
            signal_peak,
            range_used,
            lyapunov_root,
            distance,
            events,
        })
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Sample<'_>> {
        (0..self.len).filter_map(|step| self.get(step))
    }

    /// The first step from `from` on at which `event` happens.
    pub fn next_event(&self, event: Event, from: usize) -> Option<usize> {
        let mut events =
            self.blocks.iter().skip(from / BLOCK_STEPS).flat_map(|block| &block.events).skip(from % BLOCK_STEPS);
        events.position(|events| events.has(event)).map(|offset| from + offset)
    }
}
