//! The plots of what security needs and costs.

use crate::figure::{Axis, Dash, Figure, Ink, Layer, Marker};
use crate::lwe::{Scheme, Security, smallest_secure_dimension};
use crate::notation::power_of_two;
#[cfg(any(feature = "gui", test))]
use {
    crate::design::{Candidate, Goal},
    crate::figure::{Geometry, MarkNote},
    crate::notation::{bytes, in_bits},
};

/// The usual targets, in bits.
pub(super) const LEVELS: [f64; 4] = [80.0, 128.0, 192.0, 256.0];

/// Both figures at one n. They are NaN outside the model.
struct Estimate {
    n: f64,
    gate_bits: f64,
    core_svp_bits: f64,
}

fn estimate(scheme: &Scheme, n: usize) -> Estimate {
    let (gate_bits, core_svp_bits) = match Security::at_dimension(**scheme, n) {
        Some(Security::Estimated { bits, core_svp_bits, .. }) => (bits, core_svp_bits),
        Some(Security::None) => (0.0, 0.0),
        _ => (f64::NAN, f64::NAN),
    };
    Estimate { n: n as f64, gate_bits, core_svp_bits }
}

/// Security against n at the scheme's q and σ.
pub fn against_dimension(scheme: &Scheme) -> Figure {
    let last = (smallest_secure_dimension(**scheme, 280.0).unwrap_or(4096)).max(scheme.n + scheme.n / 10);
    let present = estimate(scheme, scheme.n);
    let dimensions = (0..=160).map(|part| (last * part / 160).max(1));
    let estimates: Vec<_> = dimensions.map(|n| estimate(scheme, n)).collect();
    let gates = estimates.iter().map(|at| [at.n, at.gate_bits]);
    let core_svp = estimates.iter().map(|at| [at.n, at.core_svp_bits]);
    let mut layers: Vec<_> =
        LEVELS.map(|level| Layer::horizontal(Ink::Muted, level, format!("{level}")).dashed(Dash::Dotted)).into();
    layers.push(Layer::line("gates (MATZOV)", Ink::Accent, gates));
    layers.push(Layer::line("core-SVP", Ink::Series(2), core_svp).dashed(Dash::Long));
    layers.push(
        Layer::marks(format!("n = {}", scheme.n), Ink::Bad, Marker::Dot, [[present.n, present.gate_bits]])
            .weighted(1.3),
    );
    let title = format!("Security against n, at q = {}", power_of_two(scheme.log2_q));
    Figure::new(title, Axis::counting("key length n"), Axis::linear("security (bits)"), layers)
}

/// Where a candidate stands in [`cost_against_margin`].
#[cfg(any(feature = "gui", test))]
fn candidate_point(candidate: &Candidate) -> [f64; 2] {
    [candidate.margin_bits.min(64.0), candidate.gain_bytes as f64 / 1e6]
}

/// The tuner's front, with one set picked.
#[cfg(any(feature = "gui", test))]
pub fn cost_against_margin(front: &[Candidate], picked: Option<usize>, goal: Goal) -> Figure {
    let note = |(index, candidate): (usize, &Candidate)| {
        let set = &candidate.settings.parameters;
        let text = format!(
            "n = {}, q = {}, ν = {}\n{}, {} of margin",
            set.n,
            power_of_two(set.log2_q),
            power_of_two(set.log2_base),
            bytes(candidate.gain_bytes as f64),
            in_bits(candidate.margin_bits)
        );
        MarkNote { text, item: Some(index) }
    };
    let points = front.iter().map(candidate_point).collect();
    let notes = front.iter().enumerate().map(note).collect();
    let picked = picked.and_then(|index| front.get(index)).map(candidate_point);
    let layers = vec![
        Layer::vertical(Ink::Good, goal.margin_bits, "asked").dashed(Dash::Long),
        Layer::new("secure and reliable", Ink::Muted, Geometry::Marks { points, marker: Marker::Dot, notes })
            .weighted(0.7),
        Layer::marks("picked", Ink::Accent, Marker::Ring, picked).weighted(1.6),
    ];
    Figure::new("Cost against margin", Axis::linear("margin (bits)"), Axis::log("gain ciphertexts (MB)"), layers)
}
