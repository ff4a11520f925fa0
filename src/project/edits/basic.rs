//! Small changes to a project that keep it within its limits.

use crate::design::Settings;
use crate::project::limits::MAX_NAME_CHARS;
use crate::project::{Encryption, Project};
#[cfg(any(feature = "gui", test))]
use {crate::project::RunInput, crate::project::limits::MAX_RUNS};

impl Project {
    pub(crate) fn rename(&mut self, name: &str) {
        self.name = name.chars().take(MAX_NAME_CHARS).collect();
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
