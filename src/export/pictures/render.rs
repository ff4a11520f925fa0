//! A canvas as pixels or as PDF. Both start from the same SVG, so they cannot differ.

use super::canvas::{Canvas, TextAs};
use super::{font, png};
use crate::notation::STUDIO;
use krilla::Document;
use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::Tree;

const POINTS_PER_INCH: f64 = 72.0;
const MOST_PIXELS: f64 = 1e8;

/// An opaque picture, by row from the top.
#[derive(Clone, Debug, PartialEq)]
pub struct Raster {
    pub width: usize,
    pub height: usize,
    pub rgba: Vec<u8>,
}

impl Raster {
    pub fn png(&self, dpi: u32) -> Vec<u8> {
        let pixels: Vec<_> = self.rgba.as_chunks().0.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
        png::encode(self.width, &pixels, Some(dpi))
    }
}

/// A canvas with its text shaped, ready for either renderer.
pub struct Scene(Tree);

impl Scene {
    pub fn new(canvas: &Canvas) -> Result<Self, String> {
        font::parse(&canvas.svg("", TextAs::Characters)).map(Self)
    }

    pub fn raster(&self, dpi: u32) -> Result<Raster, String> {
        let size = self.0.size();
        let scale = f64::from(dpi) / POINTS_PER_INCH;
        let [width, height] = [size.width(), size.height()].map(|length| (f64::from(length) * scale).round());
        let bad_size = || format!("at {dpi} dpi the picture would have {width} × {height} pixels");
        if width * height > MOST_PIXELS {
            return Err(bad_size());
        }
        let mut pixmap = Pixmap::new(width as u32, height as u32).ok_or_else(bad_size)?;
        pixmap.fill(Color::WHITE);
        resvg::render(&self.0, Transform::from_scale(scale as f32, scale as f32), &mut pixmap.as_mut());
        Ok(Raster { width: width as usize, height: height as usize, rgba: pixmap.take() })
    }
}

/// One page for each scene, with the fonts embedded.
pub fn pdf(title: &str, pages: &[Scene]) -> Result<Vec<u8>, String> {
    let mut document = Document::new();
    document.set_metadata(Metadata::new().title(font::printable(title)).creator(STUDIO.to_owned()));
    for Scene(tree) in pages {
        let size = Size::from_wh(tree.size().width(), tree.size().height()).ok_or("a page has no size")?;
        let mut page = document.start_page_with(PageSettings::new(size));
        let mut surface = page.surface();
        let drawn = surface.draw_svg(tree, size, SvgSettings::default());
        surface.finish();
        page.finish();
        drawn.ok_or("a page cannot be drawn")?;
    }
    document.finish().map_err(|error| format!("the PDF cannot be made: {error:?}"))
}
