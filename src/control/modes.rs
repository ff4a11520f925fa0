//! What a pole means in seconds and hertz.

use super::Pole;
use std::f64::consts::PI;

/// The continuous-time reading of a discrete pole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mode {
    /// ζ: 1 for a decaying real pole, negative for a growing mode.
    pub damping: f64,
    /// The natural frequency, in rad/s.
    pub frequency: f64,
}

impl Mode {
    /// Reads z = exp(sT). A pole at zero is gone after one sample, and has no such reading.
    pub fn of(pole: Pole, sample_time: f64) -> Option<Self> {
        let (growth, turn) = (pole.re.hypot(pole.im).ln(), pole.im.atan2(pole.re));
        let size = growth.hypot(turn);
        size.is_finite()
            .then(|| Self { damping: if size > 0.0 { -growth / size } else { 0.0 }, frequency: size / sample_time })
    }
}

/// The sample time that gives the fastest of these continuous poles two samples a period, and that pole's speed.
pub fn longest_sample_time(continuous_poles: &[Pole]) -> Option<(f64, f64)> {
    let fastest = super::spectral_radius(continuous_poles);
    (fastest > 0.0).then(|| (PI / fastest, fastest))
}
