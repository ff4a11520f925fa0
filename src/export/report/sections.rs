//! What the report says. Its numbers and verdicts are the design's own.

use super::flow::{BODY, CELL, Flow, SMALL, WIDTH};
use crate::control::Matrix;
use crate::design::{DIFFERENCES, Design, Status, Verdict};
use crate::export::STUDIO;
use crate::export::canvas::{Canvas, Lettering};
use crate::export::font::Font;
use crate::export::parameters::SIGN_CONVENTION;
use crate::export::sheet::{self, Layout};
use crate::figure::{Ink, Sheet};
use crate::notation::{bytes, compact, count, exact, number, radius, seconds, sentence, whole};
use crate::project::{Comparison, Controller, Label, Project, RunInput, Study, Time};
use crate::sim::Results;

/// A large plant has a figure for each state, and hundreds would bury the rest.
const MOST_FIGURES: usize = 64;

pub fn write(flow: &mut Flow, study: &Study, results: &Results, sheets: &[Sheet]) {
    opening(flow, study);
    plant(flow, study);
    controller(flow, study);
    parameters(flow, study);
    certificate(flow, &study.design);
    security(flow, study);
    figures(flow, &study.project, sheets);
    comparison(flow, study, results);
    reproduction(flow, &study.project);
}

fn entry(value: f64) -> String {
    compact(value, 4)
}

fn or_none(value: Option<f64>) -> String {
    value.map_or("none".to_owned(), number)
}

fn opening(flow: &mut Flow, study: &Study) {
    let (project, design) = (&study.project, &study.design);
    flow.text(0.0, "Design report for an encrypted controller", Lettering { ink: Ink::Muted, ..BODY });
    flow.text(0.0, &project.name, Lettering::new(Font::bold(19.0), Ink::Text));
    project.description.lines().for_each(|line| flow.paragraph(line));
    if !project.source.is_empty() {
        flow.text(3.0, &format!("Source: {}", project.source), SMALL);
    }
    let ink = |is_good: bool| if is_good { Ink::Good } else { Ink::Bad };
    let is_reliable = design.verdict() == Verdict::Reliable;
    let open_points = design.conditions().into_iter().filter(|c| matches!(c.status, Status::Fails | Status::Unknown));
    let reasons: String =
        open_points.map(|condition| format!("{}: {}. ", condition.title, condition.numbers)).collect();
    let detail = if is_reliable { format!("Assumed: {}", design.assumptions()) } else { reasons };
    flow.banner(ink(is_reliable), &design.headline(), &detail);
    let security = &design.security;
    flow.banner(ink(security.is_strong()), &security.headline(design.scheme.n), &security.detail());
}

fn plant(flow: &mut Flow, study: &Study) {
    let (project, plant) = (&study.project, &study.plant.plant);
    let (states, inputs) = (count(project.states(), "state"), count(project.inputs(), "input"));
    let origin = match project.plant.time {
        Time::Continuous => "A and B are the zero-order hold of a continuous model.",
        Time::Discrete => "It was given in discrete time.",
    };
    flow.section("Plant");
    flow.paragraph(&format!(
        "The plant x(k+1) = Ax(k) + Bu(k) has {states} and {inputs}, and is sampled every {}. {origin} Matrices show \
         four digits here; the parameter files have every entry in full.",
        seconds(study.plant.sample_time)
    ));
    study.plant.slow_sampling.iter().for_each(|warning| flow.paragraph(&sentence(warning)));
    for (kind, length, label) in [
        ("States", project.states(), Project::state_label as fn(&Project, usize) -> Label),
        ("Inputs", project.inputs(), Project::input_label),
    ] {
        let labels: Vec<_> = (0..length).map(|index| label(project, index).with_unit()).collect();
        flow.numbered(kind, &labels);
    }
    flow.matrix("A", &plant.a, entry);
    upright_or_turned(flow, "B", &plant.b);
}

/// A long, narrow matrix is shown transposed, to save most of a page.
fn upright_or_turned(flow: &mut Flow, name: &str, matrix: &Matrix) {
    match matrix.nrows() > 6 && matrix.nrows() > 4 * matrix.ncols() {
        true => flow.matrix(&format!("{name}, transposed"), &matrix.transpose(), entry),
        false => flow.matrix(name, matrix, entry),
    }
}

