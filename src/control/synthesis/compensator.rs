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
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Pid {
    pub kp: f64,
    pub ki: f64,
    pub kd: f64,
    /// The time constant of the derivative's filter, in seconds.
    pub tf: f64,
}

impl Pid {
    /// The response at z = exp(i·angle).
    #[cfg(any(feature = "gui", test))]
    pub fn response(&self, angle: f64, sample_time: f64) -> Pole {
        let z = Pole::cis(angle);
        let integrator = z * sample_time / (z - 1.0);
        self.kp + integrator * self.ki + self.kd / (integrator + self.tf)
    }

    /// The controller of this output's error, with one state for each of Ki and Kd that is not zero.
    fn realise(&self, output: usize, sample_time: f64, memory: &mut Vec<Memory>) -> StateSpace {
        let mut system = StateSpace::constant(Matrix::repeat(1, 1, self.kp));
        if self.ki != 0.0 {
            // The sum s(k+1) = s + Te, which adds Ki(s + Te).
            add_state(&mut system, [1.0, sample_time, self.ki, self.ki * sample_time]);
            memory.push(Memory::Integral(output));
        }
        if self.kd != 0.0 {
            // The filtered error f(k+1) = f + T(e − f)/(Tf + T), which adds Kd(e − f)/(Tf + T).
            let span = self.tf + sample_time;
            add_state(&mut system, [self.tf / span, sample_time / span, -self.kd / span, self.kd / span]);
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

/// One PID for each input, side by side, and what their states hold. Input i serves the i-th tracked output, or the
/// i-th output where nothing is tracked.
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
    Law { gain: gain.add_scalar(0.0), wiring: Wiring { sensing, measures: Measures::Outputs, memory } }
}
