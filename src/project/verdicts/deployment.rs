//! What a study gives to a real loop, and what speaks against running it.

use crate::deploy::{Blueprint, Lengths};
use crate::design::Gamma1Rule;
use crate::notation::bytes;
use crate::party::Interface;
use crate::project::{Label, Project, RunInput, Study};
use crate::sim::Setup;
use std::sync::Arc;

impl Project {
    /// The run whose rule for γ₁ leaves the studio: the first that the certificate covers, or else the first.
    /// A run with a γ₀ of its own belongs to another design.
    pub(crate) fn exported_run(&self) -> RunInput {
        match self.window_run().or(self.runs.iter().find(|run| run.gamma0.is_none())) {
            Some(run) => RunInput::new(&run.name, run.gamma1),
            None => RunInput::new(&self.unused_run_name("Certified"), Gamma1Rule::MIDDLE),
        }
    }

    fn window_run(&self) -> Option<&RunInput> {
        self.runs.iter().find(|run| run.gamma0.is_none() && matches!(run.gamma1, Gamma1Rule::Window(_)))
    }
}

impl Study {
    /// Why this design should not control anything real. Empty for one that may.
    pub(crate) fn deployment_warnings(&self) -> Vec<String> {
        let mut warnings = self.failures();
        if self.project.window_run().is_none() {
            warnings.push("No run has the Window rule with the project's γ₀, so no step is certified".to_owned());
        }
        warnings
    }

    /// The bytes of a deployed step over TCP.
    pub(crate) fn traffic(&self) -> Lengths {
        Lengths::over_tcp(&self.design.scheme, self.design.shape(), self.project.encryption.keys)
    }

    /// What a line to the plant side holds: v without the memory and the excess, which stay inside.
    pub(crate) fn reading_labels(&self) -> Vec<Label> {
        let wiring = &self.design.feedback.wiring;
        let mut labels = self.project.signal_labels(wiring);
        labels.truncate(wiring.fed_back() + wiring.references());
        labels.drain(wiring.measured()..wiring.fed_back());
        labels
    }

    /// What its answer holds.
    pub(crate) fn answer_labels(&self) -> Vec<Label> {
        (0..self.project.inputs()).map(|index| self.project.input_label(index)).collect()
    }

    /// The place of the exported run among the project's, if it is one of them.
    pub(crate) fn main_run(&self) -> Option<usize> {
        self.find_run(&self.project.exported_run().name).ok()
    }

    /// The exported run's loop, with its own noise, kick and saturation, or else the original.
    pub(crate) fn main_setup(&self) -> Option<Arc<Setup>> {
        self.main_run().and_then(|index| self.plan.runs[index].clone().ok()).or_else(|| self.plan.original.clone())
    }

    /// The model and the scenario for a kit to control, if they have the kit's signals.
    pub(crate) fn model_for(&self, interface: &Interface) -> Result<Arc<Setup>, String> {
        let setup = self.main_setup().ok_or("there is no γ₀, and so no loop to run")?;
        interface.check_model(&setup, self.plant.sample_time)?;
        Ok(setup)
    }

    /// What a kit is made from, or why there can be none.
    pub(crate) fn blueprint(&self) -> Result<Blueprint, String> {
        let design = &self.design;
        let (quantized, bounds) = design.solved().ok_or("there is no γ₀, and so no gain to encrypt")?;
        let rule = self.project.exported_run().gamma1;
        let law = rule.law(design).map_err(|reason| format!("the rule for γ₁ cannot be evaluated: {reason}"))?;
        let figures = [quantized.row_sum, bounds.error_bound, law.level, law.ceiling.unwrap_or(0.0)];
        if !figures.iter().all(|figure| figure.is_finite()) {
            return Err("the encoded gain or its bounds are too large for floating point".to_owned());
        }
        let interface =
            Interface::new(&design.feedback, quantized, bounds, law, self.project.limits(), self.plant.sample_time);
        let encoded_gain = quantized.plaintext_gain(design.scheme.t());
        let blueprint =
            Blueprint { scheme: design.scheme, keys: self.project.encryption.keys, encoded_gain, interface };
        if !blueprint.is_within_limit() {
            let size = bytes(blueprint.largest_part_bytes() as f64);
            return Err(format!(
                "the encrypted gain would take {size}, over a kit's limit of 4 GiB; the ring scheme's is far smaller"
            ));
        }
        Ok(blueprint)
    }
}
