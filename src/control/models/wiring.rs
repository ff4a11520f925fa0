//! Every linear controller as one product, w = Kv, with v = [m; z; r; excess] and w = [u; z(k+1)].
//!
//! m is what is measured, z the controller's memory and r the references. The plant side keeps z between steps, so the
//! server only ever multiplies one matrix by one fresh vector. The excess is there only under anti-windup.

use crate::control::algebra::matrix::{beside, block_diagonal, stacked};
use crate::control::{Matrix, Plant};

/// What the sensors measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measures {
    State,
    Outputs,
}

impl Measures {
    /// Whether a loop is the paper's u = Fx, whose vector v is the whole state and nothing else. A controller has
    /// memory only if it measures outputs or follows references.
    pub fn is_plain_loop(self, references: usize, delay: usize) -> bool {
        self == Self::State && references == 0 && delay == 0
    }
}

/// What one entry of z holds. Each number counts from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    /// The observer's estimate of this state.
    Estimate(usize),
    /// The summed error of this output.
    Integral(usize),
    /// The filtered error of this output, from which a PID takes its derivative.
    Filter(usize),
    /// This state of a controller that was given as a system.
    State(usize),
}

/// The plant's outputs, and what the loop asks of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Sensing {
    /// The output matrix, for y = Cx.
    pub c: Matrix,
    /// The outputs that follow a reference, counted from 0.
    pub tracked: Vec<usize>,
    /// The steps that an input takes to reach the plant.
    pub delay: usize,
}

impl Sensing {
    /// The rows of C that give the tracked outputs.
    pub fn tracked_rows(&self) -> Matrix {
        self.c.select_rows(&self.tracked)
    }

    /// The matrix that picks y_t out of y.
    pub fn selector(&self) -> Matrix {
        Matrix::identity(self.c.nrows(), self.c.nrows()).select_rows(&self.tracked)
    }
}

/// What the entries of v and w are.
#[derive(Clone, Debug, PartialEq)]
pub struct Wiring {
    pub sensing: Sensing,
    pub measures: Measures,
    pub memory: Vec<Memory>,
    /// One signal for each input under anti-windup, and otherwise none.
    pub excess: usize,
}

/// A controller.
#[derive(Clone, Debug, PartialEq)]
pub struct Law {
    /// The matrix K of w = Kv.
    pub gain: Matrix,
    pub wiring: Wiring,
}

#[cfg(test)]
impl Law {
    /// The paper's u = Fx.
    pub fn state_feedback(gain: Matrix) -> Self {
        let sensing = Sensing { c: Matrix::identity(gain.ncols(), gain.ncols()), tracked: Vec::new(), delay: 0 };
        Self { gain, wiring: Wiring { sensing, measures: Measures::State, memory: Vec::new(), excess: 0 } }
    }
}

/// The plant, the inputs on their way to it, and the memory, as the server sees them: ξ(k+1) = 𝒜ξ + ℬw, and
/// v = 𝒞ξ + [0; 0; r; excess]. ξ lists x, then the waiting inputs with the oldest first, then z.
#[derive(Clone, Debug, PartialEq)]
pub struct AugmentedPlant {
    pub a: Matrix,
    pub b: Matrix,
    pub c: Matrix,
}

impl AugmentedPlant {
    /// The size of ξ.
    pub fn order(&self) -> usize {
        self.a.nrows()
    }

    /// The closed loop's state matrix, 𝒜 + ℬK𝒞.
    pub fn closed(&self, gain: &Matrix) -> Matrix {
        &self.a + &self.b * (gain * &self.c)
    }
}

impl Wiring {
    /// The size of m.
    pub fn measured(&self) -> usize {
        match self.measures {
            Measures::State => self.sensing.c.ncols(),
            Measures::Outputs => self.sensing.c.nrows(),
        }
    }

    /// The size of r.
    pub fn references(&self) -> usize {
        self.sensing.tracked.len()
    }

    /// The size of [m; z], which is where the references begin in v.
    pub fn fed_back(&self) -> usize {
        self.measured() + self.memory.len()
    }

    pub fn is_plain(&self) -> bool {
        self.measures.is_plain_loop(self.references(), self.sensing.delay)
    }

    /// For each reference, the entry of m that its output is, with the factor from that entry to the output. There is
    /// none for an output that the server works out from several states.
    pub fn measured_references(&self) -> Vec<Option<(usize, f64)>> {
        let measured = |&output: &usize| {
            if self.measures == Measures::Outputs {
                return Some((output, 1.0));
            }
            let row = self.sensing.c.row(output);
            let mut used = row.iter().copied().enumerate().filter(|(_, factor)| *factor != 0.0);
            used.next().filter(|_| used.next().is_none())
        };
        self.sensing.tracked.iter().map(measured).collect()
    }

    /// The matrix that gives y from the whole state ξ of a loop of this order.
    pub fn output_matrix(&self, order: usize) -> Matrix {
        self.sensing.c.clone().resize_horizontally(order, 0.0)
    }

    /// Writes m for the state x.
    pub fn measure(&self, state: &[f64], measured: &mut [f64]) {
        match self.measures {
            Measures::State => measured.copy_from_slice(state),
            Measures::Outputs => {
                measured.fill(0.0);
                crate::control::add_product(&self.sensing.c, state, measured);
            }
        }
    }

    /// The output with this index, for the state x.
    pub fn output(&self, state: &[f64], index: usize) -> f64 {
        self.sensing.c.row(index).iter().zip(state).map(|(entry, value)| entry * value).sum()
    }

    pub fn augmented(&self, plant: &Plant) -> AugmentedPlant {
        let (states, inputs) = plant.b.shape();
        let waiting = self.sensing.delay * inputs;
        let memory = self.memory.len();

        // The plant reads the front of the queue [waiting inputs; u], and the rest of the queue moves up.
        let line = block_diagonal(&beside(&[&plant.a, &plant.b]), &Matrix::identity(waiting, waiting));
        let from_state = line.columns(0, states + waiting).into_owned();
        let from_input = line.columns(states + waiting, inputs).into_owned();

        let sensor = match self.measures {
            Measures::State => Matrix::identity(states, states),
            Measures::Outputs => self.sensing.c.clone(),
        };
        let sensor = beside(&[&sensor, &Matrix::zeros(sensor.nrows(), waiting)]);
        let read = block_diagonal(&sensor, &Matrix::identity(memory, memory));
        AugmentedPlant {
            a: block_diagonal(&from_state, &Matrix::zeros(memory, memory)),
            b: block_diagonal(&from_input, &Matrix::identity(memory, memory)),
            c: stacked(&[&read, &Matrix::zeros(self.references() + self.excess, read.ncols())]),
        }
    }
}
