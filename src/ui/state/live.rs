//! The results that follow the project: its evaluation, and its runs.

use super::stopwatch::{Occasion, Stopwatch};
use super::task::{Latest, Same, Task, Work, same};
use crate::control::Limit;
use crate::design::Design;
use crate::project::{
    Accuracy, ControllerFacts, Evaluation, Field, PlantFacts, Problem, Project, RigMargins, Robustness, Study, Verdict,
    Warning,
};
use crate::sim::{MemoryBudget, Results, Simulation, TooLarge};
use egui::Context;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A run expected to take longer than this waits for a click.
const LONG_RUN_SECONDS: f64 = 10.0;

/// The last good value of a stage, with the project that it came from.
pub struct Known<T> {
    pub value: Arc<T>,
    pub project: Arc<Project>,
    /// Whether that is the project as it stands now.
    pub fresh: bool,
}

impl<T> Clone for Known<T> {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), project: self.project.clone(), fresh: self.fresh }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RunStatus {
    /// The project has a problem, or is still being evaluated.
    Blocked,
    Refused(TooLarge),
    /// Long, with this estimate in seconds; or cancelled.
    Waiting(f64),
    Running {
        fraction: f64,
        seconds_left: Option<f64>,
    },
    Done,
}

struct Progress {
    study: Arc<Study>,
    results: Arc<Results>,
    elapsed: Duration,
}

/// The newest evaluation that got as far as each stage.
#[derive(Default)]
struct Reached {
    plant: Option<Arc<Evaluation>>,
    controller: Option<Arc<Evaluation>>,
    design: Option<Arc<Evaluation>>,
    study: Option<Arc<Evaluation>>,
}

impl Reached {
    fn note(&mut self, evaluation: &Arc<Evaluation>) {
        if evaluation.plant.is_some() {
            self.plant = Some(evaluation.clone());
        }
        if evaluation.controller.is_some() {
            self.controller = Some(evaluation.clone());
        }
        if evaluation.design.is_some() {
            self.design = Some(evaluation.clone());
        }
        if evaluation.study.is_some() {
            self.study = Some(evaluation.clone());
        }
    }
}

/// What the certificate promises of each run of a study.
struct Accuracies {
    study: Arc<Study>,
    by_run: Vec<Option<Arc<Accuracy>>>,
}

#[derive(Default)]
pub struct Live {
    project: Option<Arc<Project>>,
    evaluating: Task<Same<Project>, Evaluation>,
    latest: Option<Arc<Evaluation>>,
    reached: Reached,
    running: Task<Same<Study>, Progress>,
    /// The study whose runs are wanted. It outlives edits that change no signal.
    wanted: Option<Arc<Study>>,
    progress: Option<Arc<Progress>>,
    /// `Some(true)` if the user has started the wanted runs, and `Some(false)` if they have cancelled them.
    go_ahead: Option<bool>,
    refusal: Option<TooLarge>,
    /// These take longer than the verdict, and so follow it.
    accuracies: Task<Same<Study>, Accuracies>,
    robustness: Task<Same<ControllerFacts>, Robustness>,
    rig_margins: Task<(Same<ControllerFacts>, Vec<Limit>), Option<RigMargins>>,
    rig_verdict: Task<(Same<Study>, RigMargins), Option<Verdict>>,
    pub stopwatch: Stopwatch,
}

impl Live {
    /// Starts whatever `project` makes necessary, and collects what has finished.
    pub fn follow(&mut self, ctx: &Context, project: &Arc<Project>, budget: MemoryBudget) {
        self.project = Some(project.clone());
        let next = project.clone();
        let before = self.latest.clone();
        self.latest =
            self.evaluating.want(ctx, same(project), move |_| Some(Evaluation::new(next, before.as_deref()))).value;
        if let Some(latest) = &self.latest {
            self.reached.note(latest);
        }

        // During a drag the evaluation is always a frame behind, so runs follow the newest one, fresh or not.
        let study = self.latest.as_ref().and_then(|latest| latest.study.clone());
        if !self.wanted.as_ref().zip(study.as_ref()).is_some_and(|(old, new)| old.project.simulates_like(&new.project))
        {
            self.wanted = study;
            self.go_ahead = None;
        }
        self.refusal = self.wanted.as_ref().and_then(|study| budget.allow(study.plan.memory()).err());
        match self.wanted.clone().filter(|study| self.refusal.is_none() && self.may_run(study)) {
            Some(study) => {
                self.running.want(ctx, same(&study), move |work| simulate(study, budget, work));
            }
            None => self.running.cancel(),
        }
        self.progress = self.running.latest().value;
        self.assess(ctx);
    }

