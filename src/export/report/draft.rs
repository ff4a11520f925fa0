//! The report while it is written: what it is about, and the figures and works that it has named so far.

use super::citations::{Citations, Work};
use super::figures::{self, NumberedFigure};
use super::flow::Flow;
use crate::design::Design;
use crate::figure::runs::{RunPlot, RunsView, Showing};
use crate::figure::{Figure, Sheet};
use crate::project::{Accuracy, Project, RigMargins, Study};
use crate::sim::{Results, Track};

pub struct Draft<'a> {
    pub study: &'a Study,
    pub project: &'a Project,
    pub design: &'a Design,
    pub results: &'a Results,
    /// What the certificate promises of the main run.
    pub accuracy: Option<Accuracy>,
    pub rig_margins: Option<RigMargins>,
    pub flow: Flow,
    pub citations: Citations,
    sheets: &'a [Sheet],
    figure_count: usize,
    /// Named in the text, and not yet placed.
    waiting: Vec<NumberedFigure>,
}

/// The run that the report is mainly about: the one whose rule is exported.
#[derive(Clone, Copy)]
pub struct MainRun<'a> {
    pub index: usize,
    pub name: &'a str,
    pub track: &'a Track,
}

impl<'a> Draft<'a> {
    pub fn new(study: &'a Study, results: &'a Results, sheets: &'a [Sheet]) -> Self {
        Self {
            study,
            project: &study.project,
            design: &study.design,
            results,
            accuracy: study.main_accuracy(),
            rig_margins: study.project.shows_rig_margins().then(|| study.rig_margins()).flatten(),
            flow: Flow::default(),
            citations: Citations::default(),
            sheets,
            figure_count: 0,
            waiting: Vec::new(),
        }
    }

    pub fn cite(&mut self, work: Work) -> String {
        self.citations.cite(work)
    }

    pub fn main_run(&self) -> Option<MainRun<'a>> {
        let index = self.study.main_run()?;
        Some(MainRun {
            index,
            name: &self.project.runs[index].name,
            track: self.results.runs.get(index)?.as_ref().ok()?,
        })
    }

    /// Plots of these runs over the original loop, against seconds.
    pub fn plots(&self, runs: Vec<usize>, plots: impl IntoIterator<Item = RunPlot>) -> Vec<Figure> {
        let showing = Showing { runs, seconds: true, ..Showing::visible(self.project) };
        let view = RunsView { project: self.project, results: self.results, showing: &showing };
        plots.into_iter().map(|plot| view.figure(plot)).collect()
    }

    /// Numbers a figure, and gives its name for the text. It appears at the next [`Self::place_figures`].
    pub fn figure(&mut self, panels: Vec<Figure>, caption: impl Into<String>) -> String {
        self.figure_count += 1;
        self.waiting.push(NumberedFigure { number: self.figure_count, panels, caption: caption.into() });
        format!("Figure\u{a0}{}", self.figure_count)
    }

    /// The same for a figure of the catalogue, as " (Figure 3)". It is empty where this design has no such figure.
    pub fn see(&mut self, name: &str, caption: &str) -> String {
        match self.sheets.iter().find(|sheet| sheet.name == name) {
            Some(sheet) => format!(" ({})", self.figure(sheet.panels.clone(), caption)),
            None => String::new(),
        }
    }

    pub fn place_figures(&mut self) {
        for row in figures::rows(&std::mem::take(&mut self.waiting)) {
            self.flow.add(8.0, row);
        }
    }
}
