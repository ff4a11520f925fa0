//! The closed loop without rounding, from its references and loads to its outputs and inputs.

use crate::control::algebra::matrix::stacked;
#[cfg(any(feature = "gui", test))]
use crate::control::{ControlError, eigenvalues};
use crate::control::{FrequencyResponse, Matrix, Measures, Plant, Pole, Sensing, StateSpace, Wiring};

#[derive(Clone, Debug)]
pub struct WholeLoop {
    /// The closed loop's state matrix, 𝒜 + ℬK𝒞.
    pub a: Matrix,
    pub poles: Vec<Pole>,
    /// How r, and a load at the plant's input, move ξ.
    pub(super) from_reference: Matrix,
    pub(super) from_load: Matrix,
    /// Gives the outputs y from the loop's state ξ.
    pub(super) to_output: Matrix,
    /// u from ξ, and from r.
    pub(super) to_input: Matrix,
    pub(super) reference_to_input: Matrix,
    /// u(k − delay) from ξ.
    to_applied: Matrix,
}

impl WholeLoop {
    #[cfg(any(feature = "gui", test))]
    pub fn new(plant: &Plant, wiring: &Wiring, gain: &Matrix) -> Result<Self, ControlError> {
        Ok(Self::with_poles(plant, wiring, gain, eigenvalues(&wiring.augmented(plant).closed(gain))?))
    }

    /// For a caller that knows the closed loop's poles.
    pub fn with_poles(plant: &Plant, wiring: &Wiring, gain: &Matrix, poles: Vec<Pole>) -> Self {
        let (states, inputs) = plant.b.shape();
        let augmented = wiring.augmented(plant);
        let rest = augmented.order() - states;
        let on_references = gain.columns(wiring.fed_back(), wiring.references());
        let to_input = gain.rows(0, inputs) * &augmented.c;
        let to_applied = if wiring.sensing.delay == 0 {
            to_input.clone()
        } else {
            Matrix::from_fn(inputs, augmented.order(), |i, j| f64::from(j == states + i))
        };
        Self {
            a: augmented.closed(gain),
            poles,
            from_reference: &augmented.b * on_references,
            from_load: stacked(&[&plant.b, &Matrix::zeros(rest, inputs)]),
            to_output: wiring.output_matrix(augmented.order()),
            to_input,
            reference_to_input: on_references.rows(0, inputs).into_owned(),
            to_applied,
        }
    }

    /// The plant left to itself, with these outputs and poles. A load is then its input.
    pub fn open(plant: &Plant, c: &Matrix, poles: Vec<Pole>) -> Self {
        let sensing = Sensing { c: c.clone(), tracked: Vec::new(), delay: 0 };
        let wiring = Wiring { sensing, measures: Measures::State, memory: Vec::new(), excess: 0 };
        Self::with_poles(plant, &wiring, &Matrix::zeros(plant.inputs(), plant.states()), poles)
    }

    /// S: from a load to all that enters the plant, u(k − delay) + d.
    pub fn sensitivity(&self) -> StateSpace {
        let inputs = self.from_load.ncols();
        let d = Matrix::identity(inputs, inputs);
        StateSpace { a: self.a.clone(), b: self.from_load.clone(), c: self.to_applied.clone(), d }
    }

    /// From the references to the outputs y.
    pub fn reference_response(&self) -> StateSpace {
        StateSpace::strictly_proper(self.a.clone(), self.from_reference.clone(), self.to_output.clone())
    }

    pub fn is_stable(&self) -> bool {
        crate::control::spectral_radius(&self.poles) < 1.0
    }

    /// The H∞ norm of S, which only a stable loop has.
    pub fn sensitivity_peak(&self) -> Option<f64> {
        let peak = || FrequencyResponse::with_poles(&self.sensitivity(), self.poles.clone()).peak().gain;
        self.is_stable().then(peak).filter(|peak| peak.is_finite())
    }
}
