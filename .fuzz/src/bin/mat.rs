//! MAT-files of versions 4 to 7, and the objects in them. The seed with objects is not compressed, so that changes reach them.
#![no_main]

use cipherloop::internals::fuzzed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Version 4 starts with a small integer, and the later ones with a text.
    if bytes.starts_with(b"MATLAB") || bytes.get(..4).is_some_and(|code| code.contains(&0)) {
        fuzzed::import(bytes, "plant.mat");
    }
});
