//! An upper bound on a stable system's gain at every frequency: its H∞ norm.
//!
//! A search over frequency can only give a lower bound. A level H just above it is proved by the bounded-real lemma:
//! if some P > 0 makes V = ξᵀPξ obey V(k+1) − V(k) < H²‖w‖² − ‖v‖², then no frequency has a gain above H. P comes from a
//! Riccati equation with a little slack, and the inequality is then checked with room for all rounding. So the bound
//! does not rest on how the peak or P was found.

use crate::control::algebra::balance::Balance;
use crate::control::algebra::lyapunov::{Series, residual};
use crate::control::algebra::matrix::{is_finite, symmetric_part};
use crate::control::algebra::spectrum::symmetric_extremes;
use crate::control::synthesis::riccati::double;
use crate::control::{FrequencyResponse, Matrix, Pole, StateSpace, quadratic_root, spectral_norm};

const NEWTON_STEPS: usize = 4;

/// How finely to search for the peak, and how far above it to try a level.
struct Attempt {
    angles_per_decade: usize,
    headroom: f64,
}

const ATTEMPTS: [Attempt; 2] =
    [Attempt { angles_per_decade: 8, headroom: 0.01 }, Attempt { angles_per_decade: 64, headroom: 0.029 }];

#[derive(Clone, Debug)]
pub struct PeakBound {
    /// H: no less than the true peak, and at most 3% more.
    pub gain: f64,
    /// The angle ωT of the peak.
    pub angle: f64,
    /// The lemma's matrix P, divided by H².
    storage: Matrix,
}

impl PeakBound {
    /// The bound for a system without feedthrough, or `None` where none could be proved in double precision.
    /// `sizes` bounds, entry by entry, the terms that A was summed from, and so the rounding in A.
    pub fn prove(system: &StateSpace, poles: &[Pole], sizes: &Matrix) -> Option<Self> {
        let response = FrequencyResponse::with_poles(system, poles.to_vec());
        let scales = state_scales(&system.a, &response.state_peaks());
        let scaled = |matrix: &Matrix| matrix.map_with_location(|i, j, entry| entry * scales[j] / scales[i]);
        ATTEMPTS.iter().find_map(|attempt| {
            let peak = response.peak_among(attempt.angles_per_decade);
            let gain = Some(peak.gain * (1.0 + attempt.headroom)).filter(|gain| gain.is_normal())?;
            let lemma = Lemma {
                a: scaled(&system.a),
                sizes: scaled(sizes),
                b: system.b.map_with_location(|i, _, entry| entry / scales[i]),
                c: system.c.map_with_location(|_, j, entry| entry * scales[j] / gain),
                // Each scaled state peaks near one, so this takes a fraction of the headroom.
                slack: attempt.headroom / 2.0 / system.order() as f64,
            };
            let storage = lemma.solve()?.map_with_location(|i, j, entry| entry / scales[i] / scales[j]);
            is_finite(&storage).then_some(Self { gain, angle: peak.angle, storage })
        })
    }

    /// The square root of the storage function V = ξᵀPξ.
    pub fn root(&self, state: &[f64]) -> f64 {
        self.gain * quadratic_root(&self.storage, state)
    }

    /// The matrix P that proves the bound.
    pub fn p(&self) -> Matrix {
        &self.storage * self.gain.powi(2)
    }
}

/// For each state, a power of two at or above its largest response to an input of size one.
fn state_scales(a: &Matrix, peaks: &Matrix) -> Vec<f64> {
    let peaks = Matrix::from_fn(a.nrows(), 1, |i, _| peaks.row(i).norm());
    // A state that no input reaches still needs a scale, as does one whose drivers nearly cancel.
    let balance = Balance::of(a);
    let balanced = balance.apply(-1, &peaks, 0);
    let floor = 1e-12 * balanced.amax();
    let peaks = balance.apply(1, &balanced.map(|peak| peak.max(floor)), 0);
    let drivers = a.abs() * &peaks;
    peaks.iter().zip(&drivers).map(|(peak, driver)| peak.max(1e-3 * driver).log2().ceil().exp2()).collect()
}

/// The lemma for the level 1.
struct Lemma {
    a: Matrix,
    sizes: Matrix,
    b: Matrix,
    c: Matrix,
    slack: f64,
}

/// The input w = Fξ that works hardest against a given P.
struct WorstInput {
    gain: Matrix,
    /// λ_min(I − BᵀPB).
    curvature: f64,
}

impl Lemma {
    /// A P that has passed the check.
    fn solve(&self) -> Option<Matrix> {
        let order = self.a.nrows();
        let weight = self.c.transpose() * &self.c + Matrix::identity(order, order) * self.slack;
        let mut p = double(&self.a, -&self.b * self.b.transpose(), weight.clone())?;
        for _ in 0..=NEWTON_STEPS {
            let worst = self.worst_input(&p)?;
            let closed = &self.a + &self.b * &worst.gain;
            let defect = residual(&closed, &p, &(&weight - worst.gain.transpose() * &worst.gain));
            if self.holds(&p, &worst, &defect) {
                return Some(p);
            }
            p += Series::new(&closed)?.sum(&defect);
        }
        None
    }

    fn worst_input(&self, p: &Matrix) -> Option<WorstInput> {
        let weighted = self.b.transpose() * p;
        let room = symmetric_part(&(Matrix::identity(self.b.ncols(), self.b.ncols()) - &weighted * &self.b));
        let (curvature, _) = symmetric_extremes(&room)?;
        Some(WorstInput { gain: room.cholesky()?.solve(&(weighted * &self.a)), curvature })
    }

    /// With w = Fξ + d, V(k+1) − V(k) + ‖v‖² − ‖w‖² is a quadratic form in ξ and d. It is negative where the slack
    /// outweighs the defect, the curvature is positive, and both are larger than rounding could have made them.
    fn holds(&self, p: &Matrix, worst: &WorstInput, defect: &Matrix) -> bool {
        let (order, inputs) = self.b.shape();
        let unit = (order + inputs + self.c.nrows() + 4) as f64 * f64::EPSILON;
        let [p_sizes, b_sizes, f_sizes] = [p, &self.b, &worst.gain].map(Matrix::abs);
        let closed = (&self.a + &self.b * &worst.gain).abs();
        let closed_sizes = &self.sizes + &b_sizes * &f_sizes;

        let state_terms = closed_sizes.transpose() * &p_sizes * closed
            + &p_sizes
            + self.c.abs().transpose() * self.c.abs()
            + f_sizes.transpose() * &f_sizes;
        let state_room = self.slack - spectral_norm(defect) - unit * spectral_norm(&state_terms);
        let input_room = worst.curvature - unit * (1.0 + spectral_norm(&(b_sizes.transpose() * &p_sizes * &b_sizes)));
        // The cross term would vanish for an exact F.
        let cross = self.b.transpose() * p * (&self.a + &self.b * &worst.gain) - &worst.gain;
        let cross = spectral_norm(&cross) + unit * spectral_norm(&(b_sizes.transpose() * &p_sizes * closed_sizes));
        let is_definite = symmetric_extremes(p).is_some_and(|(smallest, _)| smallest > 0.0);
        is_definite && state_room > 0.0 && input_room > 0.0 && cross * cross < state_room * input_room
    }
}
