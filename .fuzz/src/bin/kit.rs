//! Both files of a deployment kit.
#![no_main]

use cipherloop::internals::fuzzed_deployment;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzzed_deployment::kit(bytes));
