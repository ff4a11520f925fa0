//! Whether a design is reliable and secure, in the form that every front end shows. `timing` has the third verdict.

use crate::design::{Design, Status, note_on_logs};
use crate::lwe::{Exchange, KeyMode};
use crate::project::{Accuracy, Project, Study};

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub passes: bool,
    pub headline: String,
    /// For a narrow window.
    pub short_headline: String,
    /// What the verdict assumes, or why it fails.
    pub detail: String,
}

impl Verdict {
    pub fn reliability(design: &Design) -> Self {
        let detail = if design.is_reliable() {
            format!("Assumed: {}", design.assumptions())
        } else {
            let conditions = design.conditions().into_iter();
            let failed = conditions.filter(|condition| matches!(condition.status, Status::Fails | Status::Unknown));
            failed.map(|condition| format!("{}: {}.", condition.title, condition.numbers)).collect::<Vec<_>>().join(" ")
        };
        let headline = design.headline();
        Self { passes: design.is_reliable(), short_headline: before(&headline, " ·"), headline, detail }
    }

    /// Leads with the error of the output that matters most, where the certificate gives one. The margin follows.
    pub fn with_accuracy(self, accuracy: Option<&Accuracy>) -> Self {
        let Some(accuracy) = accuracy.filter(|_| self.passes) else { return self };
        let short_headline = if accuracy.is_close() { "Reliable" } else { "Large error" }.to_owned();
        let lead = if accuracy.is_close() { "Reliable ·" } else { "Stable, but" };
        Self {
            passes: accuracy.is_close(),
            headline: format!("{lead} {}", accuracy.headline()),
            short_headline,
            detail: format!("{}. {} {}", self.headline, accuracy.detail(), self.detail),
        }
    }

    /// The estimate counts the work of finding the key. Under `Update` keys the server reads the gain without it.
    pub fn security(project: &Project, design: &Design) -> Self {
        let exposure = project.gain_exposure();
        let mut headline = design.security.headline(design.scheme.n);
        let mut short_headline = before(&headline, ":");
        if let Some(bits) = design.security.claimed_bits().filter(|_| exposure.is_some()) {
            headline = format!("{} bits, but the server reads the gain", bits.floor());
            short_headline = "Server reads the gain".to_owned();
        }
        let passes = design.security.is_strong() && exposure.is_none();
        let logs = design.security.claimed_bits().map(|_| note_on_logs(design.decrypts_exactly()).to_owned());
        let detail = exposure.into_iter().chain([design.security.detail()]).chain(logs).collect::<Vec<_>>().join(" ");
        Self { passes, headline, short_headline, detail }
    }
}

fn before(text: &str, separator: &str) -> String {
    text.split_once(separator).map_or(text, |(start, _)| start).to_owned()
}

impl Study {
    pub(crate) fn security(&self) -> Verdict {
        Verdict::security(&self.project, &self.design)
    }

    /// A line for each way in which the design is unreliable or insecure, for whatever leaves the studio.
    pub(crate) fn failures(&self) -> Vec<String> {
        let design = &self.design;
        let mut failures = Vec::new();
        if !design.is_reliable() {
            failures.push(design.headline());
        }
        if !design.security.is_strong() {
            failures.push(format!("{}; a real loop needs 128 bits", design.security.headline(design.scheme.n)));
        }
        failures.extend(self.project.gain_exposure().map(|exposure| exposure.trim_end_matches('.').to_owned()));
        failures
    }
}

impl Project {
    /// The chance that an old reply passes the plant side's size check, under the exported rule for γ₁.
    pub(crate) fn replay_odds(&self, design: &Design) -> Option<f64> {
        design.replay_odds(self.encryption.keys, self.exported_run().gamma1)
    }

    /// What someone who alters a deployed loop's ciphertexts can do, the server included.
    pub(crate) fn tampering(&self, design: &Design) -> String {
        match Exchange::for_keys(self.encryption.keys) {
            Exchange::Full => design.tampering(self.encryption.keys, self.exported_run().gamma1),
            Exchange::Short => {
                "They can only make the actuator keep its last input, since a deployed loop checks every reply. The \
                 same goes for a lying server."
                    .to_owned()
            }
        }
    }

    /// Whether the server is kept from reading the gain, in the project and in each of its runs.
    pub(crate) fn gain_hidden(&self) -> bool {
        self.gain_exposure().is_none()
    }

    /// How the server reads the gain, if it does, and what would stop it.
    pub(crate) fn gain_exposure(&self) -> Option<String> {
        let cause = if self.encryption.keys == KeyMode::Update {
            "This project uses Update keys".to_owned()
        } else {
            let run = self.runs.iter().find(|run| run.keys == Some(KeyMode::Update))?;
            format!("The run “{}” uses Update keys", run.name)
        };
        Some(format!("{cause}, so the server reads the gain by one subtraction. Translate keys hide it."))
    }
}
