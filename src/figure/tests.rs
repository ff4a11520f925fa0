use super::geometry::{clip_band, clip_line, thin};
use super::model::decimate::decimate;
use super::runs::Showing;
use super::stage::{Focus, StepStage, stage_card};
use super::*;
use crate::design::{DesignMap, Gamma1Rule, MapAxis};
use crate::lwe::KeyMode;
use crate::project::{EXAMPLES, Project, RunInput};
use crate::sim::{MemoryBudget, Simulation, StepView};

fn labels(axis: &Axis, most: usize) -> Vec<String> {
    axis.ticks(most).into_iter().map(|tick| tick.label).filter(|label| !label.is_empty()).collect()
}

#[test]
fn decimation_keeps_every_spike_and_both_ends() {
    let spikes = [(3, 9.0), (123_457, -7.0), (500_001, 5.0), (999_990, -2.0)];
    let value = |step| spikes.iter().find(|spike| spike.0 == step).map_or(0.0, |spike| spike.1);
    for view in [0..1_000_000, 400_000..400_100] {
        let kept = decimate(1_000_000, &view, value);
        assert!(kept.len() < 3300 && kept.is_sorted_by_key(|point| point.0));
        assert!(spikes.iter().chain(&[(0, 0.0), (999_999, 0.0)]).all(|spike| kept.contains(spike)));
    }
    let dense: Vec<_> = (0..1000).map(|i| [f64::from(i) / 1000.0, if i == 555 { 1.0 } else { 0.5 }]).collect();
    assert!(thin(&dense, 10.0).len() <= 40 && thin(&dense, 10.0).contains(&[0.555, 1.0]));
}

#[test]
fn ticks_are_round_and_few() {
    assert_eq!(labels(&Axis::linear("x").between(0.988, 1.0), 4), ["0.99", "0.995", "1"]);
    assert_eq!(labels(&Axis::log("x").between(0.1, 1e3), 8), ["10⁻¹", "10⁰", "10¹", "10²", "10³"]);
    assert_eq!(labels(&Axis::counting("k").between(3.0, 5.0), 10), ["3", "4", "5"]);
    for (start, end) in [(1e-300, 1e300), (5.0, 5.0), (0.0, f64::INFINITY), (f64::NAN, 1.0), (1e-320, 2e-320)] {
        for axis in [Axis::linear("x"), Axis::log("x")] {
            assert!(axis.between(start, end).ticks(8).len() < 100);
        }
    }
}

#[test]
fn lines_are_cut_at_the_frame_and_at_values_that_cannot_be_shown() {
    let (x, y) = (Axis::linear("x").between(0.0, 4.0), Axis::log("y").between(1.0, 100.0));
    let pieces = clip_line([[0.0, 10.0], [1.0, 1e3], [2.0, 0.0], [3.0, 10.0], [5.0, 10.0]], &x, &y);
    assert_eq!(pieces, [vec![[0.0, 0.5], [0.125, 1.0]], vec![[0.75, 0.5], [1.0, 0.5]]]);
    assert_eq!(clip_band(&[[-4.0, 1.0, 10.0], [4.0, 1.0, 10.0]], &x, &y), [[[0.0, 0.0, 0.5], [1.0, 0.0, 0.5]]]);
}

#[test]
fn a_legend_lists_only_what_is_on_the_plot() {
    let layers = vec![
        Layer::line("inside", Ink::Text, [[0.5, 0.5], [0.6, 0.6]]),
        Layer::line("crossing", Ink::Text, [[-1.0, 0.5], [2.0, 0.5]]),
        Layer::line("above", Ink::Text, [[0.0, 2.0], [1.0, 3.0]]),
        Layer::line("no values", Ink::Text, [[0.5, f64::NAN]]),
        Layer::marks("beside", Ink::Text, Marker::Dot, [[2.0, 0.5]]),
        Layer::new("far span", Ink::Text, Geometry::Span(5.0, f64::MAX)),
        Layer::new("covering", Ink::Text, Geometry::Band(vec![[0.0, -1.0, 2.0], [1.0, -1.0, 2.0]])),
        Layer::new("high band", Ink::Text, Geometry::Band(vec![[0.0, 2.0, 3.0], [1.0, 2.0, 3.0]])),
        Layer::vertical(Ink::Text, 7.0, "").named("far limit"),
    ];
    let [x, y] = ["x", "y"].map(|label| Axis::linear(label).between(0.0, 1.0));
    let figure = Figure::new("", x, y, layers);
    let names: Vec<_> = figure.legend().into_iter().map(|layer| layer.name.as_str()).collect();
    assert_eq!(names, ["inside", "crossing", "covering"]);
}

