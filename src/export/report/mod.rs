//! The report: a short paper on one design. Its numbers and verdicts are the design's own.

// Typesetting.
mod flow;
mod matrices;
mod tables;

// What every section draws on.
mod citations;
mod draft;
mod figures;

// What each certificate says.
mod lyapunov;
mod passages;
mod small_gain;

// The sections.
mod appendix;
mod certificate;
mod margins;
mod method;
mod security;
mod simulation;
mod summary;
mod system;

#[cfg(test)]
mod tests;

use super::pictures::canvas::Canvas;
#[cfg(any(feature = "gui", test))]
use super::pictures::render::Raster;
use super::pictures::render::{self, Scene};
use crate::design::Certificate;
use crate::figure::Sheet;
use crate::project::Study;
use crate::sim::Results;
use rayon::prelude::*;

/// The report, laid out on A4 pages.
#[derive(Clone, Debug)]
pub struct Report {
    title: String,
    pages: Vec<Canvas>,
}

impl Report {
    pub fn new(study: &Study, results: &Results, sheets: &[Sheet]) -> Self {
        let mut draft = draft::Draft::new(study, results, sheets);
        let passages: &dyn passages::Passages = match study.design.settings.certificate {
            Certificate::Lyapunov => &lyapunov::Lyapunov,
            Certificate::SmallGain => &small_gain::SmallGain,
        };
        summary::write(&mut draft);
        system::write(&mut draft);
        method::write(&mut draft, passages);
        certificate::write(&mut draft, passages);
        security::write(&mut draft);
        simulation::write(&mut draft);
        draft.citations.list(&mut draft.flow);
        appendix::write(&mut draft, passages);
        Self { title: study.project.name.clone(), pages: draft.flow.finish(&study.project.name) }
    }

    #[cfg(any(feature = "gui", test))]
    pub fn pages(&self) -> usize {
        self.pages.len()
    }

    pub fn pdf(&self) -> Result<Vec<u8>, String> {
        render::pdf(&self.title, &self.pages.par_iter().map(Scene::new).collect::<Result<Vec<_>, _>>()?)
    }

    /// A page, counted from 0.
    #[cfg(any(feature = "gui", test))]
    pub fn raster(&self, page: usize, dpi: u32) -> Result<Raster, String> {
        let missing = || format!("there is no page {}; the report has {}", page.saturating_add(1), self.pages());
        Scene::new(self.pages.get(page).ok_or_else(missing)?)?.raster(dpi)
    }
}
