//! Octave's text format.
#![no_main]

use cipherloop::internals::fuzzed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.windows(8).any(|window| window == b"\n# type:") {
        fuzzed::import(bytes, "plant.mat");
    }
});
