//! The part of the plant side that needs no key: units, γ₁, the controller's memory, and the inputs.
//! The simulator's loops without encryption use it on its own.

use crate::control::{Limit, max_abs, norm};
use crate::design::{Bounds, Feedback, Gamma1Law, Quantized, Units};
use crate::lwe::Shape;

/// How the plant side turns signals into integers, and integers into inputs.
#[derive(Clone, Debug, PartialEq)]
pub struct Interface {
    /// In seconds.
    pub sample_time: f64,
    /// The sizes of m, z and r in v = [m; z; r], and of u in w = [u; z].
    pub measured: usize,
    pub memory: usize,
    pub references: usize,
    pub inputs: usize,
    /// One for each input, or none where no input is limited.
    pub limits: Vec<Limit>,
    /// How many signals at the end of v are the applied inputs less the demand. Anti-windup has one for each input.
    pub excess: usize,
    pub units: Units,
    pub gamma0: f64,
    pub law: Gamma1Law,
    /// R: the largest absolute row sum of Ǩ.
    pub row_sum: f64,
    /// The largest error ē of a decrypted integer.
    pub error_bound: f64,
}

impl Interface {
    pub fn new(
        feedback: &Feedback,
        quantized: &Quantized,
        bounds: &Bounds,
        law: Gamma1Law,
        limits: &[Limit],
        sample_time: f64,
    ) -> Self {
        Self {
            sample_time,
            measured: feedback.wiring.measured(),
            memory: feedback.wiring.memory.len(),
            references: feedback.wiring.references(),
            inputs: feedback.plant.inputs(),
            limits: limits.to_vec(),
            excess: feedback.wiring.excess,
            units: quantized.units().clone(),
            gamma0: quantized.gamma0,
            law,
            row_sum: quantized.row_sum,
            error_bound: bounds.error_bound,
        }
    }

    /// How many numbers a step reads: the measurements, and then the references.
    pub fn readings(&self) -> usize {
        self.measured + self.references
    }

    pub fn shape(&self) -> Shape {
        Shape { signals: self.units.signals.len(), results: self.units.results.len() }
    }
}

/// What to apply when a reply is late, lost or refused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnMiss {
    /// The last good inputs, and zeros before the first.
    #[default]
    Hold,
    /// Zeros.
    Zero,
}

pub struct SignalChain {
    pub interface: Interface,
    pub on_miss: OnMiss,
    /// In the user's units.
    memory: Vec<f64>,
    /// What the controller last asked for, and what the actuators get.
    demand: Vec<f64>,
    inputs: Vec<f64>,
    excess: Vec<f64>,
    /// The vector v, in the certificate's units.
    signals: Vec<f64>,
    signal_norm: f64,
    signal_peak: f64,
    gamma1: f64,
}

impl SignalChain {
    pub fn new(interface: Interface) -> Self {
        Self {
            on_miss: OnMiss::default(),
            memory: vec![0.0; interface.memory],
            demand: vec![0.0; interface.inputs],
            inputs: vec![0.0; interface.inputs],
            excess: vec![0.0; interface.excess],
            signals: vec![0.0; interface.shape().signals],
            signal_norm: 0.0,
            signal_peak: 0.0,
            gamma1: 1.0,
            interface,
        }
    }

    /// Takes up a recorded run in its middle.
    pub fn restore(&mut self, memory: &[f64], last_demand: &[f64]) {
        self.memory.copy_from_slice(memory);
        self.demand.copy_from_slice(last_demand);
        self.limit_demand();
    }

    /// Gathers v = [m; z; r; excess] from the readings and the memory, and chooses γ₁ for it.
    pub fn read(&mut self, readings: &[f64]) {
        let (measured, references) = readings.split_at(self.interface.measured);
        let values = measured.iter().chain(&self.memory).chain(references).chain(&self.excess);
        for ((signal, value), unit) in self.signals.iter_mut().zip(values).zip(&self.interface.units.signals) {
            *signal = value / unit;
        }
        self.signal_norm = norm(&self.signals);
        self.signal_peak = max_abs(&self.signals);
        self.gamma1 = self.interface.law.gamma1(self.signal_norm, self.signal_peak);
    }

    /// Takes the inputs and the next memory from w = [u; z(k+1)]. This is the one place where an input is applied.
    pub fn apply(&mut self, results: &[f64]) {
        let values = self.demand.iter_mut().chain(&mut self.memory);
        for ((value, result), unit) in values.zip(results).zip(&self.interface.units.results) {
            *value = result * unit;
        }
        self.limit_demand();
    }

    fn limit_demand(&mut self) {
        self.inputs.copy_from_slice(&self.demand);
        for (input, limit) in self.inputs.iter_mut().zip(&self.interface.limits) {
            *input = limit.clamp(*input);
        }
        for ((excess, input), demand) in self.excess.iter_mut().zip(&self.inputs).zip(&self.demand) {
            *excess = input - demand;
        }
    }

    /// A step without results. The memory and the excess stay as they were.
    pub fn hold(&mut self) {
        if self.on_miss == OnMiss::Zero {
            self.inputs.fill(0.0);
        }
    }

    pub fn signals(&self) -> &[f64] {
        &self.signals
    }

    pub fn signal_norm(&self) -> f64 {
        self.signal_norm
    }

    /// The largest absolute entry of v.
    pub fn signal_peak(&self) -> f64 {
        self.signal_peak
    }

    pub fn gamma1(&self) -> f64 {
        self.gamma1
    }

    pub fn memory(&self) -> &[f64] {
        &self.memory
    }

    /// The inputs that the controller last computed, before the limits.
    pub fn demand(&self) -> &[f64] {
        &self.demand
    }

    /// Whether a limit cut the latest demand.
    pub fn is_limited(&self) -> bool {
        self.interface.limits.iter().zip(&self.demand).any(|(limit, demand)| limit.clamp(*demand) != *demand)
    }

    /// What the actuators get after the latest step, held or not.
    pub fn inputs(&self) -> &[f64] {
        &self.inputs
    }
}
