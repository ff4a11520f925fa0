//! What a real loop has done so far, in a fixed amount of memory.

use crate::notation::{bytes, integer, seconds};
use crate::party::Hold;
use std::time::Duration;

/// Round trips are counted in bins that are each 1% wider than the last, from a microsecond to over an hour.
const SHORTEST: f64 = 1e-6;
const BIN_RATIO: f64 = 1.01;
const BINS: usize = 2300;

/// A share of the round trips took no longer than this.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RoundTrip {
    /// Seconds, rounded up by at most 1%.
    Within(f64),
    /// Some of that share were not waited for.
    PastDeadline,
    Unknown,
}

impl std::fmt::Display for RoundTrip {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Within(time) => formatter.write_str(&seconds(*time)),
            Self::PastDeadline => formatter.write_str("past the deadline"),
            Self::Unknown => formatter.write_str("none"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Statistics {
    pub steps: u64,
    pub held: u64,
    /// Those of the held steps whose reply missed the deadline.
    pub late: u64,
    /// Those whose reply was wrong.
    pub refused: u64,
    /// Sent and received, without the network's own headers.
    pub bytes: u64,
    bins: Vec<u64>,
}

impl Default for Statistics {
    fn default() -> Self {
        Self { steps: 0, held: 0, late: 0, refused: 0, bytes: 0, bins: vec![0; BINS] }
    }
}

impl Statistics {
    pub fn record(&mut self, outcome: &Result<Duration, Hold>) {
        self.steps += 1;
        match outcome {
            Ok(time) => {
                let bin = (time.as_secs_f64() / SHORTEST).log(BIN_RATIO).ceil() as usize;
                self.bins[bin.min(BINS - 1)] += 1;
            }
            Err(hold) => {
                self.held += 1;
                self.late += u64::from(*hold == Hold::Late);
                self.refused += u64::from(matches!(hold, Hold::WrongReply | Hold::Implausible));
            }
        }
    }

    /// The steps that were good or late.
    fn timed(&self) -> u64 {
        self.steps - self.held + self.late
    }

    /// From a step's readings to its inputs. Late replies count as longer than any other.
    pub fn round_trip(&self, share: f64) -> RoundTrip {
        let timed = self.timed();
        if timed == 0 {
            return RoundTrip::Unknown;
        }
        let rank = ((share * timed as f64).ceil() as u64).max(1);
        let mut seen = 0;
        for (bin, count) in self.bins.iter().enumerate() {
            seen += count;
            if seen >= rank {
                return RoundTrip::Within(SHORTEST * BIN_RATIO.powi(bin as i32));
            }
        }
        RoundTrip::PastDeadline
    }

    /// Each figure with its name.
    pub fn summary(&self) -> Vec<(&'static str, String)> {
        vec![
            ("Steps", integer(self.steps.into())),
            ("Held", integer(self.held.into())),
            ("Held for a late reply", integer(self.late.into())),
            ("Held for a wrong reply", integer(self.refused.into())),
            ("Median round trip", self.round_trip(0.5).to_string()),
            ("99th percentile", self.round_trip(0.99).to_string()),
            ("99.9th percentile", self.round_trip(0.999).to_string()),
            ("Longest", self.round_trip(1.0).to_string()),
            ("Traffic in a step", bytes(self.bytes as f64 / (self.timed() + self.refused).max(1) as f64)),
            ("Traffic in all", bytes(self.bytes as f64)),
        ]
    }
}
