//! Opaque PNG files that state their resolution, so that a document places them at their true size.

use crate::figure::Rgb;
use png::{ColorType, DeflateCompression, Encoder, Filter, PixelDimensions, Unit};

const METRES_PER_INCH: f64 = 0.0254;

/// `pixels` are by row, from the top. There is at least one row, and every row is whole.
pub fn encode(width: usize, pixels: &[Rgb], dpi: Option<u32>) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, width as u32, (pixels.len() / width) as u32);
    encoder.set_color(ColorType::Rgb);
    // Most rows of a plot repeat the row above, so a light compression does nearly all that a slow one would.
    encoder.set_deflate_compression(DeflateCompression::Level(3));
    encoder.set_filter(Filter::Up);
    let per_metre = dpi.map(|dpi| (f64::from(dpi) / METRES_PER_INCH).round() as u32);
    encoder.set_pixel_dims(per_metre.map(|dots| PixelDimensions { xppu: dots, yppu: dots, unit: Unit::Meter }));
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(pixels.as_flattened()));
    written.expect("whole rows can be written to memory");
    file
}
