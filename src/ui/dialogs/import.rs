//! The preview of an import: what was found, and which matrix becomes what.

use super::answer;
use crate::control::from_rows;
use crate::import::{Assignment, Found, Role, read_bytes, read_text};
use crate::project::{Time, read_limited};
use crate::ui::state::{Scene, Task};
use crate::ui::widgets::*;
use crate::ui::words::{Command, Page};
use egui::Ui;
use std::path::PathBuf;

type Reader = Box<dyn FnOnce() -> Result<Found, String> + Send>;

pub struct ImportPreview {
    reader: Option<Reader>,
    reading: Task<(), Result<Found, String>>,
    assignment: Option<Assignment>,
}

impl ImportPreview {
    fn new(reader: Reader) -> Self {
        Self { reader: Some(reader), reading: Task::default(), assignment: None }
    }

    pub fn of_text(text: String) -> Self {
        Self::new(Box::new(move || read_text(&text).map_err(|error| error.to_string())))
    }

    pub fn of_file(path: PathBuf) -> Self {
        Self::new(Box::new(move || {
            let bytes = read_limited(&path).map_err(|error| error.to_string())?;
            read_bytes(&bytes, path.file_name().and_then(|name| name.to_str()))
                .map_err(|error| format!("{}: {error}", path.display()))
        }))
    }

    pub fn show(mut self, ui: &mut Ui, scene: &mut Scene) -> Option<Self> {
        if let Some(reader) = self.reader.take() {
            self.reading.want(ui, (), |_| Some(reader()));
        }
        let read = self.reading.latest().value;
        let found = match read.as_deref() {
            Some(Ok(found)) => found,
            unread => {
                complaint(ui, unread.and_then(|result| result.as_ref().err()).map(String::as_str));
                hint(ui, if unread.is_some() { "Nothing was changed." } else { "Reading…" });
                return answer(ui, &["Close"], true).is_none().then_some(self);
            }
        };
        let is_new = self.assignment.is_none();
        let mut answered = false;
        let assignment = self.assignment.get_or_insert_with(|| Assignment::guess(found, scene.project.states()));
        let name = |matrix: &crate::import::NamedMatrix| {
            format!(
                "{} ({}×{})",
                if matrix.name.starts_with('_') { "unnamed" } else { &matrix.name },
                matrix.rows.len(),
                matrix.rows[0].len()
            )
        };
        let options: Vec<_> = [(None, "not imported".to_owned())]
            .into_iter()
            .chain(found.matrices.iter().enumerate().map(|(i, m)| (Some(i), name(m))))
            .collect();
        ui.columns(2, |columns| {
            for role in Role::ALL {
                let picked = row(&mut columns[0], role.name(), |ui| {
                    choice(ui, &format!("Matrix for {}", role.name()), 190.0, &assignment.pick(role), &options)
                });
                assignment.picks[role as usize] = picked.unwrap_or(assignment.pick(role));
            }
            for (role, matrix) in
                Role::ALL.into_iter().filter_map(|role| Some((role, &found.matrices[assignment.pick(role)?])))
            {
                let corner: Vec<_> = matrix.rows.iter().take(40).map(|row| &row[..row.len().min(40)]).collect();
                matrix_view(
                    &mut columns[1],
                    if role == Role::SampleTime { "T" } else { role.name().trim_end_matches("(0)") },
                    &from_rows(&corner),
                    116.0,
                );
            }
        });
        if assignment.pick(Role::A).is_some() {
            ui.horizontal(|ui| {
                ui.label("The plant is");
                let likely = assignment.likely_time(found).unwrap_or(Time::Continuous);
                for (time, name) in [(Time::Continuous, "continuous"), (Time::Discrete, "discrete")] {
                    let option = ui.radio_value(&mut assignment.time, Some(time), name);
                    // The one open question has the cursor, and its answer frees Enter for the import.
                    if option.clicked() {
                        option.surrender_focus();
                    } else if is_new && assignment.time.is_none() && time == likely {
                        option.request_focus();
                    }
                    answered |= option.clicked();
                }
                hint(
                    ui,
                    match (found.time, likely) {
                        (Some(_), _) => "The source says so.",
                        (None, Time::Discrete) => "The source does not say. A looks discrete.",
                        (None, Time::Continuous) => "The source does not say. A looks continuous.",
                    },
                );
            });
            if assignment.pick(Role::SampleTime).is_none() {
                hint(ui, format!("The sample time stays at {} s.", scene.project.plant.sample_time));
            }
        }
        for warning in found.warnings.iter().take(12) {
            complaint(ui, Some(warning));
        }
        let applied = assignment.apply(found, scene.project);
        let old = scene.project.states();
        let new = applied.as_ref().map_or(scene.project.states(), |project| project.states());
        if new != old {
            ui.label(format!(
                "This replaces the whole plant: it will have {} in place of {old}.",
                crate::notation::count(new, "state")
            ));
        }
        complaint(ui, applied.as_ref().err().map(String::as_str));
        let choice = answer(ui, &["Import", "Cancel"], applied.is_ok() && !answered);
        if choice == Some(0) {
            scene.set("import", applied.ok(), |project, imported| *project = imported);
            scene.command(Command::Go(Page::Plant));
        }
        choice.is_none().then_some(self)
    }
}
