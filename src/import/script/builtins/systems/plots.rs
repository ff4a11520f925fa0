//! What a script's plots and simulations say of its design. None of them is computed.

use super::loops::design_of;
use crate::import::found::{Model, Source};
use crate::import::script::Dialect;
use crate::import::script::builtins::call::Call;
use crate::import::script::state::context::Context;
use crate::import::script::values::value::{Fault, Outcome, System};
use crate::import::text::is_name;

const DRIVEN_RESPONSES: &[&str] =
    &["step", "step_response", "stepinfo", "step_info", "lsim", "forced_response", "dstep"];
/// The plots that are made of a loop gain, to judge the closed loop.
const STABILITY_PLOTS: &[&str] = &["margin", "allmargin", "stability_margins", "nyquist", "nyquist_plot", "nichols"];

pub fn note_plot(call: &Call) -> Outcome<()> {
    let name = call.name.as_str();
    for system in call.arguments.iter().filter_map(|argument| argument.system().ok()) {
        if STABILITY_PLOTS.contains(&name) {
            note_loop_gain(system, true, call.context)?;
        } else if DRIVEN_RESPONSES.contains(&name) {
            call.work.charge(16 * system.size())?;
            let is_shown =
                |model: &Model| system.model.iter().chain(&system.factors).any(|own| own.dynamics == model.dynamics);
            for closed in &mut call.context.journal.borrow_mut().uses.closed_loops {
                closed.is_driven |= is_shown(&closed.model);
            }
        }
    }
    let start_place = match name {
        "initial" if call.dialect == Dialect::Matlab => 1,
        "initial" | "initial_response" => 2,
        "lsim" | "forced_response" => 3,
        _ => return Ok(()),
    };
    let start = call.keyword(&["X0", "x0"]).cloned().or(call.operand(start_place).ok());
    if let Some(Ok(start)) = start.map(|start| start.part(call.work)) {
        call.context.journal.borrow_mut().uses.start = Some(start);
    }
    Ok(())
}

/// Notes a product of a controller and a plant that has a variable of its own, so that it is not taken for the plant.
/// A mere multiple of a plant counts only if its margins are asked for.
pub fn note_loop_gain(product: &System, has_margins: bool, context: &Context) -> Outcome<()> {
    let has_plant =
        product.factors.iter().any(|factor| !factor.looks_like_controller() && is_name(&factor.source.text));
    let has_controller =
        product.factors.iter().any(|factor| factor.looks_like_controller() && (has_margins || factor.time.is_some()));
    let is_named = |model: &Model| {
        product.is_named && (model.is_named_like_plant() || model.looks_like_controller() && !has_margins)
    };
    let Some(model) = product.model.as_ref().ok().filter(|model| has_plant && has_controller && !is_named(model))
    else {
        return Ok(());
    };
    context.work.charge(4 * product.size())?;
    match design_of(product.factors.clone(), &Model::gain(1.0, &Source::default()), &model.source, context) {
        Ok(mut design) => {
            design
                .left_out
                .push("The script closes no loop around it. It is taken as the loop gain, under unit feedback.".into());
            context.journal.borrow_mut().add_loop_gain(design);
            Ok(())
        }
        Err(Fault::Refused(cause)) => Err(Fault::Refused(cause)),
        Err(_) => Ok(()),
    }
}
