//! The control toolboxes' functions. What a script passes to them says which value is the plant, which are the weights,
//! and so on; each is recorded in the journal as it stands at the call.

mod algebra;
mod designs;
mod gains;
mod loops;
mod models;
mod plots;
mod properties;

pub use algebra::{combine, delay_of_exponent};
pub use loops::{loop_by_division, note_closed_loop, with_factors};
pub use models::{field, matrices, named, variable};
pub use plots::{note_loop_gain, note_plot};
pub use properties::{is_label, with_options, with_properties};

use super::call::{Call, Function};
use crate::import::script::syntax::imports::Module;
use crate::import::script::values::value::{Outcome, unknown};

pub struct Role {
    pub function: Function,
    /// Whether it designs a controller or an observer, rather than building or connecting models.
    pub designs: bool,
}

pub fn find(module: Module, name: &str) -> Option<Role> {
    if !matches!(module, Module::Unqualified | Module::Control | Module::Scipy) {
        return None;
    }
    let building = |function: Function| Some(Role { function, designs: false });
    let designing = |function: Function| Some(Role { function, designs: true });
    match name {
        "ss" | "dss" | "StateSpace" => building(models::state_space),
        "tf" | "TransferFunction" => building(models::transfer_function),
        "zpk" | "ZerosPolesGain" => building(models::from_roots),
        "lti" | "dlti" => building(models::by_count),
        "pid" | "pidstd" => building(models::pid),
        "c2d" | "c2dm" | "sample" | "sample_system" | "to_discrete" | "cont2discrete" => building(models::sampled),
        "ssdata" => building(models::data),
        "tf2ss" => building(models::realised),
        "ss2tf" => building(models::as_ratio),
        "minreal" => building(models::unreduced),
        "series" | "parallel" => building(algebra::connected),
        "feedback" => building(loops::feedback),
        "lqr"
        | "dlqr"
        | "lqrd"
        | "lqi"
        | "care"
        | "dare"
        | "icare"
        | "idare"
        | "solve_continuous_are"
        | "solve_discrete_are" => designing(designs::quadratic),
        "place" | "acker" | "place_acker" | "place_varga" | "place_poles" => designing(designs::placement),
        "lqe" | "dlqe" | "kalman" => designing(designs::kalman),
        "lqry" | "lqg" | "lqgreg" | "lqgtrack" | "kalmd" | "hinfsyn" | "h2syn" | "mixsyn" | "pidtune" | "pid2"
        | "mpc" | "loopsyn" | "d2c" | "d2d" | "ss2ss" | "canon" | "balred" | "modred" | "pade" => {
            designing(not_carried)
        }
        _ => None,
    }
}

/// Whether a call of this name is part of the author's design.
pub fn is_use(name: &str) -> bool {
    name != "sample" && find(Module::Control, name).is_some()
}

fn not_carried(call: &Call) -> Outcome {
    unknown(format!("`{}` has no counterpart here", call.name))
}