fn controller(flow: &mut Flow, study: &Study) {
    let (design, controller) = (&study.design, &study.project.controller);
    let origin = match controller {
        Controller::Lqr { .. } => "is the linear-quadratic regulator for the weights Q and R",
        Controller::Gain(_) => "was given directly",
        Controller::Poles(_) | Controller::ContinuousPoles(_) => "comes from pole placement",
        _ => "is that of a controller which reads the outputs",
    };
    flow.section("Controller");
    flow.paragraph(&format!(
        "The gain {origin}, and is applied as {SIGN_CONVENTION}. Before any rounding, ρ(A + BF) = {}.",
        radius(design.feedback.radius())
    ));
    match controller {
        Controller::Lqr { q, r } => [("Q", q), ("R", r)].into_iter().for_each(|(name, rows)| weight(flow, name, rows)),
        Controller::Poles(poles) => {
            let poles: Vec<_> = poles.iter().map(|(re, im)| crate::notation::complex(*re, *im)).collect();
            flow.paragraph(&format!("Poles asked for: {}.", poles.join(", ")));
        }
        _ => {}
    }
    flow.matrix("Gain F", &design.feedback.gain, entry);
    if let Some(quantized) = &design.quantized {
        flow.matrix(&format!("Encoded gain F̌, for γ₀ = {}", exact(quantized.gamma0)), &quantized.encoded_gain, whole);
    }
}

fn weight(flow: &mut Flow, name: &str, matrix: &Matrix) {
    let diagonal = matrix.diagonal();
    if *matrix == Matrix::identity(matrix.nrows(), matrix.ncols()) {
        flow.paragraph(&format!("{name} is the identity."));
    } else if *matrix == Matrix::from_diagonal(&diagonal) {
        let entries: Vec<_> = diagonal.iter().map(|value| entry(*value)).collect();
        flow.paragraph(&format!("{name} = diag({}).", entries.join(", ")));
    } else {
        flow.matrix(name, matrix, entry);
    }
}

fn parameters(flow: &mut Flow, study: &Study) {
    let (design, keys, rule) = (&study.design, study.project.encryption.keys, study.project.exported_run().gamma1);
    let step_time = study.timing_setup().ok().map(|setup| {
        let [step, sample] = [setup.seconds_per_step(), study.plant.sample_time].map(seconds);
        (
            "Time of a step",
            format!(
                "Roughly {step} on a desktop computer, against a sample time of {sample}. \
                 Measure it on the server with cipherloop bench."
            ),
        )
    });
    flow.section("Parameters");
    flow.facts(
        design
            .settings
            .describe()
            .into_iter()
            .chain([
                ("Number of digits d", design.scheme.digits().to_string()),
                ("Key mode", format!("{}. {}", keys.name(), keys.summary())),
                ("Rule for γ₁", format!("{}. {}", rule.describe(), rule.summary())),
                ("Gain ciphertexts", bytes(design.gain_bytes() as f64)),
                ("Traffic in a step", bytes(design.traffic_bytes() as f64)),
            ])
            .chain(step_time),
    );
    let quantizer = &study.project.quantizer;
    for (name, rows) in [("P's weight Q", &quantizer.q), ("P̄'s weight Q̄", &quantizer.q_bar)] {
        rows.iter().for_each(|rows| weight(flow, name, rows));
    }
}

fn certificate(flow: &mut Flow, design: &Design) {
    flow.section("Certificate");
    flow.paragraph(&format!("{}. A certificate assumes the following. {}", design.headline(), design.assumptions()));
    flow.keep();
    let rows = design.conditions().into_iter().map(|c| vec![c.status.word().to_owned(), c.title.to_owned(), c.numbers]);
    flow.table(&["Status", "Condition", "Numbers"], &rows.collect::<Vec<_>>(), |column, text| match column {
        0 if text == Status::Holds.word() => Lettering::new(Font::bold(8.0), Ink::Good),
        0 if text != Status::Note.word() => Lettering::new(Font::bold(8.0), Ink::Bad),
        _ => CELL,
    });
    if design.verdict() != Verdict::Reliable {
        flow.subheading("What would help");
        let mends = design.mends();
        mends.iter().for_each(|mend| flow.paragraph(&format!("{} ({}).", sentence(&mend.action), mend.outcome)));
        if mends.is_empty() {
            flow.paragraph(design.advice());
        }
    }
    flow.paragraph(design.settings.certificate.symbols());
    for explanation in design.settings.certificate.quantities().iter().map(|quantity| design.explain(*quantity)) {
        flow.subheading(explanation.title);
        flow.text(1.0, explanation.meaning, BODY);
        for line in explanation.formula.iter().chain(&explanation.worked) {
            flow.keep();
            flow.formula(line);
        }
        if explanation.worked.is_empty() {
            flow.keep();
            flow.text(2.0, "It has no value for this design.", SMALL);
        }
    }
    if let Some(bounds) = design.beside_the_paper() {
        flow.subheading("Beside the bounds as Park and Kogiso print them");
        let rows = bounds.map(|(name, own, printed)| vec![name.to_owned(), or_none(own), or_none(printed)]);
        flow.table(&["Bound", "Here", "As published"], &rows, |_, _| CELL);
        DIFFERENCES.iter().for_each(|(subject, reason)| flow.text(4.0, &format!("{subject}: {reason}"), SMALL));
    }
}

