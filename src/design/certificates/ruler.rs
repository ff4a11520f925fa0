//! γ₁‖v‖ on a ruler that reaches well past both edges of the window, for a user who wants to leave it.

use crate::design::{Bounds, Place, Reliability};

/// The floor assumes the worst noise at every step, so ordinary noise does harm only many bits below it.
const BITS_BELOW: f64 = 16.0;
const BITS_ABOVE: f64 = 8.0;

/// Each of its three parts is even in bits. Places on it run from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub struct Ruler {
    /// log₂ of the level at 0, at the floor, at the ceiling and at 1.
    bits: [f64; 4],
    /// Whether the levels between the floor and the ceiling are certified.
    pub is_open: bool,
}

impl Ruler {
    /// The places of the floor and of the ceiling.
    pub const EDGES: [f64; 2] = [0.32, 0.72];
    const PLACES: [f64; 4] = [0.0, Self::EDGES[0], Self::EDGES[1], 1.0];

    /// `None` unless the window has both edges. Those of a closed window stand the other way round.
    pub fn of(bounds: &Bounds) -> Option<Self> {
        let floor = bounds.h1?.max(f64::MIN_POSITIVE).log2().max(-BITS_BELOW);
        let ceiling = bounds.h2.log2();
        let [low, high] = [floor.min(ceiling), floor.max(ceiling)];
        let is_open = bounds.reliability == Reliability::Reliable;
        (ceiling.is_finite() && low < high && high.is_finite())
            .then_some(Self { bits: [low - BITS_BELOW, low, high, high + BITS_ABOVE], is_open })
    }

    pub fn level_at(self, place: f64) -> f64 {
        interpolate(place, Self::PLACES, self.bits).exp2()
    }

    pub fn place_of(self, level: f64) -> f64 {
        interpolate(level.log2(), self.bits, Self::PLACES)
    }

    pub fn part_at(place: f64) -> Place {
        match Self::EDGES {
            [floor, _] if place <= floor => Place::Below,
            [_, ceiling] if place < ceiling => Place::Inside,
            _ => Place::Above,
        }
    }
}

fn interpolate(value: f64, from: [f64; 4], to: [f64; 4]) -> f64 {
    let part = from[1..3].partition_point(|edge| *edge < value);
    let share = ((value - from[part]) / (from[part + 1] - from[part])).clamp(0.0, 1.0);
    to[part] + share * (to[part + 1] - to[part])
}
