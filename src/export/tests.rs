use super::pictures::font::Font;
use super::*;
use crate::design::{Gamma0, Gamma1Rule, NoiseBound};
use crate::figure::runs::Showing;
use crate::figure::stage::{Focus, StepStage, stage_card};
use crate::figure::{Axis, Figure, Geometry, Ink, Layer, Marker, Picture, Sheet, catalogue};
use crate::lwe::KeyMode;
use crate::project::{Controller, Project, RunInput, Study};
use crate::sim::{MemoryBudget, Results, Simulation, StepView};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, roxmltree};

const HOSTILE: &str = "=1 \"a\" 'b' </svg> & */ 100% \\ \n\u{0}\u{ffff} 制御 $x_1$";
const COARSE: Style = Style { size: PageSize::OneColumn, dpi: 144 };
const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];

fn paper() -> Project {
    let mut project = Project::paper_example();
    project.simulation.steps = 40;
    project
}

fn secure() -> Project {
    Project::from_ron(include_str!("../../projects/park-kogiso-128.ron")).unwrap()
}

fn simulated(project: &Project) -> (Study, Results) {
    let study = project.evaluate().unwrap();
    let results = Simulation::run(&study.plan, MemoryBudget::default(), |_| {}).unwrap();
    (study, results)
}

fn set_of(project: &Project, language: Language) -> String {
    parameter_set(&project.evaluate().unwrap(), language)
}

fn in_unit_square(layers: Vec<Layer>) -> Drawing {
    let [x, y] = ["x", "y"].map(|label| Axis::linear(label).between(0.0, 1.0));
    Drawing::Sheet(Sheet::single("test", Figure::new("F̄, F̌ and ‖δᵤ‖ against γ₁", x, y, layers)))
}

fn text_of(drawing: &Drawing, format: Format) -> String {
    String::from_utf8(drawing.file(format, COARSE).unwrap()).unwrap()
}

/// [left, top, right, bottom] of the pixels of one colour.
fn extent(raster: &Raster, colour: [u8; 3]) -> [usize; 4] {
    let found = raster.rgba.chunks(4).enumerate().filter(|(_, pixel)| pixel[..3] == colour);
    let places = found.map(|(index, _)| [index % raster.width, index / raster.width]);
    places
        .map(|[x, y]| [x, y, x, y])
        .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
        .unwrap()
}

fn whole_frame(colour: [u8; 3]) -> Layer {
    Layer::new("", Ink::Fixed(colour), Geometry::Boxes(vec![[0.0, 1.0, 0.0, 1.0]]))
}

#[test]
fn an_svg_file_looks_the_same_without_any_font() {
    let drawing = in_unit_square(vec![Layer::line("first run", Ink::Series(0), [[0.0, 0.0], [1.0, 1.0]])]);
    let expected = drawing.raster(COARSE).unwrap();
    let fontless = usvg::Options { dpi: 144.0, ..Default::default() };
    let tree = usvg::Tree::from_str(&text_of(&drawing, Format::Svg), &fontless).unwrap();
    let mut pixmap = Pixmap::new(expected.width as u32, expected.height as u32).unwrap();
    resvg::render(&tree, Transform::identity(), &mut pixmap.as_mut());
    let dark = expected.rgba.iter().filter(|value| **value < 100).count();
    let different = pixmap.data().iter().zip(&expected.rgba).filter(|(a, b)| a.abs_diff(**b) > 100).count();
    assert!(dark > 3000 && different < dark / 100, "{different} of {dark} differ");
}

#[test]
fn a_png_has_the_size_and_resolution_asked_for() {
    let drawing = in_unit_square(Vec::new());
    let style = Style { size: PageSize::Slide, dpi: 96 };
    let file = drawing.file(Format::Png, style).unwrap();
    let decoded = Pixmap::decode_png(&file).unwrap();
    assert_eq!((decoded.width(), decoded.height()), (960, 540));
    assert!(decoded.data() == drawing.raster(style).unwrap().rgba);
    // 96 dpi is 3780 pixels to the metre.
    assert_eq!(&file[37..45], b"pHYs\x00\x00\x0e\xc4");
    assert!(drawing.file(Format::Png, Style { dpi: 5000, ..style }).unwrap_err().contains("5000 dpi"));
    assert!([0, u32::MAX].into_iter().all(|dpi| drawing.raster(Style { dpi, ..style }).is_err()));
}

