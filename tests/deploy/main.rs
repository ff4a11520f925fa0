//! `deploy`, `serve` and `plant`, as a user runs them.

mod fail_safe;
mod kits;
mod rig;
