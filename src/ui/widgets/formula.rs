//! Typeset formulas.

use super::theme::Tokens;
use crate::figure::typeset;
use crate::ui::state::memo;
use egui::{ColorImage, TextureOptions, Ui};
use resvg::{tiny_skia, usvg};

/// The size and the premultiplied pixels of an SVG that needs no fonts.
pub fn rasterise(svg: &str, scale: f32) -> Option<([usize; 2], Vec<u8>)> {
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default()).ok()?;
    let size = tree
        .size()
        .to_int_size()
        .scale_by(scale)
        .filter(|size| size.width().max(size.height()) <= 2048 * scale.ceil() as u32)?;
    let mut pixels = tiny_skia::Pixmap::new(size.width(), size.height())?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());
    Some(([size.width() as usize, size.height() as usize], pixels.take()))
}

/// A formula in the text's colour, shrunk if it is wider than the room. `slot` names its place, so that the last
/// formula there stays up until the next is ready.
pub fn formula(ui: &mut Ui, slot: impl egui::AsIdSalt, latex: &str, size: f32) {
    let ctx = ui.ctx().clone();
    let source = latex.to_owned();
    let scale = ui.pixels_per_point();
    let drawn = memo(ui.ctx(), ("formula", slot), (source.clone(), scale), move |_| {
        // The SVG is measured in points, which are 4/3 of a pixel.
        let drawn = typeset(&source, f64::from(size) * 0.75).ok().and_then(|svg| rasterise(&svg, scale));
        Some(drawn.filter(|(size, _)| size[0] <= ctx.input(|input| input.max_texture_side)).map(|(size, rgba)| {
            let coverage = rgba.chunks_exact(4).map(|pixel| egui::Color32::from_white_alpha(pixel[3])).collect();
            ctx.load_texture("formula", ColorImage::new(size, coverage), TextureOptions::LINEAR)
        }))
    });
    match drawn.value.as_deref() {
        Some(Some(texture)) => {
            let natural = texture.size_vec2() / scale;
            let shown = natural * (ui.available_width() / natural.x).clamp(0.1, 1.0);
            ui.add(egui::Image::new((texture.id(), shown)).tint(Tokens::of(ui).text).alt_text(latex));
        }
        Some(None) => super::readouts::hint(ui, "This formula is too long to show."),
        None => ui.add_space(1.5 * size),
    }
}
