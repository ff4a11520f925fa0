use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::*;

/// Writes MAT-files after the format's specification, in either byte order.
#[derive(Clone, Copy)]
pub struct Mat {
    pub big_endian: bool,
}

pub const LITTLE: Mat = Mat { big_endian: false };

impl Mat {
    fn ordered<const N: usize>(self, numbers: impl IntoIterator<Item = [u8; N]>) -> Vec<u8> {
        let reorder = |mut little_endian: [u8; N]| {
            if self.big_endian {
                little_endian.reverse();
            }
            little_endian
        };
        numbers.into_iter().flat_map(reorder).collect()
    }

    pub fn words(self, words: &[u32]) -> Vec<u8> {
        self.ordered(words.iter().map(|word| word.to_le_bytes()))
    }

    pub fn element(self, kind: u32, data: &[u8]) -> Vec<u8> {
        let length = data.len() as u32;
        let tag =
            if (1..=4).contains(&length) { self.words(&[length << 16 | kind]) } else { self.words(&[kind, length]) };
        let mut element = [&tag, data].concat();
        element.resize(element.len().next_multiple_of(8), 0);
        element
    }

    pub fn integers(self, values: &[u32]) -> Vec<u8> {
        self.element(5, &self.words(values))
    }

    pub fn doubles(self, values: &[f64]) -> Vec<u8> {
        self.element(9, &self.ordered(values.iter().map(|value| value.to_le_bytes())))
    }

    pub fn array(self, name: &str, flags: u32, shape: &[u32], contents: &[Vec<u8>]) -> Vec<u8> {
        let header =
            [self.element(6, &self.words(&[flags, 0])), self.integers(shape), self.element(1, name.as_bytes())];
        self.element(14, &[header.concat(), contents.concat()].concat())
    }

    /// A struct with one field.
    pub fn structure(self, name: &str, field: &str, value: Vec<u8>) -> Vec<u8> {
        let padded = format!("{field:\0<8}");
        self.array(name, 2, &[1, 1], &[self.integers(&[8]), self.element(1, padded.as_bytes()), value])
    }

    fn compressed(self, variable: &[u8]) -> Vec<u8> {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(variable).unwrap();
        let stream = encoder.finish().unwrap();
        [self.words(&[15, stream.len() as u32]), stream].concat()
    }

    pub fn file(self, variables: &[Vec<u8>]) -> Vec<u8> {
        let header = format!("{:124}", "MATLAB 5.0 MAT-file").into_bytes();
        [header, self.ordered([[0, 1], *b"IM"]), variables.concat()].concat()
    }

    pub fn sample(self) -> Vec<u8> {
        let narrow = self.element(3, &self.ordered([-300_i16, 2].map(i16::to_le_bytes)));
        self.file(&[
            self.compressed(&self.array("M", 6, &[2, 2], &[self.doubles(&[1.0, 3.0, 2.0, 4.5])])),
            self.structure("plant", "A", self.array("", 6, &[1, 2], &[narrow])),
            self.array("S", 5, &[2, 2], &[self.integers(&[1]), self.integers(&[0, 0, 1]), self.doubles(&[7.0])]),
            self.array("Z", 0x806, &[1, 1], &[self.doubles(&[1.0]), self.doubles(&[2.0])]),
            self.array("cube", 6, &[1, 1, 2], &[self.doubles(&[1.0, 2.0])]),
        ])
    }
}

