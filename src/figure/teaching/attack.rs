//! How the time of an attack grows with the key.

use crate::figure::{Axis, Figure, Ink, Layer, Marker};
use crate::sim::Attempt;

/// `attempts` are in order of n.
pub fn attack_times(attempts: &[Attempt]) -> Figure {
    let points = |has_succeeded: bool| {
        let alike = attempts.iter().filter(move |attempt| attempt.result.is_ok() == has_succeeded);
        alike.map(|attempt| [attempt.attack.n as f64, attempt.seconds])
    };
    let layers = vec![
        Layer::line("", Ink::Accent, points(true)),
        Layer::marks("key found", Ink::Accent, Marker::Dot, points(true)),
        Layer::marks("attack failed", Ink::Bad, Marker::Cross, points(false)),
    ];
    Figure::new("Time to break the key", Axis::counting("key length n"), Axis::log("time (s)"), layers)
}
