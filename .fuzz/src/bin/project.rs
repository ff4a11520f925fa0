//! The project file, and a parameter set applied to a project.
#![no_main]

use cipherloop::internals::fuzzed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzzed::project(bytes));
