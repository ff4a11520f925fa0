//! JSON documents.
#![no_main]

use cipherloop::internals::fuzzed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(b"{") || bytes.starts_with(b"[") {
        fuzzed::import(bytes, "plant.json");
    }
});
