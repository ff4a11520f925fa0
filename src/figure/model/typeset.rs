//! LaTeX to SVG. The ratex crates are young, so this is the one file that knows them.

use ratex_layout::{LayoutOptions, layout, to_display_list};
use ratex_svg::{SvgOptions, render_to_svg};

/// A formula as black outlines that need no font, with `size` user units to the em.
pub fn typeset(latex: &str, size: f64) -> Result<String, String> {
    let nodes = ratex_parser::parse(latex).map_err(|error| error.to_string())?;
    let drawing = to_display_list(&layout(&nodes, &LayoutOptions::default()));
    let options = SvgOptions {
        font_size: size,
        padding: size / 8.0,
        stroke_width: size / 25.0,
        embed_glyphs: true,
        ..Default::default()
    };
    Ok(render_to_svg(&drawing, &options))
}
