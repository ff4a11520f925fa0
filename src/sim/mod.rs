//! A model and a scenario around the two parties, and what only a simulator can see of them.
//! Every step of an encrypted run computes real ciphertexts.

/// What decides the signals of one loop.
mod inputs {
    pub mod network;
    pub mod scenario;
    pub mod setup;
    pub mod what_if;
}

/// What a run keeps.
mod records {
    #[cfg(any(feature = "gui", test))]
    pub mod film;
    pub mod results;
    pub mod signals;
    pub mod tally;
}

/// The loops, step by step.
mod engine {
    pub mod checked_link;
    pub mod closed_loop;
    pub mod draws;
    pub mod link;
    pub mod plan;
    pub mod reference_run;
    pub mod simulated_plant;
    pub mod simulation;
}

/// Ways to examine a run.
mod tools {
    pub mod benchmark;
    #[cfg(any(feature = "gui", test))]
    pub mod experiment;
    #[cfg(any(feature = "gui", test))]
    pub mod interference;
    #[cfg(any(feature = "gui", test))]
    pub mod key_attack;
    #[cfg(any(feature = "gui", test))]
    pub mod live_loop;
    pub mod signal_sizes;
    #[cfg(any(feature = "gui", test))]
    pub mod staging;
    pub mod step_view;
    #[cfg(any(feature = "gui", test))]
    pub mod stress;
}

#[cfg(test)]
mod tests;

pub use engine::link::Stage;
pub use engine::plan::{MemoryBudget, Plan, TooLarge};
pub use engine::simulated_plant::SimulatedPlant;
pub use engine::simulation::Simulation;
#[cfg(test)]
pub use engine::{closed_loop::ClosedLoop, link::Probe};
pub use inputs::network::{Network, Outage};
pub use inputs::scenario::{Scenario, Term};
pub use inputs::setup::{Channel, Cost, Setup};
pub use inputs::what_if::{Kick, WhatIf};
pub use records::results::{Loop, Reference, Results, Track};
pub use records::signals::{Event, Events, Sample, Signals};
pub use records::tally::Tally;
#[cfg(any(feature = "gui", feature = "internals"))]
pub use tools::benchmark::Timing;
pub use tools::benchmark::time_step;
pub use tools::signal_sizes::{original_tally, signal_sizes};
pub use tools::step_view::StepView;
#[cfg(any(feature = "gui", test))]
pub use {
    records::film::{Film, Moment},
    tools::experiment::{Experiment, Outcome, Tamper},
    tools::key_attack::{Attempt, Compared, KeyAttack, LONGEST_ATTACKED_KEY, Method, Recovered},
    tools::live_loop::{LiveLoop, Snapshot},
    tools::staging::{Attack, Defence, Staging, Steering},
    tools::step_view::{ResultView, SignalView},
    tools::stress::{StressReport, stress_test},
};
