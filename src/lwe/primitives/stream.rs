//! Every random draw comes from a ChaCha stream addressed by (seed, purpose, index), so any step can be
//! recomputed alone and no result depends on the order of work.

use crate::lwe::Stream;

/// What a stream is for. The numbers decide every run's results, so they never change.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub enum Purpose {
    Key = 1,
    ShiftSeed = 2,
    GainMask = 3,
    GainNoise = 4,
    StateEncryption = 5,
    ProcessNoise = 6,
    SensorNoise = 7,
    StressTrial = 8,
    Loss = 9,
}

pub fn stream(seed: u64, purpose: Purpose, index: u64) -> Stream {
    Stream::new(stream_key(seed, purpose), index)
}

pub(super) fn stream_key(seed: u64, purpose: Purpose) -> [u8; 32] {
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    key[8] = purpose as u8;
    key
}
