//! The network between the plant side and the server, as a scenario: lost steps, and the time of a round trip.

use crate::lwe::{Purpose, stream};
use rand::RngExt;
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Network {
    /// The probability that a step is held, independently of the others.
    pub loss: f64,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub outages: Vec<Outage>,
    /// In seconds. It counts against the sample time.
    pub round_trip: f64,
}

/// A time in which every step is held. Both numbers are in seconds, and are rounded to the nearest step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Outage {
    pub at: f64,
    pub length: f64,
}

impl Outage {
    pub fn steps(self, sample_time: f64) -> Range<usize> {
        let [first, count] = [self.at, self.length].map(|time| (time / sample_time).round() as usize);
        first..first.saturating_add(count)
    }
}

impl Network {
    pub fn is_ideal(&self) -> bool {
        *self == Self::default()
    }

    pub fn validate(&self, sample_time: f64) -> Result<(), String> {
        if !(0.0..1.0).contains(&self.loss) {
            return Err("the loss is a probability, at least 0 and below 1; write 2% as 0.02".to_owned());
        }
        if self.round_trip < 0.0 {
            return Err("the round trip must not be negative".to_owned());
        }
        for (number, outage) in (1..).zip(&self.outages) {
            if outage.at < 0.0 {
                return Err(format!("outage {number} cannot start before 0 s"));
            }
            if sample_time > 0.0 && outage.steps(sample_time).is_empty() {
                return Err(format!("outage {number} holds no step; it must last at least half a sample time"));
            }
        }
        Ok(())
    }

    pub fn holds(&self, step: usize, seed: u64, sample_time: f64) -> bool {
        let is_lost = || stream(seed, Purpose::Loss, step as u64).random::<f64>() < self.loss;
        self.outages.iter().any(|outage| outage.steps(sample_time).contains(&step)) || (self.loss > 0.0 && is_lost())
    }

    /// The most steps in a row that the outages hold in a run of this many. Outages that touch count as one.
    pub fn longest_outage(&self, steps: usize, sample_time: f64) -> usize {
        let mut spans: Vec<_> = self.outages.iter().map(|outage| outage.steps(sample_time)).collect();
        spans.sort_by_key(|span| span.start);
        let mut joined = 0..0;
        let mut longest = 0;
        for span in spans {
            joined = if span.start <= joined.end { joined.start..joined.end.max(span.end) } else { span };
            longest = longest.max(joined.end.min(steps).saturating_sub(joined.start));
        }
        longest
    }
}
