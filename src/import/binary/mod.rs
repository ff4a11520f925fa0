//! Binary files, told apart by their first bytes.

mod bytes;
mod mat4;
mod mat5;
mod numpy;

use bytes::{SAVE_CSV, unread};

use super::collector::Collector;
use super::found::ImportError;

const SAVE_V7: &str = "Load it in MATLAB or Octave. Then save it with cipherloop_save, which `cipherloop exporters DIR` \
    writes, or with save('plant.mat','A','B','Ts','-v7')";
const HDF5: &[u8] = b"\x89HDF\r\n\x1a\n";

type Reader = fn(&[u8], &mut Collector) -> Result<(), ImportError>;

/// The reader for a known binary format, which for some formats only says how to convert the file.
pub fn reader_for(bytes: &[u8]) -> Option<Reader> {
    Some(if bytes.starts_with(numpy::MAGIC) {
        numpy::read_npy
    } else if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
        numpy::read_npz
    } else if bytes.starts_with(b"MATLAB 7.3 MAT-file") || bytes.starts_with(HDF5) {
        |_, _| unread("HDF5 files, MAT v7.3 among them,", SAVE_V7)
    } else if mat5::recognises(bytes) {
        mat5::read
    } else if bytes.starts_with(b"Octave-1-") {
        |_, _| unread("Octave's own binary files", SAVE_V7)
    } else if bytes.starts_with(b"\x1f\x8b") {
        |_, _| unread("gzip files", "Unpack the file first")
    } else if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        |_, _| unread("Office documents", SAVE_CSV)
    } else if bytes.starts_with(b"%PDF-") {
        |_, _| unread("PDF files", "Copy the matrix in a viewer and paste it")
    } else if mat4::recognises(bytes) {
        mat4::read
    } else {
        return None;
    })
}
