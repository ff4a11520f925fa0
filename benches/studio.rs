//! The kernels, the solvers and the window's frames. docs/performance.md has the figures.

use cipherloop::internals::{self, Headless, Word};
use cipherloop::{Project, Study};
use divan::{Bencher, black_box};

fn main() {
    divan::main();
}

fn study(states: usize) -> Study {
    internals::random_project(states).evaluate().expect("a random plant is stabilisable")
}

fn example(text: &str) -> Study {
    Project::from_ron(text).expect("an example opens").evaluate().expect("an example has a design")
}

fn kernel<W: Word>(bencher: Bencher, vectorised: bool, update: bool) {
    const COLUMNS: usize = 4096;
    let rows = (32 << 20) / size_of::<W>() / COLUMNS;
    let (matrix, mut vector, mut residues) =
        (vec![W::truncate(3); rows * COLUMNS], vec![W::truncate(5); COLUMNS], vec![7; rows]);
    let bencher = bencher.counter(divan::counter::BytesCount::of_slice(&matrix));
    bencher.bench_local(|| internals::kernels(vectorised, update, black_box(&matrix), &mut vector, &mut residues));
}

#[divan::bench(types = [u32, u64], args = ["vector", "plain"])]
fn product_of_32_mib<W: Word>(bencher: Bencher, path: &str) {
    kernel::<W>(bencher, path == "vector", false);
}

#[divan::bench(types = [u32, u64], args = ["vector", "plain"])]
fn update_of_32_mib<W: Word>(bencher: Bencher, path: &str) {
    kernel::<W>(bencher, path == "vector", true);
}

#[divan::bench(args = [12, 100, 200], sample_count = 5)]
fn edit_to_verdict(bencher: Bencher, states: usize) {
    let project = internals::random_project(states);
    bencher.bench(|| project.evaluate().is_ok());
}

/// From the typed matrices, with nothing kept from the edit before. `CIPHERLOOP_BENCH_PROJECT` names a file to time in
/// place of the random plant.
#[divan::bench(args = ["four tanks", "quadrotor", "30 states"], sample_count = 20)]
fn edit_to_verdict_with_an_observer(bencher: Bencher, plant: &str) {
    let open = |text| Project::from_ron(text).expect("an example opens");
    let project = match (plant, std::env::var_os("CIPHERLOOP_BENCH_PROJECT")) {
        ("four tanks", _) => open(include_str!("../projects/quadruple-tank-lqg.ron")),
        ("quadrotor", _) => {
            internals::with_observer(open(include_str!("../projects/quadrotor.ron")), &[0, 1, 2, 3, 4, 5])
        }
        (_, Some(path)) => Project::open(path).expect("the project opens"),
        (_, None) => internals::with_observer(internals::random_project(30), &[0, 1, 2, 3, 4]),
    };
    assert!(project.evaluate().is_ok_and(|study| study.margin_bits().is_some()), "the certificate is worked out whole");
    bencher.bench(|| project.evaluate().is_ok());
}

#[divan::bench(args = [12, 100, 200], sample_count = 5)]
fn riccati(bencher: Bencher, states: usize) {
    let study = study(states);
    bencher.bench(|| internals::riccati(&study));
}

#[divan::bench(args = [12, 100, 200], sample_count = 5)]
fn lyapunov(bencher: Bencher, states: usize) {
    let study = study(states);
    bencher.bench(|| internals::lyapunov(&study));
}

#[divan::bench]
fn security_estimate() -> Option<f64> {
    internals::security_bits(black_box(1440))
}

#[divan::bench(sample_count = 10)]
fn tuner_at_12_states(bencher: Bencher) {
    let study = study(12);
    bencher.bench(|| internals::tuner(&study));
}

#[divan::bench(sample_count = 10)]
fn design_map_of_128_by_128(bencher: Bencher) {
    let study = study(3);
    bencher.bench(|| internals::design_map(&study));
}

#[divan::bench(args = ["paper", "128 bits"], sample_count = 10)]
fn jump_to_a_step(bencher: Bencher, set: &str) {
    let study = example(if set == "paper" {
        include_str!("../projects/park-kogiso.ron")
    } else {
        include_str!("../projects/park-kogiso-128.ron")
    });
    bencher.bench(|| internals::jump(&study, 1999));
}

#[divan::bench(args = ["Gain bounds", "Simulation"])]
fn frame_with_four_runs_of_a_million_steps(bencher: Bencher, page: &str) {
    let mut window = Headless::new(
        internals::with_steps(Project::paper_example(), 1_000_000),
        if page == "Simulation" { 4 } else { 3 },
    );
    bencher.bench_local(|| window.frame());
}

#[divan::bench]
fn frame_of_the_plant_page_at_200_states(bencher: Bencher) {
    let mut window = Headless::new(internals::random_project(200), 0);
    bencher.bench_local(|| window.frame());
}

/// A sixtieth of a second of the pendulum: the frame, and the encrypted steps that fall into it.
#[divan::bench(sample_count = 600)]
fn frame_of_the_live_page_at_128_bits(bencher: Bencher) {
    let pendulum = Project::from_ron(include_str!("../projects/pendulum-128.ron")).expect("an example opens");
    let mut window = Headless::new(pendulum, 5);
    for _ in 0..600 {
        window.play();
    }
    bencher.bench_local(|| window.play());
}

#[divan::bench]
fn drag_to_verdict_on_screen(bencher: Bencher) {
    let mut window = Headless::new(Project::paper_example(), 3);
    let mut gamma0 = 2.0;
    bencher.bench_local(|| {
        gamma0 *= 1.01;
        window.drag_gamma0(gamma0);
    });
}
