use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::binary::{Mat, archive, npy};
use super::*;

const FRAGMENTS: &[&str] = &[
    "A",
    "B",
    "x.T",
    " = ",
    "+=",
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    ",",
    ";",
    ":",
    " ",
    "\t",
    "\n",
    "\n\n",
    "'",
    "\"",
    "0",
    "1",
    "-2.5",
    "1e9",
    "*",
    "/",
    "\\",
    "^",
    "...",
    "×",
    "é",
    "%",
    "#",
    "end",
    "if ",
    "for ",
    "def ",
    "eye(2)",
    "zeros(0,3)",
    "np.array",
    "diag",
    "ss",
    "tf('s')",
    "lqr(A,",
    "2i",
    "function ",
    "return ",
    "import ",
    "[]",
    "[1 2;3 4]",
    ">> ",
    "julia> ",
    "Column 1",
    "\\begin{bmatrix}",
    "\\end{bmatrix}",
    "&",
    "\\\\",
    "\\frac",
    "# name: A\n# type: matrix\n",
];

fn matrices() -> impl Strategy<Value = Vec<Vec<f64>>> {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, ZERO};
    let rows = |width| prop::collection::vec(prop::collection::vec(POSITIVE | NEGATIVE | NORMAL | ZERO, width), 1..5);
    (1..5_usize).prop_flat_map(rows)
}

proptest! {
    #![proptest_config(crate::testing::seeded(256))]

    #[test]
    fn every_text_form_keeps_every_bit(rows in matrices()) {
        let forms = [
            ("A = [", " ", "; ", "];"),
            ("np.array([[", ", ", "], [", "]])"),
            ("[[", " ", "]\n [", "]]"),
            ("{\"A\": [[", ",", "],[", "]]}"),
            ("A =\n\n", "   ", "\n", "\n"),
            ("", "\t", "\r\n", ""),
            ("", ",", "\n", ""),
            ("\\begin{bmatrix}", " & ", " \\\\ ", "\\end{bmatrix}"),
        ];
        for (opening, between_entries, between_rows, closing) in forms {
            let entries = |row: &[f64]| row.iter().map(|entry| format!("{entry:.16e}")).collect::<Vec<_>>();
            let row = |row: &Vec<f64>| entries(row).join(between_entries);
            let text = format!("{opening}{}{closing}", rows.iter().map(row).collect::<Vec<_>>().join(between_rows));
            prop_assert_eq!(read_text(&text).map(|found| found.matrices[0].rows.clone()), Ok(rows.clone()), "{}", text);
        }
    }

    #[test]
    fn any_text_is_read_soundly_or_refused(fragments in prop::collection::vec(select(FRAGMENTS), 0..24)) {
        let text = fragments.concat();
        prop_assert!(read_text(&text).ok().is_none_or(|found| found.is_sound()));
        prop_assert!(evaluate_scalar(&text).ok().is_none_or(f64::is_finite));
    }

    #[test]
    fn a_corrupted_file_is_read_soundly_or_refused(changes in prop::collection::vec(any::<(Index, u8)>(), 1..4)) {
        let array = npy("<i2", "False", "(2, 1)", &[1, 0, 2, 0]);
        for mut file in [Mat { big_endian: false }.sample(), Mat::objects(), archive(&[("A.npy", array.clone())]), array] {
            for (place, byte) in &changes {
                *place.get_mut(&mut file) = *byte;
            }
            prop_assert!(read_bytes(&file, None).ok().is_none_or(|found| found.is_sound()));
        }
    }
}

#[test]
fn costly_text_is_stopped() {
    refuses(vec![b' '; (64 << 20) + 1], "larger than 64 MiB");
    refuses(format!("A = {}", "[".repeat(10_000)), "nested");
    refuses(format!("import math\nA = {}2", "2**".repeat(10_000)), "nested too deeply");
    refuses(format!("A = 1;\n{}", "if x\n".repeat(100)), "nested");
    refuses("A = zeros(1e6, 1e6);", "over the limit");
    refuses("A = 1:1e300;", "over the limit");
    refuses("A = eye(700); A = A*A;", "more computing");
    refuses(format!("import math\nA = [1]\n{}", "A = [A]\n".repeat(1000)), "A was skipped");
    refuses("", "no usable matrix");
}
