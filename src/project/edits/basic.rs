//! Small changes to a project that keep it within its limits.

use crate::design::Settings;
use crate::notation::{number, seconds};
use crate::project::limits::{MAX_DELAY, MAX_NAME_CHARS};
use crate::project::{Encryption, Project};
#[cfg(any(feature = "gui", test))]
use {crate::project::RunInput, crate::project::limits::MAX_RUNS};

impl Project {
    pub(crate) fn rename(&mut self, name: &str) {
        self.name = name.chars().take(MAX_NAME_CHARS).collect();
    }

    /// The input delay in seconds.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn dead_time(&self) -> f64 {
        crate::notation::rounded(self.plant.delay as f64 * self.plant.sample_time, 12)
    }

    /// This project with another sample time and this dead time in seconds, which is rounded up to whole steps.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn with_timing(&self, sample_time: f64, dead_time: f64) -> Result<Self, String> {
        let mut project = self.clone();
        project.plant.sample_time = sample_time;
        if dead_time == 0.0 || sample_time > 0.0 {
            project.plant.delay = delay_in_steps(dead_time, sample_time)?;
        }
        Ok(project)
    }

    /// Drops the outputs' sizes if they were for another number of tracked outputs.
    pub(crate) fn drop_stale_output_sizes(&mut self) {
        if self.quantizer.output_sizes.len() != self.tracked().len() {
            self.quantizer.output_sizes.clear();
        }
    }

    pub(crate) fn apply_settings(&mut self, settings: Settings) {
        self.encryption = Encryption::new(settings.parameters, self.encryption.keys);
        self.quantizer.gamma0 = settings.gamma0;
        self.quantizer.noise = settings.noise;
        if settings.certificate != self.settings().certificate {
            // The default is left unsaid, so that it follows the loop if that changes.
            self.quantizer.certificate = Some(settings.certificate).filter(|it| *it != self.default_certificate());
        }
    }

    #[cfg(any(feature = "gui", test))]
    pub(crate) fn has_controller_of(&self, other: &Self) -> bool {
        (&self.controller, &self.observer, &self.tracking, self.anti_windup)
            == (&other.controller, &other.observer, &other.tracking, other.anti_windup)
    }

    /// Takes the whole controller of a project whose plant has the same sizes.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn take_controller_of(&mut self, other: &Self) {
        if self.tracked() != other.tracked() {
            self.simulation.reference.clone_from(&other.simulation.reference);
            self.quantizer.output_sizes.clone_from(&other.quantizer.output_sizes);
        }
        self.controller = other.controller.clone();
        self.observer.clone_from(&other.observer);
        self.tracking.clone_from(&other.tracking);
        self.anti_windup = other.anti_windup;
        if !self.is_plain() {
            self.quantizer.certificate.take_if(|certificate| certificate.description().needs_plain_loop);
        }
    }

    /// A name that no run has yet.
    pub(crate) fn unused_run_name(&self, stem: &str) -> String {
        let stem: String = stem.chars().take(MAX_NAME_CHARS - 4).collect();
        let mut names = (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem} {number}") });
        names.find(|name| self.runs.iter().all(|run| run.name != *name)).unwrap_or_default()
    }

    /// Adds `run` under a name that is free, if there is room for it.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn add_run(&mut self, run: RunInput) {
        if self.runs.len() < MAX_RUNS {
            self.runs.push(RunInput { name: self.unused_run_name(&run.name), ..run });
        }
    }
}

/// A dead time in whole steps. It is rounded up, since a longer one is the cautious model.
pub fn delay_in_steps(dead_time: f64, sample_time: f64) -> Result<usize, String> {
    let steps = if dead_time > 0.0 { (dead_time / sample_time - 1e-6).ceil() } else { 0.0 };
    if steps <= MAX_DELAY as f64 {
        return Ok(steps as usize);
    }
    Err(format!(
        "a dead time of {} is {} samples of {}, past the limit of {MAX_DELAY}; choose a longer sample time",
        seconds(dead_time),
        number(steps),
        seconds(sample_time)
    ))
}
