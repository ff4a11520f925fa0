//! LaTeX matrices, with the equations around them.
#![no_main]

use cipherloop::internals::fuzzed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.windows(7).any(|window| window == br"\begin{") {
        fuzzed::import(bytes, "plant.tex");
    }
});
