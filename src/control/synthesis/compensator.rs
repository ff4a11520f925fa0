//! Controllers that read the outputs: PID, and any state-space system.

#[cfg(any(feature = "gui", test))]
use crate::control::Pole;
use crate::control::algebra::matrix::{beside, block_diagonal, stacked};
use crate::control::{Law, Matrix, Measures, Memory, Sensing, StateSpace, Wiring};
use serde::{Deserialize, Serialize};

/// What a controller's input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ActsOn {
    /// The tracking error r − y_t, or −y where nothing is tracked.
    Error,
    /// The outputs y.
    Output,
}

/// Kp + Ki·Tz/(z − 1) + Kd/(Tf + Tz/(z − 1)): the parallel form, sampled by the backward Euler rule.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Pid {
    pub kp: f64,
    pub ki: f64,
    pub kd: f64,
    /// The time constant of the derivative's filter, in seconds.
    pub tf: f64,
    /// Set-point weights: the proportional term acts on b·r − y, and the derivative on c·r − y.
    #[serde(skip_serializing_if = "is_one")]
    pub b: f64,
    #[serde(skip_serializing_if = "is_one")]
    pub c: f64,
}

fn is_one(weight: &f64) -> bool {
    *weight == 1.0
}

impl Default for Pid {
    fn default() -> Self {
        Self { kp: 0.0, ki: 0.0, kd: 0.0, tf: 0.0, b: 1.0, c: 1.0 }
    }
}

impl Pid {
    /// The response at z = exp(i·angle).
    #[cfg(any(feature = "gui", test))]
    pub fn response(&self, angle: f64, sample_time: f64) -> Pole {
        let z = Pole::cis(angle);
        let integrator = z * sample_time / (z - 1.0);
        self.kp + integrator * self.ki + self.kd / (integrator + self.tf)
    }

    /// Ti and Td of the standard form Kp·(1 + 1/(Ti·s) + Td·s), which a PID without Kp does not have.
    /// Without integral action there is no Ti.
    #[cfg(any(feature = "gui", test))]
    pub fn standard_times(&self) -> Option<(Option<f64>, f64)> {
        (self.kp != 0.0).then(|| ((self.ki != 0.0).then(|| self.kp / self.ki), self.kd / self.kp + 0.0))
    }

    #[cfg(any(feature = "gui", test))]
    pub fn with_standard_form(self, kp: f64, ti: Option<f64>, td: f64) -> Self {
        let ki = ti.map(|ti| kp / ti).filter(|ki| ki.is_finite()).unwrap_or(0.0);
        Self { kp, ki, kd: (kp * td).clamp(f64::MIN, f64::MAX), ..self }
    }

    pub fn has_weights(&self) -> bool {
        (self.b, self.c) != (1.0, 1.0)
    }

    /// The same gains, acting on the plain error.
    fn unweighted(self) -> Self {
        Self { b: 1.0, c: 1.0, ..self }
    }

    /// The controller's answer to this output's reference, with one state for each of Ki and Kd that is not zero.
    fn realise(&self, output: usize, sample_time: f64, memory: &mut Vec<Memory>) -> StateSpace {
        let mut system = StateSpace::constant(Matrix::repeat(1, 1, self.b * self.kp));
        if self.ki != 0.0 {
            // The sum s(k+1) = s + Te, which adds Ki(s + Te).
            add_state(&mut system, [1.0, sample_time, self.ki, self.ki * sample_time]);
            memory.push(Memory::Integral(output));
        }
        if self.kd != 0.0 {
            // The filtered error f(k+1) = f + T(e − f)/(Tf + T), which adds Kd(e − f)/(Tf + T).
            let span = self.tf + sample_time;
            let parts = [self.tf, self.c * sample_time, -self.kd, self.c * self.kd];
            add_state(&mut system, parts.map(|part| part / span));
            memory.push(Memory::Filter(output));
        }
        system
    }
}

/// Puts the first-order system (a, b, c, d) in parallel with one of a single input and output.
fn add_state(system: &mut StateSpace, parts: [f64; 4]) {
    let [a, b, c, d] = parts.map(|part| Matrix::repeat(1, 1, part));
    system.a = block_diagonal(&system.a, &a);
    system.b = stacked(&[&system.b, &b]);
    system.c = beside(&[&system.c, &c]);
    system.d += d;
}

/// One PID for each input. Input i serves the i-th tracked output, or the i-th output where nothing is tracked.
pub fn pid_law(pids: &[Pid], sensing: Sensing, sample_time: f64) -> Law {
    let unweighted: Vec<Pid> = pids.iter().map(|pid| pid.unweighted()).collect();
    let (on_error, memory) = pid_bank(&unweighted, &sensing.tracked, sample_time);
    let (on_reference, _) = pid_bank(pids, &sensing.tracked, sample_time);
    let mut law = compensator_law(&on_error, memory, ActsOn::Error, sensing);
    let references = law.wiring.references();
    let weighted = stacked(&[&on_reference.d, &on_reference.b]).add_scalar(0.0);
    law.gain.columns_mut(law.wiring.fed_back(), references).copy_from(&weighted.columns(0, references));
    law
}

/// The PIDs side by side, and what their states hold.
pub fn pid_bank(pids: &[Pid], tracked: &[usize], sample_time: f64) -> (StateSpace, Vec<Memory>) {
    let mut memory = Vec::new();
    let mut bank = StateSpace::constant(Matrix::zeros(0, 0));
    for (index, pid) in pids.iter().enumerate() {
        let next = pid.realise(tracked.get(index).copied().unwrap_or(index), sample_time, &mut memory);
        bank = StateSpace {
            a: block_diagonal(&bank.a, &next.a),
            b: block_diagonal(&bank.b, &next.b),
            c: block_diagonal(&bank.c, &next.c),
            d: block_diagonal(&bank.d, &next.d),
        };
    }
    (bank, memory)
}

/// A discrete controller as one matrix. One that acts on the output has no references.
pub fn compensator_law(system: &StateSpace, memory: Vec<Memory>, acts_on: ActsOn, sensing: Sensing) -> Law {
    let from_input = stacked(&[&system.d, &system.b]);
    let from_memory = stacked(&[&system.c, &system.a]);
    let gain = match acts_on {
        ActsOn::Output => beside(&[&from_input, &from_memory]),
        ActsOn::Error if sensing.tracked.is_empty() => beside(&[&-from_input, &from_memory]),
        ActsOn::Error => beside(&[&-(&from_input * sensing.selector()), &from_memory, &from_input]),
    };
    // Adding zero turns −0 into 0.
    Law { gain: gain.add_scalar(0.0), wiring: Wiring { sensing, measures: Measures::Outputs, memory, excess: 0 } }
}
