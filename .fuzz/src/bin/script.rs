//! MATLAB, Python and Julia text, and what is typed into a cell.
#![no_main]

use cipherloop::internals::fuzzed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fuzzed::import(bytes, ["plant.m", "plant.py", "plant.jl", "paste"][bytes.len() % 4]);
    str::from_utf8(bytes).into_iter().for_each(fuzzed::typed);
});