#[test]
fn a_name_stays_text_in_svg_and_csv() {
    let drawing = in_unit_square(vec![Layer::line(HOSTILE, Ink::Text, [[0.0, 0.1 + 0.2], [1.0, f64::NAN]])]);
    let svg = text_of(&drawing, Format::Svg);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let mut titles = document.descendants().filter(|node| node.has_tag_name("title")).filter_map(|node| node.text());
    assert!(titles.any(|title| title.starts_with("=1 \"a\" 'b' </svg> & */ 100% \\")));

    let table = text_of(&drawing, Format::Csv);
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    assert_eq!(reader.headers().unwrap(), vec![format!("'{HOSTILE}: x"), format!("'{HOSTILE}: y")]);
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!(rows, [vec!["0", "0.30000000000000004"], vec!["1", ""]]);
}

#[test]
fn notes_stay_inside_the_frame_and_the_legend_outside() {
    let loud = "█".repeat(70);
    let corners = [[0.0, 0.0], [1.0, 1.0]].map(|at| Layer::note(Ink::Fixed(RED), at, &loud));
    let rules = [Layer::vertical(Ink::Fixed(RED), 0.9, "████"), Layer::horizontal(Ink::Fixed(RED), 0.99, "████")];
    let rules = rules.map(|rule| rule.weighted(0.0));
    let raster = in_unit_square([&[whole_frame(BLUE)][..], &corners, &rules].concat()).raster(COARSE).unwrap();
    let (frame, notes) = (extent(&raster, BLUE), extent(&raster, RED));
    assert!(frame[0] <= notes[0] && frame[1] <= notes[1] && notes[2] <= frame[2] && notes[3] <= frame[3]);

    let key = |index| Layer::new(format!("run {index}"), Ink::Fixed(RED), Geometry::Boxes(Vec::new()));
    let raster = in_unit_square((0..32).map(key).chain([whole_frame(BLUE)]).collect()).raster(COARSE).unwrap();
    assert!(extent(&raster, RED)[1] > extent(&raster, BLUE)[3]);
}

#[test]
fn a_picture_is_one_image_the_right_way_up_and_cut_to_the_view() {
    // Two rows, red below blue. Half of the blue one lies above the frame.
    let picture =
        Picture { x: (0.0, 1.0), y: (0.0, 4.0 / 3.0), columns: 1, colours: vec![RED, BLUE], values: vec![1.0, 2.0] };
    let drawing = in_unit_square(vec![Layer::new("", Ink::Text, Geometry::Picture(picture))]);
    let raster = drawing.raster(COARSE).unwrap();
    let (red, blue) = (extent(&raster, RED), extent(&raster, BLUE));
    assert_eq!(red[1], blue[3] + 1, "nothing is blended between the rows");
    assert!((red[3] - red[1]).abs_diff(2 * (blue[3] - blue[1])) <= 4);
    assert_eq!(text_of(&drawing, Format::Svg).matches("<image").count(), 1);
}

#[test]
fn a_million_points_make_a_small_file() {
    let jagged = (0..1_000_000).map(|step| [f64::from(step) / 1e6, (f64::from(step) * 0.618_034).fract()]);
    let drawing = in_unit_square(vec![Layer::line("noise", Ink::Text, jagged)]);
    for format in [Format::Svg, Format::Pdf] {
        assert!(drawing.file(format, Style::default()).unwrap().len() < 200_000);
    }
}

#[test]
fn empty_and_unbounded_figures_still_export() {
    let wild = [[0.0, f64::INFINITY], [1e308, -1e308], [f64::NAN, 0.0], [5e-324, 1.0]];
    let layers = vec![Layer::line("a", Ink::Text, wild), Layer::marks("b", Ink::Bad, Marker::Diamond, wild)];
    let wild = Figure::new("", Axis::log("x"), Axis::linear("y"), layers);
    for panels in [Vec::new(), vec![wild; 2]] {
        let drawing = Drawing::Sheet(Sheet { name: "test".to_owned(), title: String::new(), panels });
        assert!(Format::ALL.into_iter().all(|format| drawing.file(format, COARSE).is_ok()));
        let svg = text_of(&drawing, Format::Svg);
        assert!(!svg.contains("NaN") && !svg.contains("inf"));
    }
}

