//! Input just past each stated limit is refused by the real binary, with its memory capped.
#![cfg(target_os = "linux")]

use std::io::Write;
use std::process::Command;

const PAPER: &str = include_str!("../projects/park-kogiso.ron");
/// Of address space, which is more than the memory in use.
const CAP_KIB: usize = 512 << 10;

/// Runs a command on a file, and expects a refusal that holds `reason`.
#[track_caller]
fn refuses(command: &str, name: &str, contents: impl AsRef<[u8]>, reason: &str) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), contents).unwrap();
    let script = format!("ulimit -v {CAP_KIB}; exec \"$0\" {command} {name}");
    let mut shell = Command::new("sh");
    let shell = shell.args(["-c", &script, env!("CARGO_BIN_EXE_cipherloop")]).current_dir(&folder);
    let started = std::time::Instant::now();
    let output = shell.env("RAYON_NUM_THREADS", "2").output().unwrap();
    println!("{:>8.0?}  {name}: {reason}", started.elapsed());
    let said: String = String::from_utf8_lossy(&output.stderr).chars().take(600).collect();
    assert!(output.status.code() == Some(2) && said.contains(reason), "{}, without {reason:?}: {said}", output.status);
}

/// The paper's project with `text` put in after the first `place`.
fn paper_with(place: &str, text: &str) -> String {
    assert!(PAPER.contains(place), "{place}");
    PAPER.replacen(place, &format!("{place}{text}"), 1)
}

#[test]
fn a_project_past_a_limit_is_refused() {
    let changed = |from: &str, to: &str| PAPER.replacen(from, to, 1);
    let cases = [
        (paper_with("a: [", &"[0, 0, 0], ".repeat(198)), "more than 200 rows"),
        (paper_with("a: [[", &"0, ".repeat(198)), "more than 200 entries"),
        (paper_with("b: ", &format!("[[{}]], c: ", "0, ".repeat(51))), "the limit is 50 inputs"),
        (paper_with("runs: [", &"(name: \"\", gamma1: Static(1)), ".repeat(29)), "more than 32 runs"),
        (changed("n: 7", "n: 16385"), "from 1 to 16384"),
        (changed("log2_t: 40", "log2_t: 65"), "from 1 to 64"),
        (changed("log2_q: 40", "log2_q: 65"), "from 1 to 64"),
        (changed("log2_base: 1", "log2_base: 33"), "from 1 to 32"),
        (changed("kappa: 6", "kappa: 0.99"), "at least 1"),
        (changed("WorstCase", "Statistical(log2_failure: -19)"), "2^-20 or less"),
        (changed("steps: 2000", "steps: 10000001"), "from 1 to 10000000"),
        (changed("Certified", &"x".repeat(201)), "over 200 characters"),
        (paper_with("description: \"", &"x".repeat(10_000)), "over 10000 characters"),
        (" ".repeat((64 << 20) + 1), "over the limit of 64 MiB"),
    ];
    for (text, reason) in &cases {
        refuses("check", "past.ron", text, reason);
    }
}

#[test]
fn a_simulation_past_the_budget_is_refused() {
    // Three states hold 3·(n+1)²·40 words of 8 bytes, and Update as much again: just over 4 GiB.
    let project = PAPER.replacen("n: 7", "n: 1500", 1);
    for command in ["simulate", "bench", "export --out results", "trace --run Static --step 0"] {
        refuses(command, "large.ron", &project, "over the budget of 4 GiB");
    }
}

#[test]
fn a_text_past_a_limit_is_refused() {
    let numbered = |count, line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    let cases = [
        ("large.m", " ".repeat((64 << 20) + 1), "64 MiB"),
        ("entries.m", "A = zeros(1, 1000001);".to_owned(), "limit of 1000000 entries"),
        ("entries.csv", "1\n".repeat(1_000_001), "limit of 1000000 entries"),
        ("entries.json", format!("[{}1]", "1,".repeat(1_000_000)), "limit of 1000000 entries"),
        ("entries.tex", format!(r"\begin{{matrix}}{}1\end{{matrix}}", "1&".repeat(1_000_000)), "1000000 entries"),
        ("total.m", numbered(4, |i| format!("A{i} = ones(1000);\n")) + "B = 1;", "4000000 entries"),
        ("variables.m", numbered(10_001, |i| format!("A{i} = 1;\n")), "10000 variables"),
        ("name.json", format!("{{\"{}\": 1}}", "a".repeat(257)), "longer than 256 bytes"),
        ("name.m", format!("{} = 1;", "a".repeat(257)), "longer than 256 bytes"),
        ("lines.m", "\n".repeat(2_000_001), "2000000 lines"),
        ("cells.csv", "1,".repeat(2_000_000) + "1", "2000000 cells"),
        ("values.json", format!("[{}1]", "1,".repeat(2_000_000)), "2000000 values"),
        ("tokens.m", format!("A = [{}];", "1 ".repeat(2_000_000)), "2000000"),
        ("nested.m", format!("A = {}1{};", "(".repeat(33), ")".repeat(33)), "nested"),
        ("work.m", "A = ones(1000);\n".repeat(17), "more computing"),
    ];
    for (name, text, reason) in &cases {
        refuses("import", name, text, reason);
    }
}

#[test]
fn an_archive_past_a_limit_is_refused() {
    let archive = |members: usize, bytes: usize| {
        let mut single = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        // Booleans in three dimensions are inflated and then skipped, so only their size counts.
        let header = "{'descr': '|b1', 'fortran_order': False, 'shape': (1, 1, 1), }";
        let mut array = [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes()].concat();
        array.resize(bytes, 0);
        single.start_file("A.npy", zip::write::SimpleFileOptions::default()).unwrap();
        single.write_all(&array).unwrap();
        let (mut single, mut all) =
            (single.finish_into_readable().unwrap(), zip::ZipWriter::new(std::io::Cursor::new(Vec::new())));
        (0..members).for_each(|i| all.raw_copy_file_rename(single.by_index(0).unwrap(), format!("A{i}.npy")).unwrap());
        all.finish().unwrap().into_inner()
    };
    refuses("import", "variable.npz", archive(1, (16 << 20) + 1), "larger than 16 MiB once decompressed");
    refuses("import", "total.npz", archive(17, 16 << 20), "256 MiB once decompressed");
}
