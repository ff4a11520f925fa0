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

// docs/architecture.md gives the order of these layers. A file that serves the window alone is left out without it.
// The marked layers also have single functions that only the window calls; the default build checks those for use.
mod api;
mod cli;
#[cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
mod control;
#[cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
mod deploy;
#[cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
mod design;
#[cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
mod export;
#[cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
mod figure;
#[cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
mod import;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
#[cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
mod lwe;
#[cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
mod notation;
mod party;
#[cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
mod project;
#[cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
mod sim;
#[cfg(test)]
mod testing;
#[cfg(feature = "gui")]
mod ui;

pub use api::{Run, RunError};
pub use cli::main;
pub use project::{FileError, Problem, Project, Study};
