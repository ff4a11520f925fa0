//! The runs on real ciphertexts.

use super::draft::Draft;
use super::flow::{CELL, SMALL};
use crate::design::Gamma1Rule;
use crate::export::pictures::canvas::Lettering;
use crate::export::pictures::font::Font;
use crate::figure::Ink;
use crate::figure::runs::{RunPlot, Showing};
use crate::notation::{count, number, percent};
use crate::project::{Comparison, RunInput};
use crate::sim::{Outage, Term};

/// The most signals and inputs that are drawn. The folder of figures has them all.
const MOST_WATCHED: usize = 4;
const MOST_PANELS: usize = 6;

pub fn write(draft: &mut Draft) {
    draft.flow.section("Simulation");
    let mut text = format!(
        "Each run encrypts, multiplies and decrypts real ciphertexts for {}. {}",
        count(draft.project.simulation.steps, "step"),
        scenario(draft)
    );
    let table = draft.flow.next_table();
    text += &format!(" Table\u{a0}{table} lists the runs, and Table\u{a0}{} compares them.", table + 1);
    let project = draft.project;
    let is_all_on_first_page =
        project.runs.len() == 1 && project.has_outputs() && project.outputs() + project.inputs() == 2;
    if draft.results.runs.iter().any(Result::is_ok) && !is_all_on_first_page {
        text += &format!(" {} shows their signals.", signals(draft));
    }
    if let Some(run) = draft.main_run() {
        let panels = draft.plots(vec![run.index], [RunPlot::InputErrorSize, RunPlot::Distance]);
        let caption = "The cipher's error under the bound that the certificate assumes, and the distance that results.";
        text += &format!(" {} compares the errors of “{}” with their bound.", draft.figure(panels, caption), run.name);
    }
    draft.flow.paragraph(&text);
    runs(draft);
    comparison(draft);
    draft.place_figures();
}

fn signals(draft: &mut Draft) -> String {
    let project = draft.project;
    let mut plots = RunPlot::watched(project);
    let all = plots.len() + project.inputs();
    plots.truncate(MOST_WATCHED);
    plots.extend((0..project.inputs()).map(RunPlot::Input));
    plots.truncate(MOST_PANELS);
    let mut caption = "The encrypted runs, with the original loop for comparison.".to_owned();
    if plots.len() < all {
        caption += &format!(" These are {} of the {all} signals; the export has a figure of each.", plots.len());
    }
    // The rules differ most in these two. An odd number of panels would leave a hole.
    if project.runs.len() > 1 && plots.len() + 2 <= MOST_PANELS {
        plots.extend([RunPlot::Gamma1, RunPlot::Distance]);
    }
    if plots.len() % 2 == 1 {
        plots.push(RunPlot::RangeUsed);
    }
    let panels = draft.plots(Showing::visible(project).runs, plots);
    draft.figure(panels, caption)
}

fn scenario(draft: &Draft) -> String {
    let project = draft.project;
    let simulation = &project.simulation;
    let mut text = if project.starts_at_rest() {
        "The plant starts at rest.".to_owned()
    } else {
        let start: Vec<_> = simulation.x0.iter().map(|value| number(*value)).collect();
        format!("The plant starts from x(0) = [{}].", start.join(", "))
    };
    for (terms, output) in simulation.reference.iter().zip(project.tracked()) {
        text += &signal_in_words(&format!("The reference for {}", project.output_label(output).name), terms);
    }
    for (input, terms) in simulation.load.iter().enumerate() {
        text += &signal_in_words(&format!("The load on {}", project.input_label(input).name), terms);
    }
    if simulation.network.loss > 0.0 {
        text += &format!(" The network loses {} of the steps at random.", percent(simulation.network.loss));
    }
    for Outage { at, length } in &simulation.network.outages {
        text += &format!(" The link is down for {} s from {} s.", number(*length), number(*at));
    }
    text
}

fn signal_in_words(subject: &str, terms: &[Term]) -> String {
    let in_words = |term: &Term| {
        let shape = match *term {
            Term::Step { size, .. } => format!("a step of {}", number(size)),
            Term::Ramp { slope, .. } => format!("a ramp of {} a second", number(slope)),
            Term::Sine { amplitude, period, .. } => {
                format!("a sine of amplitude {} and period {} s", number(amplitude), number(period))
            }
        };
        format!("{shape} from {} s", number(term.start()))
    };
    if terms.is_empty() {
        return String::new();
    }
    format!(" {subject} is {}.", terms.iter().map(in_words).collect::<Vec<_>>().join(", plus "))
}

fn runs(draft: &mut Draft) {
    let mut rows = Vec::new();
    for (run, setup) in draft.project.runs.iter().zip(&draft.study.plan.runs) {
        let is_reliable = setup.as_ref().is_ok_and(|setup| setup.is_reliable());
        let summary = match run.gamma1 {
            Gamma1Rule::Window(_) if !is_reliable => {
                "The design is not shown to be reliable, so no step is certified.".to_owned()
            }
            rule => rule.summary(draft.design.symbols()),
        };
        let remarks = summary + &own_settings(run);
        rows.push(vec![run.name.clone(), run.gamma1.describe(), remarks]);
    }
    draft.flow.table_caption("The runs.");
    draft.flow.table(&["Run", "Rule for γ₁", "What it does"], &rows, |_, _| CELL);
}

/// How a run departs from the project's settings.
fn own_settings(run: &RunInput) -> String {
    let what_if = &run.what_if;
    let noise = |name: &str, size: f64| (size != 0.0).then(|| format!("{name} noise {}", number(size)));
    let settings = [
        run.gamma0.map(|gamma0| format!("γ₀ {}", gamma0.describe())),
        run.keys.map(|keys| format!("{} keys", keys.name())),
        run.seed.map(|seed| format!("seed {seed}")),
        what_if.kick.map(|kick| format!("a kick of {} at step {}", number(kick.size), kick.step)),
        noise("process", what_if.process_noise),
        noise("sensor", what_if.sensor_noise),
        what_if.saturation.map(|limit| format!("saturation at {}", number(limit))),
    ];
    let settings: Vec<_> = settings.into_iter().flatten().collect();
    if settings.is_empty() { String::new() } else { format!(" This run has {}.", settings.join(", ")) }
}

fn comparison(draft: &mut Draft) {
    let Comparison { columns, rows } = Comparison::new(draft.study, draft.results);
    let mut headings = vec!["Run"];
    headings.extend(columns.iter().map(|column| column.heading()));
    headings.push("Remark");
    let rows: Vec<_> = rows.into_iter().map(|row| row.texts()).collect();
    draft.flow.table_caption("The runs compared. The original loop has neither rounding nor encryption, and the quantized one only rounding.");
    draft.flow.table(&headings, &rows, |column, _| {
        let is_number = (1..=columns.len()).contains(&column);
        Lettering::new(Font::regular(7.0), Ink::Text).anchored(if is_number { 1.0 } else { 0.0 })
    });
    let key: Vec<_> = columns.iter().map(|column| format!("{}: {}.", column.heading(), column.meaning())).collect();
    draft.flow.keep();
    draft.flow.text(4.0, &key.join(" "), SMALL);
}