pub fn npy(kind: &str, fortran_order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': {fortran_order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

pub fn archive(members: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in members {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn contents(bytes: &[u8]) -> String {
    summary(&read_bytes(bytes, Some("misleading.csv")).unwrap())
}

#[test]
fn mat5_is_read_in_both_byte_orders() {
    for big_endian in [false, true] {
        let found = read_bytes(&Mat { big_endian }.sample(), None).unwrap();
        assert_eq!(summary(&found), "M=[1 2;3 4.5] plant.A=[-300 2] S=[0 0;0 7]");
        warns(&found, "Z was skipped: it is complex");
        warns(&found, "cube was skipped: it has more than two dimensions");
    }
}

#[test]
fn mat4_is_read_in_both_byte_orders() {
    for (mat, code) in [(LITTLE, 0), (Mat { big_endian: true }, 1000)] {
        let entries = mat.ordered([1.0, 2.5].map(f64::to_le_bytes));
        assert_eq!(contents(&[mat.words(&[code, 2, 1, 0, 2]), b"B\0".into(), entries].concat()), "B=[1;2.5]");
    }
}

#[test]
fn damaged_mat_files_are_refused() {
    let sample = LITTLE.sample();
    refuses(&sample[..sample.len() - 9], "cut short");
    refuses(LITTLE.file(&[LITTLE.array("A", 6, &[2, 2], &[LITTLE.doubles(&[1.0])])]), "A was skipped: it is damaged");
    let mut checksum_off = LITTLE.file(&[LITTLE.compressed(&LITTLE.array("A", 6, &[1, 1], &[LITTLE.doubles(&[1.0])]))]);
    *checksum_off.last_mut().unwrap() ^= 1;
    refuses(checksum_off, "damaged");
}

#[test]
fn sizes_and_nesting_are_checked_before_they_cost_anything() {
    refuses(LITTLE.file(&[LITTLE.array("A", 5, &[2_000_000_000, 2_000_000_000], &[])]), "over the limit");
    refuses(npy("<f8", "False", "(99999999999, 99999999999)", &[]), "over the limit");
    let nested = (0..100).fold(LITTLE.element(14, &[]), |inner, _| LITTLE.structure("s", "A", inner));
    refuses(LITTLE.file(&[nested]), "nested too deeply");
    let empty_sparse =
        LITTLE.array("S", 5, &[1_000_000, 1], &[LITTLE.integers(&[]), LITTLE.integers(&[0, 0]), LITTLE.doubles(&[])]);
    refuses(LITTLE.file(&vec![empty_sparse; 5]), "more than 4000000 entries");
    let bomb = LITTLE.compressed(&LITTLE.array("log", 6, &[1, 1], &[vec![0; 17 << 20]]));
    refuses(LITTLE.file(&[bomb]), "log was skipped: it is larger than 16 MiB");
}

#[test]
fn formats_that_are_not_read_get_the_command_that_converts_them() {
    refuses(b"MATLAB 7.3 MAT-file, Platform", "'-v7'");
    refuses(b"Octave-1-L\0", "'-v7'");
    refuses(LITTLE.file(&[LITTLE.array("sys", 3, &[1, 1], &[])]), "cipherloop_save");
    refuses(archive(&[("xl/workbook.xml", Vec::new())]), "save the sheet as CSV");
}

#[test]
fn npy_honours_order_type_and_shape() {
    assert_eq!(contents(&npy("|i1", "False", "(2, 2)", &[1, 2, 3, 255])), "_=[1 2;3 -1]");
    assert_eq!(contents(&npy("|u1", "True", "(2, 2)", &[1, 2, 3, 255])), "_=[1 3;2 255]");
    assert_eq!(contents(&npy(">i2", "False", "(2,)", &[1, 0, 0, 1])), "_=[256 1]");
    assert_eq!(contents(&npy("<f4", "False", "()", &0.5_f32.to_le_bytes())), "_=[0.5]");
    refuses(npy("<c16", "False", "()", &[0; 16]), "complex");
    refuses(npy("<f8", "False", "(2,)", &[0; 8]), "cut short");
}

#[test]
fn npz_names_its_arrays_and_opens_no_pickle() {
    let members = [("A.npy", npy("|u1", "False", "(1, 1)", &[4])), ("sys.npy", npy("|O", "False", "()", b"pickle"))];
    let found = read_bytes(&archive(&members), None).unwrap();
    assert_eq!(summary(&found), "A=[4]");
    warns(&found, "sys was skipped");
}

#[test]
fn one_unreadable_variable_spoils_no_other() {
    let good = LITTLE.array("B", 6, &[1, 1], &[LITTLE.doubles(&[2.0])]);
    let mut checksum_off = LITTLE.compressed(&good);
    *checksum_off.last_mut().unwrap() ^= 1;
    // Octave's sparse logical matrix has a dense one's class. Here its row indices would fill it.
    let sparse = [LITTLE.integers(&[0, 1]), LITTLE.integers(&[0, 2]), LITTLE.doubles(&[1.0, 1.0])];
    for bad in [checksum_off, LITTLE.array("A", 6, &[2, 2], &[]), LITTLE.array("S", 0x209, &[2, 1], &sparse)] {
        assert_eq!(contents(&LITTLE.file(&[bad, good.clone()])), "B=[2]");
    }
    let members = [("A.npy", npy("<f8", "False", "(2,)", &[0; 8])), ("B.npy", npy("|u1", "False", "()", &[2]))];
    assert_eq!(contents(&archive(&members)), "B=[2]");
    for text in [
        "A = [1 2 3; 4 5];\nB = 2;",
        "A = [1 2 ... 9];\nB = 2;",
        "A =\n  1 + 2i  3 + 0i\n\nB = 2",
        r#"{"A": [[1, 2], [3]], "B": 2}"#,
        "# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n\n# name: B\n# type: scalar\n2",
    ] {
        warns(&reads(text, "B=[2]"), "A was skipped");
    }
}
