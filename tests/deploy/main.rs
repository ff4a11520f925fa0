//! `deploy`, `serve` and `plant`, as a user runs them.

mod doubles;
mod fail_safe;
#[cfg(unix)]
mod in_c;
mod kits;
mod rig;
