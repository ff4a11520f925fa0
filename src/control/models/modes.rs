//! What a pole means in seconds and hertz.

use crate::control::Pole;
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
        let growth = pole.norm().ln();
        let turn = pole.arg();
        let size = growth.hypot(turn);
        size.is_finite()
            .then(|| Self { damping: if size > 0.0 { -growth / size } else { 0.0 }, frequency: size / sample_time })
    }
}

/// The sample time that gives the fastest of these continuous poles two samples a period, and that pole's speed.
pub fn longest_sample_time(continuous_poles: &[Pole]) -> Option<(f64, f64)> {
    let fastest = crate::control::spectral_radius(continuous_poles);
    (fastest > 0.0).then(|| (PI / fastest, fastest))
}

/// Samples a continuous pole: z = exp(sT).
pub fn to_z_plane(pole: Pole, sample_time: f64) -> Pole {
    // The sign is put back last, so that a conjugate pair stays one to the last bit.
    let upper = Pole::from_polar((pole.re * sample_time).exp(), pole.im.abs() * sample_time);
    if pole.im < 0.0 { upper.conj() } else { upper }
}

/// s = ln(z)/T. No continuous pole is sampled to zero, or to the negative real axis.
#[cfg(any(feature = "gui", test))]
pub fn to_s_plane(pole: Pole, sample_time: f64) -> Option<Pole> {
    (pole.im != 0.0 || pole.re > 0.0).then(|| pole.ln() / sample_time)
}
