//! Each form is tested through the public functions, against values worked out by hand.

mod binary;
mod designs;
mod documents;
mod exported;
mod objects;
mod printed;
mod robustness;
mod scripts;
mod tables;
mod witness;

use super::{Found, evaluate_scalar, read_bytes, read_text};
use crate::project::Time;

/// The matrices on one line, as `A=[1 2;3 4] B=[5]`. Every double is written so that it reads back exactly.
fn summary(found: &Found) -> String {
    let row = |row: &Vec<f64>| row.iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
    let rows = |rows: &[Vec<f64>]| rows.iter().map(row).collect::<Vec<_>>().join(";");
    let matrices = found.matrices.iter().map(|matrix| format!("{}=[{}]", matrix.name, rows(&matrix.rows)));
    matrices.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn reads(text: &str, expected: &str) -> Found {
    let found = read_text(text).unwrap_or_else(|error| panic!("{text:?} was refused: {error}"));
    assert_eq!(summary(&found), expected, "from {text:?}");
    found
}

#[track_caller]
fn refuses(input: impl AsRef<[u8]>, reason: &str) {
    let message = read_bytes(input.as_ref(), None).expect_err(reason).to_string();
    assert!(message.contains(reason), "{message:?} does not say {reason:?}");
}

#[track_caller]
fn warns(found: &Found, about: &str) {
    assert!(found.warnings.iter().any(|warning| warning.contains(about)), "{:?} lacks {about:?}", found.warnings);
}

#[test]
fn a_cell_takes_arithmetic_and_keeps_every_digit() {
    let cases = [
        ("−9.81/0.3", -9.81 / 0.3),
        ("2*pi", std::f64::consts::TAU),
        (" 1e-3 ", 0.001),
        ("2^40", 1_099_511_627_776.0),
        ("sqrt(2)", std::f64::consts::SQRT_2),
        ("-2^2", -4.0),
        ("2^-1 - -1", 1.5),
        ("0.12345678901234568", 0.123_456_789_012_345_68),
    ];
    for (cell, expected) in cases {
        assert_eq!(evaluate_scalar(cell), Ok(expected), "{cell}");
    }
}

#[test]
fn a_cell_says_what_is_wrong_with_it() {
    let cases = [
        ("", "needed"),
        ("1,5", "comma"),
        ("1/0", "finite"),
        ("nan", "finite"),
        ("sqrt(-1)", "complex"),
        ("5%", "`%`"),
        ("1; 2", "`;`"),
        ("2 3", "`3`"),
        ("(1", "never closed"),
        ("mass", "`mass` is not defined"),
        ("eye(2)", "single number"),
    ];
    for (cell, reason) in cases {
        assert!(evaluate_scalar(cell).is_err_and(|message| message.contains(reason)), "{cell}");
    }
}
