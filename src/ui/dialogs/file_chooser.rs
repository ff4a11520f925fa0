//! Choosing a path: in the system's dialog where there is one, and by typing always.

use super::{answer, first_field};
use crate::notation::count;
use crate::ui::state::{Scene, Task};
use crate::ui::widgets::{complaint, hint, select_all};
use crate::ui::words::{Action, Purpose};
use egui::{Context, Ui};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// No one cancels this fast; a dialog that ends sooner never opened.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);

enum Reply {
    Chosen(PathBuf),
    Cancelled,
    Unavailable,
}

pub struct FileChooser {
    purpose: Purpose,
    typed: String,
    system: Task<(), Reply>,
    /// The path, and how many files it would replace, while that is being asked about.
    overwriting: Option<(PathBuf, usize)>,
}

impl FileChooser {
    pub fn new(ctx: &Context, purpose: Purpose, suggestion: &Path, system_dialog: bool) -> Self {
        let mut system = Task::default();
        if system_dialog {
            let folder = if purpose.writes() { suggestion.parent().unwrap_or(suggestion) } else { suggestion };
            let dialog = rfd::AsyncFileDialog::new().set_title(purpose.words().0).set_directory(folder);
            let dialog = dialog.set_file_name(
                suggestion.file_name().filter(|_| purpose.writes()).unwrap_or_default().to_string_lossy(),
            );
            // The dialog is made on this thread, as macOS needs, and waited for on a worker.
            let reply: std::pin::Pin<Box<dyn Future<Output = _> + Send>> = match (purpose.is_folder(), purpose.writes())
            {
                (true, _) => Box::pin(dialog.pick_folder()),
                (false, true) => Box::pin(dialog.save_file()),
                (false, false) => Box::pin(dialog.pick_file()),
            };
            let opened = Instant::now();
            system.want(ctx, (), move |_| match pollster::block_on(reply) {
                Some(file) => Some(Reply::Chosen(file.path().to_owned())),
                None => Some(if opened.elapsed() < QUICKEST_CANCEL { Reply::Unavailable } else { Reply::Cancelled }),
            });
        }
        Self { purpose, typed: suggestion.display().to_string(), system, overwriting: None }
    }

    pub fn title(&self) -> &'static str {
        self.purpose.words().0
    }

    pub fn show(mut self, ui: &mut Ui, scene: &mut Scene) -> Option<Self> {
        if let Some((path, files)) = self.overwriting.clone() {
            complaint(ui, Some(&format!("This replaces {} at {}.", count(files, "existing file"), path.display())));
            return match answer(ui, &["Replace", "Back"], true) {
                Some(0) => self.finish(scene, path),
                Some(_) => Some(Self { overwriting: None, ..self }),
                None => Some(self),
            };
        }
        match self.system.latest().value.as_deref() {
            Some(Reply::Cancelled) => return None,
            // The system's dialog has asked about the very file that was named, and about no other.
            Some(Reply::Chosen(path)) if !self.purpose.is_folder() && self.purpose.completed(path.clone()) == *path => {
                return self.finish(scene, path.clone());
            }
            Some(Reply::Chosen(path)) => return Self { system: Task::default(), ..self }.submit(scene, path.clone()),
            Some(Reply::Unavailable) => hint(ui, "This desktop offers no file dialog, so type the path."),
            None => hint(ui, "Choose in the system's dialog, or type the path."),
        }
        let field = first_field(ui, "Path", &mut self.typed);
        if field.gained_focus() {
            select_all(ui, field.id, &self.typed);
        }
        let typed = self.typed.trim().trim_matches('"');
        let at_home = typed.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
        let path = at_home.unwrap_or_else(|| typed.into());
        let usable = !typed.is_empty() && (self.purpose.is_folder() || !path.is_dir());
        match answer(ui, &[self.purpose.words().1, "Cancel"], usable) {
            Some(0) => self.submit(scene, path),
            Some(_) => None,
            None => Some(self),
        }
    }

    fn submit(self, scene: &mut Scene, path: PathBuf) -> Option<Self> {
        let path = self.purpose.completed(path);
        match self.purpose.overwritten(&path).len() {
            0 => self.finish(scene, path),
            files => Some(Self { overwriting: Some((path, files)), ..self }),
        }
    }

    fn finish(self, scene: &mut Scene, path: PathBuf) -> Option<Self> {
        scene.act(Action::UsePath(self.purpose, path));
        None
    }
}
