//! A parameter set as RON: the choices, which can be applied to another project, and then what follows from them.

use super::contents::Contents;
use super::scripts::{Words, bracketed};
use super::value::Value;
use crate::design::Certificate;
use crate::project::{Quantizer, Study};
use serde::Serialize;

pub(super) const VERSION: u32 = 1;

fn one_line(value: &impl Serialize) -> String {
    let layout = ron::ser::PrettyConfig::new().depth_limit(0);
    ron::ser::to_string_pretty(value, layout).unwrap_or_default()
}

pub fn write(study: &Study, contents: &Contents) -> String {
    const INDENT: &str = "        ";
    let project = &study.project;
    let mut quantizer = Quantizer { q: None, q_bar: None, ..project.quantizer.clone() };
    // γ₀ is in the certificate's units, and another project may not have this certificate by default.
    if study.design.settings.certificate == Certificate::SmallGain {
        quantizer.certificate = Some(Certificate::SmallGain);
    }
    let literal = |value: &Value| {
        bracketed(value, INDENT, Words { nothing: "None", no: "false", yes: "true" }, |text| one_line(&text))
    };
    let design = contents
        .listing(|text| format!("{INDENT}// {text}"), |name, value| format!("{INDENT}{name}: {},", literal(value)));
    format!(
        "{}(
    parameter_set: {VERSION},
    // Applying this set to a project copies these three.
    encryption: {},
    quantizer: {},
    run: {},
    // What they give with the plant and controller that they were chosen for.
    design: ({design}    ),
)
",
        contents.preamble("//"),
        one_line(&project.encryption),
        one_line(&quantizer),
        one_line(&project.exported_run()),
    )
}
