use super::*;
use crate::design::Gamma1Rule;
use crate::export::pictures::canvas::TextAs;
use crate::figure::catalogue;
use crate::figure::runs::Showing;
use crate::lwe::KeyMode;
use crate::project::{EXAMPLES, Project, RunInput};
use crate::sim::{MemoryBudget, Simulation};
use resvg::usvg::roxmltree;

/// The words of each page, with one blank between any two.
fn pages(mut project: Project) -> Vec<String> {
    project.simulation.steps = 30;
    let study = project.evaluate().unwrap();
    let results = Simulation::run(&study.plan, MemoryBudget::default(), |_| {}).unwrap();
    let report = Report::new(&study, &results, &catalogue(&study, &results, &Showing::visible(&project)));
    let words = |page: &Canvas| {
        let svg = page.svg("", TextAs::Characters);
        let document = roxmltree::Document::parse(&svg).unwrap();
        let texts = document.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text());
        texts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    };
    report.pages.iter().map(words).collect()
}

#[test]
fn every_figure_and_reference_is_named_in_the_text_and_every_formula_is_typeset() {
    for project in EXAMPLES.iter().filter(|project| project.encryption.n < 100) {
        let text = pages(project.clone()).join(" ");
        let captions = (1..).take_while(|number| text.contains(&format!("Figure {number}. "))).count();
        assert!((7..=11).contains(&captions), "{}: {captions}", project.name);
        for number in 1..=captions {
            let mentions = [format!("Figure {number})"), format!("Figure {number} ")];
            assert!(mentions.iter().any(|mention| text.contains(mention)), "{}: {number}", project.name);
        }
        let (body, list) = text.split_once("References [1] J. Park and K. Kogiso").unwrap();
        for number in 2..=12 {
            let mark = format!("[{number}]");
            assert_eq!(body.contains(&mark), list.contains(&mark), "{}: {mark}", project.name);
        }
        assert!(!text.contains('\\'), "{}", project.name);
    }
}

#[test]
fn the_appendix_has_what_the_floor_is_worked_out_from() {
    let text = pages(Project::paper_example()).join(" ");
    // The first entries of P and of P̄, by the equations as the paper states them.
    assert!(text.contains("P 1 89.69") && text.contains("P̄ 1 105.40") && text.contains("Q̄: the identity"), "{text}");
}

#[test]
fn the_summary_keeps_to_one_page_and_says_who_reads_the_gain() {
    let mut project = Project::from_ron(include_str!("../../../projects/park-kogiso-128.ron")).unwrap();
    project.name = "W".repeat(200);
    project.description = "long words ".repeat(900);
    project.source = "A source. ".repeat(100);
    project.encryption.n = 256;
    project.runs =
        vec![RunInput { keys: Some(KeyMode::Update), ..RunInput::new(&"M".repeat(200), Gamma1Rule::MIDDLE) }];
    let pages = pages(project);
    assert!(pages[1].starts_with("1 The loop"), "{}", pages[1]);
    assert!(pages[0].contains("the server reads the gain") && pages[0].contains("give the key away"), "{}", pages[0]);
}
