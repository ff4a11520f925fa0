//! A design studio for LWE-encrypted control, after Park and Kogiso.
//!
//! The window and the command line are the product. The library opens a [`Project`], evaluates it into a [`Study`]
//! with its verdicts, and simulates a [`Run`] on real ciphertexts:
//!
//! ```
//! let project = cipherloop::Project::from_ron(
//!     r#"(
//!         version: 1,
//!         name: "Double integrator",
//!         plant: (time: Continuous, sample_time: 0.1, a: [[0, 1], [0, 0]], b: [[0], [1]]),
//!         controller: Lqr(q: [[1, 0], [0, 1]], r: [[1]]),
//!         encryption: (n: 7, log2_t: 40, log2_q: 40, sigma: 4, log2_base: 1, kappa: 6, keys: Translate),
//!         quantizer: (gamma0: Auto, noise: WorstCase),
//!         simulation: (x0: [1, 0], steps: 200, seed: 1),
//!         runs: [(name: "Certified", gamma1: Window(0.5))],
//!     )"#,
//! )?;
//! let study = project.evaluate()?;
//! assert_eq!(study.reliable(), Some(true));
//! assert_eq!(study.security_bits(), None, "n = 7 is a teaching size");
//!
//! let run = study.simulate("Certified")?;
//! assert_eq!(run.overflows(), 0);
//! assert!(run.state(199).is_some_and(|state| state[0].abs() < 1e-6));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(feature = "internals"), warn(missing_docs))]
// `json!` expands once for each token of the design's summary.
#![recursion_limit = "256"]

// docs/architecture.md gives the order of these layers.
mod api;
mod cli;
mod control;
mod deploy;
mod design;
mod export;
mod figure;
mod import;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod lwe;
mod notation;
mod party;
mod project;
mod sim;
#[cfg(test)]
mod testing;
#[cfg(feature = "gui")]
mod ui;

pub use api::{ConnectError, EncryptedController, Run, RunError, Step};
pub use cli::main;
pub use party::OnMiss;
pub use project::{FileError, Problem, Project, Study};
