//! An axis: its range, where a value lies on it, and its ticks.

use crate::notation::{compact, superscript};

/// Keeps differences of a linear axis's values finite.
const LARGEST: f64 = 1e300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Linear,
    Log,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    /// With its unit. An axis without a label has no ticks either.
    pub label: String,
    pub scale: Scale,
    /// Whether its values are whole numbers, so that no tick falls between two.
    whole: bool,
    /// The ends, as logarithms on a log axis. `None` until it is given a range or fitted to data.
    ends: Option<(f64, f64)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    /// From 0 to 1 along the axis.
    pub fraction: f64,
    /// Empty for a minor tick.
    pub label: String,
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), scale: Scale::Linear, whole: false, ends: None }
    }

    pub fn counting(label: impl Into<String>) -> Self {
        Self { whole: true, ..Self::linear(label) }
    }

    pub fn log(label: impl Into<String>) -> Self {
        Self { scale: Scale::Log, ..Self::linear(label) }
    }

    /// This axis from `start` to `end`, which may run downwards.
    pub fn between(&self, start: f64, end: f64) -> Self {
        self.with_ends(self.position(start), self.position(end))
    }

    /// The part of this axis between two fractions, which may lie outside 0 to 1.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let (start, end) = self.ends();
        self.with_ends(start + from * (end - start), start + to * (end - start))
    }

    /// Ends that no zoom and no data can make empty, infinite or too close to tell apart.
    fn with_ends(&self, start: f64, end: f64) -> Self {
        let limit = if self.scale == Scale::Log { 307.0 } else { LARGEST };
        let (start, end) = if start.is_nan() || end.is_nan() { (0.0, 1.0) } else { (start, end) };
        let (start, end) = (start.clamp(-limit, limit), end.clamp(-limit, limit));
        let least = (1e-11 * start.abs()).max(if self.scale == Scale::Log { 1e-9 } else { 1e-300 });
        let ends = if (end - start).abs() >= least { (start, end) } else { (start - least, start + least) };
        Self { ends: Some(ends), ..self.clone() }
    }

    /// This axis, fitted to the values with a little room, unless it has a range already.
    pub fn covering(self, values: impl Iterator<Item = f64>) -> Self {
        if self.ends.is_some() {
            return self;
        }
        let positions = values.map(|value| self.position(value)).filter(|position| position.is_finite());
        let extremes = positions.fold(None, |known: Option<(f64, f64)>, position| {
            let (low, high) = known.unwrap_or((position, position));
            Some((low.min(position), high.max(position)))
        });
        let (low, high) = extremes.unwrap_or((0.0, 1.0));
        let room = if high - low > 1e-9 * low.abs() {
            0.05 * (high - low)
        } else if low == 0.0 || self.scale == Scale::Log {
            1.0
        } else {
            0.1 * low.abs()
        };
        self.with_ends(low - room, high + room)
    }

    fn ends(&self) -> (f64, f64) {
        self.ends.unwrap_or((0.0, 1.0))
    }

    fn position(&self, value: f64) -> f64 {
        match self.scale {
            Scale::Linear => value,
            Scale::Log if value > 0.0 => value.log10(),
            Scale::Log => f64::NAN,
        }
    }

    pub fn length(&self) -> f64 {
        let (start, end) = self.ends();
        (end - start).abs()
    }

    /// The values at both ends.
    pub fn range(&self) -> (f64, f64) {
        (self.value(0.0), self.value(1.0))
    }

    /// Where a value lies, from 0 to 1 inside the range. NaN for one that this scale cannot show; never infinite.
    pub fn fraction(&self, value: f64) -> f64 {
        let (start, end) = self.ends();
        ((self.position(value) - start) / (end - start)).clamp(-1e12, 1e12)
    }

    pub fn value(&self, fraction: f64) -> f64 {
        let (start, end) = self.ends();
        let position = start + fraction * (end - start);
        if self.scale == Scale::Log { 10f64.powf(position) } else { position }
    }

    pub fn contains(&self, value: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&self.fraction(value))
    }

    /// At most about `most` labelled ticks at round values, with minor ones between decades where they fit.
    pub fn ticks(&self, most: usize) -> Vec<Tick> {
        // One label gives no scale, so a few more are allowed where round values would leave only that.
        let mut tries = (most..most + 5).map(|most| self.round_ticks(most));
        tries
            .find(|ticks| ticks.iter().filter(|tick| !tick.label.is_empty()).count() >= 2)
            .unwrap_or_else(|| self.round_ticks(most))
    }

    fn round_ticks(&self, most: usize) -> Vec<Tick> {
        let most = most.clamp(2, 40) as f64;
        if self.label.is_empty() {
            Vec::new()
        } else if self.scale == Scale::Linear || self.length() < 1.0 {
            self.even_ticks(most)
        } else {
            self.decade_ticks(most)
        }
    }

    fn tick(&self, value: f64, label: String) -> Option<Tick> {
        self.contains(value).then(|| Tick { fraction: self.fraction(value), label })
    }

    fn even_ticks(&self, most: f64) -> Vec<Tick> {
        let (start, end) = self.range();
        let least_step = if self.whole { 1.0 } else { 0.0 };
        let step = round_step((end - start).abs() / most).max(least_step);
        let largest = start.abs().max(end.abs());
        let digits = (largest.log10().floor() - step.log10().floor()) as usize + 1;
        let first = (start.min(end) / step).ceil();
        let values = (0..=most as usize + 1).map(|index| (first + index as f64) * step);
        values.filter_map(|value| self.tick(value, compact(value, digits))).collect()
    }

    fn decade_ticks(&self, most: f64) -> Vec<Tick> {
        let decades = self.length();
        let stride = round_step(decades / most).max(1.0) as i64;
        let last_multiple = if decades <= most.min(8.0) { 9 } else { 1 };
        let labels_multiples = decades < 2.0 && decades * 3.0 <= most;
        let (start, end) = self.ends();
        let exponents = start.min(end).floor() as i64..=start.max(end) as i64;
        let mut ticks = Vec::new();
        for exponent in exponents.filter(|exponent| exponent % stride == 0) {
            for multiple in 1..=last_multiple {
                let value = f64::from(multiple) * 10f64.powf(exponent as f64);
                let label = match multiple {
                    1 | 2 | 5 if labels_multiples => compact(value, 1),
                    1 => format!("10{}", superscript(exponent)),
                    _ => String::new(),
                };
                ticks.extend(self.tick(value, label));
            }
        }
        ticks
    }
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let decade = 10f64.powf(least.log10().floor());
    decade * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade >= least).unwrap_or(10.0)
}