#[test]
fn every_stage_fits_a_slide() {
    let (study, _) = simulated(&paper());
    let view = StepView::new(study.plan.runs[0].as_ref().unwrap(), 0, &[1.0; 3]).unwrap();
    for stage in StepStage::ALL {
        let drawing = Drawing::Stage(stage_card(&view, stage, Focus::default()));
        let raster = drawing.raster(Style { size: PageSize::Slide, dpi: 48 }).unwrap();
        assert_eq!((raster.width, raster.height), (480, 270), "{stage:?}");
    }
    let table = text_of(&Drawing::Stage(stage_card(&view, StepStage::Shift, Focus::default())), Format::Csv);
    assert!(table.contains(&format!("sk(k),6,{}\n", view.key[6])));
}

#[test]
fn text_is_measured_and_wrapped_by_the_font() {
    // DejaVu Sans's digits are 1303 units wide, of 2048 to the em.
    let font = Font::regular(2048.0);
    crate::testing::assert_close(font.width("0"), 1303.0, 0.1);
    crate::testing::assert_close(font.width("F̌"), font.width("F"), 0.1);
    assert_eq!(font.wrap("12 345678\n9", 4.1 * 1303.0), ["12", "3456", "78 9"]);
    assert_eq!(font.elide("123456", 4.0 * 1303.0), "12…");
}

fn unstable() -> Project {
    let mut project = paper();
    project.controller = Controller::Gain(crate::control::from_rows(&[[5.0, 0.0, 0.0]]).into());
    project.quantizer.gamma0 = Gamma0::Auto;
    project
}

#[test]
fn a_bad_design_says_so_in_its_first_lines() {
    let studies = [unstable(), paper(), secure()].map(|project| project.evaluate().unwrap());
    for language in Language::ALL {
        let [unstable, toy, secure] = studies
            .each_ref()
            .map(|study| parameter_set(study, language).lines().take(4).collect::<String>().to_lowercase());
        assert!(unstable.contains("not reliable") && unstable.contains("no security"), "{unstable}");
        assert!(!toy.contains("not reliable") && toy.contains("no security"), "{toy}");
        assert!(!secure.contains("warning:") && !secure.contains("security"), "{secure}");
    }
}

#[test]
fn a_set_warns_when_one_run_lets_the_server_read_the_gain() {
    let mut project = secure();
    project.runs[1].keys = Some(KeyMode::Update);
    for language in Language::ALL {
        let set = set_of(&project, language);
        assert!(set.lines().take(4).any(|line| line.contains("the server reads the gain")), "{language:?}");
        assert!(set.contains("128 bits, but the server reads") && set.contains("can reveal the key"), "{language:?}");
    }
}

#[test]
fn no_set_holds_a_seed() {
    let mut project = paper();
    project.simulation.seed = 987_654_321;
    project.runs[0].seed = Some(987_654_321);
    assert!(Language::ALL.into_iter().all(|language| !set_of(&project, language).contains("987654321")));
}

#[test]
fn latex_prints_a_name_instead_of_running_it() {
    let project = Project { name: "\\input{x} 5% & $a_1$ #\n~γ₁₂ F̌".to_owned(), ..paper() };
    let row = r"Project & \textbackslash{}input\{x\} 5\% \& \$a\_1\$ \# \textasciitilde{}\(\gamma\)\({}_{12}\) \(\check{F}\) \\";
    assert!(set_of(&project, Language::Latex).contains(row));
    // Beyond the comments, pdfLaTeX must meet no symbol that it lacks.
    for project in [project, unstable()] {
        assert!(set_of(&project, Language::Latex).lines().all(|line| line.starts_with('%') || line.is_ascii()));
    }
}

