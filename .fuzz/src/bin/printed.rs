//! Matrices and models as a console prints them.
#![no_main]

use cipherloop::internals::fuzzed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzzed::import(&[b">> A\n", bytes].concat(), "paste"));
