//! The Export page: choose, look, write.

use super::run_state::run_state;
use crate::export::{
    Drawing, Format, KIT_FILES, Language, PageSize, Raster, Report, Style, bundle_names, parameter_set, write_runs_csv,
};
use crate::figure::catalogue;
use crate::figure::runs::Showing;
use crate::ui::state::{RunStatus, Scene, memo, same};
use crate::ui::widgets::*;
use crate::ui::words::{Action, ExportKind, Material, Output, Preference};
use egui::{ColorImage, Context, TextureHandle, TextureOptions, Ui};

/// A preview shows this much of a text.
const PREVIEW_BYTES: usize = 20_000;

#[derive(Clone, Default, PartialEq)]
pub struct View {
    kind: ExportKind,
    sheet: usize,
    zoomed: bool,
    report_page: usize,
    /// Whether the button is to take the cursor once there is something to export.
    awaits_button: bool,
}

enum Preview {
    /// With the number of pages that it is one of.
    Picture(TextureHandle, usize),
    Text(String),
}

impl View {
    /// Chooses what to export, so that Enter is all that is left to press.
    pub fn prepare(&mut self, kind: ExportKind) {
        self.kind = kind;
        self.awaits_button = true;
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, simulation: &super::simulation::View) {
        let material = self.material(ui, scene, simulation);
        let study = scene.live.study().filter(|study| study.fresh).map(|study| study.value);
        let preferences = scene.preferences;
        let sheets = material.as_ref().map_or(&[][..], |material| &material.sheets[..]);
        let sheet = sheets.get(self.sheet).or(sheets.first());
        let output = match self.kind {
            ExportKind::Figure => {
                sheet.map(|sheet| Output::Drawing(Drawing::Sheet(sheet.clone()), preferences.figure_format))
            }
            ExportKind::Parameters => study.clone().map(|study| Output::Parameters(study, preferences.language)),
            ExportKind::Runs => material.clone().map(Output::Runs),
            ExportKind::Report => material.clone().map(Output::Report),
            ExportKind::Everything => material.clone().map(Output::Everything),
        };
        // The choices that `output` was made from, before this frame's clicks change them.
        let chosen = self.clone();
        let area = with_inputs(ui, 300.0, false, |ui| {
            self.choices(ui, scene, sheets, simulation.zoom.is_some());
            ui.add_space(6.0);
            let Some(output) = &output else {
                run_state(ui, scene);
                return;
            };
            ui.horizontal(|ui| {
                let button = primary(ui, "Export…");
                if std::mem::take(&mut self.awaits_button) {
                    button.request_focus();
                }
                if button.clicked() {
                    scene.act(Action::Export(output.clone()));
                }
                match output {
                    Output::Drawing(drawing, _) if ui.button("Copy as an image").clicked() => {
                        scene.act(Action::CopyImage(drawing.clone()))
                    }
                    Output::Parameters(study, language) if ui.button("Copy").clicked() => {
                        ui.copy_text(parameter_set(study, *language))
                    }
                    _ => {}
                }
            });
        });
        let ctx = ui.ctx().clone();
        let style = preferences.figure_style;
        let page = chosen.report_page;
        let ready = output.is_some();
        let before = chosen.clone();
        let key = (
            chosen,
            study.as_ref().map(same),
            material.as_ref().map(|m| same(&m.sheets)),
            style,
            preferences.figure_format,
            preferences.language,
        );
        let preview = memo(ui, ("export preview", before.kind as usize), key, move |_| {
            Some(preview(&ctx, &output?, style, page))
        });
        card(ui, area, "preview", |ui| {
            header(ui, "Preview", |ui| {
                if let Some(Ok(Preview::Picture(_, pages @ 2..))) = preview.value.as_deref() {
                    let options: Vec<_> =
                        (0..*pages).map(|page| (page, format!("Page {} of {pages}", page + 1))).collect();
                    self.report_page =
                        choice(ui, "Page of the report", 130.0, &page.min(pages - 1), &options).unwrap_or(page);
                }
            });
            if *self != before {
                ui.request_repaint();
            }
            dim(ui, preview.fresh);
            match preview.value.as_deref() {
                _ if !ready && !scene.live.problems().is_empty() => {
                    placeholder(ui, "Nothing can be exported until the input is mended.")
                }
                None => placeholder(ui, if ready { "Drawing…" } else { "This needs a finished simulation." }),
                Some(Err(cause)) => complaint(ui, Some(cause)),
                Some(Ok(Preview::Text(text))) => {
                    egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
                        ui.add(egui::Label::new(egui::RichText::new(text).monospace()).extend());
                        page_keys(ui);
                    });
                }
                Some(Ok(Preview::Picture(texture, _))) => {
                    let room = ui.available_rect_before_wrap();
                    let size = texture.size_vec2();
                    let rect =
                        egui::Rect::from_center_size(room.center(), size * (room.size() / size).min_elem().min(1.0));
                    egui::Image::new(texture).paint_at(ui, rect);
                    ui.painter().rect_stroke(
                        rect,
                        0,
                        crate::ui::widgets::theme::Tokens::of(ui).outline(),
                        egui::StrokeKind::Outside,
                    );
                }
            }
        });
    }

    /// The figures of the project as it stands. Nothing stale or unfinished is ever exported.
    fn material(&self, ui: &Ui, scene: &Scene, simulation: &super::simulation::View) -> Option<Material> {
        let (runs, study) =
            scene.live.runs().filter(|(runs, _)| runs.fresh && scene.live.run_status() == RunStatus::Done)?;
        let own = simulation.showing(&study.project);
        let showing = if self.kind == ExportKind::Figure {
            Showing { zoom: own.zoom.filter(|_| self.zoomed), ..own }
        } else {
            Showing::visible(&study.project)
        };
        let made = memo(ui, "export material", (same(&study), same(&runs.value), showing.clone()), move |_| {
            Some(Material { sheets: catalogue(&study, &runs.value, &showing).into(), study, results: runs.value })
        });
        made.value.as_deref().filter(|_| made.fresh).cloned()
    }

    fn choices(&mut self, ui: &mut Ui, scene: &mut Scene, sheets: &[crate::figure::Sheet], has_zoom: bool) {
        section(ui, "What to export", |_| {});
        for kind in ExportKind::ALL {
            let (name, about) = kind.words();
            ui.visuals_mut().indent_has_left_vline = false;
            ui.radio_value(&mut self.kind, kind, name);
            ui.indent(name, |ui| hint(ui, about));
        }
        let preferences = scene.preferences;
        if matches!(self.kind, ExportKind::Figure | ExportKind::Parameters | ExportKind::Everything) {
            section(ui, "How", |_| {});
        }
        if self.kind == ExportKind::Parameters {
            let language = choice_row(
                ui,
                "Language",
                &preferences.language,
                &Language::ALL.map(|language| (language, language.name())),
            );
            scene.prefer(language.map(Preference::Language));
        }
        if self.kind == ExportKind::Figure {
            let title = |sheet: &crate::figure::Sheet| {
                if sheet.panels.len() > 1 { format!("Paper: {}", sheet.title) } else { sheet.title.clone() }
            };
            let options: Vec<_> = sheets.iter().map(title).enumerate().collect();
            self.sheet = choice(ui, "Figure", ui.available_width(), &self.sheet, &options).unwrap_or(self.sheet);
            let format = choice_row(
                ui,
                "Format",
                &preferences.figure_format,
                &Format::ALL.map(|format| (format, format.name())),
            );
            scene.prefer(format.map(Preference::FigureFormat));
            ui.add_enabled(has_zoom, egui::Checkbox::new(&mut self.zoomed, "Only the zoomed steps"))
                .on_disabled_hover_text("Zoom in on the Simulation page first");
        }
        if matches!(self.kind, ExportKind::Figure | ExportKind::Everything) {
            let size =
                choice_row(ui, "Size", &preferences.figure_style.size, &PageSize::ALL.map(|size| (size, size.name())));
            scene.prefer(size.map(Preference::FigureSize));
        }
        if self.kind == ExportKind::Everything
            || (self.kind == ExportKind::Figure && preferences.figure_format == Format::Png)
        {
            let dpi = whole_row(ui, "PNG dots per inch", preferences.figure_style.dpi, Style::DPI_RANGE);
            scene.prefer(dpi.map(Preference::FigureDpi));
        }
    }
}