#[test]
fn a_ron_set_applies_to_another_project() {
    let mut source = Project { name: HOSTILE.to_owned(), ..paper() };
    source.encryption.log2_t = 64;
    source.encryption.log2_q = 64;
    source.encryption.keys = KeyMode::Static;
    source.quantizer.noise = NoiseBound::Statistical { log2_failure: -40 };
    // F̌ is then too large for any integer type.
    source.quantizer.gamma0 = Gamma0::Fixed(1e30);
    source.runs = vec![RunInput::new(HOSTILE, Gamma1Rule::Window(0.1 + 0.2))];
    let set = set_of(&source, Language::Ron);
    let target = Project::untitled();

    let mut expected = Project { encryption: source.encryption, quantizer: source.quantizer.clone(), ..target.clone() };
    expected.runs.push(source.runs[0].clone());
    assert_eq!(apply_parameter_set(&set, &target).as_ref(), Ok(&expected));

    let mut stale = expected.clone();
    stale.runs[1].gamma1 = Gamma1Rule::Static(2.0);
    stale.runs[1].keys = Some(KeyMode::Update);
    assert_eq!(apply_parameter_set(&format!("\u{feff}{}", set.replace('\n', "\r\n")), &stale), Ok(expected));
    assert!(apply_parameter_set(&set_of(&unstable(), Language::Ron), &target).is_ok());
}

#[test]
fn a_bad_ron_set_is_refused_with_its_line() {
    let set = set_of(&paper(), Language::Ron);
    let mut target = Project::untitled();
    for (from, to, cause) in [
        ("n: 7,", "n: 99999,", "16384"),
        ("log2_t: 40,", "log2_t: 41,", "q"),
        ("sigma: 4.0,", "sigmo: 4.0,", "sigmo"),
        ("Fixed(1.1622)", "Fixed(-1)", "gamma0"),
        ("Window(0.5)", "Window(2)", "between 0 and 1"),
        ("parameter_set: 1", "parameter_set: 2", "version 2"),
    ] {
        let line = 1 + set.lines().position(|line| line.contains(from)).unwrap();
        let error = apply_parameter_set(&set.replacen(from, to, 1), &target).unwrap_err();
        assert!(error.starts_with(&format!("line {line},")) && error.contains(cause), "{error}");
    }
    assert!(apply_parameter_set(&paper().to_ron(), &target).unwrap_err().contains("this is a project"));
    target.runs = (0..32).map(|index| RunInput::new(&index.to_string(), Gamma1Rule::Static(1.0))).collect();
    assert!(apply_parameter_set(&set, &target).unwrap_err().contains("32 runs"));
}

#[test]
fn a_report_keeps_to_its_margins_whatever_the_design() {
    let mut wordy = Project { name: "W".repeat(200), description: "long words ".repeat(900), ..paper() };
    wordy.runs[0].name = "M".repeat(200);
    for project in [wordy, unstable()] {
        let (study, results) = simulated(&project);
        let report = Report::new(&study, &results, &catalogue(&study, &results, &Showing::visible(&project))[..3]);
        for page in 0..report.pages() {
            let raster = report.raster(page, 36).unwrap();
            assert_eq!((raster.width, raster.height), (298, 421), "A4");
            let inked = raster.rgba.chunks(4).enumerate().filter(|(_, pixel)| pixel[0] < 250);
            let columns: Vec<_> = inked.map(|(index, _)| index % raster.width).collect();
            assert!(columns.len() > 500 && columns.iter().all(|column| (26..272).contains(column)), "page {page}");
        }
        assert!(report.raster(report.pages(), 36).is_err());
    }
}

#[test]
fn the_note_on_the_published_floor_follows_the_design() {
    let remark = |gamma0| {
        let mut project = paper();
        project.quantizer.gamma0 = Gamma0::Fixed(gamma0);
        project.evaluate().unwrap().design.published_h1_remark().unwrap()
    };
    // The paper's example prints 62 590 where its own quadratic gives 107 580.
    assert!(remark(1.1622).contains("is the lower"));
    assert!(remark(1e6).contains("is the higher"));
}

#[test]
fn a_bundle_writes_the_names_that_it_announces() {
    let (study, results) = simulated(&paper());
    let folder = tempfile::tempdir().unwrap();
    let Drawing::Sheet(sheet) = in_unit_square(Vec::new()) else { unreachable!() };
    let sheets = [sheet];
    let reported = std::sync::Mutex::new(Vec::new());
    let progress = |done, total| reported.lock().unwrap().push((done, total));
    write_bundle(folder.path(), &study, &results, &sheets, COARSE, &progress).unwrap();
    assert_eq!(reported.into_inner().unwrap(), (0..=13).map(|done| (done, 13)).collect::<Vec<_>>());
    assert_eq!(bundle_names(&sheets).iter().filter(|name| folder.path().join(name).is_file()).count(), 13);
}
