//! The Export page: choose, look, write.

mod preview;

use super::run_state::run_state;
use crate::export::{Drawing, Format, Language, PageSize, Style, parameter_set};
use crate::figure::runs::Showing;
use crate::figure::{Sheet, catalogue};
use crate::project::Study;
use crate::ui::state::{Latest, RunStatus, Scene, memo, same};
use crate::ui::widgets::*;
use crate::ui::words::{Action, ExportKind, Material, Output, Preference};
use egui::Ui;
use preview::Preview;
use std::sync::Arc;

#[derive(Clone, Default, PartialEq)]
pub struct View {
    kind: ExportKind,
    sheet: usize,
    zoomed: bool,
    report_page: usize,
    /// Whether the button is to take the cursor once there is something to export.
    awaits_button: bool,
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
        let output = self.output(scene, study.as_ref(), material.as_ref());
        // The choices that `output` was made from, before this frame's clicks change them.
        let chosen = self.clone();
        let area = with_inputs(ui, 300.0, false, |ui| {
            let sheets = material.as_ref().map_or(&[][..], |material| &material.sheets[..]);
            self.choices(ui, scene, sheets, simulation.zoom.is_some());
            ui.add_space(6.0);
            match &output {
                Some(output) => self.buttons(ui, scene, output),
                None => run_state(ui, scene),
            }
        });

        let preferences = scene.preferences;
        let style = preferences.figure_style;
        let sources = (study.as_ref().map(same), material.as_ref().map(|material| same(&material.sheets)));
        let key = (chosen.clone(), sources, style, preferences.figure_format, preferences.language);
        let has_output = output.is_some();
        let ctx = ui.ctx().clone();
        let page = chosen.report_page;
        let preview = memo(ui, ("export preview", chosen.kind as usize), key, move |_| {
            Some(Preview::of(&ctx, &output?, style, page))
        });
        card(ui, area, "preview", |ui| self.preview_card(ui, scene, &preview, has_output));
        if *self != chosen {
            ui.request_repaint();
        }
    }

    fn output(&self, scene: &Scene, study: Option<&Arc<Study>>, material: Option<&Material>) -> Option<Output> {
        Some(match self.kind {
            ExportKind::Figure => {
                let sheets = &material?.sheets;
                let sheet = sheets.get(self.sheet).or(sheets.first())?;
                Output::Drawing(Drawing::Sheet(sheet.clone()), scene.preferences.figure_format)
            }
            ExportKind::Parameters => Output::Parameters(study?.clone(), scene.preferences.language),
            ExportKind::Runs => Output::Runs(material?.clone()),
            ExportKind::Report => Output::Report(material?.clone()),
            ExportKind::Everything => Output::Everything(material?.clone()),
        })
    }

    fn buttons(&mut self, ui: &mut Ui, scene: &mut Scene, output: &Output) {
        ui.horizontal(|ui| {
            let button = primary(ui, "Export…");
            if std::mem::take(&mut self.awaits_button) {
                button.request_focus();
            }
            if button.clicked() {
                scene.act(Action::Export(output.clone()));
            }
            if let Output::Drawing(drawing, _) = output
                && ui.button("Copy as an image").clicked()
            {
                scene.act(Action::CopyImage(drawing.clone()));
            }
            if let Output::Parameters(study, language) = output
                && ui.button("Copy").clicked()
            {
                ui.copy_text(parameter_set(study, *language));
            }
        });
    }

    fn preview_card(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        preview: &Latest<Result<Preview, String>>,
        has_output: bool,
    ) {
        header(ui, "Preview", |ui| {
            if let Some(Ok(Preview::Picture { pages: pages @ 2.., .. })) = preview.value.as_deref() {
                let options: Vec<_> = (0..*pages).map(|page| (page, format!("Page {} of {pages}", page + 1))).collect();
                let shown = self.report_page.min(pages - 1);
                self.report_page =
                    choice(ui, "Page of the report", 130.0, &shown, &options).unwrap_or(self.report_page);
            }
        });
        dim(ui, preview.fresh);
        if !has_output && !scene.live.problems().is_empty() {
            placeholder(ui, "Nothing can be exported until the error is fixed.");
            return;
        }
        match preview.value.as_deref() {
            None if has_output || scene.live.run_status() == RunStatus::Done => placeholder(ui, "Drawing…"),
            None => placeholder(ui, "This needs a finished simulation."),
            Some(Err(cause)) => complaint(ui, Some(cause)),
            Some(Ok(preview)) => preview.show(ui),
        }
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

    fn choices(&mut self, ui: &mut Ui, scene: &mut Scene, sheets: &[Sheet], has_zoom: bool) {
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
            let title = |sheet: &Sheet| {
                if sheet.name.starts_with("paper-") { format!("Paper: {}", sheet.title) } else { sheet.title.clone() }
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
