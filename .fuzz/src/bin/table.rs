//! CSV files and spreadsheet pastes, in any encoding.
#![no_main]

use cipherloop::internals::fuzzed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A bracket nearly always makes it a script, which has its own target.
    if !bytes.contains(&b'[') {
        fuzzed::import(bytes, ["plant.csv", "paste"][bytes.len() % 2]);
    }
});