fn security(flow: &mut Flow, study: &Study) {
    let (design, keys) = (&study.design, study.project.encryption.keys);
    flow.section("Security");
    flow.paragraph(&format!("{}. {}", design.security.headline(design.scheme.n), design.security.detail()));
    flow.keep();
    flow.facts([
        ("The server", keys.server_learns().to_owned()),
        ("An eavesdropper", keys.eavesdropper_learns(design.ciphertexts_per_step(), design.scheme.n)),
        ("Altered traffic", keys.tamperer_can().to_owned()),
    ]);
    flow.paragraph(
        "γ₁ reveals ‖x‖, so it stays between the sensor and the actuator. The studio is a simulator: its seeds are \
         there to repeat a run, and its arithmetic is neither audited nor constant-time.",
    );
}

fn figures(flow: &mut Flow, project: &Project, sheets: &[Sheet]) {
    const GUTTER: f64 = 11.0;
    if sheets.is_empty() {
        return;
    }
    flow.section("Figures");
    for run in &project.runs {
        flow.text(2.0, &format!("{}: {}", run.name, run.gamma1.summary()), SMALL);
    }
    let shown = &sheets[..sheets.len().min(MOST_FIGURES)];
    let is_single = |sheet: &Sheet| sheet.panels.len() == 1;
    for row in shown.chunk_by(|a, b| is_single(a) && is_single(b)).flat_map(|singles| singles.chunks(2)) {
        let mut canvas = Canvas::new(WIDTH, 0.0);
        for (index, sheet) in row.iter().enumerate() {
            let (width, frame_shape) = if is_single(sheet) { ((WIDTH - GUTTER) / 2.0, 0.56) } else { (WIDTH, 0.3) };
            let drawn = sheet::draw(sheet, Layout { width, height: None, columns: 2, text_size: 6.5, frame_shape });
            canvas.height = canvas.height.max(drawn.height);
            canvas.place([index as f64 * (width + GUTTER), 0.0], drawn);
        }
        flow.add(10.0, canvas);
    }
    if shown.len() < sheets.len() {
        flow.text(5.0, &format!("The folder of figures has {} more.", sheets.len() - shown.len()), SMALL);
    }
}

fn comparison(flow: &mut Flow, study: &Study, results: &Results) {
    flow.section("Comparison of runs");
    let Comparison { columns, rows } = Comparison::new(study, results);
    let headings: Vec<_> =
        ["Run"].into_iter().chain(columns.iter().map(|column| column.heading())).chain(["Remark"]).collect();
    let rows: Vec<_> = rows.into_iter().map(|row| row.texts()).collect();
    flow.table(&headings, &rows, |column, _| {
        let is_number = (1..=columns.len()).contains(&column);
        Lettering::new(Font::regular(7.5), Ink::Text).anchored(f64::from(is_number))
    });
    for (index, column) in columns.iter().enumerate() {
        flow.keep();
        flow.text(if index == 0 { 5.0 } else { 0.0 }, &format!("{}: {}.", column.heading(), column.meaning()), SMALL);
    }
}

/// How a run departs from the project's settings.
fn own_settings(run: &RunInput) -> String {
    let what_if = &run.what_if;
    let noise = |name: &str, size: f64| (size != 0.0).then(|| format!("{name} noise {}", exact(size)));
    let settings = [
        run.gamma0.map(|gamma0| format!("γ₀ {}", gamma0.describe())),
        run.keys.map(|keys| format!("{} keys", keys.name())),
        run.seed.map(|seed| format!("seed {seed}")),
        what_if.kick.map(|kick| format!("a kick of {} at step {}", exact(kick.size), kick.step)),
        noise("process", what_if.process_noise),
        noise("sensor", what_if.sensor_noise),
        what_if.saturation.map(|limit| format!("saturation at {}", exact(limit))),
    ];
    let settings: Vec<_> = settings.into_iter().flatten().collect();
    if settings.is_empty() { "none".to_owned() } else { settings.join(", ") }
}

fn reproduction(flow: &mut Flow, project: &Project) {
    let simulation = &project.simulation;
    let start: Vec<_> = simulation.x0.iter().map(|value| exact(*value).replace('-', "−")).collect();
    flow.section("How to reproduce it");
    flow.paragraph(&format!(
        "{STUDIO} simulated {} from x(0) = [{}] with seed {}. Every random draw follows from the seed, so the project \
         file gives the same numbers again, on any number of threads.",
        count(simulation.steps, "step"),
        start.join(", "),
        simulation.seed
    ));
    let row = |run: &RunInput| {
        vec![run.name.clone(), format!("{} {}", run.gamma1.name(), exact(run.gamma1.value())), own_settings(run)]
    };
    let rows: Vec<_> = project.runs.iter().map(row).collect();
    flow.keep();
    flow.table(&["Run", "Rule for γ₁", "Settings of its own"], &rows, |_, _| CELL);
    flow.keep();
    flow.subheading("With the project saved as project.ron");
    flow.facts([
        ("The verdicts", "cipherloop check project.ron".to_owned()),
        ("The runs", "cipherloop simulate project.ron --csv runs.csv".to_owned()),
        ("This report", "cipherloop export project.ron --out results".to_owned()),
    ]);
}
