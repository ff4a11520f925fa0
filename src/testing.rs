//! What the unit tests of several layers share.

use crate::control::{Matrix, Plant, from_rows};
use proptest::test_runner::{Config, RngSeed};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha20Rng;

pub fn rng(seed: u64) -> ChaCha20Rng {
    ChaCha20Rng::seed_from_u64(seed)
}

/// Property tests draw the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn random_matrix(generator: &mut ChaCha20Rng, rows: usize, columns: usize) -> Matrix {
    Matrix::from_fn(rows, columns, |_, _| generator.random_range(-1.0..1.0))
}

pub fn paper_plant() -> Plant {
    let a = from_rows(&[[0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [-3.0, -2.0, -1.0]]);
    Plant::zero_order_hold(&a, &from_rows(&[[1.0], [1.0], [0.0]]), 0.01).unwrap()
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not within {tolerance} of {expected}");
}

#[track_caller]
pub fn assert_matrix_close<Row: AsRef<[f64]>>(actual: &Matrix, expected: &[Row], tolerance: f64) {
    let expected = from_rows(expected);
    assert!(
        (actual - &expected).iter().all(|gap| gap.abs() <= tolerance),
        "{actual} is not within {tolerance} of {expected}"
    );
}