fn preview(ctx: &Context, output: &Output, style: Style, page: usize) -> Result<Preview, String> {
    let picture = |image: Raster, pages| {
        let image = ColorImage::from_rgba_unmultiplied([image.width, image.height], &image.rgba);
        Preview::Picture(
            ctx.load_texture(
                "preview",
                image,
                TextureOptions::LINEAR.with_mipmap_mode(Some(egui::TextureFilter::Linear)),
            ),
            pages,
        )
    };
    let text = |bytes: &[u8]| {
        Preview::Text(String::from_utf8_lossy(&bytes[..bytes.len().min(PREVIEW_BYTES)]).replace('\r', ""))
    };
    Ok(match output {
        Output::Drawing(drawing, Format::Csv) => text(&drawing.file(Format::Csv, style)?),
        Output::Drawing(drawing, _) => picture(
            drawing.raster(Style { dpi: if style.size == PageSize::OneColumn { 220 } else { 140 }, ..style })?,
            1,
        ),
        Output::Parameters(study, language) => text(parameter_set(study, *language).as_bytes()),
        Output::Kit(_) => Preview::Text(KIT_FILES.map(|file| file.name).join("\n")),
        Output::Everything(material) => Preview::Text(bundle_names(&material.sheets).join("\n")),
        Output::Report(Material { study, results, sheets }) => {
            let report = Report::new(study, results, sheets);
            picture(report.raster(page.min(report.pages() - 1), 110)?, report.pages())
        }
        Output::Runs(Material { study, results, .. }) => {
            // Writing stops, with an error that means nothing, when the preview's buffer is full.
            let mut start = std::io::Cursor::new([0; PREVIEW_BYTES]);
            let _ = write_runs_csv(&study.project, results, false, &mut start);
            text(&start.get_ref()[..start.position() as usize])
        }
    })
}
