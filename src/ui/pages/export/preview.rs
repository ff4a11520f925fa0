//! What an export will look like.

use crate::export::{Format, KIT_FILES, PageSize, Raster, Report, Style, bundle_names, parameter_set, write_runs_csv};
use crate::import::EXPORTERS;
use crate::ui::widgets::page_keys;
use crate::ui::widgets::theme::Tokens;
use crate::ui::words::{Material, Output};
use egui::{ColorImage, Context, Rect, TextureFilter, TextureHandle, TextureOptions, Ui};

/// A preview shows this much of a text.
const MOST_BYTES: usize = 20_000;
const REPORT_DPI: u32 = 110;

pub enum Preview {
    Picture {
        texture: TextureHandle,
        /// How many pages it is one of.
        pages: usize,
    },
    Text(String),
}

impl Preview {
    /// This is work for a worker. `page` is the page of a report.
    pub fn of(ctx: &Context, output: &Output, style: Style, page: usize) -> Result<Self, String> {
        Ok(match output {
            Output::Drawing(drawing, Format::Csv) => Self::text(&drawing.file(Format::Csv, style)?),
            Output::Drawing(drawing, _) => {
                let dpi = if style.size == PageSize::OneColumn { 220 } else { 140 };
                Self::picture(ctx, &drawing.raster(Style { dpi, ..style })?, 1)
            }
            Output::Parameters(study, language) => Self::text(parameter_set(study, *language).as_bytes()),
            Output::Exporters => Self::Text(EXPORTERS.map(|(name, _)| name).join("\n")),
            Output::Kit { .. } => Self::Text(KIT_FILES.map(|file| file.name).join("\n")),
            Output::Everything(material) => Self::Text(bundle_names(&material.sheets).join("\n")),
            Output::Report(Material { study, results, sheets }) => {
                let report = Report::new(study, results, sheets);
                Self::picture(ctx, &report.raster(page.min(report.pages() - 1), REPORT_DPI)?, report.pages())
            }
            Output::Runs(Material { study, results, .. }) => {
                // Writing stops, with an error that means nothing, when the preview's buffer is full.
                let mut start = std::io::Cursor::new([0; MOST_BYTES]);
                let _ = write_runs_csv(&study.project, results, false, &mut start);
                Self::text(&start.get_ref()[..start.position() as usize])
            }
        })
    }

    fn picture(ctx: &Context, raster: &Raster, pages: usize) -> Self {
        let image = ColorImage::from_rgba_unmultiplied([raster.width, raster.height], &raster.rgba);
        let options = TextureOptions::LINEAR.with_mipmap_mode(Some(TextureFilter::Linear));
        Self::Picture { texture: ctx.load_texture("preview", image, options), pages }
    }

    fn text(bytes: &[u8]) -> Self {
        Self::Text(String::from_utf8_lossy(&bytes[..bytes.len().min(MOST_BYTES)]).replace('\r', ""))
    }

    pub fn show(&self, ui: &mut Ui) {
        match self {
            Self::Text(text) => {
                egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
                    ui.add(egui::Label::new(egui::RichText::new(text).monospace()).extend());
                    page_keys(ui);
                });
            }
            Self::Picture { texture, .. } => {
                let room = ui.available_rect_before_wrap();
                let scale = (room.size() / texture.size_vec2()).min_elem().min(1.0);
                let rect = Rect::from_center_size(room.center(), texture.size_vec2() * scale);
                egui::Image::new(texture).paint_at(ui, rect);
                ui.painter().rect_stroke(rect, 0, Tokens::of(ui).outline(), egui::StrokeKind::Outside);
            }
        }
    }
}