    fn assess(&mut self, ctx: &Context) {
        if let Some(Known { value: study, .. }) = self.study() {
            self.accuracies.want(ctx, same(&study), move |work| {
                let runs = (0..study.project.runs.len()).take_while(|_| !work.is_cancelled());
                let accuracies = runs.map(|run| study.accuracy(run).map(Arc::new)).collect();
                (!work.is_cancelled()).then_some(Accuracies { study, by_run: accuracies })
            });
        }
        if let Some(Known { value: facts, project, .. }) = self.controller() {
            self.robustness.want(ctx, same(&facts), move |_| Some(Robustness::new(&project, &facts.feedback)));
        }
        self.assess_rig(ctx);
    }

    fn assess_rig(&mut self, ctx: &Context) {
        let Some(Known { value: facts, project, .. }) = self.controller() else { return };
        if !project.shows_rig_margins() {
            self.rig_margins = Task::default();
            self.rig_verdict = Task::default();
            return;
        }
        let key = (same(&facts), project.limits().to_vec());
        let margins =
            self.rig_margins.want(ctx, key, move |_| Some(RigMargins::new(&facts.feedback, project.limits())));
        let Some(margins) = margins.value.filter(|_| margins.fresh) else { return };
        match self.study().zip(*margins) {
            Some((Known { value: study, .. }, margins)) => {
                self.rig_verdict.want(ctx, (same(&study), margins), move |_| Some(study.rig_verdict(&margins)));
            }
            None => self.rig_verdict = Task::default(),
        }
    }

    pub fn rig_margins(&self) -> Latest<Option<RigMargins>> {
        self.rig_margins.latest()
    }

    /// What limits and held steps leave of the certificate, as last worked out.
    pub fn rig_verdict(&self) -> Option<Verdict> {
        self.rig_verdict.latest().value.and_then(|verdict| Option::clone(&verdict))
    }

    /// What the certificate promises of the run with this name. Check `fresh` before calling that good.
    pub fn accuracy(&self, run: &str) -> Option<Known<Accuracy>> {
        let latest = self.accuracies.latest();
        let Accuracies { study, by_run } = latest.value.as_deref()?;
        let accuracy = by_run.get(study.find_run(run).ok()?)?.clone()?;
        Some(Known { value: accuracy, project: study.project.clone(), fresh: self.is_current(&study.project) })
    }

    /// The margins and step figures of the newest controller, once they are worked out.
    pub fn robustness(&self) -> Option<Arc<Robustness>> {
        let latest = self.robustness.latest();
        latest.value.filter(|_| latest.fresh)
    }

    /// Times a step, if this is a moment to. `is_watched` says whether the figures are on show.
    pub fn time_step(&mut self, ctx: &Context, budget: MemoryBudget, is_watched: bool) {
        let is_quiet = !matches!(self.run_status(), RunStatus::Running { .. }) && ctx.dragged_id().is_none();
        if let Some(study) = self.study() {
            self.stopwatch.follow(ctx, &study.value, Occasion { is_quiet, is_watched, budget });
        }
    }

    fn may_run(&self, study: &Study) -> bool {
        self.go_ahead.unwrap_or(study.plan.seconds() <= LONG_RUN_SECONDS)
    }

    pub fn start_runs(&mut self) {
        self.go_ahead = Some(true);
    }

    pub fn cancel_runs(&mut self) {
        if matches!(self.run_status(), RunStatus::Running { .. }) {
            self.go_ahead = Some(false);
        }
    }

    fn is_current(&self, project: &Arc<Project>) -> bool {
        self.project.as_ref().is_some_and(|present| Arc::ptr_eq(present, project))
    }

