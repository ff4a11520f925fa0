//! Changes that would bring a slow step in time.

use crate::lwe::{KeyMode, MAX_LOG2_BASE, SchemeKind};
use crate::notation::{power_of_two, seconds};
use crate::project::{Deadline, Project, Study, Time};

/// A fix leaves this share of the sample time free, since no two steps take quite as long.
const SLACK: f64 = 0.2;

/// A change that has been tried: the design is reliable with it, and its step in time.
#[derive(Clone, Debug)]
pub struct TimingFix {
    pub action: String,
    pub project: Project,
    pub outcome: String,
}

impl Study {
    /// None for a step that is in time, and perhaps none for one that is not.
    pub(crate) fn timing_fixes(&self, missed: Deadline) -> Vec<TimingFix> {
        let Some(estimate) = self.deadline(None).filter(|_| !missed.is_met()) else { return Vec::new() };
        // A computer that is slower than the estimate will be so after the change too.
        let pace = missed.step / estimate.step;
        let changed = |change: &dyn Fn(&mut Project)| {
            let mut project = Project::clone(&self.project);
            change(&mut project);
            project
        };
        let mut fixes = Vec::new();
        if self.project.encryption.keys == KeyMode::Update {
            let project = changed(&|project| project.encryption.keys = KeyMode::Translate);
            fixes.extend(tried("use Translate keys".to_owned(), project, pace));
        }
        let ring = self.design.on_scheme(SchemeKind::Ring).filter(|ring| ring.scheme != self.design.scheme);
        if let Some(ring) = ring {
            let project = changed(&|project| project.encryption = project.encryption.with(*ring.scheme));
            fixes.extend(tried("use the ring scheme".to_owned(), project, pace));
        }
        fixes.extend((self.project.encryption.log2_base + 1..=MAX_LOG2_BASE).find_map(|bits| {
            let project = changed(&|project| project.encryption.log2_base = bits);
            tried(format!("raise ν to {}", power_of_two(bits)), project, pace)
        }));
        // A discrete plant's matrices hold for one sample time alone.
        if self.project.plant.time == Time::Continuous {
            let sample_time = rounded_up(missed.total() / (1.0 - SLACK));
            let project = self.project.with_timing(sample_time, self.project.dead_time()).ok();
            fixes.extend(
                project.and_then(|project| tried(format!("sample every {}", seconds(sample_time)), project, pace)),
            );
        }
        fixes
    }
}

fn tried(action: String, project: Project, pace: f64) -> Option<TimingFix> {
    let study = project.evaluate().ok().filter(|study| study.design.is_reliable())?;
    let estimate = study.deadline(None)?;
    let expected = Deadline { step: pace * estimate.step, ..estimate };
    let outcome = format!("still reliable, and a step should take {} of the sample time", expected.percentage());
    (expected.share() <= 1.0 - SLACK).then_some(TimingFix { action, project, outcome })
}

/// The next number above `value` that has two significant digits.
fn rounded_up(value: f64) -> f64 {
    let exponent = value.log10().floor() as i32 - 1;
    let digits = (value / 10f64.powi(exponent)).floor() + 1.0;
    format!("{digits}e{exponent}").parse().unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_fix_is_reliable_and_in_time() {
        let mut project = Project::paper_example();
        project.encryption.n = 600;
        project.encryption.log2_t = 60;
        project.encryption.log2_q = 60;
        project.quantizer.gamma0 = crate::design::Gamma0::Auto;
        let study = project.evaluate().unwrap();
        assert!(study.timing_fixes(study.deadline(Some(0.009)).unwrap()).is_empty());
        let fixes = study.timing_fixes(study.deadline(Some(0.0523)).unwrap());
        // Sixty binary digits take 52.3 ms, so 8 ms allow nine: ν = 2⁷. And 52.3 ms is 80% of 65.4 ms.
        let actions: Vec<_> = fixes.iter().map(|fix| fix.action.as_str()).collect();
        assert_eq!(actions, ["use Translate keys", "use the ring scheme", "raise ν to 2⁷", "sample every 66 ms"]);
        for fix in fixes {
            assert_eq!(fix.project.evaluate().unwrap().reliable(), Some(true));
        }
    }
}
