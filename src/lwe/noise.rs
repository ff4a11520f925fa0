//! The discrete Gaussian, cut off at κσ.

use super::Scheme;
use rand::{Rng, RngExt};

/// Past ten σ a weight is below 2⁻⁷², which 64 random bits never reach.
const WIDEST_TAIL: f64 = 10.0;
const LONGEST_TABLE: i64 = 4096;

/// Draws integers v with weights exp(−v²/2σ²), for |v| ≤ κσ.
#[derive(Clone, Debug)]
pub struct NoiseSampler {
    sigma: f64,
    limit: i64,
    /// P(|v| ≤ i) in units of 2⁻⁶³, for i below the limit. Wide noise has no table, and is drawn by rejection.
    cumulative: Option<Vec<u64>>,
}

impl NoiseSampler {
    pub fn new(scheme: &Scheme) -> Self {
        let (sigma, limit) = (scheme.sigma, (scheme.kappa.min(WIDEST_TAIL) * scheme.sigma) as i64);
        let cumulative = (limit <= LONGEST_TABLE).then(|| {
            let both_signs = |magnitude| if magnitude == 0 { 1.0 } else { 2.0 * weight(magnitude, sigma) };
            let total: f64 = (0..=limit).map(both_signs).sum();
            let running = (0..limit).scan(0.0, |sum, magnitude| {
                *sum += both_signs(magnitude);
                Some((*sum / total * (1u64 << 63) as f64) as u64)
            });
            running.collect()
        });
        Self { sigma, limit, cumulative }
    }

    pub fn sample(&self, generator: &mut impl Rng) -> i64 {
        if let Some(cumulative) = &self.cumulative {
            let bits = generator.next_u64();
            let magnitude = cumulative.partition_point(|edge| *edge <= bits >> 1) as i64;
            return if bits & 1 == 0 { magnitude } else { -magnitude };
        }
        loop {
            let candidate = generator.random_range(-self.limit..=self.limit);
            if generator.random::<f64>() < weight(candidate, self.sigma) {
                return candidate;
            }
        }
    }
}

/// libm's exponential gives the same bits on every system, and so the same noise.
fn weight(value: i64, sigma: f64) -> f64 {
    let ratio = value as f64 / sigma;
    libm::exp(-0.5 * ratio * ratio)
}
