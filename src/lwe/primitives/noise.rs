//! The discrete Gaussian, cut off at κσ.

use crate::lwe::Scheme;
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
        let sigma = scheme.sigma;
        let limit = (scheme.kappa.min(WIDEST_TAIL) * sigma) as i64;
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
            return look_up(cumulative, generator.next_u64());
        }
        loop {
            let candidate = generator.random_range(-self.limit..=self.limit);
            if generator.random::<f64>() < weight(candidate, self.sigma) {
                return candidate;
            }
        }
    }
}

/// P(|v| ≤ i) in units of 2⁻⁶³, for each i below the largest noise. `None` for noise that is too wide for a table.
pub fn noise_table(scheme: &Scheme) -> Option<Vec<u64>> {
    NoiseSampler::new(scheme).cumulative
}

/// The value that 64 random bits stand for: the lowest is its sign, and the rest choose its size.
fn look_up(cumulative: &[u64], bits: u64) -> i64 {
    let magnitude = cumulative.partition_point(|edge| *edge <= bits >> 1) as i64;
    if bits & 1 == 0 { magnitude } else { -magnitude }
}

/// The same distribution from fewer random bits. The sign and the leading bits of a draw nearly always settle its
/// value, and the others are drawn only when they do not.
#[derive(Clone, Debug)]
pub struct BulkSampler {
    cumulative: Vec<u64>,
    /// The value for each start of a draw, or [`Self::UNSETTLED`].
    settled: Box<[i16; Self::STARTS]>,
}

impl BulkSampler {
    const LEADING_BITS: u32 = 11;
    const STARTS: usize = 2 << Self::LEADING_BITS;
    const OTHER_BITS: u64 = (u64::MAX >> Self::LEADING_BITS) & !1;
    const UNSETTLED: i16 = i16::MIN;

    /// `None` for noise that is too wide for a table.
    pub fn new(sampler: &NoiseSampler) -> Option<Self> {
        let cumulative = sampler.cumulative.clone()?;
        let settled = Box::new(std::array::from_fn(|start| {
            let [least, most] = [0, u64::MAX].map(|others| look_up(&cumulative, Self::whole_draw(start, others)));
            if least == most { least as i16 } else { Self::UNSETTLED }
        }));
        Some(Self { cumulative, settled })
    }

    fn whole_draw(start: usize, others: u64) -> u64 {
        let (leading, sign) = (start as u64 >> 1, start as u64 & 1);
        leading << (64 - Self::LEADING_BITS) | others & Self::OTHER_BITS | sign
    }

    pub fn fill(&self, noise: &mut [i64], generator: &mut impl Rng) {
        let mut starts = [0u16; 256];
        for noise in noise.chunks_mut(starts.len()) {
            generator.fill(&mut starts[..noise.len()]);
            for (value, start) in noise.iter_mut().zip(&starts) {
                let start = usize::from(*start) % Self::STARTS;
                *value = match self.settled[start] {
                    Self::UNSETTLED => look_up(&self.cumulative, Self::whole_draw(start, generator.next_u64())),
                    settled => settled.into(),
                };
            }
        }
    }
}

/// libm's exponential gives the same bits on every system, and so the same noise.
fn weight(value: i64, sigma: f64) -> f64 {
    let ratio = value as f64 / sigma;
    libm::exp(-0.5 * ratio * ratio)
}
