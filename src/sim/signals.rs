//! What a run keeps: its signals, and no ciphertext.

use std::sync::Arc;

/// Steps to a block. Copies of a growing run share all its full blocks.
const BLOCK_STEPS: usize = 1024;
/// γ₁, the range used and √V.
const SCALARS: usize = 3;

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
    /// A kick, noise or saturation acts on this step.
    Disturbed,
    /// The replay check refused the decryption.
    Rejected,
}

/// One step of a run.
#[derive(Clone, Copy, Debug)]
pub struct Sample<'a> {
    pub state: &'a [f64],
    pub input: &'a [f64],
    /// δ_u.
    pub input_error: &'a [f64],
    pub gamma1: f64,
    /// The largest plaintext of the step, as a share of t/2.
    pub range_used: f64,
    /// √V.
    pub lyapunov_root: f64,
    pub(super) events: u8,
}

impl Sample<'_> {
    pub fn has(&self, event: Event) -> bool {
        self.events >> event as u8 & 1 == 1
    }

    /// Whether the certificate of a reliable design speaks for this step.
    pub fn is_covered(&self) -> bool {
        ![Event::Outside, Event::Settled, Event::Disturbed].into_iter().any(|event| self.has(event))
    }

    /// Whether this step, of a reliable design, contradicts its certificate.
    pub fn is_breach(&self) -> bool {
        self.is_covered() && (self.has(Event::Overflow) || self.has(Event::Rise))
    }
}

#[derive(Clone, Debug, Default)]
struct Block {
    values: Vec<f64>,
    events: Vec<u8>,
}

#[derive(Clone, Debug)]
pub struct Signals {
    states: usize,
    inputs: usize,
    len: usize,
    blocks: Vec<Arc<Block>>,
}

impl Signals {
    pub(super) fn new(states: usize, inputs: usize) -> Self {
        Self { states, inputs, len: 0, blocks: Vec::new() }
    }

    pub(super) fn bytes(states: usize, inputs: usize, steps: usize) -> u64 {
        steps as u64 * ((states + 2 * inputs + SCALARS) as u64 * 8 + 1)
    }

    fn width(&self) -> usize {
        self.states + 2 * self.inputs + SCALARS
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub(super) fn push(&mut self, sample: &Sample) {
        if self.len.is_multiple_of(BLOCK_STEPS) {
            let values = Vec::with_capacity(BLOCK_STEPS * self.width());
            self.blocks.push(Arc::new(Block { values, events: Vec::with_capacity(BLOCK_STEPS) }));
        }
        let block = Arc::make_mut(&mut self.blocks[self.len / BLOCK_STEPS]);
        let scalars = [sample.gamma1, sample.range_used, sample.lyapunov_root];
        for part in [sample.state, sample.input, sample.input_error, &scalars] {
            block.values.extend_from_slice(part);
        }
        block.events.push(sample.events);
        self.len += 1;
    }

    pub fn get(&self, step: usize) -> Option<Sample<'_>> {
        let (block, row) = (self.blocks.get(step / BLOCK_STEPS)?, step % BLOCK_STEPS);
        let events = *block.events.get(row)?;
        let (state, rest) = block.values[row * self.width()..].split_at(self.states);
        let (input, rest) = rest.split_at(self.inputs);
        let (input_error, rest) = rest.split_at(self.inputs);
        Some(Sample { state, input, input_error, gamma1: rest[0], range_used: rest[1], lyapunov_root: rest[2], events })
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Sample<'_>> {
        (0..self.len).filter_map(|step| self.get(step))
    }

    /// The first step from `from` on at which `event` happens.
    pub fn next_event(&self, event: Event, from: usize) -> Option<usize> {
        let events =
            self.blocks.iter().skip(from / BLOCK_STEPS).flat_map(|block| &block.events).skip(from % BLOCK_STEPS);
        events.enumerate().find(|(_, events)| *events >> event as u8 & 1 == 1).map(|(offset, _)| from + offset)
    }
}
