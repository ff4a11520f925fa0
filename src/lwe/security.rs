//! The security estimate: the cheaper of two primal lattice attacks, for a uniform secret and unlimited samples.
//! docs/security.md states the model.

use super::{MAX_DIMENSION, Parameters, Scheme, SchemeKind};
use std::f64::consts::{E, PI};
use std::ops::RangeInclusive;
use std::sync::LazyLock;

pub const COST_MODEL: &str = "classical gates, MATZOV cost model";

const BLOCK_SIZES: RangeInclusive<usize> = 40..=1754;
const LARGEST_SIEVE: usize = 2000;
/// The model was compared with the lattice estimator on these n.
const CHECKED_DIMENSIONS: RangeInclusive<usize> = 256..=4096;
/// The model differs from that estimator by less than this many bits.
const MODEL_ERROR: f64 = 0.05;
const PAST_MODEL: &str = "no attack that the estimate covers succeeds";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Security {
    /// A teaching size.
    None,
    /// Outside the model, for this reason.
    Unknown(&'static str),
    Estimated {
        bits: f64,
        core_svp_bits: f64,
        extrapolated: bool,
    },
}

impl Security {
    pub fn of(scheme: &Scheme) -> Self {
        let instance = Instance::new(scheme);
        match instance.smallest_block() {
            block if block == Some(*BLOCK_SIZES.start()) || scheme.n < 128 => Self::None,
            _ if scheme.log2_q < 12 => {
                Self::Unknown("the estimate is not valid for q below 2¹², where other attacks can be faster")
            }
            None => Self::Unknown(PAST_MODEL),
            _ if scheme.sigma < 2.0 => Self::Unknown("the estimate is not valid for σ below 2"),
            _ if scheme.kappa < 4.0 => {
                Self::Unknown("the estimate is not valid for κ below 4, which narrows the noise")
            }
            Some(block) => Self::Estimated {
                bits: instance.cheapest_attack(block).log2(),
                core_svp_bits: 0.292 * block as f64,
                extrapolated: !CHECKED_DIMENSIONS.contains(&scheme.n),
            },
        }
    }

    /// The estimate with another key length. It is the same for both schemes, so n need not suit the ring.
    pub fn at_dimension(parameters: Parameters, n: usize) -> Option<Self> {
        let scheme = Parameters { kind: SchemeKind::Lwe, n, ..parameters }.setup().ok()?;
        Some(Self::of(&scheme))
    }

    pub fn level(&self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Unknown(_) => "unknown",
            Self::Estimated { .. } => "estimated",
        }
    }

    /// The bits that can be claimed: the estimate less the model's error.
    pub fn claimed_bits(&self) -> Option<f64> {
        match self {
            Self::Estimated { bits, .. } => Some(bits - MODEL_ERROR),
            _ => None,
        }
    }

    pub fn meets(&self, target_bits: f64) -> bool {
        self.claimed_bits().is_some_and(|bits| bits >= target_bits)
    }

    /// Whether n is so large for its q that the model has no figure.
    pub fn is_past_model(&self) -> bool {
        *self == Self::Unknown(PAST_MODEL)
    }

    /// Whether the estimate reaches today's usual target of 128 bits.
    pub fn is_strong(&self) -> bool {
        self.meets(128.0)
    }

    /// The verdict in a few words.
    pub fn headline(&self, n: usize) -> String {
        match (self, self.claimed_bits().map(f64::floor)) {
            (Self::None, _) => format!("No security: n = {n} is a teaching size"),
            (_, None) => "Security unknown".to_owned(),
            (_, Some(bits)) if self.is_strong() => format!("{bits} bits of security"),
            (_, Some(bits)) => format!("Only {bits} bits of security"),
        }
    }

    /// What stands behind the headline.
    pub fn detail(&self) -> String {
        match self {
            Self::None => "Lattice reduction finds the key from what the server holds, at next to no cost.".to_owned(),
            Self::Unknown(why) => format!("No figure can be given: {why}."),
            Self::Estimated { core_svp_bits, extrapolated, .. } => format!(
                "The server's work to find the key, counted in {COST_MODEL}. A more cautious count (core-SVP) gives {} \
                 bits.{}",
                core_svp_bits.floor(),
                if *extrapolated { " Extrapolated: the model was checked for n from 256 to 4096." } else { "" }
            ),
        }
    }
}

