//! What the window remembers between starts. None of it is part of a project.

use crate::export::{Format, Language, Style};
use crate::project::{read_limited, write_atomically};
use crate::sim::MemoryBudget;
use crate::ui::words::{Page, Preference, ThemeChoice};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

pub const SMALLEST_WINDOW: [f32; 2] = [900.0, 560.0];
const FILE: &str = "preferences.ron";
const MOST_RECENT: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub theme: ThemeChoice,
    pub window_size: [f32; 2],
    pub page: Page,
    /// Whether a start without a project opens on the welcome.
    pub welcome: bool,
    pub recent: Vec<PathBuf>,
    pub memory: MemoryBudget,
    pub figure_format: Format,
    pub figure_style: Style,
    pub language: Language,
    pub export_folder: Option<PathBuf>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            theme: ThemeChoice::System,
            window_size: [1440.0, 900.0],
            page: Page::Plant,
            welcome: true,
            recent: Vec::new(),
            memory: MemoryBudget::default(),
            figure_format: Format::Pdf,
            figure_style: Style::default(),
            language: Language::Json,
            export_folder: None,
        }
    }
}

impl Preferences {
    /// A missing or damaged file gives the defaults, and an absurd value its own default.
    pub fn load(folder: Option<&Path>) -> Self {
        let text = folder.and_then(|folder| read_limited(&folder.join(FILE)).ok());
        let mut loaded: Self = text.and_then(|text| ron::de::from_bytes(&text).ok()).unwrap_or_default();
        let usual = Self::default();
        if !(0..2).all(|axis| (SMALLEST_WINDOW[axis]..=8192.0).contains(&loaded.window_size[axis])) {
            loaded.window_size = usual.window_size;
        }
        if !(0.01..=1e6).contains(&loaded.memory.gibibytes) {
            loaded.memory = usual.memory;
        }
        if !Style::DPI_RANGE.contains(&loaded.figure_style.dpi) {
            loaded.figure_style = usual.figure_style;
        }
        loaded.recent.truncate(MOST_RECENT);
        loaded
    }

    /// Losing a preference costs little, so a failure here is not worth interrupting anyone for.
    pub fn store(&self, folder: &Path) {
        if let (Ok(()), Ok(text)) =
            (std::fs::create_dir_all(folder), ron::ser::to_string_pretty(self, Default::default()))
        {
            let _ = write_atomically(&folder.join(FILE), |file| file.write_all(text.as_bytes()));
        }
    }

    pub fn set(&mut self, preference: Preference) {
        match preference {
            Preference::Memory(budget) => self.memory = budget,
            Preference::FigureFormat(format) => self.figure_format = format,
            Preference::FigureSize(size) => self.figure_style.size = size,
            Preference::FigureDpi(dpi) => self.figure_style.dpi = dpi,
            Preference::Welcome(shown) => self.welcome = shown,
            Preference::Language(language) => self.language = language,
        }
    }

    pub fn remember(&mut self, path: &Path) {
        self.recent.retain(|known| known != path);
        self.recent.insert(0, path.to_owned());
        self.recent.truncate(MOST_RECENT);
    }
}
