//! A discrete system's response on the unit circle. A is brought to Hessenberg form once, after which each frequency
//! costs O(n²) for each input. A frequency is held as the angle ωT, from 0 to π.

use crate::control::algebra::balance::Balance;
use crate::control::algebra::matrix::{beside, is_finite, stacked};
use crate::control::algebra::spectrum::symmetric_extremes;
use crate::control::{ControlError, Matrix, Pole, StateSpace, eigenvalues, norm, normalised};
use rayon::prelude::*;
use std::f64::consts::PI;

/// Enough for a peak of a damping ratio above [`SHARP_DAMPING`] to show. Sharper ones get angles of their own.
const ANGLES_PER_DECADE: usize = 8;
const SHARP_DAMPING: f64 = 0.3;
/// A response under this share of the terms that it is summed from is only their rounding.
const ROUNDING_SHARE: f64 = 1e-14;
const PEAKS_REFINED: usize = 4;
const REFINING_STEPS: usize = 10;

pub struct FrequencyResponse {
    /// A, B and C in the coordinates that make A an upper Hessenberg matrix.
    system: StateSpace,
    /// From those coordinates to the system's own.
    basis: Matrix,
    poles: Vec<Pole>,
}

/// The largest gain that a search found. The true one is no smaller.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Peak {
    pub gain: f64,
    pub angle: f64,
}

/// A complex matrix, whose products are then the fast real ones.
struct Split {
    re: Matrix,
    im: Matrix,
}

/// One channel's response, as a Bode plot shows it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bode {
    /// In rad/s.
    pub frequencies: Vec<f64>,
    pub decibels: Vec<f64>,
    /// Without jumps of 360°.
    pub degrees: Vec<f64>,
}

impl Bode {
    /// A frequency without a response is left out. The phase starts above −270° and at most at 90°, which suits up to
    /// two integrators and either sign.
    pub fn new(angles: &[f64], sample_time: f64, response: impl Fn(f64) -> Option<Pole>) -> Self {
        let mut bode = Self::default();
        // At π every response is real, so its phase would end in a jump.
        for &angle in angles.iter().filter(|angle| **angle > 0.0 && **angle < 0.97 * PI) {
            if let Some(value) = response(angle).filter(|value| value.is_finite()) {
                let near = bode.degrees.last().copied().unwrap_or(-89.0);
                let degrees = value.arg().to_degrees();
                bode.frequencies.push(angle / sample_time);
                bode.decibels.push(20.0 * value.norm().log10());
                bode.degrees.push(degrees + 360.0 * ((near - degrees) / 360.0).round());
            }
        }
        bode
    }
}

impl FrequencyResponse {
    pub fn new(system: &StateSpace) -> Result<Self, ControlError> {
        Ok(Self::with_poles(system, eigenvalues(&system.a)?))
    }

    /// For a caller that knows the poles. They only guide the choice of frequencies.
    pub fn with_poles(system: &StateSpace, poles: Vec<Pole>) -> Self {
        let balance = Balance::of(&system.a);
        let (rotation, a) = balance.apply(-1, &system.a, 1).hessenberg().unpack();
        let b = rotation.transpose() * balance.apply(-1, &system.b, 0);
        let basis = balance.apply(1, &rotation, 0);
        Self { system: StateSpace { a, b, c: &system.c * &basis, d: system.d.clone() }, basis, poles }
    }

