//! The plots of what security needs and costs.

use super::{Axis, Dash, Figure, Geometry, Ink, Layer, MarkNote, Marker};
use crate::design::{Candidate, Goal};
use crate::lwe::{Parameters, Scheme, Security, smallest_secure_dimension};
use crate::notation::{bytes, power_of_two};

/// The usual targets, in bits.
pub(super) const LEVELS: [f64; 4] = [80.0, 128.0, 192.0, 256.0];

/// Security against n at the scheme's q and σ.
pub fn against_dimension(scheme: &Scheme) -> Figure {
    let last = (smallest_secure_dimension(**scheme, 280.0).unwrap_or(4096)).max(scheme.n + scheme.n / 10);
    let estimate = |n: usize| match (Parameters { n, ..**scheme }).setup().map(|scheme| Security::of(&scheme)) {
        Ok(Security::Estimated { bits, core_svp_bits, .. }) => [bits, core_svp_bits],
        Ok(Security::None) => [0.0; 2],
        _ => [f64::NAN; 2],
    };
    let estimates: Vec<_> = (0..=160).map(|part| (last * part / 160).max(1)).map(|n| (n as f64, estimate(n))).collect();
    let curve = |model: usize| estimates.iter().map(move |(n, bits)| [*n, bits[model]]);
    let mut layers: Vec<_> =
        LEVELS.map(|level| Layer::horizontal(Ink::Muted, level, format!("{level}")).dashed(Dash::Dotted)).into();
    layers.push(Layer::line("gates (MATZOV)", Ink::Accent, curve(0)));
    layers.push(Layer::line("core-SVP", Ink::Series(2), curve(1)).dashed(Dash::Long));
    layers.push(
        Layer::marks(format!("n = {}", scheme.n), Ink::Bad, Marker::Dot, [[scheme.n as f64, estimate(scheme.n)[0]]])
            .weighted(1.3),
    );
    let title = format!("Security against n, at q = {}", power_of_two(scheme.log2_q));
    Figure::new(title, Axis::counting("key length n"), Axis::linear("security (bits)"), layers)
}

/// Where a candidate stands in [`cost_against_margin`].
fn candidate_point(candidate: &Candidate) -> [f64; 2] {
    [candidate.margin_bits.min(64.0), candidate.gain_bytes as f64 / 1e6]
}

/// The tuner's front, with one set picked.
pub fn cost_against_margin(front: &[Candidate], picked: Option<usize>, goal: Goal) -> Figure {
    let note = |(index, candidate): (usize, &Candidate)| {
        let p = &candidate.settings.parameters;
        let (q, base, size) = (power_of_two(p.log2_q), power_of_two(p.log2_base), bytes(candidate.gain_bytes as f64));
        let text = format!("n = {}, q = {q}, ν = {base}\n{size}, {:.1} bits of margin", p.n, candidate.margin_bits);
        MarkNote { text, item: Some(index) }
    };
    let (points, notes) = (front.iter().map(candidate_point).collect(), front.iter().enumerate().map(note).collect());
    let layers = vec![
        Layer::vertical(Ink::Good, goal.margin_bits, "asked").dashed(Dash::Long),
        Layer::new("secure and reliable", Ink::Muted, Geometry::Marks { points, marker: Marker::Dot, notes })
            .weighted(0.7),
        Layer::marks(
            "picked",
            Ink::Accent,
            Marker::Ring,
            picked.and_then(|index| front.get(index)).map(candidate_point),
        )
        .weighted(1.6),
    ];
    Figure::new("Cost against margin", Axis::linear("margin (bits)"), Axis::log("gain ciphertexts (MB)"), layers)
}