#[test]
fn zeros_and_diverged_runs_leave_every_figure_drawable() {
    let (mut wild, mut still) = (Project::paper_example(), Project::paper_example());
    wild.runs.push(RunInput::new("Wild", Gamma1Rule::NoiseBlind(0.0)));
    wild.encryption.sigma = 1e4;
    wild.simulation.steps = 300;
    still.simulation.x0 = vec![0.0; 3];
    still.simulation.steps = 1;
    for project in [wild, still] {
        let study = project.evaluate().unwrap();
        let results = Simulation::run(&study.plan, MemoryBudget::default(), |_| {}).unwrap();
        for figure in catalogue(&study, &results, &Showing::visible(&project)).iter().flat_map(|sheet| &sheet.panels) {
            for axis in [&figure.x, &figure.y] {
                let (start, end) = axis.range();
                assert!(start.is_finite() && end.is_finite() && start != end, "{}", figure.title);
            }
        }
    }
}

#[test]
fn the_design_map_names_128_bits_clear_of_a_design_that_stands_on_that_contour() {
    let design = Project::pendulum_example().evaluate().unwrap().design;
    let cells = DesignMap::new(&design, [MapAxis::Dimension, MapAxis::Modulus], &|| false).unwrap();
    let figure = map::design_map(&design, &cells);
    let mark = [figure.x.fraction(2048.0), figure.y.fraction(55.0)];
    let mut names = Vec::new();
    for layer in &figure.layers {
        if let Geometry::Note([across, up], name) = &layer.geometry {
            assert!((across - mark[0]).abs() > 0.15 || (up - mark[1]).abs() > 0.1, "{name} covers the design");
            names.push(name.as_str());
        }
    }
    assert!(names.contains(&"128 bits"), "{names:?}");
}

#[test]
fn every_formula_typesets() {
    let mut formulas = Vec::new();
    for mut project in [EXAMPLES[0].clone(), EXAMPLES[7].clone()] {
        for (mode, noise) in KeyMode::ALL
            .into_iter()
            .zip([project.quantizer.noise, crate::design::NoiseBound::STATISTICAL].into_iter().cycle())
        {
            project.encryption.keys = mode;
            project.quantizer.noise = noise;
            let study = project.evaluate().unwrap();
            for explanation in
                study.design.settings.certificate.explainer().quantities().iter().map(|it| study.design.explain(*it))
            {
                assert!(!explanation.worked.is_empty(), "{}", explanation.title);
                formulas.extend(explanation.formula.into_iter().chain(explanation.worked));
            }
            let setup = study.plan.runs[0].as_ref().unwrap();
            let view = StepView::new(setup, 3, &setup.start).unwrap();
            let cards = StepStage::ALL.map(|stage| stage_card(&view, stage, Focus { result: 0, signal: 1 }));
            formulas.extend(cards.into_iter().flat_map(|card| [card.formula, card.worked]));
        }
    }
    for formula in formulas {
        let svg = typeset(&formula, 16.0).unwrap_or_else(|error| panic!("{formula}: {error}"));
        assert!(svg.contains("<path") && !svg.contains("<text"), "{formula}");
    }
}

#[test]
fn the_ring_and_a_loop_with_memory_are_told_in_formulas_that_typeset() {
    use crate::design::{NoiseBound, Quantity};
    use crate::lwe::{Parameters, SchemeKind};
    let tank = Project::from_ron(include_str!("../../projects/quadruple-tank-lqg.ron")).unwrap();
    for (mut project, kind, noise) in [
        (Project::paper_example(), SchemeKind::Ring, NoiseBound::WorstCase),
        (tank.clone(), SchemeKind::Ring, NoiseBound::STATISTICAL),
        (tank, SchemeKind::Lwe, NoiseBound::STATISTICAL),
    ] {
        project.encryption = project.encryption.with(Parameters { kind, n: 32, log2_base: 4, ..Parameters::PAPER });
        project.quantizer.noise = noise;
        let study = project.evaluate().unwrap();
        let setup = study.plan.runs[0].as_ref().unwrap();
        let view = StepView::new(setup, 3, &setup.start).unwrap();
        let last = Focus { result: usize::MAX, signal: usize::MAX };
        let cards = StepStage::ALL.map(|stage| stage_card(&view, stage, last));
        if kind == SchemeKind::Ring {
            // The framed coefficient of the plain product is the exact result.
            let multiply = &cards[StepStage::Multiply as usize];
            assert_eq!(
                multiply.strips[2].cells[multiply.cell_in_focus],
                view.results.last().map(|result| result.exact)
            );
        }
        let bound = study.design.explain(Quantity::ErrorBound);
        let told = cards.into_iter().flat_map(|card| [card.formula, card.worked]);
        for formula in told.chain(bound.formula).chain(bound.worked) {
            typeset(&formula, 16.0).unwrap_or_else(|error| panic!("{formula}: {error}"));
        }
    }
}
