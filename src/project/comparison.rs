//! The table that compares runs. The window, `simulate` and the report all print this one.

use super::Study;
use crate::notation::{compact, integer, seconds, significant};
use crate::sim::{Channel, Loop, Results, Track};

#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub rows: Vec<ComparisonRow>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ComparisonRow {
    pub name: String,
    pub subject: Loop,
    /// One for each of [`Comparison::COLUMNS`].
    pub cells: [String; 7],
    pub remark: String,
}

const NOTHING: &str = "–";
const CERTIFIED: &str = "certified";

impl ComparisonRow {
    /// Whether the certificate covered every step.
    pub fn is_certified(&self) -> bool {
        self.remark == CERTIFIED
    }

    /// The name, the cells and the remark.
    pub fn texts(self) -> Vec<String> {
        [self.name].into_iter().chain(self.cells).chain([self.remark]).collect()
    }
}

impl Comparison {
    /// Each heading, and what it means.
    pub const COLUMNS: [(&str, &str); 7] = [
        ("Final ‖x‖", "The size of the state at the last step"),
        ("Settles", "The time after which ‖x‖ stays within 2% of ‖x(0)‖"),
        ("Peak |u|", "The largest input"),
        ("Cost", "Σ xᵀQx + uᵀRu as a multiple of the original loop's, with the LQR weights or else identities"),
        ("Error/ē", "The largest decryption error, as a share of its bound"),
        ("Overflows", "Steps at which a plaintext reached t/2 and wrapped"),
        ("Outside", "Steps at which γ₁ was outside its window"),
    ];

    pub fn new(study: &Study, results: &Results) -> Self {
        let row = |name: &str, subject, track: Result<&Track, &str>| ComparisonRow {
            name: name.to_owned(),
            subject,
            cells: track
                .map_or_else(|_| std::array::from_fn(|_| NOTHING.to_owned()), |track| cells(study, results, track)),
            remark: track.map_or_else(|reason| format!("skipped: {reason}"), remark),
        };
        let runs = study.project.runs.iter().zip(&results.runs).enumerate();
        let runs = runs
            .map(|(index, (run, track))| row(&run.name, Loop::Run(index), track.as_ref().map_err(|reason| *reason)));
        let references = results.references().map(|(kind, track)| row(kind.name(), Loop::Reference(kind), Ok(track)));
        Self { rows: runs.chain(references).collect() }
    }

    /// Whether any row would be certified, without the cost of writing them all.
    pub fn certifies_any(results: &Results) -> bool {
        results.runs.iter().flatten().any(|track| remark(track) == CERTIFIED)
    }

    /// The rows of the references, and of the runs whose place passes `keep`.
    pub fn rows_where(self, keep: impl Fn(usize) -> bool) -> impl Iterator<Item = ComparisonRow> {
        self.rows.into_iter().filter(move |row| !matches!(row.subject, Loop::Run(index) if !keep(index)))
    }
}

fn cells(study: &Study, results: &Results, Track { setup, tally, .. }: &Track) -> [String; 7] {
    let or_nothing = |text: Option<String>| text.unwrap_or_else(|| NOTHING.to_owned());
    let (encrypted, rounds) = (setup.key_mode().is_some(), setup.channel != Channel::Exact);
    let original_cost = results.original.as_ref().map(|original| original.tally.cost).filter(|cost| *cost > 0.0);
    let error_share =
        (encrypted && setup.bounds.error_bound > 0.0).then(|| tally.largest_error / setup.bounds.error_bound);
    [
        compact(tally.final_norm, 3),
        or_nothing(tally.settling_step().map(|step| seconds(step as f64 * study.plant.sample_time))),
        compact(tally.peak_input, 3),
        or_nothing(original_cost.map(|cost| format!("{}×", compact(tally.cost / cost, 4)))),
        or_nothing(error_share.map(|share| {
            if share < 100.0 {
                format!("{}%", significant(100.0 * share, 2))
            } else {
                format!("{}×", compact(share, 2))
            }
        })),
        or_nothing(encrypted.then(|| integer(tally.overflows as i128))),
        or_nothing(rounds.then(|| integer(tally.outside as i128))),
    ]
}

fn remark(Track { setup, tally, .. }: &Track) -> String {
    match tally.first_outside {
        _ if tally.diverged => format!("diverged at step {}", tally.steps),
        _ if setup.key_mode().is_none() => String::new(),
        _ if tally.breaches > 0 => format!("{} steps breach the certificate", tally.breaches),
        _ if !setup.what_if.is_none() => "what-if: outside the certificate".to_owned(),
        _ if !setup.is_reliable() => "no certificate".to_owned(),
        Some(step) => format!("outside from step {step}"),
        None => CERTIFIED.to_owned(),
    }
}
