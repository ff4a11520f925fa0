//! Grids of coloured cells as textures, which cost far less to draw than a box for each cell.

use egui::{ColorImage, Context, Id, TextureId, TextureOptions};
use std::sync::Arc;

struct Cached<Cells> {
    cells: Cells,
    texture: egui::TextureHandle,
}

/// The texture kept under `id`. It is made again from `image` when `cells` change.
pub(super) fn cached_texture<Cells>(
    ctx: &Context,
    id: Id,
    cells: &Cells,
    image: impl FnOnce() -> ColorImage,
) -> TextureId
where
    Cells: Clone + PartialEq + Send + Sync + 'static,
{
    let cached = ctx.data(|data| data.get_temp::<Arc<Cached<Cells>>>(id));
    if let Some(cached) = cached.filter(|cached| cached.cells == *cells) {
        return cached.texture.id();
    }
    let texture = ctx.load_texture("cells", image(), TextureOptions::NEAREST);
    let texture_id = texture.id();
    ctx.data_mut(|data| data.insert_temp(id, Arc::new(Cached { cells: cells.clone(), texture })));
    texture_id
}
