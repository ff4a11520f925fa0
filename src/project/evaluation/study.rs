//! A project without problems, evaluated: its design, and the loops that it asks for.

use crate::control::binary_scale;
use crate::design::{Design, Gamma1Rule, Settings};
use crate::project::{Controller, ControllerFacts, PlantFacts, Project, RunInput};
use crate::sim::{Channel, Cost, Plan, Scenario, Setup};
use std::sync::Arc;

/// An evaluated [`Project`]: the controller, the bounds and both verdicts.
#[derive(Clone, Debug)]
pub struct Study {
    pub(crate) project: Arc<Project>,
    pub(crate) plant: Arc<PlantFacts>,
    pub(crate) controller: Arc<ControllerFacts>,
    pub(crate) design: Arc<Design>,
    pub(crate) plan: Plan,
}

impl Project {
    /// The LQR's weights on the plant's own states and inputs. Only ratios of costs are shown, so their scale is dropped.
    fn cost(&self) -> Option<Cost> {
        let Controller::Lqr { q, r } = &self.controller else { return None };
        let scale = binary_scale(q).max(binary_scale(r));
        Some(Cost { q: q.view((0, 0), (self.states(), self.states())) / scale, r: &**r / scale })
    }
}

impl Study {
    pub(super) fn new(
        project: Arc<Project>,
        plant: Arc<PlantFacts>,
        controller: Arc<ControllerFacts>,
        design: Arc<Design>,
    ) -> Self {
        let cost = project.cost().map(Arc::new);
        let scenario = Arc::new(Scenario {
            references: project.simulation.reference.clone(),
            loads: project.simulation.load.clone(),
            network: project.simulation.network.clone(),
            seed: project.simulation.seed,
            sample_time: plant.sample_time,
        });
        let setup = |design: &Design, rule, channel| -> Result<Setup, &'static str> {
            let setup = Setup::new(design, rule, channel, &project.simulation.x0)?;
            let cost = cost.clone().unwrap_or(setup.cost);
            let limits = project.limits().to_vec();
            Ok(Setup { cost, limits, seed: project.simulation.seed, scenario: scenario.clone(), ..setup })
        };
        let encrypted = |run: &RunInput| {
            let own = run
                .gamma0
                .and_then(|gamma0| Design::new(&design.feedback, Settings { gamma0, ..design.settings }).ok());
            let channel = Channel::Encrypted(run.keys.unwrap_or(project.encryption.keys));
            let setup = setup(own.as_ref().unwrap_or(&design), run.gamma1, channel)?;
            Ok(Arc::new(Setup { seed: run.seed.unwrap_or(setup.seed), what_if: run.what_if, ..setup }))
        };
        // The quantized-only loop follows the first run's rule, so that the two differ by the encryption alone.
        let first_rule = project.runs.first().map_or(Gamma1Rule::MIDDLE, |run| run.gamma1);
        let plan = Plan {
            original: setup(&design, Gamma1Rule::Static(1.0), Channel::Exact).ok().map(Arc::new),
            quantized: setup(&design, first_rule, Channel::Quantized).ok().map(Arc::new),
            runs: project.runs.iter().map(encrypted).collect(),
            steps: project.simulation.steps,
        };
        Self { project, plant, controller, design, plan }
    }

    /// This study's loop with a tuned project's settings, without solving the controller again.
    pub(crate) fn retuned(&self, tuned: &Project) -> Option<Self> {
        let design = Design::new(&self.design.feedback, tuned.settings()).ok()?;
        Some(Self::new(Arc::new(tuned.clone()), self.plant.clone(), self.controller.clone(), Arc::new(design)))
    }

    /// The place of the run with this name, or an error that lists the names.
    pub(crate) fn find_run(&self, name: &str) -> Result<usize, String> {
        let names = || self.project.runs.iter().map(|run| format!("“{}”", run.name)).collect::<Vec<_>>().join(", ");
        let index = self.project.runs.iter().position(|run| run.name == name);
        index.ok_or_else(|| format!("there is no run named “{name}”; this project has {}", names()))
    }

    /// The plan with every run but one left out.
    pub(crate) fn plan_for(&self, only: usize) -> Plan {
        let runs = self
            .plan
            .runs
            .iter()
            .enumerate()
            .map(|(index, run)| if index == only { run.clone() } else { Err("not asked for") });
        Plan { runs: runs.collect(), quantized: None, ..self.plan.clone() }
    }

    /// The loop whose step is timed: the project's key mode, under a rule that every design can evaluate.
    pub(crate) fn timing_setup(&self) -> Result<Arc<Setup>, &'static str> {
        let channel = Channel::Encrypted(self.project.encryption.keys);
        let with = |rule| Setup::new(&self.design, rule, channel, &self.project.simulation.x0);
        with(Gamma1Rule::MIDDLE).or_else(|_| with(Gamma1Rule::Static(1.0))).map(Arc::new)
    }
}