    /// Whether the evaluation has caught up with the project.
    pub fn is_evaluated(&self) -> bool {
        self.latest.as_ref().is_some_and(|latest| self.is_current(&latest.project))
    }

    fn known<T>(
        &self,
        evaluation: Option<&Arc<Evaluation>>,
        part: impl Fn(&Evaluation) -> &Option<Arc<T>>,
    ) -> Option<Known<T>> {
        let evaluation = evaluation?;
        Some(Known {
            value: part(evaluation).clone()?,
            project: evaluation.project.clone(),
            fresh: self.is_current(&evaluation.project),
        })
    }

    pub fn plant(&self) -> Option<Known<PlantFacts>> {
        self.known(self.reached.plant.as_ref(), |evaluation| &evaluation.plant)
    }

    pub fn controller(&self) -> Option<Known<ControllerFacts>> {
        self.known(self.reached.controller.as_ref(), |evaluation| &evaluation.controller)
    }

    pub fn design(&self) -> Option<Known<Design>> {
        self.known(self.reached.design.as_ref(), |evaluation| &evaluation.design)
    }

    pub fn study(&self) -> Option<Known<Study>> {
        self.known(self.reached.study.as_ref(), |evaluation| &evaluation.study)
    }

    pub fn problems(&self) -> &[Problem] {
        self.latest.as_ref().map_or(&[], |latest| &latest.problems)
    }

    pub fn warnings(&self) -> &[Warning] {
        self.latest.as_ref().map_or(&[], |latest| &latest.warnings)
    }

    pub fn problem(&self, field: Field) -> Option<&str> {
        self.problems().iter().find(|problem| problem.field == field).map(|problem| problem.message.as_str())
    }

    fn own_progress(&self) -> Option<&Progress> {
        self.progress
            .as_deref()
            .filter(|progress| self.wanted.as_ref().is_some_and(|wanted| Arc::ptr_eq(wanted, &progress.study)))
    }

    /// The signals so far, and the study that names them.
    pub fn runs(&self) -> Option<(Known<Results>, Arc<Study>)> {
        let progress = self.progress.as_ref()?;
        let newest = self.study().filter(|_| self.own_progress().is_some());
        let (study, fresh) = newest.map_or((progress.study.clone(), false), |study| (study.value, study.fresh));
        Some((Known { value: progress.results.clone(), project: study.project.clone(), fresh }, study))
    }

    pub fn run_status(&self) -> RunStatus {
        let Some(study) = &self.wanted else { return RunStatus::Blocked };
        let done = self
            .own_progress()
            .map(|progress| (progress.results.steps_done as f64 / study.plan.steps as f64, progress.elapsed));
        match (self.refusal, done) {
            (_, Some((1.0, _))) => RunStatus::Done,
            (Some(refusal), _) => RunStatus::Refused(refusal),
            _ if !self.may_run(study) => RunStatus::Waiting(study.plan.seconds()),
            (_, None) => RunStatus::Running { fraction: 0.0, seconds_left: None },
            (_, Some((fraction, elapsed))) => {
                RunStatus::Running { fraction, seconds_left: Some(elapsed.as_secs_f64() * (1.0 / fraction - 1.0)) }
            }
        }
    }
}

fn simulate(study: Arc<Study>, budget: MemoryBudget, work: &Work<Progress>) -> Option<Progress> {
    let mut simulation = Simulation::new(&study.plan, budget).ok()?;
    let began = Instant::now();
    let progress = |simulation: &Simulation| Progress {
        study: study.clone(),
        results: Arc::new(simulation.results()),
        elapsed: began.elapsed(),
    };
    // Each showing redraws the plots from all steps so far, so long runs are shown less often.
    let interval = Duration::from_secs_f64(0.2 + study.plan.steps as f64 * 1e-6);
    let mut shown = began;
    while simulation.advance() {
        if work.is_cancelled() {
            return None;
        }
        if shown.elapsed() > interval {
            work.publish(progress(&simulation));
            shown = Instant::now();
        }
    }
    Some(progress(&simulation))
}
