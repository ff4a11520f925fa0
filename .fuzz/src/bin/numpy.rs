//! NumPy's arrays and archives.
#![no_main]

use cipherloop::internals::fuzzed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(b"\x93NUMPY") || bytes.starts_with(b"PK") {
        fuzzed::import(bytes, "plant.npz");
    }
});