    /// (zI − A)⁻¹B in the Hessenberg coordinates, by elimination with pivoting.
    fn solve(&self, z: Pole) -> Split {
        let (order, inputs) = self.system.b.shape();
        let row = |i: usize| -> Vec<Pole> {
            let left = (0..order).map(|j| if i == j { z } else { Pole::from(0.0) } - self.system.a[(i, j)]);
            left.chain((0..inputs).map(|j| Pole::from(self.system.b[(i, j)]))).collect()
        };
        let mut rows: Vec<Vec<Pole>> = (0..order).map(row).collect();
        for i in 1..order {
            if rows[i][i - 1].norm_sqr() > rows[i - 1][i - 1].norm_sqr() {
                rows.swap(i - 1, i);
            }
            let (above, below) = rows.split_at_mut(i);
            let factor = below[0][i - 1] / above[i - 1][i - 1];
            subtract_multiple(&mut below[0][i..], factor, &above[i - 1][i..]);
        }
        for i in (0..order).rev() {
            let (above, below) = rows.split_at_mut(i + 1);
            let (left, solution) = above[i].split_at_mut(order);
            for (factor, solved) in left[i + 1..].iter().zip(below) {
                subtract_multiple(solution, *factor, &solved[order..]);
            }
            let inverse = left[i].inv();
            for entry in solution {
                *entry *= inverse;
            }
        }
        Split {
            re: Matrix::from_fn(order, inputs, |i, j| rows[i][order + j].re),
            im: Matrix::from_fn(order, inputs, |i, j| rows[i][order + j].im),
        }
    }

    fn response(&self, z: Pole) -> Split {
        let states = self.solve(z);
        Split { re: &self.system.c * states.re + &self.system.d, im: &self.system.c * states.im }
    }

    /// C(zI − A)⁻¹B + D at any complex point, such as jω for a continuous system. It is not finite at a pole.
    pub fn matrix_at(&self, point: Pole) -> nalgebra::DMatrix<Pole> {
        let Split { re, im } = self.response(point);
        re.zip_map(&im, Pole::new)
    }

    /// The response from the first input to the first output.
    pub fn at(&self, angle: f64) -> Pole {
        let response = self.response(Pole::cis(angle));
        Pole::new(response.re[(0, 0)], response.im[(0, 0)])
    }

    /// The Bode plot from the first input to the first output, behind a delay of whole steps.
    pub fn bode(&self, delay: usize, sample_time: f64) -> Bode {
        let response = |angle: f64| {
            let states = self.solve(Pole::cis(angle));
            let terms = norm(self.system.c.as_slice()) * norm(states.re.as_slice()).hypot(norm(states.im.as_slice()));
            // Rounding in A is magnified near a pole.
            let nearest_pole = self.poles.iter().map(|pole| (Pole::cis(angle) - pole).norm()).fold(1.0, f64::min);
            let value = self.at(angle);
            (value.norm() > ROUNDING_SHARE * terms / nearest_pole.max(1e-6))
                .then(|| value * Pole::cis(-angle * delay as f64))
        };
        Bode::new(&angles_around(&self.poles, 60), sample_time, response)
    }

    /// The zeros of a system with one input, one output and D = 1.
    pub fn zeros(&self) -> Vec<Pole> {
        eigenvalues(&(&self.system.a - &self.system.b * &self.system.c)).unwrap_or_default()
    }

    /// The largest singular value of the response.
    pub fn gain(&self, angle: f64) -> f64 {
        let Split { re, im } = self.response(Pole::cis(angle));
        if re.nrows().min(re.ncols()) == 1 {
            return norm(re.as_slice()).hypot(norm(im.as_slice()));
        }
        // [Re −Im; Im Re] has the same singular values, each twice.
        let real = stacked(&[&beside(&[&re, &-&im]), &beside(&[&im, &re])]);
        let (real, scale) = normalised(&real);
        let square = if real.nrows() < real.ncols() { &real * real.transpose() } else { real.transpose() * &real };
        symmetric_extremes(&square).map_or(f64::INFINITY, |(_, largest)| largest.max(0.0).sqrt() * scale)
    }

    /// The gain at angles that show every peak, as (angle, gain).
    pub fn gains(&self, per_decade: usize) -> Vec<(f64, f64)> {
        angles_around(&self.poles, per_decade).into_par_iter().map(|angle| (angle, self.gain(angle))).collect()
    }

    pub fn peak(&self) -> Peak {
        self.peak_among(ANGLES_PER_DECADE)
    }

