//! The error of each output in the user's units: rms(yᵢ − yᵢ°) ≤ (Hᵢ/H)·ε·rms‖v°‖.
//!
//! The distance ε bounds the whole vector v, so a signal that is small beside the others can be far off within it.

use super::small_gain::prove_peak;
use crate::control::{Wiring, norm};
use crate::design::Quantized;

/// How large the original loop's signals are over a scenario, in rms and in the user's units.
#[derive(Clone, Debug, PartialEq)]
pub struct SignalSizes {
    /// The entries of v.
    pub signals: Vec<f64>,
    pub outputs: Vec<f64>,
    /// The tracked outputs whose reference is not zero throughout.
    pub commanded: Vec<usize>,
    /// The largest input at any step.
    pub peak_input: f64,
}

impl Quantized {
    /// The ratio Hᵢ/H for one output, where both are proved.
    pub fn output_gain(&self, wiring: &Wiring, output: usize) -> Option<f64> {
        let peak_gain = self.small_gain()?.peak.gain;
        let augmented = &self.scaled.augmented;
        let row = wiring.output_matrix(augmented.order()).rows(output, 1).into_owned();
        Some(prove_peak(augmented, &self.gain, &self.poles, row)?.gain / peak_gain)
    }

    /// The rms size of v°, in the certificate's units.
    pub fn size_of(&self, sizes: &SignalSizes) -> f64 {
        let scaled: Vec<f64> =
            sizes.signals.iter().zip(&self.units().signals).map(|(size, unit)| size / unit).collect();
        norm(&scaled)
    }

    /// The most that a commanded output's relative error can be in any of these scenarios, as a multiple of ε. It is
    /// at least one, so that it bounds ε too, and infinite where it cannot be proved.
    pub fn error_factor(&self, wiring: &Wiring, scenarios: &[SignalSizes]) -> f64 {
        let mut factor: f64 = 1.0;
        for &output in &wiring.sensing.tracked {
            let commanding: Vec<_> = scenarios
                .iter()
                .filter(|sizes| sizes.commanded.contains(&output) && sizes.outputs[output] > 0.0)
                .collect();
            if !commanding.is_empty() {
                let gain = self.output_gain(wiring, output).unwrap_or(f64::INFINITY);
                factor = commanding
                    .iter()
                    .map(|sizes| gain * self.size_of(sizes) / sizes.outputs[output])
                    .fold(factor, f64::max);
            }
        }
        factor
    }
}
