//! The design as JSON, for `check --json` and for the exported parameters.

use super::timing::Deadline;
use crate::control::{Borne, Margins, Overdrive, StepFigures, to_rows};
use crate::design::Certificate;
use crate::lwe::{COST_MODEL, Security};
use crate::project::{Robustness, Study};
use serde_json::{Value, json};

/// A whole float as a JSON integer, with every digit.
pub fn whole_number(value: f64) -> Value {
    format!("{value:.0}").parse().map_or(Value::Null, Value::Number)
}

impl Study {
    /// A value that does not exist, or is not finite, is `null`.
    pub(crate) fn summary(&self) -> Value {
        let design = &*self.design;
        let feedback = &*design.feedback;
        let quantized = design.quantized.as_deref();
        let scheme = &design.scheme;
        let certificate = design.settings.certificate;
        let papers = Some(feedback).filter(|_| certificate == Certificate::Lyapunov);
        let small_gain = quantized.and_then(|quantized| quantized.small_gain());
        let scaled = feedback.scaled(certificate);
        let runs = self.project.runs.iter().zip(&self.plan.runs).enumerate().map(|(index, (run, setup))| {
            let outputs = self.accuracy(index).and_then(|accuracy| accuracy.outputs.ok());
            let setup = setup.as_ref().ok();
            json!({
                "name": run.name,
                "level": setup.and_then(|setup| setup.rule.level(&setup.design)),
                "distance": setup.and_then(|setup| setup.certified_distance()),
                "output_errors": outputs.map(|outputs| outputs.iter().map(|output| output.bound).collect::<Vec<_>>()),
            })
        });
        let whole_row = |row: Vec<f64>| row.into_iter().map(whole_number).collect::<Value>();
        let whole_rows = |matrix| to_rows(matrix).into_iter().map(whole_row).collect::<Value>();
        let (bits, core_svp_bits, extrapolated) = match design.security {
            Security::Estimated { bits, core_svp_bits, extrapolated } => {
                (Some(bits), Some(core_svp_bits), Some(extrapolated))
            }
            _ => (None, None, None),
        };
        let robustness = Robustness::new(&self.project, feedback);
        let rig = self.rig_margins();
        let exact = |borne: Borne| borne.is_exact.then_some(borne.count);
        let reasons = design.conditions().into_iter().map(|condition| {
            json!({ "status": condition.status.word(), "condition": condition.title, "numbers": condition.numbers })
        });
        json!({
            "reliable": design.reliability().as_bool(),
            "verdict": design.headline(),
            "security": {
                "level": design.security.level(),
                "verdict": self.security().headline,
                "bits": bits,
                "core_svp_bits": core_svp_bits,
                "extrapolated": extrapolated,
                "cost_model": COST_MODEL,
            },
            "timing": self.deadline(None).map(timing),
            "keys": self.project.encryption.keys.name(),
            "gain_hidden": self.project.gain_hidden(),
            "reasons": reasons.collect::<Value>(),
            "a": to_rows(&feedback.plant.a),
            "b": to_rows(&feedback.plant.b),
            "c": to_rows(&feedback.wiring.sensing.c),
            "gain": to_rows(&feedback.gain),
            "spectral_radius": feedback.radius(),
            "p": papers.and_then(|feedback| feedback.lyapunov.as_ref()).map(|solution| to_rows(&solution.p())),
            "h0": papers.and_then(|feedback| feedback.h0),
            "gamma0": quantized.map(|quantized| quantized.gamma0),
            "gamma0_lower": design.gamma0_lower(),
            "gamma0_upper": design.gamma0_upper(),
            "encoded_gain": quantized.map(|quantized| whole_rows(&quantized.encoded_gain)),
            "quantized_spectral_radius": quantized.and_then(|quantized| quantized.radius),
            "p_bar": quantized.and_then(|quantized| quantized.decay()).map(|decay| to_rows(&decay.lyapunov.p())),
            "error_bound": design.bounds.map(|bounds| whole_number(bounds.error_bound)),
            "exact_decryption": design.decrypts_exactly(),
            "h1": design.bounds.and_then(|bounds| bounds.h1),
            // An unstable loop has no window, and so neither edge.
            "h2": design.bounds.and_then(|bounds| bounds.h1.and(Some(bounds.h2))),
            "margin_bits": design.margin_bits(),
            "published": design.published().map(|p| json!({ "gamma0_lower": p.gamma0_lower, "h1": p.h1, "h2": p.h2 })),
            "encryption": {
                "scheme": scheme.kind.name(),
                "n": scheme.n,
                "log2_t": scheme.log2_t,
                "log2_q": scheme.log2_q,
                "sigma": scheme.sigma,
                "log2_base": scheme.log2_base,
                "kappa": if scheme.kappa.fract() == 0.0 { whole_number(scheme.kappa) } else { json!(scheme.kappa) },
            },
            "gain_ciphertext_bytes": design.gain_bytes(),
            "certificate": certificate.description().name,
            "signals": {
                "measured": feedback.wiring.measured(),
                "memory": feedback.wiring.memory.len(),
                "references": feedback.wiring.references(),
                "excess": feedback.wiring.excess,
            },
            "signal_units": scaled.units.signals,
            "result_units": scaled.units.results,
            "peak_gain": small_gain.map(|proof| proof.peak.gain),
            "rounding_share": small_gain.map(|proof| proof.rounding_share),
            "sensitivity_peak": feedback.sensitivity_peak(),
            "margins": robustness.margins.iter().map(margins).collect::<Value>(),
            "step": robustness.steps.iter().map(step_figures).collect::<Value>(),
            "fragile": !robustness.weaknesses(&self.project).is_empty(),
            "overdrive": rig.and_then(|rig| rig.overdrive).map(Overdrive::factor),
            "any_demand_is_safe": rig.and_then(|rig| rig.overdrive).map(|margin| margin == Overdrive::AnyDemand),
            "loss_margin": rig.and_then(|rig| exact(rig.loss_percent)).map(|percent| percent as f64 / 100.0),
            "held_in_a_row": rig.and_then(|rig| exact(rig.held_in_a_row)),
            "rig_verdict": rig.and_then(|rig| self.rig_verdict(&rig)).map(|verdict| verdict.headline),
            "replay_odds": self.project.replay_odds(design),
            "runs": runs.collect::<Value>(),
        })
    }
}

fn margins(margins: &Margins) -> Value {
    json!({
        "gain_low_db": margins.gain_fall.map(|margin| margin.size),
        "gain_high_db": margins.gain_rise.map(|margin| margin.size),
        "phase": margins.phase.map(|margin| margin.size),
        "delay": margins.delay.map(|margin| margin.size),
    })
}

fn step_figures(step: &Option<StepFigures>) -> Value {
    json!({
        "rise_time": step.and_then(|step| step.rise_time),
        "overshoot": step.map(|step| step.overshoot),
        "settling_time": step.and_then(|step| step.settling_time),
        "steady_error": step.map(|step| step.steady_error),
    })
}

fn timing(deadline: Deadline) -> Value {
    json!({ "step": deadline.step, "round_trip": deadline.round_trip, "in_time": deadline.is_met() })
}