    /// Searches a grid, then closes in on its highest summits.
    pub fn peak_among(&self, per_decade: usize) -> Peak {
        let gains = self.gains(per_decade);
        let around = |index: usize| (gains[index.saturating_sub(1)], gains[(index + 1).min(gains.len() - 1)]);
        let is_summit = |index: &usize| {
            let ((_, before), (_, after)) = around(*index);
            gains[*index].1 >= before.max(after)
        };
        let mut summits: Vec<usize> = (0..gains.len()).filter(is_summit).collect();
        summits.sort_by(|a, b| gains[*b].1.total_cmp(&gains[*a].1));
        summits.truncate(PEAKS_REFINED);
        let refined = summits.into_par_iter().map(|index| {
            let ((low, _), (high, _)) = around(index);
            let (angle, gain) = gains[index];
            self.refine(Peak { gain, angle }, low, high)
        });
        refined.max_by(|a, b| a.gain.total_cmp(&b.gain)).unwrap_or(Peak { gain: f64::INFINITY, angle: 0.0 })
    }

    /// A golden-section search between two angles, from the best point known between them.
    fn refine(&self, mut best: Peak, mut low: f64, mut high: f64) -> Peak {
        for _ in 0..REFINING_STEPS {
            let far = if high - best.angle > best.angle - low { high } else { low };
            let angle = best.angle + 0.382 * (far - best.angle);
            let mut other = Peak { gain: self.gain(angle), angle };
            if other.gain > best.gain {
                std::mem::swap(&mut best, &mut other);
            }
            if other.angle > best.angle {
                high = other.angle;
            } else {
                low = other.angle;
            }
        }
        best
    }

    /// The peak over frequency of each entry of the response.
    pub fn entry_peaks(&self) -> Matrix {
        self.peaks_of(|angle| self.response(Pole::cis(angle)))
    }

    /// The peak over frequency of each state's response to each input.
    pub fn state_peaks(&self) -> Matrix {
        self.peaks_of(|angle| {
            let states = self.solve(Pole::cis(angle));
            Split { re: &self.basis * states.re, im: &self.basis * states.im }
        })
    }

    /// A frequency that falls on a pole is passed over.
    fn peaks_of(&self, response: impl Fn(f64) -> Split + Sync) -> Matrix {
        let sizes = angles_around(&self.poles, ANGLES_PER_DECADE / 2).into_par_iter().map(|angle| {
            let Split { re, im } = response(angle);
            let sizes = re.zip_map(&im, f64::hypot);
            if is_finite(&sizes) { sizes } else { sizes.map(|_| 0.0) }
        });
        sizes.reduce_with(|a, b| a.zip_map(&b, f64::max)).expect("there is always an angle")
    }
}

fn subtract_multiple(row: &mut [Pole], factor: Pole, other: &[Pole]) {
    for (entry, taken) in row.iter_mut().zip(other) {
        *entry -= factor * taken;
    }
}

/// 0, angles evenly spaced on a log scale from below the slowest pole up to π, and more around each sharp pole.
pub fn angles_around(poles: &[Pole], per_decade: usize) -> Vec<f64> {
    let logs: Vec<Pole> = poles.iter().map(|pole| pole.ln()).filter(|log| log.is_finite()).collect();
    // An integrator has no speed, and rounding would give it a tiny one.
    let slowest = logs.iter().map(|log| log.norm()).filter(|speed| *speed > 1e-11).fold(0.1, f64::min);
    let lowest = slowest / 30.0;
    let count = ((PI / lowest).log10() * per_decade as f64).ceil() as usize;
    let mut angles: Vec<f64> = (0..=count).map(|i| PI * (lowest / PI).powf(i as f64 / count as f64)).collect();
    for log in logs.iter().filter(|log| log.im > 0.0 && log.re.abs() < SHARP_DAMPING * log.norm()) {
        let width = log.re.abs().max(1e-13);
        angles.extend([log.im - width, log.im, log.im + width].map(|angle| angle.clamp(0.0, PI)));
    }
    angles.push(0.0);
    angles.sort_by(f64::total_cmp);
    angles.dedup();
    angles
}
