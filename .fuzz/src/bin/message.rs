//! What a real loop reads while it runs: a greeting, a request, a reply, and a line of readings.
#![no_main]

use cipherloop::internals::fuzzed_deployment;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzzed_deployment::message(bytes));
