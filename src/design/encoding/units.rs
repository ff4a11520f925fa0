//! The units in which signals are encoded. One γ₁ serves the whole of v and one γ₀ the whole of K, so a signal that is
//! small in the user's units would lose its digits. Each is therefore divided by a power of two, which adds no rounding.

use crate::control::{AugmentedPlant, FrequencyResponse, Matrix, Pole, StateSpace, Wiring, binary_scale, norm};

const SWEEPS: usize = 60;
/// The floor under both sides of each balance, as a share of a typical row. Without it the unit of a signal that
/// nothing uses would run off.
const FLOOR: f64 = 0.25;

#[derive(Clone, Debug, PartialEq)]
pub struct Units {
    /// The plant side divides each entry of v by this before it encodes.
    pub signals: Vec<f64>,
    /// It multiplies each entry of w by this after it decodes.
    pub results: Vec<f64>,
}

impl Units {
    /// The user's own units, for this gain.
    pub fn ones(gain: &Matrix) -> Self {
        Self { signals: vec![1.0; gain.ncols()], results: vec![1.0; gain.nrows()] }
    }

    /// Units that make H·‖K‖ small, and the largest entry of K about one. `poles` are the closed loop's.
    ///
    /// `output_sizes` is empty, or has the usual size of each tracked output. Errors then count against those sizes.
    pub fn balanced(
        augmented: &AugmentedPlant,
        wiring: &Wiring,
        gain: &Matrix,
        poles: &[Pole],
        output_sizes: &[f64],
    ) -> Self {
        let results = gain.nrows();
        let (fed_back, references) = (wiring.fed_back(), wiring.references());
        let whole_gain = gain;
        // The excess is zero wherever the certificate applies, so it has no say in the units.
        let gain = &gain.columns(0, fed_back + references).into_owned();
        if gain.columns(0, fed_back).amax() == 0.0 {
            // There is no cycle to balance.
            return Self::ones(whole_gain);
        }
        // The loop's answer in v to each entry of w, and then to each reference.
        let drives = Matrix::from_fn(results, results + references, |i, j| match j.checked_sub(results) {
            Some(reference) => gain[(i, fed_back + reference)],
            None => f64::from(i == j),
        });
        let system = StateSpace::strictly_proper(
            augmented.closed(whole_gain),
            &augmented.b * drives,
            augmented.c.rows(0, fed_back).into_owned(),
        );
        let peaks = FrequencyResponse::with_poles(&system, poles.to_vec()).entry_peaks();

        let back = peaks.columns(0, results).into_owned();
        let mut units = if output_sizes.is_empty() {
            balance_cycle(&gain.columns(0, fed_back).abs(), &back)
        } else {
            let outputs = wiring.output_matrix(augmented.order()).select_rows(&wiring.sensing.tracked);
            let to_outputs = StateSpace::strictly_proper(system.a.clone(), augmented.b.clone(), outputs);
            let output_peaks = FrequencyResponse::with_poles(&to_outputs, poles.to_vec()).entry_peaks();
            balance_cycle(&gain.abs(), &through_references(back, &output_peaks, output_sizes))
        };
        units.signals.truncate(fed_back);
        for answer in peaks.columns(results, references).column_iter() {
            let answer: Vec<f64> = answer.iter().zip(&units.signals).map(|(peak, unit)| peak / unit).collect();
            let size = norm(&answer);
            units.signals.push(if size > 0.0 { size.recip() } else { 1.0 });
        }
        units.round_to_powers_of_two();
        // With the unit of its output, a reference's coefficients round like the output's. An integrator then sees an
        // exact zero where the two are equal, and leaves no offset.
        for (reference, measured) in wiring.measured_references().into_iter().enumerate() {
            if let Some((signal, factor)) = measured {
                units.signals[fed_back + reference] = units.signals[signal] * factor.abs().log2().round().exp2();
            }
        }
        units.normalise_results(gain);
        units.signals.extend_from_slice(&units.results[..wiring.excess]);
        if units.signals.iter().chain(&units.results).all(|unit| unit.is_normal()) {
            units
        } else {
            Self::ones(whole_gain)
        }
    }

    /// Rounds to powers of two, with the signals' units around one.
    fn round_to_powers_of_two(&mut self) {
        let middle = self.signals.iter().map(|unit| unit.log2()).sum::<f64>() / self.signals.len() as f64;
        for unit in self.signals.iter_mut().chain(&mut self.results) {
            *unit = (unit.log2() - middle).round().exp2();
        }
    }

    /// Brings the largest entry of K to between 1 and 2.
    fn normalise_results(&mut self, gain: &Matrix) {
        let size = binary_scale(&self.scale_gain(gain));
        for unit in &mut self.results {
            *unit *= size;
        }
    }

    /// K in these units.
    pub fn scale_gain(&self, gain: &Matrix) -> Matrix {
        gain.map_with_location(|i, j, entry| entry * self.signals[j] / self.results[i])
    }

    /// (𝒜, ℬ, 𝒞) in these units.
    pub fn scale_loop(&self, augmented: &AugmentedPlant) -> AugmentedPlant {
        AugmentedPlant {
            a: augmented.a.clone(),
            b: augmented.b.map_with_location(|_, j, entry| entry * self.results[j]),
            c: augmented.c.map_with_location(|i, _, entry| entry / self.signals[i]),
        }
    }
}

/// Adds a row to `back` for each reference, as if every output's relative error came back through it. That ties
/// separate loops into one cycle, in which an output of 0.02 weighs as much as one of 800. A size of zero has no weight.
fn through_references(back: Matrix, output_peaks: &Matrix, sizes: &[f64]) -> Matrix {
    let fed_back = back.nrows();
    let relative = output_peaks.map_with_location(|i, _, peak| if sizes[i] > 0.0 { peak / sizes[i] } else { 0.0 });
    Matrix::from_fn(fed_back + sizes.len(), back.ncols(), |i, j| match i.checked_sub(fed_back) {
        Some(reference) => sizes[reference] * relative.column(j).norm(),
        None => back[(i, j)],
    })
}

/// Osborne's balancing of the cycle v → |K| → w → |T| → v: each signal gets the unit in which what flows into it is
/// as large as what flows out.
fn balance_cycle(forward: &Matrix, back: &Matrix) -> Units {
    let mut units = Units::ones(forward);
    let scaled = |matrix: &Matrix, from: &[f64], to: &[f64]| {
        let scaled = matrix.map_with_location(|i, j, entry| entry * from[j] / to[i]);
        let size = norm(scaled.as_slice());
        if size > 0.0 { scaled / size } else { scaled }
    };
    let even_out = |units: &mut [f64], inflow: Matrix, outflow: Matrix| {
        let floor = FLOOR / (units.len() as f64).sqrt();
        for (i, unit) in units.iter_mut().enumerate() {
            *unit *= (inflow.row(i).norm().hypot(floor) / outflow.column(i).norm().hypot(floor)).sqrt();
        }
    };
    for _ in 0..SWEEPS {
        let inflow = scaled(back, &units.results, &units.signals);
        let outflow = scaled(forward, &units.signals, &units.results);
        even_out(&mut units.signals, inflow, outflow);
        let inflow = scaled(forward, &units.signals, &units.results);
        let outflow = scaled(back, &units.results, &units.signals);
        even_out(&mut units.results, inflow, outflow);
    }
    units
}
