//! The table that compares runs. The window, `simulate` and the report all print this one.

use crate::notation::{integer, percent, seconds, significant};
use crate::project::Study;
use crate::sim::{Channel, Loop, Results, Track};

#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub columns: Vec<Column>,
    pub rows: Vec<ComparisonRow>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ComparisonRow {
    pub name: String,
    pub subject: Loop,
    /// One for each column.
    pub cells: Vec<String>,
    pub remark: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    FinalState,
    FinalError,
    Settles,
    PeakInput,
    Cost,
    Distance,
    CertifiedDistance,
    Error,
    Overflows,
    Outside,
}

const NOTHING: &str = "–";
const CERTIFIED: &str = "certified";

impl Column {
    /// The columns that say something about this study.
    fn of(study: &Study) -> Vec<Self> {
        let tracks = study.project.tracking.is_some();
        let mut columns =
            vec![if tracks { Self::FinalError } else { Self::FinalState }, Self::Settles, Self::PeakInput];
        if !tracks {
            columns.push(Self::Cost);
        }
        if study.design.covers_disturbances() {
            columns.extend([Self::Distance, Self::CertifiedDistance]);
        }
        columns.extend([Self::Error, Self::Overflows, Self::Outside]);
        columns
    }

    pub fn heading(self) -> &'static str {
        match self {
            Self::FinalState => "Final ‖x‖",
            Self::FinalError => "Final error",
            Self::Settles => "Settles",
            Self::PeakInput => "Peak |u|",
            Self::Cost => "Cost",
            Self::Distance => "Distance",
            Self::CertifiedDistance => "Certified ε",
            Self::Error => "Error/ē",
            Self::Overflows => "Overflows",
            Self::Outside => "Outside",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::FinalState => "The size of the state at the last step",
            Self::FinalError => "How far the tracked outputs are from their references at the last step",
            Self::Settles => {
                "The time after which the error stays within 2% of its start, or of the largest reference. A dash means \
                 not settled by the end of the run; simulate for longer to confirm"
            }
            Self::PeakInput => "The largest input",
            Self::Cost => "Σ xᵀQx + uᵀRu as a multiple of the original loop's, with the LQR weights or else identities",
            Self::Distance => {
                "The measured distance from the original loop, rms‖v − v°‖/rms‖v°‖. It is computed over steps 0 to k \
                 for each k, and the largest value is shown"
            }
            Self::CertifiedDistance => "The distance that the certificate promises this run will not pass",
            Self::Error => "The largest decryption error, as a share of its bound",
            Self::Overflows => "Steps at which a plaintext reached t/2 and wrapped",
            Self::Outside => "Steps at which γ₁ was outside its window",
        }
    }

    fn cell(self, study: &Study, results: &Results, track: &Track) -> Option<String> {
        let Track { setup, tally, .. } = track;
        let is_encrypted = setup.key_mode().is_some();
        match self {
            Self::FinalState | Self::FinalError => Some(significant(tally.final_error, 3)),
            Self::Settles => tally.settling_step().map(|step| seconds(step as f64 * study.plant.sample_time)),
            Self::PeakInput => Some(significant(tally.peak_input, 3)),
            Self::Cost => {
                let original = Some(results.original_of(track)?.tally.cost).filter(|cost| *cost > 0.0)?;
                Some(format!("{}×", significant(tally.cost / original, 4)))
            }
            Self::Distance => tally.distance.map(percent),
            Self::CertifiedDistance => setup.certified_distance().map(percent),
            Self::Error => {
                let bound = Some(setup.bounds.error_bound).filter(|bound| is_encrypted && *bound > 0.0)?;
                let share = tally.largest_error / bound;
                let (size, sign) = if share < 100.0 { (100.0 * share, '%') } else { (share, '×') };
                Some(format!("{}{sign}", significant(size, 2)))
            }
            Self::Overflows => is_encrypted.then(|| integer(tally.overflows as i128)),
            Self::Outside => (setup.channel != Channel::Exact).then(|| integer(tally.outside as i128)),
        }
    }
}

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
    pub fn new(study: &Study, results: &Results) -> Self {
        let columns = Column::of(study);
        let row = |name: &str, subject, track: Result<&Track, &str>| {
            let cell = |column: &Column| track.ok().and_then(|track| column.cell(study, results, track));
            ComparisonRow {
                name: name.to_owned(),
                subject,
                cells: columns.iter().map(|column| cell(column).unwrap_or_else(|| NOTHING.to_owned())).collect(),
                remark: track.map_or_else(|reason| format!("skipped: {reason}"), remark),
            }
        };
        let runs = study.project.runs.iter().zip(&results.runs).enumerate();
        let runs = runs
            .map(|(index, (run, track))| row(&run.name, Loop::Run(index), track.as_ref().map_err(|reason| *reason)));
        let references = results.references().map(|(kind, track)| row(kind.name(), Loop::Reference(kind), Ok(track)));
        let rows = runs.chain(references).collect();
        Self { columns, rows }
    }

    /// "Run", and each column's heading.
    pub fn header(&self) -> Vec<String> {
        ["Run"].into_iter().chain(self.columns.iter().map(|column| column.heading())).map(String::from).collect()
    }

    /// Whether any row would be certified, without the cost of writing them all.
    #[cfg(any(feature = "gui", test))]
    pub fn certifies_any(results: &Results) -> bool {
        results.runs.iter().flatten().any(|track| remark(track) == CERTIFIED)
    }

    /// The rows of the references, and of the runs whose place passes `keep`.
    pub fn rows_where(self, keep: impl Fn(usize) -> bool) -> impl Iterator<Item = ComparisonRow> {
        self.rows.into_iter().filter(move |row| !matches!(row.subject, Loop::Run(index) if !keep(index)))
    }
}

fn remark(Track { setup, tally, .. }: &Track) -> String {
    let is_excluded = |disturbed: bool| disturbed && !setup.covers_disturbances();
    if tally.diverged {
        format!("diverged at step {}", tally.steps)
    } else if setup.key_mode().is_none() {
        String::new()
    } else if tally.breaches > 0 {
        format!("{} steps violate the certificate", tally.breaches)
    } else if is_excluded(!setup.what_if.is_none()) {
        "not certified: kick, noise or limit".to_owned()
    } else if is_excluded(!setup.scenario.is_empty()) {
        "not certified: has a load".to_owned()
    } else if !setup.is_reliable() {
        "no certificate".to_owned()
    } else if let Some(step) = tally.first_outside {
        format!("uncertified at k = {step}")
    } else if let Some(step) = tally.first_held.filter(|held| tally.first_saturated.is_none_or(|step| *held < step)) {
        format!("not certified: loses step {step}")
    } else if let Some(step) = tally.first_saturated {
        format!("not certified: saturates at step {step}")
    } else {
        CERTIFIED.to_owned()
    }
}
