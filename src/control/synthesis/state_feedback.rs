//! State feedback, with an optional observer and optional tracking, as one matrix.

use crate::control::algebra::matrix::{beside, block_diagonal, is_finite, stacked};
use crate::control::{
    ControlError, FrequencyResponse, Law, Matrix, Measures, Memory, Plant, Sensing, StateSpace, Weight, Wiring,
    solve_lqr,
};
use serde::{Deserialize, Serialize};

/// A steady gain this far below the gain at other frequencies is a zero.
const LEAST_STEADY_SHARE: f64 = 1e-9;

/// How state feedback follows its references.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Action {
    /// u gains N·r, with N chosen so that the model settles at r.
    Feedforward,
    /// The summed errors join the state, which also removes a steady load.
    Integral,
}

#[derive(Clone, Debug, PartialEq)]
pub struct StateFeedback {
    /// F, on x and then on any summed errors.
    pub gain: Matrix,
    /// The gain N on the references.
    pub feedforward: Option<Matrix>,
    /// The observer's gain L. Without it the state is measured.
    pub observer: Option<Matrix>,
}

impl StateFeedback {
    pub fn law(&self, plant: &Plant, sensing: Sensing, sample_time: f64) -> Law {
        let (states, inputs) = plant.b.shape();
        let references = sensing.tracked.len();
        let sums = self.gain.ncols() - states;
        let feedforward = self.feedforward.clone().unwrap_or_else(|| Matrix::zeros(inputs, references));
        let mut memory = Vec::new();

        // The rows for u and for x̂(k+1), and the matrix that gives y_t from [m; x̂].
        let (top, tracked, measures) = match &self.observer {
            None => (beside(&[&self.gain, &feedforward]), sensing.tracked_rows(), Measures::State),
            Some(observer) => {
                let input = beside(&[&Matrix::zeros(inputs, sensing.c.nrows()), &self.gain, &feedforward]);
                let uncorrected = &plant.a - observer * &sensing.c;
                let estimate = beside(&[observer, &uncorrected, &Matrix::zeros(states, sums + references)]);
                memory.extend((0..states).map(Memory::Estimate));
                let tracked = beside(&[&sensing.selector(), &Matrix::zeros(references, states)]);
                (stacked(&[&input, &(estimate + &plant.b * &input)]), tracked, Measures::Outputs)
            }
        };
        let gain = if sums == 0 {
            top
        } else {
            // x_i(k+1) = x_i + T(r − y_t).
            let identity = Matrix::identity(sums, sums);
            memory.extend(sensing.tracked.iter().copied().map(Memory::Integral));
            stacked(&[&top, &beside(&[&(tracked * -sample_time), &identity, &(&identity * sample_time)])])
        };
        // Adding zero turns −0 into 0.
        Law { gain: gain.add_scalar(0.0), wiring: Wiring { sensing, measures, memory, excess: 0 } }
    }
}

/// The plant on [x; x_i], for which an integral controller's gain is designed.
pub fn with_integrators(plant: &Plant, tracked: &Matrix, sample_time: f64) -> Plant {
    let sums = tracked.nrows();
    let mut a = block_diagonal(&plant.a, &Matrix::identity(sums, sums));
    a.view_mut((plant.states(), 0), tracked.shape()).copy_from(&(tracked * -sample_time));
    Plant { a, b: stacked(&[&plant.b, &Matrix::zeros(sums, plant.inputs())]) }
}

/// N = pinv(C_t (I − A − BF)⁻¹ B).
pub fn feedforward_gain(plant: &Plant, gain: &Matrix, tracked: &Matrix) -> Result<Matrix, ControlError> {
    let closed = StateSpace::strictly_proper(plant.closed_loop(gain), plant.b.clone(), tracked.clone());
    let settled = (Matrix::identity(plant.states(), plant.states()) - &closed.a).lu().solve(&plant.b);
    let steady = tracked * settled.filter(is_finite).ok_or(ControlError::PoleAtOne)?;
    if loses_rank(&steady, &FrequencyResponse::new(&closed)?.entry_peaks()) {
        return Err(ControlError::ZeroAtOne);
    }
    // With independent rows, Gᵀ = QR gives pinv(G) = Q·R⁻ᵀ.
    let (basis, triangle) = steady.transpose().qr().unpack();
    let inverse = triangle.solve_upper_triangular(&basis.transpose()).filter(is_finite);
    Ok(inverse.ok_or(ControlError::ZeroAtOne)?.transpose())
}

/// Whether a zero at z = 1 keeps these outputs from following constant references. State feedback moves no zero, so
/// the test is made on a stabilised plant, whose steady gain is finite.
pub fn has_zero_at_one(plant: &Plant, tracked: &Matrix) -> bool {
    let stabilised = solve_lqr(plant, &Weight::identity(plant.states()), &Weight::identity(plant.inputs()));
    stabilised.is_ok_and(|lqr| feedforward_gain(plant, &lqr.gain, tracked) == Err(ControlError::ZeroAtOne))
}

/// Whether the steady gain's rows are dependent. Rows and columns are measured against their peaks over frequency,
/// so that the units of the signals play no part.
fn loses_rank(steady: &Matrix, peaks: &Matrix) -> bool {
    let rows: Vec<f64> = peaks.row_iter().map(|row| row.amax().max(f64::MIN_POSITIVE)).collect();
    let even = peaks.map_with_location(|i, _, peak| peak / rows[i]);
    let columns: Vec<f64> = even.column_iter().map(|column| column.amax().max(f64::MIN_POSITIVE)).collect();
    let relative = steady.map_with_location(|i, j, entry| entry / rows[i] / columns[j]);
    let pivots = relative.transpose().col_piv_qr().r().diagonal();
    pivots.len() < steady.nrows() || pivots.iter().any(|pivot| pivot.abs() < LEAST_STEADY_SHARE)
}
