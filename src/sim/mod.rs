//! A model and a scenario around the two parties, and what only a simulator can see of them.
//! Every step of an encrypted run computes real ciphertexts.

mod benchmark;
#[cfg(any(feature = "gui", test))]
mod break_in;
mod closed_loop;
mod draws;
#[cfg(any(feature = "gui", test))]
mod experiment;
mod link;
mod model;
mod plan;
mod results;
mod rig;
mod scenario;
mod setup;
mod signals;
mod simulation;
mod step_view;
#[cfg(any(feature = "gui", test))]
mod stress;
mod tally;
mod watched;
mod what_if;

#[cfg(test)]
mod tests;

pub use benchmark::{Timing, time_step};
#[cfg(any(feature = "gui", test))]
pub use break_in::{Attempt, BreakIn, Compared, LONGEST_ATTACKED_KEY, Loot, Method};
#[cfg(any(feature = "gui", test))]
pub use experiment::{Experiment, Outcome, Tamper};
pub use link::Stage;
pub use model::Model;
pub use plan::{MemoryBudget, Plan, TooLarge};
pub use results::{Loop, Reference, Results, Track};
pub use rig::Rig;
pub use scenario::{Scenario, Term};
pub use setup::{Channel, Cost, Setup};
pub use signals::{Event, Events, Sample, Signals};
pub use simulation::Simulation;
pub use step_view::{ResultView, SignalView, StepView};
#[cfg(any(feature = "gui", test))]
pub use stress::{StressReport, stress_test};
pub use tally::Tally;
pub use what_if::{Kick, WhatIf};
