//! The third verdict: whether a step ends before the next sample is due.

use crate::notation::{seconds, significant};
use crate::project::{Study, Verdict};

/// Where the time of a step comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    Measured,
    Estimated,
}

/// The time of a deployed step and of its way over the network, against the sample time. All are in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deadline {
    pub step: f64,
    pub round_trip: f64,
    pub source: Source,
    pub sample_time: f64,
}

impl Study {
    /// By the time that was `measured`, or else by the estimate. `None` where the design has no step to time.
    pub(crate) fn deadline(&self, measured: Option<f64>) -> Option<Deadline> {
        let (step, source) = match measured {
            Some(step) => (step, Source::Measured),
            None => (self.timing_setup().ok()?.seconds_per_deployed_step(), Source::Estimated),
        };
        let round_trip = self.project.simulation.network.round_trip;
        Some(Deadline { step, round_trip, source, sample_time: self.plant.sample_time })
    }
}

impl Deadline {
    pub fn total(&self) -> f64 {
        self.step + self.round_trip
    }

    /// The part of the sample time that a step and its round trip take.
    pub fn share(&self) -> f64 {
        self.total() / self.sample_time
    }

    pub fn is_met(&self) -> bool {
        self.total() <= self.sample_time
    }

    /// A miss is rounded up, so that it never reads as 100%.
    pub fn percentage(&self) -> String {
        let percent = 100.0 * self.share();
        if self.is_met() {
            format!("{}%", significant(percent, 2))
        } else {
            format!("{}%", significant(percent.ceil(), 3))
        }
    }

    pub fn verdict(&self) -> Verdict {
        let word = if self.is_met() { "In time" } else { "Too slow" };
        let figure = if self.is_met() { seconds(self.total()) } else { self.percentage() };
        let (headline, short_headline) = match self.source {
            Source::Measured => (format!("{word} · {figure}"), word.to_owned()),
            Source::Estimated => (format!("{word} · {figure}, estimated"), format!("{word} (est.)")),
        };
        Verdict { passes: self.is_met(), headline, short_headline, detail: self.detail() }
    }

    fn detail(&self) -> String {
        let source = match self.source {
            Source::Measured => "Measured on this computer",
            Source::Estimated => "Estimated for a desktop computer, not measured",
        };
        let [step, sample_time] = [self.step, self.sample_time].map(seconds);
        let share = self.percentage();
        if self.round_trip > 0.0 {
            let round_trip = seconds(self.round_trip);
            return format!(
                "A step takes {step} and the round trip {round_trip}, which is {share} of the sample time of \
                 {sample_time}. {source}."
            );
        }
        format!(
            "A step takes {step}, which is {share} of the sample time of {sample_time}. {source}; a network adds its own delay."
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_that_misses_the_sample_time_says_so_and_an_estimate_is_marked() {
        let late = Deadline { step: 0.05229, round_trip: 0.0, source: Source::Measured, sample_time: 0.01 };
        assert_eq!((late.is_met(), late.verdict().headline.as_str()), (false, "Too slow · 523%"));
        let barely = Deadline { step: 0.010001, source: Source::Estimated, ..late };
        assert_eq!(barely.verdict().headline, "Too slow · 101%, estimated");
        assert_eq!(Deadline { step: 0.002, ..late }.verdict().headline, "In time · 2 ms");
        assert_eq!(Deadline { step: 0.002, round_trip: 0.013, ..late }.verdict().headline, "Too slow · 150%");
        assert!(!Deadline { step: f64::NAN, ..late }.is_met());
    }
}
