//! The report: one PDF that states a design, its certificate, its security and its simulation.

mod flow;
mod sections;

use super::canvas::Canvas;
use super::render::{self, Raster, Scene};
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
        let mut flow = flow::Flow::new();
        sections::write(&mut flow, study, results, sheets);
        Self { title: study.project.name.clone(), pages: flow.finish(&study.project.name) }
    }

    pub fn pages(&self) -> usize {
        self.pages.len()
    }

    pub fn pdf(&self) -> Result<Vec<u8>, String> {
        render::pdf(&self.title, &self.pages.par_iter().map(Scene::new).collect::<Result<Vec<_>, _>>()?)
    }

    /// A page, counted from 0.
    pub fn raster(&self, page: usize, dpi: u32) -> Result<Raster, String> {
        let missing = || format!("there is no page {}; the report has {}", page.saturating_add(1), self.pages());
        Scene::new(self.pages.get(page).ok_or_else(missing)?)?.raster(dpi)
    }
}
