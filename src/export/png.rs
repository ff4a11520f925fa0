//! Opaque PNG files that state their resolution, so that a document places them at their true size.

use crate::figure::Rgb;
use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};
use std::io::Write;

const METRES_PER_INCH: f64 = 0.0254;
/// Each row is stored as its difference from the row above.
const FILTER_UP: u8 = 2;

/// `pixels` are by row, from the top.
pub fn encode(width: usize, pixels: &[Rgb], dpi: Option<u32>) -> Vec<u8> {
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    let [columns, rows] = [width, pixels.len() / width.max(1)].map(|length| (length as u32).to_be_bytes());
    chunk(&mut file, b"IHDR", &[&columns[..], &rows, &[8, 2, 0, 0, 0]].concat());
    if let Some(dpi) = dpi {
        let per_metre = ((f64::from(dpi) / METRES_PER_INCH).round() as u32).to_be_bytes();
        chunk(&mut file, b"pHYs", &[&per_metre[..], &per_metre, &[1]].concat());
    }
    let (mut packer, black) = (ZlibEncoder::new(Vec::new(), Compression::new(3)), vec![0; 3 * width]);
    let (mut above, mut filtered) = (&black[..], Vec::new());
    for row in pixels.chunks_exact(width.max(1)).map(<[Rgb]>::as_flattened) {
        filtered.clear();
        filtered.push(FILTER_UP);
        filtered.extend(row.iter().zip(above).map(|(byte, above)| byte.wrapping_sub(*above)));
        // Writing to memory cannot fail.
        let _ = packer.write_all(&filtered);
        above = row;
    }
    chunk(&mut file, b"IDAT", &packer.finish().unwrap_or_default());
    chunk(&mut file, b"IEND", &[]);
    file
}

fn chunk(file: &mut Vec<u8>, kind: &[u8; 4], data: &[u8]) {
    let mut check = Crc::new();
    file.extend((data.len() as u32).to_be_bytes());
    for part in [kind, data] {
        check.update(part);
        file.extend(part);
    }
    file.extend(check.sum().to_be_bytes());
}