/// The shortest key that gives `parameters` the target security: a multiple of 8, and on the ring a power of two.
pub fn smallest_secure_dimension(parameters: Parameters, target_bits: f64) -> Option<usize> {
    let at = |n: usize| Security::at_dimension(parameters, n);
    // Past the model's range counts as large enough while searching, and is refused afterwards.
    let enough =
        |eighths: usize| at(8 * eighths).is_some_and(|found| found.meets(target_bits) || found.is_past_model());
    let n = parameters.kind.dimension_for(8 * first_where(1..=MAX_DIMENSION / 8, enough)?, 1);
    at(n)?.meets(target_bits).then_some(n)
}

/// Bisects for the first place where a condition starts to hold.
fn first_where(range: RangeInclusive<usize>, holds: impl Fn(usize) -> bool) -> Option<usize> {
    let (mut low, mut high) = range.into_inner();
    if holds(low) {
        return Some(low);
    }
    if !holds(high) {
        return None;
    }
    while high - low > 1 {
        let middle = low.midpoint(high);
        if holds(middle) { high = middle } else { low = middle }
    }
    Some(high)
}

/// What the attacks need to know of one rank.
struct Rank {
    /// L(β): the logarithm of the root Hermite factor.
    slope: f64,
    /// S(k): the gates of one sieve.
    sieve: f64,
    half_log: f64,
    /// The logarithm of the radius of a ball of volume 1.
    ball: f64,
}

static RANKS: LazyLock<Vec<Rank>> = LazyLock::new(|| {
    let (a, b) = (0.296135f64, 20.387886);
    let progressive = 1.0 / (1.0 - (-a).exp2());
    let rank = |k: f64| {
        let spread = (k / (2.0 * PI * E)).ln();
        let free_dimensions = k * (4f64 / 3.0).ln() / spread;
        Rank {
            slope: (spread + (PI * k).ln() / k) / (2.0 * (k - 1.0)),
            sieve: progressive.powi(2) * (a * (k - free_dimensions) + b).exp2(),
            half_log: 0.5 * k.ln(),
            ball: libm::lgamma(k / 2.0 + 1.0) / k - 0.5 * PI.ln(),
        }
    };
    (0..=LARGEST_SIEVE).map(|k| rank(k as f64)).collect()
});

struct Instance {
    n: f64,
    ln_q: f64,
    ln_sigma: f64,
}

impl Instance {
    fn new(scheme: &Scheme) -> Self {
        Self { n: scheme.n as f64, ln_q: scheme.q().size().ln(), ln_sigma: scheme.sigma.ln() }
    }

    /// The logarithm W of the volume of the lattice that the attack reduces.
    fn embedding_volume(&self) -> f64 {
        (self.n + 1.0) * self.ln_q - self.ln_sigma
    }

    /// D: the best lattice rank for this block size.
    fn lattice_rank(block: usize, volume: f64) -> f64 {
        (volume / RANKS[block].slope).sqrt().ceil().max(block as f64 + 1.0)
    }

    /// The cost T(β, D) of reducing a basis of this rank with this block size.
    fn reduction_cost(block: usize, rank: f64) -> f64 {
        rank.powi(3) + (rank - block as f64).max(1.0) * RANKS[block].sieve
    }

    /// β*: the smallest block size at which the unique-SVP attack succeeds.
    fn smallest_block(&self) -> Option<usize> {
        let volume = self.embedding_volume();
        first_where(BLOCK_SIZES, |block| {
            let rank = Self::lattice_rank(block, volume);
            let Rank { slope, half_log, .. } = &RANKS[block];
            self.ln_sigma + half_log <= (2.0 * block as f64 - rank - 1.0) * slope + self.ln_q - volume / rank
        })
    }

    /// The gates of the cheaper of unique SVP and decoding.
    fn cheapest_attack(&self, smallest_block: usize) -> f64 {
        let mut best =
            Self::reduction_cost(smallest_block, Self::lattice_rank(smallest_block, self.embedding_volume()));
        for block in (*BLOCK_SIZES.start()..=smallest_block).rev() {
            let rank = Self::lattice_rank(block, self.n * self.ln_q);
            let decodes = |sieve: usize| {
                let k = sieve as f64;
                let per_vector = (1.0 - self.n / rank) * self.ln_q - (rank - k + 1.0) * RANKS[block].slope;
                self.ln_sigma + RANKS[sieve].half_log
                    <= ((k - 1.0) * per_vector + self.ln_sigma) / k + RANKS[sieve].ball
            };
            match first_where(*BLOCK_SIZES.start()..=LARGEST_SIEVE.min(rank as usize), decodes) {
                Some(k) if RANKS[k].sieve <= best => {
                    best = best.min(Self::reduction_cost(block, rank) + (k as f64).powi(3) + RANKS[k].sieve);
                }
                _ => break,
            }
        }
        best
    }
}
